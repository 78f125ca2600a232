from typing import Any

import django_tables2 as tables
import numpy as np
from django.utils.translation import gettext_lazy as _

from apps.core.rights import Right
from apps.core.tables import DayColumn, NumberColumn, SearchFilter, Table, heading
from apps.core.views.lists import ListPage
from apps.core.views.records import DetailPage, FormPage
from apps.pipelines.charts import peaks_chart
from apps.pipelines.models import InspectionRun, Pipeline
from apps.pipelines.runs import forms
from apps.pipelines.runs.storage import part_of

# In % of the wall. A depth on a limit is in the deeper class.
DEPTH_CLASSES = {
    _("Under 20 %"): 0,
    _("20 to 40 %"): 20,
    _("40 to 60 %"): 40,
    _("60 to 80 %"): 60,
    _("80 % and more"): 80,
}


class RunTable(Table):
    name = tables.Column(_("Name"), linkify=True)
    inspection_date = DayColumn(_("Inspection date"), "inspection_date")
    vendor = tables.Column(_("Vendor"))
    start = NumberColumn(_("Start"), "start_m", 7)
    end = NumberColumn(_("End"), "end_m", 7)
    defects = NumberColumn(_("Metal loss"), "defect_count", None)
    deepest = NumberColumn(_("Deepest"), "deepest_percent")
    not_assessed = NumberColumn(_("Not assessed"), "not_assessed_count", None)
    rejected = NumberColumn(_("Rejected rows"), "rejected_count", None)
    welds = NumberColumn(_("Girth welds"), "weld_count", None)


class RunFilter(SearchFilter):
    search_fields = ["name", "vendor"]


class RunList(ListPage):
    is_tab = True
    listed = InspectionRun
    table_class = RunTable
    filter_class = RunFilter
    add_label = _("Import a run")
    empty_text = _("Import the listing that the inspection vendor gave you.")


class RunUploadPage(FormPage[Pipeline]):
    right = Right.ENGINEER
    form_class = forms.RunUploadForm
    title = _("Import a run")
    submit_label = _("Read the file")
    done_message = ""
    # Reading a long file must not hold the database.
    is_atomic = False

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "pipeline": self.record}


class RunPage(DetailPage[InspectionRun]):
    template_name = "pipelines/run.html"
    sections = forms.RUN_SECTIONS
    is_tab = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        run, defects = self.record, part_of(self.record.listing_file, "defects")
        depths, surfaces = defects["depth_percent"], defects["surface"]
        classes = np.searchsorted(list(DEPTH_CLASSES.values()), depths, side="right") - 1
        counted = (surfaces == "external", surfaces == "internal", slice(None))
        counts = np.array([np.bincount(classes[each], minlength=len(DEPTH_CLASSES)) for each in counted]).T.tolist()
        if len(depths):
            title = heading(_("Depth"), "depth_percent")
            kwargs["chart"] = peaks_chart(title, defects["distance_m"], depths, (run.start_m, run.end_m))
        return super().get_context_data(
            depth_classes=list(zip(DEPTH_CLASSES, counts, strict=True)),
            comparisons=[*run.as_later.select_related("earlier"), *run.as_earlier.select_related("later")],
            **kwargs,
        )
