"""Failure pressure, safe pressure, remaining life and repair priority of the corrosion defects of a pipeline."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.metal_loss.assessment import Assessment, allowable_after, assess
from pressureguard.engine.pipelines.metal_loss.columns import split
from pressureguard.engine.pipelines.metal_loss.evaluation import CATEGORIES
from pressureguard.engine.pipelines.metal_loss.working import feature_working

__all__ = [
    "CATEGORIES",
    "FLAGS",
    "SCOPE",
    "WARNINGS",
    "Assessment",
    "allowable_after",
    "assess",
    "calculate",
    "feature_working",
]

SCOPE = gettext_noop(
    "The models hold for blunt metal loss in ductile carbon-steel line pipe under internal pressure. They do not cover "
    "cracks, gouges, dents, selective seam corrosion, brittle pipe, fittings, or axial and bending loads."
)

WARNINGS = {
    "pressure_below_maop": gettext_noop(
        "Some features are assessed below the MAOP. A station trip, a closed valve or a surge can raise the pressure "
        "there: check the ERF at MAOP too."
    ),
    "no_depth_tolerance": gettext_noop(
        "No sizing tolerance is added to the depths. Enter the tool's tolerance unless they were measured in a dig."
    ),
    "temperature_not_derated": gettext_noop(
        "This model does not lower the steel's strength for the temperature given. Enter derated strengths, or use "
        "DNV-RP-F101 Part A."
    ),
}

FLAGS = {
    "depth_beyond_model_range": gettext_noop("Deeper than the model's range: its pressures cannot be relied on."),
    "grade_beyond_model_range": gettext_noop("The steel is stronger than those that the model was tested on."),
    "no_growth_rate": gettext_noop("No corrosion rate is known, so no remaining life is calculated."),
    "no_profile": gettext_noop("No river-bottom profile was given, so the modified B31G is used."),
    "opposite_surfaces": gettext_noop("Internal and external loss interact, and their depths are added."),
    "pressure_above_design": gettext_noop("The pressure is above the design pressure of sound pipe."),
}


def calculate(data: Json) -> Json:
    return assess(*split(data)).result()
