import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from apps.core.tables import UNBROKEN, DayColumn, SearchFilter, Table
from apps.plans.models import Plan
from apps.rbi.labels import RISK_LEVELS
from apps.rbi.tables import RiskColumn


class PlanFilter(SearchFilter):
    search_fields = ["equipment__tag", "equipment__name"]
    # Not named "state": the list would then show its filters even when there is no plan.
    status = django_filters.ChoiceFilter("state", label=_("State"), choices=Plan.State.choices)
    risk_level = django_filters.ChoiceFilter(
        "assessment__risk_level", label=_("Risk"), choices=list(RISK_LEVELS.items())
    )


class PlanTable(Table):
    revision = tables.Column(_("Plan"), linkify=True, attrs=UNBROKEN)
    equipment = tables.Column(_("Equipment"), linkify=True, attrs=UNBROKEN, order_by="equipment__tag")
    status = tables.Column(_("State"), order_by="state")
    first_due_date = DayColumn(_("First task due"), "first_due_date")
    risk = RiskColumn("assessment__")
    task_count = tables.Column(_("Tasks"))
    date = DayColumn(_("Date of the plan"), "assessment__rbi_date")
    pdf = tables.TemplateColumn(
        template_name="plans/pdf_link.html", verbose_name=_("Document"), orderable=False, exclude_from_export=True
    )

    def render_revision(self, record: Plan) -> str:
        return str(record)

    def value_revision(self, value: int) -> int:
        return value
