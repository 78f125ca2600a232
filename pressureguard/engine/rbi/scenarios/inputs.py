"""A scenario: the changes to try on an input of `rbi`."""

from typing import Annotated, Literal

from pydantic import Field

from pressureguard.engine.inputs import InputModel, IsoDate, one_of
from pressureguard.engine.rbi.consequence.inputs import SystemClass
from pressureguard.engine.rbi.consequence.lookups import MITIGATION_FACTORS
from pressureguard.engine.rbi.probability.limit_state import PRIORS
from pressureguard.engine.rbi.probability.mechanisms.linings import LINER_TYPES
from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms
from pressureguard.engine.rbi.quantities import Pressure, Rate

WALL_LOSSES = ("thinning", "external_corrosion", "cui")


class Change(InputModel):
    """Without `components`, it is made to all of them."""

    components: Annotated[list[str], Field(min_length=1)] | None = None


class RateChange(Change):
    """Nobody has measured the new rate, so its confidence is low unless stated, as for a rate chosen in the records."""

    mechanism: Annotated[str, one_of(WALL_LOSSES)] = "thinning"
    corrosion_rate_mm_per_year: Rate
    confidence: Annotated[str, one_of(PRIORS)] = "low"


class AddedInspection(Change):
    """Without `mechanism`, it looks for all that inspection can find."""

    mechanism: Annotated[str, one_of(Mechanisms.model_fields)] | None = None
    effectiveness: Literal["a", "b", "c", "d"] = "a"


class Replacement(Change):
    """`added_thickness_mm` makes the new wall thicker than the old one was when new, round the same bore."""

    added_thickness_mm: Annotated[float, Field(ge=0, le=100)] = 0


class Lining(Change):
    type: Annotated[str, one_of(LINER_TYPES)]
    life_years: Annotated[float, Field(gt=0, le=50)] | None = None


class Derating(Change):
    design_pressure_mpa: Pressure
    operating_pressure_mpa: Pressure | None = None


class Protection(Change):
    detection: SystemClass | None = None
    isolation: SystemClass | None = None
    mitigation: Annotated[str, one_of(MITIGATION_FACTORS)] | None = None


class Scenario(InputModel):
    """`date` is the day on which all the work is done: by default, that of the assessment."""

    date: IsoDate | None = None
    rates: Annotated[list[RateChange], Field(max_length=500)] = []
    inspections: Annotated[list[AddedInspection], Field(max_length=50)] = []
    replacements: Annotated[list[Replacement], Field(max_length=500)] = []
    linings: Annotated[list[Lining], Field(max_length=500)] = []
    derating: Derating | None = None
    protection: Protection | None = None
