"""A batch of cases as arrays. A value per case has the shape (n,); a value per hole, (4, n)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Columns, Floats, Mask, Shared, field_floats, rows_for
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.inputs import Case, Consequence


def final_phase(given: Consequence) -> str:
    return lookups.FLUIDS[given.fluid].ambient_phase if given.stored_phase == "liquid" else "gas"


class Batch:
    """What several steps need to know about every case."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self.cases = cases
        self.types = [case.type for case in cases]
        self.inputs = [case.consequence for case in cases]
        self.given = Shared(self.inputs)
        self.fluid_names = self.given.column(lambda each: each.fluid)
        self.final_phases = self.given.column(final_phase)
        self.temperature_c = field_floats(cases, "operating_temperature_c")
        self.pressure_mpa = self.given.floats("operating_pressure_mpa")
        self.liquid_density_kg_per_m3 = self.fluid_property("liquid_density_kg_per_m3")
        self.frequency_per_year = rows_for(self.types, lookups.FREQUENCIES_PER_YEAR)
        self.total_frequency_per_year: Floats = self.frequency_per_year.sum(axis=0)
        self.weight = self.frequency_per_year / self.total_frequency_per_year

    def of_fluid(self, name: str) -> NDArray[Any]:
        """A value of the table of fluids."""
        return self.given.column(lambda each: getattr(lookups.FLUIDS[each.fluid], name))

    def fluid_property(self, name: str) -> Floats:
        """The measured value where the input has one, else the table's."""
        measured = self.given.floats(name)
        return np.where(np.isnan(measured), self.of_fluid(name), measured)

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
