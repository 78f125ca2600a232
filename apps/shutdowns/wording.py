"""A schedule in words."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.warnings import Notice
from apps.rbi.labels import DUE_BASES
from apps.shutdowns import labels
from apps.shutdowns.models import Schedule
from pressureguard.engine.inputs import Json

_MOST_NAMED = 8


def some_of(names: Sequence[str]) -> str:
    named, more = ", ".join(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    return _("{names} and {count} more").format(names=named, count=more) if more > 0 else named


def work_of(visit: Json) -> str:
    legal = str(DUE_BASES[visit["legal"]]) if visit["legal"] else ""
    graded = _("Grade {grade}").format(grade=visit["grade"].upper()) if visit["grade"] else ""
    return " + ".join(filter(None, [legal, graded]))


def unmet_dates(schedule: Schedule) -> list[Json]:
    return [
        each | {"duty": str(DUE_BASES[each["duty"]]), "cause": str(labels.CAUSES[each["cause"]])}
        for each in schedule.result["unmet_dates"]
    ]


def omissions(schedule: Schedule) -> list[Json]:
    return [each | {"cause": str(labels.OMISSIONS[each["cause"]])} for each in schedule.basis["omitted"]]


def verdict_of(schedule: Schedule) -> list[str]:
    """The headline, then what supports it."""
    if schedule.status == "out_of_time":
        return [
            _("Time ran out before any schedule was found."),
            _("One may still exist. Plan again with a longer time limit."),
        ]
    return list(_found(schedule) if schedule.is_found else _not_found(schedule))


def _found(schedule: Schedule) -> Iterator[str]:
    totals = schedule.result["totals"]
    figures = {
        name: {
            "risk": formats.quantity(each["mean_risk"], schedule.risk_key, 3),
            "hours": formats.quantity(each["hours"], "work_hours"),
            "cost": formats.quantity(each["cost_usd"], "cost_usd"),
        }
        for name, each in totals.items()
    }
    yield _("This schedule takes {hours} and {cost}, for a mean risk of {risk}.").format(**figures["schedule"])
    text = _("Inspecting everything every 36 months, to grade {grade}, takes {hours} and {cost}, for {risk}.")
    yield text.format(grade=schedule.result["plain_grade"].upper(), **figures["plain"])
    gap = formats.quantity(round(schedule.result["gap_percent"], 3), "gap_percent", 2)
    if schedule.status == "optimal":
        yield _("The best schedule has at most {gap} less risk.").format(gap=gap)
    else:
        yield _("The search was cut short. The best schedule may have up to {gap} less risk.").format(gap=gap)


def _not_found(schedule: Schedule) -> Iterator[str]:
    result = schedule.result
    yield _("No schedule meets every legal date. Dates that cannot be met: {count}.").format(
        count=len(result["unmet_dates"])
    )
    for window in result["windows"]:
        if short := [formats.quantity(window[key], key) for key in ("short_hours", "short_usd") if window[key]]:
            text = _("“{name}” is short of {amount} for the legal work alone.")
            yield text.format(name=window["name"], amount=", ".join(short))
    if any(each["window"] for each in result["unmet_dates"]):
        yield _("Where a shutdown is full, its largest visits are listed. Others could give way instead.")
    if result["is_shortfall_least"] is False:
        yield _("The search was cut short, so a little less might do.")
    if outside := [each for each in result["unmet_dates"] if each["window"] is None]:
        text = _(
            "No shutdown comes in time for {count} of them, which take {hours}. "
            "Add a shutdown, end the period sooner or allow separate stops."
        )
        yield text.format(count=len(outside), hours=formats.quantity(sum(e["hours"] for e in outside), "work_hours"))


def notices_of(schedule: Schedule) -> list[Notice]:
    basis, result = schedule.basis, schedule.result
    overdue = sorted({each["equipment"] for each in result["unmet_dates"] if each["cause"] == "overdue"})
    passed = result["totals"]["schedule"]["limit_passed_count"] if schedule.is_found else 0
    urgent = {
        "overdue": (some_of(overdue), _("Already past a legal date, which no schedule can mend: {detail}.")),
        "limit_passed": (
            passed,
            _(
                "Equipment that passes a risk target or its minimum wall even with this schedule: {detail}. "
                "It needs an inspection in service or a remedy before that date."
            ),
        ),
        "omitted": (
            len(basis["omitted"]),
            _("Equipment left out, stale or not assessed: {detail}. Its legal dates and hours are not counted."),
        ),
    }
    others = {
        "example_rates": (
            len(basis["example_tasks"]),
            _("Kinds of task whose hours and costs are invented examples, not the site's: {detail}."),
        ),
        "without_article_46": (
            some_of(basis["without_article_46"]),
            _("Article 46 is claimed but not in force, so the plain intervals were kept: {detail}."),
        ),
        "most_graded_visits": (
            result["most_graded_visits"],
            _("With so many shutdowns, only schedules with up to {detail} graded visits an equipment were compared."),
        ),
    }
    return [
        Notice(code, text.format(detail=detail), [], code in urgent)
        for code, (detail, text) in (urgent | others).items()
        if detail
    ]


def scope_note() -> str:
    return _(
        "Work in service is not scheduled: thickness measurements, inspections at the site's longest interval, "
        "remedies and checks of safety devices keep their own dates. Every inspection is assumed to confirm the "
        "present rate and to find no crack."
    )
