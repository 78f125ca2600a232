"""The lines that give a mechanism's own facts, and those that read between the rows of a table."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.core.display import label_of, show
from apps.core.worksheet import Writer, table_row
from apps.equipment.models import Component, DamageFacts
from apps.equipment.models.damage import FIELDS, default_of


def write_facts(w: Writer, mechanism: str, symbols: Mapping[str, str], at: str = "input") -> None:
    """A number in `symbols` defines its symbol. The metal temperature has a line of its own."""
    for name in (name for name in FIELDS[mechanism] if name not in ("coated", "temperature_c")):
        path, field = f"{at}.{name}", _field(DamageFacts, name)
        value = default_of(mechanism, name) if w[path] is None else w[path]
        source = _("The method's default.") if w[path] is None else _("From the records.")
        if name in symbols:
            w.given(path, label_of(field), symbols[name], source, value=value)
        elif value is not None:
            w.word(path, label_of(field), show(field, value), source)


def write_temperature(w: Writer) -> None:
    source = _("The operating temperature.") if w["input.temperature_c"] is None else _("From the records.")
    w.given("temperature_c", _("Metal temperature"), "θ", source)


def write_pwht(w: Writer) -> None:
    field = _field(Component, "pwht")
    w.word("pwht", label_of(field), show(field, bool(w["component.pwht"])), _("From the records."))


def _field(model: Any, name: str) -> Any:
    return model._meta.get_field(name)


def read_curve(w: Writer, path: str, table: str, place: str, result: str) -> str:
    """Writes the one or two rows at `path`, and returns the expression that reads them at `place`."""
    points = []
    for number, (at, value) in enumerate(w[path], 1):
        points.append((_numbered(place, number), _numbered(result, number)))
        values = dict(zip(points[-1], (at, value), strict=True))
        w.row(f"{path}.{number}", _("Tabulated values"), values, table_row(table, f"{at:g}"))
    return _between(place, points)


def read_grid(w: Writer, path: str, table: str, places: tuple[str, str], result: str) -> str:
    """The same for the one, two or four cells of a table with two ways in."""
    down, across = places
    rows: dict[float, list[int]] = {}
    for number, cell in enumerate(w[path], 1):
        values = {f"{symbol}_{number}": value for symbol, value in zip((down, across, result), cell, strict=True)}
        w.row(f"{path}.{number}", _("Tabulated values"), values, table_row(table, f"{cell[0]:g}", f"{cell[1]:g}"))
        rows.setdefault(cell[0], []).append(number)
    lines = [_between(across, [(f"{across}_{n}", f"{result}_{n}") for n in numbers]) for numbers in rows.values()]
    if len(lines) == 1:
        return lines[0]
    first, second = (f"{down}_{numbers[0]}" for numbers in rows.values())
    shares = f"({second} − {down}) × ({lines[0]}) + ({down} − {first}) × ({lines[1]})"
    return f"({shares}) / ({second} − {first})"


def _numbered(symbol: str, number: int) -> str:
    return f"{symbol.partition('_')[0]}_{number}"


def _between(place: str, points: Sequence[tuple[str, str]]) -> str:
    if len(points) == 1:
        return points[0][1]
    (low, at_low), (high, at_high) = points
    return f"{at_low} + ({at_high} − {at_low}) × ({place} − {low}) / ({high} − {low})"
