"""Features along the line and against their acceptance curves, the depths in classes, and a river bottom."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.charts import ACCENT, DANGER, INK, MUTED, WARM, WARM_ZONE, Spec, ticks
from apps.core.tables import heading
from apps.core.units import BAR_PER_MPA
from apps.pipelines.hydraulics.charts import outline
from apps.pipelines.hydraulics.loads import KIND as HYDRAULICS
from apps.pipelines.metal_loss import labels
from apps.pipelines.metal_loss.features import Features
from apps.pipelines.metal_loss.layers import Curve, axis_of, curve_layers, figure_of, layer_of
from apps.pipelines.metal_loss.points import Points
from apps.pipelines.metal_loss.thinning import thinned
from apps.studies.parts import Figure
from pressureguard.engine.columns import Floats, Integers, floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import profile_of

_GROUND = "#8a7a63"


class Reach:
    """The charts of the features from one distance to another."""

    def __init__(self, features: Features, start_m: float, end_m: float) -> None:
        self.features, self.revision, self.ends = features, features.revision, np.array([start_m, end_m])
        order = features["worst_first"]
        distances = features["distance_m"][order]
        self.rows = order[(distances >= start_m) & (distances <= end_m)]

    def figures(self) -> list[Figure]:
        return [each for each in (self.pressure(), self.elevation(), self.depth(), self.erf(), self.clock()) if each]

    def pressure(self) -> Figure:
        curves = [*self._load(), self._level(_("MAOP"), self.revision.input["maop_mpa"] * BAR_PER_MPA)]
        values = self.features["allowable_pressure_mpa"][self.rows] * BAR_PER_MPA
        y = axis_of("y", heading(_("Pressure"), "pressure_mpa"))
        return self._figure(_("Allowable pressure of each feature"), values, y, curves)

    def elevation(self) -> Figure | None:
        stored, rows = self.revision.input_columns, self.rows
        heights = stored["ground_elevation_m"][np.unique(self.features["defects/feature"], return_index=True)[1][rows]]
        has_ground = "ground/distance_m" in set(stored)
        if not has_ground and np.isnan(heights).all():
            return None
        ground = (stored[f"ground/{key}"] for key in ("distance_m", "elevation_m"))
        curves = [self._curve(_("Ground"), next(ground), next(ground), _GROUND)] if has_ground else []
        return self._figure(_("Elevation"), heights, axis_of("y", heading(_("Elevation"), "_m"), zero=False), curves)

    def depth(self) -> Figure:
        y = axis_of("y", heading(_("Assessed depth"), "_percent"), domain=[0, 100])
        limit = self._level(_("Depth limit"), self.revision.input["depth_limit_percent"])
        return self._figure(_("Depth"), self.features["depth_percent"][self.rows], y, [limit])

    def erf(self) -> Figure:
        erf = self.features["erf"][self.rows]
        top = float(np.clip(1.05 * np.nan_to_num(erf, nan=np.inf).max(initial=0), 1.2, 2))
        caption = _("ERF") if (erf <= top).all() else _("ERF. Those above 2, or without one, are drawn at the top")
        y = axis_of("y", _("ERF"), domain=[0, top])
        return self._figure(caption, np.fmin(erf, top), y, [self._level(f"{_('ERF')} = 1", 1)])

    def clock(self) -> Figure | None:
        if np.isnan(hours := self.features["clock_hours"][self.rows]).all():
            return None
        y = axis_of("y", _("Clock position"), domain=[0, 12], reverse=True)
        y["axis"] |= ticks({hour: f"{hour or 12:02}:00" for hour in (0, 3, 6, 9, 12)})
        return self._figure(_("Clock position"), hours, y, [])

    def _load(self) -> list[Curve]:
        if case := self.revision.sources.filter(study__kind=HYDRAULICS).first():
            profile = profile_of(case.result)
            known = profile["blocked_pressure_mpa" if self.revision.parameters["is_blocked"] else "pressure_mpa"]
            return [self._curve(_("Pressure"), profile["distance_m"], known * BAR_PER_MPA, INK)]
        if "pressure_profile" not in self.revision.input:
            return []
        return [
            self._curve(_("Pressure"), self.features["distance_m"], self.features["pressure_mpa"] * BAR_PER_MPA, INK)
        ]

    def _curve(self, label: str, distances: Floats, values: Floats, colour: str) -> Curve:
        start, end = np.clip(self.ends, distances[0], distances[-1])
        inside = (distances > start) & (distances < end)
        x = np.r_[start, distances[inside], end]
        y = np.r_[np.interp(start, distances, values), values[inside], np.interp(end, distances, values)]
        kept = outline(x - start, y)
        return Curve(label, x[kept] / 1000, y[kept], colour)

    def _level(self, label: str, value: float) -> Curve:
        return Curve(label, self.ends / 1000, [value, value], MUTED, is_dashed=True)

    def _figure(self, caption: str, values: Floats, y: Spec, curves: Sequence[Curve]) -> Figure:
        x = axis_of("x", _("Distance (km)"), domain=(self.ends / 1000).tolist(), nice=False, zero=False, padding=6)
        x["axis"] |= {"tickCount": 10, "grid": False}
        # Of one width, so that a distance falls at the same place in every chart.
        y["axis"] |= {"minExtent": 38, "maxExtent": 38}
        places = self.features["distance_m"][self.rows] / 1000
        shown = thinned(places, values)
        points = Points(self.features, self.rows[shown], places[shown], values[shown], x, y, _categories())
        return figure_of(caption, curve_layers(curves, x, y), points, is_wide=True)


def rows_on(features: Features, curve: Json) -> Integers:
    """The features of an acceptance curve's wall and steel, worst first."""
    rows = features["worst_first"]
    for key in ("wall_thickness_mm", "smys_mpa", "smts_mpa"):
        rows = rows[np.nan_to_num(features[key][rows]) == (curve[key] or 0)]
    return rows


def pipe_name(curve: Json) -> str:
    return _("Wall {wall}, SMYS {smys}, at {pressure}").format(
        wall=formats.quantity(curve["wall_thickness_mm"], "_mm"),
        smys=formats.quantity(curve["smys_mpa"], "smys_mpa"),
        pressure=formats.quantity(curve["pressure_mpa"], "pressure_mpa"),
    )


def acceptance(features: Features, curve: Json, rows: Integers) -> Figure:
    lengths, depths = features["length_mm"][rows], features["depth_percent"][rows]
    ends = [min(10, lengths.min() / 1.2), max(2000, lengths.max() * 1.2)]
    x = axis_of("x", heading(_("Assessed length"), "_mm"), type="log", domain=ends, nice=False)
    x["axis"]["values"] = [each for power in range(6) for each in (10**power, 3 * 10**power)]
    y = axis_of("y", heading(_("Assessed depth"), "_percent"), domain=[0, 100])
    along, allowable, critical = (
        floats(point[key] for point in curve["points"])
        for key in ("length_mm", "allowable_depth_percent", "critical_depth_percent")
    )
    curves = [
        Curve(_("Critical depth"), along, critical, DANGER),
        Curve(_("Allowable depth"), along, allowable, WARM, is_dashed=True),
    ]
    shown = thinned(np.log(lengths), depths, across=36)
    points = Points(features, rows[shown], lengths[shown], depths[shown], x, y, _categories())
    return figure_of(pipe_name(curve), curve_layers(curves, x, y), points)


def depth_classes(counts: Sequence[int]) -> Figure:
    bars = [
        {"class": str(label), "y": count, "text": formats.exact(count)}
        for label, count in zip(labels.DEPTH_CLASSES, counts, strict=True)
    ]
    x = {"field": "class", "type": "nominal", "sort": None, "axis": {"title": None, "labelAngle": 0}}
    y = axis_of("y", _("Defects"), domain=[0, 1.1 * max(counts)])
    y["axis"] |= {"tickMinStep": 1, "format": ",d"}
    layers = [
        layer_of({"type": "bar", "color": ACCENT}, bars, x=x, y=y),
        layer_of({"type": "text", "dy": -7, "color": INK}, bars, x=x, y=y, text={"field": "text"}),
    ]
    return figure_of(_("Defects by reported depth"), layers)


def river_bottom(profile: Sequence[Json], wall_mm: float, assessed: Json | None) -> Figure:
    """`assessed` is the feature under the effective-area method."""
    positions, depths = (floats(point[key] for point in profile) for key in ("position_mm", "depth_mm"))
    x = axis_of("x", heading(_("Position"), "_mm"), zero=False, nice=False)
    y = axis_of("y", heading(_("Depth"), "_mm"), domain=[0, wall_mm], reverse=True, nice=False)
    layers = curve_layers([Curve(_("Measured depth"), positions, depths, INK)], x, y)
    if not assessed or assessed["effective_length_mm"] is None:
        return figure_of(_("River-bottom profile"), layers)
    start, length = assessed["effective_start_mm"], assessed["effective_length_mm"]
    shade = layer_of(
        {"type": "rect", "color": WARM_ZONE}, [{"x": start, "x2": start + length}], x=x, x2={"field": "x2"}
    )
    caption = _("River-bottom profile. The effective length, {length}, is shaded")
    return figure_of(caption.format(length=formats.quantity(length, "_mm")), [shade, *layers])


def _categories() -> list[str]:
    return [str(each) for each in labels.CATEGORIES.values()]
