from typing import Any

from django.conf import settings
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.core.exports import EXPORTS
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.plans.exports import task_rows
from apps.plans.models import Plan, with_standing
from apps.plans.summary import plan_summary
from apps.plans.tables import PlanFilter, PlanTable


class SitePlanList(ListPage):
    listed = Plan
    related = ("equipment",)
    table_class = PlanTable
    filter_class = PlanFilter
    empty_text = _("Each assessment drafts a plan. Open an equipment, complete its checklist and press Assess.")

    def get_queryset(self) -> Any:
        plans = with_standing(super().get_queryset())
        return plans.annotate(first_due_date=Min("tasks__due_date"), task_count=Count("tasks")).order_by("-pk")


class PlanList(SitePlanList):
    is_tab = True
    hidden_columns = ("equipment",)
    empty_text = _("Each assessment drafts a plan. Complete the checklist on the overview, then press Assess.")


class PlanPage(RecordPage[Plan]):
    template_name = "plans/plan.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if export := EXPORTS.get(request.GET.get("export", "")):
            return export(task_rows(self.record), self.record.file_name)
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            latest=self.record.equipment.plans.first(),
            languages=settings.LANGUAGES,
            **plan_summary(self.record),
            **kwargs,
        )
