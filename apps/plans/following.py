"""An approved plan is frozen, but its tasks follow the legal dates in force and the current assessment."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from apps.accounts.models import Site
from apps.compliance.dossier import Dossier, dossiers
from apps.compliance.models import Alteration, Authorization, PressureTest
from apps.core import formats
from apps.core.models import Change
from apps.core.records import Record
from apps.equipment.models import Component, Equipment
from apps.inspections.models import Inspection, Repair
from apps.plans.deferring import deferral_recheck
from apps.plans.legal import dates_in_force, is_proven
from apps.plans.models import Plan, Task
from apps.plans.postponing import component_ids, latest_date
from apps.plans.writing import SOFTWARE, held, write
from apps.rbi.models import Assessment

LEGAL_RECORDS = (Alteration, Authorization, Component, Inspection, PressureTest, Repair)
_READ_AT_ONCE = 50
_FOLLOWED: dict[str, tuple[type[Record], ...]] = {
    Change.Action.CREATED: LEGAL_RECORDS,
    Change.Action.CHANGED: (Equipment, *LEGAL_RECORDS),
}


def tasks_settle(equipment: QuerySet[Equipment]) -> None:
    planned = equipment.filter(plans__state=Plan.State.APPROVED, retired_date=None)
    tasks = Task.objects.filter(plan__equipment__in=planned, plan__state=Plan.State.APPROVED, is_dropped=False)
    concerned = tasks.filter(kind__in=Task.LEGAL) | tasks.filter(deferred_date__isnull=False, completed_date=None)
    by_equipment = defaultdict(list)
    unread = (f"plan__assessment__{name}" for name in Assessment.DOCUMENTS)
    for task in concerned.select_related("plan__assessment", "inspection").defer(*unread):
        by_equipment[task.plan.equipment_id].append(task)
    moved, deferred = [], []
    for dossier in dossiers(planned) if by_equipment else []:
        for task in by_equipment[dossier.equipment.pk]:
            if not task.is_legal:
                deferred.append((task, dossier))
            elif (sooner := _follow_law(task, dossier)) != task.sooner_legal_date:
                task.sooner_legal_date = sooner
                moved.append(task)
    Task.objects.bulk_update(moved, ["sooner_legal_date"], batch_size=500)
    for start in range(0, len(deferred), _READ_AT_ONCE):
        for task in _deferred_too_far(deferred[start : start + _READ_AT_ONCE]):
            deferral_recheck(task)


def _deferred_too_far(deferred: list[tuple[Task, Dossier]]) -> Iterator[Task]:
    """Found in bulk and with no lock, because nearly every deferral still stands."""
    current = Assessment.objects.filter(standing__equipment__in=[task.plan.equipment_id for task, _dossier in deferred])
    by_equipment = {each.equipment_id: each for each in current}
    planned = Assessment.objects.only("records").in_bulk([task.plan.assessment_id for task, _dossier in deferred])
    for task, dossier in deferred:
        task.plan.assessment.records = planned[task.plan.assessment_id].records
        limit = latest_date(task, by_equipment[task.plan.equipment_id], dossier)
        if task.deferred_date and task.deferred_date > limit.day:
            yield task


def _follow_law(task: Task, dossier: Dossier) -> date | None:
    """Reopens the task if need be, and gives the legal date if that is sooner than its own."""
    day = dates_in_force(dossier).get(task.kind)
    if day and task.completed_date and not is_proven(task, task.inspection, dossier):
        with transaction.atomic():
            reason = _("The inspection of {date} no longer meets this legal duty.")
            task = write(SOFTWARE, held(task), reason.format(date=formats.day(task.completed_date)), **Task.UNDONE)
    return day if day and day < task.due_date and not task.completed_date else None


def on_assessments(assessments: list[Assessment], **_signal: Any) -> None:
    """After their plans have been drafted."""
    by_equipment = {each.equipment_id: each for each in assessments}
    approved = Plan.objects.filter(equipment__in=by_equipment, state=Plan.State.APPROVED).select_related("assessment")
    in_force = list(approved.defer(*(f"assessment__{name}" for name in Assessment.DOCUMENTS if name != "records")))
    if not in_force:
        return
    drafts = [by_equipment[each.equipment_id].plan for each in in_force]
    prefetch_related_objects(in_force + drafts, "tasks")
    moved = [task for pair in zip(in_force, drafts, strict=True) for task in _reassessed(*pair)]
    Task.objects.bulk_update(moved, ["reassessed_date"])
    tasks_settle(Equipment.objects.filter(pk__in=[each.equipment_id for each in in_force]))


def _reassessed(in_force: Plan, draft: Plan) -> Iterator[Task]:
    """The tasks in force for whose work the draft asks another date than the last draft did, each with that date."""
    asked = [(each, set(component_ids(each))) for each in draft.tasks.all() if each.kind not in Task.CARRIED]
    for task in (each for each in in_force.tasks.all() if each.kind not in (*Task.LEGAL, *Task.CARRIED)):
        own = set(component_ids(task))
        days = [each.due_date for each, ids in asked if _is_same_work(task, each) and (ids & own or not ids)]
        if (day := min(days, default=None)) != task.reassessed_date:
            task.reassessed_date = day
            yield task


def _is_same_work(task: Task, other: Task) -> bool:
    if task.kind in Task.MEASURING:
        return other.kind in Task.MEASURING
    return other.mechanism == task.mechanism if task.grade else other.kind == task.kind


def on_plan_approved(plan: Plan, **_signal: Any) -> None:
    Task.objects.filter(plan__equipment=plan.equipment_id).update(sooner_legal_date=None, reassessed_date=None)
    tasks_settle(Equipment.objects.filter(pk=plan.equipment_id))


def on_change(record: Record, change: Change, **_signal: Any) -> None:
    if change.action == Change.Action.CHANGED and isinstance(record, Site) and "rules" in change.before:
        tasks_settle(record.equipment.all())
    elif isinstance(record, _FOLLOWED.get(change.action, ())):
        _settle_around(record)


def on_delete(instance: Record, origin: Any, **_signal: Any) -> None:
    """`record_changed` comes while the record is still there."""
    if origin is instance:
        _settle_around(instance)


def _settle_around(record: Record) -> None:
    if isinstance(record, Authorization):
        tasks_settle(Equipment.objects.filter(site=record.site_id, article_46=True))
    elif Plan.objects.filter(equipment=(pk := record.ancestor_id("equipment") or 0), state="approved").exists():
        tasks_settle(Equipment.objects.filter(pk=pk))
