"""The points of a chart that can be told apart, so that its size does not grow with the listing."""

import numpy as np

from pressureguard.engine.columns import Floats, Integers

ALWAYS_DRAWN = 100
_UP = 16


def thinned(x: Floats, y: Floats, across: int = 80) -> Integers:
    """Of points that come worst first: the first hundred, the worst of each cell, and each column's top and bottom."""
    known = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if len(known) <= 5 * ALWAYS_DRAWN:
        return known
    x, y = x[known], y[known]
    column = _cells(x, across)
    kept = np.zeros(len(known), bool)
    kept[:ALWAYS_DRAWN] = True
    kept[np.unique(column * _UP + _cells(y, _UP), return_index=True)[1]] = True
    for height in (y, -y):
        highest = np.full(across, -np.inf)
        np.maximum.at(highest, column, height)
        at_top = np.flatnonzero(height == highest[column])
        kept[at_top[np.unique(column[at_top], return_index=True)[1]]] = True
    return known[kept]


def _cells(values: Floats, count: int) -> Integers:
    return np.asarray(np.minimum((values - values.min()) / (np.ptp(values) or 1) * count, count - 1), np.int64)
