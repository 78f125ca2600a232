"""The columns that a list of records may have, and how a cell of each is read."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.core import formats
from apps.core.display import capitalised
from apps.core.spreadsheets.cells import Cell, folded, says_no_value, text_of, words_of
from apps.core.spreadsheets.understanding import CellError
from apps.core.spreadsheets.units import Dimension, dimension_of, without_unit
from apps.core.units import unit_of

Shape = Literal["text", "number", "measure", "day", "moment", "flag", "choice"]
_YES = {"yes", "y", "oui", "o", "true", "vrai", "1", "x", "نعم"}
_NO = {"no", "n", "non", "false", "faux", "0", "لا"}
_LINKS = {"de", "du", "des", "d", "la", "le", "l", "les", "of", "the", "en", "a", "au", "for", "pour", "s"}
_IN_FULL = {
    **dict.fromkeys(["ep", "epais", "epaiss"], "epaisseur"),
    **dict.fromkeys(["thk", "thick", "wt"], "thickness"),
    **dict.fromkeys(["temp", "t"], "temperature"),
    **dict.fromkeys(["press", "p", "pression"], "pressure"),
    **dict.fromkeys(["diam", "dia", "diametre", "ø"], "diameter"),
    **dict.fromkeys(["n", "no", "num", "numero", "#"], "number"),
    **dict.fromkeys(["min", "mini", "minimale", "minimal"], "minimum"),
    **dict.fromkeys(["max", "maxi", "maximale"], "maximum"),
    **dict.fromkeys(["int", "interieur", "interne", "internal", "inner"], "inside"),
    **dict.fromkeys(["ext", "exterieur", "external", "outer"], "outside"),
    **dict.fromkeys(["op", "oper", "operation", "operatoire"], "operating"),
    **dict.fromkeys(["equip", "equipement"], "equipment"),
    **dict.fromkeys(["coef", "coeff"], "coefficient"),
    "nominale": "nominal",
    "insp": "inspection",
    "corr": "corrosion",
}


def signature(text: str) -> frozenset[str]:
    """The same for headers that differ only by unit, case, accents, word order or usual abbreviations."""
    return frozenset(_IN_FULL.get(word, word) for word in words_of(without_unit(text)) if word not in _LINKS)


def in_every_language(label: StrOrPromise) -> list[str]:
    texts = []
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            texts.append(str(label))
    return texts


def yes_or_no(cell: Cell) -> bool | None:
    word = {"✔": "yes", "✓": "yes", "✘": "no"}.get(text_of(cell)) or folded(text_of(cell))
    if word in _YES or word in _NO:
        return word in _YES
    if says_no_value(cell):
        return None
    raise CellError(_("“{cell}” is neither yes nor no.").format(cell=text_of(cell)))


@dataclass(frozen=True)
class Field:
    """`names` are more headers, parted by "|". `words` are more spellings of each option, likewise."""

    key: str
    label: StrOrPromise
    shape: Shape = "text"
    names: str = ""
    options: Mapping[str, StrOrPromise] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    # The model's field, whose checks a value must pass.
    checked_by: Any = None
    # Whether a word that is not one of the options rejects its row.
    is_needed: bool = False
    # Whether a blank takes the value above it.
    fills_down: bool = False
    # For a quantity that is as often given in another unit, such as a length in metres.
    needs_unit: bool = False
    # Takes the one number that is meant from a cell such as "10 / FV".
    narrowed: Callable[[str], str] = str

    @classmethod
    def of(cls, model: type[models.Model], name: str, names: str = "", **changes: Any) -> "Field":
        own: Any = model._meta.get_field(name)
        stated: dict[str, Any] = {
            "key": name,
            "label": own.verbose_name,
            "shape": _shape_of(own),
            "options": dict(own.choices or ()),
        }
        stated.update({"names": names, "checked_by": None if own.is_relation else own}, **changes)
        return cls(**stated)

    @property
    def title(self) -> str:
        return capitalised(str(self.label))

    @property
    def dimension(self) -> Dimension | None:
        return dimension_of(self.key) if self.shape == "number" else None

    @cached_property
    def signatures(self) -> set[frozenset[str]]:
        headers = [self.key, *in_every_language(self.label), *filter(None, self.names.split("|"))]
        if self.shape == "number" and not self.dimension:
            for code, _name in settings.LANGUAGES:
                with translation.override(code):
                    headers.append(f"{self.label} ({unit_of(self.key)})")
        return set(map(signature, headers))

    @cached_property
    def _codes(self) -> dict[str, str]:
        """By spelling. Half of a label, as in "Vessel: reactor", serves unless two options share it."""
        whole = {folded(text): code for code, label in self.options.items() for text in in_every_language(label)}
        halves: dict[str, set[str]] = {}
        for code, label in self.options.items():
            for half in (half for text in in_every_language(label) for half in re.split(r"[:(),]", text)):
                halves.setdefault(folded(half), set()).add(code)
        alone = {half: min(codes) for half, codes in halves.items() if len(codes) == 1 and half}
        extra = {folded(word): code for code, words in self.words.items() for word in words.split("|")}
        return alone | extra | {folded(code): code for code in self.options} | whole

    def code_of(self, text: str) -> str | None:
        return text if text in self.options else self._codes.get(folded(text))

    def code_within(self, text: str) -> str | None:
        """The option whose word comes first in a longer text, such as "Séparateur horizontal"."""
        padded = f" {folded(text)} "
        spellings = ((folded(word), code) for code, words in self.words.items() for word in words.split("|"))
        found = [(padded.index(f" {word} "), -len(word), code) for word, code in spellings if f" {word} " in padded]
        return min(found)[2] if found else None

    def knows(self, text: str) -> bool:
        return (
            folded(text) in _YES | _NO if self.shape == "flag" else bool(self.code_of(text) or self.code_within(text))
        )

    def shown(self, value: Any) -> str:
        if value is None:
            return ""
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        if self.shape == "number":
            return formats.quantity(value, self.key, digits=7)
        if self.shape in ("day", "moment"):
            return formats.day(value) if self.shape == "day" else f"{formats.day(value)} {value:%H:%M}"
        return Truncator(str(self.options.get(value, value))).chars(40)

    def checked(self, value: Any) -> Any:
        try:
            return value if self.checked_by is None else self.checked_by.clean(value, None)
        except ValidationError as error:
            raise CellError(" ".join(error.messages)) from error


def _shape_of(own: "models.Field[Any, Any]") -> Shape:
    shapes: Iterable[tuple[Any, Shape]] = (
        (models.BooleanField, "flag"),
        (models.DateTimeField, "moment"),
        (models.DateField, "day"),
        (models.FloatField | models.IntegerField, "number"),
    )
    return "choice" if own.choices else next((shape for kind, shape in shapes if isinstance(own, kind)), "text")
