"""Comparing two runs, as a job. The result is stored, and never changes."""

from typing import Any

import numpy as np
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from apps.core import formats
from apps.core.rights import Actor, Right
from apps.core.services import record_save
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.pipelines.models import DigRepair, InspectionRun, RunComparison
from apps.pipelines.pipe import pipe_at
from apps.pipelines.runs.storage import listing_of, part_of, parts_store
from pressureguard.engine.columns import Floats
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.errors import InputError
from pressureguard.engine.pipelines.digs.field_work import CUT_OUT
from pressureguard.engine.pipelines.matching.comparison import compare_runs

KIND = "compare_runs"
MATCHING = gettext_noop("Aligning the welds and matching the defects")
NOT_COMPARED = gettext_noop("The runs could not be compared.")
CHANGED = gettext_noop("A run was deleted or its date was changed meanwhile.")


def comparison_request(*, actor: Actor, earlier: InspectionRun, later: InspectionRun) -> Job:
    if not later.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    if earlier.pipeline_id != later.pipeline_id:
        raise ValidationError({"later": _("Both runs must be of the same pipeline.")})
    if earlier.inspection_date >= later.inspection_date:
        message = _("Choose a run made after the earlier one, which is of {date}.")
        raise ValidationError({"later": message.format(date=formats.day(earlier.inspection_date))})
    subject, arguments = f"{later.pipeline}: {earlier} → {later}"[:200], {"earlier": earlier.pk, "later": later.pk}
    return job_enqueue(actor=actor, site=later.pipeline.site, kind=KIND, subject=subject, arguments=arguments)


def comparison_create(*, actor: Actor, earlier: InspectionRun, later: InspectionRun) -> RunComparison | None:
    """The one on record, if there is one. None if a run changed meanwhile. Raises InputError."""
    stored = RunComparison.objects.filter(earlier=earlier, later=later)
    if known := stored.first():
        return known
    pipeline, listing = later.pipeline, listing_of(later)
    stated = listing.defects.wall_thickness_mm
    cut_outs = DigRepair.objects.filter(dig__run=earlier, kind=CUT_OUT, date__lte=later.inspection_date)
    found = compare_runs(
        listing_of(earlier),
        listing,
        years=(later.inspection_date - earlier.inspection_date).days / DAYS_PER_YEAR,
        outside_diameter_mm=pipeline.outside_diameter_mm,
        wall_thickness_mm=np.where(
            np.isnan(stated), pipe_at(pipeline, listing.defects.distance_m).wall_thickness_mm, stated
        ),
        depth_tolerances_percent=(earlier.depth_tolerance_percent, later.depth_tolerance_percent),
        cut_outs_m=[(each.start_m, each.end_m) for each in cut_outs.select_related("dig")],
    )
    with transaction.atomic():
        runs = InspectionRun.objects.select_for_update(no_key=True).filter(pk__in=[earlier.pk, later.pk]).order_by("pk")
        if dict(runs.values_list("pk", "inspection_date")) != {
            each.pk: each.inspection_date for each in (earlier, later)
        }:
            return None
        if known := stored.first():
            return known
        pairs = parts_store("pairs.npz", {"later": found.later, "earlier": found.earlier, "welds": found.welds})
        links = {"pipeline": pipeline, "earlier": earlier, "later": later, "created_by_id": actor.pk}
        return record_save(actor=actor, record=RunComparison(summary=found.summary, pairs_file=pairs, **links))


def previous_depths(comparison: RunComparison) -> Floats:
    """For each defect of the later run, in the order of `listing_of`: its earlier depth in %, or NaN.

    With the two runs' dates, this is the `previous_depth_percent` of the methods of metal loss.
    """
    rows = part_of(comparison.pairs_file, "later")["earlier_row"]
    return np.asarray(np.r_[part_of(comparison.earlier.listing_file, "defects")["depth_percent"], np.nan][rows])


def _run(job: Job, report: Report) -> Outcome:
    report(0, 1, MATCHING)
    permitted = InspectionRun.objects.permitted(job.created_by, Right.ENGINEER)
    earlier, later = (permitted.filter(pk=job.arguments[key]).first() for key in ("earlier", "later"))
    try:
        made = comparison_create(actor=job.created_by, earlier=earlier, later=later) if earlier and later else None
    except InputError as error:
        problem = error.problems[0]
        refusal = {"run": str(earlier if problem.key == "earlier" else later), "template": problem.template}
        return Outcome({"refusal": refusal}, error=NOT_COMPARED)
    return Outcome({"comparison": made.pk}, address=made.get_absolute_url()) if made else Outcome({}, error=CHANGED)


def _present(result: dict[str, Any]) -> dict[str, Any]:
    if not (refusal := result.get("refusal")):
        return {"comparison": result.get("comparison"), "messages": []}
    sentence = _("The run “{run}” {reason}.").format(run=refusal["run"], reason=_(refusal["template"]))
    return {"comparison": None, "messages": [sentence]}


DEFINITION = JobKind(gettext_lazy("Comparison of runs"), Right.ENGINEER, _run, _present, "pipelines/job_result.html")
