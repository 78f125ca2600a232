from datetime import date
from typing import Any

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.exports import csv_download, workbook_download
from apps.core.paging import paginate
from apps.core.tables import SelfSorting, Table
from apps.core.views.base import RecordPage
from apps.risk import labels
from apps.risk.forms import GroupsForm, QuestionForm, RankingForm
from apps.risk.notes import notes_of, preamble
from apps.risk.outlook import MOST_PERCENT, SIDES, Outlook, Side
from apps.risk.rows import Ranking, group_rows
from apps.risk.tables import GroupData, GroupTable, RankingTable
from pressureguard.engine.dates import add_months
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_TOP, _TOP_GROUPS, _CURVE_POINTS = 10, 5, 200


class _RiskPage(RecordPage[Site]):
    title = _("Risk across the site")
    form_class: Any = QuestionForm

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.filters = self.form_class(request.GET, self.record, self.actor)
        context = {"filters": self.filters, "query": self.query(), "groups": labels.GROUPS}
        if self.filters.is_valid():
            outlook = self.filters.outlook()
            if request.GET.get("export") in ("xlsx", "csv"):
                return self.export(outlook, request.GET["export"])
            context |= self.present(outlook) | {
                "outlook": outlook,
                "measure": labels.MEASURES[outlook.measure],
                "key": UPPER_LIMITS[outlook.measure],
                "notes": [(note, self.note_url(note.code)) for note in notes_of(outlook)],
            }
        return self.render_to_response(self.get_context_data(**context))

    def query(self, **changed: Any) -> str:
        """The question, which stays from page to page."""
        asked = {name: self.request.GET.get(name) for name in QuestionForm.base_fields} | changed
        return urlencode({name: value for name, value in asked.items() if value})

    def note_url(self, code: str) -> str:
        if code in labels.RESERVATIONS:
            return f"{self.record.url('risk-ranking')}?{self.query(reservation=code)}"
        place = {name: self.request.GET.get(name, "") for name in ("unit", "loop")}
        return f"{self.record.url('equipment')}?{urlencode(place | {'state': code})}" if code == "unassessed" else ""

    def present(self, outlook: Outlook) -> dict[str, Any]:
        [(_name, table)] = self.tables(outlook)
        paginate(table, self.request.GET.get("page"))
        return {"table": table}

    def tables(self, outlook: Outlook) -> list[tuple[Any, Table]]:
        raise NotImplementedError

    def export(self, outlook: Outlook, kind: str) -> HttpResponse:
        name = f"{self.record}-{labels.MEASURES[outlook.measure]}-{outlook.question.day}"
        sheets = [(title, table.as_values()) for title, table in self.tables(outlook)]
        if kind == "csv":
            return csv_download(sheets[0][1], name)
        return workbook_download([*sheets, (str(_("Basis")), preamble(outlook, self.filters))], name)

    def ranking_table(self, ranking: Ranking) -> tuple[Any, Table]:
        hidden = () if "export" in self.request.GET else ("name", "rbi_date")
        options = {"order_by": self.request.GET.get("sort"), "exclude": hidden}
        return _("Ranking"), RankingTable(SelfSorting(ranking), measure=ranking.outlook.measure, **options)

    def group_rows(self, outlook: Outlook, by: str) -> list[dict[str, Any]]:
        address = f"{self.record.url('risk')}?{self.query(**{by: None})}&{by}="
        return [row | {"url": row["key"] and f"{address}{row['key']}"} for row in group_rows(outlook, by)]

    def group_table(self, outlook: Outlook, by: str) -> tuple[Any, Table]:
        rows = GroupData(self.group_rows(outlook, by))
        return labels.GROUPS[by], GroupTable(rows, measure=outlook.measure, order_by=self.request.GET.get("sort"))


class OverviewPage(_RiskPage):
    template_name = "risk/overview.html"

    def tables(self, outlook: Outlook) -> list[tuple[Any, Table]]:
        return [self.ranking_table(Ranking(outlook)), *(self.group_table(outlook, by) for by in labels.GROUPS)]

    def present(self, outlook: Outlook) -> dict[str, Any]:
        today, first = timezone.localdate(), outlook.sides[SIDES[0]]
        ranking = self.record.url("risk-ranking")
        days = [add_months(today, 12 * years) for years in range(self.record.plan_years + 1)]
        # An assessment of last month ends a month short of the last year: offer the last day that all of them reach.
        common_end = date.fromordinal(int(outlook.moment.end_days.min(initial=days[-1].toordinal())))
        if common_end > days[-2]:
            days[-1] = common_end
        return {
            "today": today,
            "years": [(day, self.query(date=day != today and day.isoformat())) for day in days],
            "sides": [
                {
                    "label": label,
                    "total": outlook.sides[side].total,
                    "matrix": outlook.cells(side),
                    "link": f"{ranking}?{self.query(side=side)}",
                }
                for side, label in labels.SIDES.items()
            ],
            "most_percent": MOST_PERCENT,
            "carrying_most": first.carrying(MOST_PERCENT),
            "with_figure": len(first.running_percent()),
            "pareto": _pareto_points(first),
            "top": Ranking(outlook)[:_TOP],
            "top_groups": [
                (by, label, self.group_rows(outlook, by)[:_TOP_GROUPS]) for by, label in labels.GROUPS.items()
            ],
        }


def _pareto_points(side: Side) -> str:
    """In percent of the equipment and of the risk. Closer together at the start, where the curve is steep."""
    running = side.running_percent()
    if not len(running):
        return ""
    counts = np.unique(np.geomspace(1, len(running), _CURVE_POINTS).round().astype(int))
    return " ".join(f"{100 * count / len(running):.2f},{running[count - 1]:.2f}" for count in counts)


class RankingPage(_RiskPage):
    template_name = "risk/list.html"
    form_class = RankingForm

    def tables(self, outlook: Outlook) -> list[tuple[Any, Table]]:
        return [self.ranking_table(self.filters.ranking(outlook))]


class GroupsPage(_RiskPage):
    template_name = "risk/list.html"
    form_class = GroupsForm

    def tables(self, outlook: Outlook) -> list[tuple[Any, Table]]:
        return [self.group_table(outlook, self.filters.cleaned_data["by"] or "unit")]
