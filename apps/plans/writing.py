"""What every write to a plan, a task or a deferral shares: the lock and the history."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils.translation import gettext as _

from apps.core.models import Change
from apps.core.records import Record
from apps.core.rights import Actor, Right
from apps.core.services import change_log
from apps.rbi.models import Standing

AnyRecord = TypeVar("AnyRecord", bound=Record)
LONGEST_TEXT = 2000


class _Software:
    """In the history, the author of what follows from a rule and from nobody's choice."""

    pk: Any = None

    def organisation_ids(self, right: Right) -> Collection[int]:
        return ()

    def __str__(self) -> str:
        return "PressureGuard"


SOFTWARE: Actor = _Software()


def check_right(actor: Actor, record: Record, right: Right) -> None:
    if not record.allows(actor, right):
        raise PermissionDenied


def locked(actor: Actor, record: AnyRecord, right: Right) -> AnyRecord:
    """The record read again under the equipment's lock, which assessing and changing a fact also take."""
    check_right(actor, record, right)
    return held(record)


def held(record: AnyRecord) -> AnyRecord:
    Standing.objects.select_for_update().get(pk=record.ancestor_id("equipment"))
    fresh: AnyRecord = type(record).objects.get(pk=record.pk)
    return fresh


def write(actor: Actor, record: AnyRecord, reason: str = "", /, **values: Any) -> AnyRecord:
    """Store `values`, and add those that people state to the history. The caller has checked the right."""
    stated = [field.name for field in record.stated_fields() if field.name in values]
    before = {name: record.snapshot_of(name) for name in stated}
    for name, value in values.items():
        setattr(record, name, value)
    record.save()
    if after := {name: record.snapshot_of(name) for name in stated if record.snapshot_of(name) != before[name]}:
        before = {name: before[name] for name in after}
        change_log(actor=actor, record=record, action=Change.Action.CHANGED, before=before, after=after, reason=reason)
    return record


def required_text(name: str, text: str) -> str:
    if not text.strip():
        raise ValidationError({name: _("This field is required.")})
    return text.strip()
