"""The three risks, and when each target is passed if nothing is done."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.worksheet import Worksheet, Writer, least, table_row
from apps.rbi.labels import CRITERIA, RISK_LEVELS
from apps.rbi.worksheets.crossings import Course, write_crossing
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS


class Criterion(NamedTuple):
    subscript: str
    limit: str
    consequence: str = ""


TARGETS = {
    "damage_factor": Criterion("DF", "DF_max"),
    "pof": Criterion("PoF", "PoF_max"),
    "area_risk": Criterion("area", "Rmax_area", "CA"),
    "safety_risk": Criterion("safety", "Rmax_safety", "N_inj"),
    "financial_risk": Criterion("cost", "Rmax_cost", "FC"),
}


def write_targets(book: Worksheet, targets: Json, dates: list[str], found: Json) -> None:
    values = found | {"targets": targets}
    _risks(book.sheet("risk", _("Risk"), values))
    note = _("Each half year's values come from the equations above, with that date in place of the assessment's.")
    w = book.sheet("target", _("When the targets are passed"), values, note=note)
    _thickness_limit(w)
    passed = [_crossing(w, dates, "thickness", "remaining_thickness_mm", Criterion("wall", "t_lim"))]
    for name, criterion in TARGETS.items():
        if name in found["crossings"]:
            label = _("{quantity}: target").format(quantity=CRITERIA[name])
            w.entered(f"targets.{UPPER_LIMITS[name]}", label, criterion.limit)
            passed.append(_crossing(w, dates, name, UPPER_LIMITS[name], criterion))
    label = _("First target passed")
    if days := w.known(*passed):
        w.derived(
            "target_date", label, f"d_target = {least(days)}", CRITERIA[w["governing_criterion"]], key="target-date"
        )
    else:
        w.word("date", label, formats.BLANK, _("No target is passed before the plan ends."))


def _risks(w: Writer) -> None:
    for name, (subscript, _limit, consequence) in TARGETS.items():
        if consequence:
            w.derived(f"without_plan.{UPPER_LIMITS[name]}.0", CRITERIA[name], f"R_{subscript} = PoF × {consequence}")
    probability, overall = w["probability.pof_category"], w["consequence.categories.overall"]
    w.word("category", _("Consequence category"), overall.upper(), _("The highest of the categories above."))
    level = f"{RISK_LEVELS[w['without_plan.risk_level.0']]} · {probability}{overall.upper()}"
    source = _("The organisation's own matrix.") if w["risk_matrix"] else table_row("risk_matrix", probability, overall)
    w.word("level", _("Cell of the risk matrix"), level, source)


def _thickness_limit(w: Writer) -> None:
    margin = "thickness_margin_mm", _("Margin on the wall")
    if w["thickness_margin_basis"] == "given":
        w.entered(*margin, "t_m")
    else:
        w.derived(*margin, "t_m = max(t_0 − t_min, 0) / 2", _("Half of what the starting wall has to spare."))
    w.derived("thickness_limit_mm", _("Thickness limit"), "t_lim = t_min + t_m")


def _crossing(w: Writer, dates: list[str], name: str, key: str, criterion: Criterion) -> str:
    """Returns the symbol of its date."""
    points = list(zip(dates, w["without_plan"][key], strict=True))
    course = Course(str(CRITERIA[name]), key, points, criterion.limit, _("Half-year table, without the plan."))
    label, symbol = _("{quantity}: limit passed").format(quantity=course.name), f"d_{criterion.subscript}"
    write_crossing(w, course, label, symbol, w["crossings"][name])
    return symbol
