from typing import Any

from django.apps import apps
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site, User
from apps.core import fields
from apps.core.models import StoredFile
from apps.core.records import Record
from apps.core.rights import Right
from apps.equipment.models import Equipment
from apps.imports.kinds import KINDS, ImportKind
from apps.jobs.models import Job


class Import(Record):
    """A file, what was made of it, and who brought it. A draft has changed no record."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Not saved")
        SAVED = "saved", _("Saved")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    parent_field = "site"
    write_right = Right.INSPECT

    site = models.ForeignKey(Site, models.PROTECT, "imports", editable=False)
    # The equipment for which the file was brought, if only one.
    equipment = models.ForeignKey(Equipment, models.SET_NULL, "+", null=True, editable=False)
    kind = models.CharField(max_length=40, editable=False)
    file = models.ForeignKey(StoredFile, models.PROTECT, "+", editable=False)
    created_by = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    state = fields.choice(_("state"), dict(State.choices), default="draft")
    answers = models.JSONField(default=dict, editable=False)
    # Kept in the words that its user saw and agreed to.
    preview = fields.document("What was understood of the file, and what saving it does.")
    language = models.CharField(max_length=10, editable=False)
    # The last job that was to save or withdraw it.
    job = models.ForeignKey(Job, models.PROTECT, "+", null=True, editable=False)
    saved_by = models.ForeignKey(User, models.PROTECT, "+", null=True, editable=False)
    saved_at = models.DateTimeField(null=True, editable=False)
    remembered = models.JSONField(default=dict, editable=False, help_text="The answers that the next file starts from.")

    class Meta:
        verbose_name = _("import")
        verbose_name_plural = _("imports")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.file.name

    @property
    def definition(self) -> ImportKind:
        return KINDS[self.kind]

    @property
    def is_draft(self) -> bool:
        return self.state == self.State.DRAFT

    @property
    def is_busy(self) -> bool:
        return self.job is not None and self.job.is_active

    def record_made(self) -> Record | None:
        """For a kind that makes a single record, while that is there."""
        trace = self.records.first() if self.definition.makes_one_record else None
        return apps.get_model(trace.record_type).objects.filter(pk=trace.record_id).first() if trace else None


class ImportedRecord(models.Model):
    """A record that an import made or changed. For a change, `before` and `after` hold the fields that it touched."""

    source = models.ForeignKey(Import, models.CASCADE, "records")
    record_type = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    sheet = models.TextField(blank=True)
    line = models.IntegerField()
    before: "models.JSONField[Any, Any]" = models.JSONField(null=True)
    after: "models.JSONField[Any, Any]" = models.JSONField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.record_type} {self.record_id}"


class Imported(models.Model):
    """For records that come by the thousand: each names its own file and line, and has no history entry of its own."""

    source = models.ForeignKey(Import, models.PROTECT, "+", null=True, editable=False)
    source_sheet = models.TextField(blank=True, default="", editable=False)
    source_line = models.IntegerField(null=True, editable=False)

    class Meta:
        abstract = True
