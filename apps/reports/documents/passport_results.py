"""The passport's sections that rest on calculations: risk, thickness results and planning."""

from collections import Counter, defaultdict
from datetime import date

from django.utils.translation import gettext as _

from apps.compliance.dossier import dossier_of
from apps.core import formats
from apps.equipment.labels.construction import COMPONENT_KINDS
from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.models import Component, Equipment
from apps.inspections.analysis import has_measured_rate
from apps.inspections.labels import STATUSES
from apps.inspections.models import Inspection
from apps.inspections.survey import Row, Survey
from apps.plans.legal import INSPECTION_KINDS
from apps.plans.models import Plan, Task
from apps.plans.wording import Wording
from apps.rbi.models import Assessment
from apps.rbi.summary import component_rows
from apps.reports.documents.passport_facts import years_text
from apps.reports.facts import Fact
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.inputs import Json


def risk_rows(assessment: Assessment) -> list[Json]:
    kinds = {each["name"]: each["kind"] for each in assessment.records["components"]}
    return [
        {
            "name": row["name"],
            "kind": COMPONENT_KINDS[kinds[row["name"]]],
            "leading": row["mechanism_label"],
            "others": [
                label
                for name, label in MECHANISMS.items()
                if name in row["probability"]["damage_factors"] and name != row["probability"]["governing_mechanism"]
            ],
            "probability": row["probability"]["pof_category"],
            "categories": [
                (row["consequence"]["categories"][name] or "").upper()
                for name in ("area", "safety", "financial", "overall")
            ],
            "level": row["level"],
            "level_label": row["level_label"],
        }
        for row in component_rows(assessment)
    ]


def result_facts(equipment: Equipment, found: Survey, day: date) -> list[Fact]:
    start, end = equipment.in_service_date, equipment.retired_date or day
    last, summary = equipment.inspections.first(), found.summary()
    counts = Counter(row["status"] for row in found.rows)
    last_reading = max((row["last_date"] for row in found.measured), default=None)
    return [
        Fact(_("Time in service"), years_text(max((end - start).days, 0) / DAYS_PER_YEAR if start else None)),
        Fact(_("Last inspection"), formats.day(last.date) if last else ""),
        Fact(_("Last thickness reading"), formats.day(last_reading) if last_reading else ""),
        Fact(_("Highest long-term rate"), _extreme(found, "long_term_rate_mm_per_year")),
        Fact(_("Highest short-term rate"), _extreme(found, "short_term_rate_mm_per_year")),
        Fact(_("Greatest loss"), _extreme(found, "loss_mm")),
        Fact(_("Thinnest present reading"), _extreme(found, "last_thickness_mm", is_least=True)),
        Fact(_("Shortest remaining life"), _at(life_of(summary["governing"]), summary["governing"]) if summary else ""),
        Fact(
            _("Monitoring locations"),
            "\n".join(f"{label} — {counts[code]}" for code, label in STATUSES.items() if counts[code]),
        ),
    ]


def _extreme(found: Survey, key: str, *, is_least: bool = False) -> str:
    rows = [row for row in found.measured if row[key] is not None]
    if not rows:
        return ""
    row = (min if is_least else max)(rows, key=lambda each: each[key])
    return _at(formats.quantity(row[key], key, None if is_least else 3), row)


def _at(text: str, row: Row) -> str:
    return f"{text} ({' · '.join(dict.fromkeys((row['component'].name, row['location'])))})"


def life_of(row: Row) -> str:
    if row["status"] in ("below_minimum", "retirement_passed"):
        return str(row["status_label"])
    if row["remaining_life_at_date_years"] is not None:
        return years_text(row["remaining_life_at_date_years"])
    return _("No measurable loss") if has_measured_rate(row) else _("Life not known")


def governing_rows(found: Survey) -> list[Row]:
    """The governing location of each component that has a usable reading, the most urgent first."""
    governing = {each.component.pk: each.result.get("governing_location") for each in found.analyses}
    return [row | {"life": life_of(row)} for row in found.measured if governing[row["component"].pk] == row["location"]]


def unmeasured_components(found: Survey, names: list[str]) -> list[str]:
    measured = {row["component"].name for row in found.measured}
    return [name for name in names if name not in measured]


def plan_of(equipment: Equipment) -> Plan | None:
    plans = equipment.plans.all()
    return plans.filter(state=Plan.State.APPROVED).first() or plans.filter(state__in=Plan.PENDING).first()


def task_rows(plan: Plan, found: Survey) -> list[Json]:
    inspections = list(plan.equipment.inspections.prefetch_related("components"))
    read: dict[str, dict[str, date]] = defaultdict(dict)
    for row in found.measured:
        read[row["component"].name][row["location"]] = date.fromisoformat(row["last_date"])
    components = {each.name: each for each in plan.equipment.components.all()}
    return [
        {
            "task": task,
            "words": Wording(task),
            "last_done": task.completed_date or _last_done(task, inspections, read, components),
            "partly_done": min(filter(None, _days_read(task, read)), default=None),
        }
        for task in plan.tasks.filter(is_dropped=False).select_related("assignee")
    ]


def _days_read(task: Task, read: dict[str, dict[str, date]]) -> list[date | None]:
    places = task.places if task.kind in Task.MEASURING else []
    return [read[place["component"]].get(name) for place in places for name in place["locations"] or [""]]


def _last_done(
    task: Task, inspections: list[Inspection], read: dict[str, dict[str, date]], components: dict[str, Component]
) -> date | None:
    """When all of that work was last done: a place that was left out keeps its older date, or has none."""
    if task.kind in Task.MEASURING:
        days = _days_read(task, read)
        return min(filter(None, days)) if days and all(days) else None
    if task.duty:
        dossier = dossier_of(task.plan.equipment)
        return max((day for kind in INSPECTION_KINDS[task.duty] for day in dossier.dates_of(kind)), default=None)
    if task.kind not in ("risk", "maximum_interval", "shutdown") or not components.keys() >= set(task.components):
        return None
    for inspection in inspections:
        # Grade E is an inspection that could not have found this damage.
        sought = not task.mechanism or inspection.grades.get(task.mechanism, "e") != "e"
        if sought and all(inspection.covers(components[name]) for name in task.components):
            return inspection.date
    return None
