"""A table stated once, and then shown on a page, printed by reports/grid.html or given to Excel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.core import formats
from apps.core.tables import heading
from apps.core.units import as_shown


class Column(NamedTuple):
    """A column with a `key` holds numbers, in the unit that the key names. `width` is a percentage of the page's."""

    label: StrOrPromise
    key: str = ""
    width: int = 0
    # None keeps every digit.
    digits: int | None = 4

    @property
    def heading(self) -> str:
        return heading(self.label, self.key)

    def plain(self, value: Any) -> Any:
        if isinstance(value, int | float):
            return as_shown(self.key, value)
        return value if value is None or isinstance(value, date) else str(value)

    def text(self, value: Any) -> str:
        value = self.plain(value)
        if isinstance(value, datetime):
            return formats.moment(value)
        if value is None or isinstance(value, date):
            return formats.day(value)
        if isinstance(value, str):
            return value or _("not recorded")
        is_exact = self.digits is None or isinstance(value, int)
        return formats.exact(value) if is_exact else formats.number(value, self.digits or 0)


class Styled(NamedTuple):
    """A value with the CSS class of its cell."""

    value: Any
    style: str


@dataclass(frozen=True)
class Grid:
    """None prints as a dash, for what does not apply. An empty text prints as “not recorded”."""

    title: StrOrPromise
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""

    def printed(self) -> list[list[Styled]]:
        return [
            [Styled(column.text(cell.value), _style(column, cell)) for column, cell in self._cells(row)]
            for row in self.rows
        ]

    def table(self) -> tuple[str, list[list[Any]]]:
        rows = [[column.plain(cell.value) for column, cell in self._cells(row)] for row in self.rows]
        return str(self.title), [[column.heading for column in self.columns], *rows]

    def _cells(self, row: Sequence[Any]) -> Iterator[tuple[Column, Styled]]:
        for column, cell in zip(self.columns, row, strict=True):
            yield column, cell if isinstance(cell, Styled) else Styled(cell, "")


def _style(column: Column, cell: Styled) -> str:
    return " ".join(filter(None, [column.key and "numeric", cell.style, "muted" if cell.value == "" else ""]))


def alarm(value: Any, applies: bool) -> Styled:
    return Styled(value, "over" if applies else "")


def day_of(iso: str | None) -> date | None:
    return date.fromisoformat(iso) if iso else None
