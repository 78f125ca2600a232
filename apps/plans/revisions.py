"""From one revision to the next: what is carried over, and what differs, as codes and figures."""

from collections.abc import Container, Iterator, Sequence
from typing import Any

from apps.accounts.approvers import members_with
from apps.core.rights import Actor, Right
from apps.plans.models import Deferral, Plan, Task
from apps.plans.writing import write
from pressureguard.engine.inputs import Json

_COMPARED = ("due_date", "grade", "option_number", "technique", "instructions")
_OF_ASSESSMENT = ("rbi_date", "risk_level", "outcome", "pof_per_year", "next_inspection_date")


def identity(task: Task) -> tuple[Any, ...]:
    """What makes two tasks of different plans the same work."""
    origin = task.adjustments[0]["at"] if task.kind in Task.CARRIED else ""
    return task.kind, task.mechanism, origin, sorted(task.components)


def counterpart(task: Task, among: Sequence[Task]) -> Task | None:
    """The same work, or else the same work on some of its components: they regroup as their dates move."""
    alike = [each for each in among if identity(each)[:3] == identity(task)[:3]]
    same = [each for each in alike if identity(each) == identity(task)]
    return next(iter(same or [each for each in alike if {*each.components} & {*task.components}]), None)


def kept_tasks(plan: Plan) -> list[Task]:
    return list(plan.tasks.filter(is_dropped=False).select_related("assignee"))


def is_assigned_by_hand(task: Task) -> bool:
    return any("assignee" in each["fields"] for each in task.adjustments)


def carried_assignees(last: Plan, tasks: Sequence[Task]) -> dict[int, Any]:
    """By task number, who has the same work open in `last`. An assignee chosen on the draft prevails."""
    return assignees_among(kept_tasks(last), set(members_with(last, Right.INSPECT)), tasks)


def assignees_among(last: Sequence[Task], members: Container[Any], tasks: Sequence[Task]) -> dict[int, Any]:
    open_tasks = [each for each in last if not (each.completed_date or each.is_dropped) and each.assignee in members]
    pairs = ((task, counterpart(task, open_tasks)) for task in tasks if not is_assigned_by_hand(task))
    return {task.number: earlier.assignee for task, earlier in pairs if earlier}


def assignments_carry(actor: Actor, last: Plan, plan: Plan) -> None:
    tasks = kept_tasks(plan)
    carried = carried_assignees(last, tasks)
    for task in (each for each in tasks if each.number in carried):
        write(actor, task, assignee=carried[task.number])


def unkept_adjustments(plan: Plan) -> Plan | None:
    """For a draft, the last earlier one of its revision whose dates, techniques or drops it did not take over."""
    if not plan.is_adjustable:
        return None
    drafts = plan.equipment.plans.filter(revision=plan.revision, pk__lt=plan.pk)
    tasks = (
        Task.objects.filter(plan__in=drafts).exclude(kind__in=Task.CARRIED).exclude(adjustments=[]).order_by("-plan_id")
    )
    return next(
        (task.plan for task in tasks if any({*each["fields"]} - {"assignee"} for each in task.adjustments)), None
    )


def differences_of(plan: Plan) -> Json | None:
    """From the last approved revision; None for the first. Approval freezes them."""
    if plan.approved_at:
        return plan.differences  # type: ignore[no-any-return]
    if (last := plan.last_revision()) is None:
        return None
    figures = ((name, last.assessment.snapshot_of(name), plan.assessment.snapshot_of(name)) for name in _OF_ASSESSMENT)
    return {
        "revision": last.revision,
        "assessment": [{"field": name, "before": old, "after": new} for name, old, new in figures if old != new],
        "tasks": list(_task_differences(last, plan)),
    }


def _task_differences(last: Plan, plan: Plan) -> Iterator[Json]:
    earlier, tasks = kept_tasks(last), kept_tasks(plan)
    open_tasks, followed = [each for each in earlier if not each.completed_date], set()
    carried = carried_assignees(last, tasks)
    awaited = {
        each.task_id: each.to_date.isoformat()
        for each in Deferral.objects.filter(task__plan=last, state=Deferral.State.REQUESTED)
    }

    def ending(old: Task) -> Json:
        return {"deferred_date": old.snapshot_of("deferred_date"), "requested_date": awaited.get(old.pk)}

    for task in tasks:
        if (old := counterpart(task, open_tasks)) is None:
            yield _named(task, "new")
            continue
        followed.add(old.pk)
        values = [(name, old.snapshot_of(name), task.snapshot_of(name)) for name in _COMPARED]
        values.append(("components", sorted(old.components), sorted(task.components)))
        if old.assignee:
            values.append(("assignee", old.assignee.name, getattr(carried.get(task.number, task.assignee), "name", "")))
        moved = [{"field": name, "before": before, "after": after} for name, before, after in values if before != after]
        if moved or any(ending(old).values()):
            yield _named(task, "changed") | {"fields": moved} | ending(old)
    for old in earlier:
        if old.completed_date:
            yield _named(old, "done") | {"completed_date": old.completed_date.isoformat()}
        elif old.pk not in followed:
            yield _named(old, "removed") | {"assignee": getattr(old.assignee, "name", "")} | ending(old)


def _named(task: Task, change: str) -> Json:
    named = {name: task.snapshot_of(name) for name in ("code", "kind", "mechanism", "components", "due_date")}
    return named | {"change": change}
