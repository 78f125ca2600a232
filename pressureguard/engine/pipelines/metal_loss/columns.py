"""Defects as columns, checked against the ranges that `Defect` states."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine import messages
from pressureguard.engine.columns import Floats, Mask
from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.limits import choices_of, limits_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.metal_loss.inputs import Defect, DefectList, RiverBottom

DefectColumns = Mapping[str, Any]

UNEVEN = gettext_noop("must be columns of one length, with at least one row")
NOT_A_CLOCK = gettext_noop("must be a clock position from 00:00 to 12:59")
REPEATED = gettext_noop("must be unique, but {id} is used twice")

_NOT_NUMBERS = ("id", "profile", "clock_position", "surface", "grade")
NUMBER_KEYS = tuple(key for key in Defect.model_fields if key not in _NOT_NUMBERS)
_CLOCK = re.compile(r"(0?[0-9]|1[0-2]):([0-5][0-9])")
_ROWS_NAMED = 20


def split(data: Json) -> tuple[Json, DefectColumns]:
    """A method's JSON input as its settings and its defects' columns."""
    if not isinstance(data, dict):
        raise refusal((), messages.NOT_AN_OBJECT)
    defects = DefectList.parse({"defects": data.get("defects")}).defects
    given = {"id"}.union(*(defect.model_fields_set for defect in defects))
    columns = {key: [getattr(defect, key) for defect in defects] for key in given}
    return {key: value for key, value in data.items() if key != "defects"}, columns


class Reader:
    """Reads one column at a time and gathers what is wrong, so that one refusal names it all."""

    def __init__(self, columns: DefectColumns) -> None:
        unknown = messages.BY_PYDANTIC_TYPE["extra_forbidden"]
        self.problems = [Problem(("defects", key), unknown) for key in columns if key not in Defect.model_fields]
        sizes = {len(column) if _is_column(column) else 0 for column in columns.values()}
        if len(sizes) != 1 or 0 in sizes:
            raise refusal("defects", UNEVEN)
        self.columns, self.count = columns, sizes.pop()

    def refuse(self, wrong: Mask, key: str, template: str, **parameters: Any) -> None:
        """A parameter that is an array has one entry a defect."""
        for row in np.flatnonzero(wrong)[:_ROWS_NAMED].tolist():
            own = {name: each.item(row) if isinstance(each, np.ndarray) else each for name, each in parameters.items()}
            self.problems.append(Problem(("defects", row, key), template, own))

    def stop_if_refused(self) -> None:
        if self.problems:
            raise InputError(self.problems)

    def numbers(self, key: str) -> Floats:
        if key not in self.columns:
            return np.broadcast_to(np.nan, self.count)
        column = self.columns[key]
        if not _is_numeric(column):
            wrong = self._mask(not _is_number(value) and value is not None for value in column)
            if wrong.any():
                self.refuse(wrong, key, messages.NOT_A_NUMBER)
                return np.broadcast_to(np.nan, self.count)
        values, limits = np.asarray(column, dtype=np.float64), limits_of(Defect, key)
        too_low = (np.less_equal if limits.low_excluded else np.less)(values, limits.low or 0)
        self.refuse(
            too_low | (values > (limits.high or np.inf)), key, limits.template, low=limits.low, high=limits.high
        )
        return values

    def words(self, key: str) -> dict[str, Mask]:
        """The rows of each word that is used."""
        if key not in self.columns:
            return {}
        allowed = choices_of(Defect, key)
        number = {word: index for index, word in enumerate(allowed)}
        codes = np.array(
            [
                -1 if _is_blank(word) else number.get(word, -2) if isinstance(word, str) else -2
                for word in self._list(key)
            ]
        )
        self.refuse(codes == -2, key, messages.ONE_OF, expected=", ".join(allowed))
        return {word: rows for word, index in number.items() if (rows := codes == index).any()}

    def clock_hours(self) -> Floats:
        column = self.columns.get("clock_position", np.broadcast_to(np.nan, self.count))
        hours = np.asarray(column if _is_numeric(column) else [_hours(each) for each in column], dtype=np.float64)
        self.refuse((hours < 0) | (hours >= 13), "clock_position", NOT_A_CLOCK)
        return hours

    def ids(self) -> NDArray[np.object_]:
        given = self._list("id") if "id" in self.columns else [None] * self.count
        ids = [each if isinstance(each, str) and each else str(row) for row, each in enumerate(given, 1)]
        wrong = self._mask(not isinstance(each, str) and not _is_blank(each) for each in given)
        self.refuse(wrong, "id", messages.BY_PYDANTIC_TYPE["string_type"])
        names = np.array(ids, dtype=object)
        if len(set(ids)) < self.count:
            first: dict[str, int] = {}
            repeated = self._mask(first.setdefault(each, row) != row for row, each in enumerate(ids))
            self.refuse(repeated, "id", REPEATED, id=names)
        return names

    def profiles(self) -> dict[int, Floats]:
        """By row: the positions and the depths, as two rows of an array."""
        found: dict[int, Floats] = {}
        for row, points in enumerate(self.columns.get("profile", ())):
            if _is_blank(points):
                continue
            try:
                profile = RiverBottom.parse({"profile": points}).profile or []
            except InputError as error:
                self.problems += [Problem(("defects", row, *p.path), p.template, p.parameters) for p in error.problems]
            else:
                found[row] = np.array([(point.position_mm, point.depth_mm) for point in profile]).T
        return found

    def _list(self, key: str) -> list[Any]:
        column = self.columns[key]
        return column.tolist() if isinstance(column, np.ndarray) else list(column)

    def _mask(self, values: Iterable[bool]) -> Mask:
        return np.fromiter(values, dtype=np.bool_, count=self.count)


def _is_column(column: object) -> bool:
    return isinstance(column, list | tuple) or (isinstance(column, np.ndarray) and column.ndim == 1)


def _is_numeric(column: object) -> bool:
    return isinstance(column, np.ndarray) and column.dtype.kind in "fiu"


def _is_number(value: object) -> bool:
    return isinstance(value, float | int | np.floating | np.integer) and not isinstance(value, bool)


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value) or (isinstance(value, float) and value != value)


def _hours(clock: Any) -> float:
    """Infinity, which is out of range, stands for what cannot be read."""
    if _is_blank(clock):
        return np.nan
    if _is_number(clock):
        return float(clock)
    match = _CLOCK.fullmatch(clock) if isinstance(clock, str) else None
    return int(match[1]) + int(match[2]) / 60 if match else np.inf
