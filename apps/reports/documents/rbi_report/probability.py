"""Section 6: the damage factors. Each mechanism's layout names its own intermediate values."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid, alarm
from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.labels.damage import SUSCEPTIBILITIES
from apps.rbi.models import Assessment
from apps.rbi.worksheets.mechanisms import LAYOUTS
from pressureguard.engine.inputs import Json


def section(assessment: Assessment) -> dict[str, Any]:
    components = assessment.result["components"]
    by_mechanism = (_mechanism(name, components) for name in LAYOUTS)
    return {"probabilities": _probabilities(components), "mechanisms": [each for each in by_mechanism if each.rows]}


def _applying(component: Json) -> Json:
    factors = component["probability"]["damage_factors"]
    return {name: factors[name] for name in MECHANISMS if name in factors and factors[name].get("applicable", True)}


def _probabilities(components: list[Json]) -> Grid:
    columns = [
        *(Column(_("Component"), width=11), Column(_("Damage factor by mechanism"))),
        *(Column(_("Predicted wall"), "thickness_mm", 9), Column(_("Total damage factor"), "total", 9)),
        Column(_("Generic failure frequency"), "frequency_per_year", 11),
        *(Column(_("Probability of failure"), "pof_per_year", 11), Column(_("Category"), "category", 9)),
    ]
    rows = [
        [
            each["name"],
            " · ".join(f"{MECHANISMS[name]} {formats.number(one['value'])}" for name, one in _applying(each).items()),
            alarm(found["remaining_thickness_mm"], found["below_minimum_thickness"]),
            *(found["damage_factors"]["total"], found["generic_failure_frequency_per_year"]),
            *(found["pof_per_year"], found["pof_category"]),
        ]
        for each in components
        if (found := each["probability"])
    ]
    return Grid(_("Probability of failure"), columns, rows)


def _mechanism(name: str, components: list[Json]) -> Grid:
    figures = [*LAYOUTS[name].figures, ("DF", _("Damage factor"), "value")]
    symbols = defaultdict(list)
    for symbol, label, _path in figures:
        symbols[str(label)].append(symbol)
    rows = [
        [each["name"], *(_at(found, path) for _symbol, _label, path in figures)]
        for each in components
        if (found := _applying(each).get(name))
    ]
    columns = [Column(_("Component"), width=10), *(Column(symbol, path) for symbol, _label, path in figures)]
    legend = " · ".join(f"{', '.join(each)} = {label}" for label, each in symbols.items())
    return Grid(MECHANISMS[name], columns, rows, legend)


def _at(found: Any, path: str) -> Any:
    for part in path.split("."):
        found = found[int(part)] if isinstance(found, list) else (found or {}).get(part)
    if path == "inspection_counts" and found:
        return "/".join(str(found[grade]) for grade in "abcd")
    return SUSCEPTIBILITIES[found] if path == "susceptibility" else found
