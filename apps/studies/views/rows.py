"""A tab that lists a result's columns, to filter, sort, page through and export."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest
from django_stubs_ext import StrOrPromise

from apps.core.exports import EXPORTS
from apps.core.grids import Column, Grid, Styled
from apps.core.views.lists import ROWS_A_PAGE
from apps.studies.kinds import Arrays
from apps.studies.views.revisions import RevisionPage
from pressureguard.engine.columns import Integers, Mask, finite_or_null
from pressureguard.engine.inputs import Json

_ROWS_AT_ONCE = 10_000


class Listed(NamedTuple):
    """The array `name` under `column`. `words` gives the text of each code that the array holds."""

    name: str
    column: Column
    words: Mapping[Any, StrOrPromise] | None = None


def rows_of(arrays: Arrays, listed: Sequence[Listed], rows: Integers) -> Iterator[tuple[Any, ...]]:
    """Plain values. NaN is None."""
    held = [arrays[each.name] for each in listed]
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        batch = rows[start : start + _ROWS_AT_ONCE]
        yield from zip(*(_values(array[batch], each) for array, each in zip(held, listed, strict=True)), strict=True)


def table_of(arrays: Arrays, listed: Sequence[Listed], rows: Integers | None = None) -> Iterator[list[Any]]:
    """For a spreadsheet: the heading, then `rows` or all of them."""
    yield [each.column.heading for each in listed]
    for row in rows_of(arrays, listed, np.arange(len(arrays[listed[0].name])) if rows is None else rows):
        yield [each.column.plain(value) for each, value in zip(listed, row, strict=True)]


def _values(array: Any, listed: Listed) -> list[Any]:
    if listed.words is not None:
        return [listed.words.get(code) for code in array.tolist()]
    if array.dtype.kind == "f":
        return finite_or_null(array)
    return list(array.tolist())


def sorted_rows(arrays: Arrays, listed: Sequence[Listed], rows: Integers, order: str) -> Integers:
    """By the column `order`, with "-" before it to descend. Blanks come last either way."""
    if (name := order.removeprefix("-")) not in {each.name for each in listed}:
        return rows
    ranks = _ranks(arrays[name][rows])
    return rows[np.argsort(ranks if name == order else -ranks, kind="stable")]


def _ranks(values: Any) -> Any:
    """NaN for a blank. Identifiers that are numbers sort as numbers."""
    if values.dtype.kind == "M":
        return np.where(np.isnat(values), np.nan, values.astype(np.int64))
    if values.dtype.kind not in "OU":
        return values.astype(float)
    given = values.tolist()
    ordered = sorted(set(given) - {""}, key=lambda text: text.rjust(20) if text.isdigit() else text.casefold())
    ranks = {text: float(rank) for rank, text in enumerate(ordered)} | {"": np.nan}
    return np.array([ranks[each] for each in given])


def printed_rows(arrays: Arrays, listed: Sequence[Listed], rows: Integers) -> list[list[Styled]]:
    values = [[None if each == "" else each for each in row] for row in rows_of(arrays, listed, rows)]
    return Grid("", [each.column for each in listed], values).printed()


def page_of_rows(
    request: HttpRequest,
    arrays: Arrays,
    listed: Sequence[Listed],
    rows: Integers,
    address_of: Callable[[int], str] = lambda _row: "",
) -> Json:
    """What studies/row_list.html needs besides the `filters`."""
    page = Paginator(range(len(rows)), ROWS_A_PAGE).get_page(request.GET.get("page"))
    shown = rows[max(page.start_index() - 1, 0) : page.end_index()]
    printed = zip(map(address_of, shown.tolist()), printed_rows(arrays, listed, shown), strict=True)
    return {"listed": listed, "rows": list(printed), "paged": page}


class RowsPage(RevisionPage):
    template_name = "studies/rows.html"
    listed: Sequence[Listed] = ()
    filter_form: type[forms.Form] = forms.Form
    # The page of one row, which gets the row's index as its item.
    item_page = ""

    def arrays(self) -> Arrays:
        return self.record.columns

    def chosen(self, arrays: Arrays, asked: Json) -> Mask | None:
        """The rows that pass the filters, whose cleaned values are `asked`. None for all."""
        return None

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        filters, arrays = self.filter_form(request.GET), self.arrays()
        rows = self._sorted(arrays, self._filtered(arrays, filters))
        if export := EXPORTS.get(request.GET.get("export", "")):
            return export(self._exported(arrays, rows), f"{self.record.file_name}-{self.get_title()}")
        context = page_of_rows(request, arrays, self.listed, rows, self._address_of)
        return self.render_to_response(self.get_context_data(filters=filters, **context))

    def export_columns(self) -> dict[str, str]:
        return self.record.definition.export_columns(self.record)

    def _exported(self, arrays: Arrays, rows: Integers) -> Iterator[list[Any]]:
        table, last = table_of(arrays, self.listed, rows), self.export_columns()
        yield [*next(table), *last]
        yield from ([*row, *last.values()] for row in table)

    def _address_of(self, row: int) -> str:
        return self.record.page_url(self.item_page, row) if self.item_page else ""

    def _filtered(self, arrays: Arrays, filters: forms.Form) -> Integers:
        if not filters.is_valid():
            return np.arange(0)
        mask = self.chosen(arrays, filters.cleaned_data)
        return np.arange(len(arrays[self.listed[0].name])) if mask is None else np.flatnonzero(mask)

    def _sorted(self, arrays: Arrays, rows: Integers) -> Integers:
        return sorted_rows(arrays, self.listed, rows, self.request.GET.get("sort", ""))
