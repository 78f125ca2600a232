from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core import sizes
from apps.core.forms import RecordForm, Section, fields_of, standalone
from apps.core.rights import Actor
from apps.imports.models import Import
from apps.imports.services import import_upload
from apps.pipelines.models import InspectionRun, Pipeline
from apps.pipelines.runs.importing import KIND

RUN_SECTIONS = (
    Section(_("Inspection run"), ["name", "inspection_date", "vendor", "technology", "notes"]),
    Section(
        _("Accuracy of the tool"),
        ["depth_tolerance_percent", "sizing_confidence", "length_tolerance_mm"],
        _("From the vendor's report."),
    ),
)


class RunForm(RecordForm):
    sections = RUN_SECTIONS

    class Meta:
        model = InspectionRun
        fields = fields_of(*RUN_SECTIONS)


class RunUploadForm(forms.Form):
    introduction = _(
        "The vendor's listing as it came, in Excel or CSV, in metric or US units, with its welds and fittings. "
        "You will see what was understood before anything is saved."
    )
    file = forms.FileField(label=_("File"))
    inspection_date = standalone(InspectionRun, "inspection_date", required=False)

    def __init__(self, *args: Any, actor: Actor, pipeline: Pipeline, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.actor, self.pipeline = actor, pipeline
        self.fields["file"].help_text = _("Up to {limit} MB.").format(limit=sizes.LARGEST_FILE_MB)

    def store(self) -> Import:
        answers = {
            "pipeline": str(self.pipeline.pk),
            "inspection_date": str(self.cleaned_data["inspection_date"] or ""),
        }
        return import_upload(
            actor=self.actor, scope=self.pipeline.site, kind=KIND, file=self.cleaned_data["file"], answers=answers
        )
