"""Queueing jobs, and finding those that were lost."""

import logging
from datetime import timedelta
from threading import Event
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from kombu.exceptions import OperationalError

from apps.accounts.models import Site, User
from apps.core.rights import Actor
from apps.jobs.batches import job_conclude, job_held
from apps.jobs.kinds import KINDS
from apps.jobs.models import Batch, Job
from pressureguard.celery import app as celery

MOST_ATTEMPTS = 3
# Not an e-mail address, so that nobody can sign up with it or be invited by it.
SOFTWARE_ACCOUNT = "automatic"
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
    return _queued(site=site, created_by_id=actor.pk, kind=kind, subject=subject, arguments=arguments)


def job_enqueue_automatic(*, site: Site, kind: str, arguments: dict[str, Any]) -> Job:
    """In the name of the software's own account. That has no role and no e-mail address, and cannot sign in."""
    defaults = {"name": "PressureGuard", "is_active": False, "wants_digest": False, "password": make_password(None)}
    software, _is_new = User.objects.get_or_create(email=SOFTWARE_ACCOUNT, defaults=defaults)
    return _queued(site=site, created_by=software, is_automatic=True, kind=kind, subject=str(site), arguments=arguments)


def _queued(**values: Any) -> Job:
    job = Job.objects.create(heard_at=timezone.now(), **values)
    transaction.on_commit(lambda: job_send(job.pk))
    return job


@transaction.atomic
def job_cancel(*, actor: Actor, job: Job) -> Job:
    """The batches in hand are finished and kept. No other is started."""
    if not job.allows(actor, job.definition.right):
        raise PermissionDenied
    job = job_held(job.pk)
    if not job.is_cancellable:
        raise ValidationError(_("This job cannot be cancelled: it has ended, or runs in one piece."))
    job.cancelled_by_name = str(actor)
    if job.state == Job.State.QUEUED:
        job.state, job.finished_at = Job.State.CANCELLED, timezone.now()
    job.save()
    job.batches.filter(state=Job.State.QUEUED).update(state=Job.State.CANCELLED)
    job_conclude(job.pk)
    return Job.objects.get(pk=job.pk)


def job_run_again(*, actor: Actor, job: Job) -> Job:
    """A new job for what a failed or cancelled one left undone. That one stays on record."""
    if not job.allows(actor, job.definition.right):
        raise PermissionDenied
    if not job.is_incomplete:
        raise ValidationError(_("Only a job that has failed or was cancelled can be run again."))
    return job_enqueue(
        actor=actor, site=job.site, kind=job.kind, subject=job.subject, arguments=job.definition.remainder(job)
    )


def jobs_sweep() -> None:
    """Send again every job or batch whose worker or message has gone silent. A second message is harmless."""
    now = timezone.now()
    long_ago = now - timedelta(seconds=settings.JOB_LOST_AFTER_SECONDS)
    silent = Job.objects.filter(state__in=Job.ACTIVE, heard_at__lt=long_ago)
    whole = silent.filter(~Exists(Batch.objects.filter(job=OuterRef("pk"))))
    whole.filter(attempts__gte=MOST_ATTEMPTS).update(state=Job.State.FAILED, error=GAVE_UP, finished_at=now)
    for job_id in list(whole.values_list("pk", flat=True)):
        if whole.filter(pk=job_id).update(state=Job.State.QUEUED, heard_at=now):
            job_send(job_id)
    lost = Batch.objects.filter(state=Job.State.RUNNING, heard_at__lt=long_ago)
    for job_id in {*lost.values_list("job", flat=True), *silent.values_list("pk", flat=True)}:
        _requeue(job_id, lost.filter(job=job_id))
        job_send(job_id)


@transaction.atomic
def _requeue(job_id: int, lost: QuerySet[Batch]) -> None:
    job = job_held(job_id)
    lost.filter(attempts__gte=MOST_ATTEMPTS).update(state=Job.State.FAILED, error=GAVE_UP)
    lost.update(state=Job.State.CANCELLED if job.cancelled_by_name else Job.State.QUEUED)
    Job.objects.filter(pk=job_id).update(heard_at=timezone.now())


def job_send(job_id: int) -> None:
    if not settings.REDIS_URL:
        job_queued.set()
        return
    try:
        celery.send_task("jobs.run", args=[job_id], ignore_result=True)
    except OperationalError:
        logger.warning("Redis did not take job %s. The next sweep will send it again.", job_id, exc_info=True)
