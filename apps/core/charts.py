"""Charts: one Vega-Lite definition gives the SVG of the page and of the PDF."""

import json
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import vl_convert
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from apps.core import formats

Spec = dict[str, Any]

INK, MUTED, GRID = "#17212b", "#566573", "#e3e8ec"
ACCENT, WARM, DANGER = "#0b5c8a", "#a35a00", "#b3261e"
SAFE_ZONE, WARM_ZONE, DANGER_ZONE = "#e9f5ec", "#fdf3dc", "#fcebe9"
_HEIGHT = 220
_THEME = {
    "font": "Liberation Sans, Arial, sans-serif",
    "view": {"stroke": None},
    "axis": {
        "labelColor": MUTED,
        "titleColor": MUTED,
        "gridColor": GRID,
        "domainColor": MUTED,
        "tickColor": MUTED,
        "labelFontSize": 11,
        "titleFontSize": 11,
        "titleFontWeight": "normal",
    },
    "legend": {"orient": "bottom", "title": None, "labelFontSize": 11, "labelColor": INK, "labelLimit": 240},
}


class Line(NamedTuple):
    label: str
    points: Sequence[tuple[str, float]]  # ISO date, value
    colour: str
    dashed: bool = False


class Mark(NamedTuple):
    """A labelled rule across the chart, at a value or at an ISO date."""

    label: str
    at: Any
    colour: str = MUTED
    below: bool = False


class Zone(NamedTuple):
    low: float
    high: float
    colour: str


def time_chart(
    title: str,
    *,
    lines: Sequence[Line],
    levels: Sequence[Mark] = (),
    dates: Sequence[Mark] = (),
    zones: Sequence[Zone] = (),
    points: Sequence[tuple[str, float, bool]] = (),
    scale: Spec | None = None,
    axis: Spec | None = None,
    width: int = 460,
) -> Spec:
    """Values against dates. A point is an ISO date, a value and whether it is drawn hollow."""
    days = [day for line in lines for day, _value in line.points] + [each[0] for each in points]
    span = sorted(_year(day) for day in days + [mark.at for mark in dates])
    x_scale = {"domain": [span[0], max(span[-1], span[0] + 1)], "nice": False, "padding": 8 if points else 0}
    x_axis = {"format": "d", "formatType": "number", "tickMinStep": 1, "title": None, "grid": False}
    x = {"field": "x", "type": "quantitative", "scale": x_scale, "axis": x_axis}
    y_scale = scale or {"zero": False, "padding": 14}
    y = {
        "field": "y",
        "type": "quantitative",
        "scale": y_scale,
        "axis": {"title": title, "tickCount": 6} | (axis or {}),
    }
    layers = [
        _layer({"type": "rect", "color": zone.colour}, [{"y": zone.low, "y2": zone.high}], y=y, y2={"field": "y2"})
        for zone in zones
    ]
    for mark in levels:
        text = {"x": width - 4, "align": "right", "dy": 8 if mark.below else -7}
        layers += _rule(mark, {"y": mark.at}, text, y=y)
    layers += _date_rules(dates, span[0], span[-1], x)
    layers += [_lines(lines, x, y)] if lines else []
    for hollow in {each[2] for each in points}:
        dots = [{"x": _year(day), "y": value} for day, value, is_hollow in points if is_hollow == hollow]
        layers.append(
            _layer({"type": "point", "filled": not hollow, "size": 55, "color": INK, "opacity": 1}, dots, x=x, y=y)
        )
    return {"width": width, "height": _HEIGHT, "layer": layers}


def ticks(labels: dict[float, str]) -> Spec:
    """An axis with exactly these ticks."""
    return {
        "values": list(labels),
        "labelExpr": f"{json.dumps(list(labels.values()))}[indexof({list(labels)}, datum.value)]",
    }


def _year(day: str) -> float:
    """A date as a year with decimals, which no time zone can shift."""
    parsed = date.fromisoformat(day)
    return parsed.year + (parsed.timetuple().tm_yday - 1) / 366


def _layer(mark: Spec, values: list[Spec], **encoding: Any) -> Spec:
    return {"data": {"values": values}, "mark": mark, "encoding": encoding}


def _rule(mark: Mark, datum: Spec, text: Spec, extent: Spec | None = None, **position: Any) -> list[Spec]:
    rule = {"type": "rule", "color": mark.colour, "strokeDash": [3, 3], **(extent or {})}
    label = {"type": "text", "color": mark.colour, "fontSize": 11, **text}
    return [
        _layer(rule, [datum], **position),
        _layer(label, [datum | {"label": mark.label}], text={"field": "label"}, **position),
    ]


def _date_rules(dates: Sequence[Mark], first: float, last: float, x: Spec) -> list[Spec]:
    """Labels stand in rows above the chart, each running over the shorter rules only."""
    layers = []
    rightwards = bool(dates) and min(_year(mark.at) for mark in dates) < (first + last) / 2
    for row, mark in enumerate(sorted(dates, key=lambda each: each.at, reverse=rightwards)):
        starts_here = rightwards and _year(mark.at) < (first + 2 * last) / 3
        text = {"y": -8 - 13 * row, "align": "left" if starts_here else "right", "dx": 3 if starts_here else -3}
        layers += _rule(mark, {"x": _year(mark.at)}, text, {"y": -14 - 13 * row, "y2": _HEIGHT}, x=x)
    return layers


def _lines(lines: Sequence[Line], x: Spec, y: Spec) -> Spec:
    labels = [line.label for line in lines]
    values = [
        {"x": _year(day), "y": value, "line": line.label, "order": order}
        for line in lines
        for order, (day, value) in enumerate(line.points)
    ]
    dashes = [[6, 3] if line.dashed else [1, 0] for line in lines]
    return _layer(
        {"type": "line", "strokeWidth": 2, "clip": True},
        values,
        x=x,
        y=y,
        order={"field": "order", "type": "quantitative"},
        color={"field": "line", "scale": {"domain": labels, "range": [line.colour for line in lines]}},
        strokeDash={"field": "line", "scale": {"domain": labels, "range": dashes}},
    )


def render_chart(spec: Spec, description: str) -> SafeString:
    """Inline SVG. `description` is what a screen reader says in its place.

    Users' text belongs in the data or in titles, where Vega escapes it, and never in an expression.
    """
    locale = {"decimal": formats.decimal_mark(), "thousands": formats.NO_BREAK, "grouping": [3], "currency": ["", ""]}
    svg = vl_convert.vegalite_to_svg(
        {"background": None, "padding": 4, **spec, "config": _THEME | {"aria": False} | spec.get("config", {})},
        format_locale=locale,
        allowed_base_urls=[],
    )
    svg = svg.replace("<svg ", f'<svg role="img" aria-label="{escape(description)}" ', 1)
    return mark_safe(svg.replace("<g ", '<g aria-hidden="true" ', 1))
