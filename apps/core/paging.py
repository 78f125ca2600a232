"""One page of a list, at a cost that barely depends on the list's length."""

from functools import cached_property
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django_tables2 import Table
from django_tables2.rows import BoundRows

ROWS_A_PAGE = 50
# Rows are counted this far past the page asked for: counting a million takes longer than all the rest.
MOST_COUNTED = 10_000
_MOST_DIGITS = 9


class _RecordPaginator(Paginator[Any]):
    """Finds the page's ids first, so that joins and subqueries for display are made for those rows alone."""

    def __init__(self, table: Table, records: QuerySet[Any], asked: str) -> None:
        super().__init__(table.rows, ROWS_A_PAGE)
        self.table, self.records = table, records
        number = int(asked) if asked.isdecimal() and len(asked) <= _MOST_DIGITS else 1
        self._most = max(number - 1, 0) * ROWS_A_PAGE + MOST_COUNTED

    @cached_property
    def _counted(self) -> int:
        return self.records.order_by().values("pk")[: self._most + 1].count()

    @cached_property
    def count(self) -> int:
        return min(self._counted, self._most)

    @property
    def has_more(self) -> bool:
        return self._counted > self._most

    def page(self, number: Any) -> Page[Any]:
        number = self.validate_number(number)
        start = (number - 1) * ROWS_A_PAGE
        ids = list(self.records.values_list("pk", flat=True)[start : start + ROWS_A_PAGE])
        return Page(BoundRows(list(self.records.filter(pk__in=ids)), self.table), number, self)


def paginate(table: Table, asked: str | None) -> None:
    """Set the table's `page`, after it is sorted."""
    rows = table.data.data
    is_records = isinstance(rows, QuerySet) and rows._result_cache is None and not rows.query.values_select
    table.paginator = _RecordPaginator(table, rows, asked or "") if is_records else Paginator(table.rows, ROWS_A_PAGE)
    table.page = table.paginator.get_page(asked)
