"""Keeps an inspection's grades equal to what its coverage and overrides give, whichever way it is written."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from apps.core.models import Change
from apps.core.records import Record
from apps.core.rights import Actor, Right
from apps.core.services import change_log, record_save
from apps.equipment.models import Component, CorrosionLoop, DamageFacts, Equipment
from apps.fieldwork.grading import Grading, has_criteria
from apps.fieldwork.models import Coverage, GradeOverride
from apps.fieldwork.models.sheets import LONGEST_INSPECTION
from apps.inspections.models import Inspection, Reading

# The facts that decide which criteria grade a component, and which of its readings are credible.
_CRITERIA_FACTS = {
    *("extent", "unlined", "outside", "loop", "liner_type", "liner_life_years", "in_service_date"),
    "furnished_thickness_mm",
}
_NO_CREDIT = "e"


def inspection_regrade(
    *, actor: Actor, inspection_id: int, reason: str = "", without: Record | None = None, quiet: bool = False
) -> None:
    """Unless `quiet`, it is logged even if the best grades stay: one component's may have moved."""
    inspection = Inspection.objects.select_for_update(no_key=True).get(pk=inspection_id)
    grading = Grading(inspection, without)
    if not grading.has_coverage:
        return
    if (grades := grading.summary()) != inspection.grades:
        inspection.grades = grades
        inspection.is_regraded = True  # type: ignore[attr-defined]
        record_save(actor=actor, record=inspection, reason=reason)
    elif not quiet:
        same = {"grades": grades}
        change_log(actor=actor, record=inspection, action=Change.Action.CHANGED, before=same, after=same, reason=reason)


def on_change(sender: type[Record], record: Record, change: Change, **_signal: Any) -> None:
    """Runs inside the writing transaction, which a refusal undoes."""
    deleted = change.action == Change.Action.DELETED
    if isinstance(record, GradeOverride):
        if not deleted:
            _check_override(record)
        inspection_regrade(
            actor=_author(change),
            inspection_id=record.inspection_id,
            reason=change.reason if deleted else record.reason,
            without=record if deleted else None,
        )
    elif isinstance(record, Coverage) and not deleted:
        _follow_coverage(record, change)
    elif isinstance(record, Reading) and change.action != Change.Action.CREATED:
        _follow_readings(record, change, without=record if deleted else None)
    elif isinstance(record, Equipment) and change.action == Change.Action.WITHDRAWN:
        _follow_readings(record, change)
    elif isinstance(record, Inspection) and change.action == Change.Action.CHANGED:
        if change.before != change.after and not hasattr(record, "is_regraded"):
            _follow_edit(record, change)
    elif _moves_criteria(record, change):
        for inspection_id in _covered_inspections(record):
            inspection_regrade(actor=_author(change), inspection_id=inspection_id, quiet=True)


def _moves_criteria(record: Record, change: Change) -> bool:
    if isinstance(record, DamageFacts):
        return "mechanism" in change.after or "component" in change.after
    return isinstance(record, Equipment | Component | CorrosionLoop) and bool(_CRITERIA_FACTS & change.after.keys())


def _author(change: Change) -> Any:
    return change.user


def _check_override(override: GradeOverride) -> None:
    grading = Grading(Inspection.objects.get(pk=override.inspection_id))
    if not (grading.has_coverage and has_criteria(override.mechanism)):
        message = _("No coverage earns this grade, so there is nothing to override. Enter it on the inspection.")
        raise ValidationError({"mechanism": message})
    if not any(each.override == override for each in grading.grades):
        raise ValidationError({"mechanism": _("It applies to no component that this inspection covers.")})


def _follow_readings(record: Record, change: Change, without: Reading | None = None) -> None:
    measuring = Inspection.objects.filter(equipment=record.ancestor_id("equipment"), sheets__kind="ut")
    for each in set(measuring.values_list("pk", flat=True)):
        inspection_regrade(actor=_author(change), inspection_id=each, reason=change.reason, without=without, quiet=True)


def _follow_coverage(coverage: Coverage, change: Change) -> None:
    """Typed coverage may give a mechanism its first grade. Bettering one is the same as typing a better grade."""
    grades = Inspection.objects.filter(pk=coverage.inspection_id).values_list("grades", flat=True)
    before = grades.get()
    inspection_regrade(actor=_author(change), inspection_id=coverage.inspection_id, reason=change.reason)
    if any(grade < before.get(name, grade) for name, grade in grades.get().items()):
        _check_raising(coverage, change)


def _raises_typed_grades(record: Inspection, change: Change) -> bool:
    """A better letter, a letter where there was none, or the same letters for more components."""
    before = change.before.get("grades", record.grades)
    if any(grade < before.get(name, _NO_CREDIT) for name, grade in record.grades.items()):
        return True
    if change.before.get("covers_all", record.covers_all) or set(record.grades.values()) <= {_NO_CREDIT}:
        return False
    were, are = ({each["id"] for each in side.get("components", ())} for side in (change.before, change.after))
    return record.covers_all or not are <= were


def _check_raising(record: Record, change: Change) -> None:
    if not record.allows(_author(change), Right.ENGINEER):
        raise ValidationError(_("This raises a grade on record, which lowers the computed risk. Only an engineer may."))
    if not change.reason.strip():
        raise ValidationError({"change_reason": _("This raises a grade on record. Give the reason.")})


def _follow_edit(record: Inspection, change: Change) -> None:
    grading = Grading(Inspection.objects.get(pk=record.pk))
    dates = [each.date for each in grading.inspection.sheets.all() if each.is_completed and each.date]
    if "date" in change.after and any(abs(each - record.date) > LONGEST_INSPECTION for each in dates):
        message = _("An inspection and its sheets must be within {days} days of each other.")
        raise ValidationError({"date": message.format(days=LONGEST_INSPECTION.days)})
    before, after = change.before.get("grades", {}), change.after.get("grades", {})
    if grading.has_coverage and any(
        before.get(name) != after.get(name) for name in filter(has_criteria, {*before, *after})
    ):
        message = _("The recorded coverage earns these grades. An engineer may override one, with a reason.")
        raise ValidationError({"grades": message})
    if _raises_typed_grades(record, change):
        _check_raising(record, change)
    inspection_regrade(actor=_author(change), inspection_id=record.pk, quiet="intrusive" not in change.after)
    record.refresh_from_db(fields=["grades", "updated_at"])


def _covered_inspections(record: Record) -> set[int]:
    if isinstance(record, CorrosionLoop):
        users = Q(equipment__loop=record) | Q(equipment__components__loop=record)
    else:
        users = Q(equipment=record.ancestor_id("equipment"))
    covered = Inspection.objects.filter(users, Q(coverage__isnull=False) | Q(sheets__isnull=False))
    return set(covered.values_list("pk", flat=True))
