"""Liners and cladding, which keep the fluid off the steel for a time."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from pressureguard.engine.columns import (
    Floats,
    Integers,
    days_of,
    finite_or_null,
    floats,
    iso_dates,
    present,
    records,
    years,
)
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import InputModel, IsoDate, Json, one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.mechanisms.base import Subjects
from pressureguard.engine.rbi.probability.mechanisms.corrosion import Life
from pressureguard.engine.rbi.quantities import Rate
from pressureguard.engine.tables import rows_by

LINER_TYPES = rows_by("rbi-probability/liner_types", "liner_type")
CONDITION_FACTORS = {"good": 1.0, "average": 2.0, "poor": 10.0}
MONITORED_FACTOR = 0.1

LINER_WARNINGS = {
    "liner_life_above_table": gettext_noop(
        "The liner's life of {life_years} years is above the {longest_life_years} years expected of its type. "
        "Shorten it unless records support it."
    ),
    "liner_monitoring_reduces_credit": gettext_noop(
        "The standard cuts the remaining life of a monitored liner to a tenth, so monitoring raises the damage "
        "factor here. Allow for that when comparing components."
    ),
}

TYPE_OR_LIFE = gettext_noop("is required unless the type of liner is given")


class Liner(InputModel):
    type: Annotated[str, one_of(LINER_TYPES)] | None = None
    life_years: Life | None = None
    installed_date: IsoDate | None = None
    condition: Annotated[str, one_of(CONDITION_FACTORS)]
    monitored: bool = False

    @model_validator(mode="after")
    def _check_life(self) -> Self:
        if self.type is None and self.life_years is None:
            raise refusal("life_years", TYPE_OR_LIFE)
        return self

    @property
    def life_used_years(self) -> float:
        if self.life_years is None:
            return float(LINER_TYPES[self.type or ""]["shortest_life_years"])
        return self.life_years


class Cladding(InputModel):
    thickness_mm: Annotated[float, Field(ge=0, le=25)]
    thickness_date: IsoDate | None = None
    corrosion_rate_mm_per_year: Rate


class Liners:
    """The liners of a batch. `rows` are the subjects that have one, and the arrays hold those alone."""

    def __init__(self, given: Sequence[Liner | None], subjects: Subjects, starting_day: Integers) -> None:
        self.rows, self.liners = present(given)
        self.installed_day = days_of(
            liner.installed_date or subjects.components[row].in_service_date
            for row, liner in zip(self.rows, self.liners, strict=True)
        )
        self.covered_from = np.maximum(self.installed_day, starting_day[self.rows])
        self.life_years = floats(each.life_used_years for each in self.liners)
        self.condition = floats(CONDITION_FACTORS[each.condition] for each in self.liners)
        self.monitoring = floats(MONITORED_FACTOR if each.monitored else 1 for each in self.liners)

    def remaining_years(self, days: Integers) -> Floats:
        """max(life - age, 0) / F_LC x F_OM (API RP 581 part 2), and 0 until the liner is fitted."""
        age = years(self.installed_day, days)
        return np.where(age < 0, 0.0, np.maximum(self.life_years - age, 0) / self.condition * self.monitoring)

    def credit_years(self, days: Integers) -> Floats:
        """The remaining life, but never more than the time for which the liner has covered the starting wall."""
        return np.maximum(np.minimum(self.remaining_years(days), years(self.covered_from, days)), 0)

    def details(self, day: Integers) -> list[Json]:
        return records(
            {
                "liner_installed_date": iso_dates(self.installed_day),
                "liner_life_years": self.life_years,
                "liner_age_years": np.maximum(years(self.installed_day, day), 0),
                "liner_condition_factor": self.condition,
                "liner_monitoring_factor": self.monitoring,
                "liner_remaining_years": self.remaining_years(day),
                "liner_credit_years": self.credit_years(day),
            }
        )

    def warnings(self) -> Iterator[tuple[int, Json]]:
        for row, liner in zip(self.rows.tolist(), self.liners, strict=True):
            life = liner.life_used_years
            if liner.type and life > (longest := float(LINER_TYPES[liner.type]["longest_life_years"])):
                yield row, {"code": "liner_life_above_table", "life_years": life, "longest_life_years": longest}
            if liner.monitored:
                yield row, {"code": "liner_monitoring_reduces_credit"}


class Claddings:
    """The claddings of a batch, held as `Liners` are."""

    def __init__(self, given: Sequence[Cladding | None], subjects: Subjects, starting_day: Integers) -> None:
        self.rows, claddings = present(given)
        self.starting_day = starting_day[self.rows]
        self.measured_day = days_of(
            cladding.thickness_date or subjects.components[row].in_service_date
            for row, cladding in zip(self.rows, claddings, strict=True)
        )
        thickness = floats(each.thickness_mm for each in claddings)
        rate = floats(each.corrosion_rate_mm_per_year for each in claddings)
        # Like any reading, a cladding's thickness is unknown before its date.
        self.counts = (thickness > 0) & (self.measured_day <= days_of(subjects.as_of[row] for row in self.rows))
        with np.errstate(divide="ignore", over="ignore"):
            self.life_years = np.divide(thickness, rate, out=np.zeros_like(rate), where=thickness > 0)

    def credit_years(self, days: Integers) -> Floats:
        """The years from the starting point until the cladding is eaten through, and at most the age."""
        lasts = np.where(self.counts, years(self.starting_day, self.measured_day) + self.life_years, 0)
        return np.clip(lasts, 0, years(self.starting_day, days))

    def details(self, day: Integers) -> list[Json]:
        return records(
            {
                "cladding_thickness_date": iso_dates(self.measured_day),
                "cladding_life_years": finite_or_null(self.life_years),
                "cladding_credit_years": self.credit_years(day),
            }
        )
