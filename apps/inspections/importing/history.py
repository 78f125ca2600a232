"""Past inspections from a list: a row for each, or one for each mechanism that it graded."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.rights import Right
from apps.core.spreadsheets.cells import names_in
from apps.core.spreadsheets.fields import Field, in_every_language, yes_or_no
from apps.core.spreadsheets.lists import Layout, Line, lines_in, option_for
from apps.core.spreadsheets.tables import Header, Table
from apps.core.spreadsheets.understanding import CellError
from apps.equipment.labels.corrosion import GRADED
from apps.equipment.models import Component, Equipment
from apps.imports.kinds import ImportKind
from apps.imports.plan import Plan, is_same
from apps.imports.registry.layout import MOST_ROWS
from apps.imports.registry.words import HEADERS
from apps.imports.tags import Tags
from apps.inspections.labels import GRADES, INSPECTION_KINDS
from apps.inspections.models import Inspection
from apps.inspections.techniques import TECHNIQUES

_HEADERS = {
    "date": "inspection date|date d'inspection|date de contrôle|date de visite|inspected on|date réalisée"
    "|date de réalisation|last inspection|dernière inspection",
    "kind": "type|inspection type|type d'inspection|type de visite|nature",
    "inspector": "inspected by|by|organisme|contrôleur|réalisé par",
    "report_reference": "report|report number|rapport|n° rapport|référence|reference|pv|n° pv",
    "intrusive": "opened|ouvert|ouverture|internal",
    "scope": "étendue|portée|extent|work done|travaux",
    "findings": "results|result|résultats|résultat|constats|observations|remarks|remarques|comments|conclusion",
    "signed_date": "signed on|date signed|signing date|date de signature|signé le",
    "test_record_lost": "",
    "covers_all": "",
}
_KIND_WORDS = {
    "other": "routine|partial|partielle|external|externe|extérieure|autre",
    "internal": "internal|interne|intérieure",
    "regulatory": "regulatory|réglementaire|statutory",
    "requalification": "requalification",
}
_KINDS = INSPECTION_KINDS | {"internal": gettext_lazy("Routine or partial, with the equipment opened")}
_STATUS = Field(
    "status",
    gettext_lazy("status"),
    "choice",
    "statut|état|state",
    {"done": gettext_lazy("Carried out"), "not_done": gettext_lazy("Planned or cancelled")},
    {
        "done": "done|completed|complete|closed|réalisée|réalisé|fait|faite|effectuée|terminée|clôturée|soldée",
        "not_done": "not done|non réalisée|cancelled|canceled|annulée|annulé|planned|prévue|planifiée|reportée"
        "|postponed",
    },
    is_needed=True,
)
_SIGNED = Field("signed", gettext_lazy("report signed (yes or no)"), "flag", "report signed|signé|signée|rapport signé")
_SIGNING = {
    "yes": gettext_lazy("Yes: take each as signed on the day of its inspection"),
    "no": gettext_lazy("No, or not all: they do not count until signed"),
}
_TECHNIQUE = Field(
    "technique",
    gettext_lazy("techniques"),
    "choice",
    options=TECHNIQUES,
    words={
        "vt": "visual|visuel|visuelle",
        "ut_spot": "ut|us|utm|ultrasons|ultrasonic|spot ut",
        "paut": "tofd|phased array",
        "mt": "mpi",
        "pt": "dpi|lpi|penetrant",
        "eddy_current": "ect",
        "rt": "radio",
    },
)
_MECHANISM = Field(
    "mechanism",
    gettext_lazy("damage mechanism"),
    "choice",
    "mécanisme",
    GRADED,
    {
        "thinning": "internal corrosion|corrosion interne|perte d'épaisseur",
        "cui": "csi|csc|corrosion sous calorifuge",
        "external_corrosion": "atmospheric",
    },
)
_GRADE = Field("grade", gettext_lazy("effectiveness"), "choice", "efficacité|category|catégorie|note", GRADES)
_GRADE_WORDS = ("grade", "effectiveness", "efficacité", "category", "catégorie")


def _grade_field(code: str) -> Field:
    names = [code, *in_every_language(GRADED[code]), *filter(None, _MECHANISM.words.get(code, "").split("|"))]
    headers = [*names, *(f"{name} {word}" for name in names for word in _GRADE_WORDS)]
    return Field(f"grade_{code}", GRADED[code], "choice", "|".join(headers), GRADES)


@cache
def _layout() -> Layout:
    fields = [
        Field("tag", gettext_lazy("equipment"), names=f"tag|{HEADERS['tag']}", fills_down=True),
        *(Field.of(Inspection, name, names) for name, names in _HEADERS.items() if name != "kind"),
        Field("techniques", gettext_lazy("techniques"), names="technique|method|methods|méthode|méthodes|ndt|cnd"),
        Field("grades", gettext_lazy("grades")),
        Field(
            "components",
            gettext_lazy("or only to these"),
            names="components|composants|component|composant|part|parts|partie|parties|zone|élément",
        ),
        Field("kind", gettext_lazy("kind"), "choice", _HEADERS["kind"], _KINDS, _KIND_WORDS),
        _STATUS,
        _SIGNED,
        _MECHANISM,
        _GRADE,
        *map(_grade_field, GRADED),
    ]
    return Layout(fields, ("date", "tag"), choose=_chosen, most_rows=MOST_ROWS)


def _chosen(table: Table, header: Header, fields: Sequence[Field]) -> Field:
    """“Signé” and “Signé le” read alike, so the cells tell a yes or no from a date."""
    if _SIGNED not in fields:
        return fields[0]
    try:
        for cell in table.column(header.index) - {header.text}:
            yes_or_no(cell)
    except CellError:
        return fields[0]
    return _SIGNED


def _techniques(text: str, plan: Plan) -> list[str]:
    codes: set[str | None] = set()
    for part in filter(None, map(str.strip, re.split(r"[,;+/&\n]| and | et ", text))):
        words = [_TECHNIQUE.code_of(word) for word in part.split()]
        whole = _TECHNIQUE.code_of(part)
        codes |= {whole} if whole else set(words) if all(words) else {option_for(_TECHNIQUE, part, plan.understanding)}
    return [code for code in TECHNIQUES if code in codes]


def _grades(values: dict[str, Any]) -> dict[str, str]:
    grades = {code: values.pop(f"grade_{code}") for code in GRADED if f"grade_{code}" in values}
    for part in names_in(values.pop("grades", "")):
        name, _space, letter = part.rpartition(" ")
        if (code := _MECHANISM.code_of(name)) is None or letter.lower() not in GRADES:
            raise CellError(
                _("“{text}” is not a mechanism followed by its grade, such as “Thinning B”.").format(text=part)
            )
        grades[code] = letter.lower()
    mechanism, grade = values.pop("mechanism", None), values.pop("grade", None)
    if grade and not mechanism:
        raise CellError(_("A grade needs the mechanism that it is for."))
    return grades | ({mechanism: grade} if grade else {})


def _covered(equipment: Equipment, values: dict[str, Any]) -> list[Component]:
    text = values.pop("components", "")
    known = {each.name.casefold(): each for each in equipment.components.all()} if text else {}
    covered = []
    for name in names_in(text, known):
        if name.casefold() not in known:
            raise CellError(_("{tag} has no component “{name}”.").format(tag=equipment, name=name))
        covered.append(known[name.casefold()])
    if values.setdefault("covers_all", not covered) == bool(covered):
        raise CellError(_("Either apply the grades to every component, or choose some."))
    return covered


class _Visit:
    """One inspection of the file."""

    def __init__(self, line: Line, equipment: Equipment, plan: Plan) -> None:
        self.line, self.equipment = line, equipment
        self.values = values = {key: value for key, value in line.values.items() if key != "tag"}
        if "date" not in values:
            raise CellError(_("The row has no date."))
        if values.pop("status", "done") != "done":
            raise CellError(_("It was not carried out."))
        if values.get("kind") == "internal":
            values |= {"kind": "other", "intrusive": values.get("intrusive", True)}
        if "techniques" in values:
            values["techniques"] = _techniques(values["techniques"], plan)
        self.is_signed: bool | None = values.pop("signed", None)
        if self.is_signed is False and "signed_date" in values:
            raise CellError(_("It is marked as not signed, yet has a date of signature."))
        self.grades, self.covered = _grades(values), _covered(equipment, values)

    def absorbs(self, other: "_Visit") -> bool:
        """Rows that differ only by their mechanism are one inspection."""
        is_same_visit = self.covered == other.covered and all(
            is_same(self.values.get(key, value), value) for key, value in other.values.items()
        )
        if is_same_visit and all(self.grades.get(code, grade) == grade for code, grade in other.grades.items()):
            self.values, self.grades = other.values | self.values, self.grades | other.grades
            self.is_signed = self.is_signed or other.is_signed
            return True
        return False

    def sign(self, stored: Inspection, plan: Plan) -> None:
        """Fills in what a signature needs, where neither the file nor the record gives it."""
        values = self.values
        if not (stored.signed_date or "signed_date" in values):
            is_regulatory = values.get("kind", stored.kind) != "other" and self.equipment.has_legal_periods
            if self.is_signed or (is_regulatory and _are_all_signed(plan)):
                values["signed_date"] = values["date"]
        if "signed_date" in values and not stored.inspector:
            values.setdefault("inspector", _("Not named in the imported file"))

    def distance_to(self, stored: Inspection) -> int | None:
        """How many facts differ. None if it must be another inspection of that day."""
        reference = self.values.get("report_reference", "")
        if set(stored.components.all()) != set(self.covered) or stored.report_reference not in (
            "",
            reference or stored.report_reference,
        ):
            return None
        stated = self.values | {"grades": stored.grades | self.grades}
        return sum(not is_same(getattr(stored, name), value) for name, value in stated.items())


def _are_all_signed(plan: Plan) -> bool:
    """Asked once, of a file that has no column to say it."""
    understanding = plan.understanding
    if any(each.value in ("signed", "signed_date") for each in understanding.decisions.values()):
        return False
    question = _("Are the reports of these regulatory inspections signed?")
    note = _("Only a signed report restarts the legal period. It can then never be deleted, nor this import withdrawn.")
    return understanding.decide("signed", question, _SIGNING, note=note) == "yes"


def _plan(content: bytes, plan: Plan) -> None:
    tags, lines = Tags(plan), lines_in(content, plan.understanding, _layout())
    plan.show(lines, _layout())
    has_tags = {line.origin.sheet for line in lines if "tag" in line.values}
    days: dict[tuple[int, Any], list[_Visit]] = defaultdict(list)
    for line in lines:
        with plan.rejecting(line):
            sheet = line.origin.sheet
            equipment = (
                tags.of_row(line.values.get("tag", "")) if sheet in has_tags else tags.of_sheet(sheet, line.heading)
            )
            visit = _Visit(line, equipment, plan)
            if not any(each.absorbs(visit) for each in days[equipment.pk, visit.values["date"]]):
                days[equipment.pk, visit.values["date"]].append(visit)
    stored = defaultdict(list)
    for each in plan.among(Inspection.objects.prefetch_related("components"), "equipment", {key[0] for key in days}):
        stored[each.equipment_id, each.date].append(each)
    for key, visits in days.items():
        _take_day(visits, stored[key], plan)


def _take_day(visits: Sequence[_Visit], stored: list[Inspection], plan: Plan) -> None:
    def nearest(visit: _Visit) -> tuple[float, int]:
        distances = ((visit.distance_to(each), index) for index, each in enumerate(stored))
        return min(((far, index) for far, index in distances if far is not None), default=(float("inf"), -1))

    for visit in sorted(visits, key=nearest):
        with plan.rejecting(visit.line):
            if (index := nearest(visit)[1]) >= 0:
                same = stored.pop(index)
                visit.sign(same, plan)
                plan.update(same, visit.values | {"grades": same.grades | visit.grades}, visit.line.origin)
            else:
                visit.sign(Inspection(), plan)
                new = Inspection(equipment=visit.equipment, grades=visit.grades, **visit.values)
                plan.add(new, visit.line.origin, components=visit.covered)


DEFINITION = ImportKind(
    gettext_lazy("Inspection history"),
    gettext_lazy("A row for each past inspection, with its date, techniques, findings and grades."),
    Right.INSPECT,
    _plan,
    page="inspections",
)
