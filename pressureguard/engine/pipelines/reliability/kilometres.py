"""Probabilities by kilometre, and the repairs that hold each one to the target. Defects count as independent."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Floats, Integers


def _hazard(probability: Floats) -> Floats:
    """Hazards add where the chances of lasting multiply, and keep their precision when tiny."""
    with np.errstate(divide="ignore"):
        return -np.log1p(-probability)


def any_fails(probability: Floats, group: Integers) -> Floats:
    """1 - product(1 - p), by year and group."""
    hazards: Floats = np.array([np.bincount(group, _hazard(year)) for year in probability])
    return np.asarray(-np.expm1(-hazards))


def repair_years(probability: Floats, group: Integers, target: float) -> Floats:
    """Year by year, the most probable features of a kilometre go until the rest hold the target. NaN is never."""
    due, limit = np.full(len(group), np.nan), -np.log1p(-target)
    for year, now in enumerate(probability):
        # Those over the target alone go first, which keeps the running sums small and so precise.
        due[np.isnan(due) & (now > target)] = year
        hazard = np.where(np.isnan(due), _hazard(now), 0)
        rows = np.flatnonzero((np.bincount(group, hazard) > limit)[group] & (hazard > 0))
        rows = rows[np.lexsort((-rows, hazard[rows], group[rows]))]
        total = np.cumsum(hazard[rows])
        before = np.append(0, total)[np.searchsorted(group[rows], group[rows])]
        due[rows[total - before > limit]] = year
    return due


def kilometre_columns(
    cumulative: Floats, yearly: Floats, on_basis: Floats, due: Floats, group: Integers, target: float
) -> dict[str, NDArray[Any]]:
    """What changes with time is by kilometre and year."""
    count, years = int(group.max()) + 1, range(len(cumulative))
    greatest = np.zeros((len(years), count))
    for year in years:
        np.maximum.at(greatest[year], group, cumulative[year])
    exceeds = any_fails(on_basis, group) > target
    left = [any_fails(np.where(due <= year, 0, on_basis[year : year + 1]), group)[0] for year in years]
    return {
        "feature_count": np.bincount(group),
        "probability_of_failure": any_fails(cumulative, group).T,
        "annual_probability": any_fails(yearly, group).T,
        "probability_lower_bound": greatest.T,
        "probability_after_repair": np.array(left).T,
        "repair_count": np.array([np.bincount(group[due <= year], minlength=count) for year in years]).T,
        "first_exceedance_year": np.where(exceeds.any(axis=0), exceeds.argmax(axis=0), np.nan),
    }
