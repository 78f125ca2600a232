"""Probabilities along the line and against time, repairs, the failure rate and sensitivities."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.charts import ACCENT, DANGER, INK, Spec, ticks
from apps.pipelines.metal_loss.defects import Arrays
from apps.pipelines.metal_loss.layers import Curve, axis_of, curve_layers, figure_of, layer_of
from apps.pipelines.metal_loss.points import SHAPES, Points
from apps.pipelines.metal_loss.thinning import thinned
from apps.pipelines.reliability import labels
from apps.pipelines.reliability.stored import Features
from apps.studies.models import StudyRevision
from apps.studies.parts import Figure
from pressureguard.engine.columns import Floats, Integers, floats
from pressureguard.engine.inputs import Json

_GREY, _AMBER = "#9aa7b2", "#d98200"
_DECADES_BELOW_TARGET, _MOST_TICKS = 4, 9


class LogScale:
    """From some decades below the target up to 1. What is smaller is drawn at the bottom."""

    def __init__(self, revision: StudyRevision, title: str = "") -> None:
        self.target = revision.summary["target_probability_per_km"]
        lowest = max(int(np.floor(np.log10(self.target))) - _DECADES_BELOW_TARGET, -300)
        powers = range(0, lowest - 1, lowest // _MOST_TICKS)
        self.floor = float(f"1e{lowest}")
        marks = {value: formats.number(value) for value in (float(f"1e{power}") for power in powers)}
        marks[self.floor] = f"≤ {formats.number(self.floor)}"
        self.y = axis_of("y", title or basis_of(revision), type="log", domain=[self.floor, 1], nice=False)
        self.y["axis"] = {"title": self.y["axis"]["title"], "minExtent": 62, "maxExtent": 62} | ticks(marks)

    def __call__(self, values: Any) -> Floats:
        return np.maximum(floats(values), self.floor)

    def target_over(self, ends: Sequence[float]) -> Curve:
        return Curve(_("Target"), ends, [self.target] * 2, INK, is_dashed=True)


def basis_of(revision: StudyRevision) -> str:
    is_annual = revision.summary["target_basis"] == "annual"
    return str(labels.BY_YEAR["annual_probability" if is_annual else "probability_of_failure"])


def year_name(revision: StudyRevision, year: int) -> str:
    return _("year {year} ({date})").format(year=year, date=formats.day(revision.result["dates"][year]))


def _along(ends_m: Sequence[float]) -> tuple[Spec, list[float]]:
    ends = [each / 1000 for each in ends_m]
    x = axis_of("x", _("Distance (km)"), domain=ends, nice=False, zero=False)
    x["axis"] |= {"tickCount": 10, "grid": False}
    return x, ends


def _years(count: int) -> Spec:
    x = axis_of("x", _("Years after the inspection"), domain=[0, max(count - 1, 1)], nice=False)
    x["axis"] |= {"tickMinStep": 1, "format": "d", "grid": False}
    return x


def _legend(field: str, colours: Mapping[str, str]) -> Spec:
    return {"field": field, "scale": {"domain": list(colours), "range": list(colours.values())}}


def _inside(kilometres: Arrays, ends: Sequence[float]) -> Integers:
    return np.flatnonzero((kilometres["kilometre"] + 1 > ends[0]) & (kilometres["kilometre"] <= ends[1]))


def by_kilometre(revision: StudyRevision, kilometres: Arrays, year: int, ends_m: Sequence[float]) -> Figure:
    (x, ends), scale = _along(ends_m), LogScale(revision)
    rows = _inside(kilometres, ends)
    names = over, unconfirmed, under = _("Over the target"), str(labels.OUTCOMES["unconfirmed"]), _("Within the target")
    before, after = (scale(kilometres[key][rows, year]) for key in ("on_basis", "probability_after_repair"))
    states = np.select([before > scale.target, kilometres["is_unconfirmed"][rows]], [over, unconfirmed], under)
    bars = [
        {"x": km + 0.04, "x2": km + 0.96, "y": top, "y2": scale.floor, "state": state}
        for km, top, state in zip(kilometres["kilometre"][rows].tolist(), before.tolist(), states.tolist(), strict=True)
    ]
    left = [bar | {"y": top, "state": _("After repair")} for bar, top in zip(bars, after.tolist(), strict=True)]
    colours = dict(zip(names, ("#d9736c", _AMBER, _GREY), strict=True)) | {_("After repair"): ACCENT}
    if unconfirmed not in states:
        del colours[unconfirmed]
    shared = {"x": x, "x2": {"field": "x2"}, "y": scale.y, "y2": {"field": "y2"}, "fill": _legend("state", colours)}
    repaired = [bar for bar, is_lower in zip(left, after < before, strict=True) if is_lower]
    layers = [layer_of({"type": "rect", "clip": True}, [*bars, *repaired], **shared)]
    caption = _("Probability of failure of each kilometre in {year}").format(year=year_name(revision, year))
    return figure_of(caption, [*layers, *curve_layers([scale.target_over(ends)], x, scale.y)], is_wide=True)


def by_feature(features: Features, rows: Integers, year: int, ends_m: Sequence[float]) -> Figure:
    """`rows` come worst first, and the worst are drawn last, over the others."""
    (x, ends), scale = _along(ends_m), LogScale(features.revision)
    places, values = features["distance_m"][rows] / 1000, scale(features.on_basis(year)[rows])
    shown, words = thinned(places, np.log(values)), [str(each) for each in labels.OUTCOMES.values()]
    points = Points(features, rows[shown], places[shown], values[shown], x, scale.y, words)
    caption = _("Probability of failure of each feature in {year}").format(year=year_name(features.revision, year))
    return figure_of(caption, curve_layers([scale.target_over(ends)], x, scale.y), points, is_wide=True)


def against_time(caption: str, scale: LogScale, series: Mapping[str, Any], *, has_target: bool = True) -> Figure:
    count = len(next(iter(series.values())))
    # A single year would draw no line.
    years = np.arange(count) if count > 1 else np.array([0, 0.05])
    curves = [
        Curve(label, years, np.resize(scale(values), len(years)), colour, is_dashed=place > 0)
        for place, ((label, values), colour) in enumerate(zip(series.items(), (DANGER, ACCENT, _AMBER), strict=False))
    ]
    target = [scale.target_over([0, max(count - 1, 1)])] if has_target else []
    return figure_of(caption, curve_layers([*curves, *target], _years(count), scale.y))


def one_kilometre(revision: StudyRevision, kilometres: Arrays, row: int) -> Figure:
    series = {_("Without repair"): "on_basis", _("After repair"): "probability_after_repair"}
    caption = _("Kilometre {kilometre} against time").format(kilometre=kilometres["kilometre"][row])
    return against_time(caption, LogScale(revision), {label: kilometres[key][row] for label, key in series.items()})


def two_results(
    revision: StudyRevision, kilometres: Floats, series: Mapping[str, Floats], year: int, ends_m: Sequence[float]
) -> Figure:
    (x, ends), scale = _along(ends_m), LogScale(revision, str(labels.BY_YEAR["probability_of_failure"]))
    points = [
        {"x": km + 0.5, "y": value, "study": name}
        for name, values in series.items()
        for km, value in zip(kilometres.tolist(), scale(values).tolist(), strict=True)
        if not np.isnan(value)
    ]
    fill, shape = (_legend("study", dict(zip(series, each, strict=True))) for each in ((ACCENT, _AMBER), SHAPES[:1:-1]))
    mark = {"type": "point", "size": 45, "opacity": 0.8, "stroke": None}
    layers = [layer_of(mark, points, x=x, y=scale.y, fill=fill, shape=shape)]
    target = [scale.target_over(ends)] if revision.summary["target_basis"] == "cumulative" else []
    caption = _("Probability of failure of each kilometre in {year}").format(year=year_name(revision, year))
    return figure_of(caption, [*layers, *curve_layers(target, x, scale.y)], is_wide=True)


def repairs(running_total: Sequence[int]) -> Figure:
    counts = np.diff(running_total, prepend=0).tolist()
    bars = [{"year": year, "y": count, "text": formats.exact(count)} for year, count in enumerate(counts)]
    axis = {"title": _("Years after the inspection"), "labelAngle": 0, "labelOverlap": True}
    x, y = (
        {"field": "year", "type": "ordinal", "axis": axis},
        axis_of("y", _("Repairs"), domain=[0, 1.1 * max(*counts, 1)]),
    )
    y["axis"] |= {"tickMinStep": 1, "format": ",d"}
    texts = layer_of({"type": "text", "dy": -7, "color": INK, "fontSize": 10}, bars, x=x, y=y, text={"field": "text"})
    layers = [layer_of({"type": "bar", "color": ACCENT}, bars, x=x, y=y), *([texts] if len(bars) <= 16 else [])]
    return figure_of(_("Repairs in each year"), layers)


def failure_rate(rates: Sequence[float | None]) -> Figure:
    points = [{"x": year, "y": rate} for year, rate in enumerate(rates) if rate is not None]
    y = axis_of("y", _("Failures per km and year"))
    y["axis"]["format"] = ".3~g"
    mark = {"type": "line", "color": DANGER, "point": {"color": DANGER}}
    return figure_of(_("Failure rate without repair"), [layer_of(mark, points, x=_years(len(rates)), y=y)])


def sensitivities(caption: str, by_mode: Mapping[str, Json | None]) -> list[Figure]:
    """Nothing where neither mode has a design point."""
    bars = [
        {"variable": str(labels.VARIABLES[name]), "x": alpha, "mode": str(labels.MODES[mode])}
        for mode, found in by_mode.items()
        for name, alpha in (found or {}).items()
    ]
    colours = dict(zip(map(str, labels.MODES.values()), (ACCENT, _AMBER), strict=True))
    encoding = {
        "x": axis_of("x", _("Sensitivity α: positive for a load"), domain=[-1, 1]),
        "y": {"field": "variable", "type": "nominal", "sort": None, "axis": {"title": None}},
        "yOffset": {"field": "mode", "sort": list(colours)},
        "fill": _legend("mode", colours),
    }
    return [figure_of(caption, [layer_of({"type": "bar"}, bars, **encoding)])] if bars else []
