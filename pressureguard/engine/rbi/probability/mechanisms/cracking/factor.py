"""From a susceptibility, the inspections and the years since the last good one to a cracking damage factor."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from pressureguard.engine.columns import Floats, Integers, days_of, floats, iso_dates, records, years
from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.probability.limit_state import GRADES
from pressureguard.engine.rbi.probability.mechanisms.base import Damage, Group, MechanismBatch, Subjects
from pressureguard.engine.rbi.probability.mechanisms.cracking.susceptibility import Finding, Level
from pressureguard.engine.rbi.probability.mechanisms.inspections import EFFECTIVE_GRADES, Inspectable, inspection_counts
from pressureguard.engine.tables import read_table, rows_by

AGE_EXPONENT = 1.1
LARGEST_FACTOR = 5000.0
# Two D make a C, two C a B and two B an A.
POINTS = np.array([{"a": 8, "b": 4, "c": 2, "d": 1, "e": 0}[grade] for grade in GRADES])
# The columns of the base factors, each with the points from which it is read.
COLUMNS = {"none": 0, "1d": 1, "1c": 2, "1b": 4} | {f"{count}a": 8 * count for count in range(1, 7)}

_RESTARTS_AGE = np.isin(GRADES, EFFECTIVE_GRADES)
_SEVERITY_INDICES = rows_by("rbi-probability/cracking_severity_index", "mechanism")
_BASE_ROWS = read_table("rbi-probability/cracking_base_factor")
_BASE_INDICES = [int(row["severity_index"]) for row in _BASE_ROWS]
_BASE_VALUES = np.array([[float(row[column]) for column in COLUMNS] for row in _BASE_ROWS])

CRACKS_PRESENT = gettext_noop(
    "must not be left unrepaired: a cracked wall has no damage factor, and needs a fitness-for-service assessment"
)
REQUIRED_FOR_SUSCEPTIBILITY = gettext_noop("is required unless the susceptibility is given or cracks were repaired")


def column_of(points: Integers) -> Integers:
    """The position in COLUMNS of the one inspection, or the number of A, that the points are worth."""
    return np.searchsorted(list(COLUMNS.values()), points, side="right") - 1


def age_factor(exposure_years: Floats) -> Floats:
    return np.asarray(np.maximum(exposure_years, 1) ** AGE_EXPONENT)


class Cracking(Inspectable):
    """Every inspection found no crack, or its cracks were repaired."""

    group: ClassVar[Group] = "cracking"
    # The keys without which `from_service` cannot work.
    needs: ClassVar[tuple[str, ...]] = ()

    cracks: Literal["none", "repaired", "present"] = "none"
    susceptibility: Level | None = None

    @model_validator(mode="after")
    def _check_susceptibility(self) -> Self:
        if self.cracks == "present":
            raise refusal("cracks", CRACKS_PRESENT)
        if self.is_computed and (missing := [key for key in self.needs if getattr(self, key) is None]):
            raise InputError(Problem((key,), REQUIRED_FOR_SUSCEPTIBILITY) for key in missing)
        return self

    @classmethod
    def batch(cls, given: Sequence[Self], subjects: Subjects) -> "CrackingBatch":
        return CrackingBatch(given, subjects)

    @property
    def is_computed(self) -> bool:
        return self.cracks == "none" and self.susceptibility is None

    @property
    def monitoring_factor(self) -> float:
        return 1.0

    @abstractmethod
    def from_service(self, component: BareComponent) -> Finding:
        """The susceptibility that the steel and its service give."""

    def conditions(self, component: BareComponent) -> Json:
        """The mechanism's own part of the worksheet: what `from_service` works out on its way."""
        return {}

    def finding(self, component: BareComponent) -> Finding:
        if self.cracks == "repaired":
            return Finding("high", "cracks_repaired")
        return Finding(self.susceptibility, "given") if self.susceptibility else self.from_service(component)


class CrackingBatch(MechanismBatch):
    def __init__(self, given: Sequence[Cracking], subjects: Subjects) -> None:
        self.given, self.components = given, subjects.components
        known = list(zip(given, subjects.components, subjects.as_of, strict=True))
        self.findings = [each.finding(component) for each, component, _ in known]
        indices = _SEVERITY_INDICES[subjects.mechanism]
        self.severity_index = np.array([int(indices[each.level]) for each in self.findings])
        self.base_row = np.searchsorted(_BASE_INDICES, self.severity_index)
        self.counts = inspection_counts(given, subjects)
        self.points = POINTS @ self.counts
        self.starting_day = days_of(
            each.last_effective_inspection(component.in_service_date, as_of) for each, component, as_of in known
        )
        self.monitoring = floats(each.monitoring_factor for each in given)

    def protection_years(self, start: Integers, days: Integers) -> Floats:
        """The part of the time from `start` during which the steel was covered."""
        return np.zeros(days.shape)

    def details(self, day: Integers) -> Json:
        """More columns of the worksheets."""
        return {}

    def project(self, days: Integers) -> "CrackingDamage":
        return CrackingDamage(self, days, self.points, self.starting_day)

    def warnings(self) -> Iterator[tuple[int, Json]]:
        yield from ()


class CrackingDamage(Damage):
    """DF = min(base x max(exposure, 1)^1.1 / F_OM, 5000)."""

    def __init__(self, batch: CrackingBatch, days: Integers, points: Integers, starting_day: Integers) -> None:
        self.batch, self.days = batch, days
        self.column = column_of(points)
        self.base_value = _BASE_VALUES[batch.base_row, self.column]
        self.age = years(starting_day, days)
        self.protection = batch.protection_years(starting_day, days)
        self.exposure = np.maximum(self.age - self.protection, 0)
        self.age_factor = age_factor(self.exposure)
        self.uncapped = self.base_value * self.age_factor / batch.monitoring
        self.value = np.minimum(self.uncapped, LARGEST_FACTOR)

    def inspected(self, counts: Integers, last_day: Integers) -> Floats:
        """An inspection finds no crack: it adds its points and, from grade C up, restarts the age."""
        batch = self.batch
        start = np.where(counts[_RESTARTS_AGE].any(axis=0), last_day, batch.starting_day)
        return CrackingDamage(batch, self.days, batch.points + POINTS @ counts, start).value

    def worksheets(self) -> list[Json]:
        batch = self.batch
        steps = records(self._inspection_columns() | self._age_columns() | batch.details(self.days[0]))
        subjects = zip(self.value[0].tolist(), batch.given, batch.components, batch.findings, steps, strict=True)
        return [
            {"value": value, "inspection_credit": True, **each.conditions(component), **finding.worksheet(), **rest}
            for value, each, component, finding, rest in subjects
        ]

    def _inspection_columns(self) -> Json:
        batch = self.batch
        return {
            "severity_index": batch.severity_index,
            "inspection_counts": records(dict(zip(GRADES, batch.counts, strict=True))),
            "inspection_points": batch.points,
            "equivalent_inspection": np.array(list(COLUMNS))[self.column],
            "base_value_row": records(dict(zip(COLUMNS, _BASE_VALUES[batch.base_row].T, strict=True))),
            "base_value": self.base_value,
        }

    def _age_columns(self) -> Json:
        batch = self.batch
        return {
            "starting_date": iso_dates(batch.starting_day),
            "starting_basis": np.where(batch.counts[_RESTARTS_AGE].any(axis=0), "inspection", "in_service"),
            "age_years": self.age[0],
            "protection_years": self.protection[0],
            "exposure_years": self.exposure[0],
            "age_factor": self.age_factor[0],
            "monitoring_factor": batch.monitoring,
            "uncapped_value": self.uncapped[0],
            "capped": self.uncapped[0] > LARGEST_FACTOR,
        }
