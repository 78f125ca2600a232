"""The job that assesses one equipment or many, a batch at a time."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict
from datetime import date
from functools import cache

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Count
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Site
from apps.core import formats
from apps.core.fields import not_in_future
from apps.core.rights import Actor, Right
from apps.equipment.models import Equipment
from apps.equipment.obstacles import Obstacle
from apps.jobs.kinds import Batching, JobKind, Outcome
from apps.jobs.models import Batch, Job
from apps.jobs.services import job_enqueue, job_enqueue_automatic
from apps.rbi.models import Assessment
from apps.rbi.outdated import assessable
from apps.rbi.services import Run
from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.batches import collector_paused
from pressureguard.engine.rbi.planning.inputs import OUTSIDE_PLAN

KIND = "assess"
NOT_ASSESSED = gettext_noop("The assessment could not be made.")
SOME_NOT_ASSESSED = gettext_noop("Some equipment could not be assessed. The others were.")
# A batch also ends at either of these, which bound a worker's memory and the time for which records are locked.
BATCH_COMPONENTS, BATCH_READINGS = 1000, 50_000


def assessment_request(
    *,
    actor: Actor,
    subject: Site | Equipment,
    rbi_date: date | None = None,
    planned_date: date | None = None,
    only_outdated: bool = False,
) -> Job:
    """Queue the assessment of an equipment, or of a site's equipment in service. The date is today unless given."""
    if not subject.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    site = subject if isinstance(subject, Site) else subject.site
    arguments = _asked(site, subject, rbi_date, planned_date, only_outdated=only_outdated)
    return job_enqueue(actor=actor, site=site, kind=KIND, subject=str(subject), arguments=arguments)


def assessment_request_automatic(*, site: Site, rbi_date: date | None, only_outdated: bool) -> Job:
    """For whoever runs commands on the server, in no member's name."""
    arguments = _asked(site, site, rbi_date, None, only_outdated=only_outdated)
    return job_enqueue_automatic(site=site, kind=KIND, arguments=arguments)


def _asked(
    site: Site, subject: Site | Equipment, rbi_date: date | None, planned_date: date | None, *, only_outdated: bool
) -> Json:
    day = rbi_date or timezone.localdate()
    _check_dates(day, planned_date, site.plan_years)
    chosen = [subject.pk]
    if subject == site:
        taken = assessable(site, only_outdated=only_outdated and not planned_date, day=rbi_date)
        chosen = list(taken.values_list("pk", flat=True))
    if not chosen and assessable(site, only_outdated=False).exists():
        raise ValidationError(_("Every assessment is up to date: there is nothing to do."), code="up_to_date")
    if not chosen:
        raise ValidationError(_("There is no equipment to assess."))
    return job_arguments(chosen, day, planned_date, is_site=subject == site)


def job_arguments(equipment: list[int], day: date, planned_date: date | None, *, is_site: bool) -> Json:
    dates = {"rbi_date": day.isoformat(), "planned_date": planned_date and planned_date.isoformat()}
    return {"equipment": equipment, "is_site": is_site, **dates}


def _check_dates(day: date, planned_date: date | None, plan_years: int) -> None:
    try:
        not_in_future(day)
    except ValidationError as error:
        raise ValidationError({"rbi_date": error}) from error
    end = add_months(day, 12 * plan_years)
    if planned_date and not day <= planned_date <= end:
        span = {"first": day.isoformat(), "last": end.isoformat()}
        raise ValidationError({"planned_date": formats.sentence(formats.fill(OUTSIDE_PLAN, span))})


def _split(job: Job) -> list[tuple[int, Json]]:
    ids, most = job.arguments["equipment"], settings.ASSESSMENT_BATCH_EQUIPMENT
    # A long list of ids would pass SQLite's limit.
    counted = job.site.equipment.filter(pk__in=ids) if len(ids) <= most else job.site.equipment.all()
    walls = dict(counted.order_by().values_list("pk").annotate(Count("components")))
    read = dict(counted.order_by().values_list("pk").annotate(Count("components__locations__readings")))
    weights = {pk: (count, read.get(pk, 0)) for pk, count in walls.items()}
    batches: list[list[int]] = []
    components = readings = 0
    for pk in (each for each in ids if each in weights):
        components, readings = components + weights[pk][0], readings + weights[pk][1]
        if not batches or len(batches[-1]) == most or components > BATCH_COMPONENTS or readings > BATCH_READINGS:
            batches.append([])
            components, readings = weights[pk]
        batches[-1].append(pk)
    return [(len(each), {"equipment": each}) for each in batches]


def _run(job: Job, arguments: Json, on_step: Callable[[str], None]) -> Json:
    ids, day = arguments["equipment"], date.fromisoformat(job.arguments["rbi_date"])
    run = Run(job, day, _planned_dates(job, ids, day), on_step, opens_revision=not job.arguments.get("is_site"))
    with collector_paused():
        run.assess(ids)
    return {"unchanged": list(run.unchanged.values()), "failures": _failures(run.refused)}


def _planned_dates(job: Job, ids: Sequence[int], day: date) -> dict[int, date | None]:
    """A site's run keeps the date that an engineer chose for an equipment's inspection, until it has passed."""
    if planned := job.arguments["planned_date"]:
        return dict.fromkeys(ids, date.fromisoformat(planned))
    if not job.arguments.get("is_site"):
        return {}
    within_plan = (day, add_months(day, 12 * job.site.plan_years))
    current = Assessment.objects.filter(standing__equipment__in=ids, chosen_planned_date__range=within_plan)
    return dict(current.values_list("equipment", "chosen_planned_date"))


def _failures(refused: dict[int, list[Obstacle]]) -> list[Json]:
    tags = Equipment.objects.filter(pk__in=refused).values_list("pk", "tag")
    return [{"equipment": pk, "tag": tag, "obstacles": [asdict(each) for each in refused[pk]]} for pk, tag in tags]


def _conclude(job: Job, batches: list[Batch]) -> Outcome:
    stored = dict(job.assessments.order_by("pk").values_list("equipment", "pk"))
    unchanged = [pk for each in batches for pk in each.result.get("unchanged", [])]
    failures, left = [failure for each in batches for failure in each.result.get("failures", [])], []
    for batch in (each for each in batches if each.state != Job.State.SUCCEEDED):
        undone = [pk for pk in batch.arguments["equipment"] if pk not in stored]
        if batch.error:
            stopped = Equipment.objects.filter(pk__in=undone)
            failures += _failures(
                {each.pk: [Obstacle.at(each, template=batch.error, page="detail")] for each in stopped}
            )
        else:
            left += undone
    result = {"assessments": list(stored.values()), "unchanged": unchanged, "failures": failures, "left": left}
    done = [*stored.values(), *unchanged]
    if failures or not done:
        return Outcome(result, error=SOME_NOT_ASSESSED if done else NOT_ASSESSED)
    if job.arguments.get("is_site") or len(done) > 1:
        return Outcome(result)
    return Outcome(result, address=reverse("assessment-detail", args=done) + ("?unchanged" if unchanged else ""))


def _remainder(job: Job) -> Json:
    if "left" in job.result:
        undone = {*job.result["left"], *(each["equipment"] for each in job.result["failures"])}
    else:
        undone = {*job.arguments["equipment"]} - {*job.assessments.values_list("equipment", flat=True)}
    arguments = {**job.arguments, "equipment": [each for each in job.arguments["equipment"] if each in undone]}
    # What was asked for "today" is so again, or it would leave out the records that were mended since.
    if arguments["rbi_date"] == timezone.localdate(job.created_at).isoformat():
        arguments["rbi_date"] = timezone.localdate().isoformat()
    return arguments


def _present(result: Json) -> Json:
    """The result with each obstacle as a sentence in the reader's language, and a link to where it is mended."""
    describe = cache(lambda stored: Obstacle(**json.loads(stored)).described())
    failures = [
        failure | {"obstacles": [describe(json.dumps(each)) for each in failure["obstacles"]]}
        for failure in result.get("failures", [])
    ]
    return {name: result.get(name, []) for name in ("assessments", "unchanged", "left")} | {"failures": failures}


DEFINITION = JobKind(
    _("Assessment"), Right.ENGINEER, Batching(_split, _run, _conclude), _present, "rbi/job_result.html", _remainder
)
