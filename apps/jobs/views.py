from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRedirect

from apps.core.tables import DayColumn, SearchFilter, Table
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.jobs.models import Job
from apps.jobs.services import job_cancel, job_run_again


class JobTable(Table):
    job = tables.Column(_("Job"), accessor="subject", linkify=True)
    state = tables.TemplateColumn(template_name="jobs/state.html", verbose_name=_("State"))
    created_at = DayColumn(_("Started"), "created_at")
    finished_at = DayColumn(_("Finished"), "finished_at")
    created_by = tables.Column(_("By"), accessor="created_by__name")

    def render_job(self, record: Job) -> str:
        return str(record)

    def value_state(self, record: Job) -> str:
        return record.status_text


class JobFilter(SearchFilter):
    search_fields = ["subject", "created_by__name"]
    state = django_filters.ChoiceFilter(label=_("State"), choices=Job.State.choices)


class JobList(ListPage):
    listed = Job
    related = ("created_by",)
    table_class = JobTable
    filter_class = JobFilter
    empty_text = _("Assessments and imports run as jobs. Open an equipment and press Assess to start one.")


class JobPage(RecordPage[Job]):
    template_name = "jobs/job.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(may_run=self.record.allows(self.actor, self.record.definition.right), **kwargs)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """The page polls itself, and leaves for the result when the job ends."""
        if not request.headers.get("HX-Request"):
            return super().get(request, *args, **kwargs)
        if self.record.is_active:
            return render(request, "jobs/progress.html", {"record": self.record})
        return HttpResponseClientRedirect(self.record.address or self.record.get_absolute_url())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        act = job_cancel if "cancel" in request.POST else job_run_again
        try:
            return redirect(act(actor=self.actor, job=self.record))
        except ValidationError as error:
            messages.error(request, error.messages[0])
            return redirect(self.record)
