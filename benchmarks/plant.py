"""A large, varied plant, the same for the same seed and day. Rows are written straight to the tables, without history.

Import this once Django has started.
"""

import csv
import io
import json
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import islice
from random import Random
from typing import Any

from django.db import connection, models, transaction
from django.utils import timezone

from apps.accounts.models import Organisation, Site, User
from apps.accounts.services import organisation_found
from apps.core.rights import Actor
from apps.core.services import record_save
from apps.equipment.models import Component, CorrosionLoop, Equipment, Location, Toxic, Unit
from apps.inspections.models import Inspection, Reading
from apps.rbi.models import Standing
from pressureguard.engine.inputs import Json

COMPONENTS = 10
_SURVEYS = 4
_ROWS_A_WRITE = 20_000
_STRESS_MPA = 138
_FLUIDS = (
    *(("c1-c2", "gas"), ("c3-c4", "liquid"), ("c5", "liquid"), ("c6-c8", "liquid")),
    *(("c9-c12", "liquid"), ("c17-c25", "liquid"), ("hydrogen", "gas"), ("steam", "gas")),
)
_TAGS = {"drum": "D", "separator": "S", "column": "C", "exchanger_shell": "E", "filter": "F", "piping": "L"}
_VESSEL_PARTS = (
    *(("Shell 1", "shell", "cylinder"), ("Shell 2", "shell", "cylinder")),
    *(("Head 1", "head", "elliptical_head"), ("Head 2", "head", "elliptical_head"), ("M1", "manway", "nozzle")),
    *((f"N{number}", "nozzle", "nozzle") for number in range(1, 6)),
)
_PIPE_PARTS = tuple((f"Spool {number}", "pipe", "pipe") for number in range(1, COMPONENTS + 1))
_SITE = {
    "is_invented": True,
    "reassess_after_days": None,
    "management_score_percent": 75,
    "target_damage_factor": 100,
    "target_financial_risk_usd_per_year": 50_000,
    "equipment_usd_per_m2": 2000,
    "production_usd_per_day": 100_000,
    "injury_usd": 2_000_000,
    "cleanup_usd_per_m3": 200,
}


def operator() -> tuple[User, Organisation]:
    """A new organisation and its administrator, who has every right."""
    user = User.objects.create_user(f"engineer-{User.objects.count()}@example.com", None, name="Engineer")
    return user, organisation_found(user=user, name="Operator")


@transaction.atomic
def plant_create(
    *, actor: Actor, organisation: Organisation, equipment: int, readings: int | None = None, seed: int = 1
) -> Site:
    """A site ready to assess. It has exactly `readings` readings: 100 for each equipment unless given."""
    random, today = Random(seed), timezone.localdate()
    name = f"Generated plant {organisation.sites.count() + 1}"
    site = record_save(actor=actor, record=Site(organisation=organisation, name=name, **_SITE))
    units = _add(Unit, site, (_unit(random, site, number) for number in range(1 + equipment // 200)))
    loops = _add(CorrosionLoop, site, (_loop(random, site, number) for number in range(2 + equipment // 25)))
    sour = (each["id"] for each in loops if each["h2s_ppmv"])
    _insert(Toxic, ({"loop_id": pk, "chemical": "hydrogen_sulfide", "mass_fraction": 0.01} for pk in sour))
    items = _add(Equipment, site, (_equipment(random, units, loops, number, today) for number in range(equipment)))
    _insert(Standing, ({"equipment_id": each["id"]} for each in items))
    _insert(Inspection, (each for item in items for each in _inspections(random, item, today)))
    walls = _add(Component, site, (each for item in items for each in _components(random, item)))
    share, extra = divmod(100 * equipment if readings is None else readings, len(walls))
    counts = [share + (number < extra) for number in range(len(walls))]
    places = _add(Location, site, (each for pair in zip(walls, counts, strict=True) for each in _locations(*pair)))
    _insert(Reading, (each for place in places for each in _readings(random, place)))
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
    return site


def _unit(random: Random, site: Site, number: int) -> Json:
    crowd = {"people": random.randint(1, 8), "area_m2": 1000 * random.randint(5, 30)}
    return {"site_id": site.pk, "name": f"Unit {number + 1:02}", **crowd}


def _loop(random: Random, site: Site, number: int) -> Json:
    fluid, phase = _FLUIDS[number % len(_FLUIDS)]
    return {
        "site_id": site.pk,
        "name": f"Loop {number + 1:03}",
        "fluid": fluid,
        "stored_phase": phase,
        "estimated_rate_mm_per_year": round(random.uniform(0.02, 0.16), 3),
        "extent": random.choice(["general", "general", "local"]),
        "h2s_ppmv": 5000 if fluid == "c1-c2" else None,
    }


def _equipment(random: Random, units: list[Json], loops: list[Json], number: int, today: date) -> Json:
    kind, unit, loop = random.choice(list(_TAGS)), random.choice(units), random.choice(loops)
    start, design = today - timedelta(days=random.randint(8 * 365, 30 * 365)), round(random.uniform(0.8, 6), 2)
    return {
        "site_id": unit["site_id"],
        "unit_id": unit["id"],
        "loop_id": loop["id"],
        "tag": f"{_TAGS[kind]}-{number + 1:05}",
        "name": f"{kind.replace('_', ' ').capitalize()} {number + 1}",
        "kind": kind,
        "piping_class": random.choice(["class_1", "class_2", "class_3"]) if kind == "piping" else "",
        "in_service_date": start,
        "design_pressure_mpa": design,
        "operating_pressure_mpa": round(design * random.uniform(0.5, 0.9), 2),
        "operating_temperature_c": 190 if loop["fluid"] == "steam" else random.randint(25, 160),
        "material": "SA-106 B" if kind == "piping" else "SA-516 70",
        "allowable_stress_mpa": _STRESS_MPA,
        "yield_strength_mpa": 240,
        "tensile_strength_mpa": 485,
        "joint_efficiency": random.choice([0.85, 1]),
        "component_mass_kg": round(10 ** random.uniform(1.5, 4.3)),
        "external_driver": random.choice(["dry", "dry", "mild", "moderate"]),
        "coating_quality": random.choice(["", "medium", "high"]),
        "detection": random.choice("abc"),
        "isolation": random.choice("abc"),
        "_rate": loop["estimated_rate_mm_per_year"],
        "_last_survey": today - timedelta(days=random.randint(30, 1100)),
    }


def _survey_dates(item: Json) -> list[date]:
    """Evenly spread over the service so far, the latest first."""
    step = (item["_last_survey"] - item["in_service_date"]) / _SURVEYS
    return [item["_last_survey"] - number * step for number in range(_SURVEYS)]


def _inspections(random: Random, item: Json, today: date) -> Iterator[Json]:
    for number, day in enumerate(_survey_dates(item)[:3]):
        is_requalification = number == 1 and item["kind"] != "piping"
        yield {
            "equipment_id": item["id"],
            "date": day,
            "kind": "requalification" if is_requalification else "regulatory",
            "test_record_lost": is_requalification,
            "inspector": "Inspection service",
            "signed_date": min(day + timedelta(days=7), today),
            "grades": {name: random.choice("abccd") for name in ("thinning", "external_corrosion", "cui")},
        }


def _components(random: Random, item: Json) -> Iterator[Json]:
    is_piping, outside = item["kind"] == "piping", random.choice(["bare", "insulated"])
    bore = random.choice([100, 150, 200, 300]) if is_piping else 100 * random.randint(8, 30)
    for name, kind, geometry in _PIPE_PARTS if is_piping else _VESSEL_PARTS:
        inside = {"manway": 500, "nozzle": random.choice([80, 100, 150, 200])}.get(kind, bore)
        pressure = item["design_pressure_mpa"]
        needed = pressure * inside / 2 / (_STRESS_MPA * item["joint_efficiency"] - pressure)
        yield {
            "equipment_id": item["id"],
            "name": name,
            "kind": kind,
            "geometry": geometry,
            "inside_diameter_mm": inside,
            "furnished_thickness_mm": round(max(needed, 2.5) + random.uniform(4.5, 9), 1),
            "outside": outside,
            "_item": item,
        }


def _locations(wall: Json, readings: int) -> Iterator[Json]:
    """A wall with no reading still has a location."""
    for number, done in enumerate(range(0, max(readings, 1), _SURVEYS), 1):
        count = min(_SURVEYS, readings - done)
        yield {"component_id": wall["id"], "name": f"{wall['name']}-{number}", "_wall": wall, "_count": count}


def _readings(random: Random, place: Json) -> Iterator[Json]:
    wall, item = place["_wall"], place["_wall"]["_item"]
    rate = item["_rate"] * random.uniform(0.4, 1.3)
    for day in reversed(_survey_dates(item)[: place["_count"]]):
        left = wall["furnished_thickness_mm"] - rate * (day - item["in_service_date"]).days / 365.25
        yield {"location_id": place["id"], "date": day, "thickness_mm": round(max(left + random.gauss(0, 0.04), 1), 2)}


def _add(model: Any, site: Site, rows: Iterable[Json]) -> list[Json]:
    """The rows, each with its `id`."""
    written = list(rows)
    _insert(model, written)
    for row, pk in zip(written, model.objects.within(site).order_by("pk").values_list("pk", flat=True), strict=True):
        row["id"] = pk
    return written


def _insert(model: type[models.Model], rows: Iterable[Json]) -> None:
    """Ten times as fast as `bulk_create`. A field that a row leaves out takes its default; other keys are ignored."""
    blank, quoted = model(), connection.ops.quote_name
    fields = [each for each in model._meta.concrete_fields if not isinstance(each, models.AutoField)]
    defaults = {each.attname: each.pre_save(blank, True) for each in fields}
    table = f"{quoted(model._meta.db_table)} ({', '.join(quoted(str(each.column)) for each in fields)})"
    defaults = {name: _cell(value) for name, value in defaults.items()}
    lines = ([_cell(row[name]) if name in row else value for name, value in defaults.items()] for row in rows)
    with connection.cursor() as cursor:
        while chunk := list(islice(lines, _ROWS_A_WRITE)):
            if connection.vendor == "postgresql":
                text = io.StringIO()
                csv.writer(text).writerows([r"\N" if cell is None else cell for cell in line] for line in chunk)
                text.seek(0)
                cursor.copy_expert(rf"COPY {table} FROM STDIN (FORMAT csv, NULL '\N')", text)
            else:
                cursor.executemany(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(fields))})", chunk)


def _cell(value: Any) -> Any:
    if isinstance(value, dict | list):
        return json.dumps(value)
    return str(value).removesuffix("+00:00") if isinstance(value, date) else value
