"""The job that saves an import: all of it or nothing."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from apps.accounts.models import Site
from apps.core.files import content_of
from apps.core.models import Change
from apps.core.records import Record
from apps.core.rights import Right
from apps.core.services import change_log, record_save
from apps.core.spreadsheets.understanding import REMEMBERED, Status, topic_of
from apps.imports.models import Import, ImportedRecord
from apps.imports.plan import Plan, Step, explained
from apps.imports.services import planned
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job

READING = gettext_noop("Reading the file")
WRITING = gettext_noop("Saving the rows")
NOT_SAVED = gettext_noop("Nothing was saved.")
_ROWS_A_BATCH = 5000
_STEPS_A_REPORT = 100
# What the user agreed to. If it no longer holds, they are shown the file again.
_AGREED = ("is_settled", "counts", "differences", "rejected")


def held(job: Job) -> Import | None:
    """The job's import, once no other import of its site is being saved or withdrawn."""
    Site.objects.select_for_update(no_key=True).get(pk=job.site_id)
    return Import.objects.filter(pk=job.arguments["import"], site=job.site).first()


def failure(error: str, source_id: int, refusal: ValidationError) -> Outcome:
    return Outcome({"import": source_id, "messages": refusal.messages}, error=error)


def _run(job: Job, report: Report) -> Outcome:
    report(0, 1, READING)
    try:
        with transaction.atomic():
            source = held(job)
            if source is None or not source.allows(job.created_by, source.definition.right):
                return Outcome({}, error=NOT_SAVED)
            with translation.override(source.language):
                if source.is_draft and (refusal := _save(job, source, report)):
                    return failure(NOT_SAVED, source.pk, refusal)
    except ValidationError as refusal:
        return failure(NOT_SAVED, job.arguments["import"], refusal)
    return Outcome({"import": source.pk, "messages": []}, address=source.get_absolute_url())


def _save(job: Job, source: Import, report: Report) -> ValidationError | None:
    plan = planned(source, content_of(source.file), source.file.name)
    shown, source.preview = source.preview, plan.preview()
    if any(shown[key] != source.preview[key] for key in _AGREED) or _values(shown) != _values(source.preview):
        source.save()
        return ValidationError(_("The records have changed since the preview. Check it again, then save."))
    total = len(plan.steps) + plan.bulk_counts.total()
    for done in _write(job, source, plan):
        report(done, total, WRITING)
    answered = plan.understanding.with_status(Status.ANSWERED, Status.REMEMBERED)
    source.remembered = {each.key: each.value for each in answered if topic_of(each.key) in REMEMBERED}
    source.state, source.saved_by, source.saved_at = Import.State.SAVED, job.created_by, timezone.now()
    source.save()
    change_log(actor=job.created_by, record=source, action=Change.Action.CREATED, after={"state": source.state})
    return None


def _values(preview: dict[str, Any]) -> dict[str, str]:
    return {each["key"]: each["value"] for each in preview["decisions"]}


def _write(job: Job, source: Import, plan: Plan) -> Iterator[int]:
    """Gives the number of rows written, now and then."""
    traces = []
    for done, step in enumerate(plan.steps):
        traces.append(_take(job, source, step))
        if done % _STEPS_A_REPORT == 0:
            yield done
    ImportedRecord.objects.bulk_create(traces, batch_size=_ROWS_A_BATCH)
    if (bulk := source.definition.bulk) is None:
        return
    rows: Iterator[Any] = iter(plan.bulk_rows())
    done = len(plan.steps)
    while batch := list(islice(rows, _ROWS_A_BATCH)):
        for row in batch:
            row.source_id = source.pk
        bulk.model.objects.bulk_create(batch)
        done += len(batch)
        yield done
    for holder, count in plan.bulk_counts.items():
        bulk.settle(holder)
        reason = f"{source} · {source.definition.label} · {count}"
        change_log(actor=job.created_by, record=holder, action=Change.Action.IMPORTED, reason=reason)


def _take(job: Job, source: Import, step: Step) -> ImportedRecord:
    record, (sheet, line) = step.record, step.origin
    place = " · ".join(filter(None, [str(source), sheet]))
    reason = _("Imported from {file}, line {line}").format(file=place, line=line)
    if step.before is None:
        record.pk = None
    step.prepare(source)
    _relink(record)
    try:
        record_save(actor=job.created_by, record=record, relations=step.relations, reason=reason)
    except ValidationError as error:
        raise ValidationError(
            _("Line {line}: {message}").format(line=line, message=explained(error, record))
        ) from error
    after = step.before and {name: record.snapshot_of(name) for name in step.before}
    own = {"record_type": record._meta.label_lower, "record_id": record.pk}
    return ImportedRecord(source=source, sheet=sheet, line=line, before=step.before, after=after, **own)


def _relink(record: Record) -> None:
    """The new records that it points to have their true ids by now."""
    for link in (each for each in record._meta.concrete_fields if each.is_relation):
        if (getattr(record, link.attname) or 0) < 0:
            setattr(record, link.name, getattr(record, link.name))


DEFINITION = JobKind(gettext_lazy("Import"), Right.INSPECT, _run, dict, "imports/job_result.html")
