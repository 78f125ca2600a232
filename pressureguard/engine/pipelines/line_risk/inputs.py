"""The input of `pipeline-risk`. A place is a chainage along a straight axis and a signed offset across it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from pressureguard.engine.columns import ROUNDING, Floats, floats
from pressureguard.engine.errors import InputError, KeyPath, Problem, refusal
from pressureguard.engine.inputs import WHOLE, InputModel, one_of
from pressureguard.engine.messages import ABOVE, ABOVE_TO, AT_MOST, BELOW, FROM_TO, REQUIRED, gettext_noop
from pressureguard.engine.safety.effects.inputs import (
    LEAST_RUPTURE_PRESSURE_MPA,
    RUPTURE_EXPOSURE_S,
    ExposureTime,
    Fraction,
    FuelInAir,
    HeatFlux,
    JetAngle,
    LineDiameter,
    PositiveFraction,
    Substance,
    WindSpeed,
)
from pressureguard.engine.tables import rows_by

BREACHES = ("small", "medium", "large", "rupture")
MEASURES = "pipeline-risk/measures"
GENERIC_THREATS = rows_by("pipeline-risk/threats", "threat")
EQUIPMENT = rows_by("pipeline-risk/equipment_frequency", "kind")
IGNITION_SOURCES = rows_by("pipeline-risk/ignition_sources", "kind")
GRADES = rows_by("metal-loss/pipe_grades", "grade")
HIGHEST_FREQUENCY = 1.0
MILLIMETRE_KM = 1e-6
_SUM_TOLERANCE = 1e-6

NOT_ONE = gettext_noop("must sum to 1, not {total}")
NAMED_TWICE = gettext_noop("must not name {name} twice")
NOT_JOINED = gettext_noop("must be {expected}: segments follow each other from 0 to the end, with no gap or overlap")
UNKNOWN_MEASURE = gettext_noop("must be one of {expected}, or else give its own threat and factor")
TWO_MEASURES = gettext_noop("must hold at most one of: {expected}")
UNKNOWN_THREAT = gettext_noop("acts on the threat {threat}, and the segment has only: {expected}")
YEARS_OUT_OF_ORDER = gettext_noop("must have increasing years")
BELOW_INTOLERABLE = gettext_noop("must be at most the intolerable risk, {high}")

Name = Annotated[str, Field(min_length=1)]
Chainage = Annotated[float, Field(ge=0, le=2000)]
Pressure = Annotated[float, Field(ge=LEAST_RUPTURE_PRESSURE_MPA, le=25)]
Temperature = Annotated[float, Field(ge=-40, le=120)]
Size = Annotated[float, Field(gt=0)]
Count = Annotated[float, Field(ge=0, le=1e7)]
Frequency = Annotated[float, Field(ge=0, le=HIGHEST_FREQUENCY)]
Seconds = Annotated[float, Field(ge=0, le=1e9)]


def _check_sum(total: float) -> None:
    if abs(total - 1) > _SUM_TOLERANCE + ROUNDING:
        raise refusal((), NOT_ONE, total=f"{total:.8g}")


class BreachShares(InputModel):
    small: Fraction = 0
    medium: Fraction = 0
    large: Fraction = 0
    rupture: Fraction = 0

    @property
    def by_breach(self) -> Floats:
        return floats(getattr(self, breach) for breach in BREACHES)

    @model_validator(mode="after")
    def _sum_to_one(self) -> Self:
        _check_sum(float(self.by_breach.sum()))
        return self


class HoleDiameters(InputModel):
    small: Size = 10
    medium: Size = 25
    large: Size = 100


class IgnitionProbabilities(InputModel):
    small: Fraction | None = None
    medium: Fraction | None = None
    large: Fraction | None = None
    rupture: Fraction | None = None


class Weather(InputModel):
    wind_speed_m_per_s: WindSpeed
    probability: Fraction


def _whole_weather(weathers: list[Weather]) -> list[Weather]:
    _check_sum(sum(each.probability for each in weathers))
    return weathers


class Threat(InputModel):
    name: Name
    frequency_per_km_year: Frequency
    breach_shares: BreachShares | None = None


def _named_once(threats: list[Threat]) -> list[Threat]:
    names = [each.name for each in threats]
    if len(set(names)) < len(names):
        raise refusal((), NAMED_TWICE, name=max(names, key=names.count))
    return threats


class Measure(InputModel):
    """One of the catalogue has only its name."""

    name: Name
    threat: Name | None = None
    factor: Annotated[float, Field(ge=0.01, le=100)] | None = None

    @property
    def is_custom(self) -> bool:
        return self.threat is not None

    @property
    def effect(self) -> tuple[str, float]:
        """The threat, and the factor on its frequency."""
        if self.threat and self.factor:
            return self.threat, self.factor
        row = rows_by(MEASURES, "measure")[self.name]
        return row["threat"], float(row["factor"])

    @model_validator(mode="after")
    def _is_known_or_whole(self) -> Self:
        if (self.threat is None) != (self.factor is None):
            raise refusal("factor" if self.threat else "threat", REQUIRED)
        if not self.is_custom and self.name not in (catalogue := rows_by(MEASURES, "measure")):
            raise refusal((), UNKNOWN_MEASURE, expected=", ".join(catalogue))
        return self


_NAME_ALONE = BeforeValidator(
    lambda value: {"name": value} if isinstance(value, str) else value, json_schema_input_type=Measure | str
)


class Segment(InputModel):
    name: str | None = None
    start_km: Chainage
    end_km: Chainage
    wall_thickness_mm: Size | None = None
    buildings_per_mile: Count = 0
    assembly_place_nearby: bool = False
    multistorey_prevalent: bool = False
    design_factor: Annotated[float, Field(gt=0, le=0.8)] | None = None
    population_density_per_km2: Count = 0
    threats: Annotated[list[Threat], AfterValidator(_named_once)] = []
    measures: list[Annotated[Measure, _NAME_ALONE]] = []

    @property
    def label(self) -> str:
        return self.name or f"{self.start_km:.10g}-{self.end_km:.10g} km"


class OnTheLine(InputModel):
    name: str | None = None
    chainage_km: Chainage

    @property
    def label(self) -> str:
        return self.name or f"{self.chainage_km:.10g} km"


class Station(OnTheLine):
    equipment: dict[Annotated[str, one_of(EQUIPMENT)], Annotated[int, Field(ge=0, le=100_000), WHOLE]]
    branch_diameter_mm: Size | None = None


class Receptor(OnTheLine):
    offset_m: Annotated[float, Field(ge=-10_000, le=10_000)]
    people_day: Count = 0
    people_night: Count = 0
    indoor_fraction: Fraction = 0


class Road(OnTheLine):
    vehicles_per_hour_day: Count
    vehicles_per_hour_night: Count | None = None
    speed_km_per_h: Annotated[float, Field(gt=0, le=500)] = 50
    people_per_vehicle: Annotated[float, Field(ge=0, le=10_000)] = 3

    @property
    def vehicles_per_m(self) -> Floats:
        """By day and by night."""
        day, night = self.vehicles_per_hour_day, self.vehicles_per_hour_night
        return floats([day, day / 10 if night is None else night]) / (self.speed_km_per_h * 1000)


class IgnitionSource(OnTheLine):
    kind: Annotated[str, one_of(IGNITION_SOURCES)]
    offset_m: Annotated[float, Field(ge=-1e5, le=1e5)]
    presence_fraction: Fraction = 1

    @property
    def probability(self) -> float:
        return float(IGNITION_SOURCES[self.kind]["probability_in_one_minute"]) * self.presence_fraction


class LethalityZone(InputModel):
    heat_flux_kw_per_m2: HeatFlux
    lethality: Fraction


class ForecastYear(InputModel):
    year: Annotated[int, Field(ge=0, le=9999), WHOLE]
    frequency_per_km_year: Frequency
    breach_shares: BreachShares | None = None


class Hazard(InputModel):
    name: Name
    probability_class: Literal["a", "b", "c", "d", "e"]
    severity_class: Annotated[int, Field(ge=1, le=5), WHOLE]
    cause: str = ""
    consequence: str = ""
    safeguards: str = ""
    action: str = ""


class LineRiskInput(FuelInAir):
    outside_diameter_mm: LineDiameter
    wall_thickness_mm: Size
    length_km: Annotated[float, Field(gt=0, le=2000)]
    pressure_mpa: Pressure
    outlet_pressure_mpa: Pressure | None = None
    temperature_c: Temperature = 15
    outlet_temperature_c: Temperature | None = None
    grade: Annotated[str, one_of(GRADES)] | None = None
    smys_mpa: Annotated[float, Field(ge=150, le=830)] | None = None
    corrosion_allowance_mm: Annotated[float, Field(ge=0)] = 0
    joint_efficiency: PositiveFraction = 1
    substance: Substance = "natural_gas"
    weather: Annotated[list[Weather], Field(max_length=100), AfterValidator(_whole_weather)] = [
        Weather(wind_speed_m_per_s=5, probability=1)
    ]
    isolatable_length_km: Annotated[float, Field(gt=0, le=10_000)] | None = None
    leak_isolation_time_s: Seconds = 3600
    rupture_isolation_time_s: Seconds = 60
    hole_diameters_mm: HoleDiameters = HoleDiameters()
    jet_angle_deg: JetAngle = 90
    threats: Annotated[list[Threat], Field(min_length=1), AfterValidator(_named_once)] | None = None
    breach_shares: BreachShares | None = None
    ignition_model: Literal["igem", "egig"] = "igem"
    ignition_probabilities: IgnitionProbabilities = IgnitionProbabilities()
    exposure_time_s: ExposureTime = RUPTURE_EXPOSURE_S
    lethality_zones: Annotated[list[LethalityZone], Field(max_length=50)] = []
    day_fraction: Fraction = 1 / 3
    segments: Annotated[list[Segment], Field(min_length=1)] | None = None
    stations: list[Station] = []
    receptors: list[Receptor] = []
    roads: list[Road] = []
    ignition_sources: list[IgnitionSource] = []
    domino_heat_flux_kw_per_m2: HeatFlux = 8
    intolerable_risk_per_year: PositiveFraction = 1e-4
    negligible_risk_per_year: PositiveFraction = 1e-6
    societal_criterion_per_km_year: Annotated[float, Field(gt=0)] = 1e-2
    transect_chainages_km: list[Chainage] | None = None
    transect_offsets_m: Annotated[list[Annotated[float, Field(ge=0, le=1e6)]], Field(max_length=1000)] = [
        float(metres) for metres in (0, 50, 100, 150, 200, 300, 400, 600)
    ]
    corrosion_forecast: Annotated[list[ForecastYear], Field(max_length=1000)] = []
    hazards: list[Hazard] = []
    step_m: Annotated[float, Field(ge=1, le=50)] = 10

    @property
    def bore_mm(self) -> float:
        return self.outside_diameter_mm - 2 * self.wall_thickness_mm

    @property
    def yield_strength_mpa(self) -> float | None:
        return self.smys_mpa or (float(GRADES[self.grade]["smys_mpa"]) if self.grade else None)

    @property
    def period_shares(self) -> Floats:
        return floats([self.day_fraction, 1 - self.day_fraction])

    @cached_property
    def all_segments(self) -> list[Segment]:
        return self.segments or [Segment(start_km=0, end_km=self.length_km)]

    @cached_property
    def transects_km(self) -> list[float]:
        if self.transect_chainages_km is None:
            return [round((each.start_km + each.end_km) / 2, 9) for each in self.all_segments]
        return self.transect_chainages_km

    def segment_index(self, chainage_km: float) -> int:
        """A segment holds its start. The end of the line belongs to the last."""
        return max(0, bisect_right(self.all_segments, chainage_km + ROUNDING, key=lambda each: each.start_km) - 1)

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        found = [*self._line_problems(), *self._segment_problems(), *self._place_problems(), *self.heavy_gas_problems()]
        if found:
            raise InputError(found)
        return self

    def _line_problems(self) -> Iterator[Problem]:
        if self.wall_thickness_mm > self.outside_diameter_mm / 4:
            yield Problem(("wall_thickness_mm",), ABOVE_TO, {"low": 0, "high": self.outside_diameter_mm / 4})
        if self.corrosion_allowance_mm >= self.wall_thickness_mm:
            yield Problem(("corrosion_allowance_mm",), BELOW, {"high": self.wall_thickness_mm})
        if (self.outlet_pressure_mpa or 0) > self.pressure_mpa:
            limits = {"low": LEAST_RUPTURE_PRESSURE_MPA, "high": self.pressure_mpa}
            yield Problem(("outlet_pressure_mpa",), FROM_TO, limits)
        if self.negligible_risk_per_year > self.intolerable_risk_per_year:
            yield Problem(("negligible_risk_per_year",), BELOW_INTOLERABLE, {"high": self.intolerable_risk_per_year})
        if any(later.year <= earlier.year for earlier, later in pairwise(self.corrosion_forecast)):
            yield Problem(("corrosion_forecast",), YEARS_OUT_OF_ORDER)

    def _segment_problems(self) -> Iterator[Problem]:
        reached, thickest = 0.0, self.outside_diameter_mm / 4
        for index, segment in enumerate(self.segments or ()):
            path: KeyPath = ("segments", index)
            if abs(segment.start_km - reached) > MILLIMETRE_KM:
                yield Problem((*path, "start_km"), NOT_JOINED, {"expected": reached})
            if segment.end_km <= segment.start_km:
                yield Problem((*path, "end_km"), ABOVE, {"low": segment.start_km})
            wall = segment.wall_thickness_mm
            if wall and not self.corrosion_allowance_mm < wall <= thickest:
                limits = {"low": self.corrosion_allowance_mm, "high": thickest}
                yield Problem((*path, "wall_thickness_mm"), ABOVE_TO, limits)
            yield from self._measure_problems(segment, (*path, "measures"))
            reached = segment.end_km
        if self.segments and abs(reached - self.length_km) > MILLIMETRE_KM:
            yield Problem(("segments", len(self.segments) - 1, "end_km"), NOT_JOINED, {"expected": self.length_km})

    def _measure_problems(self, segment: Segment, path: KeyPath) -> Iterator[Problem]:
        if sum(not each.is_custom for each in segment.measures) > 1:
            yield Problem(path, TWO_MEASURES, {"expected": ", ".join(rows_by(MEASURES, "measure"))})
        of_line = [each.name for each in self.threats] if self.threats else GENERIC_THREATS
        names = dict.fromkeys([*of_line, *(each.name for each in segment.threats)])
        for index, (threat, _) in enumerate(each.effect for each in segment.measures):
            if threat not in names:
                yield Problem((*path, index), UNKNOWN_THREAT, {"threat": threat, "expected": ", ".join(names)})

    def _place_problems(self) -> Iterator[Problem]:
        on_the_line = {"low": 0, "high": self.length_km}
        for key in ("stations", "receptors", "roads", "ignition_sources"):
            places: Sequence[OnTheLine] = getattr(self, key)
            for index, place in enumerate(places):
                if place.chainage_km > self.length_km + ROUNDING:
                    yield Problem((key, index, "chainage_km"), FROM_TO, on_the_line)
        for index, chainage in enumerate(self.transect_chainages_km or ()):
            if chainage > self.length_km + ROUNDING:
                yield Problem(("transect_chainages_km", index), FROM_TO, on_the_line)
        for index, station in enumerate(self.stations):
            if (station.branch_diameter_mm or 0) > self.bore_mm + ROUNDING:
                yield Problem(("stations", index, "branch_diameter_mm"), AT_MOST, {"high": self.bore_mm})
