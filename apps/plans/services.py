"""Drafting a plan."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from apps.accounts.approvers import members_with
from apps.core.models import Change
from apps.core.records import Record
from apps.core.rights import Right
from apps.core.services import change_of, changes_log
from apps.plans.drafting import tasks_of, warnings_of
from apps.plans.models import Plan, Task
from apps.plans.parts import parts_of
from apps.plans.revisions import assignees_among, counterpart, identity, is_assigned_by_hand
from apps.plans.visits import planned_days, refit
from apps.rbi.models import Assessment


class _Earlier(NamedTuple):
    """A plan, with those of its tasks that a person has added, adjusted or been given."""

    plan: Plan
    tasks: list[Task]


def plan_draft(*, assessment: Assessment) -> Plan:
    [plan] = plans_draft([assessment])
    return plan


@transaction.atomic
def plans_draft(assessments: list[Assessment], **_signal: Any) -> list[Plan]:
    """Each supersedes the last draft, and leaves the plan in force. The caller holds the locks on the standings."""
    in_force, drafts = _earlier_plans(assessments)
    members = cache(lambda site: set(members_with(site, Right.INSPECT)))
    made: list[tuple[Plan, list[Task]]] = []
    history: list[tuple[Record, Change]] = []
    for assessment in assessments:
        last, draft = in_force.get(assessment.equipment_id), drafts.get(assessment.equipment_id)
        plan, tasks = _drafted(assessment, last, draft)
        carried = assignees_among(last.tasks, members(plan.equipment.site), tasks) if last else {}
        for task in tasks:
            task.plan, task.assignee = plan, carried.get(task.number, task.assignee)
        made.append((plan, tasks))
        if draft:
            history.append(_superseded(draft.plan, assessment))
    superseded = Plan.objects.filter(pk__in=[each.plan.pk for each in drafts.values()])
    superseded.update(state=Plan.State.SUPERSEDED, updated_at=timezone.now())
    plans = Plan.objects.bulk_create(plan for plan, _tasks in made)
    Task.objects.bulk_create(task for _plan, tasks in made for task in tasks)
    for plan in plans:
        actor = plan.assessment.created_by
        history.append((plan, change_of(actor=actor, record=plan, action=Change.Action.CREATED, after=plan.snapshot())))
    changes_log(history)
    return plans


def _earlier_plans(assessments: list[Assessment]) -> tuple[dict[int, _Earlier], dict[int, _Earlier]]:
    """The plans in force and the pending ones, by equipment."""
    states, equipment = (Plan.State.APPROVED, *Plan.PENDING), [each.equipment_id for each in assessments]
    plans = Plan.objects.filter(equipment__in=equipment, state__in=states).order_by("pk")
    earlier = {each.pk: _Earlier(each, []) for each in plans}
    by_hand = Q(kind__in=Task.CARRIED) | Q(assignee__isnull=False) | ~Q(adjustments=[])
    for task in Task.objects.filter(by_hand, plan__in=earlier).select_related("assignee"):
        earlier[task.plan_id].tasks.append(task)
    return (
        {each.plan.equipment_id: each for each in earlier.values() if each.plan.is_in_force},
        {each.plan.equipment_id: each for each in earlier.values() if each.plan.is_pending},
    )


def _drafted(assessment: Assessment, in_force: _Earlier | None, draft: _Earlier | None) -> tuple[Plan, list[Task]]:
    """Unsaved."""
    tasks = tasks_of(assessment)
    if draft:
        _keep_assignees(draft.tasks, tasks)
    for task in _added_by_hand(assessment, in_force, draft):
        task.number = len(tasks) + 1
        tasks.append(task)
    for task, day in planned_days(assessment.result, tasks, assessment.rbi_date):
        task.planned_date = day
    plan = Plan(
        equipment=assessment.equipment,
        assessment=assessment,
        revision=in_force.plan.revision + 1 if in_force else 1,
        warnings=warnings_of(assessment, tasks),
        editor_ids=sorted({each["user_id"] for task in tasks for each in task.adjustments}),
    )
    return plan, tasks


def _superseded(draft: Plan, by: Assessment) -> tuple[Plan, Change]:
    before = {"state": draft.state}
    draft.equipment, draft.state = by.equipment, Plan.State.SUPERSEDED.value
    changed = Change.Action.CHANGED
    return draft, change_of(
        actor=by.created_by, record=draft, action=changed, before=before, after={"state": draft.state}
    )


def _keep_assignees(drafted: list[Task], tasks: list[Task]) -> None:
    """Dates and options are not kept: they answered another assessment."""
    assigned = [each for each in drafted if is_assigned_by_hand(each) and not each.is_dropped]
    for task in tasks:
        if old := counterpart(task, assigned):
            last = [each for each in old.adjustments if "assignee" in each["fields"]][-1]
            task.assignee, task.adjustments = old.assignee, [last | {"fields": ["assignee"]}]


def _added_by_hand(assessment: Assessment, in_force: _Earlier | None, draft: _Earlier | None) -> Iterator[Task]:
    """No assessment asks for these again, so each is copied until it is done or dropped."""
    approved = [each for each in in_force.tasks if each.kind in Task.CARRIED] if in_force else []
    drafted = [each for each in draft.tasks if each.kind in Task.CARRIED] if draft else []
    if not approved and not drafted:
        return
    done = [identity(each)[:3] for each in approved if each.completed_date]
    parts = parts_of(assessment)
    places = {part.name: part.place() for part in parts}
    for old in {identity(each)[:3]: each for each in approved + drafted}.values():
        # One dropped on a draft stays on the next as dropped, or the plan in force would bring it back.
        if identity(old)[:3] in done or (old.is_dropped and old in approved):
            continue
        kept = ("kind", "due_date", "technique", "instructions", "assignee", "adjustments", "is_dropped")
        task = Task(**{name: getattr(old, name) for name in kept})
        task.places = [places.get(each["component"], each) for each in old.places]
        if old.kind in Task.SCHEDULED and not refit(task, old, parts):
            continue
        if old in approved:
            # Its assignee then follows the plan in force.
            task.adjustments = [each | {"fields": []} for each in old.adjustments]
        yield task
