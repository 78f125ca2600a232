"""The job that runs the planner and stores its schedule."""

from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Site
from apps.core import formats
from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.shutdowns.gathering import Problem, fresh_assessments, problem_of, shutdowns_between
from apps.shutdowns.models import Schedule, ScheduleLine
from pressureguard import __version__
from pressureguard.engine import InputError
from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.shutdowns import calculate
from pressureguard.engine.rbi.shutdowns.inputs import BETWEEN, LONGEST_PERIOD_YEARS

KIND = "plan_shutdowns"
READING = gettext_noop("Reading the assessments")
PROJECTING = gettext_noop("Computing the risk of every option")
SEARCHING = gettext_noop("Searching for the best schedule")
REFUSED = gettext_noop("The shutdowns could not be planned.")
_RANKING = (
    "graded_hours",
    "graded_cost_usd",
    "avoided_risk",
    "rank",
    "cumulative_cost_usd",
    "cumulative_avoided_percent",
)
_KEYS = {"windows": _("Shutdowns"), "risk_measure": _("Risk to lower"), "equipment": _("Equipment")}


def default_end_date(site: Site) -> date:
    return add_months(timezone.localdate(), 12 * site.plan_years)


def planning_request(*, actor: Actor, site: Site, end_date: date | None = None, **options: Any) -> Job:
    """Queue the planning of the period from today. `options` are keys of the planner's input."""
    if not site.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    today, end = timezone.localdate(), end_date or default_end_date(site)
    latest = add_months(today, 12 * LONGEST_PERIOD_YEARS)
    if not today < end <= latest:
        span = {"first": today.isoformat(), "last": latest.isoformat()}
        raise ValidationError({"end_date": formats.sentence(formats.fill(BETWEEN, span))})
    if not shutdowns_between(site, today, end).exists():
        raise ValidationError(_("No shutdown starts after today and within the period. Add one first."))
    if not fresh_assessments(site).exists():
        raise ValidationError(_("No equipment has an assessment that is up to date. Assess the site first."))
    arguments = options | {"end_date": end.isoformat()}
    return job_enqueue(actor=actor, site=site, kind=KIND, subject=str(site), arguments=arguments)


def _run(job: Job, report: Report) -> Outcome:
    def on_progress(done: int, total: int) -> None:
        # The search takes about as long as the risks before it.
        report(done, 2 * total, PROJECTING if done < total else SEARCHING)

    if (schedule := Schedule.objects.filter(job=job).first()) is None:
        report(0, 1, READING)
        options = job.arguments | {"start_date": timezone.localdate().isoformat()}
        problem = problem_of(job.site, fresh_assessments(job.site), options)
        try:
            schedule = schedule_store(job, problem, calculate(problem.input, on_progress))
        except InputError as error:
            problems = [[each.key, each.template, dict(each.parameters)] for each in error.problems]
            return Outcome({"problems": problems}, error=REFUSED)
    return Outcome({"schedule": schedule.pk}, address=schedule.get_absolute_url())


@transaction.atomic
def schedule_store(job: Job, problem: Problem, result: Json) -> Schedule:
    site = Site.objects.select_for_update(no_key=True).get(pk=job.site_id)
    totals = result["totals"]["schedule"] if result["totals"] else {}
    schedule: Schedule = Schedule.objects.create(
        site=site,
        job=job,
        created_by=job.created_by,
        software_version=__version__,
        number=site.schedules.count() + 1,
        input=problem.input,
        result={key: value for key, value in result.items() if key != "equipment"},
        basis=problem.basis,
        equipment_count=len(problem.assessment_ids),
        work_hours=totals.get("hours"),
        cost_usd=totals.get("cost_usd"),
        mean_risk=totals.get("mean_risk"),
        **{key: date.fromisoformat(result[key]) for key in ("start_date", "end_date")},
        **{key: result[key] for key in ("status", "risk_measure", "gap_percent")},
    )
    pairs = zip(result["equipment"], problem.assessment_ids, strict=False)
    ScheduleLine.objects.bulk_create((_line(schedule, *each) for each in pairs), batch_size=500)
    change_log(actor=job.created_by, record=schedule, action=Change.Action.CREATED)
    return schedule


def _line(schedule: Schedule, result: Json, assessment_id: int) -> ScheduleLine:
    own, shutdown_ids = result["schedule"], schedule.basis["shutdowns"]
    return ScheduleLine(
        schedule=schedule,
        assessment_id=assessment_id,
        tag=result["name"],
        unit_name=result["unit"],
        result=result,
        shutdown_keys="".join(f"|{shutdown_ids[each['window']]}|" for each in own["visits"] if each["window"]),
        work_hours=own["hours"],
        limit_passed=own["limit_passed"] or "",
        **{key: own[key] for key in ("cost_usd", "mean_risk", "limit_passed_date")},
        plain_risk=result["plain"]["mean_risk"],
        **{key: result[key] for key in _RANKING},
    )


def _present(result: Json) -> Json:
    problems = [
        f"{_KEYS.get(key, key)} — {formats.sentence(formats.fill(template, parameters))}"
        for key, template, parameters in result.get("problems", [])
    ]
    return {"schedule": result.get("schedule"), "problems": problems}


DEFINITION = JobKind(_("Shutdown planning"), Right.ENGINEER, _run, _present, "shutdowns/job_result.html")
