"""Accepting a schedule: a job writes it into the draft plans, all of them or none."""

from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from apps.core import formats
from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.core.warnings import Notice
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.plans.booking import booked_after, draft_to_adjust, visits_book
from apps.plans.models import Task
from apps.plans.queries import DUE
from apps.plans.visits import Visit
from apps.rbi.models import Standing
from apps.shutdowns.gathering import shutdowns_between, under_article_46, window_of
from apps.shutdowns.models import Acceptance, Schedule, ScheduleLine
from apps.shutdowns.wording import some_of
from pressureguard.engine.inputs import Json

KIND = "accept_schedule"
WRITING = gettext_noop("Writing the draft plans")
REFUSED = gettext_noop("The schedule was not accepted, and no plan was changed.")
_CODES = {
    **dict.fromkeys(("fitness", "wall_check"), "urgent_work"),
    **dict.fromkeys(("risk", "maximum_interval"), "inspections_outside"),
}
_OUTSIDE = {
    "urgent_work": gettext_lazy("Urgent work on a thin or damaged wall does not wait for a shutdown: {tags}."),
    "inspections_outside": gettext_lazy(
        "Their assessments ask for an inspection sooner, or to a higher grade, than this schedule gives: {tags}. "
        "It stays due, and is not in the schedule's hours or cost."
    ),
}


def acceptance_obstacles(schedule: Schedule) -> list[str]:
    if not schedule.is_found:
        return [_("This run found no schedule.")]
    if schedule.is_accepted:
        return [_("{name} has already accepted this schedule.").format(name=schedule.acceptance.accepted_by_name)]
    found = []
    fresh = Q(assessment__standing__is_stale=False, assessment__equipment__retired_date=None)
    # Another unit may have other shutdowns.
    fresh &= Q(assessment__equipment__unit__name=F("unit_name"))
    moved = schedule.lines.exclude(pk__in=schedule.lines.filter(fresh))
    if tags := list(moved.order_by("tag").values_list("tag", flat=True)):
        text = _("These were assessed again, retired or changed since the schedule was made: {tags}. Plan again.")
        found.append(text.format(tags=some_of(tags)))
    if tags := _lapsed(schedule):
        text = _("The schedule counts on article 46, which is no longer in force for: {tags}. Plan again.")
        found.append(text.format(tags=some_of(tags)))
    planned = [
        {key: each[key] for key in ("name", "date", "hours", "budget_usd", "units")}
        for each in schedule.result["windows"]
    ]
    if planned != list(map(window_of, shutdowns_between(schedule.site, timezone.localdate(), schedule.end_date))):
        found.append(
            _("A shutdown has begun, or was added, changed or deleted since the schedule was made. Plan again.")
        )
    return found


def _lapsed(schedule: Schedule) -> list[str]:
    """The tags whose visits rest on article 46, if it is no longer in force."""
    claiming = schedule.lines.filter(assessment__equipment__article_46=True).order_by("tag")
    doubtful = claiming.exclude(assessment__equipment__in=under_article_46(schedule.site))
    doubtful = doubtful.exclude(tag__in=schedule.basis["without_article_46"])
    return [tag for tag, study in doubtful.values_list("tag", "assessment__input") if study.get("regulation")]


def lines_to_book(schedule: Schedule) -> QuerySet[ScheduleLine]:
    """Those with a visit, and those whose plan holds visits from an earlier schedule."""
    booked = booked_after(schedule.start_date).filter(plan__equipment__site=schedule.site_id).values("plan__assessment")
    return schedule.lines.filter(Q(result__schedule__visits__0__has_key="date") | Q(assessment__in=booked))


def left_outside(schedule: Schedule) -> list[Notice]:
    """The work that the plans ask for within the period, and that no visit does in time."""
    visits = dict(schedule.lines.values_list("assessment", "result__schedule__visits"))
    tasks = Task.objects.filter(plan__assessment__in=schedule.lines.values("assessment"), is_dropped=False)
    tasks = tasks.filter(completed_date=None, due_date__lte=schedule.end_date).order_by(DUE)
    columns = ("plan__assessment", "plan__equipment__tag", "kind", "grade", DUE)
    found: dict[str, dict[str, date]] = {code: {} for code in _OUTSIDE}
    for assessment, tag, kind, grade, due in tasks.filter(kind__in=_CODES).values_list(*columns):
        earned = (each["grade"] for each in visits[assessment] if each["grade"] and each["date"] <= due.isoformat())
        if not any(each <= grade for each in earned):
            found[_CODES[kind]].setdefault(tag, due)
    named = {code: [f"{tag} ({formats.day(day)})" for tag, day in found[code].items()] for code in _OUTSIDE}
    return [
        Notice(code, text.format(tags=some_of(named[code])), [], True) for code, text in _OUTSIDE.items() if named[code]
    ]


def acceptance_request(*, actor: Actor, schedule: Schedule) -> Job:
    if not schedule.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    if obstacles := acceptance_obstacles(schedule):
        raise ValidationError(obstacles)
    # The reason in the plans' history is written in the language of whoever accepts.
    arguments = {"schedule": schedule.pk, "language": translation.get_language()}
    return job_enqueue(actor=actor, site=schedule.site, kind=KIND, subject=f"{schedule.number}", arguments=arguments)


@transaction.atomic
def _run(job: Job, report: Report) -> Outcome:
    lines = ScheduleLine.objects.filter(schedule=job.arguments["schedule"])
    standings = Standing.objects.filter(equipment__in=lines.values("assessment__equipment"))
    list(standings.select_for_update().order_by("pk").values_list("pk"))
    schedule = Schedule.objects.get(pk=job.arguments["schedule"], site=job.site_id)
    with translation.override(job.arguments["language"]):
        if not (schedule.is_accepted and schedule.acceptance.job_id == job.pk):
            if obstacles := acceptance_obstacles(schedule):
                return Outcome({"problems": obstacles}, error=REFUSED)
            _accept(job, schedule, report)
    result = {"schedule": schedule.pk, "plan_count": schedule.acceptance.plan_count}
    return Outcome(result, address=schedule.get_absolute_url())


def _accept(job: Job, schedule: Schedule, report: Report) -> None:
    actor, lines = job.created_by, list(lines_to_book(schedule))
    reason = _("Shutdown schedule {number}").format(number=schedule.number)
    last_days = dict(schedule.site.shutdowns.values_list("name", "end_date"))
    for done, line in enumerate(lines):
        if done % 20 == 0:
            report(done, len(lines), WRITING)
        plan = draft_to_adjust(job=job, assessment_id=line.assessment_id)
        visits = [_visit(each, last_days) for each in line.result["schedule"]["visits"]]
        visits_book(
            actor=actor,
            plan=plan,
            visits=visits,
            schedule_id=schedule.pk,
            number=schedule.number,
            since=schedule.start_date,
            reason=reason,
        )
    Acceptance.objects.create(schedule=schedule, job=job, accepted_by_name=str(actor), plan_count=len(lines))
    change_log(actor=actor, record=schedule, action=Change.Action.CHANGED, after={"plan_count": len(lines)})


def _visit(visit: Json, last_days: dict[str, date | None]) -> Visit:
    day, due = date.fromisoformat(visit["date"]), visit["legal_due_date"]
    last = last_days.get(visit["window"]) or day
    return Visit(day, last, visit["window"], visit["legal"], due and date.fromisoformat(due), visit["grade"])


DEFINITION = JobKind(gettext_lazy("Accepting a schedule"), Right.ENGINEER, _run, dict, "shutdowns/job_result.html")
