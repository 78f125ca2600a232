"""A batch of cases as arrays. A value per case has the shape (n,); a value per hole, (4, n)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pressureguard.engine.columns import Columns, Floats, Mask, field_floats, rows_for
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.inputs import Case


class Batch:
    """What several steps need to know about every case."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self.cases = cases
        self.types = [case.type for case in cases]
        self.inputs = [case.consequence for case in cases]
        self.fluids = [lookups.FLUIDS[each.fluid] for each in self.inputs]
        self.fluid_names = np.array([each.fluid for each in self.inputs])
        self.final_phases = [
            fluid.ambient_phase if each.stored_phase == "liquid" else "gas"
            for each, fluid in zip(self.inputs, self.fluids, strict=True)
        ]
        self.temperature_c = field_floats(cases, "operating_temperature_c")
        self.pressure_mpa = field_floats(self.inputs, "operating_pressure_mpa")
        self.liquid_density_kg_per_m3 = self.fluid_property("liquid_density_kg_per_m3")
        self.frequency_per_year = rows_for(self.types, lookups.FREQUENCIES_PER_YEAR)
        self.total_frequency_per_year: Floats = self.frequency_per_year.sum(axis=0)
        self.weight = self.frequency_per_year / self.total_frequency_per_year

    def fluid_property(self, name: str) -> Floats:
        """The measured value where the input has one, else the table's."""
        measured = field_floats(self.inputs, name)
        return np.where(np.isnan(measured), field_floats(self.fluids, name), measured)

    def mean(self, by_hole: Floats) -> Floats:
        """The average over the holes, weighted by their generic failure frequencies."""
        mean: Floats = (self.weight * by_hole).sum(axis=0)
        return mean


@dataclass(frozen=True)
class Working:
    """What one step adds to the results: keys of each case, keys of each hole, and warnings by the case's index."""

    case: Columns
    hole: dict[str, Any]
    warnings: list[tuple[int, Json]] = field(default_factory=list)


# Writing the working out costs several times the calculation, so a step leaves it until it is asked for.
ShowWorking = Callable[[], Working]


def warn(code: str, applies: Mask) -> list[tuple[int, Json]]:
    return [(index, {"code": code}) for index in np.flatnonzero(applies).tolist()]
