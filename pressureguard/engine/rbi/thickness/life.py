"""Remaining life, due dates and status of each location. Dates are day numbers; NaN stands for none."""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.rbi.thickness.parts import Parts
from pressureguard.engine.regulations.api_510_570 import life_intervals

STATUSES = ("below_minimum", "retirement_passed", "overdue", "ok")  # the worst first
_FURTHEST_DATE_YEARS = 1000


class Life(NamedTuple):
    is_below_minimum: Mask
    allowance_mm: Floats
    years: Floats
    elapsed_years: Floats
    retirement_day: Floats
    life_interval_years: Floats
    life_interval_basis: list[str]
    interval_years: Floats
    interval_basis: list[str]
    next_day: Floats
    status: list[str]


def remaining_life(allowance_mm: Floats, rate_mm_per_year: Floats) -> Floats:
    """Allowance / rate, in years (API 570, 7.1): 0 below the minimum, NaN when nothing is being lost."""
    return np.where(allowance_mm < 0, 0.0, allowance_mm / np.where(rate_mm_per_year > 0, rate_mm_per_year, np.nan))


def add_years(day: Integers, years: Floats) -> Floats:
    """Rounded down to a whole day, so that a due date is never late; NaN beyond 1000 years."""
    days: Floats = np.floor(DAYS_PER_YEAR * np.where(years <= _FURTHEST_DATE_YEARS, years, np.nan) + 1e-6)
    return days + day


def life_of(
    given: Parts, *, last_day: Integers, allowance_mm: Floats, rate: Floats, code_maximum_years: Floats
) -> Life:
    """`given` has an entry for each location."""
    is_below = allowance_mm < 0
    years = remaining_life(allowance_mm, rate)
    by_life = life_intervals(given.code, years)
    interval, basis = _least(
        {
            "below_minimum": np.where(is_below, 0.0, np.nan),
            **by_life,
            "code_maximum": code_maximum_years,
            "owner_maximum": given.owner_maximum_years,
        }
    )
    today = given.today
    retirement_day, next_day = add_years(last_day, years), add_years(last_day, interval)
    holds = np.array([is_below, retirement_day <= today, next_day < today, np.ones_like(is_below)])
    status = [STATUSES[index] for index in holds.argmax(axis=0).tolist()]
    elapsed = (today - last_day) / DAYS_PER_YEAR
    intervals = *_least(by_life), interval, basis
    return Life(is_below, allowance_mm, years, elapsed, retirement_day, *intervals, next_day, status)


def _least(candidates: dict[str, Floats]) -> tuple[Floats, list[str]]:
    """The least candidate and its name. The earlier wins a tie."""
    values = np.array(list(candidates.values()))
    least = np.fmin.reduce(values)
    names = np.array(list(candidates))[(values <= least * (1 + ROUNDING)).argmax(axis=0)]
    return least, np.where(np.isnan(least), "none", names).tolist()
