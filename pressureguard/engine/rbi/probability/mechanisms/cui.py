"""Corrosion under insulation of carbon or low-alloy steel (API RP 581 part 2)."""

from typing import Annotated, ClassVar, Literal

from pressureguard.engine.inputs import one_of
from pressureguard.engine.rbi.probability.mechanisms.outside import OutsideCorrosion
from pressureguard.engine.tables import rows_by

INSULATION = rows_by("rbi-probability/insulation_factor", "insulation_type")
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

    @property
    def rate_factors(self) -> dict[str, float]:
        return {
            "insulation_factor": float(INSULATION[self.insulation_type]["factor"]),
            "complexity_factor": COMPLEXITY_FACTORS[self.complexity],
            "insulation_condition_factor": CONDITION_FACTORS[self.insulation_condition],
            **super().rate_factors,
        }
