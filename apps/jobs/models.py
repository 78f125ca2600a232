from math import ceil
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext, ngettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site, User
from apps.core.records import Record
from apps.jobs.kinds import KINDS, Batching, JobKind


class Job(Record):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        SUCCEEDED = "succeeded", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", pgettext_lazy("job", "Cancelled")

    ACTIVE = (State.QUEUED, State.RUNNING)
    parent_field = "site"

    site = models.ForeignKey(Site, models.PROTECT, "jobs")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=40)
    subject = models.TextField()
    arguments = models.JSONField()
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    steps_done = models.PositiveIntegerField(default=0)
    steps_total = models.PositiveIntegerField(default=1)
    step = models.TextField(blank=True)
    result = models.JSONField(default=dict)
    error = models.TextField(blank=True)
    address = models.TextField(blank=True)
    is_automatic = models.BooleanField(default=False, help_text="Started by the software, not by a member.")
    cancelled_by_name = models.TextField(blank=True)
    # When a queued job was last sent, or a running one last gave a sign of life.
    heard_at = models.DateTimeField()
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.definition.label} · {self.subject}"

    @property
    def definition(self) -> JobKind:
        return KINDS[self.kind]

    @property
    def presented_result(self) -> dict[str, Any]:
        return self.definition.present(self.result)

    @property
    def is_active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def is_batched(self) -> bool:
        return isinstance(self.definition.run, Batching)

    @property
    def batching(self) -> Batching:
        assert isinstance(self.definition.run, Batching)
        return self.definition.run

    @property
    def is_cancellable(self) -> bool:
        return self.is_batched and self.is_active and not self.cancelled_by_name

    @property
    def is_incomplete(self) -> bool:
        return self.state in (self.State.FAILED, self.State.CANCELLED)

    @property
    def is_permitted(self) -> bool:
        """Whether whoever started it may still run it."""
        return self.is_automatic or self.allows(self.created_by, self.definition.right)

    @property
    def seconds_left(self) -> int | None:
        """At the pace so far. None until a batch is done, and for other work, whose steps are unequal."""
        if not (self.is_cancellable and self.started_at and self.steps_done):
            return None
        pace = (timezone.now() - self.started_at).total_seconds() / self.steps_done
        return ceil(pace * (self.steps_total - self.steps_done))

    @property
    def time_left_text(self) -> str:
        if not (seconds := self.seconds_left):
            return ""
        if seconds <= 90:
            count = 5 * ceil(seconds / 5)
            return ngettext("about {count} second left", "about {count} seconds left", count).format(count=count)
        count = round(seconds / 60)
        return ngettext("about {count} minute left", "about {count} minutes left", count).format(count=count)

    @property
    def percent_done(self) -> int:
        return 100 * self.steps_done // max(self.steps_total, 1)

    @property
    def status_text(self) -> str:
        """Stored texts are untranslated, so that each reader gets them in their own language."""
        if self.is_active and self.cancelled_by_name:
            return gettext("Stopping once the work in hand is stored")
        text = self.error or (self.step if self.state == self.State.RUNNING else "")
        return gettext(text) if text else self.get_state_display()


class Batch(models.Model):
    """A share of a job, for one worker. It is kept only until the job ends."""

    job = models.ForeignKey(Job, models.CASCADE, "batches")
    size = models.PositiveIntegerField()
    arguments = models.JSONField()
    state = models.CharField(max_length=20, default=Job.State.QUEUED.value)
    attempts = models.PositiveIntegerField(default=0)
    result = models.JSONField(default=dict)
    error = models.TextField(blank=True)
    heard_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.job_id}.{self.pk}"


class PeriodicRun(models.Model):
    """One period of one periodic work. Whichever process moves `claimed_at` runs it."""

    name = models.CharField(max_length=40)
    period_date = models.DateField()
    claimed_at = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["name", "period_date"], name="one_run_a_period")]

    def __str__(self) -> str:
        return f"{self.name} {self.period_date}"
