"""Every way to give grades to an equipment's windows, and the risk of each."""

from functools import cache
from itertools import combinations, product
from math import comb

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.rbi.probability.mechanisms.inspections import (
    EFFECTIVE_GRADES,
    GRADE_POSITIONS,
    NO_INSPECTION,
    counts_of,
)
from pressureguard.engine.rbi.shutdowns.risks import Grid, Group, integral

# A, B and C are the first three grades, so a grade's position is also its place among these.
OFFERED = [GRADE_POSITIONS[grade] for grade in EFFECTIVE_GRADES]
_SAME_RISK = 1e-10


def most_visits(slots: int, most_patterns: int) -> int:
    """How many of an equipment's windows may hold a graded inspection, for the patterns to stay so few."""
    sizes = np.cumsum([comb(slots, visits) * len(OFFERED) ** visits for visits in range(slots + 1)])
    return int(np.searchsorted(sizes, most_patterns, side="right")) - 1


class Patterns:
    """`grades` has one row a pattern and one column a window. Those with the same windows, a shape, lie together."""

    def __init__(self, slots: int, visits: int) -> None:
        shapes = [shape for size in range(visits + 1) for shape in combinations(range(slots), size)]
        chosen = [dict(zip(s, each, strict=True)) for s in shapes for each in product(OFFERED, repeat=len(s))]
        rows = [tuple(each.get(slot, NO_INSPECTION) for slot in range(slots)) for each in chosen]
        self.grades: Integers = np.array(rows, dtype=np.int64)
        self.shape_of = np.repeat(np.arange(len(shapes)), [len(OFFERED) ** len(shape) for shape in shapes])
        self.shape_starts = np.searchsorted(self.shape_of, np.arange(len(shapes)))
        self.shape_visits: Floats = (self.grades[self.shape_starts] != NO_INSPECTION).astype(float)
        # Pattern, window, grade.
        self.has_grade: Floats = np.equal.outer(self.grades, OFFERED).astype(float)
        self._positions = {row: position for position, row in enumerate(rows)}
        self._lowerings = [
            (grade, lower, *self._lowered(slot, grade, lower))
            for slot in range(slots)
            for grade in OFFERED
            for lower in (*OFFERED[grade + 1 :], NO_INSPECTION)
        ]
        self._states = [self._states_after(done) for done in range(slots + 1)]

    def _lowered(self, slot: int, grade: int, lower: int) -> tuple[Integers, Integers]:
        """The patterns with `grade` in that window, and the same with `lower` there."""
        found = np.flatnonzero(self.grades[:, slot] == grade)
        rows = self.grades[found]
        rows[:, slot] = lower
        return found, np.array([self._positions[tuple(row)] for row in rows.tolist()], dtype=np.int64)

    def _states_after(self, done: int) -> tuple[Integers, Integers]:
        """All that risk depends on: the count of each grade, then the last window graded, from 1. And each one's."""
        past = self.grades[:, :done]
        last = ((past != NO_INSPECTION) * np.arange(1, done + 1)).max(axis=1, initial=0)
        states, which = np.unique(np.vstack([counts_of(past.T), last]).T, axis=0, return_inverse=True)
        return states, which.ravel()

    def mean_risks(self, group: Group, grid: Grid, window_days: list[int]) -> Floats:
        """One row a pattern, one column an equipment. Between two windows, patterns in one state share a projection."""
        days = np.unique(grid.days)
        bounds = [days[0], *window_days, days[-1]]
        total = np.zeros((len(self.grades), len(group.firsts)))
        for done, (states, which) in enumerate(self._states):
            span = days[(days >= bounds[done]) & (days <= bounds[done + 1]), np.newaxis]
            projection = group.project(span)
            factors = (group.damage_factor(projection, s[:-1, np.newaxis], np.array([bounds[s[-1]]])) for s in states)
            total += np.array([integral(span, group.risk(each)) for each in factors])[which]
        mean: Floats = total / np.ptp(days)
        return mean

    def dominated(self, risks: Floats, efforts: Floats) -> Mask:
        """Those that lose nothing by one inspection less, or by a lower grade that takes no more hours or money.

        `efforts` is by equipment, grade and resource.
        """
        found = np.zeros(risks.shape, dtype=bool)
        for grade, lower, patterns, lowered in self._lowerings:
            is_cheaper = lower == NO_INSPECTION or (efforts[:, lower] <= efforts[:, grade]).all(axis=1)
            found[patterns] |= is_cheaper & (risks[lowered] <= risks[patterns] * (1 + _SAME_RISK))
        return found


patterns_of = cache(Patterns)
