"""Drafting a plan."""

from typing import Any

from django.db import transaction
from django.db.models import Max

from apps.core.models import Change
from apps.core.services import change_log
from apps.plans.drafting import tasks_of, warnings_of
from apps.plans.models import Plan, Task
from apps.rbi.models import Assessment


@transaction.atomic
def plan_draft(*, assessment: Assessment, **_signal: Any) -> Plan:
    """The next revision, which supersedes the last draft. The caller holds the lock on the equipment's standing."""
    actor, earlier = assessment.created_by, Plan.objects.filter(equipment=assessment.equipment)
    for draft in earlier.filter(state=Plan.State.DRAFT):
        before = {"state": draft.state}
        draft.state = Plan.State.SUPERSEDED
        draft.save()
        change_log(actor=actor, record=draft, action=Change.Action.CHANGED, before=before, after={"state": draft.state})
    tasks = tasks_of(assessment)
    plan = Plan.objects.create(
        equipment=assessment.equipment,
        assessment=assessment,
        revision=earlier.aggregate(last=Max("revision", default=0))["last"] + 1,
        warnings=warnings_of(assessment, tasks),
    )
    for task in tasks:
        task.plan = plan
    Task.objects.bulk_create(tasks)
    change_log(actor=actor, record=plan, action=Change.Action.CREATED, after=plan.snapshot())
    return plan
