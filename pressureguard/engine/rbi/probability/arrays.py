"""From inputs to arrays, and days.

A quantity has one entry a component, on the last axis. One that changes with time has the dates on the axis before, so
the two broadcast. A day is a date's ordinal number.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache
from typing import TypeVar

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask, nullable
from pressureguard.engine.dates import DAYS_PER_YEAR

T = TypeVar("T")

NEVER = date.max.toordinal()


def floats(values: Iterable[float | None]) -> Floats:
    """None becomes NaN, which `or_null` turns back."""
    return np.array(list(values), dtype=np.float64)


def flags(values: Iterable[bool]) -> Mask:
    return np.array(list(values), dtype=np.bool_)


def days_of(dates: Iterable[date | None]) -> Integers:
    return np.array([each.toordinal() if each else NEVER for each in dates], dtype=np.int64)


def present(values: Sequence[T | None]) -> tuple[Integers, list[T]]:
    """The positions of the values that are not None, and those values."""
    rows = [row for row, value in enumerate(values) if value is not None]
    return np.array(rows, dtype=np.int64), [value for value in values if value is not None]


def years(start: Integers, end: Integers) -> Floats:
    return (end - start) / DAYS_PER_YEAR


@lru_cache(maxsize=1 << 16)
def iso_date(day: int) -> str | None:
    return None if day == NEVER else date.fromordinal(day).isoformat()


def iso_dates(days: Integers) -> list[str | None]:
    return [iso_date(day) for day in days.tolist()]


def finite_or_null(values: Floats) -> list[float | None]:
    """A column in which infinity stands for "no limit"."""
    return nullable(np.where(np.isinf(values), np.nan, values))
