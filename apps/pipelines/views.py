"""The pages of a line. A package adds a tab with a page whose `is_tab` is set, and a link in headers/pipeline.html."""

from typing import Any

from django.db.models import Count, Exists, Max, OuterRef
from django.utils.translation import gettext_lazy as _

from apps.core.models import Change
from apps.core.views.lists import HistoryPage, ListPage
from apps.core.views.records import DetailPage, facts_by_section
from apps.pipelines import forms, tables
from apps.pipelines.models import Pipeline, Segment, Station

SHORT_LIST = 8


class PipelineList(ListPage):
    listed = Pipeline
    table_class = tables.PipelineTable
    filter_class = tables.PipelineFilter
    add_label = _("Add a pipeline")
    empty_text = _("Describe a cross-country line, then import the listing of its in-line inspection.")

    def get_queryset(self) -> Any:
        lines = super().get_queryset().annotate(run_count=Count("runs"), last_run_date=Max("runs__inspection_date"))
        return lines.order_by("tag", "pk")


class PipelinePage(DetailPage[Pipeline]):
    template_name = "pipelines/pipeline.html"
    sections = forms.PIPELINE_SECTIONS
    is_tab = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(runs=self.record.runs.all()[:SHORT_LIST], **kwargs)


class SegmentList(ListPage):
    is_tab = True
    listed = Segment
    table_class = tables.SegmentTable
    filter_class = tables.SegmentFilter
    add_label = _("Add a segment")
    import_kind = "segments"
    empty_text = _("The whole line has the wall and grade of its data sheet. Add a segment wherever they differ.")


class StationList(ListPage):
    is_tab = True
    listed = Station
    table_class = tables.StationTable
    add_label = _("Add a station")
    empty_text = _("A hydraulic study needs the pump stations, starting with the one at the inlet.")

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("pump_sets")


class StationPage(DetailPage[Station]):
    template_name = "pipelines/station.html"
    sections = forms.STATION_SECTIONS

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        pumps = [
            (each, [fact for _title, facts in facts_by_section(each, forms.PUMP_SECTIONS) for fact in facts])
            for each in self.record.pump_sets.all()
        ]
        return super().get_context_data(pumps=pumps, **kwargs)


class PipelineHistory(HistoryPage):
    """With the parts of its parts, such as the pumps of a station."""

    is_tab = True
    hidden_columns = ("equipment_tag",)

    def get_queryset(self) -> Any:
        own = super().get_queryset()
        of_a_part = Exists(own.filter(record_type=OuterRef("parent_type"), record_id=OuterRef("parent_id")))
        return own | Change.objects.visible_to(self.actor).filter(of_a_part, site_id=self.record.site_id)
