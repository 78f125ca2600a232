"""The columns of one table, as numbers in the stored units and as texts."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.spreadsheets.cells import Cell, cell_at, says_no_value, text_of
from apps.core.spreadsheets.fields import Field
from apps.core.spreadsheets.numbers import Numbers, written
from apps.core.spreadsheets.rows import converted, unit_decided, unit_named
from apps.core.spreadsheets.tables import Header, Table
from apps.core.spreadsheets.understanding import CellError, Understanding
from apps.core.spreadsheets.units import IMPERIAL, LENGTH, PRESSURE, STRESS, Dimension, Unit, in_brackets
from apps.core.units import unit_of
from apps.pipelines.runs.reading import clocks
from pressureguard.engine.columns import Floats
from pressureguard.engine.limits import Limits, limits_of
from pressureguard.engine.pipelines.matching.listing import Texts
from pressureguard.engine.pipelines.metal_loss.inputs import Defect

DISTANCE = Dimension(
    (
        Unit("m", 1, ("metre", "metres", "meter", "meters")),
        Unit("km", 1000),
        Unit("ft", 0.3048, ("feet", "foot", "pieds")),
        Unit("mi", 1609.344, ("mile", "miles")),
        Unit("mm", 0.001),
        Unit("in", 0.0254, ("inch", "inches")),
    )
)
_DEPTH_FORMS = {"percent": gettext_lazy("Percent: 35 is 35 %"), "fraction": gettext_lazy("Fraction: 0.35 is 35 %")}
_DIMENSIONS = {
    **dict.fromkeys(["distance_m", "weld_distance_m", "joint_length_m", "elevation_m"], DISTANCE),
    **dict.fromkeys(["depth_mm", "length_mm", "width_mm", "wall_thickness_mm", "remaining_wall_mm"], LENGTH),
    **dict.fromkeys(["smys_mpa", "smts_mpa"], STRESS),
    "pressure_mpa": PRESSURE,
}
NUMBERS = (*_DIMENSIONS, "depth_percent", "dent_depth_percent", "clock_hours")
# A log may start before its zero, and vendors differ on the sign of the distance to the weld.
_OWN_LIMITS = {
    "distance_m": Limits(-1e4, 5e6),
    "weld_distance_m": Limits(-100, 100),
    "joint_length_m": Limits(0, 100),
    "dent_depth_percent": Limits(0, 100),
    "remaining_wall_mm": limits_of(Defect, "depth_mm"),
}
# Stands for a cell that cannot be read, as NaN does for a blank.
FAULTY = math.inf
_CELLS_SAMPLED = 5000
# No wall of line pipe is this thick in millimetres, so a column of depths that goes beyond it is in percent.
_THICKEST_WALL = 40
# How a tool reports the deepest defects, which must not be the ones left out.
_BEYOND_SIZING = re.compile(r"(>=?|≥)\s?[89]\d\s?%?")
_SAYS_PERCENT = re.compile(r"%|percent|pct|pour ?cent", re.IGNORECASE)


def limits_for(key: str) -> Limits:
    return _OWN_LIMITS.get(key) or limits_of(Defect, key)


@dataclass
class Columns:
    table: Table
    headers: dict[str, Header]
    understanding: Understanding
    _readers: dict[str, Callable[[Cell], float]] = field(default_factory=dict)

    @classmethod
    def of(cls, table: Table, columns: Mapping[Header, Field], understanding: Understanding) -> "Columns":
        """Takes every decision on units, so that all the questions come at once."""
        found = cls(table, {own.key: header for header, own in columns.items()}, understanding)
        keys = [key for key in found.headers if key in NUMBERS]
        numbers = Numbers(
            chain.from_iterable(found._sample(key) for key in keys if key != "clock_hours"), understanding
        )
        found._readers = {key: found._reader(key, numbers) for key in keys}
        return found

    def __len__(self) -> int:
        return self.table.end - self.table.start

    def cells(self, key: str) -> list[Cell]:
        if key not in self.headers:
            return [""] * len(self)
        index, rows = self.headers[key].index, self.table.sheet.rows[self.table.start : self.table.end]
        return [row[index] if index < len(row) else "" for row in rows]

    def texts(self, key: str, read: Callable[[Cell], str] = text_of) -> Texts:
        cells = self.cells(key)
        texts = {cell: read(cell) for cell in dict.fromkeys(cells)}
        return np.array([texts[cell] for cell in cells], object)

    def numbers(self, key: str) -> Floats:
        """NaN for a blank, and FAULTY for a cell of which `fault` tells."""
        if key not in self.headers:
            return np.full(len(self), np.nan)
        cells = self.cells(key)
        values = {cell: self._number(key, cell) for cell in dict.fromkeys(cells)}
        return np.fromiter(map(values.__getitem__, cells), np.float64, len(cells))

    def fault(self, key: str, row: int) -> str:
        header = self.headers[key]
        try:
            self._readers[key](cell_at(self.table.sheet.rows[self.table.start + row], header.index))
        except CellError as error:
            return f"{header.name} — {error}"
        return ""

    def _number(self, key: str, cell: Cell) -> float:
        try:
            return math.nan if cell == "" else self._readers[key](cell)
        except CellError:
            return math.nan if says_no_value(cell) else FAULTY

    def _sample(self, key: str) -> set[Cell]:
        """From all along the column."""
        cells = [cell for cell in self.cells(key) if cell != ""]
        return set(cells[:: len(cells) // _CELLS_SAMPLED + 1])

    def _reader(self, key: str, numbers: Numbers) -> Callable[[Cell], float]:
        header = self.headers[key]
        if key == "clock_hours":
            form = clocks.form_of(header, set(self.cells(key)), self.understanding)
            return lambda cell: clocks.hours_of(cell, form)
        if key.endswith("_percent"):
            form = self._depth_form(header, numbers) if key == "depth_percent" else "percent"
            return lambda cell: _checked(key, self._percent(cell, form, numbers, key), cell, limits_for(key))
        dimension, limits, unit = _DIMENSIONS[key], limits_for(key), self._unit(key)

        def read(cell: Cell) -> float:
            number = numbers.parse(cell)
            own = unit_named(number.unit, dimension) if number.unit else unit
            if own is None:
                raise CellError(_("The unit of “{column}” is not known.").format(column=header.name))
            is_plain = number.if_thousands is None and not number.is_fraction
            value = own.to_stored(number.value) if is_plain else converted(numbers, cell, own, limits.high)
            return _checked(key, value, cell, limits)

        return read

    def _unit(self, key: str) -> Unit | None:
        """None if no number needs one, or if it is still to be answered."""
        header, dimension = self.headers[key], _DIMENSIONS[key]
        if not any(each and not each.unit for each in map(written, self._sample(key))):
            return dimension.in_header(header.text)
        stated = (_DIMENSIONS[own].in_header(each.text) for own, each in self.headers.items() if own in _DIMENSIONS)
        doubt = {}
        if in_brackets(header.text):
            doubt["note"] = _("Its unit is not one of these. If none fits, convert the column first.")
        elif any(each and each.symbol in IMPERIAL for each in stated) or re.search(r"\b(pk|kp|point)\b", header.key):
            doubt["note"] = _("The file does not state it.")
        try:
            return unit_decided(header, dimension, self.understanding, doubt)
        except CellError:
            return None

    def _depth_form(self, header: Header, numbers: Numbers) -> str:
        """A spreadsheet stores 35 % as 0.35, and a header may not say whether depths are in percent at all."""
        cells = map(written, self._sample("depth_percent"))
        values = [each.value for each in cells if each and not each.unit and each.value > 0]
        if not values:
            return "percent"
        says_percent, are_small = _SAYS_PERCENT.search(header.text), sum(each < 1 for each in values) > len(values) / 2
        if are_small:
            is_relative = says_percent or re.search(r"fraction|/", header.text, re.IGNORECASE)
            stated = {"assumed": "fraction" if is_relative else "", "note": _("Most of its depths are under 1.")}
        elif says_percent:
            stated = {"found": "percent"}
        else:
            note = _("The header does not say. If the depths are lengths, choose that for the column instead.")
            stated = {"assumed": "percent" if max(values) > _THICKEST_WALL else "", "note": note}
        # Not under "unit", whose answers are remembered: the same header holds either form, by how it was saved.
        label = _("Unit of “{column}”").format(column=header.name)
        return self.understanding.decide("depth_form", label, _DEPTH_FORMS, **stated)

    def _percent(self, cell: Cell, form: str, numbers: Numbers, key: str) -> float:
        if isinstance(cell, str) and cell[:1] in ("<", "≤") and written(cell := cell[1:].strip()):
            self.understanding.remark("depth_bound", _("A depth such as “<10” is read as its bound, 10 %."))
        if key == "depth_percent" and isinstance(cell, str) and _BEYOND_SIZING.fullmatch(cell):
            self.understanding.remark("depth_unbounded", _("A depth such as “>80” is read as the whole wall, 100 %."))
            return 100
        number = numbers.parse(cell)
        if number.is_fraction or number.unit not in ("", "%"):
            raise CellError(_("“{cell}” is not a percentage.").format(cell=text_of(cell)))
        value = numbers.value_of(number, 100)
        if number.unit or key != "depth_percent":
            return value
        if form == "percent" and 0 < value < 1:
            message = _("“{cell}” could be a percentage or a fraction of the wall. Write it with its % sign.")
            raise CellError(message.format(cell=text_of(cell)))
        return round(value * 100, 9) if form == "fraction" else value


def _checked(key: str, value: float, cell: Cell, limits: Limits) -> float:
    if limits.admit(value):
        return value
    allowed = formats.with_unit(formats.fill(limits.template, {"low": limits.low, "high": limits.high}), unit_of(key))
    raise CellError(_("“{cell}” {allowed}.").format(cell=text_of(cell), allowed=allowed))
