"""The invented plant, in the form that `site_load` takes."""

import json
from datetime import date
from math import pi

from apps.demo.invented import history, walls
from apps.demo.invented.catalogue import Entry, entries
from apps.demo.loading import FIXTURES
from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import Json

LIQUID_SHARE = {"piping": 1, "filter": 1, "column": 0.15}
USUAL_LIQUID_SHARE = 0.5
# Between two isolation valves lies more than the equipment itself.
INVENTORY_MULTIPLE = 2
DESIGN_MARGIN_C = 30
MONTHS_TO_INSTALL = 6


def plant(today: date) -> Json:
    """In the fixture, a unit's or a loop's `equipment` holds the facts that it gives to all of its own."""
    site: Json = json.loads((FIXTURES / "invented-plant.json").read_text(encoding="utf-8"))
    of_unit = {unit["name"]: unit.pop("equipment") for unit in site["units"]}
    of_loop = {loop["name"]: loop.pop("equipment") for loop in site["loops"]}
    equipment = [_equipment(entry, today, of_unit[entry.unit] | of_loop[entry.loop]) for entry in entries()]
    return site | {"equipment": equipment}


def _equipment(entry: Entry, today: date, shared: Json) -> Json:
    density, piping_class = shared.pop("density_kg_per_m3"), shared.pop("piping_class")
    equipment = shared | _design(entry) | _contents(entry, density) | _life(entry, today)
    if entry.is_piping:
        equipment |= {"piping_class": piping_class, "design_code": "ASME B31.3"}
    if entry.state == "incomplete":
        del equipment["component_mass_kg"], equipment["joint_efficiency"]
    if entry.state == "retired":
        equipment["retired_date"] = add_months(today, -5).isoformat()
    return equipment


def _design(entry: Entry) -> Json:
    return walls.steel_of(entry) | {
        **entry.model_dump(include={"tag", "name", "kind", "unit", "loop", "external_driver"}),
        "design_code": "ASME VIII Division 1",
        "design_pressure_mpa": entry.design_mpa,
        "operating_pressure_mpa": entry.operating_mpa,
        "design_temperature_c": entry.temperature_c + DESIGN_MARGIN_C,
        "operating_temperature_c": entry.temperature_c,
        "joint_efficiency": 1,
        "corrosion_allowance_mm": entry.allowance_mm,
        "length_mm": 1000 * entry.length_m,
        "coating_quality": "high",
        "insulation_type": "mineral_wool" if entry.outside == "insulated" else "unknown",
    }


def _contents(entry: Entry, density: Json) -> Json:
    """`density` holds `liquid` in kg/m³, or `gas_per_mpa` in kg/m³ for each MPa."""
    volume = pi / 4 * (entry.diameter_mm / 1000) ** 2 * entry.length_m
    liquid = density.get("liquid", 0) * LIQUID_SHARE.get(entry.kind, USUAL_LIQUID_SHARE)
    mass = round(volume * (liquid + density.get("gas_per_mpa", 0) * entry.operating_mpa), 1)
    return {"volume_m3": round(volume, 2), "component_mass_kg": mass, "inventory_mass_kg": INVENTORY_MULTIPLE * mass}


def _life(entry: Entry, today: date) -> Json:
    components = walls.components(entry)
    for component in components:
        for place in component["locations"]:
            place["readings"] = history.readings(entry, today, place["name"], component["furnished_thickness_mm"])
    start = history.first_service(entry, today)
    built = add_months(start, -MONTHS_TO_INSTALL)
    return {
        "year_built": built.year,
        "works_test_date": None if entry.is_piping else built.isoformat(),
        "in_service_date": start.isoformat(),
        "components": components,
        "inspections": history.inspections(entry, today),
    }
