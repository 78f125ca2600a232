"""From readings to surveys: the thinnest usable reading of each location and date. Dates are day numbers."""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask
from pressureguard.engine.errors import refusal
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.quantities import THICKEST_CREDIBLE
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput

ALL_SET_ASIDE = gettext_noop(
    "must include at least one no thicker than {high} mm, 1.5 times the furnished thickness: check their unit"
)


class Readings(NamedTuple):
    """In the order of the input. `location` indexes `names`, which are in order of first appearance."""

    names: list[str]
    location: Integers
    day: Integers
    thickness_mm: Floats
    share_of_furnished: Floats
    is_set_aside: Mask


class Surveys(NamedTuple):
    """Sorted by location, then date. `first` and `last` index the other arrays, once for each usable location."""

    reading: Integers
    location: Integers
    day: Integers
    service_day: Integers  # not before the start of service, since no metal is lost until then
    thickness_mm: Floats
    first: Integers
    last: Integers

    @property
    def has_previous(self) -> Mask:
        return self.last > self.first

    @property
    def previous(self) -> Integers:
        """The survey before the last, or the last itself where there is only one."""
        return np.maximum(self.last - 1, self.first)


def readings_of(given: ThicknessInput) -> Readings:
    numbers: dict[str, int] = {}
    location = np.array([numbers.setdefault(reading.location, len(numbers)) for reading in given.readings])
    day = np.array([reading.date.toordinal() for reading in given.readings])
    thickness = np.array([reading.thickness_mm for reading in given.readings])
    furnished = given.component.furnished_thickness_mm
    with np.errstate(over="ignore"):
        share = thickness / furnished
    is_set_aside = share > THICKEST_CREDIBLE + ROUNDING
    if is_set_aside.all():
        raise refusal("readings", ALL_SET_ASIDE, high=THICKEST_CREDIBLE * furnished)
    return Readings(list(numbers), location, day, thickness, share, is_set_aside)


def surveys_of(readings: Readings, in_service_day: int) -> Surveys:
    order = np.lexsort((readings.thickness_mm, readings.day, readings.location))  # stable: the first wins a tie
    order = order[~readings.is_set_aside[order]]
    chosen = order[_changes(readings.location[order]) | _changes(readings.day[order])]
    location, day = readings.location[chosen], readings.day[chosen]
    first = np.flatnonzero(_changes(location))
    last = np.append(first[1:], len(chosen)) - 1
    return Surveys(chosen, location, day, np.maximum(day, in_service_day), readings.thickness_mm[chosen], first, last)


def _changes(values: Integers) -> Mask:
    """True at the start of each run of equal values."""
    return np.concatenate(([True], values[1:] != values[:-1]))
