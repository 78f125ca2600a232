from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Case, QuerySet, When
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.tables import UNBROKEN, DayColumn, DayFilter, NumberColumn, SearchFilter, Table, text_search
from apps.pipelines.digs import labels
from apps.pipelines.models import Dig, DigMeasurement, InspectionRun

PRIORITY_STYLES = {"immediate": "overdue", "scheduled": "flag"}
STATE_STYLES = {"started": "running", "closed": "ok"}


def _ranked(rows: QuerySet[Any], key: str, codes: Any, is_descending: bool) -> tuple[QuerySet[Any], bool]:
    rank = Case(*(When(**{key: code}, then=position) for position, code in enumerate(codes)))
    return rows.order_by(rank.desc() if is_descending else rank.asc(), "number"), True


class DigTable(Table):
    number = tables.Column(_("Dig"), linkify=True, attrs=UNBROKEN)
    state = tables.Column(_("State"))
    priority = tables.Column(_("Priority"))
    due = DayColumn(_("Due date"), "due_date")
    start = NumberColumn(_("Distance"), "start_m", None)
    joint = tables.Column(_("Joint"))
    defects = tables.Column(_("Defects"), orderable=False)
    deepest = NumberColumn(_("Reported depth"), "deepest_percent")
    repairs = tables.Column(_("Repairs"), orderable=False)
    run = tables.Column(_("Inspection run"), order_by="run__inspection_date", attrs=UNBROKEN)

    def render_number(self, record: Dig) -> str:
        return str(record)

    def value_state(self, record: Dig) -> str:
        return record.state_label

    def render_state(self, record: Dig) -> str:
        return format_html('<span class="badge {}">{}</span>', STATE_STYLES.get(record.state, ""), record.state_label)

    def order_state(self, queryset: QuerySet[Any], is_descending: bool) -> Any:
        return _ranked(queryset, "state", labels.STATES, is_descending)

    def value_priority(self, record: Dig) -> str:
        return record.priority_label

    def render_priority(self, record: Dig) -> str:
        style = PRIORITY_STYLES.get(record.priority, "") if record.is_unfinished else ""
        return format_html('<span class="badge {}">{}</span>', style, record.priority_label)

    def order_priority(self, queryset: QuerySet[Any], is_descending: bool) -> Any:
        return _ranked(queryset, "priority", labels.PRIORITIES, is_descending)

    def value_due(self, record: Dig) -> Any:
        return record.due_date

    def render_due(self, record: Dig) -> str:
        day = formats.day(record.due_date)
        is_late = record.is_unfinished and record.due_date and record.due_date < timezone.localdate()
        return format_html('{} <span class="badge overdue">{}</span>', day, _("Overdue")) if is_late else day

    def value_defects(self, record: Dig) -> str:
        return ", ".join(each["id"] for each in record.listed_defects)

    def render_defects(self, record: Dig) -> str:
        ids = [each["id"] for each in record.listed_defects]
        return ", ".join(ids[:3]) + (f" (+{len(ids) - 3})" if len(ids) > 3 else "")

    def render_repairs(self, record: Dig) -> str:
        kinds = dict.fromkeys(str(labels.REPAIRS[each.kind]) for each in record.repairs.all())
        return ", ".join(kinds) or str(self.default)

    def render_run(self, value: InspectionRun) -> str:
        return str(value)


class DigFilter(SearchFilter):
    search_fields = ["joint", "notes"]
    status = django_filters.ChoiceFilter("state", label=_("State"), choices=labels.STATES)
    priority = django_filters.ChoiceFilter(label=_("Priority"), choices=labels.PRIORITIES)
    run = django_filters.ModelChoiceFilter(label=_("Inspection run"), queryset=InspectionRun.objects.all())
    until = DayFilter("due_date", "lte", label=_("Due by"))

    def search(self, queryset: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        """Also by a dig's name, or by the whole id of one of its defects."""
        asked = text.casefold()
        named = [
            dig.pk
            for dig in queryset.select_related(None).prefetch_related(None).only("number", "defects")
            if asked in str(dig).casefold() or any(asked == each["id"].casefold() for each in dig.defects)
        ]
        return text_search(queryset, self.search_fields, text) | queryset.filter(pk__in=named)


class _Computed(NumberColumn):
    """Of a row that is no query: sorted by the table itself."""

    def order(self, queryset: Any, is_descending: bool) -> tuple[Any, bool]:
        return queryset, False


class MeasurementTable(Table):
    """Its rows are those of `accuracy.compared`."""

    dig = tables.Column(_("Dig"), linkify=lambda record: record["address"], attrs=UNBROKEN, order_by="number")
    defect = tables.Column(_("Defect"))
    date = DayColumn(_("Date"), "date")
    outcome = tables.Column(_("Outcome"))
    reported = _Computed(_("Reported depth"), "reported_percent", 3)
    measured = _Computed(_("Measured depth"), "measured_percent", 3)
    error = _Computed(_("Measured less reported"), "error_percent", 3)
    verdict = tables.Column(_("Tool's tolerance"))
    reported_length = _Computed(_("Reported length"), "reported_length_mm")
    length = _Computed(_("Measured length"), "length_mm")

    def value_verdict(self, value: str) -> str:
        return value

    def render_verdict(self, value: str, record: Any) -> str:
        return format_html('<span class="badge {}">{}</span>', "overdue" if record["is_undersized"] else "", value)


class MeasurementFilter(SearchFilter):
    search_fields = ["defect", "notes"]
    outcome = django_filters.ChoiceFilter(label=_("Outcome"), choices=labels.OUTCOMES)
    run = django_filters.ModelChoiceFilter("dig__run", label=_("Inspection run"), queryset=InspectionRun.objects.all())

    class Meta:
        model = DigMeasurement
        fields: list[str] = []
