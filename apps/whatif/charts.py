"""A component with and without a scenario, and the tornado of the inputs."""

from collections.abc import Callable, Iterator
from datetime import date
from textwrap import shorten

from django.utils.translation import gettext as _

from apps.core import charts, formats
from apps.core.charts import Line, Mark, Spec
from apps.core.tables import heading
from apps.rbi.charts import Chart, risk_chart
from apps.rbi.labels import CRITERIA
from apps.whatif.sensitivity import name_of
from apps.whatif.trial import SIDES
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_COLOURS = (charts.INK, charts.ACCENT)
_BARS = 10


def scenario_charts(answer: Json, number: int, criterion: str, target: float | None) -> list[Chart]:
    """One quantity and the wall, of the component with that number."""
    pair = [answer[side]["components"][number - 1] for side in SIDES]
    specs = {
        criterion: risk_chart(criterion, list(_risk_lines(pair, UPPER_LIMITS[criterion])), target, _marks(answer)),
        "thickness": _wall_chart(pair, _marks(answer)),
    }
    for spec in specs.values():
        spec["config"] = {
            "legend": {"orient": "bottom", "title": None, "columns": 2, "labelLimit": 240, "labelFontSize": 11}
        }
    return [
        Chart(name, str(CRITERIA[name]), charts.render_chart(spec, f"{CRITERIA[name]}, {pair[0]['name']}"))
        for name, spec in specs.items()
    ]


def _names() -> tuple[str, str]:
    return _("As assessed"), _("Scenario")


def _points(series: Json, key: str) -> list[tuple[str, float]]:
    return list(zip(series["dates"], series[key], strict=True))


def _risk_lines(pair: list[Json], key: str) -> Iterator[Line]:
    for name, colour, component in zip(_names(), _COLOURS, pair, strict=True):
        yield Line(name, _points(component["without_plan"], key), colour)
        if component["with_plan"] != component["without_plan"]:
            label = _("{case}, with its plan").format(case=name)
            yield Line(label, _points(component["with_plan"], key), colour, dashed=True)


def _marks(answer: Json) -> list[Mark]:
    texts = (_("Next inspection as assessed, {date}"), _("In the scenario, {date}"))
    days = [answer[side]["next_inspection_date"] for side in SIDES]
    return [
        Mark(text.format(date=formats.day(day)), max(day, answer["baseline"]["rbi_date"]), colour)
        for text, day, colour in zip(texts, days, _COLOURS, strict=True)
    ]


def _wall_chart(pair: list[Json], dates: list[Mark]) -> Spec:
    lines = [
        Line(name, _points(component["without_plan"], "remaining_thickness_mm"), colour)
        for name, colour, component in zip(_names(), _COLOURS, pair, strict=True)
    ]
    old, new = (each["minimum_thickness_mm"] for each in pair)
    levels = [Mark(_("Minimum {value}").format(value=formats.number(old)), old, charts.DANGER, below=new >= old)]
    if new != old:
        label = _("New minimum {value}").format(value=formats.number(new))
        levels.append(Mark(label, new, charts.ACCENT, below=new < old))
    walls = [old, new, *(value for line in lines for _day, value in line.points)]
    room = 0.15 * (max(walls) - min(walls)) or 1
    scale = {"domain": [max(min(walls) - room, 0), max(walls) + room], "nice": False, "zero": False}
    title = heading(CRITERIA["thickness"], "thickness_mm")
    return charts.time_chart(title, lines=lines, levels=levels, dates=dates, scale=scale)


def tornadoes(answer: Json, rows: list[Json]) -> Iterator[Chart]:
    """Of the date where any input moves it, and of the risk, which moves even when the date cannot."""
    if dated := [row for row in rows if row["target_days"]][:_BARS]:
        horizon, due = answer["horizon_date"], answer["next_inspection_date"]
        marks = [Mark(_("Next inspection {date}").format(date=formats.day(due)), _year(due), charts.DANGER)]
        axis = {"scale": {"zero": False, "padding": 100}, "axis": {"format": "d", "tickMinStep": 1, "title": None}}
        spec = _tornado(answer, dated, lambda side: _year(side["target_date"] or horizon), axis, marks)
        yield _titled("target_date", _("First target passed"), spec)
    risky = sorted((row for row in rows if row["risk_ratio"] > 1.001), key=lambda row: -row["risk_ratio"])[:_BARS]
    if risky:
        axis = {"scale": {"type": "log", "padding": 115, "nice": False}, "axis": {"format": "~r", "title": None}}
        spec = _tornado(answer, risky, lambda side: side["limit_share"], axis, [])
        yield _titled("limit_share", _("Share of the limit at the end of the plan, without inspection"), spec)


def _titled(name: str, title: str, spec: Spec) -> Chart:
    return Chart(name, title, charts.render_chart(spec, title))


def _year(day: str) -> float:
    parsed = date.fromisoformat(day)
    return parsed.year + (parsed.timetuple().tm_yday - 1) / 366


def _tornado(answer: Json, rows: list[Json], measure: Callable[[Json], float], axis: Spec, marks: list[Mark]) -> Spec:
    """Bars from the value in use to each value tried, which is written at the bar's end."""
    centre, kinds = measure(answer), [_("Input lowered"), _("Input raised")]
    names = [f"{place}. {shorten(name_of(row), 70, placeholder='…')}" for place, row in enumerate(rows, 1)]
    bars = [
        {"name": name, "kind": kind, "from": centre, "x": measure(side), "label": side["shown"]}
        for name, row in zip(names, rows, strict=True)
        for kind, side in zip(kinds, row["sides"], strict=True)
        if not side["refusal"] and measure(side) and measure(side) != centre
    ]
    # Where both values push the same way, the shorter bar is drawn over the longer, which alone is labelled.
    bars.sort(key=lambda bar: abs(bar["x"] - centre))
    ends = list({(bar["name"], bar["x"] > centre): bar for bar in bars}.values())
    x = {"field": "x", "type": "quantitative", **axis}
    y_axis = {"title": None, "labelLimit": 380, "labelColor": charts.INK, "ticks": False, "domain": False}
    y = {"field": "name", "type": "nominal", "scale": {"domain": names}, "axis": y_axis}
    colour = {"field": "kind", "scale": {"domain": kinds, "range": ["#9dbfd4", charts.ACCENT]}}

    def layer(mark: Spec, values: list[Json], **encoding: Spec) -> Spec:
        return {"data": {"values": values}, "mark": mark, "encoding": {"x": x, **encoding}}

    layers = [
        layer({"type": "bar", "height": 14}, bars[::-1], y=y, x2={"field": "from"}, color=colour),
        layer({"type": "rule", "color": charts.INK}, [{"x": centre}]),
    ]
    for align, shift in (("right", -4), ("left", 4)):
        text = {"type": "text", "align": align, "dx": shift, "fontSize": 11, "color": charts.MUTED}
        chosen = [bar for bar in ends if (bar["x"] > centre) == (shift > 0)]
        layers.append(layer(text, chosen, y=y, text={"field": "label"}))
    for mark in marks:
        at = [{"x": mark.at, "label": mark.label}]
        layers.append(layer({"type": "rule", "color": mark.colour, "strokeDash": [3, 3]}, at))
        layers.append(
            layer({"type": "text", "color": mark.colour, "fontSize": 11, "y": -8}, at, text={"field": "label"})
        )
    return {"width": 620, "height": 24 * len(rows), "layer": layers}
