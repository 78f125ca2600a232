"""Drafting a plan."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction

from apps.core.models import Change
from apps.core.services import change_log
from apps.plans.drafting import tasks_of, warnings_of
from apps.plans.models import Plan, Task
from apps.plans.parts import parts_of
from apps.plans.revisions import carried_assignees, counterpart, identity, is_assigned_by_hand, kept_tasks
from apps.plans.writing import write
from apps.rbi.models import Assessment


def plans_draft(assessments: list[Assessment], **_signal: Any) -> None:
    for assessment in assessments:
        plan_draft(assessment=assessment)


@transaction.atomic
def plan_draft(*, assessment: Assessment) -> Plan:
    """Supersedes the last draft, and leaves the plan in force. The caller holds the lock on the standing."""
    actor, earlier = assessment.created_by, Plan.objects.filter(equipment=assessment.equipment)
    in_force, draft = earlier.filter(state=Plan.State.APPROVED).first(), earlier.filter(state__in=Plan.PENDING).first()
    if draft:
        write(actor, draft, state=Plan.State.SUPERSEDED.value)
    tasks = tasks_of(assessment)
    if draft:
        _keep_assignees(draft, tasks)
    for task in _added_by_hand(assessment, in_force, draft):
        task.number = len(tasks) + 1
        tasks.append(task)
    plan = Plan.objects.create(
        equipment=assessment.equipment,
        assessment=assessment,
        revision=in_force.revision + 1 if in_force else 1,
        warnings=warnings_of(assessment, tasks),
        editor_ids=sorted({each["user_id"] for task in tasks for each in task.adjustments}),
    )
    carried = carried_assignees(in_force, tasks) if in_force else {}
    for task in tasks:
        task.plan, task.assignee = plan, carried.get(task.number, task.assignee)
    Task.objects.bulk_create(tasks)
    change_log(actor=actor, record=plan, action=Change.Action.CREATED, after=plan.snapshot())
    return plan


def _keep_assignees(draft: Plan, tasks: list[Task]) -> None:
    """Dates and options are not kept: they answered another assessment."""
    assigned = [each for each in kept_tasks(draft) if is_assigned_by_hand(each)]
    for task in tasks:
        if old := counterpart(task, assigned):
            last = [each for each in old.adjustments if "assignee" in each["fields"]][-1]
            task.assignee, task.adjustments = old.assignee, [last | {"fields": ["assignee"]}]


def _added_by_hand(assessment: Assessment, in_force: Plan | None, draft: Plan | None) -> Iterator[Task]:
    """No assessment asks for these again, so each is copied until it is done or dropped."""
    approved = list(in_force.tasks.filter(kind="added")) if in_force else []
    drafted = list(draft.tasks.filter(kind="added")) if draft else []
    done = [identity(each)[:3] for each in approved if each.completed_date]
    places = {part.name: part.place() for part in parts_of(assessment)}
    for old in {identity(each)[:3]: each for each in approved + drafted}.values():
        # One dropped on a draft stays on the next as dropped, or the plan in force would bring it back.
        if identity(old)[:3] in done or (old.is_dropped and old in approved):
            continue
        kept = ("kind", "due_date", "technique", "instructions", "assignee", "adjustments", "is_dropped")
        task = Task(**{name: getattr(old, name) for name in kept})
        task.places = [places.get(each["component"], each) for each in old.places]
        if old in approved:
            # Its assignee then follows the plan in force.
            task.adjustments = [each | {"fields": []} for each in old.adjustments]
        yield task
