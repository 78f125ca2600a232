"""The farthest distance at which a quantity is at or above a threshold. It may first rise with the distance."""

from collections.abc import Callable

import numpy as np

from pressureguard.engine.columns import Floats

Quantity = Callable[[Floats], Floats]

_FARTHEST_M = 1e7
_NEAR, _FAR = np.linspace(0, 2, 128, endpoint=False), np.linspace(0, 1, 64)
_CUTS = np.linspace(0, 1, 17)
# A plateau that equals the threshold but for rounding reaches it.
_JUST_UNDER = 1 - 1e-12


def search_grid(extent_m: float) -> Floats:
    """Close steps as far as twice the source's extent, where the peaks are, and widening ones beyond."""
    return np.concatenate([extent_m * _NEAR, 2 * extent_m * (_FARTHEST_M / (2 * extent_m)) ** _FAR])


def reach(quantity: Quantity, thresholds: Floats, grid: Floats, rounds: int = 4) -> Floats:
    """For each threshold; 0 if it is never reached. Each round cuts a step of `grid` into 16."""
    levels, rows = thresholds[:, None] * _JUST_UNDER, np.arange(len(thresholds))
    is_reached = quantity(grid) >= levels
    if is_reached[:, -1].any():
        raise OverflowError("A threshold is still reached at the end of the grid.")
    is_ever = is_reached.any(axis=1)
    if not is_ever.any():
        return np.zeros(len(thresholds))
    points = np.broadcast_to(grid, is_reached.shape)
    for remaining in reversed(range(rounds + 1)):
        last = np.where(is_reached[:, :-1], np.arange(points.shape[1] - 1), 0).max(axis=1)
        low, high = points[rows, last], points[rows, last + 1]
        if remaining:
            points = low[:, None] + (high - low)[:, None] * _CUTS
            is_reached = quantity(points) >= levels
    return np.where(is_ever, low, 0)
