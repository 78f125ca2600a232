"""The lines of Dow's form: 18 penalties and 22 credits, each with its range and its named options."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pressureguard.engine.errors import Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.tables import Row, read_table, recalled_warnings

Entry = str | float

IN_RANGE = gettext_noop("must be {neutral}, or from {low} to {high}")
EITHER_VALUE = gettext_noop("must be {neutral} or {high}")
NUMBER_OR_OPTION = gettext_noop("must be a number, or one of: {expected}")
NO_OPTIONS = gettext_noop("must be a number: this item has no named options")


@dataclass(frozen=True)
class Score:
    """An item's value, the figures behind it, and the warnings that hold if it is used."""

    value: float
    working: Json = field(default_factory=dict)
    warnings: list[Json] = field(default_factory=list)


@dataclass(frozen=True)
class Item:
    """`neutral` is the value of an item that does not apply. An option's row holds `value` and `description`."""

    key: str
    group: str
    letter: str
    minimum: float
    maximum: float
    neutral: float
    options: Mapping[str, Row]
    options_table: str

    def problem_with(self, entry: object) -> Problem | None:
        """Only a number is held to the range: the halved options fall below it."""
        if isinstance(entry, int | float) and not isinstance(entry, bool):
            if entry == self.neutral or self.minimum <= entry <= self.maximum:
                return None
            template = EITHER_VALUE if self.minimum == self.maximum else IN_RANGE
            return Problem((self.key,), template, {"neutral": self.neutral, "low": self.minimum, "high": self.maximum})
        if isinstance(entry, str) and entry in self.options:
            return None
        template = NUMBER_OR_OPTION if self.options else NO_OPTIONS
        return Problem((self.key,), template, {"expected": ", ".join(self.options)})

    def score(self, entry: Entry) -> Score:
        if isinstance(entry, str):
            row = self.options[entry]
            return Score(float(row["value"]), warnings=recalled_warnings(self.options_table, row))
        return Score(float(entry))


@dataclass(frozen=True)
class Line:
    """An item as filled in. What is entered replaces what is computed, which is kept for comparison."""

    item: Item
    entry: Entry | None
    entered: Score | None
    computed: Score | None

    @property
    def score(self) -> Score:
        return self.entered or self.computed or Score(self.item.neutral)

    def result(self, note: str | None) -> Json:
        return {
            "key": self.item.key,
            "group": self.item.group,
            "letter": self.item.letter,
            "minimum": self.item.minimum,
            "maximum": self.item.maximum,
            "value": self.score.value,
            "origin": "entered" if self.entered else "computed" if self.computed else "none",
            "option": self.entry if isinstance(self.entry, str) else None,
            "computed_value": self.computed.value if self.computed else None,
            "working": self.score.working,
            "note": note,
        }


def _items(table: str, kind: str, neutral: float) -> dict[str, Item]:
    options_table = f"dow-fei/{kind}_options"
    return {
        row[kind]: Item(
            key=row[kind],
            group=row["group"],
            letter=row["form_letter"],
            minimum=float(row["minimum"]),
            maximum=float(row["maximum"]),
            neutral=neutral,
            options={each["option"]: each for each in read_table(options_table) if each[kind] == row[kind]},
            options_table=options_table,
        )
        for row in read_table(table)
    }


PENALTIES = _items("dow-fei/penalties", "penalty", neutral=0.0)
CREDITS = _items("dow-fei/credits", "credit", neutral=1.0)
