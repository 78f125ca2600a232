"""The engineer's changes to a draft's tasks. Each has a reason, and makes its author one of the plan's."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.fields import plausible_date
from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_of, changes_log
from apps.plans.assigning import check_assignee
from apps.plans.models import Plan, Task
from apps.plans.parts import parts_of
from apps.plans.postponing import added_risk, check_later
from apps.plans.visits import planned_days
from apps.plans.writing import locked, required_text, write
from pressureguard.engine.inputs import Json

ADJUSTED = ("due_date", "option_number", "technique", "instructions", "assignee", "is_dropped")


@transaction.atomic
def task_adjust(*, actor: Actor, task: Task, reason: str, seen_adjustments: int | None = None, **values: Any) -> Task:
    """`values` are among ADJUSTED. `seen_adjustments` is how many the task had when the engineer read it."""
    task = locked(actor, task, Right.ENGINEER)
    _check_draft(task.plan)
    if seen_adjustments is not None and (unseen := task.adjustments[seen_adjustments:]):
        text = _("{user} adjusted this task while you were editing ({reason}). Check it, then save again.")
        told = [text.format(user=each["user_name"], reason=each["reason"]) for each in unseen]
        raise ValidationError(told)
    changed = {name: values[name] for name in ADJUSTED if name in values and values[name] != getattr(task, name)}
    reason = required_text("reason", reason)
    if not changed:
        raise ValidationError(_("Nothing was changed."))
    _check(task, changed)
    adjustments = [*task.adjustments, _adjustment(actor, task.plan, reason, changed)]
    write(actor, task, reason, **changed, **_consequences(task, changed), adjustments=adjustments)
    if task.kind in Task.SCHEDULED:
        assessment = task.plan.assessment
        for other, day in planned_days(assessment.result, list(task.plan.tasks.all()), assessment.rbi_date):
            write(actor, other, reason, planned_date=day)
    return task


@transaction.atomic
def task_add(
    *, actor: Actor, plan: Plan, reason: str, due_date: date, components: Collection[str] = (), **values: Any
) -> Task:
    """`values` are its instructions, technique and assignee. With no component it is for the whole equipment."""
    plan, reason = locked(actor, plan, Right.ENGINEER), required_text("reason", reason)
    _check_draft(plan)
    places = {part.name: part.place() for part in parts_of(plan.assessment)}
    if not places.keys() >= set(components):
        raise ValidationError({"components": _("Choose among: {codes}.").format(codes=", ".join(places))})
    task = Task(plan=plan, kind="added", due_date=due_date, **values)
    _check(task, {"instructions": "", "due_date": due_date} | values)
    task.number = plan.tasks.aggregate(last=Max("number"))["last"] + 1
    task.places = [place for name, place in places.items() if name in components]
    task.adjustments = [_adjustment(actor, plan, reason, values if values.get("assignee") else {})]
    store_added(actor, [task], reason)
    return task


def risk_of_moving(task: Task, day: date) -> Json | None:
    """None for a date that adds no risk. Raises ValidationError for one that is not allowed."""
    computed, assessment = task.computed_date or task.due_date, task.plan.assessment
    if day <= computed or (task.kind in Task.CARRIED and not task.duty):
        return None
    if task.kind in Task.SCHEDULED:
        computed = max(date.fromisoformat(task.reasons[-1]["date"]), computed)
        if day <= computed:
            return None
    if not task.is_deferrable:
        text = (
            _("A legal date cannot be deferred: {date} at the latest.")
            if task.duty
            else _("Only a risk-based date can be put off: {date} at the latest.")
        )
        raise ValidationError({"due_date": text.format(date=formats.day(computed))})
    check_later(task, assessment, day, "due_date")
    return added_risk(task, assessment, computed, day)


def adjustment_obstacles(plan: Plan) -> list[str]:
    text = _("Only a draft can be adjusted, and this plan is: {state}.")
    return [] if plan.is_adjustable else [text.format(state=plan.status)]


def _check_draft(plan: Plan) -> None:
    if obstacles := adjustment_obstacles(plan):
        raise ValidationError(obstacles)


def _check(task: Task, changed: dict[str, Any]) -> None:
    if day := changed.get("due_date"):
        try:
            plausible_date(day)
        except ValidationError as error:
            raise ValidationError({"due_date": error}) from error
        if day < (start := task.plan.assessment.rbi_date) and day != task.computed_date:
            text = _("It cannot be before the date of the plan, {date}.")
            raise ValidationError({"due_date": text.format(date=formats.day(start))})
    if changed.get("is_dropped") and task.kind in Task.NEVER_DROPPED:
        text = _("A legal date, a wall under its minimum and the end of the plan cannot be dropped.")
        raise ValidationError({"is_dropped": text})
    if changed.get("option_number") not in (None, *range(1, len(task.options) + 1)):
        raise ValidationError({"option_number": _("This task has no such option.")})
    if changed.get("technique") and task.options:
        raise ValidationError({"technique": _("Choose one of the options that earn the grade.")})
    if task.kind == "added" and "instructions" in changed:
        required_text("instructions", changed["instructions"])
    check_assignee(task, changed.get("assignee"))


def _consequences(task: Task, changed: dict[str, Any]) -> dict[str, Any]:
    day, computed = changed.get("due_date", task.due_date), task.computed_date or task.due_date
    risk, assessment = risk_of_moving(task, day), task.plan.assessment
    if changed.get("is_dropped", task.is_dropped) and task.is_deferrable:
        risk = added_risk(task, assessment, computed, date.fromisoformat(assessment.result["dates"][-1]))
    if task.kind in Task.CARRIED:
        # A visit that is moved has left its shutdown's first day.
        return {"planned_date": None} if "due_date" in changed else {}
    return {"computed_date": None if day == computed else computed, "added_risk": risk}


def _adjustment(actor: Actor, plan: Plan, reason: str, changed: dict[str, Any]) -> Json:
    write(actor, plan, editor_ids=sorted({*plan.editor_ids, actor.pk}))
    return adjustment_note(actor, reason, changed)


def adjustment_note(actor: Actor, reason: str, changed: Collection[str] = ()) -> Json:
    now = timezone.now().isoformat()
    return {"user_id": actor.pk, "user_name": str(actor), "at": now, "reason": reason, "fields": list(changed)}


def store_added(actor: Actor, tasks: Sequence[Task], reason: str) -> None:
    def addition(task: Task) -> Change:
        after = {name: task.snapshot_of(name) for name in ADJUSTED if getattr(task, name)}
        return change_of(actor=actor, record=task, action=Change.Action.CREATED, after=after, reason=reason)

    changes_log([(task, addition(task)) for task in Task.objects.bulk_create(tasks)])
