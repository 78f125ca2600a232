from collections.abc import Iterator
from typing import Any

import django_tables2 as tables
import numpy as np
from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.exports import workbook_download
from apps.core.rights import Right
from apps.core.tables import DayColumn, NumberColumn, SearchFilter, Table, heading
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import FormPage
from apps.core.warnings import Notice, notices
from apps.pipelines import charts, labels
from apps.pipelines.comparisons.lists import LISTS
from apps.pipelines.comparisons.services import comparison_request
from apps.pipelines.models import InspectionRun, Pipeline, RunComparison
from apps.pipelines.runs.storage import part_of
from pressureguard.engine.pipelines.matching.comparison import WARNINGS

_URGENT = ("few_matched", "depths_shrink", "aligned_by_position")
_HALF_WIDTH = 460


class _FromSummary(NumberColumn):
    """Sorted in memory, since a summary is no column of the database."""

    def __init__(self, label: Any, key: str, digits: int | None = None) -> None:
        super().__init__(label, f"summary__{key}", digits)


class ComparisonTable(Table):
    later = tables.Column(_("Later run"), accessor="later__name", linkify=True)
    earlier = tables.Column(_("Earlier run"), accessor="earlier__name")
    years = _FromSummary(_("Years between"), "years", 3)
    matched = _FromSummary(labels.STATUSES["matched"], "matched_count")
    new = _FromSummary(labels.STATUSES["new"], "new_count")
    not_found = _FromSummary(labels.STATUSES["not_found"], "not_found_count")
    rate = _FromSummary(_("Mean growth rate"), "mean_rate_mm_per_year", 3)
    created_at = DayColumn(_("Compared on"), "created_at")


class ComparisonFilter(SearchFilter):
    search_fields = ["earlier__name", "later__name"]


class ComparisonList(ListPage):
    is_tab = True
    listed = RunComparison
    related = ("earlier", "later")
    table_class = ComparisonTable
    filter_class = ComparisonFilter
    add_label = _("Compare two runs")
    empty_text = _("With two runs of the line, a comparison gives the growth rate of each defect.")

    def get_rows(self, filtered: Any) -> list[Any]:
        return list(filtered)


class _RunChoice(forms.ModelChoiceField[InspectionRun]):
    def label_from_instance(self, obj: InspectionRun) -> str:
        return f"{obj} ({formats.day(obj.inspection_date)})"


class ComparisonForm(forms.Form):
    introduction = _("The runs are aligned on their girth welds, and each defect is looked for in the other run.")
    earlier = _RunChoice(None, label=_("Earlier run"))
    later = _RunChoice(None, label=_("Later run"))

    def __init__(self, *args: Any, pipeline: Pipeline, **kwargs: Any) -> None:
        runs = pipeline.runs.all()
        super().__init__(*args, **kwargs)
        self.initial = dict(zip(("later", "earlier"), runs[:2], strict=False))
        for name in ("earlier", "later"):
            self.fields[name].queryset = runs  # type: ignore[attr-defined]


class NewComparisonPage(FormPage[Pipeline]):
    right = Right.ENGINEER
    form_class = ComparisonForm
    title = _("Compare two runs")
    submit_label = _("Compare")
    done_message = ""

    def form_options(self) -> dict[str, Any]:
        return {"pipeline": self.record}

    def submit(self, form: ComparisonForm) -> str:
        return comparison_request(actor=self.actor, **form.cleaned_data).get_absolute_url()


def notices_of(comparison: RunComparison) -> list[Notice]:
    return notices(comparison.summary["warnings"], WARNINGS, _URGENT)


def _facts(comparison: RunComparison) -> dict[str, list[tuple[str, str]]]:
    summary = comparison.summary

    def shown(key: str, digits: int | None = 3) -> str:
        return formats.quantity(summary[key], key, digits)

    return {
        gettext("Growth of the matched defects"): [
            (gettext("Years between"), formats.number(summary["years"])),
            (gettext("Mean growth rate"), shown("mean_rate_mm_per_year")),
            (gettext("Median rate"), shown("median_rate_mm_per_year")),
            (gettext("Rate that 95 % stay under"), shown("p95_rate_mm_per_year")),
            (gettext("Highest rate"), shown("maximum_rate_mm_per_year")),
            (gettext("Gain in depth that sizing can explain"), shown("sizing_noise_percent")),
        ],
        gettext("Alignment"): [
            (gettext("Aligned on"), str(labels.ALIGNMENTS[summary["alignment"]])),
            (gettext("Aligned welds"), shown("aligned_weld_count", None)),
            (gettext("Welds only in the earlier run"), shown("earlier_only_weld_count", None)),
            (gettext("Welds only in the later run"), shown("later_only_weld_count", None)),
            (gettext("Stretch compared"), f"{shown('start_m', 7)} – {shown('end_m', 7)}"),
            (gettext("Drift between the odometers"), shown("odometer_drift_percent")),
            (gettext("Turn between the clocks, in minutes"), formats.exact(summary["clock_offset_minutes"])),
        ],
    }


class ComparisonPage(RecordPage[RunComparison]):
    template_name = "pipelines/comparison.html"
    is_tab = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        later, welds = (part_of(self.record.pairs_file, part) for part in ("later", "welds"))
        rates = later["corrosion_rate_mm_per_year"][later["earlier_row"] >= 0]
        if len(rates):
            # Depths come in whole percents, which a narrower bar would show as a comb.
            step = float(np.median(later["wall_thickness_mm"])) / 100 / self.record.summary["years"]
            title = heading(_("Growth rate"), "rate_mm_per_year")
            kwargs["rate_chart"] = charts.histogram(title, rates, step, _HALF_WIDTH)
        offsets = welds["later_m"] - welds["earlier_m"]
        return super().get_context_data(
            offset_chart=charts.line_chart(
                heading(_("Difference"), "offset_m"), welds["later_m"], offsets, width=_HALF_WIDTH
            ),
            summary=self.record.summary,
            notices=notices_of(self.record),
            facts=_facts(self.record),
            **kwargs,
        )


def _summary_rows(comparison: RunComparison) -> Iterator[tuple[Any, ...]]:
    yield gettext("Pipeline"), str(comparison.pipeline)
    for label, run in ((gettext("Earlier run"), comparison.earlier), (gettext("Later run"), comparison.later)):
        yield label, str(run), run.inspection_date, gettext("Generated data") if run.is_generated else None
    yield from ((label, comparison.summary[f"{code}_count"]) for code, label in labels.STATUSES.items())
    yield from (row for rows in _facts(comparison).values() for row in rows)
    yield from ((gettext("Warning"), each.text) for each in notices_of(comparison))


class ComparisonWorkbook(RecordPage[RunComparison]):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        comparison = self.record
        sheets = [(str(each.title), each.table(each.columns(comparison))) for each in LISTS.values()]
        name = f"{comparison.pipeline}-{comparison.earlier}-{comparison.later}"
        return workbook_download([(gettext("Summary"), _summary_rows(comparison)), *sheets], name)
