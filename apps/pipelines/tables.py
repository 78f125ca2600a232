import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from apps.core.tables import NUMERIC, DayColumn, NumberColumn, RecordTable, RowActions, SearchFilter
from apps.pipelines import labels
from apps.pipelines.models import Pipeline, Segment, Station


class PipelineTable(RecordTable):
    exported, unexported, leading = Pipeline, ("site",), ("tag", "name")
    tag = tables.Column(_("Tag"), linkify=True)
    name = tables.Column(_("Name"))
    fluid = tables.Column(_("Fluid"))
    length = NumberColumn(_("Length"), "length_m", None)
    diameter = NumberColumn(_("Outside diameter"), "outside_diameter_mm", None)
    grade = tables.Column(_("Steel grade"))
    maop = NumberColumn(_("MAOP"), "maop_mpa", None)
    run_count = tables.Column(_("Inspection runs"), attrs=NUMERIC)
    last_run = DayColumn(_("Last run"), "last_run_date")


class PipelineFilter(SearchFilter):
    search_fields = ["tag", "name", "fluid"]
    product = django_filters.ChoiceFilter(label=_("Product"), choices=labels.PRODUCTS)


class SegmentTable(RecordTable):
    exported, unexported, leading = Segment, ("pipeline",), ("start_m", "end_m", "wall_thickness_mm")
    start = NumberColumn(_("Start"), "start_m", None)
    end = NumberColumn(_("End"), "end_m", None)
    wall = NumberColumn(_("Nominal wall"), "wall_thickness_mm", None)
    grade = tables.Column(_("Steel grade"))
    zone = tables.Column(_("Safety zone"))
    design_factor = NumberColumn(_("Design factor"), "design_factor", None)
    name = tables.Column(_("Name"))
    actions = RowActions()


class SegmentFilter(SearchFilter):
    grade = django_filters.ChoiceFilter(label=_("Steel grade"), choices=labels.GRADES)


class StationTable(RecordTable):
    exported, unexported = Station, ("pipeline",)
    name = tables.Column(_("Name"), linkify=True)
    distance = NumberColumn(_("Distance"), "distance_m", None)
    suction = NumberColumn(_("Suction pressure"), "suction_pressure_mpa", None)
    discharge = NumberColumn(_("Discharge pressure"), "discharge_pressure_mpa", None)
    regulation = tables.Column(_("Flow control"))
    pumps = tables.Column(_("Pumps running"), empty_values=(), orderable=False)
    actions = RowActions()

    def render_pumps(self, record: Station) -> str:
        sets = (f"{each.get_duty_display()} × {each.count}" for each in record.pump_sets.all())
        return " · ".join(sets) or str(self.default)
