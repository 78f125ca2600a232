"""Queueing jobs, and finding those that were lost."""

import logging
from datetime import timedelta
from threading import Event
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from kombu.exceptions import OperationalError

from apps.accounts.models import Site
from apps.core.rights import Actor
from apps.jobs.kinds import KINDS
from apps.jobs.models import Job
from pressureguard.celery import app as celery

MOST_ATTEMPTS = 3
GAVE_UP = gettext_noop("The job was interrupted three times. Check the server's memory and log, then run it again.")
logger = logging.getLogger(__name__)
# Wakes the server's own job thread.
job_queued = Event()


def job_enqueue(*, actor: Actor, site: Site, kind: str, subject: str, arguments: dict[str, Any]) -> Job:
    if not site.allows(actor, KINDS[kind].right):
        raise PermissionDenied
    # Asked twice, as by a second click: a job that has not started will read the latest records anyway.
    if waiting := site.jobs.filter(kind=kind, created_by=actor.pk, arguments=arguments, state=Job.State.QUEUED).first():
        return waiting
    job = Job.objects.create(
        site=site, created_by_id=actor.pk, kind=kind, subject=subject, arguments=arguments, heard_at=timezone.now()
    )
    transaction.on_commit(lambda: _send(job.pk))
    return job


def job_run_again(*, actor: Actor, job: Job) -> Job:
    """A new job for what the failed one left undone. The failed one stays on record."""
    if not job.allows(actor, job.definition.right):
        raise PermissionDenied
    if job.state != Job.State.FAILED:
        raise ValidationError(_("Only a job that has failed can be run again."))
    return job_enqueue(
        actor=actor, site=job.site, kind=job.kind, subject=job.subject, arguments=job.definition.remainder(job)
    )


def jobs_sweep() -> None:
    """Send again every job whose worker or message has gone silent. A second message is harmless."""
    now = timezone.now()
    silent = Job.objects.filter(
        state__in=Job.ACTIVE, heard_at__lt=now - timedelta(seconds=settings.JOB_LOST_AFTER_SECONDS)
    )
    silent.filter(attempts__gte=MOST_ATTEMPTS).update(state=Job.State.FAILED, error=GAVE_UP, finished_at=now)
    for job_id in list(silent.values_list("pk", flat=True)):
        if silent.filter(pk=job_id).update(state=Job.State.QUEUED, heard_at=now):
            _send(job_id)


def _send(job_id: int) -> None:
    if not settings.REDIS_URL:
        job_queued.set()
        return
    try:
        celery.send_task("jobs.run", args=[job_id], ignore_result=True)
    except OperationalError:
        logger.warning("Redis did not take job %s. The next sweep will send it again.", job_id, exc_info=True)
