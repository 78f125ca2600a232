"""What each input says of its component, as columns. Dates are day numbers; NaN stands for none."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Floats, Integers, Mask, days_of, floats
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput


class Parts(NamedTuple):
    code: NDArray[Any]
    furnished_mm: Floats
    in_service_day: Integers
    today: Integers
    tolerance_mm: Floats
    least_rate: Floats
    from_first_reading: Mask
    owner_maximum_years: Floats
    planned_day: Floats

    def at(self, rows: Integers) -> "Parts":
        return Parts._make(column[rows] for column in self)


def parts_of(inputs: Sequence[ThicknessInput]) -> Parts:
    planned = (each.planned_inspection_date for each in inputs)
    return Parts(
        code=np.array([each.component.code for each in inputs]),
        furnished_mm=floats(each.component.furnished_thickness_mm for each in inputs),
        in_service_day=days_of(each.component.in_service_date for each in inputs),
        today=days_of(each.date for each in inputs),
        tolerance_mm=floats(each.measurement_tolerance_mm for each in inputs),
        least_rate=floats(each.minimum_corrosion_rate_mm_per_year for each in inputs),
        from_first_reading=np.array([each.long_term_baseline == "first_reading" for each in inputs]),
        owner_maximum_years=floats(each.maximum_interval_years for each in inputs),
        planned_day=floats(each.toordinal() if each else None for each in planned),
    )
