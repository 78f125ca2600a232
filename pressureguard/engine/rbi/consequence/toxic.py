"""Areas of toxic injury (API RP 581 Part 3, 4.9).

The arrays here have a column for each plume, which is one chemical of one case, and a row for each hole.
"""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working
from pressureguard.engine.rbi.consequence.release import Release

_LONGEST_EXPOSURE_S = 3600.0
_ROUNDING_S = 1e-9
_ROWS = lookups.rows_of("toxic_constants")
_DURATION_S = 60 * np.array([lookups.number(row["duration_min"]) for row in _ROWS])
_E_M2, _F = (np.array([float(row[column]) for row in _ROWS]) for column in ("e_m2", "f"))
_NO_ROW = -1


class _Curves(NamedTuple):
    """The rows of the table that serve one chemical in one final phase."""

    continuous: list[int]  # by rising duration; the last is repeated so that all lists have one length
    instantaneous: int
    is_other_phase: bool


def _curves(chemical: str, phase: str) -> _Curves:
    every = [index for index, row in enumerate(_ROWS) if row["chemical"] == chemical]
    own = [index for index in every if _ROWS[index]["phase"] in ("any", phase)]
    timed = sorted((i for i in own or every if _ROWS[i]["duration_min"]), key=lambda i: _DURATION_S[i])
    width = len(set(_DURATION_S[~np.isnan(_DURATION_S)]))
    instantaneous = next((index for index in own or every if index not in timed), _NO_ROW)
    return _Curves(timed + timed[-1:] * (width - len(timed)), instantaneous, not own)


_CURVES = {(chemical, phase): _curves(chemical, phase) for chemical in lookups.CHEMICALS for phase in ("gas", "liquid")}


class _Plume(NamedTuple):
    case: int
    chemical: str
    mass_fraction: float
    curves: _Curves


class _Reading(NamedTuple):
    """Where the curves are read: between two rows of the table, at one value of X."""

    lower_row: Integers
    upper_row: Integers
    upper_weight: Floats
    x: Floats
    by_mass: Mask
    is_spread: Mask
    is_below_table: Mask


def curve_area(row: Integers, x: Floats) -> Floats:
    """e X^f, in m², with X in kg/s on a continuous curve and in kg on an instantaneous one."""
    area: Floats = _E_M2[row] * x ** _F[row]
    return area


def toxic_areas(batch: Batch, release: Release) -> tuple[Floats, ShowWorking]:
    """The mean over the holes of the largest area among the chemicals, in m²."""
    duration_s = np.minimum(release.unreduced_duration_s, _LONGEST_EXPOSURE_S)
    plumes = _plumes(batch)
    dispersion = _Dispersion(plumes, release, duration_s) if plumes else None
    area = np.zeros_like(duration_s)
    if dispersion:
        np.maximum.at(area.T, dispersion.cases, dispersion.area_m2.T)
    mean = batch.mean(area)

    def working() -> Working:
        details: list[list[list[Json]]] = [[[] for _ in batch.cases] for _ in duration_s]
        for hole, of_hole in enumerate(details):
            for plume, found in zip(plumes, dispersion.workings(hole) if dispersion else [], strict=True):
                of_hole[plume.case].append(found)
        worst = [[max(each, key=lambda toxic: toxic["area_m2"], default={}) for each in of_hole] for of_hole in details]
        by_hole = {
            "toxic_duration_s": duration_s,
            "toxics": details,
            "toxic_chemical": [[toxic.get("chemical") for toxic in of_hole] for of_hole in worst],
            "toxic_injury_area_m2": area,
        }
        warnings = _warnings(plumes, dispersion.reading) if dispersion else []
        return Working({"toxic_injury_area_m2": mean}, by_hole, warnings)

    return mean, working


def _plumes(batch: Batch) -> list[_Plume]:
    plumes = []
    is_toxic = batch.given.column(lambda each: bool(each.toxics) or each.fluid in lookups.CHEMICALS)
    for index in np.flatnonzero(is_toxic).tolist():
        each, phase = batch.inputs[index], str(batch.final_phases[index])
        fractions = {toxic.chemical: toxic.mass_fraction for toxic in each.toxics}
        if (each.fluid, phase) in _CURVES:
            fractions.setdefault(each.fluid, 1.0)
        plumes += [_Plume(index, name, fraction, _CURVES[name, phase]) for name, fraction in fractions.items()]
    return plumes


class _Dispersion:
    def __init__(self, plumes: list[_Plume], release: Release, duration_s: Floats) -> None:
        self.plumes = plumes
        self.cases = cases = [plume.case for plume in plumes]
        self.fraction = fraction = np.array([plume.mass_fraction for plume in plumes])
        self.rate, self.mass = fraction * release.rate_kg_per_s[:, cases], fraction * release.mass_kg[:, cases]
        reading = _reading(plumes, self.rate, self.mass, duration_s[:, cases], release.is_instantaneous[:, cases])
        self.reading = reading
        self.lower, self.upper = curve_area(reading.lower_row, reading.x), curve_area(reading.upper_row, reading.x)
        self.area_m2 = (1 - reading.upper_weight) * self.lower + reading.upper_weight * self.upper

    def workings(self, hole: int) -> list[Json]:
        reading = self.reading
        by_mass, is_spread = reading.by_mass[hole], reading.is_spread[hole]
        return records(
            {
                "chemical": [plume.chemical for plume in self.plumes],
                "mass_fraction": self.fraction,
                "rate_kg_per_s": self.rate[hole],
                "mass_kg": self.mass[hole],
                "rule": np.select([by_mass, is_spread], ["instantaneous", "as_continuous"], "continuous"),
                "curve_rate_kg_per_s": np.where(by_mass, np.array(None), reading.x[hole]),
                "curves": _curves_used(reading, self.lower, self.upper, hole),
                "area_m2": self.area_m2[hole],
            }
        )


def _reading(plumes: list[_Plume], rate: Floats, mass: Floats, duration_s: Floats, is_instantaneous: Mask) -> _Reading:
    rows = np.array([plume.curves.continuous for plume in plumes])
    instantaneous_row = np.array([plume.curves.instantaneous for plume in plumes])
    tabulated_s = _DURATION_S[rows]
    nearest_s = np.clip(duration_s, tabulated_s[:, 0], tabulated_s[:, -1])
    plume = np.arange(len(plumes))
    lower = rows[plume, (tabulated_s <= nearest_s[..., None]).sum(axis=-1) - 1]
    upper = rows[plume, (tabulated_s < nearest_s[..., None]).sum(axis=-1)]
    gap_s = np.where(lower == upper, np.inf, _DURATION_S[upper] - _DURATION_S[lower])
    by_mass = is_instantaneous & (instantaneous_row != _NO_ROW)
    spread_rate = mass / np.maximum(duration_s, tabulated_s[:, 0])
    return _Reading(
        lower_row=np.where(by_mass, instantaneous_row, lower),
        upper_row=np.where(by_mass, instantaneous_row, upper),
        upper_weight=np.where(by_mass, 0.0, (nearest_s - _DURATION_S[lower]) / gap_s),
        x=np.where(by_mass, mass, np.where(is_instantaneous, spread_rate, rate)),
        by_mass=by_mass,
        is_spread=is_instantaneous & ~by_mass,
        is_below_table=~is_instantaneous & (duration_s < tabulated_s[:, 0] - _ROUNDING_S),
    )


_CONSTANTS = [
    {"phase": row["phase"], "duration_s": None if np.isnan(duration_s) else duration_s, "e_m2": e_m2, "f": f}
    for row, duration_s, e_m2, f in zip(_ROWS, _DURATION_S.tolist(), _E_M2.tolist(), _F.tolist(), strict=True)
]


def _curves_used(reading: _Reading, lower_m2: Floats, upper_m2: Floats, hole: int) -> list[list[Json]]:
    def side(rows: Integers, weights: Floats, areas: Floats) -> list[Json]:
        shares = records({"weight": weights[hole], "area_m2": areas[hole]})
        return [_CONSTANTS[row] | share for row, share in zip(rows[hole].tolist(), shares, strict=True)]

    lower = side(reading.lower_row, 1 - reading.upper_weight, lower_m2)
    upper = side(reading.upper_row, reading.upper_weight, upper_m2)
    return [[low, high] if high["weight"] else [low] for low, high in zip(lower, upper, strict=True)]


def _warnings(plumes: list[_Plume], reading: _Reading) -> list[tuple[int, Json]]:
    applies = {
        "toxic_duration_below_table": reading.is_below_table.any(axis=0),
        "toxic_instantaneous_as_continuous": reading.is_spread.any(axis=0),
        "toxic_other_phase": [plume.curves.is_other_phase for plume in plumes],
    }
    return [
        (plumes[index].case, {"code": code, "chemical": plumes[index].chemical})
        for code, mask in applies.items()
        for index in np.flatnonzero(mask).tolist()
    ]
