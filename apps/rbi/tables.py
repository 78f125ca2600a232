from typing import Any

import django_tables2 as tables
from django.db.models import Case, QuerySet, When
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.tables import UNBROKEN, DayColumn, NumberColumn, Table, blanks_last
from apps.rbi.labels import RISK_LEVELS
from apps.rbi.models import Assessment


class RiskColumn(tables.Column):
    """By colour and by word, and sorted from low to high. `path` leads to the assessment."""

    def __init__(self, path: str = "") -> None:
        self.path = path
        super().__init__(verbose_name=_("Risk"), accessor=f"{path}pk")

    def _assessment(self, record: Any) -> Any:
        return tables.A(self.path.removesuffix("__")).resolve(record)

    def render(self, record: Any) -> str:
        return format_html('<span class="risk {}">{}</span>', self._assessment(record).risk_level, self.value(record))

    def value(self, record: Any) -> str:
        return str(RISK_LEVELS[self._assessment(record).risk_level])

    def order(self, queryset: QuerySet[Any], is_descending: bool) -> tuple[QuerySet[Any], bool]:
        rank = Case(*(When(**{f"{self.path}risk_level": level}, then=n) for n, level in enumerate(RISK_LEVELS)))
        return blanks_last(queryset.alias(risk_rank=rank), is_descending, "risk_rank", f"{self.path}pof_per_year"), True


class AssessmentTable(Table):
    rbi_date = DayColumn(_("Assessed at"), "rbi_date", linkify=True)
    equipment = tables.Column(_("Equipment"), linkify=True, attrs=UNBROKEN)
    risk = RiskColumn()
    riskiest_component = tables.Column(_("Riskiest component"))
    pof = NumberColumn(_("Probability"), "pof_per_year", digits=3)
    outcome = tables.Column(_("Outcome"))
    due_date = DayColumn(_("Due next"), "due_date")
    due_basis = tables.Column(_("Ruled by"))
    state = tables.Column(_("State"), accessor="pk", orderable=False)
    created_by = tables.Column(_("By"), accessor="created_by__name")

    def render_state(self, record: Assessment) -> Any:
        if record.is_stale:
            return pgettext_lazy("assessment", "Stale")
        return _("Current") if record.is_current else pgettext_lazy("assessment", "Superseded")
