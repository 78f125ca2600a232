"""A batch of cases as arrays. A value per case has the shape (n,); a value per hole, (4, n)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pressureguard.engine.columns import Columns, Floats, Mask, floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.inputs import Case


def per_hole(rows: Iterable[Sequence[float]]) -> Floats:
    return np.array(list(rows), dtype=float).T


class Batch:
    """What several steps need to know about every case."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self.cases = cases
        self.inputs = [case.consequence for case in cases]
        self.fluids = [lookups.FLUIDS[each.fluid] for each in self.inputs]
        self.fluid_names = np.array([each.fluid for each in self.inputs])
        self.final_phases = [
            fluid.ambient_phase if each.stored_phase == "liquid" else "gas"
            for each, fluid in zip(self.inputs, self.fluids, strict=True)
        ]
        self.temperature_c = floats(case.operating_temperature_c for case in cases)
        self.pressure_mpa = floats(each.operating_pressure_mpa for each in self.inputs)
        self.liquid_density_kg_per_m3 = self.fluid_property("liquid_density_kg_per_m3")
        self.frequency_per_year = per_hole(lookups.FREQUENCIES_PER_YEAR[case.type] for case in cases)
        self.total_frequency_per_year: Floats = self.frequency_per_year.sum(axis=0)
        self.weight = self.frequency_per_year / self.total_frequency_per_year

    def fluid_property(self, name: str) -> Floats:
        """The measured value where the input has one, else the table's."""
        measured = floats(getattr(each, name) for each in self.inputs)
        return np.where(np.isnan(measured), floats(getattr(fluid, name) for fluid in self.fluids), measured)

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


def warn(code: str, applies: Mask) -> list[tuple[int, Json]]:
    return [(index, {"code": code}) for index in np.flatnonzero(applies).tolist()]
