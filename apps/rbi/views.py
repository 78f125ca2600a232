import json
from typing import Any

import django_filters
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from apps.core.exports import EXPORTS, download
from apps.core.rights import Right
from apps.core.tables import SearchFilter
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import FormPage
from apps.rbi import labels, summary
from apps.rbi.charts import component_charts
from apps.rbi.forms import AssessEquipmentForm, AssessSiteForm
from apps.rbi.job import assessment_request
from apps.rbi.matrix import component_matrix
from apps.rbi.models import Assessment
from apps.rbi.outdated import reason_counts
from apps.rbi.series import half_year_export, half_years
from apps.rbi.tables import AssessmentTable
from apps.rbi.to_review import assessments_with_mark
from apps.rbi.worksheets import component_sheets


class AssessmentFilter(SearchFilter):
    search_fields = ["equipment__tag", "riskiest_component"]
    risk_level = django_filters.ChoiceFilter(label=_("Risk"), choices=list(labels.RISK_LEVELS.items()))
    outcome = django_filters.ChoiceFilter(label=_("Outcome"), choices=list(labels.OUTCOMES.items()))


class MarkedAssessmentTable(AssessmentTable):
    def render_state(self, record: Any) -> Any:
        state = super().render_state(record)
        return f"{state} · {_('To review')}" if record.is_to_review else state


class SiteAssessmentList(ListPage):
    listed = Assessment
    related = ("equipment", "standing", "created_by")
    table_class = MarkedAssessmentTable
    filter_class = AssessmentFilter
    empty_text = _("Open an equipment, complete its checklist and press Assess.")

    def get_queryset(self) -> Any:
        return assessments_with_mark(super().get_queryset().defer(*Assessment.DOCUMENTS))


class AssessmentList(SiteAssessmentList):
    is_tab = True
    hidden_columns = ("equipment",)
    empty_text = _("Complete the checklist on the overview, then press Assess.")


class AssessPage(FormPage[Any]):
    right = Right.ENGINEER
    form_class = AssessEquipmentForm
    title = submit_label = _("Assess")
    done_message = ""

    def submit(self, form: Any) -> str:
        return assessment_request(actor=self.actor, subject=self.record, **form.cleaned_data).get_absolute_url()


class AssessSitePage(AssessPage):
    form_class = AssessSiteForm  # type: ignore[assignment]
    title = _("Assess the site")
    template_name = "rbi/assess_site.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(counts=reason_counts(self.record), **kwargs)

    def submit(self, form: Any) -> str:
        day, only_outdated = form.cleaned_data["rbi_date"], not form.cleaned_data["everything"]
        try:
            job = assessment_request(actor=self.actor, subject=self.record, rbi_date=day, only_outdated=only_outdated)
        except ValidationError as error:
            if getattr(error, "code", "") != "up_to_date":
                raise
            messages.success(self.request, error.messages[0])
            return str(self.record.url("assess"))
        return job.get_absolute_url()


class _AssessmentPage(RecordPage[Assessment]):
    def component(self, number: int) -> dict[str, Any]:
        """One component's row, charts and half-year table."""
        given, result = self.record.input, self.record.result
        if not 1 <= number <= len(result["components"]):
            raise Http404
        component = result["components"][number - 1]
        return {
            "component": summary.component_row(component, self.record.thickness[number - 1], number),
            "charts": component_charts(given, result, component),
            "half_years": half_years(given, result, component),
        }


class AssessmentPage(_AssessmentPage):
    template_name = "rbi/assessment.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        given, result, wanted = self.record.input, self.record.result, request.GET.get("export", "")
        name = f"{result['name']}-{self.record.rbi_date}"
        if wanted in EXPORTS:
            return EXPORTS[wanted](half_year_export(given, result), name)
        if wanted == "input":
            return download(
                json.dumps(given, indent=2, ensure_ascii=False).encode(), "application/json", f"{name}.json"
            )
        if "unchanged" in request.GET:
            messages.success(request, _("Nothing has changed since this assessment, so no new one was stored."))
            return redirect(self.record)
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        result, rows = self.record.result, summary.component_rows(self.record)
        asked = self.request.GET.get("component") or None
        shown = next((row for row in rows if str(row["number"]) == asked), None) or next(
            (row for row in rows if row["name"] == result["governing_component"]), rows[0]
        )
        kinds = {
            kind: label for kind, label in labels.CONSEQUENCE_KINDS.items() if shown["consequence"]["categories"][kind]
        }
        kind = self.request.GET.get("consequence", "") if self.request.GET.get("consequence") in kinds else "overall"
        return super().get_context_data(
            rows=rows,
            kinds=kinds,
            kind=kind,
            matrix_now=component_matrix(result, kind=kind),
            matrix_without=component_matrix(result, "without_plan", -1, kind),
            matrix_with=component_matrix(result, "with_plan", -1, kind),
            **summary.headlines(self.record),
            **self.component(shown["number"]),
            **kwargs,
        )


class WorksheetPage(_AssessmentPage):
    template_name = "rbi/worksheet.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        record, shown = self.record, self.component(kwargs["number"])
        return super().get_context_data(
            assessment=record,
            sheets=component_sheets(record.input, record.result, record.thickness, kwargs["number"] - 1),
            notices=record.notices(shown["component"]["name"]),
            damage_bars=summary.damage_bars(shown["component"]),
            cost_bars=summary.cost_bars(shown["component"]),
            **shown,
            **kwargs,
        )
