"""Values along a line, at a size that does not grow with their number."""

from collections.abc import Sequence

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core.charts import ACCENT, MUTED, Spec, render_chart
from pressureguard.engine.columns import Floats, Integers

WIDTH, _HEIGHT = 900, 200
_BINS, _MOST_BARS = 300, 40


def _axis(field: str, title: str, **scale: object) -> Spec:
    return {"field": field, "type": "quantitative", "scale": scale, "axis": {"title": title, "tickCount": 8}}


def _kilometres(start_m: float, end_m: float) -> Spec:
    return _axis(
        "x", _("Distance (km)"), domain=[start_m / 1000, max(end_m, start_m + 1) / 1000], nice=False, padding=6
    )


def _highest(distance_m: Floats, values: Floats) -> Integers:
    """The row of the highest value in each short stretch, in order of distance."""
    bins = ((distance_m - distance_m[0]) / max(np.ptp(distance_m), 1e-9) * _BINS).astype(np.int64)
    order = np.lexsort((values, bins))
    return np.asarray(order[np.diff(bins[order], append=_BINS + 1) > 0])


def _data(distance_m: Floats, values: Floats) -> Spec:
    return {"values": [{"x": x / 1000, "y": y} for x, y in zip(distance_m.tolist(), values.tolist(), strict=True)]}


def peaks_chart(title: str, distance_m: Floats, values: Floats, extent_m: tuple[float, float]) -> SafeString:
    rows = _highest(distance_m, values)
    encoding = {"x": _kilometres(*extent_m), "y": _axis("y", title, domain=[0, 100]), "y2": {"datum": 0}}
    mark = {"type": "rule", "color": ACCENT, "strokeWidth": 2}
    spec = {"data": _data(distance_m[rows], values[rows]), "mark": mark, "encoding": encoding}
    return render_chart({"width": WIDTH, "height": _HEIGHT, **spec}, title)


def line_chart(
    title: str, distance_m: Floats, values: Floats, marks: Sequence[tuple[str, float]] = (), width: int = WIDTH
) -> SafeString:
    """It keeps every summit and every low point. `marks` are names at distances."""
    ends = [0, len(values) - 1]
    rows = np.unique(np.r_[ends, _highest(distance_m, values), _highest(distance_m, -values)])
    x = _kilometres(distance_m[0], distance_m[-1])
    named = {"values": [{"x": at / 1000, "name": name} for name, at in marks]}
    label = {"type": "text", "color": MUTED, "y": -7, "align": "left", "fontSize": 11}
    layers = [
        {"data": named, "mark": {"type": "rule", "color": MUTED, "strokeDash": [3, 3]}, "encoding": {"x": x}},
        {"data": named, "mark": label, "encoding": {"x": x, "text": {"field": "name"}}},
        {
            "data": _data(distance_m[rows], values[rows]),
            "mark": {"type": "line", "color": ACCENT},
            "encoding": {"x": x, "y": _axis("y", title, zero=False)},
        },
    ]
    return render_chart({"width": width, "height": _HEIGHT, "layer": layers}, title)


def histogram(title: str, values: Floats, step: float, width: int) -> SafeString:
    """The bars are `step` wide or a multiple of it, and centred on its multiples."""
    step *= float(np.ceil(max(float(np.ptp(values)) / step, 1) / _MOST_BARS))
    centres, counts = np.unique(np.floor(values / step + 0.5) * step, return_counts=True)
    bars = [
        {"x": x - step / 2, "x2": x + step / 2, "y": y} for x, y in zip(centres.tolist(), counts.tolist(), strict=True)
    ]
    encoding = {"x": _axis("x", title), "x2": {"field": "x2"}, "y": _axis("y", _("Defects")), "y2": {"datum": 0}}
    spec = {
        "data": {"values": bars},
        "mark": {"type": "rect", "color": ACCENT, "stroke": "white"},
        "encoding": encoding,
    }
    return render_chart({"width": width, "height": _HEIGHT, **spec}, title)
