"""Rows as an Excel or CSV download. Text stays text: nothing a user typed becomes a formula."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, datetime
from itertools import chain, islice
from typing import Any

import xlsxwriter
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from apps.core import formats

Rows = Iterable[Sequence[Any]]
EXCEL_ROWS = 1_048_576
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def safe_name(name: str) -> str:
    return "".join(letter if letter.isalnum() or letter in "-_." else "-" for letter in name)


def download(content: bytes, content_type: str, filename: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=safe_name(filename))
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def workbook_of(tables: Iterable[tuple[str, Rows]], titles: Sequence[Sequence[Any]] = ()) -> bytes:
    """A sheet for each named table, whose first row is its heading. `titles` go above that."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True})
        day, moment = (book.add_format({"num_format": code}) for code in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm"))
        for name, rows in _within_the_limit(tables, EXCEL_ROWS - len(titles)):
            sheet = book.add_worksheet(_sheet_name(str(name), book.sheetnames))
            sheet.freeze_panes(len(titles) + 1, 0)
            sheet.set_column(0, 100, 18)
            for row, values in enumerate(chain(titles, rows)):
                for column, value in enumerate(values):
                    if isinstance(value, datetime):
                        sheet.write_datetime(row, column, timezone.make_naive(value), moment)
                    elif isinstance(value, date):
                        sheet.write_datetime(row, column, value, day)
                    elif isinstance(value, int | float):
                        sheet.write_number(row, column, value)
                    elif value is not None:
                        sheet.write_string(row, column, str(value), bold if row == len(titles) else None)
    return content.getvalue()


def _within_the_limit(tables: Iterable[tuple[str, Rows]], most: int) -> Iterator[tuple[str, Rows]]:
    """A longer table goes on in further sheets, each under its heading. The writer would drop the rest silently."""
    for name, rows in tables:
        rest = iter(rows)
        heading = list(islice(rest, 1))
        yield name, chain(heading, islice(rest, most - 1))
        for first in rest:
            yield name, chain(heading, [first], islice(rest, most - 2))


def _sheet_name(name: str, taken: Collection[str]) -> str:
    """Excel allows 31 characters, none of a few signs, and no name twice. Empty gives the default."""
    short = re.sub(r"[\[\]:*?/\\']", " ", name).strip()[:27].strip()
    return f"{short} {len(taken) + 1}" if short.lower() in map(str.lower, taken) else short


def workbook_download(
    tables: Iterable[tuple[str, Rows]], name: str, titles: Sequence[Sequence[Any]] = ()
) -> HttpResponse:
    content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    return download(workbook_of(tables, titles), content_type, f"{name}.xlsx")


def excel_download(rows: Rows, name: str, titles: Sequence[Sequence[Any]] = ()) -> HttpResponse:
    return workbook_download([("", rows)], name, titles)


def csv_download(rows: Rows, name: str) -> HttpResponse:
    """As Excel reads it in the active language: with a byte-order mark, and semicolons where commas are decimal."""
    content = io.StringIO()
    writer = csv.writer(content, delimiter=";" if formats.decimal_mark() == "," else ",")
    writer.writerows([_csv_cell(value) for value in values] for values in rows)
    return download(content.getvalue().encode("utf-8-sig"), "text/csv; charset=utf-8", f"{name}.csv")


def _csv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, date):
        return formats.day(value)
    if isinstance(value, int | float):
        return formats.exact(value, grouped=False)
    text = str(value)
    return f"'{text}" if text.lstrip("'").lstrip(" ").startswith(_FORMULA_STARTS) else text


EXPORTS = {"xlsx": excel_download, "csv": csv_download}
