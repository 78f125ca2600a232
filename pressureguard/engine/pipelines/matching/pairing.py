"""Which defect of one run is which of the other, once their welds are aligned.

Two reports of a defect differ by a shift that all of its joint shares (the weld's position, the tool's rotation) and by
noise of their own. Both are learnt from the pairs of one round and used in the next. Each round takes the one-to-one
pairing of least cost, so that in a dense patch the pattern decides and not the nearest neighbour.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.pipelines.matching.alignment import Alignment
from pressureguard.engine.pipelines.matching.assignment import best_pairs
from pressureguard.engine.pipelines.matching.listing import HOURS_A_TURN, Defects

_ROUNDS = 5
_NEIGHBOURS = 12
# The least and the first standard deviations of a pair's difference: along the pipe in m, and round it in hours.
_LEAST_AXIAL_M, _FIRST_AXIAL_M = 0.01, 0.12
_LEAST_CLOCK_HOURS, _FIRST_CLOCK_HOURS = 0.05, 0.5
# The same for the logarithm of a ratio of lengths or widths, and for a depth in % of the wall.
_LEAST_RATIO, _FIRST_RATIO = 0.1, 0.45
_LEAST_DEPTH, _FIRST_DEPTH = 3.0, 10.0
# Tools box a large defect differently, which moves its centre by this share of its size.
_SHARE_OF_SIZE = 0.1
# Costs are negative log-likelihoods. A pair is worth making under this one.
_GATE = 13.0
# Sizes choose between neighbours, but never part two reports at one place: that would hide the fastest growth.
_MOST_SIZE_COST = 6.0
_OTHER_SURFACE_COST = 2.5
# A pair is doubtful if a rival for one of its defects costs no more than this above it.
_CLEAR_LEAD = 1.0
_ENOUGH_PAIRS = 12
_MAD_TO_DEVIATION = 1.4826


@dataclass(frozen=True)
class Pairs:
    """Rows of the earlier and the later defects, and by how much the later one is off after alignment."""

    earlier: Integers
    later: Integers
    axial_gap_m: Floats
    clock_gap_hours: Floats
    is_doubtful: Mask
    # By which the later run's clock is ahead throughout; NaN if a run has no clock positions.
    clock_offset_hours: float

    def without(self, is_dropped: Mask) -> "Pairs":
        columns: dict[str, Any] = {
            key: each[~is_dropped] for key, each in vars(self).items() if isinstance(each, np.ndarray)
        }
        return replace(self, **columns)


def _turned(hours: Floats) -> Floats:
    """The shorter way round, from -6 to 6."""
    return (hours + HOURS_A_TURN / 2) % HOURS_A_TURN - HOURS_A_TURN / 2


def _spread(values: Floats, least: float, otherwise: float) -> tuple[float, float]:
    """A median and a standard deviation that wrong pairs do not move."""
    values = values[~np.isnan(values)]
    if len(values) < _ENOUGH_PAIRS:
        return 0.0, otherwise
    middle = float(np.median(values))
    return middle, max(least, _MAD_TO_DEVIATION * float(np.median(np.abs(values - middle))))


@dataclass(frozen=True)
class _Shift:
    """For each later defect, how far from its partner it is expected to be, and the variance of that."""

    mean: Floats
    variance: Floats

    @classmethod
    def unknown(cls, count: int, deviation: float) -> "_Shift":
        return cls(np.zeros(count), np.full(count, deviation**2))

    @classmethod
    def learnt(cls, gaps: Floats, rows: Integers, joints: Integers, least: float, first: float) -> "_Shift":
        """From the other pairs of its joint. `rows`, in rising order, are the later defects that have these `gaps`."""
        rows, gaps = rows[~np.isnan(gaps)], gaps[~np.isnan(gaps)]
        own = joints[rows]
        middle, whole = _spread(gaps[np.diff(own, prepend=-1) > 0], 2 * least, first)
        noise = _spread(np.diff(gaps)[np.diff(own) == 0] / np.sqrt(2), least, whole)[1]
        shared = max(whole**2 - noise**2, least**2)
        sums = np.bincount(own, gaps - middle, joints.max() + 1)[joints].astype(np.float64)
        counts = np.bincount(own, minlength=joints.max() + 1)[joints].astype(np.float64)
        sums[rows] -= gaps - middle
        counts[rows] -= 1
        weight = counts + noise**2 / shared
        return cls(middle + sums / weight, noise**2 * (1 + 1 / weight))


@dataclass
class _Matcher:
    earlier: Defects
    later: Defects
    # The centres, on the later run's odometer.
    earlier_m: Floats
    later_m: Floats
    hours_per_mm: float
    clock_offset: float = 0.0

    def gaps(self, rows: Integers, columns: Integers) -> tuple[Floats, Floats]:
        turn = self.later.clock_hours[rows] - self.earlier.clock_hours[columns] - self.clock_offset
        return self.later_m[rows] - self.earlier_m[columns], _turned(turn)

    def size_changes(self, rows: Integers, columns: Integers) -> list[Floats]:
        changes: list[Floats] = [self.later.depth_percent[rows] - self.earlier.depth_percent[columns]]
        for key in ("length_mm", "width_mm"):
            # A millimetre or two is noise on a pit, and a width may be zero.
            changes.append(np.log((getattr(self.later, key)[rows] + 5) / (getattr(self.earlier, key)[columns] + 5)))
        return changes

    def find_clock_offset(self) -> float:
        """The commonest turn between defects at the same distance. Those with few neighbours count most."""
        rows, columns = _neighbours(self.later_m[:, None], self.earlier_m[:, None], 3 * _FIRST_AXIAL_M)
        turns = self.gaps(rows, columns)[1]
        rows, turns = rows[~np.isnan(turns)], turns[~np.isnan(turns)]
        if len(np.unique(rows)) < _ENOUGH_PAIRS:
            return 0.0
        counts, edges = np.histogram(turns, 144, (-6, 6), weights=1 / np.bincount(rows)[rows] ** 2)
        smoothed = sum(np.roll(counts, step) * (5 - abs(step)) for step in range(-4, 5))
        return float(edges[np.argmax(smoothed)] + np.diff(edges)[0] / 2)

    def candidates(self, axial: _Shift, clock: _Shift) -> tuple[Integers, Integers]:
        units = [np.sqrt(np.median(each.variance)) for each in (axial, clock)]
        radius = HOURS_A_TURN / (2 * np.pi) / units[1]

        def points(distance_m: Floats, hours: Floats) -> Floats:
            angle = hours * 2 * np.pi / HOURS_A_TURN
            return np.column_stack([distance_m / units[0], radius * np.cos(angle), radius * np.sin(angle)])

        later = points(self.later_m - axial.mean, self.later.clock_hours - self.clock_offset - clock.mean)
        earlier = points(self.earlier_m, self.earlier.clock_hours)
        has_clock = [~np.isnan(each[:, 1]) for each in (later, earlier)]
        # Far enough for the centre of a long defect. One without a clock position may be anywhere round the pipe.
        reach = 8 + 1 / units[0]
        searches = [
            (has_clock[0], has_clock[1], 3),
            (has_clock[0], ~has_clock[1], 1),
            (~has_clock[0], np.ones(len(earlier), bool), 1),
        ]
        found = []
        for asking, asked, axes in searches:
            rows, columns = _neighbours(later[asking, :axes], earlier[asked, :axes], reach)
            found.append((np.flatnonzero(asking)[rows], np.flatnonzero(asked)[columns]))
        return np.concatenate([each[0] for each in found]), np.concatenate([each[1] for each in found])

    def place_costs(self, rows: Integers, columns: Integers, axial: _Shift, clock: _Shift) -> Floats:
        costs = np.zeros(len(rows))
        axes = (("length_mm", 0.001, axial), ("width_mm", self.hours_per_mm, clock))
        for gap, (key, per_mm, shift) in zip(self.gaps(rows, columns), axes, strict=True):
            size = np.nan_to_num(np.fmax(getattr(self.later, key)[rows], getattr(self.earlier, key)[columns]))
            variance = shift.variance[rows] + (_SHARE_OF_SIZE * per_mm * size) ** 2
            # The second term stops a large defect from being a cheap partner for all around it.
            cost = _tailed((gap - shift.mean[rows]) ** 2 / variance, 12) + np.log(variance / shift.variance[rows]) / 2
            costs += np.where(np.isnan(cost), 1, cost)
        return costs

    def size_costs(self, rows: Integers, columns: Integers, spreads: list[tuple[float, float]]) -> Floats:
        changes = zip(self.size_changes(rows, columns), spreads, strict=True)
        costs = sum(np.nan_to_num(_tailed(((each - middle) / spread) ** 2, 5)) for each, (middle, spread) in changes)
        sides = [
            (each.surface == "internal").astype(np.int8) - (each.surface == "external")
            for each in (self.later, self.earlier)
        ]
        costs = costs + _OTHER_SURFACE_COST * (sides[0][rows] * sides[1][columns] < 0)
        return np.asarray(_MOST_SIZE_COST * np.tanh(costs / _MOST_SIZE_COST))


def _tailed(squared: Floats, freedom: float) -> Floats:
    """Student's negative log-density: half the square near zero, and less beyond, since tools have outliers."""
    return np.asarray((freedom + 1) / 2 * np.log1p(squared / freedom))


def _neighbours(asking: Floats, asked: Floats, reach: float) -> tuple[Integers, Integers]:
    if not len(asking) or not len(asked):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    tree = KDTree(asked, balanced_tree=False)
    nearest = np.asarray(tree.query(asking, k=_NEIGHBOURS, distance_upper_bound=reach)[1])
    rows, ranks = np.nonzero(nearest < len(asked))
    return rows, nearest[rows, ranks]


def pair_defects(earlier: Defects, later: Defects, alignment: Alignment, outside_diameter_mm: float) -> Pairs:
    centres = (
        alignment.to_later(earlier.distance_m) + earlier.length_mm / 2000,
        later.distance_m + later.length_mm / 2000,
    )
    matcher = _Matcher(earlier, later, *centres, HOURS_A_TURN / (np.pi * outside_diameter_mm))
    if not len(earlier) or not len(later):
        none = np.zeros(0, np.int64)
        return Pairs(none, none, np.zeros(0), np.zeros(0), np.zeros(0, bool), np.nan)
    matcher.clock_offset = matcher.find_clock_offset()
    joints, is_reached = alignment.span_of(later.distance_m), alignment.reaches(later.distance_m)
    axial, clock = _Shift.unknown(len(later), _FIRST_AXIAL_M), _Shift.unknown(len(later), _FIRST_CLOCK_HOURS)
    size_limits = [(_LEAST_DEPTH, _FIRST_DEPTH), *[(_LEAST_RATIO, _FIRST_RATIO)] * 2]
    spreads = [(0.0, first) for _least, first in size_limits]
    for _round in range(_ROUNDS):
        rows, columns = matcher.candidates(axial, clock)
        costs = matcher.place_costs(rows, columns, axial, clock)
        is_near = (costs < _GATE) & is_reached[rows]
        rows, columns = rows[is_near], columns[is_near]
        costs = costs[is_near] + matcher.size_costs(rows, columns, spreads)
        chosen = best_pairs(rows, columns, _GATE - costs)
        chosen = chosen[np.argsort(rows[chosen])]
        paired = rows[chosen], columns[chosen]
        gaps = matcher.gaps(*paired)
        axial = _Shift.learnt(gaps[0], paired[0], joints, _LEAST_AXIAL_M, _FIRST_AXIAL_M)
        clock = _Shift.learnt(gaps[1], paired[0], joints, _LEAST_CLOCK_HOURS, _FIRST_CLOCK_HOURS)
        spreads = [_spread(each, *own) for each, own in zip(matcher.size_changes(*paired), size_limits, strict=True)]
    turn = _spread(gaps[1], 0, 0)[0]
    offset = np.nan if np.isnan(gaps[1]).all() else matcher.clock_offset + turn
    return Pairs(paired[1], paired[0], gaps[0], gaps[1] - turn, _doubtful(rows, columns, costs, chosen), offset)


def _doubtful(rows: Integers, columns: Integers, costs: Floats, chosen: Integers) -> Mask:
    rivals = costs.copy()
    rivals[chosen] = np.inf
    is_doubtful = np.zeros(len(chosen), bool)
    for owners in (rows, columns):
        best_rival = np.full(owners.max(initial=0) + 1, np.inf)
        np.minimum.at(best_rival, owners, rivals)
        is_doubtful |= best_rival[owners[chosen]] < costs[chosen] + _CLEAR_LEAD
    return is_doubtful
