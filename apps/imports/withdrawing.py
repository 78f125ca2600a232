"""The job that takes an import back: all of it or nothing. The file and the history stay."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import CASCADE, Count
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from apps.core.display import is_blank
from apps.core.models import Change
from apps.core.records import Record
from apps.core.rights import Actor, Right
from apps.core.services import change_log, record_delete, record_save
from apps.imports.kinds import Bulk
from apps.imports.models import Import, ImportedRecord
from apps.imports.plan import explained
from apps.imports.saving import failure, held
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job

REMOVING = gettext_noop("Removing the rows")
NOT_WITHDRAWN = gettext_noop("Nothing was withdrawn.")


def _run(job: Job, report: Report) -> Outcome:
    report(0, 1, REMOVING)
    kept: list[str] = []
    try:
        with transaction.atomic():
            source = held(job)
            assert source, "a saved import is never deleted"
            if source.state == Import.State.SAVED:
                with translation.override(source.language):
                    kept = list(_withdraw(job.created_by, source, job.arguments["reason"], report))
    except ValidationError as refusal:
        return failure(NOT_WITHDRAWN, job.arguments["import"], refusal)
    return Outcome({"import": source.pk, "messages": kept}, address="" if kept else source.get_absolute_url())


def _withdraw(actor: Actor, source: Import, reason: str, report: Report) -> Iterator[str]:
    """Gives a sentence for each thing that stays."""
    why = _("{file} withdrawn: {reason}").format(file=source, reason=reason)
    if bulk := source.definition.bulk:
        _remove_bulk(actor, source, bulk, why, report)
    traces = list(source.records.order_by("-pk"))
    for done, trace in enumerate(traces):
        if record := apps.get_model(trace.record_type).objects.filter(pk=trace.record_id).first():
            try:
                if source.definition.makes_one_record:
                    # The record is the file: whatever was added to its description goes with it.
                    record_delete(actor=actor, record=record, reason=why)
                else:
                    yield from _restore(actor, record, trace, why) if trace.before else _remove(actor, record, why)
            except ValidationError as error:
                message = f"{_named(record)} — {explained(error, record)}"
                # A location or the like that was made for the rows on the way may have others by now.
                if not bulk:
                    raise ValidationError(message) from error
                yield message
        if done % 100 == 0:
            report(done, len(traces), REMOVING)
    source.state = Import.State.WITHDRAWN
    record_save(actor=actor, record=source, reason=reason)


def _remove_bulk(actor: Actor, source: Import, bulk: Bulk, why: str, report: Report) -> None:
    rows = bulk.model.objects.filter(**{"source": source})
    counts = dict(rows.order_by().values_list(bulk.holder).annotate(count=Count("pk")))
    for done, (holder_id, count) in enumerate(counts.items()):
        holder = bulk.holder_model.objects.get(pk=holder_id)
        rows.filter(**{bulk.holder: holder_id}).delete()
        (bulk.settle_withdrawal or bulk.settle)(holder)
        change_log(actor=actor, record=holder, action=Change.Action.WITHDRAWN, reason=f"{why} · {count}")
        if done % 20 == 0:
            report(done, len(counts), REMOVING)


def _named(record: Record) -> str:
    return " · ".join(dict.fromkeys(str(each) for each in (record.ancestor("equipment"), record) if each))


def _ids(values: dict[str, Any]) -> dict[str, Any]:
    """A record that it points to may have been renamed."""
    return {name: value.get("id", value) if isinstance(value, dict) else value for name, value in values.items()}


def _remove(actor: Actor, record: Record, why: str) -> list[str]:
    """What the import put under it has gone by now, so anything left was added since."""
    created = Change.objects.of(record).filter(action=Change.Action.CREATED).last()
    stated = {name: value for name, value in record.snapshot().items() if not is_blank(value)}
    if created and _ids(created.after) != _ids(stated):
        raise ValidationError(_("It was edited since the import. Delete it by hand if it is to go."))
    for link in record._meta.related_objects:
        model: Any = link.related_model
        is_part = link.on_delete is CASCADE and issubclass(model, Record)
        if is_part and model.objects.filter(**{link.field.name: record}).exists():
            message = _("This cannot be deleted, because other records rest on it: {kinds}.")
            raise ValidationError(message.format(kinds=model._meta.verbose_name_plural))
    record_delete(actor=actor, record=record, reason=why)
    return []


def _restore(actor: Actor, record: Record, trace: ImportedRecord, why: str) -> Iterator[str]:
    for name, before in trace.before.items():
        own: Any = record._meta.get_field(name)
        if record.snapshot_of(name) != trace.after[name]:
            message = _("{record}: “{field}” was changed again since the import, and stays as it is.")
            yield message.format(record=_named(record), field=own.verbose_name)
        elif own.is_relation:
            setattr(record, own.attname, before and before["id"])
        else:
            setattr(record, name, own.to_python(before))
    record_save(actor=actor, record=record, reason=why)


DEFINITION = JobKind(gettext_lazy("Withdrawal of an import"), Right.ENGINEER, _run, dict, "imports/job_result.html")
