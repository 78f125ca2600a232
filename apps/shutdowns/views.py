from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.exports import workbook_download
from apps.core.rights import Right
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import AddPage, FormPage
from apps.plans.models import Plan
from apps.shutdowns import labels, tables, wording
from apps.shutdowns.accepting import acceptance_obstacles, acceptance_request, left_outside, lines_to_book
from apps.shutdowns.charts import site_charts
from apps.shutdowns.exports import sheets_of
from apps.shutdowns.forms import PlanningForm, TaskRateForm
from apps.shutdowns.gathering import EXAMPLE_RATES, fresh_assessments, omitted, rates_by_kind
from apps.shutdowns.models import Schedule, ScheduleLine, Shutdown, TaskRate
from apps.shutdowns.planning import default_end_date, planning_request


def _example_rates(site: Site) -> list[dict[str, Any]]:
    """Those still in use."""
    own = rates_by_kind(site)[""]
    return [
        each | {"task": task, "label": labels.TASKS[task]} for task, each in EXAMPLE_RATES.items() if task not in own
    ]


class ShutdownList(ListPage):
    template_name = "shutdowns/list.html"
    listed = Shutdown
    table_class = tables.ShutdownTable
    filter_class = tables.ShutdownFilter
    add_label = _("Add a shutdown")
    empty_text = _("Enter the coming shutdowns, with their hours and budgets. The planner then shares out the work.")

    def get_queryset(self) -> Any:
        return super().get_queryset().prefetch_related("units")


class RateList(ListPage):
    template_name = "shutdowns/rates.html"
    title = _("Hours and costs")
    listed = TaskRate
    table_class = tables.RateTable
    filter_class = tables.RateFilter
    add_label = _("Add a rate")
    empty_text = _("Enter what each kind of task takes on this site, for all equipment or for one kind.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(examples=_example_rates(self.record), **kwargs)


class RateAddPage(AddPage):
    form_class = TaskRateForm
    title = _("Add a rate")

    def form_options(self) -> dict[str, Any]:
        return super().form_options() | {"initial": {"task": self.request.GET.get("task")}}


class ScheduleList(ListPage):
    template_name = "shutdowns/list.html"
    listed = Schedule
    related = ("created_by", "acceptance")
    table_class = tables.ScheduleTable
    filter_class = tables.ScheduleFilter
    empty_text = _("Assess the equipment, enter the shutdowns, then press “Plan the shutdowns”.")

    def get_queryset(self) -> Any:
        return super().get_queryset().defer(*Schedule.DOCUMENTS)


class PlanningPage(FormPage[Site]):
    template_name = "shutdowns/planning.html"
    right = Right.ENGINEER
    form_class = PlanningForm
    title = submit_label = _("Plan the shutdowns")
    done_message = ""

    def form_options(self) -> dict[str, Any]:
        measure = "area_risk" if self.record.injury_usd is None else "financial_risk"
        return {"initial": {"end_date": default_end_date(self.record), "risk_measure": measure}}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        ready = list(fresh_assessments(self.record).values_list("equipment", flat=True))
        counts = {"ready": len(ready), "omitted": len(omitted(self.record, ready))}
        return super().get_context_data(examples=_example_rates(self.record), **counts, **kwargs)

    def submit(self, form: PlanningForm) -> str:
        return planning_request(actor=self.actor, site=self.record, **form.cleaned_data).get_absolute_url()


class LineList(ListPage):
    listed = ScheduleLine
    filter_class = tables.LineFilter
    layout: type[tables.LineTable]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.table_class = self.layout.of(self.record)
        return super().get(request, *args, **kwargs)


class SchedulePage(LineList):
    template_name = "shutdowns/schedule.html"
    title = _("Timeline")
    layout = tables.TimelineTable

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        schedule = self.record
        is_open = schedule.is_found and not schedule.is_accepted
        return super().get_context_data(
            verdict=wording.verdict_of(schedule),
            notices=wording.notices_of(schedule),
            scope_note=wording.scope_note(),
            obstacles=acceptance_obstacles(schedule) if is_open else [],
            is_open=is_open,
            totals=[(labels.STRATEGIES[name], each) for name, each in (schedule.result["totals"] or {}).items()],
            charts=list(site_charts(schedule)) if schedule.is_found else [],
            unmet=wording.unmet_dates(schedule),
            omitted=wording.omissions(schedule),
            **kwargs,
        )


class RankingPage(LineList):
    template_name = "shutdowns/ranking.html"
    title = _("Budget ranking")
    layout = tables.RankingTable
    empty_text = _("This schedule has no graded inspection. Give the shutdowns more hours or money, and plan again.")

    def get_queryset(self) -> Any:
        return super().get_queryset().exclude(rank=None)


class LinePage(RecordPage[ScheduleLine]):
    template_name = "shutdowns/line.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        line, schedule = self.record, self.record.schedule
        item = next(each for each in schedule.input["equipment"] if each["study"]["name"] == line.tag)
        rates = schedule.input["tasks"] | item["tasks"]
        return super().get_context_data(
            schedule=schedule,
            strategies=[
                (
                    label,
                    line.result[name],
                    [each | {"work": wording.work_of(each)} for each in line.result[name]["visits"]],
                )
                for name, label in labels.STRATEGIES.items()
            ],
            rates=[rates[task] | {"label": label} for task, label in labels.TASKS.items()],
            component_count=len(item["study"]["components"]),
            **tables.tracks_of(schedule, line),
            **kwargs,
        )


class ScheduleExcel(RecordPage[Schedule]):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return workbook_download(sheets_of(self.record), f"{self.record.site}-{self.record}")


class AcceptancePage(FormPage[Schedule]):
    template_name = "shutdowns/accept.html"
    right = Right.ENGINEER
    form_class = forms.Form
    title = submit_label = _("Accept the schedule")
    done_message = ""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        plans = Plan.objects.filter(assessment__in=lines_to_book(self.record).values("assessment"))
        return super().get_context_data(
            obstacles=acceptance_obstacles(self.record),
            notices=left_outside(self.record) + wording.notices_of(self.record),
            plan_count=plans.count(),
            approved=plans.filter(state=Plan.State.APPROVED).count(),
            submitted=plans.filter(state=Plan.State.SUBMITTED).count(),
            **kwargs,
        )

    def submit(self, form: forms.Form) -> str:
        return acceptance_request(actor=self.actor, schedule=self.record).get_absolute_url()
