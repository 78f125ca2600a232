"""A file with one record a row, as typed values in the stored units."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.core.sizes import MOST_ROWS
from apps.core.spreadsheets.cells import Cell, Row, cell_at, filled, folded, says_no_value, text_of
from apps.core.spreadsheets.dates import Dates
from apps.core.spreadsheets.fields import Field, signature, yes_or_no
from apps.core.spreadsheets.limits import check_rows
from apps.core.spreadsheets.numbers import Numbers
from apps.core.spreadsheets.opening import tables_of
from apps.core.spreadsheets.rows import Block, content_of, converted, split_fault, titled, unit_decided, unit_named
from apps.core.spreadsheets.tables import IGNORED, NOT_READ, Header, Table, find_tables
from apps.core.spreadsheets.titles import Heading, Titles, is_summary
from apps.core.spreadsheets.understanding import CellError, Origin, Understanding
from apps.core.spreadsheets.units import IMPERIAL, Unit, in_brackets

_BLANK, _REJECTED = "(blank)", "(rejected)"
_UNIT_LIKE = re.compile(r"[(\[][^\s()\[\]]{1,9}[)\]]$")
_AS_IT_IS, _PERCENT = Unit("", 1), Unit("%", 0.01)


class Line(NamedTuple):
    """`values` holds the cells that are filled in, by key. `heading` is the equipment named above the row."""

    origin: Origin
    values: dict[str, Any]
    heading: Heading
    content: str


class Measure(NamedTuple):
    """A number whose unit only its record knows, with the units that its cell and its header state."""

    value: float
    unit: str
    header_unit: str


def _first(_table: Table, _header: Header, fields: Sequence[Field]) -> Field:
    return fields[0]


@dataclass(frozen=True)
class Layout:
    """A table needs a column of `anchors`, which name each row, and one more."""

    fields: Sequence[Field]
    anchors: Sequence[str]
    # Headers that surely matter but do not say enough, such as "Pressure": they are asked about.
    vague: str = ""
    # Which field a header means when it names several.
    choose: Callable[[Table, Header, Sequence[Field]], Field] = _first
    most_rows: int = MOST_ROWS

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {each.key: each for each in self.fields}

    @cached_property
    def _by_signature(self) -> dict[frozenset[str], list[Field]]:
        found: dict[frozenset[str], list[Field]] = {}
        for each in self.fields:
            for own in each.signatures:
                found.setdefault(own, []).append(each)
        return found

    def fields_for(self, header: Header) -> list[Field]:
        """By the whole header, else by its lowest part: a group such as "Design data" adds nothing."""
        if folded(header.text) in self.vague.split("|"):
            return []
        texts = [header.text, *map(text_of, header.parts[:0:-1])]
        found = next(filter(None, (self._by_signature.get(signature(text)) for text in texts if text)), [])
        # A unit that is not known here is asked about, and does not hide the column.
        with_other_unit = self._by_signature.get(signature(_UNIT_LIKE.sub("", header.text)), [])
        return found or [each for each in with_other_unit if each.shape == "number"]

    def is_vague(self, header: Header) -> bool:
        return bool(header.text) and signature(header.text) in map(signature, self.vague.split("|"))


@dataclass
class LayoutVocabulary:
    layout: Layout
    understanding: Understanding

    def _keys(self, header: Header) -> list[str]:
        told = self.understanding.told(f"column:{header.key}")
        return [told] if told in self.layout.by_key else [each.key for each in self.layout.fields_for(header)]

    def is_anchor(self, text: str) -> bool:
        return not any(map(str.isdigit, text)) and any(
            key in self.layout.anchors for key in self._keys(Header(0, (text,)))
        )

    def is_known(self, header: Header) -> bool:
        return bool(self._keys(header)) or self.layout.is_vague(header)

    def is_enough(self, headers: Sequence[Header]) -> bool:
        return sum(self.is_known(each) and not each.text.endswith(":") for each in headers) > 1


def lines_in(content: bytes, understanding: Understanding, layout: Layout) -> list[Line]:
    """A row with a cell that cannot be read is rejected whole. Raises UnreadableError."""
    vocabulary = LayoutVocabulary(layout, understanding)
    tables = tables_of(content, understanding, lambda sheet: find_tables(sheet, vocabulary))
    check_rows(sum(table.end - table.start for table in tables), layout.most_rows)
    mapped = [(table, columns) for table in tables if (columns := columns_in(table, layout, understanding))]

    def cells(*shapes: str) -> Iterator[Cell]:
        wanted = (
            (table, header) for table, columns in mapped for header, own in columns.items() if own.shape in shapes
        )
        return chain.from_iterable(table.column(header.index) | {header.text} for table, header in wanted)

    reader = CellReader(
        Numbers(cells("number", "measure"), understanding), Dates(cells("day", "moment"), understanding), understanding
    )
    reader.is_imperial = any(_is_imperial(*column) for _table, columns in mapped for column in columns.items())
    above = titled((table for table, _columns in mapped), understanding)
    return [
        line
        for (table, columns), titles in zip(mapped, above, strict=True)
        for line in _lines(table, columns, layout, reader, titles)
    ]


def _is_imperial(header: Header, own: Field) -> bool:
    unit = own.dimension.in_header(header.text) if own.dimension else None
    return unit is not None and unit.symbol in IMPERIAL


def columns_in(table: Table, layout: Layout, understanding: Understanding) -> dict[Header, Field]:
    used = [each for each in table.headers if each.parts or table.column(each.index) - {""}]
    meant = {each: layout.choose(table, each, found).key for each in used if (found := layout.fields_for(each))}
    told = [understanding.told(f"column:{each.key}") for each in used]
    options = {IGNORED: NOT_READ} | {each.key: each.title for each in sorted(layout.fields, key=lambda own: own.title)}
    columns: dict[Header, Field] = {}
    for header in used:
        key, note = meant.get(header, IGNORED), ""
        rivals = [each for each in meant if meant[each] == key and not understanding.told(f"column:{each.key}")]
        if key in told and header in rivals:
            key = IGNORED
        elif len(rivals) > 1:
            key, note = "", _("Several columns could be “{role}”.").format(role=layout.by_key[key].title)
        elif key == IGNORED and layout.is_vague(header):
            key, note = "", _("The header does not say which.")
        label = _("Column “{name}”").format(name=header.name) if header.text else header.name
        key = understanding.decide(f"column:{header.key}", label, options, found=key, note=note)
        if key in layout.by_key:
            if layout.by_key[key] in columns.values():
                understanding.stop(_("Only one column can be “{role}”.").format(role=layout.by_key[key].title))
            columns[header] = layout.by_key[key]
    if not any(each.key in layout.anchors for each in columns.values()):
        message = _("No column is known to hold “{role}”. The columns: {columns}.")
        names = ", ".join(each.name for each in used)
        understanding.stop(message.format(role=layout.by_key[layout.anchors[0]].title, columns=names))
        return {}
    if unread := [each.name for each in used if each not in columns]:
        understanding.remark("columns_not_read", _("Not read: {columns}.").format(columns=", ".join(unread)))
    return columns


def _lines(
    table: Table, columns: Mapping[Header, Field], layout: Layout, reader: "CellReader", titles: Titles
) -> Iterator[Line]:
    understanding = reader.understanding
    anchors = [header.index for header, own in columns.items() if own.key in layout.anchors]
    numeric = {header.index for header, own in columns.items() if own.shape in ("number", "measure")}
    blocks = {header: Block(table, header.index, anchors[-1]) for header, own in columns.items() if own.fills_down}
    for index, row in table.rows():
        if not filled(row):
            continue
        origin, content = table.origin(index), content_of(row)
        if fault := split_fault(table, row, numeric):
            understanding.reject(origin, "columns", fault, content)
        elif is_aside(row, anchors):
            titles.read(row)
            understanding.skip(origin, "summary", _("A total, a title or a footnote."), content)
        else:
            cells = {
                each: blocks[each].at(index, row) if each in blocks else cell_at(row, each.index) for each in columns
            }
            values, faults = reader.values(cells, columns)
            if faults:
                understanding.reject(origin, "value", " ".join(faults), content)
            else:
                yield Line(origin, values, titles.current_heading(), content)


def is_aside(row: Row, anchors: Sequence[int]) -> bool:
    cells = filled(row)
    named = [cell for index in anchors if (cell := cell_at(row, index)) != ""]
    first = named[0] if named else cells[0]
    # A lone "V-101" is an equipment of which nothing more is known; a lone "Unit 100" is a title.
    is_title = len(cells) == 1 and bool(re.search(r"[^\W\d]{4} |^\D*$", text_of(first)))
    return isinstance(first, str) and (is_summary(first) or (is_title and first == row[0]))


@dataclass
class CellReader:
    numbers: Numbers
    dates: Dates
    understanding: Understanding
    is_imperial: bool = False
    _units: dict[tuple[Header, str], Unit] = field(default_factory=dict)

    def values(self, cells: Mapping[Header, Cell], columns: Mapping[Header, Field]) -> tuple[dict[str, Any], list[str]]:
        values, faults = {}, []
        for header, cell in cells.items():
            try:
                if (value := self.value(columns[header], header, cell)) is not None:
                    values[columns[header].key] = columns[header].checked(value)
            except CellError as error:
                faults.append(f"{header.name} — {error}")
        return values, faults

    def value(self, own: Field, header: Header, cell: Cell) -> Any:
        """None for a blank."""
        if own.shape == "flag":
            return yes_or_no(cell)
        if own.shape == "text":
            return text_of(cell) or None
        if own.shape == "choice" and cell != "" and (code := own.code_of(text_of(cell))):
            return code
        if says_no_value(cell):
            return None
        if own.shape == "choice":
            return option_for(own, text_of(cell), self.understanding)
        if own.shape == "measure":
            number = self.numbers.parse(cell)
            return Measure(self.numbers.value_of(number), number.unit, in_brackets(header.text))
        if own.shape == "number":
            return self._number(own, header, own.narrowed(cell) if isinstance(cell, str) else cell)
        return self.dates.day(cell) if own.shape == "day" else self.dates.moment(cell)

    def _number(self, own: Field, header: Header, cell: Cell) -> float:
        stated, limits = self.numbers.parse(cell).unit, getattr(own.checked_by, "limits", None)
        highest = limits and limits.high
        if own.dimension is None:
            if stated not in ("", "%"):
                unit_named(stated, None)
            # A spreadsheet stores 85 % as 0.85.
            is_percent = highest == 1 and (stated == "%" or ("%" in header.text and self.numbers.parse(cell).value > 1))
            unit = _PERCENT if is_percent else _AS_IT_IS
        elif stated:
            unit = unit_named(stated, own.dimension)
        else:
            if (key := (header, own.key)) not in self._units:
                self._units[key] = unit_decided(header, own.dimension, self.understanding, self._doubt(own, header))
            unit = self._units[key]
        return converted(self.numbers, cell, unit, highest)

    def _doubt(self, own: Field, header: Header) -> dict[str, str]:
        """Why the stored unit may not be assumed for a column that states none."""
        if _UNIT_LIKE.search(header.text):
            return {"note": _("Its unit is not one of these. If none fits, convert the column first.")}
        return {"note": _("The file does not state it.")} if self.is_imperial or own.needs_unit else {}


def option_for(own: Field, text: str, understanding: Understanding) -> str | None:
    """For a word that is not exactly one of the options."""
    options = {_REJECTED: _("Leave these rows out"), _BLANK: _("Leave it blank"), **own.options}
    label = _("“{text}” under “{column}”").format(text=text[:80], column=own.title)
    is_needed = own.is_needed or (own.checked_by is not None and not own.checked_by.blank)
    assumed = own.code_within(text) or (_REJECTED if is_needed else _BLANK)
    code = understanding.decide(f"value:{own.key}:{folded(text)[:100]}", label, options, assumed=assumed)
    if code == _REJECTED:
        raise CellError(_("“{cell}” is not a known value.").format(cell=text))
    return None if code == _BLANK else code
