"""A job that is cut into batches, which any number of workers share.

A worker that takes a batch first sends the job's id again if more are waiting. One message thus goes round, every idle
worker joins in, and another job never waits for more than a batch.
"""

from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from apps.jobs.models import Batch, Job


@transaction.atomic
def batches_start(job: Job, parts: list[tuple[int, dict[str, Any]]]) -> None:
    """Does nothing if another worker has started the job."""
    now = timezone.now()
    waiting = Job.objects.filter(pk=job.pk, state=Job.State.QUEUED)
    sizes = {"steps_done": 0, "steps_total": sum(size for size, _arguments in parts)}
    if waiting.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, started_at=now, heard_at=now, **sizes):
        job.batches.all().delete()
        Batch.objects.bulk_create(Batch(job=job, size=size, arguments=each, heard_at=now) for size, each in parts)


def batch_claim(job: Job) -> Batch | None:
    waiting = job.batches.filter(state=Job.State.QUEUED)
    while batch := waiting.first():
        unclaimed, batch.attempts = waiting.filter(pk=batch.pk, attempts=batch.attempts), batch.attempts + 1
        if unclaimed.update(state=Job.State.RUNNING, attempts=batch.attempts, heard_at=timezone.now()):
            return batch
    return None


@transaction.atomic
def batch_end(batch: Batch, claim: QuerySet[Batch], result: dict[str, Any], error: str) -> None:
    job = job_held(batch.job_id)
    if claim.update(state=Job.State.FAILED if error else Job.State.SUCCEEDED, result=result, error=error):
        Job.objects.filter(pk=job.pk).update(steps_done=F("steps_done") + batch.size, heard_at=timezone.now())


@transaction.atomic
def job_conclude(job_id: int) -> None:
    """Once no batch is left to run. The batches then go: the job's result holds all that they found."""
    job = job_held(job_id)
    if job.state != Job.State.RUNNING or job.batches.filter(state__in=Job.ACTIVE).exists():
        return
    batches = list(job.batches.all())
    outcome = job.batching.conclude(job, batches)
    state = Job.State.FAILED if outcome.error else Job.State.SUCCEEDED
    is_cut_short = any(each.state == Job.State.CANCELLED for each in batches)
    ending = {"state": Job.State.CANCELLED} if is_cut_short else {"state": state, "error": outcome.error}
    address = "" if is_cut_short else outcome.address
    Job.objects.filter(pk=job.pk).update(result=outcome.result, address=address, finished_at=timezone.now(), **ending)
    job.batches.all().delete()


def job_held(job_id: int) -> Job:
    """Until the transaction ends. Rows that point at the job can still be added."""
    return Job.objects.select_for_update(no_key=True).get(pk=job_id)
