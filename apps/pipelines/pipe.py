"""The pipe along a line: its segments, with the line's own pipe wherever there is none."""

from apps.pipelines.models import Pipeline, Segment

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
