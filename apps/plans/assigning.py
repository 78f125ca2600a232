"""Who does a task of the plan in force."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.approvers import members_with
from apps.accounts.models import User
from apps.core.rights import Actor, Right
from apps.plans.models import Task
from apps.plans.writing import locked, write


def right_to_do(task: Task) -> Right:
    return Right.ENGINEER if task.kind in Task.NOT_INSPECTIONS else Right.INSPECT


def check_assignee(task: Task, assignee: User | None) -> None:
    if assignee and not members_with(task, right_to_do(task)).filter(pk=assignee.pk).exists():
        raise ValidationError({"assignee": _("Choose a member whose role allows this work.")})


def closure_of(task: Task) -> str:
    """Why the task is not work to be done now. Empty if it is."""
    if task.completed_date:
        return _("This task is already done.")
    return "" if task.is_open else _("Only the tasks of the approved plan in force are worked on.")


def check_open(task: Task) -> None:
    if closure := closure_of(task):
        raise ValidationError(closure, code="closed")


@transaction.atomic
def task_assign(*, actor: Actor, task: Task, assignee: User | None, reason: str = "") -> Task:
    """An engineer assigns anyone. An inspector takes a task that is nobody's, or gives back their own."""
    task = locked(actor, task, right_to_do(task))
    check_open(task)
    if not task.allows(actor, Right.ENGINEER):
        if assignee and assignee.pk != actor.pk:
            raise PermissionDenied
        if task.assignee and task.assignee.pk != actor.pk and task.assignee in members_with(task, Right.INSPECT):
            raise ValidationError(_("{name} already has this task.").format(name=task.assignee), code="conflict")
    check_assignee(task, assignee)
    return write(actor, task, reason, assignee=assignee)
