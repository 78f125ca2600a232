"""Consequence of failure of a pressurised component: API RP 581 Part 3, Level 1."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.consequence.evaluation import Evaluation, evaluate
from pressureguard.engine.rbi.consequence.inputs import Case, ConsequenceInput

__all__ = ["WARNINGS", "Case", "Evaluation", "calculate", "evaluate"]

WARNINGS = {
    "autoignition_constants_missing": gettext_noop(
        "The fluid may ignite by itself, but the table lacks a curve for that, so the curve without autoignition "
        "was used. The area may be too small: compare with a similar fluid or a Level 2 study."
    ),
    "constant_damage_area": gettext_noop(
        "The tabulated damage area of this liquid does not grow with the leak. "
        "Check the damage area and the costs of a large release by another method."
    ),
    "toxic_duration_below_table": gettext_noop(
        "A leak of {chemical} is shorter than the shortest tabulated duration, so its toxic area is overstated. "
        "Refine it with a dispersion study if it governs."
    ),
    "toxic_instantaneous_as_continuous": gettext_noop(
        "There is no curve for a sudden release of {chemical}, so it was treated as a steady leak. "
        "The toxic area may be too small: confirm it with a dispersion study."
    ),
    "toxic_other_phase": gettext_noop(
        "There are no curves for {chemical} in the phase released, so those of the other phase were used. "
        "Confirm the toxic area with a dispersion study."
    ),
    "acid_pressure_above_table": gettext_noop(
        "The pressure is above 0.4137 MPa, the highest modelled for acid and caustic. "
        "The spray may reach further: check the area on site."
    ),
    "flashing_water": gettext_noop(
        "Water above 100 °C flashes and scalds, yet this method gives it no injury area. Assess it as steam too."
    ),
}


def calculate(data: Json) -> Json:
    given = ConsequenceInput.parse(data)
    component = given.component
    case = Case(component.type, component.inside_diameter_mm, component.operating_temperature_c, given.consequence)
    return evaluate([case])[0]
