"""The integer programmes: one column a choice, one row an equipment, and one for each limit of a window.

There are millions of choices, so the linear relaxation prices them and only the promising ones become columns. Its
prices also give a bound that holds for all of them (Lagrange), from which the gap is counted.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from time import monotonic
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from pressureguard.engine.columns import Floats
from pressureguard.engine.rbi.shutdowns.menus import Catalogue, Choice, Quote

# The solver's tolerances are absolute, so an objective is scaled to about this.
_OBJECTIVE_SIZE = 1e5
_EXACT = 1e-8
_SOLVED = 0
# The columns of each integer programme in turn, until the gap is closed.
_COLUMNS = (4_000, 16_000, 64_000)
# Beyond one for each equipment, the columns that a round of pricing hands to the next. Fewer solve faster.
_SPARE_COLUMNS = 1_500


class Deadline:
    """The engine's only use of a clock: it bounds the search, and dates nothing."""

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    @property
    def left(self) -> float:
        return max(self._end - monotonic(), 0)

    @contextmanager
    def paused(self) -> Iterator[None]:
        start = monotonic()
        yield
        self._end += monotonic() - start


class Lawful(NamedTuple):
    """The legal work that overruns the windows least, of all that was tried; None if time ran out before any."""

    choices: list[Choice] | None
    is_overrun_proven: bool
    is_least: bool


class Solution(NamedTuple):
    """No schedule has less risk than `bound`."""

    choices: list[Choice]
    risk: float
    bound: float

    def is_within(self, gap: float) -> bool:
        return self.risk - self.bound <= max(gap, 10 * _EXACT) * self.risk


class _Rows:
    """The constraints over some choices. Each resource is counted in its mean use, which keeps the rows alike."""

    def __init__(self, catalogue: Catalogue, choices: Sequence[Choice]) -> None:
        self.choices, uses = choices, catalogue.uses(choices)
        self.is_limited = np.isfinite(catalogue.capacity)
        typical = uses.sum(axis=(0, 1)) / np.maximum(np.count_nonzero(uses, axis=(0, 1)), 1)
        self.units = np.broadcast_to(np.where(typical > 0, typical, 1), self.is_limited.shape)[self.is_limited]
        self.uses = sparse.csr_array((uses[:, self.is_limited] / self.units).T)
        self.capacity = catalogue.capacity[self.is_limited] / self.units
        cells = ([catalogue.member(each) for each in choices], np.arange(len(choices)))
        self.one_each = sparse.csr_array((np.ones(len(choices)), cells), shape=(catalogue.size, len(choices)))

    def chosen(self, values: Floats) -> list[Choice]:
        return [each for each, value in zip(self.choices, values.tolist(), strict=False) if value > 0.5]


def least_overrun(catalogue: Catalogue, deadline: Deadline) -> Lawful:
    """The legal work alone. An overrun of hours and one of money each weigh as the visits that they would pay for."""
    rows = _Rows(catalogue, catalogue.legal_choices())
    limits, size = len(rows.capacity), len(rows.choices)
    is_choice = np.arange(size + limits) < size
    found = milp(
        np.where(is_choice, 0, 100.0),
        integrality=is_choice.astype(int),
        bounds=Bounds(0, np.where(is_choice, 1, np.inf)),
        constraints=[
            LinearConstraint(sparse.hstack([rows.one_each, sparse.csr_array((catalogue.size, limits))]), 1, 1),
            LinearConstraint(sparse.hstack([rows.uses, -sparse.eye_array(limits)]), ub=rows.capacity),
        ],
        options={"time_limit": deadline.left},
    )
    if found.x is None:
        return Lawful(None, is_overrun_proven=False, is_least=False)
    choices, is_least = rows.chosen(found.x), found.status == _SOLVED
    is_proven = not catalogue.fits(choices) and (is_least or found.mip_dual_bound > 1e-4)
    return Lawful(choices, is_proven, is_least)


def least_risk(catalogue: Catalogue, lawful: list[Choice], deadline: Deadline) -> Solution:
    """`lawful` fits the windows, and is the answer if time allows no better."""
    gap = catalogue.given.gap_percent / 100
    columns, prices, bound = _relax(catalogue, lawful, gap, deadline)
    best = Solution(lawful, float(catalogue.risks(lawful).sum()), bound)
    if not best.is_within(0) and deadline.left:
        best, _proven = _improved(catalogue, best, columns, gap, deadline.left / 2)
    for most in _COLUMNS:
        if best.is_within(gap) or not deadline.left:
            break
        near, margin = _near_best(catalogue, prices, best.risk - bound, max(most // catalogue.size, 1))
        best, proven = _improved(catalogue, best, [*columns, *near], gap, deadline.left)
        # A schedule with any choice that was left out has at least `bound + margin`.
        best = best._replace(bound=max(best.bound, min(proven, bound + margin)))
    return _thrifty(catalogue, best, gap)


def _relax(
    catalogue: Catalogue, lawful: list[Choice], gap: float, deadline: Deadline
) -> tuple[list[Choice], Floats, float]:
    """Column generation. Gives the promising choices, the prices of the best bound, and that bound."""
    columns, prices = dict.fromkeys(lawful), np.zeros(catalogue.capacity.shape)
    best_prices, best_bound, relaxed = prices, 0.0, float(catalogue.risks(lawful).sum())
    limits = np.where(np.isfinite(catalogue.capacity), catalogue.capacity, 0)
    while relaxed > 0:
        known, bound = len(columns), -float((prices * limits).sum())
        for position, menu in enumerate(catalogue.menus):
            quote = Quote(menu, prices)
            bound += float(quote.least.sum())
            columns |= dict.fromkeys(Choice(position, *each) for each in quote.best())
        if bound > best_bound:
            best_prices, best_bound = prices, bound
        is_close = relaxed - best_bound <= max(gap / 10, _EXACT) * relaxed
        if is_close or len(columns) == known or not deadline.left:
            break
        rows, scale = _Rows(catalogue, list(columns)), _OBJECTIVE_SIZE / relaxed
        found = linprog(  # type: ignore[call-overload]  # the stubs omit sparse matrices
            scale * catalogue.risks(columns),
            A_ub=rows.uses,
            b_ub=rows.capacity,
            A_eq=rows.one_each,
            b_eq=np.ones(catalogue.size),
            options={"time_limit": deadline.left / 2},
        )
        if found.status != _SOLVED:
            break
        # Columns are dropped only after a gain, so that the same ones cannot come and go for ever.
        if found.fun / scale < (1 - _EXACT) * relaxed:
            promising = np.lexsort((found.lower.marginals, found.x <= 0))[: catalogue.size + _SPARE_COLUMNS]
            columns = dict.fromkeys(rows.choices[each] for each in promising.tolist())
        prices, relaxed = np.zeros(prices.shape), found.fun / scale
        prices[rows.is_limited] = np.maximum(-found.ineqlin.marginals, 0) / (scale * rows.units)
    return list(columns), best_prices, best_bound


def _near_best(catalogue: Catalogue, prices: Floats, margin: float, most: int) -> tuple[list[Choice], float]:
    """Up to `most` choices an equipment, and how far above its equipment's best any other is at least."""
    choices, least = [], margin
    for position, menu in enumerate(catalogue.menus):
        quote = Quote(menu, prices)
        for owner in range(len(menu.members)):
            pairs, beyond = quote.near_best(owner, margin, most)
            choices += [Choice(position, *each) for each in pairs]
            least = min(least, beyond)
    return choices, least


def _improved(
    catalogue: Catalogue, best: Solution, columns: list[Choice], gap: float, seconds: float
) -> tuple[Solution, float]:
    """The better of `best` and what these columns give, and the least risk that they could give."""
    rows = _Rows(catalogue, list(dict.fromkeys([*best.choices, *columns])))
    scale = _OBJECTIVE_SIZE / (best.bound or best.risk)
    found = milp(
        scale * catalogue.risks(rows.choices),
        integrality=np.ones(len(rows.choices), dtype=int),
        bounds=Bounds(0, 1),
        constraints=[LinearConstraint(rows.one_each, 1, 1), LinearConstraint(rows.uses, ub=rows.capacity)],
        options={"time_limit": seconds, "mip_rel_gap": 0.8 * gap},
    )
    if found.x is None:
        return best, 0.0
    choices = rows.chosen(found.x)
    if (risk := float(catalogue.risks(choices).sum())) < best.risk and catalogue.fits(choices):
        best = Solution(choices, risk, best.bound)
    return best, found.mip_dual_bound / scale


def _thrifty(catalogue: Catalogue, best: Solution, gap: float) -> Solution:
    """Each equipment in turn takes the cheapest choice that fits and is as good, to within the gap asked for.

    Spare hours would otherwise go to inspections that lower a risk by a millionth.
    """
    use, kept = catalogue.uses(best.choices).sum(axis=0), []
    spare = max(best.bound * (1 + gap) - best.risk, 0)
    for choice, risk in zip(best.choices, catalogue.risks(best.choices).tolist(), strict=True):
        menu = catalogue.menus[choice.menu]
        owner = menu.owners[choice.row]
        patterns = dict.fromkeys([choice.pattern, *menu.cheapest_within(owner, risk + min(gap * risk, spare))])
        others = [Choice(choice.menu, row, each) for each in patterns for row in menu.rows_of(owner)]
        uses, own = catalogue.uses(others), others.index(choice)
        after = use - uses[own] + uses
        is_barred = np.asarray(catalogue.overrun(after).any(axis=(1, 2)))
        is_barred[own] = False
        hours, cost = uses.sum(axis=1).round(6).T
        # The sort is stable, and an equipment's legal ways come latest first.
        cheapest = np.lexsort((hours, cost, is_barred))[0]
        use, spare = after[cheapest], spare - (menu.risks[owner, others[cheapest].pattern] - risk)
        kept.append(others[cheapest])
    risk = float(catalogue.risks(kept).sum())
    return Solution(kept, risk, min(best.bound, risk))
