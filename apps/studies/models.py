import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import get_language, gettext, pgettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site, User
from apps.core import fields
from apps.core.models import Change, StoredFile
from apps.core.records import Immutable, Record
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.studies import parameters
from apps.studies.columns import Columns
from apps.studies.kinds import KINDS, StudyKind
from apps.studies.parameters import Fields, Group


class Study(Record):
    """The draft: what the user states about one subject. Each run of it stores a revision."""

    parent_field = "site"

    site = models.ForeignKey(Site, models.PROTECT, "studies", editable=False)
    kind = models.CharField(max_length=40, editable=False)
    subject_type = models.CharField(max_length=40, editable=False)
    subject_id = models.BigIntegerField(editable=False)
    # The subject, or the equipment that holds it.
    equipment = models.ForeignKey(Equipment, models.PROTECT, "studies", null=True, editable=False)
    name = fields.line(_("name"), required=True)
    description = fields.paragraph(_("description"), _("Its purpose, and where its values come from."))
    parameters = models.JSONField(default=dict, blank=True, editable=False)

    latest = models.OneToOneField("StudyRevision", models.PROTECT, related_name="+", null=True, editable=False)
    job = models.ForeignKey(Job, models.PROTECT, "+", null=True, editable=False, help_text="Its last run.")
    # Why the last run was refused, until the draft or a fact changes.
    refusals = models.JSONField(default=list, blank=True, editable=False)
    # Raised by every change of a fact, so that a run can tell that one slipped in while it was computing.
    facts_version = models.PositiveBigIntegerField(default=0, editable=False)

    class Meta:
        verbose_name = _("study")
        verbose_name_plural = _("studies")
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        """An edit leaves alone what a run or a changed fact may have written since the study was read."""
        if not self._state.adding:
            self.refusals = []
            kwargs["update_fields"] = ["name", "description", "parameters", "refusals", "updated_at"]
        super().save(*args, **kwargs)

    @classmethod
    def about(cls, subject: Record, kind: str, **values: Any) -> "Study":
        """A new one, for `record_save`."""
        study = cls(kind=kind, subject_type=subject.kind_name(), subject_id=subject.pk, **values)
        study.site_id, study.equipment_id = subject.ancestor_id("site") or 0, subject.ancestor_id("equipment")
        study.subject = subject
        return study

    @property
    def definition(self) -> StudyKind:
        return KINDS[self.kind]

    @cached_property
    def subject(self) -> Any:
        model: Any = self.definition.subject_model(self.subject_type)
        return model.objects.get(pk=self.subject_id, **{model.lookup_to("site"): self.site_id})

    @property
    def parent(self) -> Record:
        subject: Record = self.subject
        return subject

    @cached_property
    def groups(self) -> Sequence[Group]:
        return self.definition.form(self.subject)

    @property
    def parameter_fields(self) -> Fields:
        return parameters.fields_in(self.groups)

    @property
    def values(self) -> dict[str, Any]:
        """By key, for each field that the form has today."""
        return parameters.with_defaults(self.parameter_fields, self.parameters)

    @property
    def is_edited(self) -> bool:
        """Whether the draft differs from the latest revision."""
        if self.latest is None:
            return False
        return self.values != parameters.with_defaults(self.parameter_fields, self.latest.parameters)

    @property
    def is_running(self) -> bool:
        return self.job is not None and self.job.is_active

    def clean(self) -> None:
        if studies_of(self.subject).filter(kind=self.kind, name__iexact=self.name).exclude(pk=self.pk).exists():
            raise ValidationError({"name": _("This is already in use here. Choose another.")})
        self.parameters = parameters.checked(self.parameter_fields, self.parameters, is_draft=True)

    def snapshot(self) -> dict[str, Any]:
        return super().snapshot() | {f"{self.kind}.{key}": value for key, value in self.values.items()}

    @classmethod
    def history_fields(cls, change: Change) -> "dict[str, models.Field[Any, Any]]":
        code = next((name.partition(".")[0] for name in change.before | change.after if "." in name), "")
        if code not in KINDS:
            return {}
        subject = apps.get_model(change.parent_type).objects.filter(pk=change.parent_id).first()
        groups = KINDS[code].form(subject) if subject else ()
        return {f"{code}.{key}": field for key, field in parameters.fields_in(groups).items()}


class StudyRevision(Immutable, Record):
    """One run, with all that went in and came out. Only its approval and its staleness move on, by `update`."""

    class State(models.TextChoices):
        COMPUTED = "computed", pgettext_lazy("study", "Computed")
        SUBMITTED = "submitted", pgettext_lazy("study", "Submitted")
        RETURNED = "returned", pgettext_lazy("study", "Returned")
        APPROVED = "approved", pgettext_lazy("study", "Approved")
        SUPERSEDED = "superseded", pgettext_lazy("study", "Superseded")

    SUBMITTABLE = (State.COMPUTED, State.RETURNED)
    PENDING = (*SUBMITTABLE, State.SUBMITTED)
    DOCUMENTS = ("input", "result", "records")
    parent_field = "study"

    study = models.ForeignKey(Study, models.PROTECT, "revisions", editable=False)
    number = models.PositiveIntegerField(_("revision"))
    job = models.OneToOneField(Job, models.PROTECT, related_name="study_revision", editable=False)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", editable=False)
    created_by_name = models.TextField(editable=False)
    software_version = models.CharField(max_length=40, editable=False)

    name = models.TextField(editable=False, help_text="The study's, when it was run.")
    description = models.TextField(blank=True, editable=False)
    subject_name = models.TextField(editable=False)
    parameters = models.JSONField(editable=False, help_text="The form's values.")
    input = fields.document("The input of the calculation.")
    result = fields.document("Its result.")
    records = fields.document("What the records said besides the input.")
    summary = models.JSONField(editable=False, help_text="The few values that lists show.")
    input_file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+", null=True, editable=False)
    result_file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+", null=True, editable=False)
    sources = models.ManyToManyField("self", "dependants", symmetrical=False, editable=False)

    state = fields.choice(_("state"), dict(State.choices), default=State.COMPUTED.value)
    is_stale = models.BooleanField(default=False, editable=False)
    changed_facts = models.ManyToManyField(Change, "+", editable=False, help_text="What made it stale.")
    author_ids = models.JSONField(default=list, editable=False, help_text="Who edited, ran or submitted it.")
    submitted_by_name = models.TextField(blank=True, editable=False)
    submitted_at = models.DateTimeField(null=True, editable=False)
    returned_by_name = models.TextField(blank=True, editable=False)
    return_comment = models.TextField(blank=True, editable=False)
    approved_by = models.ForeignKey(User, models.PROTECT, "+", null=True, editable=False)
    approved_by_name = models.TextField(blank=True, editable=False)
    approved_at = models.DateTimeField(null=True, editable=False)
    is_self_approved = fields.flag(_("approved by its author"))

    class Meta:
        verbose_name = _("revision of a study")
        verbose_name_plural = _("revisions of studies")
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="unique_study_revision"),
            models.UniqueConstraint(
                fields=["study"], condition=Q(state="approved"), name="one_approved_study_revision"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.name} · {self.label}"

    @property
    def label(self) -> str:
        return gettext("Revision {number}").format(number=self.number)

    @property
    def definition(self) -> StudyKind:
        return self.study.definition

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.result_file)

    @cached_property
    def input_columns(self) -> Columns:
        return Columns(self.input_file)

    @property
    def headline(self) -> str:
        return self.definition.headline(self.summary)

    @property
    def stated(self) -> list[tuple[str, list[tuple[str, str]]]]:
        """The form's values, with the labels and the names that they had when it was run."""
        worded = self.records["stated"]
        return list(worded.get(get_language(), worded["en"]))

    @property
    def is_superseded(self) -> bool:
        return self.state == self.State.SUPERSEDED

    @property
    def status(self) -> str:
        state = str(self.State(self.state).label)
        is_worth_saying = self.is_stale and not self.is_superseded
        return pgettext("study", "{state}, stale").format(state=state) if is_worth_saying else state

    @property
    def file_name(self) -> str:
        return f"{self.subject_name[:50]}-{self.name[:50]}-rev-{self.number}"

    def page_url(self, page: str, item: int | None = None) -> str:
        """One of its kind's own pages, or that page about one item, such as a defect."""
        return reverse("studyrevision-page", args=[self.pk, page] if item is None else [self.pk, page, item])

    def json_of(self, document: str) -> bytes:
        return json.dumps(getattr(self, document), indent=2, ensure_ascii=False).encode()


def studies_of(subject: Record, kind: str | None = None) -> "models.QuerySet[Study]":
    """For a subject that the user may see."""
    found: Any = Study.objects.filter(subject_type=subject.kind_name(), subject_id=subject.pk)
    studies: models.QuerySet[Study] = found.filter(kind=kind) if kind else found
    return studies


def with_latest(studies: "models.QuerySet[Any]") -> "models.QuerySet[Study]":
    """For lists: the documents stay unread."""
    return studies.select_related("latest", "job").defer(*(f"latest__{name}" for name in StudyRevision.DOCUMENTS))


def filed_revisions(scope: Record) -> "models.QuerySet[StudyRevision]":
    """Those that are or were approved, and each study's latest. A site's leave out those of its equipment."""
    own = Q(study__equipment=scope) if isinstance(scope, Equipment) else Q(study__site=scope, study__equipment=None)
    kept: Any = StudyRevision.objects.filter(own, Q(approved_at__isnull=False) | Q(state__in=StudyRevision.PENDING))
    revisions: models.QuerySet[StudyRevision] = kept.select_related("study").defer(*StudyRevision.DOCUMENTS)
    return revisions.order_by("study", "number")
