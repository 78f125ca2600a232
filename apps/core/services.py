"""The one way to write a record: check the right, validate, save and add to the history, all or nothing."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import router, transaction
from django.db.models import ProtectedError
from django.db.models.deletion import Collector
from django.dispatch import Signal
from django.utils.translation import gettext as _

from apps.core.display import is_blank
from apps.core.models import HISTORY_HOLDERS, Change
from apps.core.origins import current_origin
from apps.core.records import Record
from apps.core.rights import Actor

AnyRecord = TypeVar("AnyRecord", bound=Record)
_FIXED_ANCESTORS = (*HISTORY_HOLDERS, "corrosionloop", "pipeline")

# Sent inside the writing transaction with `record` and `change`; for a deletion, while the record is still there.
record_changed = Signal()


@transaction.atomic
def record_save(
    *, actor: Actor, record: AnyRecord, relations: Mapping[str, Collection[Record]] | None = None, reason: str = ""
) -> AnyRecord:
    """Create or update `record`. `relations` gives the new members of its many-to-many fields."""
    stored = None if record._state.adding else _locked(actor, record)
    if record.parent is not None and not record.allows(actor, record.write_right):
        raise PermissionDenied
    if stored and stored.updated_at != record.updated_at:
        raise ValidationError(_("Someone else changed this record at the same moment. Try again."), code="conflict")
    record.full_clean()
    _check_links(record, stored, relations or {})
    before = stored.snapshot() if stored else None
    record.save()
    for name, members in (relations or {}).items():
        getattr(record, name).set(members)
    record.check_relations()
    if before is None:
        change_log(actor=actor, record=record, action=Change.Action.CREATED, after=_filled(record), reason=reason)
        return record
    after = {name: value for name, value in record.snapshot().items() if value != before[name]}
    if after:
        before = {name: before[name] for name in after}
        change_log(actor=actor, record=record, action=Change.Action.CHANGED, before=before, after=after, reason=reason)
    return record


@transaction.atomic
def record_delete(*, actor: Actor, record: Record, reason: str = "") -> None:
    """Delete `record` and the parts that go with it. Refused while anything else rests on it."""
    _locked(actor, record).check_deletion()
    for link in (each for each in record._meta.related_objects if each.many_to_many):
        if link.related_model._default_manager.filter(**{link.field.name: record}).exists():
            raise _rested_on([link.related_model])
    collector = _Collector(using=router.db_for_write(type(record)), origin=record)
    try:
        collector.collect([record])
    except ProtectedError as error:
        raise _rested_on(error.protected_objects) from error
    for doomed in [each for instances in collector.data.values() for each in instances if isinstance(each, Record)]:
        change_log(actor=actor, record=doomed, action=Change.Action.DELETED, before=_filled(doomed), reason=reason)
    collector.delete()


class _Collector(Collector):
    def can_fast_delete(self, *args: Any, **kwargs: Any) -> bool:
        """Rows deleted without being read would miss the history."""
        return False


def _rested_on(models: Iterable[Any]) -> ValidationError:
    kinds = ", ".join(sorted({str(each._meta.verbose_name_plural) for each in models}))
    message = _("This cannot be deleted, because other records rest on it: {kinds}.")
    return ValidationError(message.format(kinds=kinds), code="protected")


def change_log(
    *,
    actor: Actor,
    record: Record,
    action: Change.Action,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    reason: str = "",
) -> Change:
    change = change_of(actor=actor, record=record, action=action, before=before, after=after, reason=reason)
    change.save()
    record_changed.send(type(record), record=record, change=change)
    return change


def changes_log(entries: Sequence[tuple[Record, Change]]) -> None:
    """Many entries of `change_of` in one query."""
    Change.objects.bulk_create(change for _record, change in entries)
    for record, change in entries:
        record_changed.send(type(record), record=record, change=change)


def change_of(
    *,
    actor: Actor,
    record: Record,
    action: Change.Action,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    reason: str = "",
) -> Change:
    """Unsaved."""
    parent = record.parent
    return Change(
        user_id=actor.pk,
        user_name=str(actor),
        action=action,
        origin=current_origin(),
        record_type=record._meta.label_lower,
        record_id=record.pk,
        record_name=str(record),
        parent_type=parent._meta.label_lower if parent else "",
        parent_id=parent.pk if parent else None,
        organisation_id=record.ancestor_id("organisation") or 0,
        site_id=record.ancestor_id("site"),
        equipment_id=record.ancestor_id("equipment"),
        equipment_tag=str(record.ancestor("equipment") or ""),
        before=before or {},
        after=after or {},
        reason=reason,
    )


def _locked(actor: Actor, record: AnyRecord) -> AnyRecord:
    """The record as the database has it, held until the transaction ends."""
    permitted = type(record).objects.permitted(actor, record.write_right)
    stored = permitted.select_for_update(of=["self"], no_key=True).filter(pk=record.pk).first()
    if stored is None:
        raise PermissionDenied
    return stored


def _check_links(record: Record, stored: Record | None, relations: Mapping[str, Collection[Record]]) -> None:
    """A record points only inside its own site and equipment, and stays with those, which hold its history."""
    links = {field.name: [getattr(record, field.name)] for field in record.stated_fields() if field.many_to_one}
    for name, linked in {**links, **relations}.items():
        holders = [
            (kind, each.ancestor_id(kind)) for each in linked if isinstance(each, Record) for kind in HISTORY_HOLDERS
        ]
        if any(holder not in (None, record.ancestor_id(kind)) for kind, holder in holders):
            raise ValidationError({name: _("This belongs to another site or equipment.")})
    if stored and any(stored.ancestor_id(kind) != record.ancestor_id(kind) for kind in _FIXED_ANCESTORS):
        raise ValidationError({str(record.parent_field): _("A record cannot be moved there.")})


def _filled(record: Record) -> dict[str, Any]:
    return {name: value for name, value in record.snapshot().items() if not is_blank(value)}
