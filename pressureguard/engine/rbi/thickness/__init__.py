"""Corrosion rates, remaining life and MAWP from wall readings, point to point as in API 510 and API 570."""

from collections.abc import Iterable

from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.thickness.analysis import analyse, flags_alone
from pressureguard.engine.rbi.thickness.inputs import ComponentInput, ThicknessInput
from pressureguard.engine.rbi.thickness.requirement import requirements, walls

__all__ = ["WARNINGS", "calculate", "calculate_many", "reading_flags", "required_thickness"]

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
    "repair_not_measured": gettext_noop(
        "{location} has no reading since its repair of {date}, so the repair is not counted. Measure the new wall."
    ),
    "repair_without_earlier_rate": gettext_noop(
        "{location} was repaired on {date}, and no reading shows how fast it thinned before. "
        "Its life may be far shorter than shown: measure it again soon."
    ),
    "rate_kept_after_repair": gettext_noop(
        "{location} was repaired on {date}. Its earlier rate of {rate} mm/yr is kept until the readings of "
        "the new wall span two years."
    ),
    "rate_lower_since_repair": gettext_noop(
        "{location} lost {before} mm/yr before its repair of {date}, and {rate} mm/yr since. The lower rate is used: "
        "check that the cause was removed."
    ),
}


def calculate(data: Json) -> Json:
    [result] = calculate_many([data])
    if isinstance(result, InputError):
        raise result
    return result


def calculate_many(inputs: Iterable[Json]) -> list[Json | InputError]:
    """Each component's result or refusal, in order. Many at once are several times faster than one by one."""
    parsed: list[ThicknessInput | InputError] = []
    for data in inputs:
        try:
            parsed.append(ThicknessInput.parse(data))
        except InputError as error:
            parsed.append(error)
    results = iter(analyse([each for each in parsed if isinstance(each, ThicknessInput)]))
    return [each if isinstance(each, InputError) else next(results) for each in parsed]


def reading_flags(data: Json) -> list[Json]:
    """The flags alone, each with its neighbours in time. Unlike `calculate`, it answers if no reading is usable."""
    return flags_alone(ThicknessInput.parse(data))


def required_thickness(component: Json) -> Json:
    """The required thickness alone, with its warnings, for a component that has no reading yet."""
    parsed = ComponentInput.parse({"component": component}).component
    return requirements([parsed], walls([parsed]))[0]
