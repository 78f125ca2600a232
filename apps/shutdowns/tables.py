from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.tables import NUMERIC, UNBROKEN, DayColumn, NumberColumn, RowActions, SearchFilter, Table, heading
from apps.equipment.models import Unit
from apps.shutdowns import labels
from apps.shutdowns.charts import Pin, pins_of, place_of, year_pins
from apps.shutdowns.models import Schedule, ScheduleLine, Shutdown


class ShutdownTable(Table):
    name = tables.Column(_("Shutdown"))
    start_date = DayColumn(_("First day"), "start_date")
    end_date = DayColumn(_("Last day"), "end_date")
    units = tables.Column(_("Units"), orderable=False)
    hours = NumberColumn(_("Inspection hours"), "inspection_hours", digits=None)
    budget = NumberColumn(_("Budget"), "budget_usd", digits=None)
    actions = RowActions()

    def render_units(self, record: Shutdown) -> str:
        return ", ".join(map(str, record.units.all())) or str(_("The whole site"))


class ShutdownFilter(SearchFilter):
    search_fields = ["name", "notes"]
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=Unit.objects.all(), method="stopping")

    def stopping(self, shutdowns: QuerySet[Any], _name: str, unit: Unit) -> QuerySet[Any]:
        return (shutdowns.filter(units=unit) | shutdowns.filter(units=None)).distinct()


class RateTable(Table):
    task = tables.Column(_("Task"))
    equipment_kind = tables.Column(_("Kind of equipment"), default=_("Every kind"))
    hours = NumberColumn(_("Working hours"), "work_hours", digits=None)
    cost = NumberColumn(_("Cost"), "cost_usd", digits=None)
    actions = RowActions()


class RateFilter(SearchFilter):
    q = None
    task = django_filters.ChoiceFilter(label=_("Task"), choices=list(labels.TASKS.items()))


class ScheduleTable(Table):
    number = tables.Column(_("Schedule"), linkify=True)
    start_date = DayColumn(_("From the date"), "start_date")
    end_date = DayColumn(_("To the date"), "end_date")
    status = tables.Column(_("Outcome"))
    equipment_count = NumberColumn(_("Equipment"), "equipment_count", digits=None)
    hours = NumberColumn(_("Working hours"), "work_hours")
    cost = NumberColumn(_("Cost"), "cost_usd")
    mean_risk = tables.Column(_("Mean risk"), attrs=NUMERIC)
    accepted = DayColumn(_("Accepted on"), "acceptance__created_at")
    created_by = tables.Column(_("By"), accessor="created_by__name")

    def render_number(self, record: Schedule) -> str:
        return str(record)

    def render_mean_risk(self, record: Schedule) -> str:
        return formats.quantity(record.mean_risk, record.risk_key, 3)


class ScheduleFilter(SearchFilter):
    search_fields = ["created_by__name"]
    status = django_filters.ChoiceFilter(label=_("Outcome"), choices=list(labels.STATUSES.items()))


def tracks_of(schedule: Schedule, line: ScheduleLine) -> dict[str, Any]:
    """For templates/shutdowns/track.html."""
    stopping = (each for each in schedule.result["windows"] if not each["units"] or line.unit_name in each["units"])
    return {
        "years": year_pins(schedule),
        "windows": [Pin(place_of(schedule, each["date"]), each["name"]) for each in stopping],
        "lanes": [
            (name, labels.STRATEGIES[name], pins_of(schedule, line.result[name])) for name in ("schedule", "plain")
        ],
        "passed_at": line.limit_passed_date and place_of(schedule, line.limit_passed_date),
    }


class LineTable(Table):
    """A subclass is made for each schedule, whose measure gives the risks their unit."""

    schedule: Schedule
    tag = tables.Column(_("Equipment"), linkify=True, attrs=UNBROKEN)
    unit_name = tables.Column(_("Unit"))

    @classmethod
    def columns_for(cls, schedule: Schedule) -> dict[str, tables.Column]:
        raise NotImplementedError

    @classmethod
    def of(cls, schedule: Schedule) -> "type[Table]":
        return type(cls.__name__, (cls,), {"schedule": schedule, "Meta": cls.Meta, **cls.columns_for(schedule)})


def _risk_column(label: Any, key: str, schedule: Schedule) -> NumberColumn:
    column = NumberColumn(label, key, digits=3)
    column.verbose_name = heading(label, schedule.risk_key)
    return column


class TimelineTable(LineTable):
    class Meta:
        default = formats.BLANK
        attrs = {"class": "schedule-lines"}

    @classmethod
    def columns_for(cls, schedule: Schedule) -> dict[str, tables.Column]:
        return {
            "visits": tables.Column(
                _("Visits"), accessor="result", orderable=False, attrs={"td": {"class": "timeline-cell"}}
            ),
            "hours": NumberColumn(_("Hours"), "work_hours"),
            "cost": NumberColumn(_("Cost"), "cost_usd"),
            "risk": _risk_column(_("Mean risk"), "mean_risk", schedule),
            "plain_risk": _risk_column(_("Every 36 months"), "plain_risk", schedule),
            "passed": DayColumn(_("Limit passed"), "limit_passed_date"),
        }

    def render_visits(self, record: ScheduleLine) -> str:
        return render_to_string("shutdowns/track.html", tracks_of(self.schedule, record))

    def value_visits(self, record: ScheduleLine) -> str:
        return "\n".join(each.label for each in pins_of(self.schedule, record.result["schedule"]))

    def render_passed(self, record: ScheduleLine) -> str:
        return render_to_string("shutdowns/passed.html", {"line": record})

    def value_passed(self, record: ScheduleLine) -> Any:
        return record.limit_passed_date


class RankingTable(LineTable):
    class Meta:
        default = formats.BLANK
        sequence = ("rank", "...")
        order_by = "rank"

    @classmethod
    def columns_for(cls, schedule: Schedule) -> dict[str, tables.Column]:
        return {
            "rank": NumberColumn(_("Rank"), "rank", digits=None),
            "hours": NumberColumn(_("Hours"), "graded_hours"),
            "cost": NumberColumn(_("Cost"), "graded_cost_usd"),
            "avoided": _risk_column(_("Risk avoided"), "avoided_risk", schedule),
            "total_cost": NumberColumn(_("Cost so far"), "cumulative_cost_usd"),
            "share": NumberColumn(_("Share of the gain so far"), "cumulative_avoided_percent"),
        }


class LineFilter(SearchFilter):
    search_fields = ["tag", "unit_name"]
    shutdown = django_filters.ChoiceFilter(label=_("Shutdown"), method="visited_in")
    passes = django_filters.ChoiceFilter(
        label=_("Limit passed"), choices=[("yes", _("Yes")), ("no", _("No"))], method="passing"
    )

    def __init__(self, *args: Any, scope: Schedule, **kwargs: Any) -> None:
        super().__init__(*args, scope=scope, **kwargs)
        self.filters["shutdown"].extra["choices"] = [(pk, name) for name, pk in scope.basis["shutdowns"].items()]

    def visited_in(self, lines: QuerySet[Any], _name: str, shutdown_id: str) -> QuerySet[Any]:
        return lines.filter(shutdown_keys__contains=f"|{shutdown_id}|")

    def passing(self, lines: QuerySet[Any], _name: str, answer: str) -> QuerySet[Any]:
        return lines.filter(limit_passed_date__isnull=answer == "no")
