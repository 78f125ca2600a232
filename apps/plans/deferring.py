"""Deferring a risk-based task of the plan in force: one person asks, and another decides."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.approvers import is_self_approval
from apps.accounts.passwords import password_confirm
from apps.core import formats
from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.plans.assigning import closure_of
from apps.plans.models import Deferral, Task
from apps.plans.postponing import added_risk, check_later, latest_date
from apps.plans.writing import SOFTWARE, check_right, held, locked, required_text, write
from apps.rbi.models import Assessment
from pressureguard.engine.inputs import Json


def current_assessment(task: Task) -> Assessment:
    return Assessment.objects.get(standing__equipment=task.plan.equipment_id)


def request_obstacles(task: Task) -> list[str]:
    if task.is_legal:
        return [_("A legal date cannot be deferred.")]
    if not task.is_deferrable:
        return [_("Only a risk-based date can be deferred.")]
    if closure := closure_of(task):
        return [closure]
    if current_assessment(task).is_stale:
        return [_("The assessment is stale, so the added risk is not known. An engineer must first assess again.")]
    return []


def risk_of_deferring(task: Task, to_date: date) -> Json:
    """Counted from the approved date, so that short deferrals in a row do not hide their sum."""
    if obstacles := request_obstacles(task):
        raise ValidationError(obstacles)
    if to_date <= task.current_due_date or to_date < timezone.localdate():
        text = _("Choose a day after {date} that is not in the past.")
        raise ValidationError({"to_date": text.format(date=formats.day(task.current_due_date))})
    assessment = current_assessment(task)
    check_later(task, assessment, to_date, "to_date")
    return added_risk(task, assessment, min(task.due_date, task.computed_date or task.due_date), to_date)


@transaction.atomic
def deferral_request(*, actor: Actor, task: Task, to_date: date, reason: str) -> Deferral:
    task = locked(actor, task, Right.INSPECT)
    risk, reason = risk_of_deferring(task, to_date), required_text("reason", reason)
    requests_lapse(actor, task)
    deferral = Deferral.objects.create(
        task=task,
        assessment=current_assessment(task),
        from_date=task.current_due_date,
        to_date=to_date,
        reason=reason,
        added_risk=risk,
        requested_by_id=actor.pk,
        requested_by_name=str(actor),
    )
    after = {name: deferral.snapshot_of(name) for name in ("state", "from_date", "to_date")}
    change_log(actor=actor, record=deferral, action=Change.Action.CREATED, after=after, reason=reason)
    return deferral


def requests_lapse(actor: Actor, task: Task) -> None:
    for deferral in task.deferrals.filter(state=Deferral.State.REQUESTED):
        write(actor, deferral, state=Deferral.State.LAPSED.value)


def decision_obstacles(deferral: Deferral) -> list[str]:
    text = _("This request no longer awaits a decision: {state}.")
    return [] if deferral.is_pending else [text.format(state=Deferral.State(deferral.state).label)]


def approval_obstacles(deferral: Deferral) -> list[str]:
    if obstacles := decision_obstacles(deferral) or request_obstacles(deferral.task):
        return obstacles
    if not deferral.assessment.is_current:
        return [_("The equipment was assessed again since this request. The deferral must be requested again.")]
    limit = latest_date(deferral.task, deferral.assessment)
    return [limit.why] if deferral.to_date > limit.day else []


def deferral_approve(
    *, actor: Actor, deferral: Deferral, password: str, comment: str = "", waive_second_person: bool = False
) -> Deferral:
    check_right(actor, deferral, Right.APPROVE)
    password_confirm(actor, password)
    with transaction.atomic():
        deferral = locked(actor, deferral, Right.APPROVE)
        if obstacles := approval_obstacles(deferral):
            raise ValidationError(obstacles)
        alone = is_self_approval(actor, deferral, [deferral.requested_by_id], waived=waive_second_person)
        write(actor, deferral.task, deferral.reason, deferred_date=deferral.to_date)
        return _decided(actor, deferral, Deferral.State.APPROVED, comment, alone=alone)


@transaction.atomic
def deferral_refuse(*, actor: Actor, deferral: Deferral, comment: str) -> Deferral:
    deferral = locked(actor, deferral, Right.APPROVE)
    if obstacles := decision_obstacles(deferral):
        raise ValidationError(obstacles)
    return _decided(actor, deferral, Deferral.State.REFUSED, required_text("comment", comment))


@transaction.atomic
def deferral_recheck(task: Task) -> None:
    """Cuts an approved deferral back to what could be granted today, which may be nothing."""
    task = held(task)
    limit = latest_date(task, current_assessment(task))
    if task.deferred_date is None or task.deferred_date <= limit.day:
        return
    write(SOFTWARE, task, limit.why, deferred_date=limit.day if limit.day > task.due_date else None)
    for deferral in task.deferrals.filter(state=Deferral.State.APPROVED, to_date__gt=limit.day):
        write(SOFTWARE, deferral, limit.why, state=Deferral.State.CUT_BACK.value)


def _decided(actor: Actor, deferral: Deferral, state: Deferral.State, comment: str, *, alone: bool = False) -> Deferral:
    signed = {"decided_by_name": str(actor), "decided_at": timezone.now(), "is_self_approved": alone}
    return write(actor, deferral, state=state.value, comment=comment, **signed)
