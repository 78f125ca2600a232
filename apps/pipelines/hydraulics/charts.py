"""The hydraulic gradient, the pressures along the line, and the curves of the stations and their pumps."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from apps.core.charts import ACCENT, DANGER, INK, MUTED, WARM, WARM_ZONE, Spec, render_chart
from apps.core.tables import heading
from apps.core.units import BAR_PER_MPA
from apps.studies.models import StudyRevision
from apps.studies.parts import Figure
from pressureguard.engine.columns import Floats, Integers, floats, nullable
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import profile_of

_WIDE, _NARROW = 780, 380
_BANDS = 400
_GROUND, _GREEN = "#8a7a63", "#2e7d4f"
_STACKED_LEGENDS = {
    "legend": {"orient": "bottom", "title": None, "labelFontSize": 11, "labelColor": INK, "direction": "vertical"}
}
_FLOW = "flow_rate_m3_per_hour"


class Series(NamedTuple):
    """A line, broken where `y` is NaN, or separate points."""

    label: str
    x: Any
    y: Any
    colour: str
    is_dashed: bool = False
    is_points: bool = False


def gradient(revision: StudyRevision) -> Figure:
    profile, sections = profile_of(revision.result), revision.result["sections"]
    places = floats(each["controlling_distance_m"] for each in sections)
    heights = np.interp(places, profile["distance_m"], profile["elevation_m"])
    series = [
        _along(_("Hydraulic grade line"), profile, profile["head_m"], ACCENT),
        _along(_("Ground"), profile, profile["elevation_m"], _GROUND),
        Series(_("Controlling point"), places / 1000, heights, DANGER, is_points=True),
    ]
    reaches = [
        {"x": each["start_m"] / 1000, "x2": each["end_m"] / 1000} for one in sections for each in one["slack_reaches"]
    ]
    shaded = _layer({"type": "rect", "color": WARM_ZONE}, reaches, x=_position("x"), x2={"field": "x2"})
    caption = (
        _("Hydraulic gradient. Slack flow is possible in the shaded reaches") if reaches else _("Hydraulic gradient")
    )
    return _line_figure(caption, revision, series, heading(_("Hydraulic head"), "head_m"), [shaded] if reaches else [])


def pressures(revision: StudyRevision) -> Figure:
    profile = profile_of(revision.result)
    series = [
        _pressure(_("Flowing"), profile, "pressure_mpa", ACCENT),
        _pressure(_("Blocked"), profile, "blocked_pressure_mpa", WARM)._replace(is_dashed=True),
        *_limits(revision),
    ]
    return _line_figure(_("Pressure along the line"), revision, series, heading(_("Pressure"), "pressure_mpa"))


def compared(revision: StudyRevision, other: StudyRevision) -> Figure:
    series = [
        _pressure(str(revision), profile_of(revision.result), "pressure_mpa", ACCENT),
        _pressure(str(other), profile_of(other.result), "pressure_mpa", _GREEN)._replace(is_dashed=True),
        *_limits(revision),
    ]
    return _line_figure(_("Flowing pressure in both cases"), revision, series, heading(_("Pressure"), "pressure_mpa"))


def station_curves(section: Json, flow: float, weight: float) -> Figure:
    station = section["station"]

    def curve(label: str, key: str, colour: str, *, is_dashed: bool = False) -> Series:
        rows = section["curves"] + section["further_curves"]
        return Series(label, floats(row[_FLOW] for row in rows), floats(row[key] for row in rows), colour, is_dashed)

    series = [curve(_("Required head"), "required_head_m", INK), curve(_("At rated speed"), "available_head_m", ACCENT)]
    if station["main_pumps"] and station["main_pumps"]["speed_ratio"] not in (None, 1):
        series.append(curve(_("At the speed needed"), "regulated_head_m", WARM, is_dashed=True))
    series.append(Series(_("Target flow"), [flow], [section["discharge_head_m"]], WARM, is_points=True))
    if operating := station["operating_flow_m3_per_hour"]:
        head = station["operating_pressure_mpa"] / weight
        series.append(Series(_("Operating point"), [operating], [head], ACCENT, is_points=True))
    return _flow_figure(_("{station} against its section").format(station=station["name"]), series)


def pump_curve(caption: str, given: Json, duty: Json) -> Figure:
    """One pump at its rated speed."""
    a, b, points = duty["shutoff_head_m"], duty["curve_coefficient_h2_per_m5"], given["curve_points"]
    flows = floats(each[_FLOW] for each in points)
    drawn = np.linspace(0, min(1.1 * flows.max(), np.sqrt(a / b)), 40)
    series = [
        Series(_("Fitted curve"), drawn, a - b * drawn**2, ACCENT),
        Series(_("Points given"), flows, floats(each["head_m"] for each in points), INK, is_points=True),
    ]
    return _flow_figure(caption, series)


def _limits(revision: StudyRevision) -> list[Series]:
    segments, maop = revision.result["segments"], revision.records["maop_mpa"]
    steps = {"distance_m": floats(each[end] for each in segments for end in ("start_m", "end_m"))}
    steps["allowable"] = floats(each["allowable_pressure_mpa"] for each in segments).repeat(2)
    ends = [0, revision.result["length_m"] / 1000]
    return [
        _pressure(_("Allowable"), steps, "allowable", DANGER),
        Series(_("MAOP"), ends, [maop * BAR_PER_MPA] * 2, MUTED, is_dashed=True),
    ]


def _pressure(label: str, profile: Json, key: str, colour: str) -> Series:
    return _along(label, profile, (profile[key] * BAR_PER_MPA).round(9), colour)


def _along(label: str, profile: Json, values: Floats, colour: str) -> Series:
    kept = outline(profile["distance_m"], values)
    return Series(label, profile["distance_m"][kept] / 1000, values[kept], colour)


def outline(distances: Floats, values: Floats) -> Integers:
    """The points worth drawing: of each narrow band the first, last, lowest and highest, so that no peak is lost."""
    if len(values) <= 4 * _BANDS:
        return np.arange(len(values))
    bands = (distances / distances[-1] * _BANDS).astype(int)
    firsts = np.flatnonzero(np.diff(bands, prepend=-1))
    lasts = np.append(firsts[1:], len(values)) - 1
    lowest, highest = (np.lexsort((each, bands))[firsts] for each in (values, -values))
    return np.unique(np.concatenate([firsts, lasts, lowest, highest]))


def _line_figure(
    caption: str, revision: StudyRevision, series: Sequence[Series], title: str, under: Sequence[Spec] = ()
) -> Figure:
    stations = [(each["start_m"], each["station"]["name"]) for each in revision.result["sections"]]
    stopped = _("{station} (stopped)")
    stations += [
        (each["distance_m"], stopped.format(station=each["name"])) for each in revision.records["stopped_stations"]
    ]
    marks = [{"x": distance / 1000, "name": name} for distance, name in stations]
    name = {"type": "text", "y": -7, "align": "left", "color": MUTED, "fontSize": 11, "limit": 110}
    rules = [
        _layer({"type": "rule", "color": MUTED, "strokeDash": [2, 3]}, marks, x=_position("x")),
        _layer(name, marks, x=_position("x"), text={"field": "name"}),
    ]
    x = {"axis": {"title": f"{_('Distance')} (km)", "grid": False, "tickCount": 12}, "scale": {"nice": False}}
    spec = _plot(series, x, title, [*under, *rules]) | {"width": _WIDE}
    return Figure(caption, render_chart(spec, caption))


def _flow_figure(caption: str, series: Sequence[Series]) -> Figure:
    x = {"axis": {"title": heading(_("Flow rate"), _FLOW), "grid": False, "tickCount": 5}}
    spec = _plot(series, x, heading(_("Hydraulic head"), "head_m")) | {"width": _NARROW, "config": _STACKED_LEGENDS}
    return Figure(caption, render_chart(spec, caption), is_wide=False)


def _plot(series: Sequence[Series], x: Spec, title: str, under: Sequence[Spec] = ()) -> Spec:
    """Lines and points have a legend each, so that it shows their own marks."""
    drawn = [each for each in series if not np.isnan(each.y).all()]
    position = {"x": _position("x") | x, "y": _position("y") | {"axis": {"title": title, "tickCount": 6}}}
    layers = list(under)
    if lines := [each for each in drawn if not each.is_points]:
        mark = {"type": "line", "strokeWidth": 1.8, "invalid": "break-paths-filter-domains"}
        dashes = _by_series(lines, [[5, 3] if each.is_dashed else [1, 0] for each in lines])
        colours = _by_series(lines, [each.colour for each in lines])
        layers.append(
            _layer(mark, _rows(lines), **position, order=_position("order"), color=colours, strokeDash=dashes)
        )
    if points := [each for each in drawn if each.is_points]:
        fills = _by_series(points, [each.colour for each in points])
        mark = {"type": "point", "size": 55, "opacity": 1, "stroke": None}
        layers.append(_layer(mark, _rows(points), **position, fill=fills))
    return {"height": 210, "layer": layers}


def _rows(series: Sequence[Series]) -> list[Spec]:
    return [
        {"x": x, "y": y, "series": each.label, "order": order}
        for each in series
        for order, (x, y) in enumerate(zip(floats(each.x).tolist(), nullable(floats(each.y)), strict=True))
    ]


def _by_series(series: Sequence[Series], values: list[Any]) -> Spec:
    return {"field": "series", "scale": {"domain": [each.label for each in series], "range": values}}


def _position(field: str) -> Spec:
    return {"field": field, "type": "quantitative"}


def _layer(mark: Spec, values: list[Spec], **encoding: Any) -> Spec:
    return {"data": {"values": values}, "mark": mark, "encoding": encoding}
