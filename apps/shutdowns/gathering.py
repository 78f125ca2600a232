"""From a site's records to the planner's input."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from apps.accounts.models import Site
from apps.compliance import article_46
from apps.compliance.dossier import dossiers
from apps.equipment.models import Equipment
from apps.rbi.models import Assessment
from apps.shutdowns.models import Shutdown
from pressureguard.engine.inputs import Json

# Invented, to try the planner with. A schedule that rests on one says so.
EXAMPLE_RATES = {
    "access": {"hours": 12.0, "cost_usd": 3000.0},
    "regulation": {"hours": 8.0, "cost_usd": 1500.0},
    "requalification": {"hours": 24.0, "cost_usd": 8000.0},
    "grade_a": {"hours": 6.0, "cost_usd": 1100.0},
    "grade_b": {"hours": 3.0, "cost_usd": 450.0},
    "grade_c": {"hours": 1.0, "cost_usd": 120.0},
}


class Problem(NamedTuple):
    """`assessment_ids` are in the order of the input's equipment."""

    input: Json
    basis: Json
    assessment_ids: list[int]


def shutdowns_between(site: Site, start: date, end: date) -> QuerySet[Shutdown]:
    return site.shutdowns.filter(start_date__gt=start, start_date__lte=end).prefetch_related("units")


def fresh_assessments(site: Site) -> QuerySet[Assessment]:
    in_service = Assessment.objects.filter(equipment__site=site, equipment__retired_date=None)
    return in_service.filter(standing__is_stale=False).order_by("equipment__tag", "pk")


def omitted(site: Site, planned_ids: Sequence[int]) -> list[Json]:
    """The equipment in service that is not among these, with its legal date if that is known."""
    planned, in_service = set(planned_ids), site.equipment.filter(retired_date=None).order_by("tag")
    rows = in_service.values_list("pk", "tag", "standing__assessment", "standing__legal_due_date")
    return [
        {"equipment": pk, "tag": tag, "cause": "stale" if known else "unassessed", "legal_due_date": day and str(day)}
        for pk, tag, known, day in rows
        if pk not in planned
    ]


def rates_by_kind(site: Site) -> dict[str, Json]:
    """Those for every kind are under the empty key."""
    rates: dict[str, Json] = defaultdict(dict)
    for each in site.task_rates.all():
        rates[each.equipment_kind][each.task] = {"hours": each.work_hours, "cost_usd": each.cost_usd}
    return rates


def window_of(shutdown: Shutdown) -> Json:
    return {
        "name": shutdown.name,
        "date": shutdown.start_date.isoformat(),
        "hours": shutdown.inspection_hours,
        "budget_usd": shutdown.budget_usd,
        "units": sorted(unit.name for unit in shutdown.units.all()),
    }


def under_article_46(site: Site) -> set[int]:
    """The equipment for which it is in force."""
    claiming = dossiers(Equipment.objects.filter(site=site, article_46=True))
    return {each.equipment.pk for each in claiming if article_46.is_in_force(each)}


def problem_of(site: Site, assessments: QuerySet[Assessment], options: Json) -> Problem:
    """`options` are the input's other keys, with its two dates."""
    start, end = (date.fromisoformat(options[key]) for key in ("start_date", "end_date"))
    shutdowns, rates = list(shutdowns_between(site, start, end)), rates_by_kind(site)
    extended = under_article_46(site)
    columns = ("pk", "input", "equipment", "equipment__tag", "equipment__kind", "equipment__unit__name")
    rows, items, not_extended = list(assessments.values_list(*columns)), [], []
    for _pk, study, equipment_id, tag, kind, unit in rows:
        # An assessment takes article 46 as claimed. A schedule must keep the dates that are in force.
        if study.get("regulation", {}).get("article_46") and equipment_id not in extended:
            study["regulation"]["article_46"] = False
            not_extended.append(tag)
        items.append({"study": study | {"name": tag}, "unit": unit, "tasks": rates[kind]})
    known = [rates[""] | each["tasks"] for each in items]
    basis = {
        "shutdowns": {each.name: each.pk for each in shutdowns},
        "omitted": omitted(site, [row[2] for row in rows]),
        "example_tasks": [task for task in EXAMPLE_RATES if any(task not in each for each in known)],
        "without_article_46": not_extended,
    }
    given = {"windows": list(map(window_of, shutdowns)), "tasks": EXAMPLE_RATES | rates[""], "equipment": items}
    return Problem(options | given, basis, [row[0] for row in rows])
