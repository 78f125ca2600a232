"""The outside coating, which protects the steel for its life unless it is found to have failed."""

from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from pressureguard.engine.columns import Floats, Integers, days_of, floats, iso_dates, years
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import InputModel, IsoDate, Json, one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.probability.mechanisms.corrosion import Life

LIFE_YEARS = {"none": 0.0, "medium": 5.0, "high": 15.0}

QUALITY_OR_LIFE = gettext_noop("is required unless the life of the coating is given")
FAILED_BEFORE_APPLIED = gettext_noop("must be on or after the day the coating was applied, {date}")


class Coating(InputModel):
    quality: Annotated[str, one_of(LIFE_YEARS)] | None = None
    life_years: Life | None = None
    installed_date: IsoDate | None = None
    found_failed_date: IsoDate | None = None

    @model_validator(mode="after")
    def _check_life(self) -> Self:
        if self.quality is None and self.life_years is None:
            raise refusal("quality", QUALITY_OR_LIFE)
        return self

    def check(self, component: BareComponent) -> None:
        installed = self.installed_date or component.in_service_date
        if self.found_failed_date and self.found_failed_date < installed:
            raise refusal(("coating", "found_failed_date"), FAILED_BEFORE_APPLIED, date=installed.isoformat())

    @property
    def life_used_years(self) -> float:
        return LIFE_YEARS[self.quality or ""] if self.life_years is None else self.life_years


class Coatings:
    """The coatings of a batch. Bare steel has a life of 0 and no date."""

    def __init__(self, given: Sequence[Coating | None], components: Sequence[BareComponent]) -> None:
        self.installed_day = days_of(
            (coating.installed_date or component.in_service_date) if coating else None
            for coating, component in zip(given, components, strict=True)
        )
        self.life_years = floats(each.life_used_years if each else 0 for each in given)
        self.failed_day = days_of(each.found_failed_date if each else None for each in given)

    def protection_years(self, start: Integers, days: Integers) -> Floats:
        """The years common to the coating's life and the time from `start`; none once it was found failed.

        This is the coating adjustment of API RP 581 part 2, in one expression.
        """
        covered_from = np.maximum(self.installed_day, start)
        life_left = self.life_years - years(self.installed_day, covered_from)
        overlap = np.maximum(np.minimum(years(covered_from, days), life_left), 0)
        return np.where(self.failed_day <= days, 0.0, overlap)

    def columns(self, day: Integers) -> Json:
        return {
            "coating_installed_date": iso_dates(self.installed_day),
            "coating_life_years": self.life_years,
            "coating_failed": self.failed_day <= day,
        }
