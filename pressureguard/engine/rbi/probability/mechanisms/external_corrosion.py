"""External corrosion of bare carbon or low-alloy steel (API RP 581 part 2)."""

from typing import ClassVar

from pressureguard.engine.rbi.probability.mechanisms.outside import OutsideCorrosion


class ExternalCorrosion(OutsideCorrosion):
    """rate = base rate x F_EQ."""

    rate_table: ClassVar[str] = "rbi-probability/external_corrosion_rate"
    temperature_range_c: ClassVar[tuple[float, float]] = (-12.0, 121.0)
