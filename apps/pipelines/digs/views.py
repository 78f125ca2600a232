from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.pipelines.digs import accuracy, tables
from apps.pipelines.digs.location import Location
from apps.pipelines.digs.sketch import sketch
from apps.pipelines.models import Dig, DigMeasurement


class DigList(ListPage):
    template_name = "pipelines/digs/list.html"
    is_tab = True
    listed = Dig
    table_class = tables.DigTable
    filter_class = tables.DigFilter
    related = ("run",)
    empty_text = _("Run a metal-loss study of this line, then open digs from its dig list.")

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("repairs")


class MeasurementList(ListPage):
    template_name = "pipelines/digs/measurements.html"
    title = _("Reported against measured depth")
    listed = DigMeasurement
    table_class = tables.MeasurementTable
    filter_class = tables.MeasurementFilter
    empty_text = _("Record in a dig what was measured, to see how well the tool sized it.")

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("dig__run")

    def get_rows(self, filtered: Any) -> Iterable[Any]:
        self.rows = [accuracy.compared(each) for each in filtered]
        return self.rows

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(chart=accuracy.unity_chart(self.rows), **kwargs)


class DigPage(RecordPage[Dig]):
    template_name = "pipelines/digs/dig.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        dig, location = self.record, Location(self.record)
        measurements = [accuracy.compared(each) for each in dig.measurements.all()]
        return super().get_context_data(
            location=location,
            sketch=sketch(location),
            measurements=measurements,
            repairs=dig.repairs.all(),
            state_style=tables.STATE_STYLES.get(dig.state, ""),
            priority_style=tables.PRIORITY_STYLES.get(dig.priority, ""),
            **kwargs,
        )
