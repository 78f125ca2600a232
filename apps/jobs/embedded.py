"""Without Redis, a thread of the server runs the jobs."""

import logging
from threading import Event, Thread

from django.db import close_old_connections, connection
from django.db.models import Exists, OuterRef

from apps.jobs.models import Batch, Job
from apps.jobs.periodic import periodic_run_due
from apps.jobs.runner import job_advance
from apps.jobs.services import job_queued, jobs_sweep

# Another process, such as a command, cannot wake the thread.
POLL_SECONDS = 5
logger = logging.getLogger(__name__)


class JobThread(Thread):
    def __init__(self) -> None:
        super().__init__(name="jobs", daemon=True)
        self._stopping = Event()

    def run(self) -> None:
        while not self._stopping.is_set():
            job_queued.clear()
            try:
                close_old_connections()
                jobs_sweep()
                while not self._stopping.is_set() and (job_id := _next_job()):
                    job_advance(job_id)
                if not self._stopping.is_set():
                    periodic_run_due()
            except Exception:
                logger.exception("The job thread met an error and carries on")
            if not self._stopping.is_set():
                job_queued.wait(POLL_SECONDS)
        connection.close()

    def stop(self) -> None:
        """Finish the job or the batch in hand, then end."""
        self._stopping.set()
        job_queued.set()
        self.join()


def _next_job() -> int | None:
    """A new job goes between two batches of a long one."""
    batches = Batch.objects.filter(job=OuterRef("pk"))
    # With none in hand, it may only lack its conclusion.
    is_free = Exists(batches.filter(state=Job.State.QUEUED)) | ~Exists(batches.filter(state=Job.State.RUNNING))
    started = Job.objects.filter(Exists(batches), is_free, state=Job.State.RUNNING).order_by("heard_at")
    job = Job.objects.filter(state=Job.State.QUEUED).order_by("pk").only("pk").first() or started.only("pk").first()
    return job.pk if job else None
