"""Corrosion rates, remaining life and MAWP from wall readings, point to point as in API 510 and API 570."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.thickness.analysis import analyse
from pressureguard.engine.rbi.thickness.inputs import ComponentInput, ThicknessInput
from pressureguard.engine.rbi.thickness.requirement import requirement, wall_of

__all__ = ["WARNINGS", "calculate", "required_thickness"]

WARNINGS = {
    "furnished_below_required": gettext_noop(
        "The furnished wall, {furnished_mm} mm, is already thinner than the {required_mm} mm required. "
        "Check the design data and their units."
    ),
    "minimum_below_pressure_thickness": gettext_noop(
        "The minimum thickness given, {minimum_mm} mm, is less than the {calculated_mm} mm calculated for "
        "the design pressure. Check it against the design file."
    ),
    "projected_mawp_below_design": gettext_noop(
        "The MAWP projected to the next inspection, {projected_mpa} MPa, is below the design pressure of "
        "{design_mpa} MPa. Inspect sooner, derate or repair."
    ),
    "readings_flagged": gettext_noop(
        "Doubtful readings: {count}. Check them against the report, or measure again, before relying on this result."
    ),
}


def calculate(data: Json) -> Json:
    return analyse(ThicknessInput.parse(data))


def required_thickness(component: Json) -> Json:
    """The required thickness alone, with its warnings, for a component that has no reading yet."""
    parsed = ComponentInput.parse({"component": component}).component
    return requirement(parsed, wall_of(parsed))
