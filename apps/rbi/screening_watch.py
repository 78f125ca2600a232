"""Raises a cause for review while the facts give another screening result than the current assessment stored."""

from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext_noop

from apps.core.models import Change
from apps.core.records import Record
from apps.equipment.models import Component, CorrosionLoop, Equipment, Toxic
from apps.rbi.models import Assessment, Standing
from apps.rbi.staleness import facts_version_raise
from apps.reviews.models import Exposure
from apps.windows.models import RaisedCause

_PREFIX = "screening:"
_TEMPLATE = gettext_noop("{mechanism}: the screening went from “{before}” to “{after}” on {components}.")


def on_change(sender: type[Record], record: Record, change: Change, **_signal: Any) -> None:
    if isinstance(record, CorrosionLoop | Toxic):
        loop = record.ancestor_id("corrosionloop")
        users = Q(loop=loop) | Q(components__loop=loop)
    elif isinstance(record, Equipment | Component | Exposure):
        users = Q(pk=record.ancestor_id("equipment"))
    else:
        return
    # Some of these facts leave an assessment current, but one that is being made must not miss them.
    facts_version_raise(Standing.objects.filter(equipment__in=Equipment.objects.filter(users)))
    if change.action == Change.Action.DELETED:
        # The record is still there.
        transaction.on_commit(partial(_watch_all, users))
    else:
        _watch_all(users)


def on_assessments(assessments: list[Assessment], **_signal: Any) -> None:
    """A new assessment stores the screening and warns of the decisions that it outdates, so it takes the cause back."""
    equipment = [each.equipment_id for each in assessments]
    RaisedCause.objects.filter(equipment__in=equipment, key__startswith=_PREFIX).delete()


@transaction.atomic
def _watch_all(users: Q) -> None:
    current = Assessment.objects.filter(standing__equipment__in=Equipment.objects.filter(users))
    for assessment in current.only("equipment", "records").iterator(chunk_size=20):
        _watch(assessment)


def _watch(assessment: Assessment) -> None:
    RaisedCause.objects.filter(equipment=assessment.equipment_id, key__startswith=_PREFIX).delete()
    RaisedCause.objects.bulk_create(
        RaisedCause(
            equipment_id=assessment.equipment_id,
            key=f"{_PREFIX}{assessment.pk}:{each.mechanism}:{each.before}:{each.after}",
            template=_TEMPLATE,
            parameters=each._asdict() | {"components": ", ".join(each.components)},
            page="review",
        )
        for each in assessment.altered_screening()
    )
