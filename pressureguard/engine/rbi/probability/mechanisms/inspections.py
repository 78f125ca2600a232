"""Past inspections, as they count for one mechanism."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Annotated

import numpy as np
from pydantic import Field

from pressureguard.engine.columns import Integers
from pressureguard.engine.errors import KeyPath
from pressureguard.engine.inputs import InputModel, IsoDate, Json, one_of
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.probability.limit_state import GRADES
from pressureguard.engine.rbi.probability.mechanisms.base import Mechanism, Subjects

GRADE_POSITIONS = {grade: position for position, grade in enumerate(GRADES)}
EFFECTIVE_GRADES = ("a", "b", "c")
# Grade E changes no factor, so in an array of planned grades it stands for no inspection.
NO_INSPECTION = GRADE_POSITIONS["e"]


class Inspection(InputModel):
    date: IsoDate
    effectiveness: Annotated[str, one_of(GRADES)]
    description: str = ""


class Inspectable(Mechanism):
    """A mechanism that earns credit for inspection."""

    inspections: list[Inspection] = Field(default_factory=list)

    def dates_after(self, day: date) -> list[KeyPath]:
        return [("inspections", index, "date") for index, each in enumerate(self.inspections) if each.date > day]

    def notices(self, component: BareComponent) -> Iterator[Json]:
        if any(each.date < component.in_service_date for each in self.inspections):
            yield {"code": "inspection_before_service", "in_service_date": component.in_service_date.isoformat()}

    def last_effective_inspection(self, in_service_date: date, as_of: date) -> date:
        """The date of the last counted inspection of grade A, B or C, or else the start of service."""
        dates = (each.date for each in self.inspections if each.effectiveness in EFFECTIVE_GRADES)
        return max((day for day in dates if in_service_date <= day <= as_of), default=in_service_date)


def inspection_counts(given: Sequence[Inspectable], subjects: Subjects) -> Integers:
    """The inspections from the start of service to `as_of`, both included: one row a grade."""
    size, starts, ends = len(given), [each.in_service_date for each in subjects.components], subjects.as_of
    cells = [
        GRADE_POSITIONS[inspection.effectiveness] * size + position
        for position, each in enumerate(given)
        for inspection in each.inspections
        if starts[position] <= inspection.date <= ends[position]
    ]
    counts = np.bincount(np.array(cells, dtype=np.int64), minlength=len(GRADES) * len(given))
    return counts.reshape(len(GRADES), len(given))


def counts_of(grades: Integers) -> Integers:
    """From one row a visit to one row a grade. A visit that earns nothing is not counted."""
    counts: Integers = (grades[:, np.newaxis] == np.arange(len(GRADES))[:, np.newaxis]).sum(axis=0)
    counts[NO_INSPECTION] = 0
    return counts
