"""The inspection plan of article 33 of decree 21-261."""

from collections import defaultdict
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.compliance.dossier import dossier_of
from apps.compliance.models import SafetyDevice
from apps.core import formats
from apps.core.display import is_blank, label_of, show
from apps.core.units import unit_of
from apps.equipment.labels.corrosion import MECHANISMS, WALL_LOSS
from apps.equipment.models import Equipment
from apps.plans import labels
from apps.plans.exports import task_rows
from apps.plans.legal import dates_in_force
from apps.plans.models import Plan, Task
from apps.plans.summary import plan_summary
from apps.plans.wording import Wording, suitable_techniques
from apps.rbi.charts import component_charts
from apps.rbi.deadlines import next_basis
from apps.rbi.labels import CRITERIA, DUE_BASES, RISK_LEVELS
from apps.rbi.matrix import component_matrix
from apps.rbi.models import Assessment
from apps.rbi.summary import component_rows
from apps.rbi.to_review import causes_of
from apps.rbi.verdict import verdict_of
from apps.reports import facts
from apps.reports.catalogue import DocumentKind
from apps.reports.claims import Claims
from apps.reports.rates import rate_notes
from apps.reports.rendering import Document, Header, Signature
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_YEARLY = ("pof", "area_risk", "safety_risk", "financial_risk")
_NOT_MAGNETIC = ("austenitic_stainless", "nickel_alloy")
_DEVICE_FACTS = ("tag", "kind", "serial_number", "set_pressure_mpa", "checked_date", "certificate_reference")


def plan_document(plan: Plan) -> Document:
    assessment, summary = plan.assessment, plan_summary(plan)
    for words in summary["tasks"]:
        # What happens after approval is no part of the approved document.
        words.task.sooner_legal_date = words.task.reassessed_date = None
    tasks = [words.task for words in summary["tasks"]]
    if plan.is_pending:
        claims = Claims(assessment)
        claims.bring_forward(tasks)
        summary |= {"claims": claims, "deadlines": claims.deadlines}
    # The site may have been declared invented since.
    is_invented = assessment.records["site"]["is_invented"] or plan.equipment.site.is_invented
    context = {
        "is_invented": is_invented,
        "verdict": verdict_of(assessment),
        "rate_notes": rate_notes(assessment, tasks),
        "general": facts.general_facts(assessment),
        "equipment": facts.equipment_facts(assessment),
        "parts": facts.part_rows(assessment),
        "inspections": facts.inspection_rows(assessment),
        "next_inspection_basis": DUE_BASES[next_basis(assessment.result)],
        "is_planned_late": any(each["code"] == "planned_after_due" for each in assessment.result["warnings"]),
        "is_reshaped": any(each.task.computed_date or each.task.is_dropped for each in summary["adjusted"]),
        **_devices(plan.equipment),
        **_risk(assessment),
        **_strategy(assessment, summary["tasks"]),
    }
    return Document(
        "reports/plan.html",
        plan.file_name,
        _header(plan, is_invented),
        summary | context,
        _signatures(plan),
        tables=lambda: [(_("Tasks"), task_rows(plan))],
    )


def _signatures(plan: Plan) -> list[Signature]:
    def signed(role: str, name: str, moment: datetime | None, proof: str) -> Signature:
        return Signature(role, name, formats.day(timezone.localdate(moment)), proof) if moment else Signature(role)

    return [
        signed(
            _("Drawn up by"),
            plan.submitted_by_name,
            None if plan.is_adjustable else plan.submitted_at,
            _("Submitted in PressureGuard"),
        ),
        signed(
            _("Validated by"), plan.approved_by_name, plan.approved_at, _("Signed in PressureGuard with a password")
        ),
    ]


def _header(plan: Plan, is_invented: bool) -> Header:
    records = plan.assessment.records
    marks = {
        # What happens after approval is no part of the approved document.
        _("Stale"): plan.is_pending and plan.is_stale,
        _("To review"): plan.is_pending and bool(causes_of(plan.assessment)),
        _("Superseded"): plan.is_superseded,
        _("Invented data"): is_invented,
    }
    return Header(
        title=_("Inspection plan"),
        name=records["equipment"]["name"],
        tag=records["equipment"]["tag"],
        site=records["site"]["name"],
        date=formats.day(plan.assessment.rbi_date),
        inspector=plan.inspector_names,
        revision=plan.revision,
        marks=[mark for mark, applies in marks.items() if applies],
    )


def _risk(assessment: Assessment) -> dict[str, Any]:
    given, result, rows = assessment.input, assessment.result, component_rows(assessment)
    leader = result["governing_component"] or assessment.riskiest_component
    governing = next(row for row in rows if row["name"] == leader)
    targets = {criterion: given["targets"].get(key) for criterion, key in UPPER_LIMITS.items()}
    return {
        "governing": governing,
        "level_at_end": RISK_LEVELS[result["risk_level_at_plan_date"]],
        "risk_headings": [(CRITERIA[criterion], unit_of(UPPER_LIMITS[criterion])) for criterion in _YEARLY],
        "risk_targets": [targets[criterion] for criterion in _YEARLY],
        "risk_rows": [row | {"yearly": [_yearly(row, each, targets[each]) for each in _YEARLY]} for row in rows],
        "matrix_now": component_matrix(result),
        "matrix_without": component_matrix(result, "without_plan", -1),
        "matrix_with": component_matrix(result, "with_plan", -1),
        "charts": component_charts(given, result, governing),
    }


def _yearly(component: Json, criterion: str, target: float | None) -> Json:
    value = component["without_plan"][UPPER_LIMITS[criterion]][0]
    return {"value": value, "over": target is not None and value > target}


def _strategy(assessment: Assessment, tasks: list[Wording]) -> dict[str, Any]:
    """A zone is the components that take the same work, which is then printed once."""
    zones = defaultdict(list)
    for words in tasks:
        if words.aim:
            zones[words.aim, words.task.option_number, *words.notes].append(words)
    present = {name for component in assessment.input["components"] for name in component["mechanisms"]}
    steels = (assessment.records["equipment"], *assessment.records["components"])
    magnetic = all(each.get("material_family") not in _NOT_MAGNETIC for each in steels)
    return {
        "zones": list(zones.values()),
        "remedies": [words for words in tasks if words.task.kind == "mitigation"],
        "damage": [
            {"label": label, "close_look": labels.CLOSE_LOOKS[name], "defects": labels.DEFECTS[name]}
            | ({} if name in WALL_LOSS else {"techniques": suitable_techniques(name, magnetic=magnetic)})
            for name, label in MECHANISMS.items()
            if name in present
        ],
    }


def _devices(equipment: Equipment) -> dict[str, Any]:
    fields: list[Any] = [SafetyDevice._meta.get_field(name) for name in _DEVICE_FACTS]

    def text(device: SafetyDevice, field: Any) -> str:
        value = device.snapshot_of(field.name)
        return "" if is_blank(value) else show(field, value)

    return {
        "device_headings": [label_of(field) for field in fields],
        "devices": [[text(device, field) for field in fields] for device in dossier_of(equipment).devices],
    }


def _revisions(equipment: Equipment) -> QuerySet[Plan]:
    return equipment.plans.filter(Q(approved_at__isnull=False) | Q(state__in=Plan.PENDING))


def _outdated(plan: Plan, _issued_at: datetime) -> str:
    """A stale assessment does not end a plan. The next approval does, as do its end and work that is needed sooner."""
    if plan.is_superseded and (current := plan.equipment.plans.filter(state=Plan.State.APPROVED).first()):
        text = _("Revision {number}, approved on {date}, is now in force.")
        return text.format(number=current.revision, date=formats.day(timezone.localdate(current.approved_at)))
    if plan.equipment.retired_date:
        return _("The equipment is retired.")
    tasks = {each.kind: each for each in plan.tasks.filter(kind__in=(*Task.LEGAL, "plan_end"))}
    if (end := tasks["plan_end"].computed_date or tasks["plan_end"].due_date) < timezone.localdate():
        return _("The plan ended on {date}.").format(date=formats.day(end))
    for kind, day in dates_in_force(dossier_of(plan.equipment)).items():
        if kind not in tasks or day < tasks[kind].due_date:
            text = _("The legal date in force is {date} ({duty}), earlier than the plan provides for.")
            return text.format(date=formats.day(day), duty=DUE_BASES[kind])
    return _overtaken(plan)


def _overtaken(plan: Plan) -> str:
    tasks = list(plan.tasks.all())
    if days := [each.reassessed_date for each in tasks if each.is_asked_sooner and each.reassessed_date]:
        text = _("A later assessment asks for work by {date}, earlier than the plan provides for.")
        return text.format(date=formats.day(min(days)))
    if plan.equipment.standing.has_thin_wall and not any(each.kind in ("fitness", "wall_check") for each in tasks):
        return _("A wall has since been found below its minimum.")
    return ""


def _refusal(plan: Plan) -> str:
    return "" if plan.approved_at else _("Only an approved plan can be issued.")


KINDS = {
    "plan": DocumentKind(
        gettext_lazy("Inspection plan"),
        Plan,
        plan_document,
        _revisions,
        _outdated,
        _refusal,
        is_frozen=True,
        is_issued_by_approval=True,
    )
}
