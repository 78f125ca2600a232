"""In-line inspection runs and their comparisons. The rows are columns in a stored file, which never changes."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core import fields
from apps.core.models import StoredFile
from apps.core.records import Record
from apps.imports.models import Import
from apps.pipelines import labels
from apps.pipelines.models import ranges
from apps.pipelines.models.lines import Pipeline
from apps.studies.models import StudyRevision, studies_of


class InspectionRun(Record):
    """One pass of a tool. `apps.pipelines.runs.storage.listing_of` gives its rows."""

    parent_field = "pipeline"
    unique_field = "name"
    descriptive_fields = frozenset({"name", "vendor", "notes"})

    pipeline = models.ForeignKey(Pipeline, models.PROTECT, "runs", verbose_name=_("pipeline"), editable=False)
    name = fields.line(_("name"), required=True)
    inspection_date = fields.required_day(_("inspection date"))
    vendor = fields.line(_("vendor"))
    technology = fields.choice(_("tool"), labels.TECHNOLOGIES)
    depth_tolerance_percent = fields.quantity(
        _("depth tolerance"),
        ranges.of_assessment("depth_tolerance_percent"),
        _("The tool's sizing accuracy, in % of the wall."),
    )
    sizing_confidence = fields.quantity(
        _("certainty of the sizing"),
        ranges.of_assessment("sizing_confidence"),
        _("With which that accuracy is met, such as 0.8."),
    )
    length_tolerance_mm = fields.quantity(_("length tolerance"), ranges.of_assessment("length_tolerance_mm"))
    notes = fields.paragraph(_("notes"))

    is_generated = models.BooleanField(default=False, editable=False, help_text="Made up by the generator of runs.")
    source = models.ForeignKey(Import, models.PROTECT, "+", null=True, editable=False)
    source_sheet = models.TextField(blank=True, default="", editable=False)
    listing_file = models.ForeignKey(StoredFile, models.PROTECT, "+", editable=False)
    defect_count = models.IntegerField(editable=False, help_text="Metal loss, to assess.")
    weld_count = models.IntegerField(editable=False)
    not_assessed_count = models.IntegerField(editable=False, help_text="Dents, cracks and other anomalies.")
    other_count = models.IntegerField(editable=False, help_text="Valves, bends, markers and the like.")
    rejected_count = models.IntegerField(default=0, editable=False, help_text="Rows that could not be read.")
    start_m = models.FloatField(editable=False, help_text="Of the first row, from the inlet of the line.")
    end_m = models.FloatField(editable=False)
    deepest_percent = models.FloatField(null=True, editable=False)

    class Meta:
        verbose_name = _("inspection run")
        verbose_name_plural = _("inspection runs")
        ordering = ["-inspection_date", "-id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        redated = InspectionRun.objects.filter(pk=self.pk).exclude(inspection_date=self.inspection_date)
        if self.inspection_date and redated.exists() and (self.as_earlier.exists() or self.as_later.exists()):
            message = _("Growth rates rest on this date. Delete the comparisons of this run first.")
            raise ValidationError({"inspection_date": message})

    def check_deletion(self) -> None:
        """A study names its runs among its parameters, where no foreign key holds them."""
        revisions = StudyRevision.objects.filter(study__in=studies_of(self.pipeline))
        if used := revisions.filter(Q(parameters__run=self.pk) | Q(parameters__earlier_run=self.pk)).values("name")[:1]:
            message = gettext("This cannot be deleted, because the study “{name}” rests on it.")
            raise ValidationError(message.format(**used[0]), code="protected")


class RunComparison(Record):
    """Two runs aligned and their defects matched. Nothing in it can be edited."""

    parent_field = "pipeline"

    pipeline = models.ForeignKey(Pipeline, models.PROTECT, "comparisons", editable=False)
    earlier = models.ForeignKey(InspectionRun, models.PROTECT, "as_earlier", verbose_name=_("earlier run"))
    later = models.ForeignKey(InspectionRun, models.PROTECT, "as_later", verbose_name=_("later run"))
    created_by = models.ForeignKey(User, models.PROTECT, "+", editable=False)
    summary = fields.document("The alignment, the counts, the growth and the warnings.")
    pairs_file = models.ForeignKey(StoredFile, models.PROTECT, "+", editable=False)

    class Meta:
        verbose_name = _("comparison of runs")
        verbose_name_plural = _("comparisons of runs")
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["earlier", "later"], name="one_comparison_a_pair")]

    def __str__(self) -> str:
        return f"{self.earlier} → {self.later}"
