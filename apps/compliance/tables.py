from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from apps.compliance import labels
from apps.compliance.listing import listed_as
from apps.compliance.models import RegisterEntry
from apps.compliance.register import facts_of
from apps.compliance.standing import STATES, STATES_ANYWHERE, badges_of
from apps.core.tables import UNBROKEN, DayColumn, NumberColumn, RowActions, SearchFilter, Table
from apps.equipment.models import Unit

DECREE_COLUMNS = ("regulation", "requalification", "programme")
CODE_COLUMNS = ("internal", "on_stream", "external")


def _date_column(kind: str) -> DayColumn:
    return DayColumn(labels.DATE_KINDS[kind], f"listed_standing__{kind}")


class StandingTable(Table):
    tag = tables.Column(_("Tag"), linkify=lambda record: record.url("compliance"), attrs=UNBROKEN)
    name = tables.Column(_("Name"))
    regulation = _date_column("regulation")
    requalification = _date_column("requalification")
    programme = _date_column("programme")
    internal = _date_column("internal")
    on_stream = _date_column("on_stream")
    external = _date_column("external")
    devices = DayColumn(_("Safety devices"), "listed_standing__devices")
    state = tables.Column(_("State"), accessor="listed_standing__states", orderable=False)

    def render_state(self, value: str) -> str:
        return format_html_join(" ", '<span class="badge {}">{}</span>', badges_of(value.split()))

    def value_state(self, value: str) -> str:
        return ", ".join(label for _tone, label in badges_of(value.split()))


class StandingFilter(SearchFilter):
    search_fields = ["tag", "name"]
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=Unit.objects.all())
    show = django_filters.ChoiceFilter(label=_("State"), choices=list(STATES.items()), method="in_state")

    def __init__(self, *args: Any, scope: Any, **kwargs: Any) -> None:
        super().__init__(*args, scope=scope, **kwargs)
        if scope.rules != "decree_21_261":
            self.filters["show"].extra["choices"] = [(each, STATES[each]) for each in STATES_ANYWHERE]

    def in_state(self, queryset: QuerySet[Any], _name: str, state: str) -> QuerySet[Any]:
        return queryset.filter(listed_as(state))


class DeviceTable(Table):
    tag = tables.Column(_("Tag"), attrs=UNBROKEN)
    equipment = tables.Column(_("Equipment"), linkify=lambda value: value.url("compliance"), order_by="equipment__tag")
    kind = tables.Column(_("Kind"))
    pressure = NumberColumn(_("Set pressure"), "set_pressure_mpa", digits=None)
    checked = DayColumn(_("Last set or checked on"), "checked_date")
    due = DayColumn(_("Due next"), "due_date")
    certificate_reference = tables.Column(_("Certificate reference"))
    certificate = tables.Column(_("Certificate"), linkify=lambda value: value and value.url("file"), orderable=False)
    actions = RowActions()


class DeviceFilter(SearchFilter):
    search_fields = ["tag", "equipment__tag", "certificate_reference"]
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=list(labels.DEVICE_KINDS.items()))


class EntryTable(Table):
    number = tables.Column(_("Entry"))
    date = DayColumn(_("Date"), "date")
    kind = tables.Column(_("Kind"))
    details = tables.TemplateColumn(template_name="compliance/entry.html", verbose_name=_("Details"), orderable=False)
    corrects_number = tables.Column(_("Corrects entry"))
    reason = tables.Column(_("Reason"))
    next_due = DayColumn(_("Next inspection"), "next_due_date")
    entered_by = tables.Column(_("Entered by"))

    def value_details(self, record: RegisterEntry) -> str:
        return "\n".join(f"{label}: {text}" for label, text in facts_of(record) if text)


class EntryFilter(SearchFilter):
    search_fields = ["entered_by", "reason", "values__inspector", "values__report_reference", "values__findings"]
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=list(labels.ENTRY_KINDS.items()))
