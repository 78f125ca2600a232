"""Corrosion rates, point to point (API 570, 7.1). A value per location; NaN where there is none."""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask, years
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput
from pressureguard.engine.rbi.thickness.surveys import Surveys

_BASES = np.array(["none", "long_term", "short_term", "minimum"])


class Rates(NamedTuple):
    """Rates in mm a year."""

    from_first_reading: Mask
    baseline_day: Integers
    baseline_thickness_mm: Floats
    long_term_span_years: Floats
    short_term_span_years: Floats
    long_term: Floats
    short_term: Floats
    governing: Floats
    basis: list[str]


def corrosion_rate(earlier_mm: Floats, later_mm: Floats, span_years: Floats) -> Floats:
    """(earlier - later) / years, in mm a year; NaN when no time has passed."""
    return (earlier_mm - later_mm) / np.where(span_years > 0, span_years, np.nan)


def rates_of(given: ThicknessInput, surveys: Surveys) -> Rates:
    furnished, start = given.component.furnished_thickness_mm, given.component.in_service_date.toordinal()
    day, thickness = surveys.service_day, surveys.thickness_mm
    first, previous, last = surveys.first, surveys.previous, surveys.last
    from_first = surveys.has_previous & (
        (given.long_term_baseline == "first_reading") | (day[first] == start) | (thickness[first] >= furnished)
    )
    baseline_day, baseline = np.where(from_first, day[first], start), np.where(from_first, thickness[first], furnished)
    long_span = years(baseline_day, day[last])
    short_span = np.where(surveys.has_previous, years(day[previous], day[last]), np.nan)
    long_term = corrosion_rate(baseline, thickness[last], long_span)
    short_term = corrosion_rate(thickness[previous], thickness[last], short_span)
    floor = np.full(len(last), given.minimum_corrosion_rate_mm_per_year)
    candidates = np.array([np.zeros(len(last)), long_term, short_term, floor])
    rate = np.fmax.reduce(candidates)
    basis = _BASES[(candidates >= rate * (1 - ROUNDING)).argmax(axis=0)].tolist()
    return Rates(from_first, baseline_day, baseline, long_span, short_span, long_term, short_term, rate, basis)
