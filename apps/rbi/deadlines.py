"""Every date that an assessment sets. The earliest is what the equipment shows as due next."""

from datetime import date
from typing import Any, NamedTuple

from django.utils import timezone

from apps.rbi.labels import DUE_BASES
from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.regulations.api_510_570 import MaximumIntervals, maximum_intervals

# These fall on the day of the assessment when their limit is already passed. Assessing again must not clear them.
NEVER_BACKDATED = ("risk", "first_measurement", "fitness", "wall_check", "mitigation")
LEGAL_BASES = ("regulation", "requalification", "programme")


class Deadline(NamedTuple):
    basis: str
    date: date
    component: str = ""
    location: str = ""
    is_overdue: bool = False

    @property
    def label(self) -> str:
        return str(DUE_BASES[self.basis])

    @property
    def is_legal(self) -> bool:
        return self.basis in LEGAL_BASES


def deadlines(result: Json, thickness: list[Json], in_force: dict[str, date] | None = None) -> list[Deadline]:
    """The first of each kind, earliest first. `in_force` replaces the legal dates that the assessment used."""
    legal = result["regulation"] or {}
    dated: list[tuple[Any, ...]] = [
        ("regulation", legal.get("inspection_due_date")),
        ("requalification", legal.get("requalification_due_date")),
        *_crossings(result),
        ("maximum_interval", result["maximum_interval_due_date"]),
        ("plan_end", result["plan_date"]),
    ]
    found = [Deadline(basis, date.fromisoformat(day), *component) for basis, day, *component in dated if day]
    if in_force is not None:
        found = [each for each in found if not each.is_legal] + [Deadline(*each) for each in in_force.items()]
    found += _measurements(thickness)[:1] + _first_measurements(result, thickness)[:1]
    found.sort(key=lambda each: (each.date, list(DUE_BASES).index(each.basis)))
    assessed = date.fromisoformat(result["rbi_date"])
    return [each._replace(is_overdue=is_overdue(each.basis, each.date, assessed)) for each in found]


def _crossings(result: Json) -> list[tuple[str, str, str]]:
    """The first target passed that only a remedy answers, and the first that an inspection does. Earliest first."""
    blamed = [each for each in result["warnings"] if each["code"] == "no_inspection_credit"]
    found = []
    for each in (each for each in result["components"] if each["target_date"]):
        name, day = each["name"], each["target_date"]
        lasting = [one for one in blamed if one["component"] == name and each["governing_criterion"] != "thickness"]
        is_over_alone = any(one["damage_factor"] > one["allowed_damage_factor"] for one in lasting)
        if is_over_alone or (lasting and not each["inspections"]):
            found.append(("mitigation", day, name))
        if each["inspections"] or not lasting:
            found.append(("risk", day, name))
    first: dict[str, tuple[str, str, str]] = {}
    for crossing in sorted(found, key=lambda each: (each[1], each[2] != result["governing_component"])):
        first.setdefault(crossing[0], crossing)
    return list(first.values())


def next_basis(result: Json) -> str:
    """What sets the next inspection date. The engine says `risk` even where no inspection can meet it."""
    basis: str = result["next_inspection_basis"]
    return _crossings(result)[0][0] if basis == "risk" else basis


def is_overdue(basis: str, due: date, assessed: date) -> bool:
    return due < timezone.localdate() or (basis in NEVER_BACKDATED and due <= assessed)


def code_intervals(wall: Json) -> MaximumIntervals:
    """Those of API 510 or API 570, for an entry of an assessment's `thickness`."""
    return maximum_intervals(wall["input"]["component"]["code"], wall["input"]["component"].get("piping_class"))


def first_measurement(result: Json, wall: Json) -> tuple[str, float | None]:
    """When a wall with no reading is due, and the code's interval if that sets the date.

    It is due at the next inspection, unless the code's longest interval, counted from first service, ends sooner.
    """
    visit, years = result["next_inspection_date"], code_intervals(wall).thickness_years
    in_service = date.fromisoformat(wall["input"]["component"]["in_service_date"])
    by_code = add_months(in_service, round(12 * years)).isoformat() if years else visit
    return max(min(visit, by_code), result["rbi_date"]), years if by_code < visit else None


def _first_measurements(result: Json, thickness: list[Json]) -> list[Deadline]:
    """Those that cannot wait for the next inspection, earliest first."""
    due = [(first_measurement(result, wall)[0], wall["name"]) for wall in thickness if not wall["input"]["readings"]]
    early = sorted((each for each in due if each[0] < result["next_inspection_date"]), key=lambda each: each[0])
    return [Deadline("first_measurement", date.fromisoformat(day), name) for day, name in early]


def _measurements(thickness: list[Json]) -> list[Deadline]:
    """The next thickness measurement of every location that has one, earliest first."""
    found = [
        Deadline("thickness", date.fromisoformat(row["next_measurement_date"]), wall["name"], row["location"])
        for wall in thickness
        for row in wall["result"].get("locations", [])
        if row["next_measurement_date"]
    ]
    return sorted(found, key=lambda each: each.date)
