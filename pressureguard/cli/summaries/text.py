"""Numbers and tables as plain text."""

from collections.abc import Iterable, Mapping, Sequence

from pressureguard.engine.inputs import Json

MOST_ROWS = 30


def shown(value: object, unit: str = "") -> str:
    """Four significant digits; a dash for a value that does not apply."""
    if value is None:
        return "-"
    if isinstance(value, float):
        value = f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"
    return f"{value} {unit}".rstrip()


def words(code: str) -> str:
    return code.replace("_", " ")


def table(rows: Iterable[Sequence[object]]) -> str:
    cells = [[shown(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def fact_table(facts: Mapping[str, object]) -> str:
    return table(facts.items())


def listing(rows: Sequence[Mapping[str, object]]) -> str:
    """A table whose headings are the keys of its rows."""
    return table([list(rows[0]), *(list(row.values()) for row in rows)])


def some_of(title: str, rows: Sequence[Json], count: int = 0) -> list[str]:
    """`count` is the length of the whole list, when `rows` is only its start."""
    count = count or len(rows)
    note = f": the first {MOST_ROWS} of {count}; --json gives them all" if count > MOST_ROWS else ""
    return [f"{title}{note}\n{listing(rows[:MOST_ROWS])}"] if rows else []
