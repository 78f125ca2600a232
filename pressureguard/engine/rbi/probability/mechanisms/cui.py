"""Corrosion under insulation of carbon or low-alloy steel (API RP 581 part 2)."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, Self

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.inputs import one_of
from pressureguard.engine.rbi.probability.mechanisms.outside import OutsideCorrosion
from pressureguard.engine.tables import rows_by

INSULATION = rows_by("rbi-probability/insulation_factor", "insulation_type")
INSULATION_FACTORS = {name: float(row["factor"]) for name, row in INSULATION.items()}
COMPLEXITY_FACTORS = {"below_average": 0.75, "average": 1.0, "above_average": 1.25}
CONDITION_FACTORS = {"below_average": 1.25, "average": 1.0, "above_average": 0.75}

Rating = Literal["below_average", "average", "above_average"]


class Cui(OutsideCorrosion):
    """rate = base rate x F_INS x F_CM x F_IC x F_EQ."""

    rate_table: ClassVar[str] = "rbi-probability/cui_rate"
    temperature_range_c: ClassVar[tuple[float, float]] = (-12.0, 177.0)

    insulation_type: Annotated[str, one_of(INSULATION)] = "unknown"
    complexity: Rating = "average"
    insulation_condition: Rating = "average"

    @classmethod
    def rate_factors(cls, given: Sequence[Self]) -> dict[str, Floats]:
        return {
            "insulation_factor": floats([INSULATION_FACTORS[each.insulation_type] for each in given]),
            "complexity_factor": floats([COMPLEXITY_FACTORS[each.complexity] for each in given]),
            "insulation_condition_factor": floats([CONDITION_FACTORS[each.insulation_condition] for each in given]),
            **super().rate_factors(given),
        }
