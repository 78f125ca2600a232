"""The input of `hydraulics`. Pressures are gauge unless their key says `abs`."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from pressureguard.engine.columns import ROUNDING, Floats, floats
from pressureguard.engine.errors import InputError, KeyPath, Problem, refusal
from pressureguard.engine.inputs import WHOLE, InputModel, one_of
from pressureguard.engine.messages import ABOVE, AT_MOST, REQUIRED, gettext_noop
from pressureguard.engine.tables import rows_by

GRADES, ZONES = "metal-loss/pipe_grades", "hydraulics/zone_coefficients"
GRAVITY = 9.80665
MILLIMETRE = 0.001
_END_TOLERANCE_M = 1.0
_ROUGHEST = 0.05
# Flatter than this, a curve would run out at billions of m3/h.
_FLATTEST = 1e-15

FOR_LIQUEFIED_GAS = gettext_noop("is required for a liquefied gas")
NO_ZONE_III = gettext_noop("must not be III for a liquefied gas")
FOR_ALLOWABLE = gettext_noop("is required for the allowable pressure, unless a grade is given")
BELOW_YIELD = gettext_noop("must not be below the yield strength, {smys} MPa")
OFF_THE_LINE = gettext_noop("must run from 0 to the end of the line, at {length} m")
NOT_INCREASING = gettext_noop("must have increasing distances: see {distance} m")
TOO_STEEP = gettext_noop("changes in elevation by more than the length of pipe before {distance} m")
STATIONS_MISPLACED = gettext_noop("must start at 0, be in order, and stand before the end of the line, at {length} m")
ONE_CURVE = gettext_noop("must be given, or else the shut-off head and the curve coefficient, but not both")
TWO_FLOWS = gettext_noop("must hold at least two different flows")
RISING_CURVE = gettext_noop("must have a head that falls as the flow rises")
FOR_BOOSTERS = gettext_noop("must be given when the station has booster pumps")
WITH_MAIN_PUMPS = gettext_noop("must not be given together with main pumps")

Fraction = Annotated[float, Field(gt=0, le=1)]
Distance = Annotated[float, Field(ge=0, le=1e9)]
Pressure = Annotated[float, Field(ge=0, le=50)]


class Pipe(InputModel):
    """What a segment states for itself, or the line for all its segments."""

    outside_diameter_mm: Annotated[float, Field(ge=10, le=2500)] | None = None
    roughness_mm: Annotated[float, Field(ge=0)] | None = None
    grade: Annotated[str, one_of(rows_by(GRADES, "grade"))] | None = None
    smys_mpa: Annotated[float, Field(ge=150, le=900)] | None = None
    smts_mpa: Annotated[float, Field(ge=250, le=1100)] | None = None
    zone: Literal["i", "ii", "iii"] | None = None
    design_factor: Fraction | None = None

    def stated(self, key: str) -> Any:
        """A grade states both strengths."""
        if (value := getattr(self, key)) is None and self.grade and key in ("smys_mpa", "smts_mpa"):
            return float(rows_by(GRADES, "grade")[self.grade][key])
        return value


class Segment(Pipe):
    length_m: Annotated[float, Field(ge=0.01, le=5e6)]
    wall_thickness_mm: Annotated[float, Field(gt=0)]
    loss_coefficient: Annotated[float, Field(ge=0, le=1e4)] = 0


class ProfilePoint(InputModel):
    distance_m: Distance
    elevation_m: Annotated[float, Field(ge=-4000, le=6000)]


class CurvePoint(InputModel):
    flow_rate_m3_per_hour: Annotated[float, Field(ge=0, le=1e9)]
    head_m: Annotated[float, Field(ge=0, le=5000)]


class Curve(NamedTuple):
    """One pump at speed ratio s and flow q gives the head a s² - b q²."""

    a: float
    b: float
    r_squared: float | None = None


class PumpSet(InputModel):
    """Identical running pumps. The values are for one, at its rated speed, on the liquid pumped."""

    count: Annotated[int, Field(ge=1, le=20), WHOLE] = 1
    arrangement: Literal["series", "parallel"] = "series"
    curve_points: list[CurvePoint] | None = None
    shutoff_head_m: Annotated[float, Field(gt=0, le=5000)] | None = None
    curve_coefficient_h2_per_m5: Annotated[float, Field(ge=_FLATTEST, le=1e9)] | None = None
    rated_speed_rpm: Annotated[float, Field(gt=0, le=30_000)] | None = None
    maximum_speed_ratio: Annotated[float, Field(ge=0.5, le=1.5)] = 1
    best_efficiency: Fraction | None = None
    best_efficiency_flow_m3_per_hour: Annotated[float, Field(gt=0)] | None = None
    npsh_required_m: Annotated[float, Field(gt=0, le=200)] | None = None
    driver_rating_kw: Annotated[float, Field(gt=0)] | None = None

    @cached_property
    def curve(self) -> Curve:
        """From points, by least squares of the head against the flow squared."""
        a, b = self.shutoff_head_m, self.curve_coefficient_h2_per_m5
        if self.curve_points is None and a and b:
            return Curve(a, b)
        if self.curve_points is None or a or b:
            raise refusal("curve_points", ONE_CURVE)
        squares = floats(each.flow_rate_m3_per_hour for each in self.curve_points) ** 2
        heads = floats(each.head_m for each in self.curve_points)
        if len(set(squares)) < 2 or not squares.var():
            raise refusal("curve_points", TWO_FLOWS)
        x, y = squares - squares.mean(), heads - heads.mean()
        if (b := float(-(x @ y) / (x @ x))) < _FLATTEST:
            raise refusal("curve_points", RISING_CURVE)
        return Curve(float(heads.mean() + b * squares.mean()), b, float(1 - ((y + b * x) ** 2).sum() / (y @ y)))

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        _curve = self.curve
        return self


class Station(InputModel):
    name: str | None = None
    distance_m: Distance
    suction_pressure_mpa: Annotated[float, Field(gt=-0.11, le=50)] = 0
    discharge_pressure_mpa: Pressure | None = None
    main_pumps: PumpSet | None = None
    booster_pumps: PumpSet | None = None
    regulation: Literal["speed", "throttle"] = "speed"
    efficiency: Fraction | None = None

    @model_validator(mode="after")
    def _pumps_agree(self) -> Self:
        if self.booster_pumps and not self.main_pumps:
            raise refusal("main_pumps", FOR_BOOSTERS)
        if self.main_pumps and self.efficiency:
            raise refusal("efficiency", WITH_MAIN_PUMPS)
        return self


class HydraulicsInput(Pipe):
    flow_rate_m3_per_hour: Annotated[float, Field(gt=0, le=1e5)]
    density_kg_per_m3: Annotated[float, Field(ge=300, le=1500)]
    kinematic_viscosity_mm2_per_s: Annotated[float, Field(ge=0.05, le=1e5)]
    product: Literal["liquid", "liquefied_gas"] = "liquid"
    vapour_pressure_abs_mpa: Annotated[float, Field(ge=0, le=10)] | None = None
    atmospheric_pressure_abs_mpa: Annotated[float, Field(ge=0.05, le=0.11)] = 0.101325
    delivery_pressure_mpa: Pressure
    minimum_line_pressure_mpa: Annotated[float, Field(ge=0, le=10)] = 0
    friction_model: Literal["colebrook", "blasius_altshul"] = "colebrook"
    minor_loss_fraction: Annotated[float, Field(ge=0, le=0.5)] = 0.02
    wall_tolerance_percent: Annotated[float, Field(ge=0, le=20)] = 0
    driver_margin: Annotated[float, Field(ge=1, le=1.5)] = 1.2
    npsh_margin_ratio: Annotated[float, Field(ge=1, le=3)] = 1.3
    roughness_mm: Annotated[float, Field(ge=0)] = 0.046
    segments: Annotated[list[Segment], Field(min_length=1)]
    elevation_profile: Annotated[list[ProfilePoint], Field(min_length=2)] | None = None
    stations: Annotated[list[Station], Field(min_length=1)] = [Station(distance_m=0)]

    @property
    def specific_weight(self) -> float:
        """MPa for each metre of the liquid."""
        return self.density_kg_per_m3 * GRAVITY / 1e6

    @property
    def vapour_head_m(self) -> float:
        """Gauge, so negative for a liquid that boils only under vacuum."""
        if self.vapour_pressure_abs_mpa is None:
            return 0.0
        return (self.vapour_pressure_abs_mpa - self.atmospheric_pressure_abs_mpa) / self.specific_weight

    @cached_property
    def bounds(self) -> Floats:
        """Where each segment starts, then the end of the line. All distances are to the millimetre."""
        return np.cumsum([0.0, *(each.length_m for each in self.segments)]).round(3)

    @cached_property
    def section_bounds(self) -> Floats:
        return floats([*(each.distance_m for each in self.stations), self.bounds[-1]]).round(3)

    @cached_property
    def ground(self) -> tuple[Floats, Floats]:
        """The profile's distances, the last moved to the end of the line, and its elevations."""
        if self.elevation_profile is None:
            return self.bounds[[0, -1]], np.zeros(2)
        distances = floats([*(each.distance_m for each in self.elevation_profile[:-1]), self.bounds[-1]]).round(3)
        return distances, floats(each.elevation_m for each in self.elevation_profile)

    def fact(self, segment: Segment, key: str) -> Any:
        """The segment's own, or else the line's."""
        return self.stated(key) if (value := segment.stated(key)) is None else value

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        found = [*self._pipe_problems(), *self._profile_problems(), *self._station_problems()]
        if self.product == "liquefied_gas" and self.vapour_pressure_abs_mpa is None:
            found.append(Problem(("vapour_pressure_abs_mpa",), FOR_LIQUEFIED_GAS))
        if found:
            # A value of the line is refused once, however many segments take it.
            raise InputError({each.path: each for each in found}.values())
        return self

    def _pipe_problems(self) -> Iterator[Problem]:
        for index, segment in enumerate(self.segments):
            for key, template, parameters in self._segment_problems(segment):
                is_inherited = key in Pipe.model_fields and segment.stated(key) is None
                path: KeyPath = (key,) if is_inherited else ("segments", index, key)
                yield Problem(path, template, parameters)

    def _segment_problems(self, segment: Segment) -> Iterator[tuple[str, str, dict[str, float]]]:
        diameter, zone, smys, smts = (
            self.fact(segment, key) for key in ("outside_diameter_mm", "zone", "smys_mpa", "smts_mpa")
        )
        if diameter is None:
            yield "outside_diameter_mm", REQUIRED, {}
        elif segment.wall_thickness_mm > diameter / 4:
            yield "wall_thickness_mm", AT_MOST, {"high": diameter / 4}
        elif self.fact(segment, "roughness_mm") > (roughest := _ROUGHEST * (diameter - 2 * segment.wall_thickness_mm)):
            yield "roughness_mm", AT_MOST, {"high": roughest}
        if zone == "iii" and self.product == "liquefied_gas":
            yield "zone", NO_ZONE_III, {}
        if smys is None and (zone or self.fact(segment, "design_factor")):
            yield "smys_mpa", FOR_ALLOWABLE, {}
        if smts is None and zone:
            yield "smts_mpa", FOR_ALLOWABLE, {}
        if smys and smts and smts < smys:
            yield "smts_mpa", BELOW_YIELD, {"smys": smys}

    def _profile_problems(self) -> Iterator[Problem]:
        if self.elevation_profile is None:
            return
        (distances, elevations), path = self.ground, ("elevation_profile",)
        steps, overrun = np.diff(distances), round(self.elevation_profile[-1].distance_m - distances[-1], 3)
        if distances[0] != 0 or abs(overrun) > _END_TOLERANCE_M:
            yield Problem(path, OFF_THE_LINE, {"length": float(distances[-1])})
        elif (wrong := steps <= 0).any():
            yield Problem(path, NOT_INCREASING, {"distance": float(distances[1:][wrong][0])})
        elif (wrong := abs(np.diff(elevations)) > steps + MILLIMETRE + ROUNDING).any():
            yield Problem(path, TOO_STEEP, {"distance": float(distances[1:][wrong][0])})

    def _station_problems(self) -> Iterator[Problem]:
        if self.section_bounds[0] != 0 or (np.diff(self.section_bounds) <= 0).any():
            yield Problem(("stations",), STATIONS_MISPLACED, {"length": float(self.bounds[-1])})
        vacuum = -self.atmospheric_pressure_abs_mpa
        for index, station in enumerate(self.stations):
            if station.suction_pressure_mpa <= vacuum:
                yield Problem(("stations", index, "suction_pressure_mpa"), ABOVE, {"low": vacuum})
