from typing import Any

from django.conf import settings
from django.db.models import Min, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.core.exports import EXPORTS
from apps.core.rights import Right
from apps.core.tables import count_of
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.plans import forms, workflow
from apps.plans.adjusting import adjustment_obstacles, task_add
from apps.plans.exports import task_rows
from apps.plans.models import Deferral, Plan, Task, with_standing
from apps.plans.readiness import obstacles_of
from apps.plans.revisions import unkept_adjustments
from apps.plans.summary import plan_summary
from apps.plans.tables import AwaitingFilter, AwaitingTable, PlanFilter, PlanTable
from apps.plans.views.acts import ActPage


class SitePlanList(ListPage):
    listed = Plan
    related = ("equipment",)
    table_class = PlanTable
    filter_class = PlanFilter
    empty_text = _("Each assessment drafts a plan. Open an equipment, complete its checklist and press Assess.")

    def get_queryset(self) -> Any:
        plans = with_standing(super().get_queryset())
        kept = Task.objects.filter(plan=OuterRef("pk"), is_dropped=False).order_by().values("plan")
        counted = {
            "first_due_date": Subquery(kept.annotate(first=Min("due_date")).values("first")),
            "task_count": count_of(Task.objects.filter(is_dropped=False), "plan"),
        }
        return plans.annotate(**counted).order_by("-pk")


class AwaitingList(SitePlanList):
    """Of all the organisation's sites, the longest waiting first."""

    template_name = "plans/awaiting.html"
    title = _("To approve")
    related = ("equipment__site",)
    table_class = AwaitingTable
    filter_class = AwaitingFilter
    empty_text = _("No plan awaits approval. A plan comes here when an engineer submits it.")

    def get_queryset(self) -> Any:
        return super().get_queryset().filter(state=Plan.State.SUBMITTED).order_by("submitted_at")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        deferrals = Deferral.objects.visible_to(self.actor).within(self.record).filter(state=Deferral.State.REQUESTED)
        return super().get_context_data(deferrals=deferrals.select_related("task__plan__equipment").reverse(), **kwargs)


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
        plans = self.record.equipment.plans
        return super().get_context_data(
            latest=plans.first(),
            in_force=plans.filter(state=Plan.State.APPROVED).first(),
            obstacles=obstacles_of(self.record) if self.record.is_pending else [],
            unkept=unkept_adjustments(self.record),
            languages=settings.LANGUAGES,
            **plan_summary(self.record),
            **kwargs,
        )


class AddTaskPage(ActPage[Plan]):
    right = Right.ENGINEER
    title = _("Add a task")
    form_class = forms.AddTaskForm

    def obstacles(self) -> list[str]:
        return adjustment_obstacles(self.record)

    def submit(self, form: forms.AddTaskForm) -> str:
        task = task_add(actor=self.actor, plan=self.record, **form.cleaned_data)
        return f"{self.record.get_absolute_url()}#{task.code}"


class SubmitPage(ActPage[Plan]):
    right = Right.ENGINEER
    title = submit_label = _("Submit for approval")
    form_class = forms.SubmitForm
    done_message = _("The plan is submitted, and awaits a manager.")

    def obstacles(self) -> list[str]:
        return workflow.submission_obstacles(self.record)

    def submit(self, form: forms.SubmitForm) -> str:
        return workflow.plan_submit(actor=self.actor, plan=self.record, **form.cleaned_data).get_absolute_url()


class ReturnPage(ActPage[Plan]):
    right = Right.APPROVE
    title = submit_label = _("Return with a comment")
    form_class = forms.CommentForm
    done_message = _("The plan is returned to the engineer.")

    def obstacles(self) -> list[str]:
        return workflow.decision_obstacles(self.record)

    def submit(self, form: forms.CommentForm) -> str:
        return workflow.plan_return(actor=self.actor, plan=self.record, **form.cleaned_data).get_absolute_url()


class ApprovePage(ActPage[Plan]):
    template_name = "plans/approve.html"
    right = Right.APPROVE
    title = submit_label = _("Approve")
    form_class = forms.ApproveForm
    done_message = _("The plan is approved, and its tasks are open.")

    def obstacles(self) -> list[str]:
        return workflow.approval_obstacles(self.record) or self.as_author(self.record.author_ids)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return plan_summary(self.record) | super().get_context_data(**kwargs)

    def submit(self, form: forms.ApproveForm) -> str:
        return workflow.plan_approve(actor=self.actor, plan=self.record, **form.cleaned_data).get_absolute_url()
