"""Areas of injury by steam and by splashes of acid or caustic (API RP 581 Part 3, 4.10)."""

import numpy as np

from pressureguard.engine.columns import Floats, nullable
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working, warn
from pressureguard.engine.rbi.consequence.release import Release, rate_blend

_HIGHEST_MODELLED_ACID_PRESSURE_MPA = 0.4137
_WATER_BOILING_POINT_C = 100
_ACID_ROWS = lookups.rows_of("acid_caustic_constants")
_ACID_LIMITS_MPA = [lookups.number(row["maximum_pressure_mpa"], np.inf) for row in _ACID_ROWS]
_ACID_CONSTANTS: list[Json] = [
    {"pressure_class": row["pressure_class"], "a_m2": float(row["a_m2"]), "b": float(row["b"])} for row in _ACID_ROWS
]


def steam_area(rate_kg_per_s: Floats, mass_kg: Floats, blend: Floats) -> Floats:
    """s 9.744 mass^0.6384 + (1 - s) 0.123 rate, in m²."""
    return blend * 9.744 * mass_kg**0.6384 + (1 - blend) * 0.123 * rate_kg_per_s


def acid_area(rate_kg_per_s: Floats, a_m2: Floats, b: Floats) -> Floats:
    """0.2 a rate^b, in m²."""
    return 0.2 * a_m2 * rate_kg_per_s**b


def nonflammable_areas(batch: Batch, release: Release) -> tuple[Floats, ShowWorking]:
    """The mean over the holes, in m²; 0 for every fluid but steam and acid."""
    is_steam, is_acid = batch.fluid_names == "steam", batch.fluid_names == "acid_caustic"
    rate = release.adjusted_rate_kg_per_s
    blend = np.where(is_steam, rate_blend(rate), np.nan)
    rows = np.searchsorted(_ACID_LIMITS_MPA, batch.pressure_mpa)
    a_m2, b = np.array([(each["a_m2"], each["b"]) for each in _ACID_CONSTANTS])[rows].T
    area = np.select([is_steam, is_acid], [steam_area(rate, release.mass_kg, blend), acid_area(rate, a_m2, b)], 0.0)
    mean = batch.mean(area)

    def working() -> Working:
        case: Json = {
            "acid_constants": [
                _ACID_CONSTANTS[row].copy() if used else None for row, used in zip(rows, is_acid, strict=True)
            ],
            "nonflammable_injury_area_m2": mean,
        }
        hole = {"steam_blend": list(map(nullable, blend)), "nonflammable_injury_area_m2": area}
        is_flashing = (batch.fluid_names == "water") & (batch.temperature_c > _WATER_BOILING_POINT_C)
        is_above_table = is_acid & (batch.pressure_mpa > _HIGHEST_MODELLED_ACID_PRESSURE_MPA)
        warnings = warn("acid_pressure_above_table", is_above_table) + warn("flashing_water", is_flashing)
        return Working(case, hole, warnings)

    return mean, working
