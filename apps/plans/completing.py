"""Completing a task. The credit comes from what was recorded, never from what was asked."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.compliance.dossier import dossier_of
from apps.core import formats
from apps.core.rights import Actor, Right
from apps.core.services import record_save
from apps.equipment.labels.corrosion import CRACKING
from apps.equipment.models import Component, Equipment
from apps.fieldwork.grading import Grading
from apps.fieldwork.models import Coverage, Finding
from apps.inspections.models import Inspection, Reading
from apps.plans.assigning import closure_of, right_to_do
from apps.plans.deferring import requests_lapse
from apps.plans.following import tasks_settle
from apps.plans.legal import INSPECTION_KINDS, dates_in_force, is_proven
from apps.plans.models import Task
from apps.plans.postponing import component_ids
from apps.plans.queries import open_tasks
from apps.plans.writing import locked, required_text, write

# Two records of one visit would earn its credit twice.
_SAME_VISIT = timedelta(days=14)
_TECHNIQUES = {
    "visual_percent": "vt",
    "external_visual_percent": "vt",
    "spot_ut_percent": "ut_spot",
    "ut_scan_percent": "ut_scan",
    "profile_rt_percent": "rt_profile",
    "holiday_percent": "holiday",
    "disbond_percent": "disbond",
    "suspect_rt_percent": "rt",
    "total_rt_percent": "rt",
    "crack_ut_percent": "ut_angle",
    "crack_rt_percent": "rt",
    "acoustic_emission_percent": "acoustic_emission",
}


def completion_obstacles(task: Task) -> list[str]:
    if task.kind == "plan_end":
        return [_("This task ends when the next revision is approved.")]
    if closure := closure_of(task):
        return [closure]
    if task.kind in Task.SCHEDULED and timezone.localdate() < task.first_day:
        text = _("This is work for a later shutdown. Only an inspection made from {date} on can close it.")
        return [text.format(date=formats.day(task.first_day))]
    return []


def is_judged(task: Task) -> bool:
    """Whether its grade is entered, for want of criteria."""
    return bool(task.grade) and not task.options


def candidates(task: Task) -> QuerySet[Inspection]:
    """The inspections that the plan's assessment had not counted or, for a scheduled visit, those of its time."""
    assessment = task.plan.assessment
    same_day = Q(date=assessment.rbi_date, updated_at__gt=assessment.created_at)
    is_new = Q(date__gte=task.first_day) if task.kind in Task.SCHEDULED else Q(date__gt=assessment.rbi_date) | same_day
    found = task.plan.equipment.inspections.filter(is_new)
    return found.filter(kind__in=INSPECTION_KINDS[task.duty]) if task.duty else found


@transaction.atomic
def task_complete(
    *,
    actor: Actor,
    task: Task,
    inspection: Inspection | None = None,
    date: date | None = None,
    coverage: Mapping[str, float] | None = None,
    intrusive: bool = False,
    note: str = "",
    grade: str = "",
    cracks_found: bool = False,
) -> Task:
    """Either `inspection`, which is on record with its sheets, or the `date` and `coverage` of one to record.

    Where no criteria exist, `grade` takes the place of the coverage.
    """
    task = locked(actor, task, right_to_do(task))
    if obstacles := completion_obstacles(task):
        raise ValidationError(obstacles)
    if task.kind in Task.ENGINEERING:
        day, inspection, note = _checked_day(task, date), None, required_text("note", note)
    else:
        if grade and not is_judged(task):
            raise ValidationError({"grade": _("A grade is entered only where no coverage can earn it.")})
        if inspection and (date or coverage or grade):
            raise ValidationError({"inspection": _("Either choose an inspection, or enter a new one. Not both.")})
        if inspection:
            inspection = _chosen(task, inspection)
        else:
            inspection = _record(actor, task, date, coverage, grade, intrusive=intrusive, findings=note)
        _check_evidence(task, inspection)
        day = inspection.date
    if cracks_found:
        _cracks_report(actor, task, required_text("note", note))
    requests_lapse(actor, task)
    done = {"completed_date": day, "completed_by_name": str(actor), "completion_note": note}
    return write(actor, task, inspection=inspection, sooner_legal_date=None, **done)


@transaction.atomic
def task_reopen(*, actor: Actor, task: Task, reason: str) -> Task:
    """Its inspection stays on record."""
    task = locked(actor, task, Right.ENGINEER)
    if not (task.completed_date and task.plan.is_in_force):
        raise ValidationError(_("Only a completed task of the plan in force can be reopened."))
    write(actor, task, required_text("reason", reason), **Task.UNDONE)
    tasks_settle(Equipment.objects.filter(pk=task.plan.equipment_id))
    return Task.objects.get(pk=task.pk)


def tasks_answered(inspection: Inspection) -> Iterator[tuple[Task, list[str]]]:
    """The open tasks that it can close, and the legal ones of its kind with what is still missing."""
    for task in open_tasks(inspection.equipment).exclude(kind__in=Task.NOT_INSPECTIONS):
        if not candidates(task).filter(pk=inspection.pk).exists():
            continue
        try:
            _check_evidence(task, inspection)
        except ValidationError as error:
            if task.duty:
                yield task, error.messages
        else:
            yield task, []


def shortfalls(task: Task) -> list[str]:
    """Where the records, as they stand now, fall short of what a completed task asked."""
    if not task.inspection:
        return []
    if task.kind in Task.MEASURING:
        read = set(_readings(task).values_list("location__component", "location__name"))
        places = zip(component_ids(task), task.places, strict=True)
        unread = [name for key, place in places for name in place["locations"] if (key, name) not in read]
        return [_("No new reading at: {locations}.").format(locations=", ".join(unread))] if unread else []
    credited, text = _credited(task, task.inspection), _("{component} earned grade {earned}, where {asked} was asked.")
    grades = ((each, credited.get(each.pk, "e")) for each in _components(task) if task.grade)
    return [
        text.format(component=each.name, earned=grade.upper(), asked=task.grade.upper())
        for each, grade in grades
        if grade > task.grade
    ]


def _components(task: Task) -> QuerySet[Component]:
    return Component.objects.filter(pk__in=component_ids(task))


def _credited(task: Task, inspection: Inspection) -> dict[int, str]:
    grading = Grading(Inspection.objects.get(pk=inspection.pk))
    if is_judged(task):
        grade = grading.entered().get(task.mechanism)
        return {each.pk: grade for each in _components(task) if grade and grading.inspection.covers(each)}
    ids, grades = component_ids(task), grading.grades
    return {
        one.component.pk: one.credited for one in grades if one.mechanism == task.mechanism and one.component.pk in ids
    }


def _readings(task: Task) -> QuerySet[Reading]:
    assessment = task.plan.assessment
    new = Q(date__gt=assessment.rbi_date) | Q(date=assessment.rbi_date, created_at__gt=assessment.created_at)
    return Reading.objects.filter(new, location__component__in=component_ids(task), is_excluded=False)


def _checked_day(task: Task, day: date | None) -> date:
    start = task.first_day
    if day is None or not start <= day <= timezone.localdate():
        text = _("Enter the day of the work, from {date} to today.")
        raise ValidationError({"date": text.format(date=formats.day(start))})
    return day


def _chosen(task: Task, inspection: Inspection) -> Inspection:
    if not candidates(task).filter(pk=inspection.pk).exists():
        text = _("Choose an inspection of this equipment, of the kind asked for, made since the plan's assessment.")
        if task.kind in Task.SCHEDULED:
            text = _("Choose an inspection of this equipment, of the kind asked for, made from {date} on.")
        raise ValidationError({"inspection": text.format(date=formats.day(task.first_day))})
    return inspection


def _record(
    actor: Actor, task: Task, day: date | None, coverage: Mapping[str, float] | None, grade: str, **values: Any
) -> Inspection:
    if task.duty:
        raise ValidationError({"inspection": _("Record the inspection with its signed report, then choose it here.")})
    day, equipment, components = _checked_day(task, day), task.plan.equipment, list(_components(task))
    if is_judged(task) and not grade:
        raise ValidationError({"grade": _("This field is required.")})
    if task.options and not coverage:
        raise ValidationError(_("Enter at least one share."))
    inspection = Inspection(equipment=equipment, date=day, scope=task.instructions, **values)
    inspection.grades = {task.mechanism: grade} if grade else {}
    inspection.inspector, inspection.covers_all = getattr(actor, "name", ""), not components
    used = [_TECHNIQUES.get(name) for name, share in (coverage or {}).items() if share]
    inspection.techniques = list(dict.fromkeys(filter(None, [task.technique, *used])))
    record_save(actor=actor, record=inspection, relations={"components": components})
    if coverage:
        record_save(actor=actor, record=Coverage(inspection=inspection, **coverage))
    if coverage or grade:
        _check_counted_once(Inspection.objects.get(pk=inspection.pk))
    return inspection


def _cracks_report(actor: Actor, task: Task, note: str) -> None:
    """The grade lowers the risk as if nothing had been found, so the result must not be trusted until this closes."""
    if task.mechanism not in CRACKING:
        raise ValidationError({"cracks_found": _("This task does not look for cracks.")})
    place = " · ".join([str(CRACKING[task.mechanism]), *task.components])
    finding = Finding(equipment=task.plan.equipment, is_critical=True, description=f"{place} — {note}")
    finding.owner_id, finding.due_date = actor.pk, timezone.localdate()
    record_save(actor=actor, record=finding)


def _check_counted_once(new: Inspection) -> None:
    near = new.equipment.inspections.filter(date__range=(new.date - _SAME_VISIT, new.date + _SAME_VISIT))
    own = Grading(new)
    graded = [(each.mechanism, each.component) for each in own.grades]
    graded += [(mechanism, component) for mechanism in own.entered() for component in new.components.all()]
    for other in near.exclude(pk=new.pk):
        grading = Grading(other)
        credited = {(each.mechanism, each.component) for each in grading.grades}
        for mechanism, component in graded:
            typed = mechanism in grading.entered() and other.covers(component)
            if typed or (mechanism, component) in credited:
                text = _("The inspection of {date} already grades {component}. Complete its coverage, then choose it.")
                raise ValidationError({"date": text.format(date=other, component=component.name)})


def _check_legal(task: Task, inspection: Inspection) -> None:
    if not inspection.signed_date:
        text = _("This inspection's report is not signed. Record the date of its signature first.")
        raise ValidationError({"inspection": text})
    dossier = dossier_of(Equipment.objects.get(pk=task.plan.equipment_id))
    is_still_due = task.duty == "requalification" and dates_in_force(dossier).get(task.duty, date.max) <= dossier.day
    if is_still_due or not is_proven(task, inspection, dossier):
        text = _("This inspection does not move the legal date. Check its pressure test, and any later alteration.")
        raise ValidationError({"inspection": text})


def _check_evidence(task: Task, inspection: Inspection) -> None:
    if task.duty:
        _check_legal(task, Inspection.objects.get(pk=inspection.pk))
    grades = set(_credited(task, inspection).values()) if task.grade else None
    if grades == {"e"}:
        text = _("This coverage earns grade E, which gives no credit. The task stays open.")
        raise ValidationError(text)
    if grades == set():
        text = _("This inspection records no coverage of these components for this damage.")
        raise ValidationError({"inspection": text})
    if task.kind in Task.MEASURING and not _readings(task).exists():
        raise ValidationError(_("No new reading of these components is on record. Fill in a UT sheet first."))
