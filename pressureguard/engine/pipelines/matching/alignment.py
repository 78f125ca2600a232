"""Which girth weld of one run is which of the other.

Odometers drift and slip, runs start at different places, and vendors number welds in their own ways. What two runs
share is the sequence of joint lengths. Stretches whose sequence is unique give anchors; the other welds are reached by
stepping from those.
"""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.spatial import KDTree

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.errors import refusal
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.matching.listing import Listing

NO_WELDS = gettext_noop(
    "lists no girth welds, so the runs cannot be aligned. Import its full pipe tally, or for both runs a listing with "
    "the same joint numbers and the distance from the upstream weld"
)
NOT_ALIGNED = gettext_noop(
    "does not have the same sequence of joints as the earlier run. Check that both cover the same stretch of the same "
    "line, in the same direction"
)

FEWEST_WELDS = 3
_JOINTS_A_SIGNATURE = 8
# Between two signatures of the same joints, once the odometers' ratio is taken out.
_SIGNATURE_NOISE_M = 0.15
# The next best signature must be this many times further away.
_DISTINCT = 2.5
_MOST_SCALE_ERROR = 0.04
# A span this many times the usual joint is taken for two.
_DOUBLE = 1.6
# The two lengths of one span of pipe may differ by this much, and by this share.
_SPAN_NOISE_M, _SPAN_DRIFT = 0.06, 0.0125
# Under half a joint, or a step could land on the next weld.
_WIDEST_STEP_ERROR_M = 3.0
_SPANS_TO_CONFIRM, _SPANS_FOR_SCALE = 3, 10
_START_WELDS, _TRIAL_WELDS = 25, 80
_LEAST_SHARE = 0.5
# How far beyond the outermost welds, or how large a slip, still allows a defect to be placed.
_JOINT_M, _SLIP_M = 15.0, 0.3


@dataclass(frozen=True)
class Alignment:
    """The distances of the same welds in both runs. `method` is `joint_lengths`, `position` or `joint_numbers`."""

    earlier_m: Floats
    later_m: Floats
    method: str
    # The welds, between the outermost aligned ones, that the other run lacks.
    earlier_only: int = 0
    later_only: int = 0

    def to_later(self, distance_m: Floats) -> Floats:
        """An earlier distance as the later odometer would have read it."""
        return distance_m + np.interp(distance_m, self.earlier_m, self.later_m - self.earlier_m)

    def span_of(self, later_m: Floats) -> Integers:
        return np.searchsorted(self.later_m, later_m, side="right")

    def reaches(self, later_m: Floats) -> Mask:
        return np.asarray((later_m >= self.later_m[0] - _JOINT_M) & (later_m <= self.later_m[-1] + _JOINT_M))

    def is_sure(self, later_m: Floats) -> Mask:
        """False where the two runs disagree on the length of pipe, as after a slip or a diversion."""
        earlier, later = np.diff(self.earlier_m), np.diff(self.later_m)
        agrees = np.abs(later - earlier * _scale(self.earlier_m, self.later_m)) <= _SLIP_M + _SPAN_DRIFT * later
        return np.asarray(np.r_[True, agrees, True][self.span_of(later_m)] & self.reaches(later_m))


def align(earlier: Listing, later: Listing) -> Alignment:
    """Raises InputError, under `earlier` or `later`, if the runs cannot be aligned."""
    # A weld may be listed twice, as the end of one thing and the start of another.
    a, b = (np.unique(each.welds.distance_m) for each in (earlier, later))
    if min(len(a), len(b)) < FEWEST_WELDS:
        return _by_joint_numbers(earlier, later, "earlier" if len(a) < FEWEST_WELDS else "later")
    rows, columns = _anchors(a, b)
    method = "joint_lengths" if len(rows) else "position"
    rows, columns = _filled(a, b, *((rows, columns) if len(rows) else _likeliest_start(a, b)))
    if len(rows) < FEWEST_WELDS:
        raise refusal("later", NOT_ALIGNED)
    shared = (
        min(rows[0], columns[0]) + min(np.ptp(rows), np.ptp(columns)) + min(len(a) - rows[-1], len(b) - columns[-1])
    )
    if len(rows) < _LEAST_SHARE * shared:
        raise refusal("later", NOT_ALIGNED)
    return Alignment(a[rows], b[columns], method, *(int(np.ptp(each)) + 1 - len(each) for each in (rows, columns)))


def _scale(a: Floats, b: Floats) -> float:
    """The ratio of the odometers, from the same welds in both."""
    return float(np.median(np.diff(b) / np.diff(a))) if len(a) > 1 else 1.0


def _spans_agree(a: Floats, b: Floats, scale: float) -> Mask:
    return np.asarray(np.abs(np.diff(b) - scale * np.diff(a)) <= _SPAN_NOISE_M + _SPAN_DRIFT * np.diff(b))


def _anchors(a: Floats, b: Floats) -> tuple[Integers, Integers]:
    """Pairs of welds after which the next joints have the same lengths, and like those nowhere else."""
    none = np.zeros(0, np.int64)
    if min(len(a), len(b)) <= _JOINTS_A_SIGNATURE + 1:
        return none, none
    joints = [sliding_window_view(np.diff(each), _JOINTS_A_SIGNATURE) for each in (a, b)]
    means = [each.mean(axis=1) for each in joints]
    shapes = [12 * each / mean[:, None] for each, mean in zip(joints, means, strict=True)]
    # Joints of one length tell nothing, and a missed weld would look like any other missed weld.
    telling = [
        np.flatnonzero(
            (shape.std(axis=1) > _SIGNATURE_NOISE_M / 2) & (own.max(axis=1) < _DOUBLE * np.median(own[:, 0]))
        )
        for shape, own in zip(shapes, joints, strict=True)
    ]
    if not min(map(len, telling)):
        return none, none
    reach = _DISTINCT * _SIGNATURE_NOISE_M
    tree = KDTree(shapes[1][telling[1]])
    gaps, nearest = map(np.asarray, tree.query(shapes[0][telling[0]], k=2, distance_upper_bound=reach))
    is_unique = (gaps[:, 0] < _SIGNATURE_NOISE_M) & (gaps[:, 1] > _DISTINCT * np.maximum(gaps[:, 0], 0.01))
    rows, columns = telling[0][is_unique], telling[1][nearest[is_unique, 0]]
    # A chance likeness seldom lasts: the signature that starts half-way along must agree too.
    partner = np.full(len(a) + _JOINTS_A_SIGNATURE, -1)
    partner[rows] = columns
    half = _JOINTS_A_SIGNATURE // 2
    is_kept = (partner[rows + half] == columns + half) & (
        np.abs(means[1][columns] / means[0][rows] - 1) < _MOST_SCALE_ERROR
    )
    rows, columns = rows[is_kept], columns[is_kept]
    chain = _longest_rising(columns.tolist())
    rows, columns = rows[chain], columns[chain]
    # A few anchors at an offset of their own are a likeness too. Many are the pipe beyond a diversion.
    jumps = np.abs(np.diff(b[columns] - a[rows])) > _WIDEST_STEP_ERROR_M + _MOST_SCALE_ERROR * np.diff(a[rows])
    groups = np.cumsum(np.r_[0, jumps])[: len(rows)]
    sizes = np.bincount(groups)
    is_kept = sizes[groups] >= min(sizes.max(initial=0), _JOINTS_A_SIGNATURE)
    return rows[is_kept], columns[is_kept]


def _longest_rising(values: list[int]) -> Integers:
    """The positions of the longest strictly rising subsequence: welds cannot change their order."""
    tails: list[int] = []
    lengths = []
    for value in values:
        length = bisect_left(tails, value)
        tails[length : length + 1] = [value]
        lengths.append(length)
    chain, wanted = [], len(tails) - 1
    for position in reversed(range(len(values))):
        if lengths[position] == wanted:
            chain.append(position)
            wanted -= 1
    return np.array(chain[::-1], np.int64)


def _stepped(a: list[float], b: list[float], scale: float) -> list[tuple[int, int]]:
    """The first welds of `a` and `b` are the same. Each further one is looked for from the last pair found."""
    pairs = [(0, 0)]
    for row in range(1, len(a)):
        last_row, last_column = pairs[-1]
        if len(pairs) > _SPANS_FOR_SCALE:
            far_row, far_column = pairs[-_SPANS_FOR_SCALE]
            scale = (b[last_column] - b[far_column]) / (a[last_row] - a[far_row])
        step = a[row] - a[last_row]
        expected = b[last_column] + scale * step
        after = bisect_left(b, expected, last_column + 1)
        nearby = range(max(after - 1, last_column + 1), min(after + 1, len(b)))
        error, column = min(((abs(b[each] - expected), each) for each in nearby), default=(np.inf, 0))
        if error <= min(_SPAN_NOISE_M + _SPAN_DRIFT * step, _WIDEST_STEP_ERROR_M):
            pairs.append((row, column))
    return pairs


def _confirmed(a: Floats, b: Floats, scale: float) -> tuple[Integers, Integers]:
    """Steps from the first welds, keeping only pairs that stand in a row of agreeing spans."""
    rows, columns = np.array(_stepped(a.tolist(), b.tolist(), scale)).T
    # A long step is allowed a large error, so it vouches for nothing.
    is_firm = (np.diff(rows) <= 2) & (np.diff(columns) <= 2)
    row_of_spans = np.cumsum(np.r_[True, ~is_firm])
    is_kept = (np.bincount(row_of_spans)[row_of_spans] > _SPANS_TO_CONFIRM) | (row_of_spans == 1)
    return rows[is_kept], columns[is_kept]


def _filled(a: Floats, b: Floats, rows: Integers, columns: Integers) -> tuple[Integers, Integers]:
    """From the anchors downstream, then upstream into what is left."""
    scale = _scale(a[rows], b[columns])
    for _direction in range(2):
        ends = np.r_[rows[1:], len(a)], np.r_[columns[1:], len(b)]
        found = [(rows, columns)]
        for gap in np.flatnonzero((ends[0] - rows > 1) & (ends[1] - columns > 1)):
            more = _confirmed(a[rows[gap] : ends[0][gap]], b[columns[gap] : ends[1][gap]], scale)
            found.append((more[0][1:] + rows[gap], more[1][1:] + columns[gap]))
        rows, columns = (np.sort(np.concatenate(each)) for each in zip(*found, strict=True))
        a, b, rows, columns = -a[::-1], -b[::-1], len(a) - 1 - rows[::-1], len(b) - 1 - columns[::-1]
    return rows, columns


def _likeliest_start(a: Floats, b: Floats) -> tuple[Integers, Integers]:
    """With no anchor: of the starts from which the joints agree about best, the one nearest in distance."""
    trials = []
    overlap = max(a[0], b[0])
    firsts = [min(max(int(np.searchsorted(each, overlap)) - _START_WELDS // 2, 0), len(each) - 1) for each in (a, b)]
    near = [range(first, min(first + _START_WELDS, len(each))) for first, each in zip(firsts, (a, b), strict=True)]
    for row, column in product(*near):
        ahead = a[row : row + _TRIAL_WELDS], b[column : column + _TRIAL_WELDS]
        trials.append((len(_confirmed(*ahead, 1.0)[0]), abs(a[row] - b[column]), row, column))
    most = max(count for count, *_rest in trials)
    _count, _gap, row, column = min((each for each in trials if each[0] >= 0.8 * most), key=lambda each: each[1])
    return np.array([row]), np.array([column])


def _by_joint_numbers(earlier: Listing, later: Listing, lacking: str) -> Alignment:
    """A listing of anomalies alone still places the weld of each joint that has one."""
    a, b = _numbered_welds(earlier), _numbered_welds(later)
    pairs = np.array(sorted((distance, b[joint]) for joint, distance in a.items() if joint in b)).reshape(-1, 2)
    pairs = pairs[np.diff(pairs[:, 0], prepend=-np.inf) > 0]
    chain = pairs[_longest_rising(np.round(pairs[:, 1] * 1000).astype(np.int64).tolist())].T
    if chain.shape[1] < FEWEST_WELDS:
        raise refusal(lacking, NO_WELDS)
    scale = _scale(*chain)
    if abs(scale - 1) > _MOST_SCALE_ERROR or _spans_agree(chain[0], chain[1], scale).sum() < 0.9 * (len(pairs) - 1):
        raise refusal(lacking, NO_WELDS)
    return Alignment(chain[0], chain[1], "joint_numbers")


def _numbered_welds(listing: Listing) -> dict[str, float]:
    defects, welds = listing.defects, listing.welds
    joints = np.r_[defects.joint, welds.joint]
    distances = np.r_[defects.distance_m - defects.weld_distance_m, welds.distance_m]
    is_given = (joints != "") & ~np.isnan(distances)
    return dict(zip(joints[is_given].tolist(), distances[is_given].tolist(), strict=True))
