"""Readings that a person should look at again."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import ROUNDING, Mask, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput
from pressureguard.engine.rbi.thickness.parts import Parts
from pressureguard.engine.rbi.thickness.rates import Rates
from pressureguard.engine.rbi.thickness.surveys import Readings, Surveys

FLAGS = ("accelerating", "duplicate", "growth", "outlier", "short_interval", "unit_suspect")
# Shares of the furnished thickness that suggest another unit.
LIKE_INCHES, _LIKE_MILS = 0.05, 10
_SHORT_INTERVAL_YEARS = 0.5


def flags_of(
    inputs: Sequence[ThicknessInput], parts: Parts, readings: Readings, surveys: Surveys, rates: Rates
) -> Mask:
    """A row for each reading and a column for each of FLAGS."""
    tolerance = parts.tolerance_mm[surveys.part]
    raised = np.zeros((len(readings.day), len(FLAGS)), dtype=bool)
    flag = dict(zip(FLAGS, raised.T, strict=True))
    flag["duplicate"][:] = [each for given in inputs for each in _duplicates(given)]
    is_like_mils = readings.share_of_furnished >= _LIKE_MILS - ROUNDING
    flag["unit_suspect"][:] = is_like_mils | (readings.share_of_furnished <= LIKE_INCHES + ROUNDING)
    flag["outlier"][:] = readings.is_set_aside & ~is_like_mils

    # From each survey to the next one of its wall.
    same_wall = (np.diff(surveys.location) == 0) & (np.diff(surveys.repair_day) == 0)
    step = np.where(same_wall, np.diff(surveys.thickness_mm), np.nan)
    rises, falls = step > 2 * tolerance[1:] + ROUNDING, -step > 2 * tolerance[1:] + ROUNDING
    flag["outlier"][surveys.reading[1:-1]] = (rises[:-1] & falls[1:]) | (falls[:-1] & rises[1:])
    flag["growth"][surveys.reading[1:]] = step > tolerance[1:] + ROUNDING

    latest, span = surveys.reading[surveys.last], rates.short_term_span_years
    drop = surveys.thickness_mm[surveys.previous] - surveys.thickness_mm[surveys.last]
    flag["short_interval"][latest] = (span > 0) & (span < _SHORT_INTERVAL_YEARS)
    is_real = drop > tolerance[surveys.last] + ROUNDING
    flag["accelerating"][latest] = is_real & (rates.short_term > 2 * rates.long_term + ROUNDING)
    return raised


def _duplicates(given: ThicknessInput) -> list[bool]:
    first_seen: dict[object, int] = {}
    return [
        first_seen.setdefault((reading.location, reading.date, reading.position or None), index) != index
        for index, reading in enumerate(given.readings)
    ]


def by_reading(raised: Mask) -> list[Json]:
    reading, flag = np.nonzero(raised)
    return [{"index": row, "flag": FLAGS[column]} for row, column in zip(reading.tolist(), flag.tolist(), strict=True)]


def in_context(raised: Mask, readings: Readings, surveys: Surveys) -> list[Json]:
    """Each flag, with the index in `readings` of its location's survey before and after, or None."""
    found = by_reading(raised)
    for each in found:
        index = each["index"]
        here, day = surveys.location == readings.location[index], readings.day[index]
        before, after = (surveys.reading[here & side].tolist() for side in (surveys.day < day, surveys.day > day))
        each["is_set_aside"] = bool(readings.is_set_aside[index])
        each["previous_index"], each["next_index"] = before[-1] if before else None, after[0] if after else None
    return found


def by_location(raised: Mask, readings: Readings, surveys: Surveys) -> list[Json]:
    """For each wall in place, whether any of its readings has each flag, those set aside included."""
    repaired = np.zeros(len(readings.names), dtype=int)
    repaired[surveys.location[surveys.last]] = surveys.repair_day[surveys.last]
    reading, flag = np.nonzero(raised & (readings.day >= repaired[readings.location])[:, None])
    found = np.zeros((len(FLAGS), len(readings.names)), dtype=bool)
    found[flag, readings.location[reading]] = True
    return records(dict(zip(FLAGS, found[:, surveys.location[surveys.last]], strict=True)))
