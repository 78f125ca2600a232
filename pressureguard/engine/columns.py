"""From inputs to the arrays that equations work on, and back to the plain JSON rows that a result holds.

A quantity has one entry a component, on the last axis. One that changes with time has the dates on the axis before, so
the two broadcast. A day is a date's ordinal number.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache
from itertools import repeat
from math import isnan
from operator import attrgetter, is_not
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.inputs import Json

T = TypeVar("T")

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Columns = Mapping[str, NDArray[Any] | list[Any]]

NEVER = date.max.toordinal()
# Allowed in a comparison, so that a value which equals a limit but for rounding counts as equal.
ROUNDING = 1e-9


def floats(values: Iterable[float | None]) -> Floats:
    """None becomes NaN, which `nullable` turns back."""
    return np.fromiter(values, np.float64)


def field_floats(items: Iterable[object], name: str) -> Floats:
    """One attribute of each item, in half the time that a generator takes."""
    return floats(map(attrgetter(name), items))


def rows_for(keys: Iterable[T], table: Mapping[T, Sequence[float]]) -> Floats:
    """Each key's row of a small table, as a column."""
    positions = {key: position for position, key in enumerate(table)}
    return np.array(list(table.values()), dtype=np.float64).T[:, np.fromiter(map(positions.__getitem__, keys), np.intp)]


def flags(values: Iterable[bool]) -> Mask:
    return np.fromiter(values, np.bool_)


def days_of(dates: Iterable[date | None]) -> Integers:
    return np.fromiter([each.toordinal() if each else NEVER for each in dates], np.int64)


class Shared(Generic[T]):
    """Inputs of which many are the same object, as an equipment's is for all its components. Each is read once."""

    def __init__(self, items: Sequence[T]) -> None:
        identities = np.fromiter(map(id, items), np.uint64)
        _, firsts, self._positions = np.unique(identities, return_index=True, return_inverse=True)
        self._distinct = [items[each] for each in firsts.tolist()]

    def column(self, read: Callable[[T], object], dtype: type | None = None) -> NDArray[Any]:
        """What `read` gives for each item, with the items on the last axis."""
        values: NDArray[Any] = np.array(list(map(read, self._distinct)), dtype)
        return values.T[..., self._positions]

    def floats(self, name: str) -> Floats:
        return self.column(attrgetter(name), float)


def present(values: Sequence[T | None]) -> tuple[Integers, list[T]]:
    """The positions of the values that are not None, and those values."""
    rows = np.flatnonzero(flags(map(is_not, values, repeat(None))))
    return rows, [value for value in values if value is not None]


def years(start: Integers | int, end: Integers | int) -> Floats:
    return np.asarray((end - start) / DAYS_PER_YEAR)


@lru_cache(maxsize=1 << 16)
def iso_date(day: int) -> str | None:
    return None if day == NEVER else date.fromordinal(day).isoformat()


def iso_dates(days: Integers | Floats) -> list[str | None]:
    """NEVER and NaN both stand for no date."""
    return [iso_date(day) for day in np.nan_to_num(days, nan=NEVER).astype(np.int64).tolist()]


def nullable(values: Floats) -> list[float | None]:
    """A column in which NaN stands for "does not apply"."""
    return [None if isnan(value) else value for value in values.tolist()]


def finite_or_null(values: Floats) -> list[float | None]:
    """A column in which infinity stands for "no limit"."""
    return nullable(np.where(np.isinf(values), np.nan, values))


def records(columns: Columns) -> list[Json]:
    """One object a row, with the columns' names as its keys."""
    keys = list(columns)
    lists = [column if isinstance(column, list) else column.tolist() for column in columns.values()]
    return [dict(zip(keys, row, strict=True)) for row in zip(*lists, strict=True)]
