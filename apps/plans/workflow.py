"""A plan's way from draft to approved. One plan of an equipment is in force, and at most one is on its way."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.approvers import is_self_approval
from apps.accounts.passwords import password_confirm
from apps.core.rights import Actor, Right
from apps.plans.models import Deferral, Plan
from apps.plans.readiness import obstacles_of
from apps.plans.revisions import assignments_carry, differences_of
from apps.plans.writing import check_right, locked, required_text, write

# Sent with `plan` and `actor` inside the approving transaction.
plan_approved = Signal()


@transaction.atomic
def plan_submit(*, actor: Actor, plan: Plan, comment: str = "") -> Plan:
    plan = locked(actor, plan, Right.ENGINEER)
    _refuse(submission_obstacles(plan))
    return write(
        actor,
        plan,
        comment,
        state=Plan.State.SUBMITTED.value,
        submitted_by_id=actor.pk,
        submitted_by_name=str(actor),
        submitted_at=timezone.now(),
        submission_count=plan.submission_count + 1,
        editor_ids=sorted({*plan.editor_ids, actor.pk}),
    )


@transaction.atomic
def plan_return(*, actor: Actor, plan: Plan, comment: str) -> Plan:
    plan = locked(actor, plan, Right.APPROVE)
    _refuse(decision_obstacles(plan))
    comment = required_text("comment", comment)
    state = Plan.State.RETURNED.value
    return write(actor, plan, comment, state=state, return_comment=comment, returned_by_name=str(actor))


def plan_approve(
    *, actor: Actor, plan: Plan, password: str, waive_second_person: bool = False, submission_count: int | None = None
) -> Plan:
    """`submission_count` is the one that the approver read."""
    check_right(actor, plan, Right.APPROVE)
    password_confirm(actor, password)
    return approval_record(actor=actor, plan=plan, waived=waive_second_person, submission_count=submission_count)


@transaction.atomic
def approval_record(*, actor: Actor, plan: Plan, waived: bool = False, submission_count: int | None = None) -> Plan:
    """The approval itself, for a caller that has made sure of who `actor` is."""
    plan = locked(actor, plan, Right.APPROVE)
    _refuse(approval_obstacles(plan))
    if submission_count not in (None, plan.submission_count):
        raise ValidationError(_("The plan was submitted again since you read it. Open it again."), code="conflict")
    is_self_approved = is_self_approval(actor, plan, plan.author_ids, waived=waived)
    differences = differences_of(plan)
    if last := plan.last_revision():
        assignments_carry(actor, last, plan)
        for deferral in Deferral.objects.filter(task__plan=last, state=Deferral.State.REQUESTED):
            write(actor, deferral, state=Deferral.State.LAPSED.value)
        write(actor, last, state=Plan.State.SUPERSEDED.value)
    names = plan.tasks.filter(is_dropped=False, assignee__isnull=False).values_list("assignee__name", flat=True)
    write(
        actor,
        plan,
        state=Plan.State.APPROVED.value,
        approved_by_id=actor.pk,
        approved_by_name=str(actor),
        approved_at=timezone.now(),
        is_self_approved=is_self_approved,
        inspector_names=", ".join(sorted(set(names))),
        differences=differences,
    )
    plan_approved.send(Plan, plan=plan, actor=actor)
    return plan


def submission_obstacles(plan: Plan) -> list[str]:
    if plan.is_adjustable:
        return obstacles_of(plan)
    return [_("Only a draft can be submitted, and this plan is: {state}.").format(state=plan.status)]


def decision_obstacles(plan: Plan) -> list[str]:
    if plan.state == Plan.State.SUBMITTED:
        return []
    if plan.is_in_force:
        return [_("{name} has already approved this plan.").format(name=plan.approved_by_name)]
    return [_("Only a submitted plan can be approved or returned, and this one is: {state}.").format(state=plan.status)]


def approval_obstacles(plan: Plan) -> list[str]:
    return decision_obstacles(plan) or obstacles_of(plan)


def _refuse(obstacles: list[str]) -> None:
    if obstacles:
        raise ValidationError(obstacles)
