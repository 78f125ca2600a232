"""The schedule beside plain inspection, against time: for the site, and for one equipment."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core import charts, formats
from apps.core.tables import heading
from apps.shutdowns.labels import STRATEGIES
from apps.shutdowns.models import Schedule
from apps.shutdowns.wording import work_of
from pressureguard.engine.inputs import Json

_COLOURS = {"schedule": charts.ACCENT, "plain": charts.WARM}


class Pin(NamedTuple):
    """`at` is its place in the period, in percent, as CSS reads it."""

    at: str
    label: str
    letter: str = ""
    style: str = ""


def _steps(schedule: Schedule, strategy: str, key: str) -> list[tuple[str, float]]:
    points = [(schedule.start_date.isoformat(), 0.0)]
    for day in schedule.result["totals"][strategy]["days"]:
        points += [(day["date"], points[-1][1]), (day["date"], points[-1][1] + day[key])]
    return [*points, (schedule.end_date.isoformat(), points[-1][1])]


def site_charts(schedule: Schedule) -> Iterator[tuple[str, str]]:
    curves = schedule.result["curves"]
    risk = heading(schedule.get_risk_measure_display(), schedule.risk_key)
    series = {
        risk: {name: list(zip(curves["dates"], curves[name], strict=True)) for name in _COLOURS},
        heading(_("Hours so far"), "work_hours"): {name: _steps(schedule, name, "hours") for name in _COLOURS},
        heading(_("Cost so far"), "cost_usd"): {name: _steps(schedule, name, "cost_usd") for name in _COLOURS},
    }
    for title, points in series.items():
        lines = [charts.Line(str(STRATEGIES[name]), points[name], _COLOURS[name], name == "plain") for name in _COLOURS]
        spec = charts.time_chart("", lines=lines, scale={"zero": True}, width=300)
        yield title, charts.render_chart(spec, title)


def place_of(schedule: Schedule, day: date | str) -> str:
    parsed = date.fromisoformat(day) if isinstance(day, str) else day
    return f"{100 * ((parsed - schedule.start_date) / (schedule.end_date - schedule.start_date)):.2f}"


def pins_of(schedule: Schedule, outcome: Json) -> list[Pin]:
    return [
        Pin(
            place_of(schedule, visit["date"]),
            " · ".join(filter(None, [formats.day(visit["date"]), visit["window"], work_of(visit)])),
            (visit["grade"] or "").upper(),
            visit["legal"] or "",
        )
        for visit in outcome["visits"]
    ]


def year_pins(schedule: Schedule) -> list[Pin]:
    years = range(schedule.start_date.year + 1, schedule.end_date.year + 1)
    return [Pin(place_of(schedule, date(year, 1, 1)), str(year)) for year in years[:: len(years) // 6 + 1]]
