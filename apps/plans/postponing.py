"""Doing a task later than its assessment asks: how late it may be, and the risk that this adds."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.compliance.article_46 import missing_conditions
from apps.compliance.dossier import Dossier, dossier_of
from apps.core import formats
from apps.equipment.models import Equipment
from apps.plans.legal import dates_in_force
from apps.plans.models import Task
from apps.plans.parts import Part, parts_of
from apps.rbi.deadlines import deadlines
from apps.rbi.models import Assessment
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.deferral import minimum_reached, steps_around
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS


class Limit(NamedTuple):
    """`day` is the last one allowed."""

    day: date
    why: str


def component_ids(task: Task) -> list[int]:
    return [each["id"] for each in task.plan.assessment.records["components"] if each["name"] in task.components]


def latest_date(task: Task, assessment: Assessment, dossier: Dossier | None = None) -> Limit:
    return min(_limits(task, assessment, dossier or dossier_of(Equipment.objects.get(pk=task.plan.equipment_id))))


def check_later(task: Task, assessment: Assessment, day: date, field: str) -> None:
    if day > (limit := latest_date(task, assessment)).day:
        raise ValidationError({field: limit.why})


def added_risk(task: Task, assessment: Assessment, start: date, end: date) -> Json:
    dates = _dates(assessment)
    first, last = steps_around(dates, start, end)
    return {
        "from_date": dates[first].isoformat(),
        "to_date": dates[last].isoformat(),
        "components": [_rise(part, assessment.input["targets"], first, last) for part in _parts(task, assessment)],
    }


def _rise(part: Part, targets: Json, first: int, last: int) -> Json:
    series = part.result["without_plan"]
    return {
        "name": part.name,
        "risk_levels": [series["risk_level"][step] for step in (first, last)],
        "walls_mm": [series["remaining_thickness_mm"][step] for step in (first, last)],
        "minimum_thickness_mm": part.given["minimum_thickness_mm"],
        "figures": [
            {"criterion": name, "before": series[key][first], "after": series[key][last], "target": targets.get(key)}
            for name, key in UPPER_LIMITS.items()
            if series[key][first] is not None
        ],
    }


def _dates(assessment: Assessment) -> list[date]:
    return [date.fromisoformat(each) for each in assessment.result["dates"]]


def _parts(task: Task, assessment: Assessment) -> list[Part]:
    """The assessment may be later than the task's own, and its components renamed."""
    ids = component_ids(task)
    return [part for part in parts_of(assessment) if part.record["id"] in ids]


def _in_force(task: Task, dossier: Dossier) -> dict[str, date] | None:
    """None for a draft whose own approval is all that article 46 awaits: its assessment's dates will then hold."""
    if task.plan.is_pending and dossier.equipment.article_46 and missing_conditions(dossier) == ["plan"]:
        return None
    return dates_in_force(dossier)


def _limits(task: Task, assessment: Assessment, dossier: Dossier) -> Iterator[Limit]:
    dates, parts = _dates(assessment), _parts(task, assessment)
    text = _("The assessment says nothing of the time after {date}.")
    yield Limit(dates[-1], text.format(date=formats.day(dates[-1])))
    if not parts:
        yield Limit(task.current_due_date, _("The current assessment no longer holds this component."))
    for legal in (
        each for each in deadlines(assessment.result, assessment.thickness, _in_force(task, dossier)) if each.is_legal
    ):
        text = _("It cannot be later than the legal date of {date} ({duty}).")
        yield Limit(legal.date, text.format(date=formats.day(legal.date), duty=legal.label))
    for part in parts:
        walls = part.result["without_plan"]["remaining_thickness_mm"]
        # A rate chosen by the engineer may be slower than the one that the readings give.
        days = [date.fromisoformat(row["retirement_date"]) for row in part.locations if row["retirement_date"]]
        for day in filter(None, [minimum_reached(dates, walls, part.given["minimum_thickness_mm"]), *days]):
            text = _("It must be done before {date}, when the wall of {component} reaches its minimum.")
            yield Limit(day - timedelta(days=1), text.format(date=formats.day(day), component=part.name))
