"""The least inspection that holds the damage factor under its limit until the end of the plan.

Arrays of grades have one row a mechanism, in the order of their names, and one column a component.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask, flags
from pressureguard.engine.rbi.probability.batch import Projection
from pressureguard.engine.rbi.probability.limit_state import GRADES
from pressureguard.engine.rbi.probability.mechanisms.inspections import GRADE_POSITIONS, NO_INSPECTION

GRADE_A = GRADE_POSITIONS["a"]
LESSER_GRADES = (NO_INSPECTION, GRADE_POSITIONS["c"], GRADE_POSITIONS["b"])
# Where the target is out of reach, a better grade is not worth its cost for less than this gain.
NEAR_BEST = 1.01


class Choice(NamedTuple):
    """`best` and `goal` are damage factors at the end of the plan, NaN where no search was needed.

    `with_lesser_grade` is that factor had one mechanism alone been given the next grade down.
    """

    mechanisms: list[str]
    grades: Integers
    for_thickness: Mask
    to_confirm: Mask
    best: Floats
    goal: Floats
    with_lesser_grade: Floats

    @property
    def by_mechanism(self) -> dict[str, Integers]:
        return dict(zip(self.mechanisms, self.grades, strict=True))


class Trials:
    """Each mechanism's factor on the last day of a projection, for every grade, so that a trial is only a look-up."""

    def __init__(self, projection: Projection, planned_day: Integers) -> None:
        members = projection.batch.members
        self.projection, self.columns = projection, np.arange(len(planned_day))
        self.names = sorted(name for name, member in members.items() if member.takes_inspections)
        self.applies = np.array([members[name].applies for name in self.names])
        self.unplanned = {name: factor[-1] for name, factor in projection.factors.items()}
        self.own = np.array([self.unplanned[name] for name in self.names])
        self.table = np.repeat(self.own[:, np.newaxis], len(GRADES), axis=1)
        for grade in (GRADE_A, *LESSER_GRADES[1:]):
            factors = projection.inspected(dict.fromkeys(self.names, np.full_like(planned_day, grade)), planned_day)
            self.table[:, grade] = [factors[name][-1] for name in self.names]

    def total(self, grades: Integers) -> Floats:
        tried = {name: self.table[row, grades[row], self.columns] for row, name in enumerate(self.names)}
        return self.projection.batch.grouping.total(self.unplanned | tried)


def choose(
    projection: Projection,
    *,
    planned_day: Integers,
    allowed: Floats,
    wall_crosses: Mask,
    given: Sequence[Mapping[str, str] | None],
) -> Choice:
    """The last day of `projection` is the end of the plan. A component's `given` grades replace the choice."""
    trials = Trials(projection, planned_day)
    is_open = flags(each is None for each in given)
    for_thickness = is_open & wall_crosses & _takes_most_wall(trials)
    over = is_open & (projection.damage_factor[-1] > allowed)
    best = trials.total(np.where(trials.applies, GRADE_A, NO_INSPECTION))
    goal = np.where(best <= allowed, allowed, NEAR_BEST * best)
    governs = np.equal.outer(trials.names, projection.governing(-1))
    to_confirm = over & (best > allowed) & (governs | (trials.own > allowed))
    fixed = for_thickness | to_confirm
    grades = _lowered(trials, fixed=fixed, free=over & trials.applies & ~fixed, goal=goal)
    for column, planned in enumerate(given):
        if planned:
            grades[:, column] = [GRADE_POSITIONS.get(planned.get(name, ""), NO_INSPECTION) for name in trials.names]
    best, goal = (np.where(over, each, np.nan) for each in (best, goal))
    return Choice(trials.names, grades, for_thickness, to_confirm, best, goal, _with_lesser_grade(trials, grades))


def _with_lesser_grade(trials: Trials, grades: Integers) -> Floats:
    lesser = np.where(grades < GRADE_POSITIONS["c"], grades + 1, NO_INSPECTION)
    is_lowered = np.eye(len(grades), dtype=bool)[..., np.newaxis]
    return np.array([trials.total(np.where(row, lesser, grades)) for row in is_lowered])


def _takes_most_wall(trials: Trials) -> Mask:
    """Thinning always, and an outside mechanism that has taken more wall than thinning by the end of the plan."""
    losses = {name: loss[-1] for name, loss in trials.projection.wall_losses_mm.items()}
    return np.array([(losses.get(name, 0) > losses["thinning"]) | (name == "thinning") for name in trials.names])


def _lowered(trials: Trials, *, fixed: Mask, free: Mask, goal: Floats) -> Integers:
    """From A everywhere, lower each free grade as far as the goal allows, the smallest own factor first."""
    grades = np.where(fixed | free, GRADE_A, NO_INSPECTION)
    for rows in np.argsort(trials.own, axis=0, kind="stable"):
        undecided = free[rows, trials.columns]
        for grade in LESSER_GRADES:
            tried = grades.copy()
            tried[rows, trials.columns] = grade
            enough = undecided & (trials.total(tried) <= goal)
            grades = np.where(enough, tried, grades)
            undecided = undecided & ~enough
    return grades
