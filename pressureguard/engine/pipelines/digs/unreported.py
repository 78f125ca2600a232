"""Defects that a dig found and the tool did not report. They follow the run's own, whose rows therefore stay."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.pipelines.digs.field_work import Arrays
from pressureguard.engine.pipelines.digs.grouping import LONGEST_JOINT_M
from pressureguard.engine.pipelines.matching.listing import Defects, Listing

_OWN = ("id", "joint", "surface", "source_line", "distance_m", "weld_distance_m")
_SIZES = ("depth_percent", "length_mm", "width_mm", "wall_thickness_mm")
_WORST = {"smys_mpa": np.min, "smts_mpa": np.min, "pressure_mpa": np.max}


def listing_with(listing: Listing, found: Defects) -> Listing:
    more = found.placed_on(listing.welds).columns()
    joined = {key: np.concatenate([column, more[key]]) for key, column in listing.defects.columns().items()}
    return replace(listing, defects=Defects.of(joined))


def columns_with(columns: Mapping[str, NDArray[Any]], defects: Defects, reported_count: int) -> Arrays:
    """`columns`, which have a `run_row`, with the rows of `defects` from `reported_count` on, in order of distance.

    Each is assessed if the nearest reported defect is, with the weakest steel and highest pressure within a joint.
    """
    joined = dict(columns)
    for row in range(reported_count, len(defects)):
        distance = defects.distance_m[row]
        nearest = columns["run_row"] == np.abs(defects.distance_m[:reported_count] - distance).argmin()
        if not nearest.any():
            continue
        near = nearest | (np.abs(columns["distance_m"] - distance) <= LONGEST_JOINT_M)
        own = {key: getattr(defects, key)[row] for key in (*_OWN, *_SIZES)}
        own |= {"run_row": row, "clock_position": defects.clock_hours[row], "previous_depth_percent": np.nan}
        own |= {key: worst(columns[key][near]) for key, worst in _WORST.items() if key in columns}
        joined = {key: np.append(each, own.get(key, columns[key][nearest])) for key, each in joined.items()}
    order = np.argsort(joined["distance_m"], kind="stable")
    return {key: column[order] for key, column in joined.items()}
