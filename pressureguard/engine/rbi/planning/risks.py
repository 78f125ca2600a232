"""Risk against the targets. Probability and the three risks all scale with the damage factor."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Shared
from pressureguard.engine.rbi.consequence import Evaluation
from pressureguard.engine.rbi.planning.crossings import first_crossing
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS, Targets


class Risks:
    """Each component's consequences and upper limits, by criterion. NaN stands for no costs or no target."""

    def __init__(self, pof_per_damage_factor: Floats, consequences: Evaluation, targets: Sequence[Targets]) -> None:
        self.pof_per_damage_factor = pof_per_damage_factor
        self.consequences = {
            "area_risk": consequences.area_m2,
            "safety_risk": consequences.injuries,
            "financial_risk": consequences.cost_usd,
        }
        shared = Shared(targets)
        self.limits = {name: shared.floats(key) for name, key in UPPER_LIMITS.items()}

    def quantities(self, damage_factor: Floats) -> dict[str, Floats]:
        """PoF = gff x DF x FMS, and each risk = PoF x its consequence; all a year."""
        pof = self.pof_per_damage_factor * damage_factor
        risks = {name: pof * consequence for name, consequence in self.consequences.items()}
        return {"damage_factor": damage_factor, "pof": pof, **risks}

    def allowed_damage_factors(self) -> dict[str, Floats]:
        """The damage factor at which each target is reached: infinite with no target or no consequence."""
        per_unit = self.quantities(np.ones_like(self.pof_per_damage_factor))
        with np.errstate(divide="ignore", over="ignore"):
            return {name: np.fmin(limit / per_unit[name], np.inf) for name, limit in self.limits.items()}

    def crossings(self, days: Integers, damage_factor: Floats, wall_shortfall_mm: Floats) -> dict[str, Integers]:
        """Each criterion's first crossing, in the order that settles a tie."""
        quantities = self.quantities(damage_factor)
        excesses = {"thickness": wall_shortfall_mm} | {name: quantities[name] - at for name, at in self.limits.items()}
        return {name: first_crossing(days, excess) for name, excess in excesses.items()}
