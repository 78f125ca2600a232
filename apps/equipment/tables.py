import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from apps.core.tables import DayColumn, NumberColumn, RowActions, Table


class UnitTable(Table):
    name = tables.Column(_("Unit"), linkify=True)
    people = NumberColumn(_("People present"), "people", digits=None)
    area = NumberColumn(_("Area"), "area_m2", digits=None)
    description = tables.Column(_("Description"), orderable=False)


class LoopTable(Table):
    name = tables.Column(_("Corrosion loop"), linkify=True)
    fluid = tables.Column(_("Representative fluid"))
    stored_phase = tables.Column(_("Phase"))
    rate = NumberColumn(_("Estimated rate"), "estimated_rate_mm_per_year", digits=None)
    extent = tables.Column(_("Extent of thinning"))


class ComponentTable(Table):
    name = tables.Column(_("Component"), linkify=True)
    geometry = tables.Column(_("Shape"))
    description = tables.Column(_("Description"))
    diameter = NumberColumn(_("Inside diameter"), "inside_diameter_mm", digits=None)
    furnished = NumberColumn(_("Furnished"), "furnished_thickness_mm", digits=None)
    minimum = NumberColumn(_("Given minimum"), "minimum_thickness_mm", digits=None)
    outside = tables.Column(_("Outside"))
    location_count = NumberColumn(_("Locations"), "location_count")
    retired = DayColumn(_("Removed on"), "retired_date")
    actions = RowActions()
