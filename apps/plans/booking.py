"""Writing a shutdown schedule into draft plans. The caller has checked the right, and holds the standings' locks."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from apps.core.models import Change
from apps.core.rights import Actor
from apps.core.services import change_log
from apps.jobs.models import Job
from apps.plans.adjusting import adjustment_note, store_added
from apps.plans.models import Plan, Task
from apps.plans.writing import write
from apps.rbi.models import Assessment, Standing
from apps.rbi.services import assessments_became_current

# In a task's first adjustment, which is copied with it from draft to draft.
_MARK = "schedule"
_TICK = timedelta(microseconds=1)


class Booking(NamedTuple):
    """One visit. `legal` is the kind of legal task that it meets, and `grade` what it earns for every mechanism."""

    date: date
    legal: str | None
    grade: str | None
    instructions: str

    def meets(self, task: Task) -> bool:
        if task.is_legal:
            return self.legal in (task.kind, "requalification")
        return self.grade is not None and self.grade <= task.grade


def booked_after(day: date) -> QuerySet[Task]:
    """What schedules have added that is not yet due, done or dropped."""
    marked = {"adjustments__0__has_key": _MARK}
    return Task.objects.filter(kind="added", is_dropped=False, completed_date=None, due_date__gte=day, **marked)


def draft_to_adjust(*, job: Job, assessment_id: int) -> Plan:
    """The plan of a current assessment or, once that is submitted or approved, a new draft.

    A plan has an assessment of its own, so the new draft is given a copy. Whoever made the first stays an author.
    """
    plan = Plan.objects.select_related("equipment__unit__site__organisation").get(assessment=assessment_id)
    if plan.is_adjustable:
        return plan
    twin = Assessment.objects.get(pk=assessment_id)
    assessor_id = twin.created_by_id
    twin.pk, twin._state.adding, twin.job, twin.created_by = None, True, job, job.created_by
    twin.save()
    change_log(actor=job.created_by, record=twin, action=Change.Action.CREATED)
    Standing.objects.filter(assessment=assessment_id).update(assessment=twin)
    assessments_became_current.send(Assessment, assessments=[twin])
    draft = Plan.objects.get(assessment=twin)
    return write(job.created_by, draft, editor_ids=sorted({*draft.editor_ids, assessor_id}))


def visits_book(
    *, actor: Actor, plan: Plan, bookings: Sequence[Booking], schedule_id: int, since: date, reason: str
) -> None:
    """Each visit becomes an added task, in the place of an earlier schedule's from `since` on.

    The assessment's tasks keep their due dates, and are planned for the first visit that meets them.
    """
    write(actor, plan, editor_ids=sorted({*plan.editor_ids, actor.pk}))
    tasks, replaced = list(plan.tasks.all()), set(booked_after(since).filter(plan=plan).values_list("pk", flat=True))
    for task in tasks:
        if task.pk in replaced:
            notes = [*task.adjustments, adjustment_note(actor, reason, ["is_dropped"])]
            write(actor, task, reason, is_dropped=True, adjustments=notes)
        elif task.is_legal or task.grade:
            day = min((each.date for each in bookings if each.meets(task)), default=None)
            if day != task.planned_date and (day or replaced):
                write(actor, task, reason, planned_date=day)
    now = timezone.now()
    added = [
        Task(
            plan=plan,
            number=number,
            kind="added",
            due_date=booking.date,
            instructions=booking.instructions,
            # The time of this note tells an added task from the others, and a clock may give the same twice.
            adjustments=[
                adjustment_note(actor, reason) | {"at": (now + number * _TICK).isoformat(), _MARK: schedule_id}
            ],
        )
        for number, booking in enumerate(bookings, max(each.number for each in tasks) + 1)
    ]
    store_added(actor, added, reason)
