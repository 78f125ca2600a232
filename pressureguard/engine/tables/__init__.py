"""Lookup tables. A row's `basis` is `source` (a thesis), `public` (a public text) or `recalled` (unverified)."""

import csv
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

from pressureguard.engine.messages import gettext_noop

Row = Mapping[str, str]

WARNINGS = {"recalled_table": gettext_noop("This result rests on an unverified row of the table {table}.")}


@cache
def read_table(name: str) -> tuple[Row, ...]:
    """The rows of a table such as "thickness/loss_classes"."""
    with files(__name__).joinpath(f"{name}.csv").open(encoding="utf-8") as file:
        return tuple(csv.DictReader(file))


@cache
def rows_by(name: str, column: str) -> Mapping[str, Row]:
    return {row[column]: row for row in read_table(name)}


def recalled_warnings(name: str, *rows: Row) -> list[dict[str, str]]:
    """The warning that a result carries when one of the rows it used is unverified."""
    return [{"code": "recalled_table", "table": name}] if any("recalled" in row["basis"] for row in rows) else []
