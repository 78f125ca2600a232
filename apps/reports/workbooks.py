"""The job that writes a workbook too long to wait for."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import count
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy, gettext_noop

from apps.core.exports import Rows, safe_name, workbook_of
from apps.core.files import file_discard, file_store
from apps.core.records import Record
from apps.core.rights import Actor, Right
from apps.jobs.kinds import JobKind, Outcome, Report
from apps.jobs.models import Job
from apps.jobs.services import job_enqueue
from apps.reports.catalogue import kinds
from apps.reports.models import Workbook
from apps.reports.printing import document_of

KIND = "workbook"
KEPT_FOR = timedelta(days=1)
WRITING = gettext_noop("Writing the workbook")
# About a second's work.
_ROWS_A_STEP = LONG_FROM_ROWS = 5000


def is_long(code: str, subject: Record) -> bool:
    return kinds()[code].row_count(subject) >= LONG_FROM_ROWS


def workbook_request(*, actor: Actor, code: str, subject: Record, language: str) -> Job:
    if not subject.allows(actor, Right.READ):
        raise PermissionDenied
    site: Any = subject.ancestor("site")
    arguments = {"document": code, "subject": subject.pk, "language": language}
    return job_enqueue(actor=actor, site=site, kind=KIND, subject=str(subject), arguments=arguments)


def _run(job: Job, report: Report) -> Outcome:
    return Outcome({"workbook": (Workbook.objects.filter(job=job).first() or _write(job, report)).pk})


def _write(job: Job, report: Report) -> Workbook:
    kind = kinds()[job.arguments["document"]]
    subject = kind.subject.objects.get(pk=job.arguments["subject"])
    total, written = kind.row_count(subject) + 1, count()

    def reported(rows: Rows) -> Iterator[Sequence[Any]]:
        for row in rows:
            if (done := next(written)) % _ROWS_A_STEP == 0:
                report(min(done, total - 1), total, WRITING)
            yield row

    with translation.override(job.arguments["language"]):
        document = document_of(job.arguments["document"], subject)
        content = workbook_of((title, reported(rows)) for title, rows in document.tables())
    return _store(job, ContentFile(content, safe_name(f"{document.file_name}.xlsx")))


@transaction.atomic
def _store(job: Job, content: "ContentFile[bytes]") -> Workbook:
    for old in Workbook.objects.filter(site=job.site, created_at__lt=timezone.now() - KEPT_FOR):
        old.delete()
        file_discard(old.file)
    stored = file_store(content, is_upload=False)
    return Workbook.objects.create(site=job.site, language=job.arguments["language"], file=stored, job=job)


def _present(result: dict[str, Any]) -> dict[str, Any]:
    kept = Workbook.objects.filter(pk=result.get("workbook", 0)).first()
    return {"address": kept.url("file") if kept else ""}


DEFINITION = JobKind(gettext_lazy("Workbook"), Right.READ, _run, _present, "reports/workbook.html")
