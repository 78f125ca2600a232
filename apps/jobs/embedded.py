"""Without Redis, a thread of the server runs the jobs."""

import logging
import time
from threading import Event, Thread

from django.conf import settings
from django.db import close_old_connections, connection
from django.db.models import Exists, OuterRef

from apps.jobs.models import Batch, Job
from apps.jobs.periodic import periodic_run_due, upkeep_run
from apps.jobs.runner import job_advance
from apps.jobs.services import job_queued, jobs_sweep

# Another process, such as a command, cannot wake the thread.
POLL_SECONDS = 5
logger = logging.getLogger(__name__)


class JobThread(Thread):
    def __init__(self) -> None:
        super().__init__(name="jobs", daemon=True)
        self._stopping = Event()
        self._next_upkeep = 0.0

    def run(self) -> None:
        while not self._stopping.is_set():
            job_queued.clear()
            try:
                close_old_connections()
                jobs_sweep()
                while not self._stopping.is_set() and (job_id := _next_job()):
                    job_advance(job_id)
                    self._keep_up()
                if not self._stopping.is_set():
                    periodic_run_due()
                    self._keep_up()
            except Exception:
                logger.exception("The job thread met an error and carries on")
            if not self._stopping.is_set():
                job_queued.wait(POLL_SECONDS)
        connection.close()

    def _keep_up(self) -> None:
        if time.monotonic() >= self._next_upkeep:
            upkeep_run()
            self._next_upkeep = time.monotonic() + settings.JOB_UPKEEP_SECONDS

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
