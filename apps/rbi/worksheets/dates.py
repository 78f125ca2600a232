"""The legal dates and the next inspection, which are those of the whole equipment."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.compliance.rules.decree_21_261 import requalification_reason
from apps.core.worksheet import Worksheet, Writer, least
from apps.equipment.labels.construction import REGULATORY_KINDS
from apps.rbi.deadlines import next_basis
from apps.rbi.labels import DUE_BASES
from pressureguard.engine.inputs import Json

_EVENTS = {
    "first_service": gettext_lazy("First service, for want of a later event on record."),
    "last_inspection": gettext_lazy("The last regulatory inspection."),
    "last_requalification": gettext_lazy("The last requalification."),
    "works_test": gettext_lazy("The works pressure test."),
}


def write_dates(book: Worksheet, given: Json, result: Json, found: Json) -> None:
    values = result | {"input": given, "component": found}
    note = _("One date serves the whole equipment, so another component may set it.")
    w = book.sheet("dates", _("Legal dates and next inspection"), values, note=note)
    if result["regulation"]:
        _period(w, "inspection", "insp", _("Start of the inspection period"), _("Regulatory inspection due"))
        _period(w, "requalification", "req", _("Start of the requalification period"), _("Requalification due"))
    else:
        w.word("regulation", _("Regulation"), _("Not applicable"))
    _owners_cap(w)
    source = _("That of {component}.").format(component=result["governing_component"])
    w.given("target_date", _("Equipment's first target passed"), "d_risk", source)
    w.given("plan_date", _("End of the plan"), "d_end", _("The last date of the half-year table."))
    equation = f"d_due = {least(w.known('d_insp', 'd_risk', 'd_site', 'd_end'))}"
    w.derived("next_inspection_date", _("Next inspection due"), equation, DUE_BASES[next_basis(result)])
    planned = "planned_date", _("Planned inspection")
    if given.get("planned_date"):
        w.given(*planned, "d_plan", _("Chosen by the engineer."))
    else:
        w.derived(*planned, "d_plan = max(d_due, d)")


def _period(w: Writer, name: str, subscript: str, start: str, due: str) -> None:
    at, kind = f"regulation.{name}", REGULATORY_KINDS[w["regulation.kind"]]
    if name == "requalification" and (cause := w["regulation"].get("requalification_due_basis")):
        day = date.fromisoformat(w[f"{at}_due_date"])
        w.given(f"{at}_due_date", due, f"d_{subscript}", requalification_reason(cause, day))
        return
    w.given(f"{at}_start_date", start, "d_from", _EVENTS[w[f"{at}_start_basis"]])
    rule = _("Decree 21-261, article 46: {kind}.") if w[f"{at}_extended"] else _("Decree 21-261: {kind}.")
    w.given(f"{at}_interval_months", _("Longest period"), "n", rule.format(kind=kind.lower()))
    w.derived(f"{at}_due_date", due, f"d_{subscript} = d_from + n months", _("Overdue.") if w[f"{at}_overdue"] else "")


def _owners_cap(w: Writer) -> None:
    if not w["maximum_interval_due_date"]:
        return
    w.entered("input.targets.maximum_interval_years", _("Site's longest interval"), "n")
    source = _("The last thinning inspection of grade A, B or C, or else the start of service.")
    w.given("component.maximum_interval_start_date", _("Start of that interval"), "d_from", source)
    w.derived("component.maximum_interval_due_date", _("Its end for this component"), "d_cap = d_from + 12 × n months")
    w.given(
        "maximum_interval_due_date", _("Its end for the equipment"), "d_site", _("The earliest of the components'.")
    )
