"""The inputs that thickness, probability and consequence have in common, each with its range."""

from collections.abc import Container
from typing import Annotated

from pydantic import BeforeValidator, Field

from pressureguard.engine.errors import refusal
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.tables import rows_by

FREQUENCY_TABLE = "rbi-probability/generic_failure_frequency"
TYPES = rows_by(FREQUENCY_TABLE, "component_type")
STRUCTURAL_THICKNESS_MM = 2.5
THICKEST_CREDIBLE = 1.5  # times the furnished thickness

REQUIRED_FOR_MINIMUM = gettext_noop("is required unless a minimum thickness is given")
AFTER_ASSESSMENT = gettext_noop("must be on or before the date of the assessment, {date}")

Thickness = Annotated[float, Field(gt=0, le=500)]
StructuralThickness = Annotated[float, Field(ge=0, le=50)]
Diameter = Annotated[float, Field(gt=0, le=150_000)]
Pressure = Annotated[float, Field(gt=0, le=100)]
Temperature = Annotated[float, Field(ge=-200, le=950)]
AllowableStress = Annotated[float, Field(ge=10, le=700)]
JointEfficiency = Annotated[float, Field(ge=0.3, le=1)]
Rate = Annotated[float, Field(ge=0, le=25)]


def refusing(types: Container[object], template: str) -> BeforeValidator:
    """Refuse component types that exist but belong to another method, with a message that says so."""

    def check(value: object) -> object:
        if value in types:
            raise refusal((), template)
        return value

    return BeforeValidator(check)
