"""Which inspections are asked for, why, and what they achieve."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.worksheet import Worksheet, Writer, least
from apps.equipment.labels.corrosion import MECHANISMS
from apps.inspections.labels import GRADES
from apps.rbi.labels import CRITERIA, OUTCOMES
from apps.rbi.worksheets.combination import symbol_of, total_equation
from apps.rbi.worksheets.crossings import Course, write_crossing
from apps.rbi.worksheets.mechanisms import LAYOUTS
from apps.rbi.worksheets.targets import TARGETS
from pressureguard.engine.inputs import Json

_REASONS = {
    "thickness": gettext_lazy(
        "The wall passes its limit within the plan, which calls for grade A for thinning "
        "and for any outside mechanism that takes more wall."
    ),
    "confirm_damage": gettext_lazy(
        "No inspection can meet the target, and this mechanism governs or is over the allowed factor by itself: "
        "the damage must be confirmed before it is mended."
    ),
    "risk": gettext_lazy("The lowest grade that meets the goal."),
    "given": gettext_lazy("Chosen by the engineer."),
}
_OUTCOME_REASONS = {
    "acceptable": gettext_lazy("No target is passed and no inspection is asked for."),
    "inspect": gettext_lazy("With the plan, no target is passed from the planned inspection to the plan's end."),
    "mitigate": gettext_lazy("By that date, inspect again where that helps, or repair, replace, reline or derate."),
}


def write_plan(book: Worksheet, result: Json, found: Json) -> None:
    w = book.sheet("choice", _("What to inspect"), found)
    _allowed(w)
    _at_plan_date(w, "without_plan", "DFe", _("The mechanism's equations above, on the plan's last day."))
    _goal(w)
    _grades(w)
    note = _("A planned inspection is assumed to confirm the present rate: it lowers the doubt, not the damage.")
    w = book.sheet("plan", _("With the plan"), found, note=note)
    _at_plan_date(w, "with_plan", "DFp", _("The same, with any inspection asked for added to the mechanism's list."))
    _holds_until(w, result)
    w.word("outcome", _("Outcome"), OUTCOMES[w["outcome"]], _OUTCOME_REASONS[w["outcome"]])


def _allowed(w: Writer) -> None:
    symbols = []
    for name, (subscript, limit, consequence) in TARGETS.items():
        if name not in w["allowed_damage_factors"]:
            continue
        at, label = f"allowed_damage_factors.{name}", _("{quantity}: factor allowed").format(quantity=CRITERIA[name])
        per_factor = " × ".join(filter(None, ("gff", "F_MS", consequence)))
        w.derived(at, label, f"DFa_{subscript} = {limit}" + ("" if name == "damage_factor" else f" / ({per_factor})"))
        if w[at] is None:
            w.word(at, label, _("No limit"), _("The consequence is nil."))
        symbols += w.known(f"DFa_{subscript}")
    if symbols:
        w.derived("allowed_damage_factor", _("Allowed damage factor"), f"DFa = {least(symbols)}")


def _at_plan_date(w: Writer, side: str, stem: str, source: str) -> None:
    at = f"at_plan_date.damage_factors_{side}"
    factors = {name: w[at][name] for name in LAYOUTS if name in w[at]}
    for name in factors:
        label = _("{mechanism}: factor at the plan's end").format(mechanism=MECHANISMS[name])
        w.given(f"{at}.{name}", label, symbol_of(stem, name), source)
    equation = f"{stem} = {total_equation(stem, factors, w['probability'])}"
    w.derived("total", _("Damage factor at the plan's end"), equation, value=w[side]["damage_factor"][-1])


def _goal(w: Writer) -> None:
    if w["goal_damage_factor"] is None:
        return
    w.word("over", _("Against the allowed factor"), _("Over"), when="DFe > DFa")
    w.given("best_damage_factor", _("Best that inspection can do"), "DF_best", _("With grade A for every mechanism."))
    if w["goal_damage_factor"] == w["allowed_damage_factor"]:
        w.derived("goal_damage_factor", _("Goal"), "DF_goal = DFa", _("The allowed factor is within reach."))
    else:
        why = _("The allowed factor is out of reach, so the goal is to come close to the best.")
        w.derived("goal_damage_factor", _("Goal"), "DF_goal = 1.01 × DF_best", why)


def _grades(w: Writer) -> None:
    if "thickness" in w["inspection_reasons"].values():
        for name in (name for name in LAYOUTS if name in w["at_plan_date.wall_losses_mm"]):
            label = _("{mechanism}: wall lost by the plan's end").format(mechanism=MECHANISMS[name])
            source = _("The mechanism's equations above, on the plan's last day.")
            loss = w["at_plan_date.wall_losses_mm"][name]
            w.given(f"{name}.loss_mm", label, symbol_of("Δte", name), source, value=loss)
    for name in (name for name in LAYOUTS if name in w["inspections"]):
        label = _("{mechanism}: factor with one grade less").format(mechanism=MECHANISMS[name])
        source = _("The total at the plan's end, with the other grades unchanged.")
        w.given(f"damage_factors_with_lesser_grade.{name}", label, "DF_less", source)
        label = _("{mechanism}: grade asked for").format(mechanism=MECHANISMS[name])
        condition = "DF_less > DF_goal" if w.known("DF_less") else ""
        reason = _REASONS[w["inspection_reasons"][name]]
        w.word(f"grade.{name}", label, GRADES[w["inspections"][name]], reason, when=condition)
    if not w["inspections"]:
        is_within = w.known("DFa") and w["without_plan"]["damage_factor"][-1] <= w["allowed_damage_factor"]
        w.word("grade", _("Inspection asked for"), formats.BLANK, when="DFe ≤ DFa" if is_within else "")


def _holds_until(w: Writer, result: Json) -> None:
    """Every target is a multiple of the damage factor, so its crossing is that of the factor which it allows."""
    label, criterion = _("Holds until"), w["holds_until_criterion"]
    if not criterion:
        w.word("holds_until", label, _("The plan's end"))
        return
    if criterion == "thickness":
        name, key, first, limit = criterion, "remaining_thickness_mm", "remaining_thickness_mm", "t_min"
    else:
        name, key, first = "damage_factor", "damage_factor", "damage_factor_with_plan"
        limit = f"DFa_{TARGETS[criterion].subscript}"
    planned = result["planned_date"]
    later = [point for point in zip(result["dates"], w["with_plan"][key], strict=True) if point[0] > planned]
    source = _("With the plan, on the planned day or in the half-year table.")
    course = Course(str(CRITERIA[name]), key, [(planned, w["at_planned_date"][first]), *later], limit, source)
    w.word("criterion", _("First limit passed with the plan"), CRITERIA[criterion])
    write_crossing(w, course, label, "d_hold", w["holds_until"])
