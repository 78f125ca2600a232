"""The probability categories 1 to 5 of API RP 581."""

import numpy as np

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.tables import read_table

# So that a value which equals a limit but for rounding stays in the lower category.
_TOLERANCE = 1e-9


def _category(values: Floats, column: str) -> Integers:
    limits = np.array([float(row[column]) for row in read_table("rbi-probability/probability_categories")[:-1]])
    return np.searchsorted(limits * (1 + _TOLERANCE), values) + 1


def pof_category(pof_per_year: Floats) -> Integers:
    return _category(pof_per_year, "pof_at_most_per_year")


def damage_factor_category(damage_factor: Floats) -> Integers:
    return _category(damage_factor, "damage_factor_at_most")
