"""A component apart from its damage mechanisms: its shape, its steel and its last reading."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import InputModel, IsoDate, one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.quantities import (
    REQUIRED_FOR_MINIMUM,
    STRUCTURAL_THICKNESS_MM,
    THICKEST_CREDIBLE,
    TYPES,
    AllowableStress,
    Diameter,
    JointEfficiency,
    Pressure,
    StructuralThickness,
    Temperature,
    Thickness,
    refusing,
)
from pressureguard.engine.rbi.walls import Geometry, check_thin_wall

TANK_BOTTOMS = ("tankbottom", "tankbotedge")

BEFORE_SERVICE = gettext_noop("must be on or after the in-service date, {date}")
TANK_BOTTOM = gettext_noop("must not be a tank bottom, which has a method of its own")
REQUIRED_FOR_TANK = gettext_noop("is required for a tank course")
REQUIRED_FOR_FORM = gettext_noop("is required when the strength ratio is worked out from the pressure")
ABOVE_YIELD = gettext_noop("must be at most the yield strength, {high} MPa")
BELOW_YIELD = gettext_noop("must be at least the yield strength, {low} MPa")
REQUIRED_WITH_THICKNESS = gettext_noop("is required with a measured thickness")
REQUIRED_WITH_DATE = gettext_noop("is required with the date of a measurement")
READING_TOO_THICK = gettext_noop("must be at most {high} mm, one and a half times the furnished thickness")


class LastReading(InputModel):
    """The last measured wall, never a projected one."""

    last_thickness_mm: Annotated[float, Field(gt=0, le=750)] | None = None
    last_thickness_date: IsoDate | None = None

    def check_reading(self, component: "BareComponent") -> None:
        thickness, measured = self.last_thickness_mm, self.last_thickness_date
        if thickness is None:
            if measured is not None:
                raise refusal("last_thickness_mm", REQUIRED_WITH_DATE)
            return
        if measured is None:
            raise refusal("last_thickness_date", REQUIRED_WITH_THICKNESS)
        largest = THICKEST_CREDIBLE * component.furnished_thickness_mm
        if thickness > largest * (1 + 1e-12):
            raise refusal("last_thickness_mm", READING_TOO_THICK, high=round(largest, 6))
        if measured < component.in_service_date:
            raise refusal("last_thickness_date", BEFORE_SERVICE, date=component.in_service_date.isoformat())

    def reading_on(self, day: date) -> tuple[float, date] | None:
        """The thickness and its date, if they were known on that day."""
        thickness, measured = self.last_thickness_mm, self.last_thickness_date
        return None if thickness is None or measured is None or measured > day else (thickness, measured)


class BareComponent(LastReading):
    """What a mechanism may know about the component it attacks."""

    name: str = ""
    type: Annotated[
        str, one_of(name for name in TYPES if name not in TANK_BOTTOMS), refusing(TANK_BOTTOMS, TANK_BOTTOM)
    ]
    geometry: Geometry | None = None
    inside_diameter_mm: Diameter | None = None
    furnished_thickness_mm: Thickness
    in_service_date: IsoDate
    design_pressure_mpa: Pressure | None = None
    operating_temperature_c: Temperature
    allowable_stress_mpa: AllowableStress
    yield_strength_mpa: Annotated[float, Field(ge=50, le=1200)]
    tensile_strength_mpa: Annotated[float, Field(ge=100, le=1500)]
    joint_efficiency: JointEfficiency
    minimum_thickness_mm: Thickness | None = None
    structural_thickness_mm: StructuralThickness = STRUCTURAL_THICKNESS_MM
    pipe_y_coefficient: Annotated[float, Field(ge=0, le=0.7)] = 0.4
    strength_ratio_form: Literal["minimum_thickness", "pressure"] = "minimum_thickness"
    pwht: bool = False

    @property
    def equipment_type(self) -> str:
        return TYPES[self.type]["equipment_type"]

    @property
    def shape(self) -> Geometry:
        """The geometry given, or else that of the type."""
        return self.geometry or ("pipe" if self.equipment_type == "pipe" else "cylinder")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.allowable_stress_mpa > self.yield_strength_mpa:
            raise refusal("allowable_stress_mpa", ABOVE_YIELD, high=self.yield_strength_mpa)
        if self.tensile_strength_mpa < self.yield_strength_mpa:
            raise refusal("tensile_strength_mpa", BELOW_YIELD, low=self.yield_strength_mpa)
        if self.minimum_thickness_mm is None:
            self._check_pressure_thickness()
        elif self.strength_ratio_form == "pressure":
            self._required_pressure(REQUIRED_FOR_FORM)
        self.check_reading(self)
        return self

    def _check_pressure_thickness(self) -> None:
        if self.equipment_type == "tank":
            raise refusal("minimum_thickness_mm", REQUIRED_FOR_TANK)
        check_thin_wall(
            self.shape,
            pressure_mpa=self._required_pressure(REQUIRED_FOR_MINIMUM),
            strength_mpa=self.allowable_stress_mpa * self.joint_efficiency,
            pipe_y_coefficient=self.pipe_y_coefficient,
        )

    def _required_pressure(self, template: str) -> float:
        """The design pressure, which is of no use without the diameter."""
        if self.inside_diameter_mm is None:
            raise refusal("inside_diameter_mm", template)
        if self.design_pressure_mpa is None:
            raise refusal("design_pressure_mpa", template)
        return self.design_pressure_mpa
