"""A site's damage facts, a form a row."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.display import label_of, show
from apps.core.tables import UNBROKEN, DayColumn, RecordTable, SearchFilter
from apps.core.views.lists import ListPage
from apps.equipment.models import DamageFacts, Unit
from apps.equipment.models.damage import SUBJECTS
from apps.reviews.factor_display import Shown, record_statuses
from apps.reviews.review import RELATED, Review


class FactsFilter(SearchFilter):
    search_fields = ["equipment__tag", "equipment__name", "component__name", "note"]
    unit = django_filters.ModelChoiceFilter("equipment__unit", label=_("Unit"), queryset=Unit.objects.all())
    mechanism = django_filters.ChoiceFilter(label=_("Mechanism"), choices=list(SUBJECTS.items()))


class FactsTable(RecordTable):
    exported = DamageFacts
    leading = ("equipment", "component", "mechanism")

    equipment = tables.Column(
        _("Equipment"), order_by="equipment__tag", linkify=lambda value: value.url("review"), attrs=UNBROKEN
    )
    mechanism = tables.Column(_("Mechanism"), linkify=True)
    component = tables.Column(_("Component"), order_by="component__name", default=_("All"))
    state = tables.Column(_("State"), accessor="pk", orderable=False)
    facts = tables.Column(_("Facts"), accessor="pk", orderable=False, exclude_from_export=True)
    note = tables.Column(_("Source"))
    updated = DayColumn(_("Last change"), "updated_at")

    def render_state(self, record: DamageFacts) -> str:
        badges = ((each["badge"], each["label"]) for each in _statuses(record))
        return format_html_join(" ", '<span class="badge {}">{}</span>', badges) or formats.BLANK

    def value_state(self, record: DamageFacts) -> str:
        return ", ".join(each["label"] for each in _statuses(record))

    def render_facts(self, record: DamageFacts) -> str:
        stated: Any = ((record._meta.get_field(name), value) for name, value in record.stated().items())
        return " · ".join(f"{label_of(field)} = {show(field, value)}" for field, value in stated) or formats.BLANK


def _statuses(record: DamageFacts) -> list[Shown]:
    return record_statuses(record, Review(record.equipment))


class SiteFactsList(ListPage):
    title = _("Damage facts")
    template_name = "reviews/factor_list.html"
    listed = DamageFacts
    related = ("component",)
    table_class = FactsTable
    filter_class = FactsFilter
    empty_text = _("Enter the facts of cracking, hydrogen attack or brittleness on an equipment's Damage review tab.")

    def get_queryset(self) -> Any:
        in_place = super().get_queryset().filter(equipment__retired_date=None, component__retired_date=None)
        return in_place.prefetch_related(*(f"equipment__{each}" for each in RELATED)).order_by("equipment__tag", "pk")
