from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import fields
from apps.core.records import Record
from apps.core.warnings import Notice, notices
from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.models import Equipment
from apps.inspections.labels import GRADES
from apps.plans import labels
from apps.rbi.deadlines import is_overdue
from apps.rbi.models import Assessment


class Plan(Record):
    """The work that one assessment calls for."""

    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUPERSEDED = "superseded", _("Superseded")

    parent_field = "equipment"

    equipment = models.ForeignKey(Equipment, models.PROTECT, "plans", verbose_name=_("equipment"))
    assessment = models.OneToOneField(Assessment, models.PROTECT, related_name="plan", verbose_name=_("assessment"))
    revision = models.PositiveIntegerField(_("revision"))
    state = fields.choice(_("state"), dict(State.choices), default=State.DRAFT.value)
    warnings = models.JSONField(default=list, editable=False, help_text="Those that the assessment does not hold.")

    class Meta:
        verbose_name = _("inspection plan")
        verbose_name_plural = _("inspection plans")
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["equipment", "revision"], name="unique_plan_revision")]

    def __str__(self) -> str:
        return gettext("Revision {number}").format(number=self.revision)

    @property
    def is_superseded(self) -> bool:
        return self.state == self.State.SUPERSEDED

    @property
    def is_stale(self) -> bool:
        return self.assessment.is_stale

    @property
    def status(self) -> str:
        """The state in words, with what a reader must know before relying on the plan."""
        state = str(self.State(self.state).label)
        return gettext("{state}, stale").format(state=state) if self.is_stale else state

    @property
    def file_name(self) -> str:
        tag = self.assessment.result["name"]
        return gettext("{tag} inspection plan rev {number}").format(tag=tag, number=self.revision)

    def notices(self) -> list[Notice]:
        return notices(self.warnings)


class Task(Record):
    """One piece of work with one date. It holds codes and figures, and is put into words when it is read."""

    parent_field = "plan"

    plan = models.ForeignKey(Plan, models.CASCADE, "tasks")
    number = models.PositiveIntegerField()
    kind = fields.choice(_("kind"), labels.TASK_KINDS, required=True)
    due_date = models.DateField()
    planned_date = models.DateField(null=True, help_text="The day the engineer chose, if any. It defers nothing.")
    interval_years = models.FloatField(null=True)
    places = models.JSONField(default=list, help_text="Components and their locations. Empty for the whole equipment.")
    reasons = models.JSONField(default=list, help_text="Each is a code with its figures.")
    criterion = models.CharField(max_length=40, blank=True, help_text="The limit that a remedy must restore.")
    mechanism = fields.choice(_("mechanism"), MECHANISMS)
    grade = fields.choice(_("grade"), GRADES)
    criteria_table = fields.choice(_("criteria"), labels.CRITERIA_TABLES)
    options = models.JSONField(default=list, help_text="Any one earns the grade, if all its conditions are met.")

    class Meta:
        verbose_name = _("task")
        verbose_name_plural = _("tasks")
        ordering = ["plan_id", "number"]
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="unique_task_number")]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return f"{self.plan.get_absolute_url()}#{self.code}"

    @property
    def code(self) -> str:
        return f"T{self.number}"

    @property
    def components(self) -> list[str]:
        return [place["component"] for place in self.places]

    @property
    def is_legal(self) -> bool:
        return self.kind in ("regulation", "requalification")

    @property
    def is_overdue(self) -> bool:
        return not self.plan.is_superseded and is_overdue(self.kind, self.due_date, self.plan.assessment.rbi_date)

    @property
    def is_planned_late(self) -> bool:
        return self.planned_date is not None and self.planned_date > self.due_date


def with_standing(plans: "models.QuerySet[Plan]") -> "models.QuerySet[Plan]":
    """For lists: each plan can tell whether it is stale, and its assessment's documents stay unread."""
    return plans.select_related("assessment__standing").defer(*(f"assessment__{name}" for name in Assessment.DOCUMENTS))
