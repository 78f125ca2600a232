"""Keeps the dates that lists show, on each equipment's standing, equal to those that the records support."""

from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone

from apps.accounts.models import Site
from apps.compliance.article_46 import has_lapsed_since, plan_validated
from apps.compliance.dossier import RETIREMENT_SOURCES, Dossier, dossiers
from apps.compliance.models import Alteration, Authorization, FiledDocument, PressureTest
from apps.compliance.rules import rules_of
from apps.core.models import Change
from apps.core.origins import Origin
from apps.core.records import Record
from apps.core.services import record_changed
from apps.equipment.models import Component, Equipment
from apps.inspections.models import Inspection, Repair
from apps.jobs.periodic import PERIODIC, Periodic
from apps.rbi.deadlines import LEGAL_BASES, deadlines
from apps.rbi.models import Assessment, StaleMark, Standing
from pressureguard.engine.inputs import Json

LIST_COLUMNS = ("legal_due_date", "due_date", "due_basis")
_READ_AT_ONCE = 50
_LEGAL_FACTS = {
    "rules",
    "kind",
    "regulatory_kind",
    "article_46",
    "in_service_date",
    "works_test_date",
    "is_major",
    "item",
}


def list_columns(result: Json, thickness: list[Json], dossier: Dossier) -> dict[str, Any]:
    in_force = rules_of(dossier.equipment.site).dates(dossier)
    due = deadlines(result, thickness, {each.kind: each.date for each in in_force if each.kind in LEGAL_BASES})
    legal = next((each.date for each in due if each.is_legal), None)
    return {"legal_due_date": legal, "due_date": due[0].date, "due_basis": due[0].basis}


def dates_settle(equipment: QuerySet[Equipment]) -> None:
    assessed = dossiers(equipment.exclude(standing__assessment=None))
    for start in range(0, len(assessed), _READ_AT_ONCE):
        by_id = {each.equipment.pk: each for each in assessed[start : start + _READ_AT_ONCE]}
        current = Assessment.objects.filter(standing__equipment__in=by_id)
        rows = list(current.values_list("pk", "equipment", "result", "thickness"))
        settled = [Standing(pk=pk, **list_columns(result, walls, by_id[pk])) for _id, pk, result, walls in rows]
        Standing.objects.filter(assessment__in=[row[0] for row in rows]).bulk_update(settled, LIST_COLUMNS)


def lapses_settle() -> None:
    """Runs daily: nothing is written on the day that an authorization or a plan runs out."""
    today = timezone.localdate()
    lapsed = Q(site__authorizations__expiry_date__lt=today) | Q(validated_plans__end_date__lt=today)
    claiming = Equipment.objects.filter(pk__in=Equipment.objects.filter(lapsed, article_46=True))
    dates_settle(claiming)
    current = Assessment.objects.filter(standing__equipment__in=claiming, standing__is_stale=False)
    assessed = {equipment_id: (pk, day) for equipment_id, pk, day in current.values_list("equipment", "pk", "rbi_date")}
    for dossier in (each for each in dossiers(claiming) if each.equipment.pk in assessed):
        assessment_id, day = assessed[dossier.equipment.pk]
        if dossier.equipment.has_legal_periods and has_lapsed_since(dossier, day):
            _mark_lapse(dossier.equipment, assessment_id)


@transaction.atomic
def _mark_lapse(equipment: Equipment, assessment_id: int) -> None:
    """A mark names an entry of the history, and here no user made one."""
    if not Standing.objects.filter(assessment=assessment_id, is_stale=False).update(is_stale=True):
        return
    change = Change.objects.create(
        user_name="PressureGuard",
        action=Change.Action.CHANGED,
        origin=Origin.JOB,
        record_type=equipment._meta.label_lower,
        record_id=equipment.pk,
        record_name=equipment.tag,
        organisation_id=equipment.site.organisation_id,
        site_id=equipment.site_id,
        equipment_id=equipment.pk,
        equipment_tag=equipment.tag,
        after={"article_46_lapse_date": timezone.localdate().isoformat()},
    )
    StaleMark.objects.create(assessment_id=assessment_id, change=change)


def _concerned(record: Record) -> QuerySet[Equipment]:
    if isinstance(record, Authorization):
        return Equipment.objects.filter(site=record.site_id, article_46=True)
    if isinstance(record, Site):
        return Equipment.objects.filter(site=record)
    return Equipment.objects.filter(pk=record.ancestor_id("equipment") or 0)


def _is_legal(record: Record) -> bool:
    if isinstance(record, Inspection):
        return record.kind != "other"
    if isinstance(record, FiledDocument):
        return record.item == "plans"
    if isinstance(record, Component):
        return record.in_service_date is not None
    return (
        record.is_major if isinstance(record, Repair) else isinstance(record, Alteration | Authorization | PressureTest)
    )


@receiver(record_changed)
def _on_change(record: Record, change: Change, **_signal: Any) -> None:
    is_edited = isinstance(record, Site | Equipment | Component | Inspection | Repair | FiledDocument)
    is_edited = is_edited and not _LEGAL_FACTS.isdisjoint(change.before)
    if change.action in (Change.Action.CREATED, Change.Action.CHANGED) and (is_edited or _is_legal(record)):
        dates_settle(_concerned(record))


def _on_delete(instance: Record, origin: Any, **_signal: Any) -> None:
    """`record_changed` comes while the record is still there."""
    if origin is instance and _is_legal(instance):
        dates_settle(_concerned(instance))


@receiver(plan_validated)
def _on_validation(equipment_id: int, **_signal: Any) -> None:
    dates_settle(Equipment.objects.filter(pk=equipment_id))


def _retirement_dates(equipment: QuerySet[Equipment]) -> dict[int, date]:
    found = {}
    current = Assessment.objects.filter(standing__equipment__in=equipment)
    for pk, thickness in current.values_list("equipment", "thickness").iterator():
        rows = (row for wall in thickness for row in wall["result"].get("locations", []))
        if days := [row["retirement_date"] for row in rows if row["retirement_date"]]:
            found[pk] = date.fromisoformat(min(days))
    return found


PERIODIC["legal_lapses"] = Periodic(lambda _day: lapses_settle(), hour=0)
RETIREMENT_SOURCES.append(_retirement_dates)
for _model in (Alteration, Authorization, Component, FiledDocument, Inspection, Repair):
    post_delete.connect(_on_delete, _model)
