"""From the arrays that equations work on to the plain JSON rows that a result holds."""

from collections.abc import Mapping
from math import isnan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.inputs import Json

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Columns = Mapping[str, NDArray[Any] | list[Any]]


def nullable(values: Floats) -> list[float | None]:
    """A column in which NaN stands for "does not apply"."""
    return [None if isnan(value) else value for value in values.tolist()]


def records(columns: Columns) -> list[Json]:
    """One object a row, with the columns' names as its keys."""
    keys = list(columns)
    lists = [column if isinstance(column, list) else column.tolist() for column in columns.values()]
    return [dict(zip(keys, row, strict=True)) for row in zip(*lists, strict=True)]
