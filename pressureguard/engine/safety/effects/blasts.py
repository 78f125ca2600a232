"""Side-on overpressure in mbar, at x metres from the centre of an explosion."""

from dataclasses import dataclass
from math import inf

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.effects.reach import search_grid
from pressureguard.engine.tables import Row, read_table

MULTI_ENERGY = "effects/multi_energy"
TNT_ENERGY_MJ_PER_KG = 4.686

_TNT_ROWS = read_table("effects/tnt_overpressure")
_TNT_NEAREST = float(_TNT_ROWS[0]["scaled_distance_from_m_per_kg13"])
_TNT_ENDS = np.array([float(row["scaled_distance_to_m_per_kg13"]) for row in _TNT_ROWS])
_TNT_COEFFICIENTS = np.array([[float(row[letter]) for row in _TNT_ROWS] for letter in "abcde"])


@dataclass(frozen=True)
class TntBlast:
    """A surface burst, by Swisdak's 1994 fits of the Kingery-Bulmash curve."""

    mass_kg: float
    highest_mbar: float = inf

    @property
    def _cube_root(self) -> float:
        return float(self.mass_kg ** (1 / 3))

    @property
    def valid_m(self) -> tuple[float, float]:
        return 3 * self._cube_root, float(_TNT_ENDS[-1]) * self._cube_root

    @property
    def grid(self) -> Floats:
        """The fits do not quite meet, so the start of each is looked at too."""
        return np.union1d(search_grid(self._cube_root or 1), _TNT_ENDS * self._cube_root * (1 + 1e-9))

    def overpressure(self, x: Floats) -> Floats:
        if not self.mass_kg:
            return np.zeros_like(x)
        scaled = np.maximum(_TNT_NEAREST, x / self._cube_root)
        coefficients = _TNT_COEFFICIENTS[:, np.searchsorted(_TNT_ENDS[:-1], scaled)]
        log_kpa = np.polynomial.polynomial.polyval(np.log(scaled), coefficients, tensor=False)
        return np.asarray(np.minimum(self.highest_mbar, 10 * np.exp(log_kpa)))

    def result(self) -> Json:
        return {"tnt_mass_kg": self.mass_kg}


@dataclass(frozen=True)
class MultiEnergyBlast:
    """The greatest of the curves up to the strength, so that a stronger blast never gives less."""

    energy_mj: float
    strength: int
    ambient_pa: float

    @property
    def rows(self) -> list[Row]:
        return [row for row in read_table(MULTI_ENERGY) if int(row["blast_strength"]) <= self.strength]

    @property
    def scaling_length_m(self) -> float:
        return float((self.energy_mj * 1e6 / self.ambient_pa) ** (1 / 3))

    @property
    def valid_m(self) -> tuple[float, float]:
        return 0.23 * self.scaling_length_m, inf

    @property
    def grid(self) -> Floats:
        return search_grid(self.scaling_length_m)

    def overpressure(self, x: Floats) -> Floats:
        columns = ("maximum_scaled_overpressure", "coefficient", "exponent")
        highest, coefficient, exponent = np.array([[float(row[name]) for row in self.rows] for name in columns])
        scaled = np.maximum(x / self.scaling_length_m, 1e-6)[..., None]
        return np.asarray(self.ambient_pa / 100 * np.minimum(highest, coefficient * scaled**exponent).max(axis=-1))

    def result(self) -> Json:
        return {"scaling_length_m": self.scaling_length_m}
