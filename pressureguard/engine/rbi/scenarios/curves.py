"""A component's quantities as points in time, which can be cut on any day."""

from datetime import date
from typing import NamedTuple

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_WALL = "remaining_thickness_mm"
_KEYS = (*UPPER_LIMITS.values(), _WALL)


class Point(NamedTuple):
    day: str
    values: Json


def curve(result: Json, component: Json, side: str) -> list[Point]:
    """`side` is "without_plan" or "with_plan". The planned inspection is a step: two points on one day."""
    points = [
        Point(day, {key: component[side][key][step] for key in _KEYS}) for step, day in enumerate(result["dates"])
    ]
    if side == "without_plan" or not component["inspections"]:
        return points
    planned, then, first = result["planned_date"], component["at_planned_date"], points[0].values

    def on_the_day(damage_factor: float) -> Point:
        # Every risk is the damage factor times a constant.
        ratio = damage_factor / first["damage_factor"]
        risks = {key: first[key] and first[key] * ratio for key in UPPER_LIMITS.values()}
        return Point(planned, risks | {_WALL: then[_WALL]})

    earlier = [each for each in points if each.day < planned]
    step = [on_the_day(then["damage_factor_without_plan"])] if earlier else []
    later = [each for each in points if each.day > planned]
    return [*earlier, *step, on_the_day(then["damage_factor_with_plan"]), *later]


def until(points: list[Point], day: str) -> list[Point]:
    """The curve up to `day`, which must not lie outside it."""
    kept = [each for each in points if each.day <= day]
    if kept[-1].day == day:
        return kept
    last, following = kept[-1], points[len(kept)]
    start, cut, end = map(date.fromisoformat, (last.day, day, following.day))
    share = (cut - start) / (end - start)
    values = {
        key: None if value is None else value + share * (following.values[key] - value)
        for key, value in last.values.items()
    }
    return [*kept, Point(day, values)]


def columns(points: list[Point]) -> Json:
    return {"dates": [each.day for each in points]} | {key: [each.values[key] for each in points] for key in _KEYS}
