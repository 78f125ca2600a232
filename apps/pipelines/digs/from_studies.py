"""From the dig list of a metal-loss study, or the repair list of a reliability study, to digs."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.rights import Actor, Right
from apps.pipelines.digs.opening import Target, digs_open, dug_rows
from apps.pipelines.metal_loss.features import KIND, Features
from apps.pipelines.models import Dig, InspectionRun
from apps.pipelines.reliability import stored as reliability
from apps.studies.models import StudyRevision

FEATURES_OF_KINDS: dict[str, type[Features]] = {KIND: Features, reliability.KIND: reliability.Features}


def features_of(revision: StudyRevision) -> Features:
    return FEATURES_OF_KINDS[revision.study.kind](revision)


def study_digs_open(
    *, actor: Actor, revision: StudyRevision, features: Sequence[int], due_date: date | None = None
) -> list[Dig]:
    """`features` are indices. Without a date each is due when the study says, or today if that has passed."""
    if not revision.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    if revision.is_superseded:
        raise ValidationError(_("This revision is superseded. Open digs from the latest one."))
    run, found, today = run_of(revision), features_of(revision), timezone.localdate()
    if not all(0 <= each < found.count and found["is_on_dig_list"][each] for each in features):
        raise ValidationError({"features": _("Choose features of the dig list.")})
    targets = [
        Target(reported, str(found["category"][each]), due_date or max(found["due_date"][each].item() or today, today))
        for each, rows in zip(features, _run_rows(found, features), strict=True)
        # A defect that the tool did not report stays with the dig that found it.
        if (reported := [row for row in rows if row < run.defect_count])
    ]
    return digs_open(actor=actor, run=run, targets=targets, revision=revision)


def run_of(revision: StudyRevision) -> InspectionRun:
    return InspectionRun.objects.get(pk=revision.parameters["run"], pipeline=revision.study.subject_id)


def digs_of(found: Features, features: Sequence[int]) -> list[Dig | None]:
    """A dig for each feature that has all its defects in one."""
    run = run_of(found.revision)
    taken = dug_rows(run, found.revision)
    if unreported := [each for each in found.revision.records["dug"] if each["run_row"] >= run.defect_count]:
        digs = {str(each): each for each in run.pipeline.digs.all()}
        taken |= {each["run_row"]: digs[each["dig"]] for each in unreported if each["dig"] in digs}
    return [taken[rows[0]] if all(row in taken for row in rows) else None for rows in _run_rows(found, features)]


def _run_rows(found: Features, features: Sequence[int]) -> list[list[int]]:
    order = np.argsort(found["defects/feature"], kind="stable")
    rows, starts = found.revision.input_columns["run_row"][order], np.r_[0, np.cumsum(found["defect_count"])]
    return [rows[starts[each] : starts[each + 1]].tolist() for each in features]
