"""The joint unrolled, for templates/pipelines/digs/sketch.html. Coordinates are text, which no locale rewrites."""

from math import pi
from typing import Any

from apps.core import formats
from apps.pipelines.digs.location import Location
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.matching.listing import HOURS_A_TURN

_LEFT, _WIDTH, _TOP, _HEIGHT = 46, 420, 30, 120
_SMALLEST, _LABEL_GAP, _NAMED = 4, 44, 6


def sketch(location: Location) -> Json:
    dig, welds = location.dig, location.welds_m
    ends = [dig.start_m - 1, dig.end_m + 1, *welds]
    margin = 0.04 * (max(ends) - min(ends))
    first, last = min(ends) - margin, max(ends) + margin

    def x_of(distance_m: float) -> float:
        return _LEFT + _WIDTH * (min(max(distance_m, first), last) - first) / (last - first)

    def box(start_m: float, end_m: float, top: float = _TOP, height: float = _HEIGHT) -> dict[str, Any]:
        width = max(x_of(end_m) - x_of(start_m), _SMALLEST)
        return {"x": f"{x_of(start_m):.1f}", "y": f"{top:.1f}", "width": f"{width:.1f}", "height": f"{height:.1f}"}

    boxes, names, named_at = list[Json](), list[Json](), list[float]()
    for each in sorted(location.defects, key=lambda each: (not each["is_listed"], -each["depth_percent"])):
        start, end = each["distance_m"], each["distance_m"] + each["length_mm"] / 1000
        bands = _bands(each, dig.pipeline.outside_diameter_mm)
        style = {"is_listed": each["is_listed"], "has_clock": bool(each["clock_position"])}
        boxes += [box(start, end, *band) | style for band in bands]
        middle = x_of((start + end) / 2)
        if each["is_listed"] and len(names) < _NAMED and all(abs(middle - x) > _LABEL_GAP for x in named_at):
            named_at.append(middle)
            names.append({"x": f"{middle:.1f}", "y": f"{bands[0][0]:.1f}", "text": each["id"]})
    marks = welds or [dig.reference_m]
    return {
        "clocks": [{"y": str(_TOP + _HEIGHT * step // 4), "text": f"{3 * step or 12}:00"} for step in range(5)],
        "marks": [
            {"x": f"{x_of(each):.1f}", "text": formats.quantity(round(dig.offset_of(each), 2), "offset_m", None)}
            for each in marks
        ],
        "has_welds": bool(welds),
        "repairs": [box(each.start_m, each.end_m) for each in dig.repairs.all()],
        "defects": boxes[::-1],
        "names": names,
    }


def _bands(defect: Json, diameter_mm: float) -> list[tuple[float, float]]:
    """The top and the height of a defect. One that crosses 12 o'clock is in two pieces."""
    if not defect["clock_position"]:
        return [(_TOP, _HEIGHT)]
    hours, minutes = map(int, defect["clock_position"].split(":"))
    height = min(max(_HEIGHT * (defect["width_mm"] or 0) / (pi * diameter_mm), _SMALLEST), _HEIGHT)
    top = (_HEIGHT * (hours + minutes / 60) / HOURS_A_TURN - height / 2) % _HEIGHT
    over = top + height - _HEIGHT
    return [(_TOP + top, height)] if over <= 0 else [(_TOP, over), (_TOP + top, height - over)]
