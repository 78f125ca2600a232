"""Every date that an assessment sets. The earliest is what the equipment shows as due next."""

from datetime import date
from typing import Any, NamedTuple

from apps.rbi.labels import DUE_BASES
from pressureguard.engine.inputs import Json


class Deadline(NamedTuple):
    basis: str
    date: date
    component: str = ""
    location: str = ""

    @property
    def label(self) -> str:
        return str(DUE_BASES[self.basis])

    @property
    def is_legal(self) -> bool:
        return self.basis in ("regulation", "requalification")


def deadlines(result: Json, thickness: list[Json]) -> list[Deadline]:
    """The first of each kind, earliest first."""
    legal = result["regulation"] or {}
    dated: list[tuple[Any, ...]] = [
        ("regulation", legal.get("inspection_due_date")),
        ("requalification", legal.get("requalification_due_date")),
        ("risk", result["target_date"], result["governing_component"]),
        ("maximum_interval", result["maximum_interval_due_date"]),
        ("plan_end", result["plan_date"]),
    ]
    found = [Deadline(basis, date.fromisoformat(day), *component) for basis, day, *component in dated if day]
    return sorted(found + measurements(thickness)[:1], key=lambda each: (each.date, list(DUE_BASES).index(each.basis)))


def measurements(thickness: list[Json]) -> list[Deadline]:
    """The next thickness measurement of every location that has one, earliest first."""
    found = [
        Deadline("thickness", date.fromisoformat(row["next_measurement_date"]), wall["name"], row["location"])
        for wall in thickness
        for row in wall["result"].get("locations", [])
        if row["next_measurement_date"]
    ]
    return sorted(found, key=lambda each: each.date)
