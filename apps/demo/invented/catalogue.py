"""The lines of fixtures/invented-equipment.csv."""

import csv
from typing import Literal

from pydantic import BaseModel

from apps.demo.loading import FIXTURES


class Entry(BaseModel, frozen=True, extra="forbid"):
    tag: str
    name: str
    kind: str
    unit: str
    loop: str
    # Inside a vessel, outside a pipe.
    diameter_mm: float
    length_m: float
    design_mpa: float
    operating_mpa: float
    temperature_c: float
    outside: str
    external_driver: str
    allowance_mm: float
    # Of the fastest location.
    rate_mm_per_year: float
    age_years: int
    inspected_months_ago: int
    grade: str
    state: Literal["", "stale", "incomplete", "retired"]

    @property
    def is_piping(self) -> bool:
        return self.kind == "piping"


def entries() -> list[Entry]:
    with (FIXTURES / "invented-equipment.csv").open(encoding="utf-8", newline="") as lines:
        return [Entry.model_validate(line) for line in csv.DictReader(lines)]
