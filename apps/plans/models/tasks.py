from datetime import date
from typing import Any, ClassVar

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core import fields
from apps.core.records import Record
from apps.equipment.labels.corrosion import GRADED
from apps.inspections.labels import GRADES
from apps.inspections.models import Inspection
from apps.inspections.techniques import TECHNIQUES
from apps.plans import labels
from apps.plans.models.plans import Plan
from apps.rbi.deadlines import is_overdue
from pressureguard.engine.dates import add_months

_MOST_MONTHS_EARLY = 6
MOVED_OR_DROPPED = Q(is_dropped=True) | Q(deferred_date__isnull=False) | Q(computed_date__isnull=False)


class Task(Record):
    """One piece of work with one date. It holds codes and figures, and is put into words when it is read."""

    LEGAL = ("regulation", "requalification")
    MEASURING = ("wall_check", "thickness", "first_measurement")
    # Closed by an engineer's note, not by an inspection.
    ENGINEERING = ("fitness", "mitigation")
    NOT_INSPECTIONS = (*ENGINEERING, "plan_end")
    NEVER_DROPPED = (*LEGAL, "fitness", "wall_check", "plan_end")
    # Written by a shutdown schedule.
    SCHEDULED = ("shutdown", *labels.VISIT_DUTIES)
    # No assessment asks for these, so each is copied from draft to draft.
    CARRIED = ("added", *SCHEDULED)
    UNDONE: ClassVar[dict[str, Any]] = {
        "completed_date": None,
        "completed_by_name": "",
        "completion_note": "",
        "inspection": None,
    }
    parent_field = "plan"

    plan = models.ForeignKey(Plan, models.CASCADE, "tasks", verbose_name=_("inspection plan"))
    number = models.PositiveIntegerField(editable=False)
    kind = fields.choice(_("kind"), labels.TASK_KINDS, required=True)
    due_date = models.DateField(_("due date"))
    planned_date = models.DateField(null=True, help_text="The day the engineer chose, if any. It defers nothing.")
    interval_years = models.FloatField(null=True)
    places = models.JSONField(default=list, help_text="Components and their locations. Empty for the whole equipment.")
    reasons = models.JSONField(default=list, help_text="Each is a code with its figures.")
    criterion = models.CharField(max_length=40, blank=True, help_text="The limit that a remedy must restore.")
    mechanism = fields.choice(_("mechanism"), GRADED)
    grade = fields.choice(_("grade"), GRADES)
    criteria_table = fields.choice(_("criteria"), labels.CRITERIA_TABLES)
    options = models.JSONField(default=list, help_text="Any one earns the grade, if all its conditions are met.")

    # What the engineer made of the draft.
    computed_date = models.DateField(null=True, editable=False, help_text="The assessment's date, if it was moved.")
    option_number = models.PositiveSmallIntegerField(_("option chosen"), null=True, blank=True)
    technique = fields.choice(_("technique"), TECHNIQUES)
    instructions = fields.paragraph(_("instructions"))
    is_dropped = fields.flag(_("dropped"))
    adjustments = models.JSONField(default=list, editable=False, help_text="Who adjusted it, when and why.")
    added_risk = models.JSONField(null=True, editable=False, help_text="Of moving it later, or of dropping it.")

    # What happens to it once the plan is in force.
    assignee = models.ForeignKey(User, models.PROTECT, "tasks", null=True, blank=True, verbose_name=_("assignee"))
    deferred_date = fields.day(_("deferred to"), future=True)
    sooner_legal_date = models.DateField(
        null=True, editable=False, help_text="The legal date in force, while it is earlier than the plan's."
    )
    reassessed_date = models.DateField(
        null=True, editable=False, help_text="The date that a newer assessment sets for the same work."
    )
    completed_date = fields.day(_("done on"))
    completed_by_name = models.TextField(blank=True, editable=False)
    completion_note = fields.paragraph(_("note"))
    inspection = models.ForeignKey(
        Inspection, models.PROTECT, "tasks", null=True, blank=True, verbose_name=_("inspection")
    )

    class Meta:
        verbose_name = _("task")
        verbose_name_plural = _("tasks")
        ordering = ["plan_id", "number"]
        constraints = [models.UniqueConstraint(fields=["plan", "number"], name="unique_task_number")]
        indexes = [
            models.Index(
                Coalesce("sooner_legal_date", "deferred_date", "due_date"), "plan", "number", name="tasks_by_due_date"
            ),
            models.Index(fields=["plan"], condition=MOVED_OR_DROPPED, name="tasks_moved_or_dropped"),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def code(self) -> str:
        return f"T{self.number}"

    @property
    def components(self) -> list[str]:
        return [place["component"] for place in self.places]

    @property
    def is_legal(self) -> bool:
        return self.kind in self.LEGAL

    @property
    def duty(self) -> str:
        """The legal duty that it meets, if any. That takes an inspection with a signed report."""
        return self.kind if self.is_legal else labels.VISIT_DUTIES.get(self.kind, "")

    @property
    def first_day(self) -> date:
        """Work done earlier does not close it."""
        if self.kind not in self.SCHEDULED:
            return self.plan.assessment.rbi_date
        early = add_months(self.planned_date or self.due_date, -_MOST_MONTHS_EARLY)
        return min(max(early, date.fromisoformat(self.reasons[0]["not_before"])), self.due_date)

    @property
    def is_open(self) -> bool:
        """Whether it is work to be done now."""
        in_force = self.plan.is_in_force and not self.plan.equipment.retired_date
        return in_force and not self.is_dropped and not self.completed_date

    @property
    def is_deferrable(self) -> bool:
        return self.kind == "risk"

    @property
    def current_due_date(self) -> date:
        return self.sooner_legal_date or self.deferred_date or self.due_date

    @property
    def is_asked_sooner(self) -> bool:
        """Than the plan did. A deferral was approved in the knowledge of the plan's date."""
        return self.reassessed_date is not None and self.reassessed_date < self.due_date and self.is_open

    @property
    def is_overdue(self) -> bool:
        if self.plan.is_superseded or self.is_dropped or self.completed_date:
            return False
        return is_overdue(self.kind, self.current_due_date, self.plan.assessment.rbi_date)

    @property
    def is_planned_late(self) -> bool:
        return self.planned_date is not None and self.planned_date > self.current_due_date
