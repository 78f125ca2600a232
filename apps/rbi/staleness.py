"""A changed fact never alters an assessment. It marks it stale, and the mark says which fact."""

from functools import reduce
from operator import or_
from typing import Any

from django.db.models import F, Max, Q

from apps.accounts.models import Site
from apps.core.models import Change
from apps.core.records import Record
from apps.equipment.models import Component, CorrosionLoop, Equipment, Location, Toxic, Unit
from apps.inspections.analysis import required_mm
from apps.inspections.models import Inspection, Reading
from apps.rbi.models import Assessment, StaleMark, Standing

_DATED_FACTS: dict[type[Record], list[str]] = {
    Equipment: ["works_test_date", "liner_installed_date", "coating_installed_date", "coating_found_failed_date"],
    Component: ["in_service_date", "retired_date"],
    Inspection: ["date"],
    Reading: ["date"],
}


def on_change(sender: type[Record], record: Record, change: Change, **_signal: Any) -> None:
    if isinstance(record, Equipment) and change.action == Change.Action.CREATED:
        Standing.objects.create(equipment=record)
        return
    if change.action == Change.Action.CHANGED and record.descriptive_fields.issuperset(change.after):
        return
    if (users := _equipment_using(record)) is None:
        return
    standings = Standing.objects.filter(equipment__in=Equipment.objects.filter(users))
    # This also locks the rows: an assessment being stored is then either seen below or made to start again.
    standings.update(facts_version=F("facts_version") + 1)
    if isinstance(record, Reading) and change.action != Change.Action.DELETED and _shows_thin_wall(record):
        standings.update(has_thin_wall=True)
    assessed = standings.exclude(assessment=None)
    StaleMark.objects.bulk_create(
        StaleMark(assessment_id=each, change=change) for each in assessed.values_list("assessment", flat=True)
    )
    assessed.update(is_stale=True)


def mark_later_records(assessment: Assessment) -> bool:
    """An assessment of an earlier day is born stale if it leaves out facts dated after that day."""
    changes: list[int] = []
    for model, dates in _DATED_FACTS.items():
        after = reduce(or_, (Q(**{f"{name}__gt": assessment.rbi_date}) for name in dates))
        later = model.objects.within(assessment.equipment).filter(after)
        history = Change.objects.filter(
            record_type=model._meta.label_lower, record_id__in=later.values_list("pk", flat=True)
        )
        changes += history.order_by().values("record_id").annotate(last=Max("pk")).values_list("last", flat=True)
    StaleMark.objects.bulk_create(StaleMark(assessment=assessment, change_id=each) for each in changes)
    return bool(changes)


def _shows_thin_wall(reading: Reading) -> bool:
    """Whoever takes the reading may not be allowed to assess, and the alarm must not wait for someone who is."""
    component = reading.location.component
    is_thin = component.retired_date is None and reading.thickness_mm < (required_mm(component) or 0)
    return is_thin and not reading.location.readings.filter(date__gt=reading.date).exists()


def _equipment_using(record: Record) -> Q | None:
    if isinstance(record, Site | Unit):
        return Q(**{record.kind_name(): record})
    if isinstance(record, CorrosionLoop | Toxic):
        loop = record.ancestor_id("corrosionloop")
        return Q(loop=loop) | Q(components__loop=loop)
    if isinstance(record, Equipment | Component | Location | Inspection | Reading):
        return Q(pk=record.ancestor_id("equipment"))
    return None
