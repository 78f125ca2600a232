"""Which defects interact, in O(n log n) sorts however they lie: no list of pairs is ever made.

A pair's limits are those of its thicker wall, so two defects interact when the box of either, grown by its own limits,
meets the plain box of the other. A sweep along the line sets apart the stretches that cannot interact. Within a
stretch, a segment tree round the pipe leaves problems in one dimension, where all that a box meets is one run of a
sorted list, and a run is joined by linking its neighbours.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.pipelines.metal_loss.defects import Defects

_SLACK_MM = 0.001
_BATCH = 20_000


class _Boxes(NamedTuple):
    """Along the pipe, ranks: a box holds the starts from `start` to before `stop`. Round it, mm from the top."""

    start: Integers
    stop: Integers
    low: Floats
    width: Floats


def spacing_limits(rule: str, diameter: float, wall: Floats) -> tuple[Floats, Floats]:
    """The greatest axial and circumferential gaps across which defects interact."""
    if rule == "dnv":
        return 2 * np.sqrt(diameter * wall), np.pi * np.sqrt(diameter * wall)
    return (3 * wall, 3 * wall) if rule == "3t" else (6 * wall, 6 * wall)


def first_members(defects: Defects, rule: str, diameter: float) -> Integers:
    """For each defect, the first row of its connected group."""
    first = np.arange(len(defects.id))
    is_placed = ~np.isnan(defects.distance_m)
    is_placed[list(defects.profiles)] = False
    if rule == "none" or not is_placed.any():
        return first
    rows = np.flatnonzero(is_placed)
    rows = rows[np.argsort(defects.distance_m[rows], kind="stable")]
    start = 1000 * defects.distance_m[rows]
    reach = spacing_limits(rule, diameter, defects.wall_thickness_mm[rows])[0].max() + 2 * _SLACK_MM
    opens = np.append(True, start[1:] > np.maximum.accumulate(start + defects.length_mm[rows])[:-1] + reach)
    stretch = np.cumsum(opens)
    is_crowded = np.bincount(stretch)[stretch] > 1
    rows, stretch = rows[is_crowded], stretch[is_crowded]
    # Whole stretches, a cache's worth at a time.
    cuts = np.unique(np.searchsorted(stretch, stretch[::_BATCH]))[1:]
    for batch, stretches in zip(np.split(rows, cuts), np.split(stretch, cuts), strict=True):
        if batch.size:
            group = _groups(defects, batch, stretches - stretches[0], rule, diameter)
            least = np.full(len(batch), len(first))
            np.minimum.at(least, group, batch)
            first[batch] = least[group]
    return first


def _groups(defects: Defects, rows: Integers, stretch: Integers, rule: str, diameter: float) -> Integers:
    girth, clock = np.pi * diameter, defects.clock_hours[rows]
    along, around = (limit + _SLACK_MM for limit in spacing_limits(rule, diameter, defects.wall_thickness_mm[rows]))
    start = 1000 * defects.distance_m[rows]
    end = start + defects.length_mm[rows]
    # A defect with no clock position may be anywhere round the pipe.
    width = np.where(np.isnan(clock), girth, defects.width_mm[rows])
    low = np.nan_to_num(clock) / 12 * girth - width / 2
    starts = np.sort(np.concatenate([start, start - along]))

    def boxes(longer: Floats | float, wider: Floats | float) -> _Boxes:
        ranks = np.searchsorted(starts, start - longer), np.searchsorted(starts, end + longer, side="right")
        return _Boxes(*ranks, (low - wider) % girth, np.minimum(width + 2 * wider, girth))

    plain, grown = boxes(0, 0), boxes(along, around)
    group: Integers = np.arange(len(rows))
    for spans, edges in ((grown, plain), (plain, grown)):
        for links in _links(spans, edges, stretch * 4 * girth, girth):
            a, b = group[links]
            if (differs := a != b).any():
                graph = coo_array((np.ones(differs.sum()), (a[differs], b[differs])), shape=(len(rows), len(rows)))
                group = connected_components(graph, directed=False)[1][group]
    return group


def _links(spans: _Boxes, edges: _Boxes, offset: Floats, girth: float) -> Iterator[Integers]:
    """Links that join each of `spans` to those of `edges` that overlap it axially and start within its arc."""
    order = np.argsort(edges.low + offset)
    lows = (edges.low + offset)[order]
    # An arc that passes 12 o'clock counts again, one turn back.
    wraps = np.flatnonzero(spans.low + spans.width >= girth)
    owner = np.concatenate([np.arange(len(order)), wraps])
    low = np.concatenate([spans.low, spans.low[wraps] - girth]) + offset[owner]
    left, right = np.searchsorted(lows, low), np.searchsorted(lows, low + spans.width[owner], side="right")
    leaf = np.arange(len(order))
    while (is_open := left < right).any():
        owner, left, right = owner[is_open], left[is_open], right[is_open]
        odd_left, odd_right = left % 2 == 1, right % 2 == 1
        node = np.concatenate([left[odd_left], right[odd_right] - 1])
        spanning = np.concatenate([owner[odd_left], owner[odd_right]])
        is_used = np.bincount(node, minlength=len(order))[leaf] > 0
        sides = (spans, spanning, node), (edges, order[is_used], leaf[is_used])
        yield np.concatenate([_runs(*sides), _runs(*sides[::-1])], axis=1)
        left, right, leaf = (left + 1) // 2, right // 2, leaf // 2


def _runs(holders: tuple[_Boxes, Integers, Integers], held: tuple[_Boxes, Integers, Integers]) -> Integers:
    """Links that join each holder to the boxes of its node that start within its length."""
    (outer, outer_rows, outer_node), (inner, inner_rows, inner_node) = holders, held
    scale = 2 * len(outer.start) + 1
    keys = inner_node * scale + inner.start[inner_rows]
    order = np.argsort(keys)
    keys, inner_rows = keys[order], inner_rows[order]
    first, stop = (np.searchsorted(keys, outer_node * scale + rank[outer_rows]) for rank in (outer.start, outer.stop))
    meets = first < stop
    first, last = first[meets], stop[meets] - 1
    chained = np.flatnonzero(
        np.cumsum(np.bincount(first, minlength=len(keys)) - np.bincount(last, minlength=len(keys)))
    )
    return np.concatenate(
        [[outer_rows[meets], inner_rows[first]], [inner_rows[chained], inner_rows[chained + 1]]], axis=1
    )
