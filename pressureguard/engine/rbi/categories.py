"""The five categories of probability or of consequence (API RP 581)."""

from itertools import pairwise

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, Integers
from pressureguard.engine.tables import read_table


class Scale:
    """A table's column of upper limits. The last category has none."""

    def __init__(self, table: str, column: str) -> None:
        self.limits = [float(row[column]) for row in read_table(table)[:-1]]

    def rank(self, values: Floats) -> Integers:
        """From 0: the first category whose limit is not exceeded."""
        return np.searchsorted(np.array(self.limits) * (1 + ROUNDING), values)

    def bounds(self, values: Floats) -> list[list[float | None]]:
        """The two limits of each value's category. None at either end of the scale."""
        pairs = list(pairwise([None, *self.limits, None]))
        return [list(pairs[rank]) for rank in self.rank(values).tolist()]


POF = Scale("rbi-probability/probability_categories", "pof_at_most_per_year")
DAMAGE_FACTOR = Scale("rbi-probability/probability_categories", "damage_factor_at_most")
AREA = Scale("rbi-consequence/consequence_categories", "maximum_area_m2")
INJURIES = Scale("rbi-consequence/consequence_categories", "maximum_injuries")
COST = Scale("rbi-consequence/consequence_categories", "maximum_cost_usd")
