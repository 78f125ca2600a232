"""Section 7: fluid, releases, areas, injuries and costs. Components with the same figures share their rows."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid
from apps.core.worksheet import with_defaults
from apps.equipment.labels.fluids import DETECTION, FLUIDS, ISOLATION, MITIGATION, PHASES
from apps.plans.parts import Part, parts_of
from apps.rbi.labels import COSTS
from apps.rbi.models import Assessment
from apps.rbi.worksheets.holes import HOLES
from apps.reports.documents.rbi_report.damage import named
from apps.reports.facts import Fact
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence.inputs import Consequence


def section(assessment: Assessment) -> dict[str, Any]:
    parts = parts_of(assessment)
    fluids = _alike(parts, lambda part: _fluid(part, part.given.get("consequence") or assessment.input["consequence"]))
    return {"fluids": fluids, "releases": _releases(parts), "areas": _areas(parts), "costs": _costs(parts)}


def _alike(parts: list[Part], figures: Callable[[Part], list[Any]]) -> list[tuple[str, tuple[Any, ...]]]:
    groups = defaultdict(list)
    for part in parts:
        if found := tuple(figures(part)):
            groups[found].append(part.name)
    return [(named(names, len(parts)), found) for found, names in groups.items()]


def _fluid(part: Part, stated: Json) -> list[Fact]:
    given, found = part.given | with_defaults(Consequence, stated), part.result["consequence"]

    def entered(label: str, key: str) -> Fact:
        return Fact(label, "" if given[key] is None else formats.quantity(given[key], key, None))

    toxics = ", ".join(str(FLUIDS[each["chemical"]]) for each in found["holes"][0]["toxics"])
    return [
        Fact(_("Representative fluid"), str(FLUIDS[given["fluid"]])),
        Fact(_("Toxic substances"), toxics or _("No toxic substance is declared.")),
        Fact(_("Stored phase"), str(PHASES[given["stored_phase"]])),
        Fact(_("Phase once released"), str(PHASES[found["final_phase"]])),
        entered(_("Operating pressure, gauge"), "operating_pressure_mpa"),
        entered(_("Operating temperature"), "operating_temperature_c"),
        entered(_("Mass in the component"), "component_mass_kg"),
        entered(_("Mass between isolation valves"), "inventory_mass_kg"),
        Fact(_("Detection"), str(DETECTION[given["detection"]])),
        Fact(_("Isolation"), str(ISOLATION[given["isolation"]])),
        Fact(_("Reduction by detection and isolation"), formats.number(found["detection_isolation_factor"])),
        Fact(_("Mitigation"), str(MITIGATION[given["mitigation"]])),
    ]


def _releases(parts: list[Part]) -> Grid:
    figures = {
        "diameter_mm": _("Diameter"),
        "weight": _("Weight"),
        "release_rate_kg_per_s": _("Release rate"),
        "duration_s": _("Duration"),
        "released_mass_kg": _("Mass released"),
        "component_damage_area_m2": _("Damage area"),
        "flammable_injury_area_m2": _("Fire injury area"),
        "toxic_injury_area_m2": _("Toxic area"),
    }
    kinds = {"continuous": _("Continuous"), "instantaneous": _("Instantaneous")}

    def holes(part: Part) -> list[Any]:
        return [
            (str(HOLES[each["size"]]), kinds[each["release_type"]], *(each[key] for key in figures))
            for each in part.result["consequence"]["holes"]
        ]

    columns = [
        *(Column(_("Components"), width=13), Column(_("Hole"), width=10), Column(_("Release"), width=11)),
        *(Column(label, key) for key, label in figures.items()),
    ]
    rows = [[names, *hole] for names, found in _alike(parts, holes) for hole in found]
    return Grid(_("Release for each hole size"), columns, rows)


def _areas(parts: list[Part]) -> Grid:
    figures = {
        "component_damage_area_m2": _("Damage area"),
        "flammable_injury_area_m2": _("Fire injury area"),
        "toxic_injury_area_m2": _("Toxic area"),
        "nonflammable_injury_area_m2": _("Steam or acid area"),
        "area_m2": _("Consequence area"),
        "injuries": _("Serious injuries"),
    }

    def areas(part: Part) -> list[Any]:
        found = part.result["consequence"]
        return [*(found[key] for key in figures), *(found["categories"][kind].upper() for kind in ("area", "safety"))]

    columns = [
        Column(_("Components"), width=22),
        *(Column(label, key) for key, label in figures.items()),
        *(Column(_("Area category"), "category", 9), Column(_("Safety category"), "category", 9)),
    ]
    note = _("These areas rank equipment for inspection. They are not safety distances.")
    return Grid(_("Areas and injuries"), columns, [[names, *found] for names, found in _alike(parts, areas)], note)


def _costs(parts: list[Part]) -> Grid:
    figures = COSTS | {"total_usd": _("Total cost")}

    def costs(part: Part) -> list[Any]:
        found = part.result["consequence"]
        if not found["financial"]:
            return []
        return [*(found["financial"][key] for key in figures), found["categories"]["financial"].upper()]

    columns = [
        Column(_("Components"), width=22),
        *(Column(label, key) for key, label in figures.items()),
        Column(_("Cost category"), "category", 9),
    ]
    return Grid(_("Cost of a failure"), columns, [[names, *found] for names, found in _alike(parts, costs)])
