"""Corrosion rates, point to point (API 570, 7.1). A value per wall; NaN where there is none."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask, years
from pressureguard.engine.rbi.thickness.parts import Parts
from pressureguard.engine.rbi.thickness.repairs import NEVER, PROVING_YEARS
from pressureguard.engine.rbi.thickness.surveys import Surveys

_BASES = np.array(["none", "long_term", "short_term", "minimum", "before_repair"])


class Rates(NamedTuple):
    """Rates in mm a year."""

    from_first_reading: Mask
    baseline_day: Integers
    baseline_thickness_mm: Floats
    long_term_span_years: Floats
    short_term_span_years: Floats
    long_term: Floats
    short_term: Floats
    before_repair_span_years: Floats
    before_repair: Floats
    governing: Floats
    basis: NDArray[Any]

    def only(self, walls: Mask) -> "Rates":
        return Rates._make(column[walls] for column in self)


def corrosion_rate(earlier_mm: Floats, later_mm: Floats, span_years: Floats) -> Floats:
    """(earlier - later) / years, in mm a year; NaN when no time has passed."""
    return (earlier_mm - later_mm) / np.where(span_years > 0, span_years, np.nan)


def rates_of(parts: Parts, surveys: Surveys) -> Rates:
    given = parts.at(surveys.part[surveys.last])
    furnished, start = given.furnished_mm, given.in_service_day
    day, thickness = surveys.service_day, surveys.thickness_mm
    first, previous, last = surveys.first, surveys.previous, surveys.last
    is_repaired = surveys.repair_day[first] != NEVER
    from_first = is_repaired | surveys.has_previous & (
        given.from_first_reading | (day[first] == start) | (thickness[first] >= furnished)
    )
    baseline_day, baseline = np.where(from_first, day[first], start), np.where(from_first, thickness[first], furnished)
    long_span = years(baseline_day, day[last])
    short_span = np.where(surveys.has_previous, years(day[previous], day[last]), np.nan)
    long_term = corrosion_rate(baseline, thickness[last], long_span)
    short_term = corrosion_rate(thickness[previous], thickness[last], short_span)
    floor = given.least_rate
    before, before_span, kept = np.full((3, len(last)), np.nan)
    own = np.fmax.reduce([long_term, short_term, floor])
    for wall in np.flatnonzero(is_repaired).tolist():
        # Even with its new metal, a wall may be thinner than furnished: at least that much was lost.
        if thickness[first[wall]] < furnished[wall]:
            before_span[wall] = years(start[wall], day[first[wall]])
            before[wall] = (furnished[wall] - thickness[first[wall]]) / before_span[wall]
        if wall and surveys.location[first[wall]] == surveys.location[first[wall - 1]]:
            before[wall] = np.fmax.reduce([before[wall], own[wall - 1], kept[wall - 1]])
            before_span[wall] = np.fmax(long_span[wall - 1], before_span[wall - 1])
        kept[wall] = before[wall] if long_span[wall] < PROVING_YEARS else np.nan
    candidates = np.array([np.zeros(len(last)), long_term, short_term, floor, kept])
    rate = np.fmax.reduce(candidates)
    return Rates(
        from_first_reading=from_first,
        baseline_day=baseline_day,
        baseline_thickness_mm=baseline,
        long_term_span_years=long_span,
        short_term_span_years=short_span,
        long_term=long_term,
        short_term=short_term,
        before_repair_span_years=before_span,
        before_repair=before,
        governing=rate,
        basis=_BASES[(candidates >= rate * (1 - ROUNDING)).argmax(axis=0)],
    )
