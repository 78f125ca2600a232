from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation, Site, User
from apps.core import formats
from apps.core.models import StoredFile
from apps.core.records import Immutable, Record
from apps.core.rights import Right
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.reports.catalogue import DocumentKind, kinds
from apps.reports.digests import change_since


class Letterhead(Record):
    """The logos at the top of an organisation's documents."""

    parent_field = "organisation"
    write_right = Right.ADMINISTER

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="letterhead", editable=False)
    operator_logo = models.ForeignKey(
        StoredFile, models.PROTECT, "+", null=True, blank=True, verbose_name=_("operator's logo")
    )
    contractor_logo = models.ForeignKey(
        StoredFile, models.PROTECT, "+", null=True, blank=True, verbose_name=_("contractor's logo")
    )

    class Meta:
        verbose_name = _("letterhead")
        verbose_name_plural = _("letterheads")

    def __str__(self) -> str:
        return str(self.organisation)

    def get_absolute_url(self) -> str:
        return self.organisation.url("letterhead")


class _Filed(Record):
    """A file about a site, or about one of its equipment."""

    parent_field = "site"

    site = models.ForeignKey(Site, models.PROTECT, "+")
    equipment = models.ForeignKey(Equipment, models.PROTECT, "+", null=True)
    language = models.CharField(_("language"), max_length=10)
    file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, "+", editable=False)

    class Meta:
        abstract = True

    @property
    def parent(self) -> Record:
        return self.equipment or self.site

    @property
    def language_name(self) -> str:
        return str(dict(settings.LANGUAGES).get(self.language, self.language))


class IssuedDocument(Immutable, _Filed):
    """A signed PDF, kept byte for byte. It is never made again."""

    kind = models.CharField(max_length=40, editable=False)
    subject_id = models.BigIntegerField(editable=False, help_text="The id of the record that it prints.")
    title = models.TextField(_("title"))
    # From 1 in each site, without a gap.
    serial = models.PositiveIntegerField(editable=False)
    number = models.CharField(_("number"), max_length=40, unique=True)
    code = models.CharField(max_length=40, unique=True, editable=False, help_text="Printed on it, for verifying.")
    signed_by = models.ForeignKey(User, models.PROTECT, "+", verbose_name=_("signed by"))
    signed_at = models.DateTimeField(editable=False)
    facts_digest = models.CharField(max_length=64, blank=True, editable=False, help_text="Taken at signing.")
    software_version = models.CharField(max_length=40, editable=False)

    class Meta:
        verbose_name = _("issued document")
        verbose_name_plural = _("issued documents")
        ordering = ["-id"]
        indexes = [models.Index(fields=["kind", "subject_id"])]
        constraints = [
            models.UniqueConstraint(fields=["site", "serial"], name="unique_document_serial"),
            models.UniqueConstraint(fields=["kind", "subject_id", "language", "signed_at"], name="one_issue_a_signing"),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def definition(self) -> DocumentKind:
        return kinds()[self.kind]

    @property
    def subject(self) -> Any:
        return self.definition.subject.objects.filter(pk=self.subject_id).first()

    def outdated(self) -> str:
        """Why it is no longer current. Empty while it is."""
        same = {"kind": self.kind, "subject_id": self.subject_id, "language": self.language}
        if later := IssuedDocument.objects.filter(**same, pk__gt=self.pk).first():
            return gettext("It was replaced by {number}.").format(number=later.number)
        if (subject := self.subject) is None:
            return gettext("What it describes is no longer on record.")
        return change_since(self.definition, subject, self.signed_at, self.facts_digest)


class AuditFile(_Filed):
    """An archive for an audit. It only gathers what is on record, and so is dropped after a while."""

    created_by = models.ForeignKey(User, models.PROTECT, "+")

    class Meta:
        verbose_name = _("audit file")
        verbose_name_plural = _("audit files")
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.parent} · {formats.moment(self.created_at)}"

    def get_absolute_url(self) -> str:
        return f"{self.parent.url('documents')}#audit-file"


class Workbook(_Filed):
    """The tables of a long document, written by a job and dropped after a while."""

    class Meta:
        verbose_name = _("workbook")
        verbose_name_plural = _("workbooks")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return self.job.get_absolute_url()
