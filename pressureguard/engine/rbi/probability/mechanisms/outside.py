"""What external corrosion and corrosion under insulation share: a rate from the climate, and a coating."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import model_validator

from pressureguard.engine.columns import Floats, Integers, field_floats, flags, floats, nullable, records
from pressureguard.engine.errors import KeyPath, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.component import BareComponent, LastReading
from pressureguard.engine.rbi.probability.mechanisms.base import Group, Subjects
from pressureguard.engine.rbi.probability.mechanisms.coating import Coating, Coatings
from pressureguard.engine.rbi.probability.mechanisms.corrosion import Corrosion, CorrosionBatch
from pressureguard.engine.rbi.probability.mechanisms.temperature import OwnTemperature
from pressureguard.engine.rbi.quantities import Rate
from pressureguard.engine.tables import read_table

Driver = Literal["severe", "moderate", "mild", "dry"]

WET_DESIGN_FACTOR = 2.0

DRIVER_OR_RATE = gettext_noop("is required unless a corrosion rate is given")


def base_rate(table: str, drivers: Sequence[Driver | None], temperature_c: Floats) -> Floats:
    """A rate table of API RP 581 part 2, in mm a year, interpolated on temperature. NaN without a driver."""
    rows = read_table(table)
    temperatures = floats(float(row["temperature_c"]) for row in rows)
    rate = np.full_like(temperature_c, np.nan)
    given = np.array(drivers, dtype=object)
    for driver in get_args(Driver):
        chosen = given == driver
        column = floats(float(row[f"{driver}_mm_per_year"]) for row in rows)
        rate[chosen] = np.interp(temperature_c[chosen], temperatures, column)
    return rate


@lru_cache(maxsize=1024)
def base_rate_rows(table: str, driver: Driver, temperature_c: float) -> list[tuple[float, float]]:
    """The temperature and rate of the two rows that `base_rate` interpolates between, or of the one that it reads."""
    rows = [(float(row["temperature_c"]), float(row[f"{driver}_mm_per_year"])) for row in read_table(table)]
    below = [row for row in rows if row[0] <= temperature_c][-1:]
    above = [row for row in rows if row[0] >= temperature_c][:1]
    return list(dict.fromkeys(below + above))


class OutsideCorrosion(Corrosion, LastReading, OwnTemperature):
    """A given rate is final: it takes no table, no factor and no temperature screen."""

    group: ClassVar[Group] = "external"
    rate_table: ClassVar[str]
    temperature_range_c: ClassVar[tuple[float, float]]

    driver: Driver | None = None
    corrosion_rate_mm_per_year: Rate | None = None
    water_traps: bool = False
    soil_or_water_interface: bool = False
    coating: Coating | None = None

    @model_validator(mode="after")
    def _check_driver(self) -> Self:
        if self.driver is None and self.corrosion_rate_mm_per_year is None:
            raise refusal("driver", DRIVER_OR_RATE)
        return self

    @classmethod
    def batch(cls, given: Sequence[Self], subjects: Subjects) -> "OutsideBatch":
        return OutsideBatch(given, subjects)

    @classmethod
    def rate_factors(cls, given: Sequence[Self]) -> dict[str, Floats]:
        """What multiplies each base rate, by its key in the result."""
        is_wet = flags([each.water_traps or each.soil_or_water_interface for each in given])
        return {"design_factor": np.where(is_wet, WET_DESIGN_FACTOR, 1.0)}

    def rate_rows(self, temperature_c: float) -> list[list[float]] | None:
        if self.driver is None or self.corrosion_rate_mm_per_year is not None:
            return None
        return [list(row) for row in base_rate_rows(self.rate_table, self.driver, temperature_c)]

    def exemption(self, component: BareComponent) -> Json | None:
        if self.corrosion_rate_mm_per_year is not None:
            return None
        return self.outside_range(component, *self.temperature_range_c)

    def check(self, component: BareComponent) -> None:
        self.check_reading(component)
        if self.coating:
            self.coating.check(component)

    def dates_after(self, day: date) -> list[KeyPath]:
        late = super().dates_after(day)
        if (measured := self.last_thickness_date) and measured > day:
            late.append(("last_thickness_date",))
        return late

    def starting_point(self, component: BareComponent, as_of: date) -> tuple[float, date, str]:
        if reading := self.reading_on(as_of):
            return *reading, "mechanism_reading"
        return super().starting_point(component, as_of)


class OutsideBatch(CorrosionBatch):
    given: Sequence[OutsideCorrosion]

    def __init__(self, given: Sequence[OutsideCorrosion], subjects: Subjects) -> None:
        super().__init__(given, subjects)
        self.coatings = Coatings([each.coating for each in given], subjects.components)
        self.temperature_c = floats(map(OutsideCorrosion.metal_temperature_c, given, subjects.components))
        stated = field_floats(given, "corrosion_rate_mm_per_year")
        terms = {"base_rate_mm_per_year": base_rate(given[0].rate_table, [g.driver for g in given], self.temperature_c)}
        terms |= given[0].rate_factors(given)
        self.rate_terms = {key: np.where(np.isnan(stated), term, np.nan) for key, term in terms.items()}
        self.rate_mm_per_year = np.where(np.isnan(stated), np.prod(list(terms.values()), axis=0), stated)

    def protection_years(self, days: Integers) -> Floats:
        return self.coatings.protection_years(self.starting_day, days)

    def details(self, day: Integers) -> list[Json]:
        return records(
            {
                "applicable": [True] * len(day),
                "temperature_c": self.temperature_c,
                "base_rate_rows": list(map(OutsideCorrosion.rate_rows, self.given, self.temperature_c.tolist())),
                **{key: nullable(term) for key, term in self.rate_terms.items()},
                **self.coatings.columns(day),
            }
        )
