"""A revision's way from computed to approved. One of a study is approved at a time, and at most one is on its way."""

from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.approvers import is_self_approval
from apps.accounts.passwords import password_confirm
from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.studies.models import Study, StudyRevision

State = StudyRevision.State
# Sent with `revision` and `actor` inside the approving transaction.
study_approved = Signal()


@transaction.atomic
def revision_submit(*, actor: Actor, revision: StudyRevision, comment: str = "") -> StudyRevision:
    revision = _locked(actor, revision, Right.ENGINEER)
    _refuse(submission_obstacles(revision))
    authors = sorted({*revision.author_ids, actor.pk})
    signed: dict[str, Any] = {"submitted_by_name": str(actor), "submitted_at": timezone.now()}
    return _move(actor, revision, State.SUBMITTED, comment, author_ids=authors, **signed)


@transaction.atomic
def revision_return(*, actor: Actor, revision: StudyRevision, comment: str) -> StudyRevision:
    revision = _locked(actor, revision, Right.APPROVE)
    _refuse(decision_obstacles(revision))
    if not (comment := comment.strip()):
        raise ValidationError({"comment": _("This field is required.")})
    return _move(actor, revision, State.RETURNED, comment, return_comment=comment, returned_by_name=str(actor))


def revision_approve(
    *, actor: Actor, revision: StudyRevision, password: str, waive_second_person: bool = False
) -> StudyRevision:
    if not revision.allows(actor, Right.APPROVE):
        raise PermissionDenied
    password_confirm(actor, password)
    return approval_record(actor=actor, revision=revision, waived=waive_second_person)


@transaction.atomic
def approval_record(*, actor: Actor, revision: StudyRevision, waived: bool = False) -> StudyRevision:
    """The approval itself, for a caller that has made sure of who `actor` is."""
    revision = _locked(actor, revision, Right.APPROVE)
    _refuse(approval_obstacles(revision))
    is_self_approved = is_self_approval(actor, revision, revision.author_ids, waived=waived)
    supersede(actor, revision.study.revisions.filter(state=State.APPROVED))
    signed: dict[str, Any] = {"approved_by_id": actor.pk, "approved_by_name": str(actor), "approved_at": timezone.now()}
    _move(actor, revision, State.APPROVED, is_self_approved=is_self_approved, **signed)
    study_approved.send(StudyRevision, revision=revision, actor=actor)
    return revision


def supersede(actor: Actor, revisions: Any) -> None:
    """The caller holds the study's lock."""
    for revision in revisions.defer(*StudyRevision.DOCUMENTS):
        _move(actor, revision, State.SUPERSEDED)


def submission_obstacles(revision: StudyRevision) -> list[str]:
    if revision.state in StudyRevision.SUBMITTABLE:
        return _if_stale(revision)
    return [_("This revision cannot be submitted, because it is: {state}.").format(state=revision.status)]


def decision_obstacles(revision: StudyRevision) -> list[str]:
    if revision.state == State.SUBMITTED:
        return []
    text = _("Only a submitted revision can be approved or returned, and this one is: {state}.")
    return [text.format(state=revision.status)]


def approval_obstacles(revision: StudyRevision) -> list[str]:
    return decision_obstacles(revision) or _if_stale(revision)


def _if_stale(revision: StudyRevision) -> list[str]:
    return [_("It is stale: the records have changed since. Run the study again.")] if revision.is_stale else []


def _refuse(obstacles: list[str]) -> None:
    if obstacles:
        raise ValidationError(obstacles)


def _locked(actor: Actor, revision: StudyRevision, right: Right) -> StudyRevision:
    """Read again under the study's lock, which a run and a changed fact also take."""
    if not revision.allows(actor, right):
        raise PermissionDenied
    Study.objects.select_for_update(no_key=True).get(pk=revision.study_id)
    return StudyRevision.objects.defer(*StudyRevision.DOCUMENTS).get(pk=revision.pk)


def _move(actor: Actor, revision: StudyRevision, state: State, reason: str = "", **values: Any) -> StudyRevision:
    before, after = {"state": revision.state}, {"state": state.value}
    values |= after | {"updated_at": timezone.now()}
    StudyRevision.objects.filter(pk=revision.pk).update(**values)
    for name, value in values.items():
        setattr(revision, name, value)
    change_log(actor=actor, record=revision, action=Change.Action.CHANGED, before=before, after=after, reason=reason)
    return revision
