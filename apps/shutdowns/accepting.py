"""Accepting a schedule: a job writes it into the draft plans, all of them or none."""

from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.plans.booking import Booking, booked_after, draft_to_adjust, visits_book
from apps.rbi.models import Standing
from apps.shutdowns.gathering import shutdowns_between, window_of
from apps.shutdowns.models import Acceptance, Schedule, ScheduleLine
from apps.shutdowns.wording import instructions_of, some_of
from pressureguard.engine.inputs import Json

KIND = "accept_schedule"
WRITING = gettext_noop("Writing the draft plans")
REFUSED = gettext_noop("The schedule was not accepted, and no plan was changed.")


def acceptance_obstacles(schedule: Schedule) -> list[str]:
    if not schedule.is_found:
        return [_("This run found no schedule.")]
    if schedule.is_accepted:
        return [_("{name} has already accepted this schedule.").format(name=schedule.acceptance.accepted_by_name)]
    found = []
    fresh = Q(assessment__standing__is_stale=False, assessment__equipment__retired_date=None)
    moved = schedule.lines.exclude(pk__in=schedule.lines.filter(fresh))
    if tags := list(moved.order_by("tag").values_list("tag", flat=True)):
        text = _("These were assessed again, retired or changed since the schedule was made: {tags}. Plan again.")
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


def lines_to_book(schedule: Schedule) -> QuerySet[ScheduleLine]:
    """Those with a visit, and those whose plan holds visits from an earlier schedule."""
    booked = booked_after(schedule.start_date).filter(plan__equipment__site=schedule.site_id).values("plan__assessment")
    return schedule.lines.filter(Q(result__schedule__visits__0__has_key="date") | Q(assessment__in=booked))


def acceptance_request(*, actor: Actor, schedule: Schedule) -> Job:
    if not schedule.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    if obstacles := acceptance_obstacles(schedule):
        raise ValidationError(obstacles)
    # An added task is its author's text, so it is written in their language.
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
    for done, line in enumerate(lines):
        if done % 20 == 0:
            report(done, len(lines), WRITING)
        plan = draft_to_adjust(job=job, assessment_id=line.assessment_id)
        bookings = [_booking(visit, line.result["mechanisms"]) for visit in line.result["schedule"]["visits"]]
        visits_book(
            actor=actor, plan=plan, bookings=bookings, schedule_id=schedule.pk, since=schedule.start_date, reason=reason
        )
    Acceptance.objects.create(schedule=schedule, job=job, accepted_by_name=str(actor), plan_count=len(lines))
    change_log(actor=actor, record=schedule, action=Change.Action.CHANGED, after={"plan_count": len(lines)})


def _booking(visit: Json, mechanisms: list[str]) -> Booking:
    day = date.fromisoformat(visit["date"])
    return Booking(day, visit["legal"], visit["grade"], instructions_of(visit, mechanisms))


DEFINITION = JobKind(gettext_lazy("Accepting a schedule"), Right.ENGINEER, _run, dict, "shutdowns/job_result.html")
