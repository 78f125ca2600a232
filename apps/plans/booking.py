"""Writing a shutdown schedule into draft plans. The caller has checked the right, and holds the standings' locks."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from apps.core.models import Change
from apps.core.rights import Actor
from apps.core.services import change_log
from apps.jobs.models import Job
from apps.plans.adjusting import adjustment_note, store_added
from apps.plans.drafting import warnings_of
from apps.plans.models import Plan, Task
from apps.plans.parts import parts_of
from apps.plans.visits import MARK, Visit, planned_days, visit_tasks
from apps.plans.writing import write
from apps.rbi.models import Assessment, Standing
from apps.rbi.services import assessments_became_current

_TICK = timedelta(microseconds=1)


def booked_after(day: date) -> QuerySet[Task]:
    """The open visits that a schedule made on that day replaces. It leaves alone a shutdown that has begun."""
    booked = Task.objects.filter(kind__in=Task.SCHEDULED, is_dropped=False, completed_date=None)
    is_coming = Q(start__gt=day) | Q(start=day, reasons__0__code="separate_stop")
    return booked.alias(start=Coalesce("planned_date", "due_date")).filter(is_coming)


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
    *, actor: Actor, plan: Plan, visits: Sequence[Visit], schedule_id: int, number: int, since: date, reason: str
) -> None:
    """The visits become tasks, in the place of an earlier schedule's from `since` on.

    The assessment's tasks keep their due dates, and are planned for the first visit that meets them.
    """
    tasks, replaced = list(plan.tasks.all()), set(booked_after(since).filter(plan=plan).values_list("pk", flat=True))
    for task in (each for each in tasks if each.pk in replaced):
        note = adjustment_note(actor, reason, ["is_dropped"]) | {MARK: schedule_id}
        write(actor, task, reason, is_dropped=True, adjustments=[*task.adjustments, note])
    now, added = timezone.now(), list(visit_tasks(visits, parts_of(plan.assessment), number, since))
    for position, task in enumerate(added, max(each.number for each in tasks) + 1):
        # The time of this note tells the task from the others, and a clock may give the same twice.
        note = adjustment_note(actor, reason) | {"at": (now + position * _TICK).isoformat(), MARK: schedule_id}
        task.plan, task.number, task.adjustments = plan, position, [note]
    store_added(actor, added, reason)
    for task, day in planned_days(plan.assessment.result, tasks + added, since):
        write(actor, task, reason, planned_date=day)
    warnings = warnings_of(plan.assessment, tasks + added)
    write(actor, plan, editor_ids=sorted({*plan.editor_ids, actor.pk}), warnings=warnings)
