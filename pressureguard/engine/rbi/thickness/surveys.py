"""From readings to surveys: the thinnest usable reading of each location and date. Dates are day numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask
from pressureguard.engine.rbi.quantities import THICKEST_CREDIBLE
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput
from pressureguard.engine.rbi.thickness.parts import Parts
from pressureguard.engine.rbi.thickness.repairs import NEVER, repair_days


class Readings(NamedTuple):
    """In the order of the inputs. `location` indexes `names`, which are each input's in order of first appearance.

    `part` is the number of each reading's input, and `starts` the index of each input's first reading.
    """

    names: list[str]
    starts: Integers
    part: Integers
    location: Integers
    day: Integers
    thickness_mm: Floats
    share_of_furnished: Floats
    is_set_aside: Mask
    repair_day: Integers


class Surveys(NamedTuple):
    """Sorted by location, then date. `first` and `last` index the other arrays, once for each wall.

    A usable location has one wall, and another for each repair after which it was measured.
    """

    reading: Integers
    part: Integers
    location: Integers
    day: Integers
    service_day: Integers  # not before the start of service, since no metal is lost until then
    thickness_mm: Floats
    repair_day: Integers
    first: Integers
    last: Integers

    @property
    def has_previous(self) -> Mask:
        return self.last > self.first

    @property
    def previous(self) -> Integers:
        """The survey before the last, or the last itself where there is only one."""
        return np.maximum(self.last - 1, self.first)

    @property
    def is_in_place(self) -> Mask:
        """For each wall, whether it is the latest of its location."""
        return np.roll(_changes(self.location[self.last]), -1)

    def only(self, walls: Mask) -> "Surveys":
        return self._replace(first=self.first[walls], last=self.last[walls])


def readings_of(inputs: Sequence[ThicknessInput], parts: Parts) -> Readings:
    numbers: dict[tuple[int, str], int] = {}
    listed = [(number, reading) for number, given in enumerate(inputs) for reading in given.readings]
    location = np.array([numbers.setdefault((number, each.location), len(numbers)) for number, each in listed])
    day = np.array([each.date.toordinal() for _number, each in listed])
    thickness = np.array([each.thickness_mm for _number, each in listed])
    counts = np.array([len(given.readings) for given in inputs])
    part, starts = np.repeat(np.arange(len(inputs)), counts), np.cumsum(counts) - counts
    with np.errstate(over="ignore"):
        share = thickness / parts.furnished_mm[part]
    is_set_aside = share > THICKEST_CREDIBLE + ROUNDING
    repaired = np.full(len(day), NEVER)
    for number, given in enumerate(inputs):
        if given.repairs:
            own = slice(starts[number], starts[number] + counts[number])
            places = {each.location: numbers.get((number, each.location), -1) for each in given.repairs}
            at = {name: (location[own] == place) & ~is_set_aside[own] for name, place in places.items()}
            repaired[own] = repair_days(given, at, day[own], thickness[own])
    names = [name for _number, name in numbers]
    return Readings(names, starts, part, location, day, thickness, share, is_set_aside, repaired)


def surveys_of(readings: Readings, parts: Parts) -> Surveys:
    keys = readings.thickness_mm, readings.day, readings.repair_day, readings.location
    order = np.lexsort(keys)  # stable: the first wins a tie
    order = order[~readings.is_set_aside[order]]
    chosen = order[_new_walls(readings, order) | _changes(readings.day[order])]
    starts, day = _new_walls(readings, chosen), readings.day[chosen]
    return Surveys(
        reading=chosen,
        part=readings.part[chosen],
        location=readings.location[chosen],
        day=day,
        service_day=np.maximum(day, parts.in_service_day[readings.part[chosen]]),
        thickness_mm=readings.thickness_mm[chosen],
        repair_day=readings.repair_day[chosen],
        first=np.flatnonzero(starts),
        last=np.flatnonzero(np.roll(starts, -1)),
    )


def _new_walls(readings: Readings, order: Integers) -> Mask:
    return _changes(readings.location[order]) | _changes(readings.repair_day[order])


def _changes(values: Integers) -> Mask:
    """True at the start of each run of equal values."""
    return np.concatenate(([True], values[1:] != values[:-1]))[: len(values)]
