"""A calculation laid out for an auditor: each number with its equation and its inputs.

Values are looked up in a stored input or result, never computed here. An equation (see `equations`) may use only
symbols that an earlier line defined, so every number in it can be traced.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypedDict, Unpack

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from pydantic import BaseModel

from apps.core import equations, formats, units
from apps.core.equations import Value
from pressureguard.engine.inputs import Json

_DEFAULTED = "defaulted"


class Term(NamedTuple):
    """A piece of a formula. A symbol has the key and the label of the line that defines it."""

    text: str
    subscript: str = ""
    key: str = ""
    label: str = ""


@dataclass(frozen=True)
class Step:
    """One value. `working` is `equation` with the numbers put in; an input or a table value has a `source` instead.

    An equation without a symbol is the condition that decided the value.
    """

    key: str  # unique in its worksheet, so that other pages can link to it
    label: str
    value: str
    symbol: str = ""
    equation: str = ""
    working: str = ""
    source: str = ""
    aside: str = ""  # the value in the unit that other pages use
    formula: Sequence[Term] = ()  # the symbol and the equation, for typesetting
    agrees: bool = True  # whether the working gives the value


class Cell(NamedTuple):
    text: str
    key: str = ""  # of the step that it comes from


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


@dataclass
class Sheet:
    key: str
    title: str
    steps: list[Step] = field(default_factory=list)
    note: str = ""
    folded: bool = False
    table: Table | None = None


class Symbol(NamedTuple):
    value: Value
    key: str
    label: str


class Options(TypedDict, total=False):
    key: str  # by default, from the sheet's prefix and the path
    unit: str  # by default, from the path's ending
    value: Value | None  # by default, the one at the path


class Worksheet:
    """Sheets in their order. A symbol means its latest definition."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.symbols: dict[str, Symbol] = {}

    def sheet(
        self, prefix: str, title: StrOrPromise, values: Json, *, note: str = "", folded: bool = False
    ) -> "Writer":
        self.sheets.append(Sheet(f"sheet-{len(self.sheets) + 1}", str(title), note=note, folded=folded))
        return Writer(self.symbols, self.sheets[-1], prefix, values)


@dataclass
class Writer:
    """Adds lines to one sheet. A path such as "betas.0" leads into `values`; one that leads nowhere adds no line."""

    symbols: dict[str, Symbol]
    sheet: Sheet
    prefix: str
    values: Json

    def __getitem__(self, path: str) -> Any:
        node: Any = self.values
        for part in path.split("."):
            node = node[int(part)] if isinstance(node, list) else (node or {}).get(part)
        return node

    def key_of(self, path: str) -> str:
        return re.sub("[._]", "-", f"{self.prefix}-{path}")

    def known(self, *symbols: str) -> list[str]:
        return [symbol for symbol in symbols if symbol in self.symbols]

    def given(self, path: str, label: StrOrPromise, symbol: str, source: StrOrPromise, **more: Unpack[Options]) -> None:
        """A value that no equation gives."""
        self._add(path, str(label), symbol, "", str(source), more)

    def entered(self, path: str, label: StrOrPromise, symbol: str, **more: Unpack[Options]) -> None:
        source = _("The method's default.") if path in self.values.get(_DEFAULTED, ()) else _("From the records.")
        self.given(path, label, symbol, source, **more)

    def derived(
        self, path: str, label: StrOrPromise, equation: str, source: StrOrPromise = "", **more: Unpack[Options]
    ) -> None:
        symbol, expression = equation.split(" = ")
        self._add(path, str(label), symbol, expression, str(source), more)

    def row(self, path: str, label: StrOrPromise, values: Mapping[str, Value], source: str, unit: str = "") -> None:
        """Several values from one place, by symbol."""
        key, gap = self.key_of(path), f"{equations.separator()} "
        text = formats.with_unit(gap.join(map(equations.shown, values.values())), unit)
        formula = self._formula(", ".join(values), linked=False)
        self.sheet.steps.append(Step(key, str(label), text, gap.join(values), source=source, formula=formula))
        self.symbols.update({symbol: Symbol(value, key, str(label)) for symbol, value in values.items()})

    def word(
        self,
        path: str,
        label: StrOrPromise,
        text: StrOrPromise,
        source: StrOrPromise = "",
        *,
        when: str = "",
        key: str = "",
    ) -> None:
        """A choice or a finding. `when` is the condition that decided it."""
        line = self._line(when, None) if when else {}
        self.sheet.steps.append(Step(key or self.key_of(path), str(label), str(text), source=str(source), **line))

    def _add(self, path: str, label: str, symbol: str, expression: str, source: str, more: Options) -> None:
        value = more["value"] if "value" in more else self[path]
        if value is None:
            self.symbols.pop(symbol, None)
            return
        key, name = more.get("key") or self.key_of(path), re.sub(r"\.\d+$", "", path)
        text = equations.shown(value)
        if not isinstance(value, str):
            text = formats.with_unit(text, more.get("unit", units.unit_of(name)))
        line = self._line(expression, value) if expression else {}
        line["formula"] = [*self._formula(symbol, linked=False), *([Term(" = "), *line["formula"]] if line else [])]
        if units.is_pressure(name):
            line["aside"] = formats.quantity(float(value), name)
        self.sheet.steps.append(Step(key, label, text, symbol, source=source, **line))
        self.symbols[symbol] = Symbol(value, key, label)

    def _line(self, expression: str, result: Value | None) -> Json:
        values = {symbol: self.symbols[symbol].value for symbol in equations.symbols_of(expression)}
        working, agrees = equations.worked(expression, values, result)
        equation = "".join(equations.pieces(expression))
        return {"equation": equation, "working": working, "agrees": agrees, "formula": self._formula(expression)}

    def _formula(self, expression: str, *, linked: bool = True) -> list[Term]:
        symbols, terms = equations.symbols_of(expression), []
        for piece in equations.pieces(expression):
            text, _underscore, subscript = piece.partition("_")
            origin = self.symbols[piece] if linked and piece in symbols else None
            terms.append(Term(text, subscript, origin.key, origin.label) if origin else Term(text, subscript))
        return terms


def table_row(table: str, *row: object) -> str:
    """The source of a tabulated value, under the names that the engine's tables use."""
    return _("Table {table}, row {row}.").format(table=table, row=" / ".join(map(str, row)))


def with_defaults(model: type[BaseModel], given: Json) -> Json:
    """A stored input, with the method's default for each key that it leaves out."""
    defaults = {name: each.default for name, each in model.model_fields.items() if not each.is_required()}
    stated = {name: value for name, value in given.items() if value is not None}
    return defaults | stated | {_DEFAULTED: defaults.keys() - stated.keys()}


def least(symbols: Sequence[str]) -> str:
    return symbols[0] if len(symbols) == 1 else f"min({', '.join(symbols)})"


def greatest(symbols: Sequence[str]) -> str:
    return symbols[0] if len(symbols) == 1 else f"max({', '.join(symbols)})"


def between(symbol: str, limits: Sequence[float | None]) -> str:
    """The condition for a category, which includes its upper limit."""
    low, high = limits
    return ("" if low is None else f"{low} < ") + symbol + ("" if high is None else f" ≤ {high}")
