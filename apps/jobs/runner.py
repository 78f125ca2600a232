"""Running one job, the same way on a Celery worker and in the server."""

import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from threading import Event, Thread

from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_noop

from apps.core.origins import Origin, coming_from
from apps.jobs.batches import batch_claim, batch_end, batches_start, job_conclude
from apps.jobs.kinds import Outcome
from apps.jobs.models import Batch, Job

CRASHED = gettext_noop("The job stopped on an internal error, which is in the server's log.")
NOT_ALLOWED = gettext_noop("The member who started this job no longer has the right to run it.")
logger = logging.getLogger(__name__)


class ClaimLostError(Exception):
    """The job was given to another worker."""


def job_run(job_id: int) -> None:
    """Run all of the job that no other worker has."""
    while job_advance(job_id):
        pass


def job_advance(job_id: int, on_more: Callable[[int], None] | None = None) -> bool:
    """Run the job, or one batch of it, and say whether more batches waited. `on_more` is told that at the start."""
    active = Job.objects.select_related("site__organisation", "created_by").filter(state__in=Job.ACTIVE)
    job = active.filter(pk=job_id).first()
    if job and job.is_batched:
        return _advance(job, on_more)
    if job and _claim(job):
        _run_whole(job)
    return False


def _advance(job: Job, on_more: Callable[[int], None] | None) -> bool:
    has_more = False
    try:
        if job.state == Job.State.QUEUED:
            batches_start(job, job.batching.split(job))
        if batch := batch_claim(job):
            has_more = job.batches.filter(state=Job.State.QUEUED).exists()
            if has_more and on_more:
                on_more(job.pk)
            _run_batch(job, batch)
        job_conclude(job.pk)
    except (OperationalError, InterfaceError):
        # The database is away or busy. The sweep will send the job again.
        raise
    except Exception:
        logger.exception("Job %s failed", job.pk)
        failed = {"state": Job.State.FAILED, "error": CRASHED, "finished_at": timezone.now()}
        Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).update(**failed)
        job.batches.all().delete()
        return False
    return has_more


def _run_batch(job: Job, batch: Batch) -> None:
    claim = Batch.objects.filter(pk=batch.pk, state=Job.State.RUNNING, attempts=batch.attempts)

    def on_step(step: str) -> None:
        if not claim.update(heard_at=timezone.now()):
            raise ClaimLostError
        Job.objects.filter(pk=job.pk).update(step=step, heard_at=timezone.now())

    result, error = {}, "" if job.is_permitted else NOT_ALLOWED
    try:
        if not error:
            with _heartbeat(claim), coming_from(Origin.JOB):
                result = job.batching.run(job, batch.arguments, on_step)
    except ClaimLostError:
        return
    except Exception:
        logger.exception("Batch %s failed", batch)
        error = CRASHED
    batch_end(batch, claim, result, error)


def _run_whole(job: Job) -> None:
    claim = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts + 1)
    try:
        with _heartbeat(claim):
            outcome = _perform(job, claim)
    except ClaimLostError:
        return
    except Exception:
        logger.exception("Job %s failed", job.pk)
        outcome = Outcome({}, error=CRASHED)
    claim.update(
        state=Job.State.FAILED if outcome.error else Job.State.SUCCEEDED,
        steps_done=F("steps_total"),
        result=outcome.result,
        error=outcome.error,
        address=outcome.address,
        finished_at=timezone.now(),
    )


def _claim(job: Job) -> bool:
    now = timezone.now()
    waiting = Job.objects.filter(pk=job.pk, state=Job.State.QUEUED, attempts=job.attempts)
    return waiting.update(state=Job.State.RUNNING, attempts=job.attempts + 1, started_at=now, heard_at=now) == 1


def _perform(job: Job, claim: QuerySet[Job]) -> Outcome:
    def report(done: int, total: int, step: str) -> None:
        progress = partial(claim.update, steps_done=done, steps_total=total, step=step, heard_at=timezone.now())
        if len(connection.atomic_blocks) > depth:
            _report_from_outside(progress)
        elif not progress():
            raise ClaimLostError

    depth = len(connection.atomic_blocks)
    if not job.is_permitted:
        return Outcome({}, error=NOT_ALLOWED)
    assert callable(job.definition.run)
    # A job that saves or withdraws a file names its import.
    with coming_from(Origin.IMPORT if "import" in job.arguments else Origin.JOB):
        return job.definition.run(job, report)


def _report_from_outside(progress: Callable[[], int]) -> None:
    """What a transaction writes is unseen until it ends. SQLite has one writer at a time, and so shows no progress."""

    def write() -> None:
        with suppress(DatabaseError), closing(connection):
            progress()

    if connection.vendor != "sqlite":
        thread = Thread(target=write, name="job-progress")
        thread.start()
        thread.join()


@contextmanager
def _heartbeat(claim: QuerySet[Job] | QuerySet[Batch]) -> Iterator[None]:
    """Keep the sweep off a job that is in a long step."""
    stopped = Event()

    def beat() -> None:
        while not stopped.wait(settings.JOB_HEARTBEAT_SECONDS):
            try:
                claim.update(heard_at=timezone.now())
            except DatabaseError:
                logger.warning("A heartbeat was missed", exc_info=True)
            finally:
                connection.close()

    Thread(target=beat, name="job-heartbeat", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
