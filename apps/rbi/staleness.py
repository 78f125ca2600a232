"""A changed fact never alters an assessment. It marks it stale, and the mark says which fact."""

from collections.abc import Sequence
from datetime import date
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import F, Max, OuterRef, Q, QuerySet, Subquery
from django.dispatch import receiver

from apps.accounts.models import Organisation, Site
from apps.compliance.models import Alteration, Authorization, PressureTest
from apps.core.models import Change
from apps.core.records import Record
from apps.equipment.models import Component, CorrosionLoop, DamageFacts, Equipment, Location, Toxic, Unit
from apps.inspections.checking import thin_walls_found
from apps.inspections.models import Inspection, Reading, Repair
from apps.inspections.walls import has_thin_wall, measures_of
from apps.rbi.evidence import outdates_strengths
from apps.rbi.models import Assessment, StaleMark, Standing
from apps.reviews.models import Decision, Exposure

_DATED_FACTS: dict[type[Record], list[str]] = {
    Equipment: ["works_test_date", "liner_installed_date", "coating_installed_date", "coating_found_failed_date"],
    Component: ["in_service_date", "retired_date"],
    Inspection: ["date"],
    Reading: ["date"],
    Repair: ["date"],
    Alteration: ["date"],
    PressureTest: ["date"],
}


def on_change(sender: type[Record], record: Record, change: Change, **_signal: Any) -> None:
    if isinstance(record, Equipment) and change.action == Change.Action.CREATED:
        Standing.objects.create(equipment=record)
        return
    is_descriptive = change.action == Change.Action.CHANGED and record.descriptive_fields.issuperset(change.after)
    is_for_all = not isinstance(record, Exposure) and (not is_descriptive or outdates_strengths(record, change))
    if not (is_for_all or _moves_damage_factors(record, change)):
        return
    if (users := _equipment_using(record, change)) is None:
        return
    if not is_for_all:
        users &= Q(damage_facts__isnull=False)
    standings = Standing.objects.filter(equipment__in=Equipment.objects.filter(users))
    facts_version_raise(standings)
    if isinstance(record, Reading) or change.action == "withdrawn":
        _settle_thin_wall(standings, record, change)
    assessed = standings.exclude(assessment=None)
    StaleMark.objects.bulk_create(
        StaleMark(assessment_id=each, change=change) for each in assessed.values_list("assessment", flat=True)
    )
    assessed.update(is_stale=True)


def _moves_damage_factors(record: Record, change: Change) -> bool:
    """Some facts are only screened, until the equipment has a damage factor with facts of its own."""
    if isinstance(record, CorrosionLoop):
        return not {"name", "description"}.issuperset(change.after)
    read = {"pwht", "minimum_operating_temperature_c"}
    return isinstance(record, Exposure) or (isinstance(record, Equipment) and not read.isdisjoint(change.after))


def facts_version_raise(standings: QuerySet[Standing]) -> None:
    """This also locks the rows: an assessment being stored is then either finished first or made to start again."""
    standings.update(facts_version=F("facts_version") + 1, refused_date=None)


def mark_later_records(assessments: Sequence[Assessment], day: date) -> set[int]:
    """An assessment of `day` is born stale if it leaves out later facts. Gives the ids of the equipment marked."""
    by_equipment = {each.equipment_id: each for each in assessments}
    marks: set[tuple[int, int]] = set()
    imported = set()
    for model, dates in _DATED_FACTS.items():
        after = reduce(or_, (Q(**{f"{name}__gt": day}) for name in dates))
        counted, holder = Q(is_excluded=False) if model is Reading else Q(), model.lookup_to("equipment")
        history = Change.objects.filter(record_type=model._meta.label_lower, record_id=OuterRef("pk"))
        later = model.objects.filter(after, counted, **{f"{holder}__in": by_equipment}).order_by()
        for equipment, change in later.values_list(holder, Subquery(history.values("pk")[:1])):
            if change is None:
                imported.add(equipment)
            else:
                marks.add((equipment, change))
    # Imported records have no history entry of their own: the import has one on their equipment.
    imports = Change.objects.filter(record_type=Equipment._meta.label_lower, record_id__in=imported, action="imported")
    marks.update(imports.order_by().values("record_id").annotate(last=Max("pk")).values_list("record_id", "last"))
    StaleMark.objects.bulk_create(StaleMark(assessment=by_equipment[pk], change_id=change) for pk, change in marks)
    return {pk for pk, _change in marks}


def _settle_thin_wall(standings: QuerySet[Standing], record: Record, change: Change) -> None:
    """Whoever takes the reading may not be allowed to assess, and the alarm must not wait for someone who is."""
    # A reading that is being deleted is still there.
    gone = record.pk if isinstance(record, Reading) and change.action == Change.Action.DELETED else None
    if isinstance(record, Reading) and has_thin_wall(
        record.location.component, measures_of(location=record.location_id, without=gone)
    ):
        standings.update(has_thin_wall=True)
    elif change.action != Change.Action.CREATED and (alarmed := standings.filter(has_thin_wall=True).first()):
        # The alarm goes with the reading that raised it. One that an assessment raised waits for the next.
        assessed = alarmed.assessment.result["components"] if alarmed.assessment else []
        stands = any(each["probability"]["below_minimum_thickness"] for each in assessed) or any(
            has_thin_wall(each, measures_of(location__component=each, without=gone))
            for each in alarmed.equipment.components.all()
        )
        standings.update(has_thin_wall=stands)


@receiver(thin_walls_found)
def _raise_alarms(equipment_ids: set[int], **_signal: Any) -> None:
    Standing.objects.filter(pk__in=equipment_ids, has_thin_wall=False).update(has_thin_wall=True)


def _inheriting(organisation: Organisation, change: Change) -> Q | None:
    """A site that sets its own target does not use the organisation's."""
    changed = change.after.keys() - organisation.descriptive_fields
    if change.action != Change.Action.CHANGED or not changed:
        return None
    blanks = Q() if "risk_matrix" in changed else reduce(or_, (Q(**{f"site__{name}": None}) for name in changed))
    return Q(site__organisation=organisation) & blanks


def _equipment_using(record: Record, change: Change) -> Q | None:
    if isinstance(record, Organisation):
        return _inheriting(record, change)
    if isinstance(record, Site | Unit):
        return Q(**{record.kind_name(): record})
    if isinstance(record, CorrosionLoop | Toxic):
        loop = record.ancestor_id("corrosionloop")
        return Q(loop=loop) | Q(components__loop=loop)
    if isinstance(record, Authorization):
        return Q(site=record.site_id, article_46=True)
    if isinstance(record, (*_DATED_FACTS, Location, Decision, DamageFacts, Exposure)):
        return Q(pk=record.ancestor_id("equipment"))
    return None
