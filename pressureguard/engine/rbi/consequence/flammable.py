"""Areas of fire and explosion, for damage to equipment and for injury (API RP 581 Part 3, 4.8)."""

from itertools import product
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, nullable
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working, final_phase, warn
from pressureguard.engine.rbi.consequence.release import Release, rate_blend

_EFFICIENCY_THRESHOLD_KG = 4536
_AUTOIGNITION_BAND_K = 55.6
_TARGETS = {"component": "component_damage", "injury": "flammable_injury"}
_AXES = (tuple(_TARGETS), ("continuous", "instantaneous"), ("not_likely", "likely"))
_KEY_COLUMNS = ("fluid", "phase", "target", "release_type", "autoignition")
_ROWS = {tuple(row[column] for column in _KEY_COLUMNS): row for row in lookups.rows_of("flammable_constants")}


def _constants(fluid: str, phase: str) -> list[Json]:
    """The eight curves of a fluid, in the order of _AXES. A missing `likely` row takes the `not_likely` one."""
    curves = []
    for target, release_type, autoignition in product(*_AXES):
        key = (fluid, phase, target, release_type)
        row = _ROWS.get((*key, autoignition)) or _ROWS[*key, "not_likely"]
        names = {"target": target, "release_type": release_type, "autoignition": autoignition}
        is_substituted = row["autoignition"] != autoignition
        curves.append(names | {"a_m2": float(row["a_m2"]), "b": float(row["b"]), "substituted": is_substituted})
    return curves


# Set 0 is that of the fluids that do not burn.
_SET_OF = {key: index for index, key in enumerate(dict.fromkeys(key[:2] for key in _ROWS), start=1)}
_SETS = [[], *(_constants(*key) for key in _SET_OF)]


def _by_axes(name: str, inert: float) -> Floats:
    """Indexed by target, release type, autoignition and set."""
    values = [[curve[name] for curve in curves] or [inert] * 8 for curves in _SETS]
    return np.array(values, dtype=float).T.reshape(2, 2, 2, -1)


_A_M2, _B, _SUBSTITUTED = _by_axes("a_m2", 0), _by_axes("b", 1), _by_axes("substituted", 0) > 0


class Fire(NamedTuple):
    """Means over the holes."""

    damage_area_m2: Floats
    injury_area_m2: Floats
    autoignition_blend: Floats


def energy_efficiency(mass_kg: Floats) -> Floats:
    """The divisor of a large release's area: 4 log10(2.205 mass) - 15 above 4536 kg, else 1."""
    large = 4 * np.log10(2.205 * np.maximum(mass_kg, _EFFICIENCY_THRESHOLD_KG)) - 15
    return np.where(mass_kg > _EFFICIENCY_THRESHOLD_KG, large, 1.0)


def autoignition_blend(temperature_c: Floats, autoignition_c: Floats) -> Floats:
    """(T - AIT + 55.6)/111.2, limited to 0..1. Rounded, because a spill counts as burnt only at exactly 1."""
    blend = (temperature_c - autoignition_c + _AUTOIGNITION_BAND_K) / (2 * _AUTOIGNITION_BAND_K)
    return np.clip(np.round(blend, 12), 0.0, 1.0)


def flammable_area(a_m2: Floats, b: Floats, release: Release, blend: Floats, efficiency: Floats) -> Floats:
    """(1 - f_ic) a rate^b + f_ic a mass^b / eff, in m². `a_m2` and `b` are (continuous, instantaneous) pairs."""
    continuous = a_m2[0] * release.adjusted_rate_kg_per_s ** b[0]
    instantaneous = a_m2[1] * release.mass_kg ** b[1] / efficiency
    area: Floats = (1 - blend) * continuous + blend * instantaneous
    return area


def fires(batch: Batch, release: Release) -> tuple[Fire, ShowWorking]:
    sets = batch.given.column(lambda each: _SET_OF.get((each.fluid, final_phase(each)), 0))
    fluid_type = batch.of_fluid("fluid_type")
    blend = np.where(release.is_instantaneous, 1.0, (fluid_type == 0) * rate_blend(release.adjusted_rate_kg_per_s))
    efficiency = energy_efficiency(release.mass_kg)
    mitigation = batch.given.column(lambda each: lookups.MITIGATION_FACTORS[each.mitigation])
    autoignition_c, ignition = _autoignition(batch, sets)
    hole: Json = {"energy_efficiency": efficiency, "instantaneous_blend": blend}
    for name, a_m2, b in zip(_TARGETS.values(), _A_M2[..., sets], _B[..., sets], strict=True):
        cold, hot = (flammable_area(a_m2[:, i], b[:, i], release, blend, efficiency) * (1 - mitigation) for i in (0, 1))
        hole[f"{name}_no_autoignition_area_m2"] = cold
        hole[f"{name}_autoignition_area_m2"] = hot
        hole[f"{name}_area_m2"] = ignition * hot + (1 - ignition) * cold
    means = {f"{name}_area_m2": batch.mean(hole[f"{name}_area_m2"]) for name in _TARGETS.values()}

    def working() -> Working:
        case: Json = {
            "fluid_type": fluid_type,
            "flammable_constants": [[curve.copy() for curve in _SETS[index]] for index in sets],
            "mitigation_factor": mitigation,
            "autoignition_temperature_c": nullable(autoignition_c),
            "autoignition_blend": ignition,
        }
        return Working(case | means, hole, _warnings(sets, blend, ignition))

    return Fire(means["component_damage_area_m2"], means["flammable_injury_area_m2"], ignition), working


def _autoignition(batch: Batch, sets: Integers) -> tuple[Floats, Floats]:
    """The autoignition temperature, NaN where it plays no part, and the blend."""
    is_pyrophoric = batch.fluid_names == "pyrophoric"
    needs_heat = (sets > 0) & ~is_pyrophoric
    temperature = np.where(needs_heat, batch.fluid_property("autoignition_temperature_c"), np.nan)
    return temperature, np.where(needs_heat, autoignition_blend(batch.temperature_c, temperature), is_pyrophoric)


def _warnings(sets: Integers, blend: Floats, ignition: Floats) -> list[tuple[int, Json]]:
    carries_weight = np.array([(blend < 1).any(axis=0), (blend > 0).any(axis=0)])
    is_guessed = (_SUBSTITUTED[..., sets].any(axis=(0, 2)) & carries_weight).any(axis=0) & (ignition > 0)
    is_constant = (_B[..., sets] == 0).any(axis=(0, 1, 2))
    return warn("autoignition_constants_missing", is_guessed) + warn("constant_damage_area", is_constant)
