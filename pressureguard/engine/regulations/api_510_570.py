"""Inspection intervals of API 510 (pressure vessels) and API 570 (piping), from public summaries of the codes."""

from datetime import date, timedelta
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.tables import read_table, recalled_warnings

Code = Literal["api510", "api570"]
PipingClass = Literal["class_1", "class_2", "class_3", "class_4", "injection_point"]

_TABLE = "thickness/maximum_intervals"
_SHORT_LIFE_YEARS = 4
_SHORT_LIFE_INTERVAL_YEARS = 2


class MaximumIntervals(NamedTuple):
    """An interval is None where the code sets no maximum."""

    thickness_years: float | None
    external_years: float | None
    warnings: list[dict[str, str]]


def maximum_intervals(code: Code, piping_class: PipingClass | None) -> MaximumIntervals:
    row = next(row for row in read_table(_TABLE) if (row["code"], row["piping_class"]) == (code, piping_class or ""))
    thickness, external = row["thickness_interval_years"], row["external_interval_years"]
    return MaximumIntervals(
        thickness_years=float(thickness) if thickness else None,
        external_years=float(external) if external else None,
        warnings=recalled_warnings(_TABLE, row),
    )


def life_intervals(code: Code | NDArray[Any], life_years: Floats) -> dict[str, Floats]:
    """The interval, in years, that each remaining-life rule allows; NaN where the rule does not apply.

    Half the life, except that API 510 allows a vessel with under four years left its whole life, up to two years.
    """
    is_short = (life_years < _SHORT_LIFE_YEARS - ROUNDING) & (code == "api510")
    return {
        "short_life": np.where(is_short, np.minimum(life_years, _SHORT_LIFE_INTERVAL_YEARS), np.nan),
        "half_life": np.where(is_short, np.nan, life_years / 2),
    }


def life_limit_date(code: Code, start: date, retirement: date) -> date:
    """The end of the interval that the life left at `start` allows."""
    life = np.array([max((retirement - start).days, 0) / DAYS_PER_YEAR])
    years = float(np.nanmin(list(life_intervals(code, life).values())))
    return start + timedelta(days=int(years * DAYS_PER_YEAR + ROUNDING))
