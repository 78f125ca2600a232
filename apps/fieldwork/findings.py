"""The findings that a sheet opens, what it tells its inspection, and the findings that cannot wait."""

from datetime import date

from django.db.models import prefetch_related_objects
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.rights import Actor
from apps.core.services import record_save
from apps.equipment.models import Equipment
from apps.fieldwork.checks import Outcome
from apps.fieldwork.content import Content
from apps.fieldwork.labels import CONCLUSIONS, SHEET_KINDS
from apps.fieldwork.models import Finding
from apps.fieldwork.models.findings import members_of
from pressureguard.engine.inputs import Json

CRITICAL_ITEM = "decision.critical"
_LONGEST_ACCOUNT = 1500
# The boxes that state a finding which is not a row's.
_STATED_IN = {
    CRITICAL_ITEM: ("critical", "critical_details"),
    "decision.maintenance": ("immediate_maintenance",),
    "decision.check_again": ("check_again_date",),
    "decision.further_inspection": ("further_inspection_type", "further_inspection_date"),
}


def pressing_findings(equipment: Equipment, day: date) -> list[Finding]:
    """Those that were open on `day` and critical or overdue, the critical ones first."""
    still_open = (each for each in equipment.findings.all() if (each.closed_date or date.max) > day)
    pressing = [each for each in still_open if each.is_critical or (each.due_date and each.due_date < day)]
    prefetch_related_objects(pressing, "sheet")
    pressing = [each for each in pressing if not (each.sheet and each.sheet.date and each.sheet.date > day)]
    return sorted(pressing, key=lambda each: not each.is_critical)


def _wanted(content: Content, outcome: Outcome) -> dict[str, Json]:
    values = content.values
    terms = {"owner": values.get("finding_owner"), "due_date": values.get("finding_due_date")}
    wanted: dict[str, Json] = {key: terms | {"description": text} for key, text in outcome.faults.items()}
    wanted |= {key: terms | row for key, row in outcome.follow_ups.items()}
    return wanted | {line.key: content.row(line) for line in content.lines_of("action")}


def _statement(key: str, values: Json) -> Json:
    """The answers behind a finding. Its description will not do: it can be edited, and follows the language."""
    if key.startswith("action."):
        return {key: values.get(f"{key}.description")}
    return {
        name: value for name, value in values.items() if name.startswith(f"{key}.") or name in _STATED_IN.get(key, ())
    }


def findings_open(actor: Actor, content: Content, outcome: Outcome, earlier_values: Json) -> None:
    """Once for each fault, however often the sheet is completed. `earlier_values` are those last completed."""
    sheet = content.sheet
    opened = list(sheet.findings.all())
    for key, row in _wanted(content, outcome).items():
        due_date, own = date.fromisoformat(row["due_date"]), [each for each in opened if each.item == key]
        if own and _statement(key, earlier_values) == _statement(key, content.values):
            continue
        if any(
            (each.description, each.due_date, each.closed_date) == (row["description"], due_date, None) for each in own
        ):
            continue
        finding = Finding(
            equipment=sheet.equipment,
            sheet=sheet,
            item=key,
            is_critical=key == CRITICAL_ITEM,
            description=row["description"],
            owner=members_of(sheet).get(email=row["owner"]),
            due_date=due_date,
        )
        if "done_date" in row:
            finding.closed_date = date.fromisoformat(row["done_date"])
            finding.closing_note = _("Done before the sheet was completed.")
        record_save(actor=actor, record=finding)


def account_of(content: Content, outcome: Outcome) -> str:
    """The conclusion and the findings, on one line. What is critical comes first, so that it is never cut."""
    texts = {key: row["description"] for key, row in _wanted(content, outcome).items()}
    critical = [_("Critical: {finding}").format(finding=texts.pop(CRITICAL_ITEM))] if CRITICAL_ITEM in texts else []
    heading = (
        f"{SHEET_KINDS[content.sheet.kind]} {formats.day(content.day)} — {CONCLUSIONS[content.values['conclusion']]}"
    )
    sentences = (
        formats.sentence(" ".join(text.split())) for text in dict.fromkeys([heading, *critical, *texts.values()])
    )
    return Truncator(" ".join(sentences)).chars(_LONGEST_ACCOUNT)
