"""The air into which a release goes."""

from dataclasses import dataclass
from functools import cached_property
from math import exp

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.inputs import Json

GAS_CONSTANT = 8314.46  # J/(kmol K)
GRAVITY = 9.80665
AIR_MOLAR_MASS = 28.96
ZERO_CELSIUS_K = 273.15
# Where the formula for the transmissivity gives 1.
_CLEAR_UP_TO_PA_M = 2.02 ** (1 / 0.09)


def gas_density(absolute_pa: float, molar_mass: float, temperature_k: float, compressibility: float = 1) -> float:
    """P M/(Z R T), in kg/m³."""
    return absolute_pa * molar_mass / (compressibility * GAS_CONSTANT * temperature_k)


@dataclass(frozen=True)
class Air:
    temperature_k: float
    pressure_pa: float
    relative_humidity: float
    fixed_transmissivity: float | None = None

    @cached_property
    def density(self) -> float:
        return gas_density(self.pressure_pa, AIR_MOLAR_MASS, self.temperature_k)

    @cached_property
    def water_pressure_pa(self) -> float:
        """By Magnus's formula."""
        celsius = self.temperature_k - ZERO_CELSIUS_K
        return self.relative_humidity * 610.94 * exp(17.625 * celsius / (celsius + 243.04))

    def transmissivity(self, path_m: Floats) -> Floats:
        """2.02 (pw s)^-0.09, at most 1 (Yellow Book)."""
        if self.fixed_transmissivity is not None:
            return np.full_like(path_m, self.fixed_transmissivity)
        # In place: a long line asks this of a hundred million paths.
        share = self.water_pressure_pa * path_m
        np.power(np.maximum(share, _CLEAR_UP_TO_PA_M, out=share), -0.09, out=share)
        share *= 2.02
        return share

    def working(self) -> Json:
        return {"air_density_kg_per_m3": self.density, "water_vapour_pressure_pa": self.water_pressure_pa}
