"""The pipe along a line: its segments, with the line's own pipe wherever there is none."""

from typing import NamedTuple

import numpy as np

from apps.pipelines.models import Pipeline, Segment
from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.pipelines.metal_loss.inputs import GRADES
from pressureguard.engine.tables import rows_by

_SHORTEST_GAP_M = 0.01


def segments_end_to_end(pipeline: Pipeline) -> list[Segment]:
    """From 0 to the end of the line. Those that fill a gap are not saved. `Segment.fact` gives what one inherits."""
    found: list[Segment] = []
    reached = 0.0
    for segment in [*pipeline.segments.all(), None]:
        start = segment.start_m if segment else pipeline.length_m
        if start - reached >= _SHORTEST_GAP_M:
            found.append(
                Segment(pipeline=pipeline, start_m=reached, end_m=start, wall_thickness_mm=pipeline.wall_thickness_mm)
            )
        if segment:
            found.append(segment)
            reached = segment.end_m
    return found


class PipeAt(NamedTuple):
    """NaN where the records give no value."""

    outside_diameter_mm: Floats
    wall_thickness_mm: Floats
    smys_mpa: Floats
    smts_mpa: Floats
    design_factor: Floats


def pipe_at(pipeline: Pipeline, distance_m: Floats) -> PipeAt:
    """What the registry says of the pipe at each distance. Beyond either end it is the nearest segment's."""
    segments = segments_end_to_end(pipeline)
    own = np.maximum(np.searchsorted([each.start_m for each in segments], distance_m, side="right") - 1, 0)
    values = (
        [_strength(each, key) if key.endswith("_mpa") else each.fact(key) for each in segments]
        for key in PipeAt._fields
    )
    return PipeAt(*(floats(each)[own] for each in values))


def _strength(segment: Segment, key: str) -> float | None:
    """The segment's strength, its grade's, the line's, then that of the line's grade."""
    for pipe in (segment, segment.pipeline):
        if getattr(pipe, key) is not None:
            return float(getattr(pipe, key))
        if pipe.grade:
            return float(rows_by(GRADES, "grade")[pipe.grade][key])
    return None
