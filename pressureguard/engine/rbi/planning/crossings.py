"""When a quantity first passes its limit."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import NEVER, Floats, Integers

# Keeps a crossing that falls exactly on a day from being rounded down to the day before.
_ROUNDING_DAYS = 1e-7


class Earliest(NamedTuple):
    """The earliest of several days, and its name. NEVER and None when there is no day at all."""

    day: Integers
    name: list[str | None]


def first_crossing(days: Integers, excess: Floats) -> Integers:
    """The day on which `excess` passes 0, interpolated between the rows of `days` and rounded down, or NEVER.

    NaN, which stands for no limit, never crosses.
    """
    crossed = excess > 0
    columns = np.flatnonzero(crossed.any(axis=0))
    after = crossed[:, columns].argmax(axis=0)
    before = np.maximum(after - 1, 0)
    under, over = excess[before, columns], excess[after, columns]
    share = np.divide(under, under - over, out=np.zeros_like(under), where=after > 0)
    start = days[before, columns]
    elapsed = np.floor(share * (days[after, columns] - start) + _ROUNDING_DAYS).astype(np.int64)
    first = np.full(days.shape[1], NEVER)
    first[columns] = start + elapsed
    return first


def earliest(days: Mapping[str, Integers]) -> Earliest:
    """On a tie, the first name wins."""
    names, stacked = list(days), np.array(list(days.values()))
    first = stacked.min(axis=0)
    pairs = zip(first.tolist(), stacked.argmin(axis=0).tolist(), strict=True)
    return Earliest(first, [None if day == NEVER else names[position] for day, position in pairs])
