"""What a job could not assess and why: the things to mend, and the whole list."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.http import Http404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.tables import UNBROKEN, SearchFilter, Table
from apps.core.views.lists import ListPage
from apps.equipment.models import Equipment, Unit
from apps.rbi.job import KIND


class FailureTable(Table):
    tag = tables.Column(
        _("Tag"), attrs=UNBROKEN, linkify=lambda record: reverse("equipment-detail", args=[record["equipment"]])
    )
    unit = tables.Column(_("Unit"))
    message = tables.TemplateColumn(template_name="rbi/failure.html", verbose_name=_("What to mend"))
    place = tables.Column(_("Record"))
    components = tables.Column(_("Components"))

    def value_message(self, record: dict[str, Any]) -> Any:
        return record["message"]


class FailureFilter(SearchFilter):
    search_fields = ["tag", "name"]
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=Unit.objects.all())

    def __init__(self, *args: Any, scope: Any, **kwargs: Any) -> None:
        super().__init__(*args, scope=scope.site, **kwargs)


class FailureList(ListPage):
    title = _("Not assessed")
    listed = Equipment
    table_class = FailureTable
    filter_class = FailureFilter
    empty_text = _("Equipment that this job could not assess is listed here once it has ended.")

    def get_queryset(self) -> Any:
        if self.record.kind != KIND:
            raise Http404
        return Equipment.objects.visible_to(self.actor).within(self.record.site)

    def get_rows(self, filtered: Any) -> list[dict[str, Any]]:
        units = dict(filtered.values_list("pk", "unit__name"))
        return [
            obstacle
            | {"equipment": failure["equipment"], "tag": failure["tag"], "unit": units[failure["equipment"]]}
            | {"components": ", ".join(obstacle["components"])}
            for failure in self.record.presented_result["failures"]
            if failure["equipment"] in units
            for obstacle in failure["obstacles"]
        ]
