"""The job that assesses one equipment or many."""

import logging
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from apps.accounts.models import Site
from apps.core import formats
from apps.core.fields import not_in_future
from apps.core.rights import Actor, Right
from apps.equipment.models import Equipment
from apps.equipment.obstacles import BlockedError, Obstacle
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.runner import CRASHED, ClaimLostError
from apps.jobs.services import job_enqueue
from apps.rbi.services import STAGES, assessment_make
from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import OUTSIDE_PLAN

KIND = "assess"
NOT_ASSESSED = gettext_noop("The assessment could not be made.")
SOME_NOT_ASSESSED = gettext_noop("Some equipment could not be assessed. The others were.")
logger = logging.getLogger(__name__)


def assessable(site: Site, *, only_outdated: bool) -> QuerySet[Equipment]:
    in_service = site.equipment.filter(retired_date=None)
    return in_service.filter(Q(standing__assessment=None) | Q(standing__is_stale=True)) if only_outdated else in_service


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
    day = rbi_date or timezone.localdate()
    _check_dates(day, planned_date, site.plan_years)
    chosen = (
        list(assessable(site, only_outdated=only_outdated).values_list("pk", flat=True))
        if subject == site
        else [subject.pk]
    )
    if not chosen:
        raise ValidationError(_("There is no equipment to assess."))
    arguments = {
        "equipment": chosen,
        "rbi_date": day.isoformat(),
        "planned_date": planned_date and planned_date.isoformat(),
    }
    return job_enqueue(actor=actor, site=site, kind=KIND, subject=str(subject), arguments=arguments)


def _check_dates(day: date, planned_date: date | None, plan_years: int) -> None:
    try:
        not_in_future(day)
    except ValidationError as error:
        raise ValidationError({"rbi_date": error}) from error
    end = add_months(day, 12 * plan_years)
    if planned_date and not day <= planned_date <= end:
        span = {"first": day.isoformat(), "last": end.isoformat()}
        raise ValidationError({"planned_date": formats.sentence(formats.fill(OUTSIDE_PLAN, span))})


def _run(job: Job, report: Report) -> Outcome:
    chosen = list(Equipment.objects.visible_to(job.created_by).filter(pk__in=job.arguments["equipment"]))
    day, planned = (
        job.arguments[key] and date.fromisoformat(job.arguments[key]) for key in ("rbi_date", "planned_date")
    )
    assessed, failures = [], []
    for position, equipment in enumerate(chosen):

        def on_stage(stage: int, done: int = position * len(STAGES)) -> None:
            report(done + stage, len(chosen) * len(STAGES), STAGES[stage])

        try:
            made = assessment_make(job=job, equipment_id=equipment.pk, day=day, planned_date=planned, on_stage=on_stage)
            assessed.append(made.pk)
        except BlockedError as error:
            failures.append(_failure(equipment, error.obstacles))
        except ClaimLostError:
            raise
        except Exception:
            logger.exception("Job %s could not assess equipment %s", job.pk, equipment.pk)
            failures.append(_failure(equipment, [Obstacle.at(equipment, template=CRASHED, page="detail")]))
    result = {"assessments": assessed, "failures": failures}
    if failures or not assessed:
        return Outcome(result, error=SOME_NOT_ASSESSED if assessed else NOT_ASSESSED)
    return Outcome(result, address=(made if len(assessed) == 1 else job.site).get_absolute_url())


def _failure(equipment: Equipment, obstacles: Sequence[Obstacle]) -> Json:
    return {"equipment": equipment.pk, "tag": equipment.tag, "obstacles": [asdict(each) for each in obstacles]}


def _remainder(job: Job) -> Json:
    done = set(job.assessments.values_list("equipment", flat=True))
    return {**job.arguments, "equipment": [each for each in job.arguments["equipment"] if each not in done]}


def _present(result: Json) -> Json:
    """The result with each obstacle as a sentence in the reader's language, and a link to where it is mended."""
    failures = [
        failure | {"obstacles": [Obstacle(**each).described() for each in failure["obstacles"]]}
        for failure in result.get("failures", [])
    ]
    return {"assessments": result.get("assessments", []), "failures": failures}


DEFINITION = JobKind(_("Assessment"), Right.ENGINEER, _run, _present, "rbi/job_result.html", _remainder)
