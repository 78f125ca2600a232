from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core import fields, formats
from apps.core.models import Change
from apps.core.records import Immutable, Record
from apps.core.warnings import Notice, notices
from apps.equipment.labels import with_names
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.rbi import labels
from apps.rbi.cautions import CAUTIONS, URGENT
from apps.rbi.coverage import NOT_INCLUDED_CODES, REVIEW_CAUTIONS, coverage_lines, not_included, with_damage_names
from apps.rbi.deadlines import is_overdue
from apps.rbi.evidence import EVIDENCE_CAUTIONS, URGENT_EVIDENCE
from apps.reviews.queries import Alteration, alterations


class Assessment(Immutable, Record):
    """One run of the engine, with all that went in and all that came out. The columns repeat what lists sort by."""

    parent_field = "equipment"
    DOCUMENTS = ("input", "result", "thickness", "records", "cautions")

    equipment = models.ForeignKey(Equipment, models.PROTECT, "assessments")
    job = models.ForeignKey(Job, models.PROTECT, "assessments")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    software_version = models.CharField(max_length=40)
    fingerprint = models.CharField(max_length=64, blank=True, help_text="SHA-256 of the version and of all it read.")

    input = fields.document("The input of the engine's `rbi` method.")
    result = fields.document("Its result.")
    thickness = fields.document("Each component's thickness analysis, and where its rate came from.")
    records = fields.document("The site, unit, equipment, components and inspections as they were.")
    cautions = fields.document("Warnings about the records, besides those in the result.")

    rbi_date = models.DateField()
    outcome = fields.choice(_("outcome"), labels.OUTCOMES, required=True)
    risk_level = fields.choice(_("risk"), labels.RISK_LEVELS, required=True)
    riskiest_component = models.TextField()
    probability_category = models.PositiveSmallIntegerField()
    consequence_category = models.CharField(max_length=1)
    pof_per_year = models.FloatField()
    # Each is the highest of any component on the day of the assessment, and null unless all have it.
    worst_damage_factor = models.FloatField(null=True)
    worst_pof_per_year = models.FloatField(null=True)
    worst_area_risk_m2_per_year = models.FloatField(null=True)
    worst_safety_risk_per_year = models.FloatField(null=True)
    worst_financial_risk_usd_per_year = models.FloatField(null=True)
    chosen_planned_date = models.DateField(null=True, help_text="The date that an engineer chose for the inspection.")
    next_inspection_date = models.DateField()
    legal_due_date = models.DateField(null=True, help_text="The earlier of the inspection and the requalification.")
    due_date = models.DateField(help_text="The earliest of next inspection, thickness measurement and requalification.")
    due_basis = fields.choice(_("ruled by"), labels.DUE_BASES, required=True)

    class Meta:
        verbose_name = _("assessment")
        verbose_name_plural = _("assessments")
        ordering = ["-rbi_date", "-id"]
        constraints = [models.UniqueConstraint(fields=["job", "equipment"], name="one_assessment_a_job")]

    def __str__(self) -> str:
        return formats.day(self.rbi_date)

    @property
    def is_current(self) -> bool:
        return hasattr(self, "standing")

    @property
    def is_stale(self) -> bool:
        """Only the current assessment is watched; the others are superseded."""
        return self.is_current and self.standing.is_stale

    @property
    def is_overdue(self) -> bool:
        return is_overdue(self.due_basis, self.due_date, self.rbi_date)

    def changed_facts(self) -> "models.QuerySet[Change]":
        return Change.objects.filter(pk__in=self.stale_marks.values("change"))

    def notices(self, component: str | None = None) -> list[Notice]:
        """Every warning, or those of one component."""
        warnings: list[dict[str, Any]] = self.result["warnings"] + self.cautions
        kept = [each for each in warnings if component is None or _concerns(each, component)]
        worded = (with_damage_names(with_names(each)) for each in kept)
        return notices(
            worded, CAUTIONS | REVIEW_CAUTIONS | EVIDENCE_CAUTIONS, URGENT | NOT_INCLUDED_CODES | URGENT_EVIDENCE
        )

    def coverage(self) -> list[dict[str, Any]]:
        """How the risk treats each mechanism that the damage review decided on."""
        return coverage_lines(self.records)

    def not_included(self) -> list[dict[str, Any]]:
        """The active mechanisms that are not included in the risk."""
        return not_included(self.records)

    def altered_screening(self) -> list[Alteration]:
        """The screening results that today's facts have altered since. Empty if it stored no screening."""
        review = self.records.get("review")
        return alterations(review, self.equipment_id) if review else []


def _concerns(warning: dict[str, Any], component: str) -> bool:
    """The review names no component when it speaks of them all."""
    is_of_each = warning["code"] in (*NOT_INCLUDED_CODES, "dismissed_from_risk")
    return warning.get("component", component if is_of_each else None) == component


class Standing(models.Model):
    """Where an equipment stands: its current assessment, and whether the records have moved on since."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, primary_key=True, related_name="standing")
    assessment = models.OneToOneField(Assessment, models.PROTECT, null=True, related_name="standing")
    is_stale = models.BooleanField(default=False)
    # Set as soon as such a reading is saved, and settled again by the next assessment.
    has_thin_wall = models.BooleanField(default=False)
    # Raised by every change of a fact, so that an assessment can tell that one slipped in while it was computing.
    facts_version = models.PositiveBigIntegerField(default=0)
    # When a run last found that the current assessment would come out the same, and so stored none.
    confirmed_at = models.DateTimeField(null=True)
    # The day on which a run could not assess it, until a fact changes.
    refused_date = models.DateField(null=True)
    # The current assessment's, with the legal dates that the records support today.
    legal_due_date = models.DateField(null=True)
    due_date = models.DateField(null=True)
    due_basis = fields.choice(_("ruled by"), labels.DUE_BASES)

    def __str__(self) -> str:
        return str(self.equipment)

    @property
    def is_overdue(self) -> bool:
        if self.assessment is None or self.due_date is None:
            return False
        return is_overdue(self.due_basis, self.due_date, self.assessment.rbi_date)


class StaleMark(models.Model):
    """A change that an assessment does not take into account."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, "stale_marks")
    change = models.ForeignKey(Change, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.change)
