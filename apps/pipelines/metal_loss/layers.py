"""What the charts of metal-loss and reliability studies are made of."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from apps.core.charts import INK, Spec, render_chart
from apps.pipelines.metal_loss.points import Points
from apps.studies.parts import Figure
from pressureguard.engine.columns import floats

_WIDE, _NARROW, _HEIGHT = 780, 380, 200


class Curve(NamedTuple):
    label: str
    x: Any
    y: Any
    colour: str
    is_dashed: bool = False


def axis_of(field: str, title: str, **scale: object) -> Spec:
    return {"field": field, "type": "quantitative", "scale": scale, "axis": {"title": title, "tickCount": 6}}


def layer_of(mark: Spec, values: list[Spec], **encoding: Any) -> Spec:
    return {"data": {"values": values}, "mark": mark, "encoding": encoding}


def curve_layers(curves: Sequence[Curve], x: Spec, y: Spec) -> list[Spec]:
    values = [
        {"x": across, "y": up, "curve": each.label, "order": order}
        for each in curves
        for order, (across, up) in enumerate(zip(floats(each.x).tolist(), floats(each.y).tolist(), strict=True))
    ]
    styles = ([each.colour for each in curves], [[5, 3] if each.is_dashed else [1, 0] for each in curves])
    names = [each.label for each in curves]
    stroke, dash = ({"field": "curve", "scale": {"domain": names, "range": each}} for each in styles)
    mark, order = {"type": "line", "strokeWidth": 1.6, "clip": True}, {"field": "order", "type": "quantitative"}
    return [layer_of(mark, values, x=x, y=y, order=order, stroke=stroke, strokeDash=dash)] if curves else []


def figure_of(caption: str, layers: list[Spec], points: Points | None = None, *, is_wide: bool = False) -> Figure:
    """The points lie under the other layers."""
    layers = [points.layer(), *layers] if points else layers
    spec: Spec = {"width": _WIDE if is_wide else _NARROW, "height": _HEIGHT, "layer": layers}
    if not is_wide:
        legend = {"orient": "bottom", "title": None, "labelFontSize": 11, "labelColor": INK}
        spec["config"] = {"legend": legend | {"layout": {"bottom": {"direction": "vertical", "margin": 2}}}}
    svg = render_chart(spec, caption)
    return Figure(caption, points.drawn_in(svg) if points else svg, is_wide)
