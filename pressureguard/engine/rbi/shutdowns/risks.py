"""The risk of some equipment after any inspections. The planner reaches the damage factors through here alone."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.rbi import consequence
from pressureguard.engine.rbi.planning.crossings import Earliest, earliest
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.planning.plan import Fleet
from pressureguard.engine.rbi.planning.risks import Risks
from pressureguard.engine.rbi.probability.batch import Projection
from pressureguard.engine.rbi.probability.mechanisms.inspections import NO_INSPECTION, counts_of


class Grid(NamedTuple):
    """The days on which risk is computed. A window's day comes twice: just before its work, then just after."""

    days: Integers
    is_before: Integers


class Course(NamedTuple):
    """One column an equipment. `curve` has one row for each day of the grid."""

    mean: Floats
    curve: Floats
    passed: Earliest


def integral(days: Integers, values: Floats) -> Floats:
    """By trapezoids, down the rows."""
    area: Floats = (np.diff(days, axis=0) * (values[1:] + values[:-1])).sum(axis=0) / 2
    return area


class Group:
    """Equipment whose components are projected together. Arguments have one column an equipment, or one for all."""

    def __init__(self, studies: Sequence[RbiInput], measure: str) -> None:
        fleet = Fleet(studies)
        self.batch, self.firsts = fleet.batch(), [span.start for span in fleet.spans]
        self.owners = np.repeat(np.arange(len(studies)), fleet.sizes)
        self.risks = Risks(self.batch.pof_per_damage_factor, consequence.Evaluation(fleet.cases()), fleet.targets)
        self.per_damage_factor = self.risks.quantities(np.ones(len(self.owners)))[measure]
        self.inspectable = {name: each for name, each in self.batch.members.items() if each.takes_inspections}

    def _by_component(self, values: Integers) -> Integers:
        return np.broadcast_to(values, (*values.shape[:-1], len(self.firsts))).take(self.owners, axis=-1)

    def project(self, days: Integers) -> Projection:
        return self.batch.project(self._by_component(days))

    def damage_factor(self, projection: Projection, counts: Integers, last_day: Integers) -> Floats:
        """Of each component, after `counts` more inspections of every mechanism. Right from `last_day` on."""
        counts, last_day = self._by_component(counts), self._by_component(last_day)
        inspected = {name: projection.factor_after(name, counts, last_day) for name in self.inspectable}
        return self.batch.grouping.total(projection.factors | inspected)

    def risk(self, damage_factor: Floats) -> Floats:
        """An equipment's is that of its worst component."""
        return np.maximum.reduceat(damage_factor * self.per_damage_factor, self.firsts, axis=-1)

    def mechanisms(self) -> list[list[str]]:
        """Those of each equipment that a graded inspection looks for."""
        owners = {name: set(self.owners[member.rows].tolist()) for name, member in self.inspectable.items()}
        return [[name for name in owners if each in owners[name]] for each in range(len(self.firsts))]

    def course(self, grid: Grid, visit_days: Integers, grades: Integers) -> Course:
        """The visits have one row each, earliest first, and at least one."""
        visits = np.broadcast_to(np.arange(len(grades))[:, np.newaxis], grades.shape)
        on_grid = np.broadcast_to(grid.days[:, np.newaxis], (len(grid.days), grades.shape[1]))
        done_on_grid = (visit_days[:, np.newaxis] <= on_grid - grid.is_before[:, np.newaxis]).sum(axis=0)
        days, done = np.vstack([on_grid, visit_days, visit_days]), np.vstack([done_on_grid, visits, visits + 1])
        order = np.lexsort((done, days), axis=0)
        days, done = np.take_along_axis(days, order, 0), np.take_along_axis(done, order, 0)
        projection = self.project(days)
        factor, done = projection.damage_factor, self._by_component(done)
        last_days = np.maximum.accumulate(np.where(grades == NO_INSPECTION, grid.days[0], visit_days))
        for visit, last_day in enumerate(last_days, 1):
            after = self.damage_factor(projection, counts_of(grades[:visit]), last_day)
            factor = np.where(done >= visit, after, factor)
        risk = self.risk(factor)
        curve = np.take_along_axis(risk, order.argsort(axis=0), 0)[: len(grid.days)]
        return Course(integral(days, risk) / np.ptp(grid.days), curve, self._passed(projection, factor))

    def _passed(self, projection: Projection, damage_factor: Floats) -> Earliest:
        """The first day on which a target is passed, or a wall is under its minimum."""
        shortfall = self.batch.strength.minimum_thickness_mm - projection.remaining_thickness_mm
        crossings = self.risks.crossings(projection.days, damage_factor, shortfall)
        return earliest({name: np.minimum.reduceat(days, self.firsts) for name, days in crossings.items()})
