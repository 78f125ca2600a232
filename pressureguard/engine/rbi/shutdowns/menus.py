"""What each equipment may be given: one way to meet its legal dates, and one pattern of grades.

Hours and money are the two resources. A use, a capacity or a price has one row a window and one column a resource.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, days_of
from pressureguard.engine.rbi.planning.schedule import projection_days
from pressureguard.engine.rbi.shutdowns.inputs import LONGEST_PERIOD_YEARS, TASKS, ShutdownInput
from pressureguard.engine.rbi.shutdowns.legal import Duties, lawful_duties
from pressureguard.engine.rbi.shutdowns.patterns import most_visits, patterns_of
from pressureguard.engine.rbi.shutdowns.risks import Grid, Group

ACCESS, REGULATION, REQUALIFICATION, GRADED = 0, 1, 2, slice(3, None)
NO_GRADES = 0
# An overrun smaller than this many hours or dollars is rounding.
TOLERANCE = 1e-6
_EQUIPMENT_A_MENU = 250
_FEW = 8
_MOST_PATTERNS, _MOST_RISKS = 25_000, 42_000_000


class Choice(NamedTuple):
    """Positions: of a menu, of a row of its `duties`, which belongs to one equipment, and of a pattern."""

    menu: int
    row: int
    pattern: int = NO_GRADES


class Menu:
    """Equipment that share their windows. `members` are their positions in the input."""

    # One row an equipment, one column a pattern; infinite for a pattern that is dominated.
    risks: Floats

    def __init__(self, given: ShutdownInput, members: list[int], windows: tuple[int, ...]) -> None:
        self.given, self.members, self.windows = given, members, list(windows)
        items = [given.equipment[each] for each in members]
        self.studies, self.dates = [each.study for each in items], [given.windows[each].date for each in windows]
        self.most_visits = most_visits(len(windows), min(_MOST_PATTERNS, _MOST_RISKS // len(given.equipment)))
        self.patterns = patterns_of(len(windows), self.most_visits)
        tasks = [given.tasks | each.tasks for each in items]
        # Equipment, task, resource.
        self.efforts = np.array([[(each[task].hours, each[task].cost_usd) for task in TASKS] for each in tasks], float)
        self.efforts[:, GRADED] *= np.array([len(each.components) for each in self.studies]).reshape(-1, 1, 1)

        ways = [lawful_duties(each, self.dates, given.start_date, given.end_date) for each in self.studies]
        self.duties = [duties for each in ways for duties in each]
        self.owners = np.repeat(np.arange(len(ways)), [len(each) for each in ways])
        self.bounds = np.searchsorted(self.owners, np.arange(len(ways) + 1))
        # Row, window, task: the tasks that come before the graded ones.
        self.legal_tasks = np.zeros((len(self.duties), len(windows), GRADED.start))
        for row, duties in enumerate(self.duties):
            for visit in duties.visits:
                if visit.slot is not None:
                    self.legal_tasks[row, visit.slot] = (1, 1, visit.is_requalification)

    @cached_property
    def group(self) -> Group:
        return Group(self.studies, self.given.risk_measure)

    def rows_of(self, owner: int) -> range:
        return range(self.bounds[owner], self.bounds[owner + 1])

    def compute_risks(self, grid: Grid) -> None:
        risks = self.patterns.mean_risks(self.group, grid, days_of(self.dates).tolist())
        risks[self.patterns.dominated(risks, self.efforts[:, GRADED])] = np.inf
        self.risks = np.ascontiguousarray(risks.T)

    def cheapest_within(self, owner: int, risk: float) -> list[int]:
        """A few of an equipment's patterns that have no more than this risk."""
        within = np.flatnonzero(self.risks[owner] <= risk)
        hours, cost = (self.patterns.has_grade[within].sum(axis=1) @ self.efforts[owner, GRADED]).T
        cheapest: list[int] = within[np.lexsort((hours, cost))[:_FEW]].tolist()
        return cheapest

    def uses(self, rows: Sequence[int], patterns: Sequence[int]) -> Floats:
        """Of each pair, in the menu's own windows."""
        tasks = np.concatenate([self.legal_tasks[rows], self.patterns.has_grade[patterns]], axis=2)
        tasks[..., ACCESS] = tasks.any(axis=2)
        uses: Floats = tasks @ self.efforts[self.owners[rows]]
        return uses


class Quote:
    """A menu at given prices of hours and money: a choice is worth its risk plus the price of what it uses."""

    def __init__(self, menu: Menu, prices: Floats) -> None:
        self.menu, patterns = menu, menu.patterns
        # Equipment, window, task.
        tasks = np.einsum("etr,wr->ewt", menu.efforts, prices[menu.windows])
        self.graded = menu.risks + np.tensordot(tasks[..., GRADED], patterns.has_grade, axes=([1, 2], [1, 2]))
        of_row = tasks[menu.owners]
        legal = (menu.legal_tasks * of_row[..., : GRADED.start]).sum(axis=(1, 2))
        unopened = of_row[..., ACCESS] * (1 - menu.legal_tasks[..., ACCESS])
        # Row, shape: the legal work, and getting into the equipment where that has not.
        self.rest = legal[:, np.newaxis] + unopened @ patterns.shape_visits.T
        of_shape = np.minimum.reduceat(self.graded, patterns.shape_starts, axis=1)
        self.of_row = (of_shape[menu.owners] + self.rest).min(axis=1)
        self.least = np.minimum.reduceat(self.of_row, menu.bounds[:-1])

    def _worths(self, rows: Sequence[int]) -> Floats:
        worths: Floats = self.graded[self.menu.owners[rows]] + self.rest[rows].take(self.menu.patterns.shape_of, 1)
        return worths

    def best(self) -> Iterator[tuple[int, int]]:
        """Each equipment's row and pattern."""
        rows = np.lexsort((self.of_row, self.menu.owners))[self.menu.bounds[:-1]].tolist()
        return zip(rows, self._worths(rows).argmin(axis=1).tolist(), strict=True)

    def near_best(self, owner: int, margin: float, most: int) -> tuple[list[tuple[int, int]], float]:
        """The rows and patterns within `margin` of the best, and how far above the best any other is at least."""
        own = np.array(self.menu.rows_of(owner))
        own = own[self.of_row[own] <= self.least[owner] + margin]
        rows = own[self.of_row[own].argsort()[: most + 1]].tolist()
        excess = (self._worths(rows) - self.least[owner]).ravel()
        kept = np.flatnonzero(excess <= margin)
        if len(kept) > most:
            kept = kept[np.argpartition(excess[kept], most)]
            kept, margin = kept[:most], float(excess[kept[most]])
        pairs = (divmod(each, len(self.menu.patterns.grades)) for each in kept.tolist())
        return [(rows[row], pattern) for row, pattern in pairs], margin


class Catalogue:
    """The menus of all the equipment, and what the windows can hold."""

    def __init__(self, given: ShutdownInput) -> None:
        self.given, self.size = given, len(given.equipment)
        windows = {unit: given.windows_of(unit) for unit in {each.unit for each in given.equipment}}
        sharing = defaultdict(list)
        for position, each in enumerate(given.equipment):
            sharing[windows[each.unit]].append(position)
        self.menus = [
            Menu(given, members[first : first + _EQUIPMENT_A_MENU], shared)
            for shared, members in sharing.items()
            for first in range(0, len(members), _EQUIPMENT_A_MENU)
        ]
        limits = [(each.hours, np.inf if each.budget_usd is None else each.budget_usd) for each in given.windows]
        self.capacity = np.array(limits, dtype=float)

    @cached_property
    def grid(self) -> Grid:
        """Every half year, the windows and the end."""
        given, end = self.given, self.given.end_date.toordinal()
        windows = {each.date.toordinal() for each in given.windows}
        steps = (day for day in projection_days(given.start_date, LONGEST_PERIOD_YEARS) if day < end)
        nodes = sorted([(day, 0) for day in {*steps, *windows, end}] + [(day, -1) for day in windows])
        days, flags = np.array(nodes).T
        return Grid(days, -flags)

    def compute_risks(self, on_progress: Callable[[int, int], None]) -> None:
        done = 0
        for menu in self.menus:
            on_progress(done, self.size)
            menu.compute_risks(self.grid)
            done += len(menu.members)
        on_progress(done, self.size)

    def any_duties(self) -> Iterator[Duties]:
        return (duties for menu in self.menus for duties in menu.duties)

    def legal_choices(self) -> list[Choice]:
        return [Choice(position, row) for position, menu in enumerate(self.menus) for row in range(len(menu.duties))]

    def member(self, choice: Choice) -> int:
        menu = self.menus[choice.menu]
        return int(menu.members[menu.owners[choice.row]])

    def risks(self, choices: Iterable[Choice]) -> Floats:
        return np.array([self.menus[menu].risks[self.menus[menu].owners[row], each] for menu, row, each in choices])

    def uses(self, choices: Sequence[Choice]) -> Floats:
        table, uses = np.array(choices), np.zeros((len(choices), *self.capacity.shape))
        for position in np.unique(table[:, 0]):
            menu, own = self.menus[position], np.flatnonzero(table[:, 0] == position)
            uses[np.ix_(own, np.array(menu.windows, dtype=int))] = menu.uses(*table[own, 1:].T)
        return uses

    def overrun(self, use: Floats) -> Floats:
        return np.where(use > self.capacity + TOLERANCE, use - self.capacity, 0.0)

    def fits(self, choices: Sequence[Choice]) -> bool:
        return not self.overrun(self.uses(choices).sum(axis=0)).any()
