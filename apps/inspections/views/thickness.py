from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import Any

import django_filters
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.rights import Right
from apps.core.tables import SearchFilter, tag_search, text_search
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import FormPage
from apps.equipment.models import Component, Equipment, Location
from apps.inspections import tables
from apps.inspections.charts import thickness_chart
from apps.inspections.explanations import described_readings
from apps.inspections.forms import CampaignForm
from apps.inspections.labels import INSPECTION_KINDS
from apps.inspections.models import Inspection, Reading
from apps.inspections.survey import Survey, survey
from apps.inspections.worksheet import thickness_sheets


class InspectionFilter(SearchFilter):
    search_fields = ["equipment__tag", "inspector", "report_reference", "scope", "findings"]
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=list(INSPECTION_KINDS.items()))


class SiteInspectionList(ListPage):
    listed = Inspection
    related = ("equipment",)
    table_class = tables.InspectionTable
    filter_class = InspectionFilter
    import_kind = "inspections"
    empty_text = _("Open an equipment to record its inspections.")


class InspectionList(SiteInspectionList):
    is_tab = True
    hidden_columns = ("equipment",)
    add_label = _("Record an inspection")
    empty_text = _("Record past inspections with their grades: each one narrows the doubt in the risk.")


class ReadingFilter(SearchFilter):
    search_fields = ["location__name", "note"]
    component = django_filters.ModelChoiceFilter(
        "location__component", label=_("Component"), queryset=Component.objects.all()
    )
    review = django_filters.ChoiceFilter(
        label=_("Review"),
        choices=[("excluded", _("Excluded")), ("corrected", _("Corrected")), ("confirmed", _("Confirmed"))],
        method="by_decision",
    )

    def by_decision(self, queryset: QuerySet[Reading], _name: str, decision: str) -> QuerySet[Reading]:
        tests = {
            "excluded": Q(is_excluded=True),
            "corrected": Q(first_thickness_mm__isnull=False),
            "confirmed": Q(is_excluded=False) & ~Q(confirmed_flags=""),
        }
        return queryset.filter(tests[decision])


class _MeasuringPage(ListPage):
    is_tab = True
    add_label = _("Enter readings")
    import_kind = "readings"

    def get_add_url(self) -> str:
        return str(self.record.url("campaign"))


class SiteReadingFilter(ReadingFilter):
    component = None

    def search(self, queryset: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        """Only where the text occurs at all: one condition over three tables would read every reading."""
        holders = {
            "location__name": (Location.objects.all(), "name"),
            "note": (Reading.objects.exclude(note=""), "note"),
            "location__component__equipment__tag": (Equipment.objects.all(), "tag"),
        }
        found = [lookup for lookup, (records, name) in holders.items() if tag_search(records, [name], text).exists()]
        if not found:
            return queryset.none()
        return text_search(queryset.exclude(note="") if found == ["note"] else queryset, found, text)


class SiteReadingList(ListPage):
    listed = Reading
    related: tuple[str, ...] = ("location__component__equipment", "source__file")
    table_class = tables.ReadingTable
    filter_class: type[SearchFilter] = SiteReadingFilter
    import_kind = "readings"
    empty_text = _("Enter the thickness readings of each campaign, to obtain corrosion rates and remaining life.")

    def get_queryset(self) -> Any:
        return super().get_queryset().defer("source__preview")


class ReadingList(_MeasuringPage, SiteReadingList):
    template_name = "inspections/reading_list.html"
    filter_class = ReadingFilter
    hidden_columns = ("equipment",)


class LocationFilter(SearchFilter):
    component = django_filters.ModelChoiceFilter(label=_("Component"), queryset=Component.objects.all())


class ThicknessPage(_MeasuringPage):
    template_name = "inspections/thickness.html"
    title = _("Thickness")
    listed = Location
    related = ("component",)
    table_class = tables.LocationTable
    filter_class = LocationFilter
    empty_text = _("Open a component to add its monitoring locations, then enter their readings.")

    @cached_property
    def survey(self) -> Survey:
        return survey(self.record, timezone.localdate())

    def get_rows(self, filtered: Any) -> Iterable[Any]:
        kept = set(filtered.values_list("pk", flat=True))
        return [row for row in self.survey.rows if row["record"].pk in kept]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(survey=self.survey, summary=self.survey.summary(), **kwargs)


class CampaignPage(FormPage[Equipment]):
    template_name = "inspections/campaign.html"
    right = Right.INSPECT
    form_class = CampaignForm
    title = _("Enter readings")
    done_message = ""

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "equipment": self.record}

    def submit(self, form: CampaignForm) -> str:
        messages.success(self.request, _("Readings recorded: {count}.").format(count=len(form.store())))
        return self.record.url("thickness")


class LocationPage(RecordPage[Location]):
    template_name = "inspections/location.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        component = self.record.component
        found = survey(component.equipment, timezone.localdate(), only=component)
        row = next((row for row in found.rows if row["record"] == self.record), None)
        for analysis in (each for each in found.analyses if self.record.name in each.locations):
            kwargs["chart"] = thickness_chart(analysis, self.record)
            kwargs["sheets"] = thickness_sheets(analysis.input, analysis.result, self.record.name)
        readings = described_readings(self.actor, self.record)
        last = readings[-1]["record"].date if readings else date.min
        return super().get_context_data(
            survey=found, row=row, readings=readings, later_repairs=self.record.repairs.filter(date__gt=last), **kwargs
        )
