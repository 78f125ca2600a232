"""The input of `metal-loss` and `metal-loss-reliability`. One file serves both: each ignores the other's keys."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import WHOLE, InputModel, IsoDate, one_of
from pressureguard.engine.messages import AT_MOST, FROM_TO, NOT_AN_OBJECT, REQUIRED, gettext_noop
from pressureguard.engine.pipelines.metal_loss.models import B31G_FAMILY, FlowStress, Model, depth_range_percent
from pressureguard.engine.tables import rows_by

GRADES = "metal-loss/pipe_grades"
LONGEST_MM = 100_000

NOT_FOR_FLUID = gettext_noop("does not apply to this fluid")
ONE_GRADIENT = gettext_noop("or flow_rate_m3_per_hour is required, but not both")
NOT_INCREASING = gettext_noop("must increase from each point to the next, over at most {high} mm")
DATES_OUT_OF_ORDER = gettext_noop("must be before the inspection date, {date}")
BELOW_YIELD = gettext_noop("must not be below the yield strength, smys_mpa")
BEYOND_MODEL = gettext_noop("must be at most {high} with the model {model}")
NO_RELIABILITY = gettext_noop("must not be {model}, which has no limit state for reliability")
ONE_MEAN = gettext_noop("must not be given with mean_ratio")
ONE_SPREAD = gettext_noop("or coefficient_of_variation is required, but not both")
NO_SPREAD = gettext_noop("must not be fixed when a scatter is given")
NOT_POSITIVE = gettext_noop("must have a mean above 0")

Grade = Annotated[str, one_of(rows_by(GRADES, "grade"))]
Wall = Annotated[float, Field(ge=1, le=750)]
Smys = Annotated[float, Field(ge=150, le=900)]
Smts = Annotated[float, Field(ge=250, le=1100)]
Pressure = Annotated[float, Field(gt=0, le=50)]
Percent = Annotated[float, Field(ge=0, le=100)]
Depth = Annotated[float, Field(ge=0, le=750)]
Length = Annotated[float, Field(gt=0, le=LONGEST_MM)]
Rate = Annotated[float, Field(ge=0, le=10)]
LengthGrowth = Annotated[float, Field(ge=0, le=500)]
Tolerance = Annotated[float, Field(ge=0, le=50)]
Elevation = Annotated[float, Field(ge=-12_000, le=9000)]
LineLength = Annotated[float, Field(ge=0.001, le=1e8)]
Year = Annotated[int, Field(ge=0, le=50), WHOLE]

VariableName = Literal[
    "depth_mm",
    "length_mm",
    "wall_thickness_mm",
    "outside_diameter_mm",
    "yield_strength_mpa",
    "tensile_strength_mpa",
    "pressure_mpa",
    "corrosion_rate_mm_per_year",
    "length_growth_mm_per_year",
    "model_error",
]
_MAY_BE_ZERO = ("depth_mm", "corrosion_rate_mm_per_year", "length_growth_mm_per_year")


class Checked(InputModel):
    """A model with rules between its keys."""

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(problems)
        return self

    def _problems(self) -> Iterator[Problem]:
        yield from ()


class ProfilePoint(InputModel):
    position_mm: Annotated[float, Field(ge=-1e11, le=1e11)]
    depth_mm: Depth


class RiverBottom(InputModel):
    profile: Annotated[list[ProfilePoint], Field(min_length=2, max_length=2000)] | None = None

    @model_validator(mode="after")
    def _positions_increase(self) -> Self:
        if self.profile:
            positions = [point.position_mm for point in self.profile]
            if any(b <= a for a, b in pairwise(positions)) or positions[-1] - positions[0] > LONGEST_MM:
                raise refusal(("profile", "position_mm"), NOT_INCREASING, high=LONGEST_MM)
        return self


class Defect(RiverBottom):
    """The rules between a defect's keys are checked on whole columns, in `defects`."""

    id: Annotated[str, Field(min_length=1)] | None = None
    depth_percent: Percent | None = None
    depth_mm: Depth | None = None
    length_mm: Length | None = None
    distance_m: Annotated[float, Field(ge=0, le=1e8)] | None = None
    width_mm: Annotated[float, Field(ge=0, le=10_000)] | None = None
    clock_position: str | None = None
    surface: Literal["external", "internal"] = "external"
    elevation_m: Elevation | None = None
    pressure_mpa: Pressure | None = None
    previous_depth_percent: Percent | None = None
    wall_thickness_mm: Wall | None = None
    grade: Grade | None = None
    smys_mpa: Smys | None = None
    smts_mpa: Smts | None = None
    corrosion_rate_mm_per_year: Rate | None = None
    length_growth_mm_per_year: LengthGrowth | None = None


class DefectList(InputModel):
    defects: Annotated[list[Defect], Field(min_length=1)]


class PressureProfile(Checked):
    fluid: Literal["liquid", "gas"]
    inlet_pressure_mpa: Pressure
    length_m: LineLength
    outlet_pressure_mpa: Annotated[float, Field(ge=0, le=50)] | None = None
    density_kg_per_m3: Annotated[float, Field(ge=300, le=1500)] | None = None
    inlet_elevation_m: Elevation | None = None
    outlet_elevation_m: Elevation | None = None
    flow_rate_m3_per_hour: Annotated[float, Field(ge=0, le=1e6)] | None = None
    kinematic_viscosity_mm2_per_s: Annotated[float, Field(ge=0.001, le=1e6)] | None = None
    roughness_mm: Annotated[float, Field(ge=0, le=10)] = 0.046

    def _problems(self) -> Iterator[Problem]:
        if self.fluid == "gas":
            needed = ["outlet_pressure_mpa"]
            if self.flow_rate_m3_per_hour is not None:
                yield Problem(("flow_rate_m3_per_hour",), NOT_FOR_FLUID)
            if (self.outlet_pressure_mpa or 0) > self.inlet_pressure_mpa:
                yield Problem(("outlet_pressure_mpa",), AT_MOST, {"high": self.inlet_pressure_mpa})
        else:
            needed = ["density_kg_per_m3", "inlet_elevation_m"]
            if (self.outlet_pressure_mpa is None) == (self.flow_rate_m3_per_hour is None):
                yield Problem(("outlet_pressure_mpa",), ONE_GRADIENT)
            elif self.outlet_pressure_mpa is not None:
                needed.append("outlet_elevation_m")
            elif self.flow_rate_m3_per_hour:
                needed.append("kinematic_viscosity_mm2_per_s")
        yield from (Problem((key,), REQUIRED) for key in needed if getattr(self, key) is None)


class LineSettings(Checked):
    """The keys of both methods, but for `defects`."""

    outside_diameter_mm: Annotated[float, Field(ge=20, le=3000)]
    wall_thickness_mm: Wall | None = None
    grade: Grade | None = None
    smys_mpa: Smys | None = None
    smts_mpa: Smts | None = None
    maop_mpa: Pressure
    model: Model = "modified_b31g"
    flow_stress: FlowStress | None = None
    depth_limit_percent: Annotated[float, Field(ge=10, le=100)] = 80.0
    depth_tolerance_percent: Tolerance = 0.0
    sizing_confidence: Annotated[float, Field(ge=0.5, le=0.999)] = 0.8
    interaction_rule: Literal["none", "3t", "6t", "dnv"] = "3t"
    corrosion_rate_mm_per_year: Rate | None = None
    length_growth_mm_per_year: LengthGrowth = 0.0
    inspection_date: IsoDate | None = None
    previous_inspection_date: IsoDate | None = None
    pressure_profile: PressureProfile | None = None

    @classmethod
    def read(cls, settings: object) -> Self:
        """Parse, leaving out the keys that belong only to the other method."""
        if not isinstance(settings, dict):
            raise refusal((), NOT_AN_OBJECT)
        others = {*AssessmentSettings.model_fields, *ReliabilitySettings.model_fields} - set(cls.model_fields)
        return cls.parse({key: value for key, value in settings.items() if key not in others})

    @property
    def flow_stress_rule(self) -> FlowStress | None:
        """None for the models that use the tensile strength."""
        if self.model not in B31G_FAMILY:
            return None
        return self.flow_stress or ("smys_times_1_1" if self.model == "b31g" else "smys_plus_69")

    @property
    def uses_tensile_strength(self) -> bool:
        return self.flow_stress_rule in (None, "mean_smys_smts")

    def strength(self, key: Literal["smys_mpa", "smts_mpa"]) -> float | None:
        given: float | None = getattr(self, key)
        return float(rows_by(GRADES, "grade")[self.grade][key]) if given is None and self.grade else given

    def _problems(self) -> Iterator[Problem]:
        if (self.wall_thickness_mm or 0) > self.outside_diameter_mm / 4:
            yield Problem(("wall_thickness_mm",), FROM_TO, {"low": 1, "high": self.outside_diameter_mm / 4})
        smys, smts = self.strength("smys_mpa"), self.strength("smts_mpa")
        if smys and smts and smts < smys:
            yield Problem(("smts_mpa",), BELOW_YIELD)
        latest, earlier = self.inspection_date, self.previous_inspection_date
        if latest and earlier and earlier >= latest:
            yield Problem(("previous_inspection_date",), DATES_OUT_OF_ORDER, {"date": latest.isoformat()})


class AssessmentSettings(LineSettings):
    design_factor: Annotated[float, Field(gt=0, le=1)] = 0.72
    immediate_pressure_ratio: Annotated[float, Field(ge=1, le=2)] = 1.1
    length_tolerance_mm: Annotated[float, Field(ge=0, le=500)] = 0.0
    reassessment_interval_years: Annotated[float, Field(ge=0, le=50)] = 5.0
    temperature_c: Annotated[float, Field(ge=-50, le=200)] = 20.0
    safety_class: Literal["low", "medium", "high", "very_high"] = "medium"
    sizing_basis: Literal["relative", "absolute"] = "relative"
    curve_lengths_mm: Annotated[list[Length], Field(max_length=1000)] = [10, 20, 50, 100, 150, 200, 300, 500, 1e3, 2e3]

    def _problems(self) -> Iterator[Problem]:
        yield from super()._problems()
        if self.depth_limit_percent > (high := depth_range_percent(self.model)):
            yield Problem(("depth_limit_percent",), BEYOND_MODEL, {"high": high, "model": self.model})


class Distribution(Checked):
    distribution: Literal["normal", "lognormal", "uniform", "gumbel", "weibull", "fixed"]
    mean_ratio: Annotated[float, Field(ge=0, le=100)] | None = None
    mean: Annotated[float, Field(ge=0, le=LONGEST_MM)] | None = None
    standard_deviation: Annotated[float, Field(ge=0, le=LONGEST_MM)] | None = None
    coefficient_of_variation: Annotated[float, Field(ge=0, le=10)] | None = None

    def _problems(self) -> Iterator[Problem]:
        if self.mean is not None and self.mean_ratio is not None:
            yield Problem(("mean",), ONE_MEAN)
        if self.distribution == "fixed":
            if self.standard_deviation or self.coefficient_of_variation:
                yield Problem(("distribution",), NO_SPREAD)
        elif (self.standard_deviation is None) == (self.coefficient_of_variation is None):
            yield Problem(("standard_deviation",), ONE_SPREAD)


class ReliabilitySettings(LineSettings):
    depth_tolerance_percent: Tolerance = 10.0
    horizon_years: Year = 10
    solver: Literal["form", "monte_carlo", "importance_sampling"] = "form"
    samples: Annotated[int, Field(ge=100, le=10_000_000), WHOLE] | None = None
    seed: Annotated[int, Field(ge=0), WHOLE] = 0
    variable_set: Literal["sizing_and_growth", "typical"] = "sizing_and_growth"
    variables: dict[VariableName, Distribution] = {}
    target_probability_per_km: Annotated[float, Field(gt=0, le=0.5)] = 0.001
    target_basis: Literal["cumulative", "annual"] = "cumulative"
    line_length_m: LineLength | None = None
    design_point_year: Year | None = None

    @property
    def sample_count(self) -> int:
        return self.samples or (100_000 if self.solver == "monte_carlo" else 10_000)

    @property
    def design_year(self) -> int:
        return self.horizon_years if self.design_point_year is None else self.design_point_year

    def _problems(self) -> Iterator[Problem]:
        yield from super()._problems()
        if self.model in ("effective_area", "dnv_rp_f101_part_a"):
            yield Problem(("model",), NO_RELIABILITY, {"model": self.model})
        if self.design_year > self.horizon_years:
            yield Problem(("design_point_year",), FROM_TO, {"low": 0, "high": self.horizon_years})
        for name, entry in self.variables.items():
            if name not in _MAY_BE_ZERO and 0 in (entry.mean, entry.mean_ratio):
                yield Problem(("variables", name), NOT_POSITIVE)
