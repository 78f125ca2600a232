"""Four flames, and the heat flux that each sends to the ground: kW/m² at x metres downwind and y across."""

from dataclasses import dataclass
from functools import cached_property
from math import asin, cos, degrees, exp, pi, radians, sin, sqrt
from typing import Protocol

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.effects.air import GRAVITY, Air
from pressureguard.engine.safety.effects.discharge import Discharge, Gas, rupture_peak_flow
from pressureguard.engine.safety.effects.harm import FATAL_FLUX
from pressureguard.engine.safety.effects.reach import reach, search_grid

HORIZONTAL_BELOW_DEG = 45
_HIGHEST_FLUX, _BRIGHTEST_FIREBALL, _SOOT_EMISSION = 350, 400.0, 20
_POINT_SHARES = (np.arange(20) + 0.5) / 20
_POINT_WEIGHTS = np.array([*range(1, 16), 15, 11.5, 8, 4.5, 1]) / 160
_FOOT_M, _INCH_M, _PSI_PA = 0.3048, 0.0254, 6894.757


class Flame(Protocol):
    @property
    def extent_m(self) -> float:
        """Beyond twice this distance the flux only falls."""

    def flux(self, x: Floats) -> Floats: ...

    def result(self) -> Json: ...


@dataclass(frozen=True)
class JetFlame:
    """Chamberlain's length, tilt and radiative fraction. The heat leaves 20 weighted points on a straight axis."""

    jet: Discharge
    molar_mass: float
    heat_of_combustion_kj_per_kg: float
    air: Air
    wind_speed: float
    angle_deg: float
    height_m: float = 0
    given_radiative_fraction: float | None = None

    @cached_property
    def source_diameter_m(self) -> float:
        return sqrt(4 * self.jet.mass_flow / (pi * self.air.density * self.jet.velocity))

    @cached_property
    def length_ratio(self) -> float:
        """Y in 0.024 (g Ds/uj²)^(1/3) Y^(5/3) + 0.2 Y^(2/3) = (2.85/W)^(2/3)."""
        buoyancy = 0.024 * (GRAVITY * self.source_diameter_m / self.jet.velocity**2) ** (1 / 3)
        fuel_fraction = self.molar_mass / (15.816 * self.molar_mass + 39.5)
        target = (2.85 / fuel_fraction) ** (2 / 3)
        # In the cube root of Y the equation is convex, so Newton's steps fall straight to the root from above.
        root = min(sqrt(target / 0.2), (target / buoyancy) ** 0.2)
        for _ in range(8):
            root -= (buoyancy * root**5 + 0.2 * root**2 - target) / (5 * buoyancy * root**4 + 0.4 * root)
        return float(root**3)

    @cached_property
    def length_m(self) -> float:
        wind, angle = 0.51 * exp(-0.4 * self.wind_speed) + 0.49, 1 - 0.00607 * (self.angle_deg - 90)
        return self.length_ratio * self.source_diameter_m * wind * angle

    @cached_property
    def richardson_number(self) -> float:
        diameter = self.source_diameter_m
        return float(self.length_ratio * diameter * (GRAVITY / (diameter * self.jet.velocity) ** 2) ** (1 / 3))

    @cached_property
    def elevation_deg(self) -> float:
        ratio = self.wind_speed / self.jet.velocity
        bending = 8000 * ratio if ratio <= 0.05 else 134 + 1726 * sqrt(ratio - 0.026)
        tilt = (self.angle_deg - 90) * (1 - exp(-25.6 * ratio)) + bending / self.richardson_number
        return float(min(max(self.angle_deg - tilt, 0), self.angle_deg))

    @cached_property
    def radiative_fraction(self) -> float:
        least = 0.14 if self.angle_deg < HORIZONTAL_BELOW_DEG else 0.11
        heavier_fuel = sqrt(min(max(self.molar_mass, 21), 60) / 21)
        return self.given_radiative_fraction or (0.21 * exp(-0.00323 * self.jet.velocity) + least) * heavier_fuel

    @property
    def power_kw(self) -> float:
        return self.radiative_fraction * self.jet.mass_flow * self.heat_of_combustion_kj_per_kg

    @property
    def extent_m(self) -> float:
        return self.length_m + self.height_m

    def flux(self, x: Floats, y: Floats | float = 0) -> Floats:
        along, elevation = _POINT_SHARES * self.length_m, radians(self.elevation_deg)
        squared = np.square(x[..., None] - along * cos(elevation))
        squared += np.square(self.height_m + along * sin(elevation))
        squared += np.square(y)[..., None]
        np.maximum(squared, (self.length_m / 40) ** 2, out=squared)
        received = self.air.transmissivity(np.sqrt(squared))
        received /= squared
        return np.asarray(np.minimum(_HIGHEST_FLUX, received @ _POINT_WEIGHTS * (self.power_kw / (4 * pi))))

    def result(self) -> Json:
        return {
            "source_diameter_m": self.source_diameter_m,
            "still_air_flame_length_m": self.length_ratio * self.source_diameter_m,
            "richardson_number": self.richardson_number,
            "flame_length_m": self.length_m,
            "flame_elevation_deg": self.elevation_deg,
            "radiative_fraction": self.radiative_fraction,
            "radiated_power_kw": self.power_kw,
        }


def flux_distances(flame: Flame, fluxes: Floats) -> Floats:
    grid = search_grid(flame.extent_m)
    if isinstance(flame, JetFlame):
        # Close under the axis the flux ripples, with its peaks at the points or halfway between them.
        grid = np.union1d(grid, np.linspace(0, flame.length_m * cos(radians(flame.elevation_deg)), 41))
    return reach(flame.flux, fluxes, grid)


def potential_impact_radius(outside_diameter_m: float, pressure_pa: float) -> float:
    """In metres, from 0.69 D sqrt(p) in feet, inches and psi gauge (49 CFR 192.903). For natural gas only."""
    return 0.69 * outside_diameter_m / _INCH_M * sqrt(pressure_pa / _PSI_PA) * _FOOT_M


@dataclass(frozen=True)
class CraterFlame:
    """Both ends of a severed line feed one point source, with no loss in the air (Stephens, GRI-00/0189)."""

    gas: Gas
    outside_diameter_m: float
    decay_factor: float
    heat_of_combustion_kj_per_kg: float

    @cached_property
    def peak_flow(self) -> float:
        return rupture_peak_flow(self.gas, self.outside_diameter_m)

    @property
    def mass_flow(self) -> float:
        return self.decay_factor * self.peak_flow

    @property
    def power_kw(self) -> float:
        combustion_efficiency, emissivity = 0.35, 0.2
        return combustion_efficiency * emissivity * self.mass_flow * self.heat_of_combustion_kj_per_kg

    @property
    def extent_m(self) -> float:
        return sqrt(self.power_kw / (4 * pi * _HIGHEST_FLUX))

    def flux(self, x: Floats, y: Floats | float = 0) -> Floats:
        return np.asarray(self.power_kw / (4 * pi * np.maximum(x**2 + y**2, self.extent_m**2)))

    def result(self) -> Json:
        return {
            "peak_mass_flow_kg_per_s": self.peak_flow,
            "mass_flow_kg_per_s": self.mass_flow,
            "radiated_power_kw": self.power_kw,
            "potential_impact_radius_m": potential_impact_radius(self.outside_diameter_m, self.gas.pressure_pa),
        }


def cylinder_view_factor(a: float, b: Floats, tilt: float) -> Floats:
    """Mudan's greatest view factor, downwind of a tilted cylinder. a is its length and b > 1 the distance, in radii."""
    s, c = sin(tilt), cos(tilt)
    b = np.where(abs(b - a * s) < 1e-6, b + 2e-6, b)
    far, near = (np.hypot(a - side * s, side * c) for side in (b + 1, b - 1))
    f = np.sqrt(b**2 - 1)
    c1, d, e = np.hypot(1, f * c), np.sqrt((b - 1) / (b + 1)), a * c / (b - a * s)
    j = np.arctan((a * b - f**2 * s) / (f * c1)) + np.arctan(f * s / c1)
    k = np.arctan(far * d / near) / (far * near)
    vertical = -e * np.arctan(d) + e * (a**2 + (b + 1) ** 2 - 2 * b * (1 + a * s)) * k + c / c1 * j
    horizontal = np.arctan(1 / d) + s / c1 * j - (a**2 + (b + 1) ** 2 - 2 * (b + 1 + a * b * s)) * k
    return np.asarray(np.minimum(1, np.hypot(vertical, horizontal) / pi))


@dataclass(frozen=True)
class PoolFlame:
    """The Yellow Book's tilted cylinder. Distances run from the centre of the pool."""

    diameter_m: float
    burning_rate: float
    heat_of_combustion_kj_per_kg: float
    radiative_fraction: float
    soot_fraction: float
    air: Air
    wind_speed: float
    air_viscosity: float

    @cached_property
    def scaled_wind(self) -> float:
        rising = (GRAVITY * self.burning_rate * self.diameter_m / self.air.density) ** (1 / 3)
        return float(max(1, self.wind_speed / rising))

    @cached_property
    def length_m(self) -> float:
        scaled_rate = self.burning_rate / (self.air.density * sqrt(GRAVITY * self.diameter_m))
        return float(55 * self.diameter_m * scaled_rate**0.67 * self.scaled_wind**-0.21)

    @cached_property
    def tilt(self) -> float:
        """From the vertical, in radians."""
        froude = self.wind_speed**2 / (GRAVITY * self.diameter_m)
        c = 0.666 * froude**0.333 * (self.wind_speed * self.diameter_m / self.air_viscosity) ** 0.117
        return asin(2 * c / (sqrt(4 * c**2 + 1) + 1))

    @cached_property
    def emissive_power(self) -> float:
        radiated = self.radiative_fraction * self.burning_rate * self.heat_of_combustion_kj_per_kg
        clear = radiated / (1 + 4 * self.length_m / self.diameter_m)
        return (1 - self.soot_fraction) * clear + self.soot_fraction * _SOOT_EMISSION

    @property
    def extent_m(self) -> float:
        return self.diameter_m / 2 + self.length_m

    def flux(self, x: Floats) -> Floats:
        radius = self.diameter_m / 2
        view = cylinder_view_factor(self.length_m / radius, np.maximum(x / radius, 1 + 1e-12), self.tilt)
        outside = self.emissive_power * view * self.air.transmissivity(x - radius)
        return np.where(x > radius, outside, max(self.emissive_power, FATAL_FLUX))

    def result(self) -> Json:
        return {
            "pool_diameter_m": self.diameter_m,
            "scaled_wind_speed": self.scaled_wind,
            "flame_length_m": self.length_m,
            "flame_tilt_deg": degrees(self.tilt),
            "radiative_fraction": self.radiative_fraction,
            "soot_fraction": self.soot_fraction,
            "surface_emissive_power_kw_per_m2": self.emissive_power,
        }


def fireball_radiative_fraction(burst_absolute_pa: float) -> float:
    return float(min(0.4, 0.00325 * burst_absolute_pa**0.32))


@dataclass(frozen=True)
class Fireball:
    """The Yellow Book's sphere, with its centre two radii up. The heat that vaporises the liquid is not deducted."""

    mass_kg: float
    heat_of_combustion_kj_per_kg: float
    radiative_fraction: float
    air: Air

    @property
    def radius_m(self) -> float:
        return float(3.24 * self.mass_kg**0.325)

    @property
    def duration_s(self) -> float:
        return float(0.852 * self.mass_kg**0.26)

    @property
    def emissive_power(self) -> float:
        radiated = self.radiative_fraction * self.mass_kg * self.heat_of_combustion_kj_per_kg
        return min(_BRIGHTEST_FIREBALL, radiated / (4 * pi * self.radius_m**2 * self.duration_s))

    @property
    def extent_m(self) -> float:
        return self.radius_m

    def flux(self, x: Floats) -> Floats:
        to_centre = np.hypot(x, 2 * self.radius_m)
        view = (self.radius_m / to_centre) ** 2
        received = self.emissive_power * view * self.air.transmissivity(to_centre - self.radius_m)
        return np.where(x > self.radius_m, received, np.maximum(received, FATAL_FLUX))

    def result(self) -> Json:
        return {
            "radius_m": self.radius_m,
            "duration_s": self.duration_s,
            "centre_height_m": 2 * self.radius_m,
            "radiative_fraction": self.radiative_fraction,
            "surface_emissive_power_kw_per_m2": self.emissive_power,
        }
