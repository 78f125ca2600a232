"""A component's risk and wall over the plan, without and with the planned inspection."""

from math import ceil, floor, log10
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import charts, formats
from apps.core.charts import Line, Mark, Spec, Zone
from apps.core.tables import heading
from apps.rbi.labels import CRITERIA
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_RISKS = ("financial_risk", "safety_risk", "area_risk")


class Chart(NamedTuple):
    criterion: str
    title: str
    svg: SafeString


def component_charts(given: Json, result: Json, component: Json) -> list[Chart]:
    """The wall, the three risks, and the probability or damage factor where it is the one that counts."""
    series = component["without_plan"]
    wanted = dict.fromkeys([*_RISKS, component["governing_criterion"]])
    criteria = [name for name in wanted if name in UPPER_LIMITS and series[UPPER_LIMITS[name]][0]]
    if len(criteria) < len(_RISKS):
        criteria.append("damage_factor" if "pof" in criteria or "damage_factor" in given["targets"] else "pof")
    specs = {name: _risk_chart(name, given, result, component) for name in criteria}
    specs["thickness"] = _wall_chart(result, component)
    return [
        Chart(name, str(CRITERIA[name]), charts.render_chart(spec, f"{CRITERIA[name]}, {component['name']}"))
        for name, spec in specs.items()
    ]


def _risk_chart(criterion: str, given: Json, result: Json, component: Json) -> Spec:
    key = UPPER_LIMITS[criterion]
    lines, dates = _curves(key, result, component), _dates(criterion, result, component)
    return risk_chart(criterion, lines, given["targets"].get(key), dates)


def risk_chart(criterion: str, lines: list[Line], target: float | None, dates: list[Mark]) -> Spec:
    """On a logarithmic scale: a risk can grow a thousandfold in ten years."""
    values = [value for line in lines for _day, value in line.points if value > 0] + ([target] if target else [])
    powers = range(floor(log10(min(values) / 1.2)), ceil(log10(max(values) * 1.5)) + 1)
    ticks = [float(f"1e{power}") for power in powers]
    low, high = ticks[0], ticks[-1]
    shown = ticks[:: ceil(len(ticks) / 7)]
    labels = [formats.number(tick).removeprefix(f"1{formats.NO_BREAK}×{formats.NO_BREAK}") for tick in shown]
    return charts.time_chart(
        heading(CRITERIA[criterion], UPPER_LIMITS[criterion]),
        lines=lines,
        levels=[Mark(_("Target {value}").format(value=formats.number(target)), target, charts.DANGER)]
        if target
        else [],
        dates=dates,
        zones=[Zone(low, target, charts.SAFE_ZONE), Zone(target, high, charts.DANGER_ZONE)] if target else [],
        scale={"type": "log", "domain": [low, high], "nice": False, "clamp": True},
        axis=charts.ticks(dict(zip(shown, labels, strict=True))),
    )


def _wall_chart(result: Json, component: Json) -> Spec:
    walls = component["without_plan"]["remaining_thickness_mm"]
    minimum, limit = component["probability"]["minimum_thickness_mm"], component["thickness_limit_mm"]
    least, most = min(*walls, minimum), max(*walls, limit)
    room = 0.15 * (most - least) or 1
    low, high = max(least - room, 0), most + room
    levels = [Mark(_("Minimum {value}").format(value=formats.number(minimum)), minimum, charts.DANGER, below=True)]
    if limit > minimum:
        levels.append(Mark(_("Limit {value}").format(value=formats.number(limit)), limit, charts.WARM))
    label = _("With or without the plan")
    return charts.time_chart(
        heading(CRITERIA["thickness"], "thickness_mm"),
        lines=[Line(label, list(zip(result["dates"], walls, strict=True)), charts.INK)],
        levels=levels,
        dates=_dates("thickness", result, component),
        zones=[
            Zone(low, minimum, charts.DANGER_ZONE),
            Zone(minimum, limit, charts.WARM_ZONE),
            Zone(limit, high, charts.SAFE_ZONE),
        ],
        scale={"domain": [low, high], "nice": False, "zero": False},
    )


def _curves(key: str, result: Json, component: Json) -> list[Line]:
    dates, planned = result["dates"], result["planned_date"]
    without = list(zip(dates, component["without_plan"][key], strict=True))
    if not component["inspections"]:
        return [Line(_("With or without the plan"), without, charts.INK)]
    # Every risk is the damage factor times a constant, which gives the step on the day of the inspection.
    scale = component["without_plan"][key][0] / component["without_plan"]["damage_factor"][0]
    step = [
        (planned, scale * component["at_planned_date"][f"damage_factor_{side}_plan"]) for side in ("without", "with")
    ]
    after = [(day, value) for day, value in zip(dates, component["with_plan"][key], strict=True) if day > planned]
    return [
        Line(_("Without the plan"), without, charts.INK),
        Line(_("With the plan"), step + after, charts.ACCENT, dashed=True),
    ]


def _dates(criterion: str, result: Json, component: Json) -> list[Mark]:
    marks = [
        (_("Crossing {date}"), component["crossings"].get(criterion), charts.DANGER),
        (_("Legal date {date}"), (result["regulation"] or {}).get("inspection_due_date"), charts.MUTED),
    ]
    return [
        Mark(label.format(date=formats.day(day)), day, colour)
        for label, day, colour in marks
        if day and result["rbi_date"] <= day <= result["plan_date"]
    ]
