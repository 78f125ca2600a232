"""A key of the engine's input in users' words and units, taken from the field that states it wherever there is one."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core import formats
from apps.core.display import is_blank, label_of
from apps.equipment.labels import with_names
from apps.equipment.labels.corrosion import CONFIDENCES, MECHANISMS
from apps.equipment.labels.fluids import FLUIDS
from apps.equipment.models import Component, CorrosionLoop, Equipment, Unit
from apps.equipment.models.damage import SUBJECTS, DamageFacts
from pressureguard.engine.errors import Problem
from pressureguard.engine.inputs import Json

_FIELD_NAMES = {
    "management_score": "management_score_percent",
    "unit_area_m2": "area_m2",
    "costs_material": "repair_material",
    "regulation_kind": "regulatory_kind",
    "first_service_date": "in_service_date",
    "driver": "external_driver",
    "co2_pressure_mpa": "operating_pressure_mpa",
}
_PREFIXES = {"targets": "target", "online_monitoring": "monitoring"}
# The keys that no field states.
_LABELS = {
    "rbi_date": _("Assessed at"),
    "last_thickness_mm": _("Last measured wall"),
    "last_thickness_date": _("Date of the last reading"),
    "corrosion_rate_mm_per_year": _("Corrosion rate"),
    "confidence": _("Confidence in the rate"),
    "inspections": _("Inspections"),
    "susceptibility": _("Susceptibility"),
    "liner": _("Lining"),
    "coating": _("Paint"),
    "cladding": _("Cladding"),
    "thickness_date": _("Date of the cladding's thickness"),
    "co2": SUBJECTS["co2"],
    "online_monitoring": _("Corrosion monitoring"),
    "strength_ratio_form": _("Form of the strength ratio"),
    "pipe_y_coefficient": _("Y coefficient"),
    "population_density_per_m2": _("Population density"),
    "toxics": _("Toxic chemicals"),
    "costs": _("Costs"),
    "regulation": _("Regulation"),
    "last_inspection_date": _("Last regulatory inspection"),
    "last_requalification_date": _("Last requalification"),
    "requalification_cause": _("Cause of a requalification"),
    "requalification_cause_date": _("Date of that cause"),
    "requalification_set_date": _("Requalification date set by ARH"),
}
_WORDS: dict[str, Any] = {
    "confidence": CONFIDENCES,
    "strength_ratio_form": {"minimum_thickness": _("Minimum thickness"), "pressure": _("Pressure")},
    "requalification_cause": {
        "major_repair": _("Major repair"),
        "modification": _("Modification"),
        "move": _("Move"),
        "failed_test": _("Failed test"),
    },
}


class Fact(NamedTuple):
    label: str
    before: str
    after: str
    components: list[str]


def facts(differences: Iterable[Json]) -> list[Fact]:
    """The same change in several components is told once."""
    found: dict[tuple[str, str, str], list[str]] = {}
    for each in differences:
        path, before, after = each["path"], each["before"], each["after"]
        if path[-1] == "inspections" and before and after:
            # Only those that came or went.
            before, after = _without(before, after), _without(after, before)
        components = found.setdefault((label(path), value(path, before), value(path, after)), [])
        components += [each["component"]] if each["component"] else []
    return [Fact(*told, components) for told, components in found.items()]


def _without(items: list[Json], others: list[Json]) -> list[Json]:
    """Twins count: a second inspection on one day is a change."""
    left = list(items)
    for each in others:
        if each in left:
            left.remove(each)
    return left


def label(path: Sequence[str]) -> str:
    if path[0] != "mechanisms" or len(path) == 1 or path[1] not in MECHANISMS:
        return _own_label(path)
    mechanism = str(MECHANISMS[path[1]])
    return f"{mechanism} · {_own_label(path)}" if len(path) > 2 else mechanism


def refusal_text(problem: Problem, subject: str) -> str:
    message = formats.fill(problem.template, with_names(problem.parameters))
    return formats.sentence(_("{field} {message}").format(field=subject, message=message))


def refusal_of(problem: Problem) -> str:
    """Of a key of the engine's input."""
    path = [part for part in problem.path if isinstance(part, str) and part != "components"]
    return refusal_text(problem, label(path) if path else str(_("Components")))


def value(path: Sequence[str], given: Any, digits: int = 5) -> str:
    key = path[-1]
    if is_blank(given):
        return formats.BLANK
    if isinstance(given, dict):
        return _contents(path, given)
    if isinstance(given, list):
        return ", ".join(_item(key, each) for each in given)
    if isinstance(given, bool):
        return str(_("Yes") if given else _("No"))
    field = _field(tuple(path))
    if isinstance(given, int | float):
        return formats.quantity(given, field.name if field else key, digits)
    if key.endswith("date"):
        return formats.day(given)
    return str((_WORDS.get(key) or dict(field.flatchoices if field else ())).get(given, given))


def _contents(path: Sequence[str], given: Json) -> str:
    """What a whole mechanism, lining or the like holds, without the answers that are no."""
    stated = {key: each for key, each in given.items() if each is not False and not is_blank(each)}
    parts = (f"{_own_label([*path, key])} = {value([*path, key], each)}" for key, each in stated.items())
    return "; ".join(parts) or str(_("Yes"))


def _item(key: str, item: Any) -> str:
    if key == "inspections":
        return f"{item['effectiveness'].upper()}{formats.NO_BREAK}({formats.day(item['date'])})"
    if key == "toxics":
        return f"{FLUIDS[item['chemical']]} {formats.quantity(100 * item['mass_fraction'], '_percent')}"
    return formats.number(item)


def _own_label(path: Sequence[str]) -> str:
    key, field = path[-1], _field(tuple(path))
    if key in _LABELS and (field is None or field.name == key):
        return str(_LABELS[key])
    return label_of(field) if field else str(capfirst(key.replace("_", " ")))


@cache
def _field(path: tuple[str, ...]) -> Any:
    parent, key = ("", *path)[-2:]
    models: list[Any] = [Component, Equipment, CorrosionLoop, Unit, Site]
    models.insert(0 if any(part in SUBJECTS for part in path) else len(models), DamageFacts)
    for name in (f"{_PREFIXES.get(parent, parent)}_{key}", key):
        for model in models:
            if found := [each for each in model._meta.fields if each.name == _FIELD_NAMES.get(name, name)]:
                return found[0]
    return None
