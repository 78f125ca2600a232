"""Reported against measured depth."""

from collections.abc import Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import charts
from apps.core.tables import heading
from apps.pipelines.digs import labels
from apps.pipelines.models import DigMeasurement
from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json


def compared(measurement: DigMeasurement) -> Json:
    dig, reported, measured = measurement.dig, measurement.reported, measurement.depth_percent
    error = None if measured is None or not reported else round(measured - reported["depth_percent"], 6)
    tolerance, verdict, is_undersized = dig.run.depth_tolerance_percent, None, False
    if error is not None and tolerance is not None:
        is_undersized = error > tolerance + ROUNDING
        beyond = _("Exceeded: deeper") if is_undersized else _("Exceeded: shallower")
        verdict = _("Within it") if abs(error) <= tolerance + ROUNDING else beyond
    return {
        "record": measurement,
        "dig": str(dig),
        "number": dig.number,
        "address": dig.get_absolute_url(),
        "defect": measurement.defect,
        "date": measurement.date,
        "outcome": str(labels.OUTCOMES[measurement.outcome] if reported else _("Not reported by the tool")),
        "reported_percent": reported.get("depth_percent"),
        "measured_percent": measured,
        "error_percent": error,
        "tolerance_percent": tolerance,
        "verdict": verdict,
        "is_undersized": is_undersized,
        "reported_length_mm": reported.get("length_mm"),
        "length_mm": measurement.extent_mm,
    }


def unity_chart(rows: Sequence[Json]) -> SafeString | None:
    """The dashed lines are the tool's tolerance, if all the rows have the same."""
    sized = [each for each in rows if each["error_percent"] is not None]
    if not sized:
        return None
    axis = {"type": "quantitative", "scale": {"domain": [0, 100]}}
    encoding = {
        "x": {"field": "x", "title": heading(_("Reported depth"), "depth_percent"), **axis},
        "y": {"field": "y", "title": heading(_("Measured depth"), "depth_percent"), **axis},
    }
    tolerance, *others = {each["tolerance_percent"] for each in sized}
    layers: list[Json] = [
        {
            "data": {"values": [{"x": 0, "y": shift}, {"x": 100, "y": 100 + shift}]},
            "mark": {"type": "line", "clip": True, "color": charts.MUTED, "strokeWidth": 1}
            | ({"strokeDash": [4, 3]} if shift else {}),
        }
        for shift in ([0] if others or not tolerance else [0, tolerance, -tolerance])
    ]
    for is_undersized, colour, shape in ((False, charts.ACCENT, "circle"), (True, charts.DANGER, "triangle-up")):
        own = [each for each in sized if each["is_undersized"] == is_undersized]
        points = [{"x": each["reported_percent"], "y": each["measured_percent"]} for each in own]
        mark = {"type": "point", "filled": True, "size": 70, "color": colour, "shape": shape, "opacity": 0.9}
        layers.append({"data": {"values": points}, "mark": mark})
    spec = {"width": 270, "height": 270, "encoding": encoding, "layer": layers}
    return charts.render_chart(spec, _("Reported against measured depth"))
