from operator import itemgetter
from typing import Any

import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from apps.core.tables import NUMERIC, UNBROKEN, DayColumn, NumberColumn, Table, heading
from apps.rbi.labels import RISK_LEVELS
from apps.risk.labels import MEASURES, RESERVATIONS, SIDES
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS


def _worksheet(record: Json) -> str:
    return reverse("assessment-worksheet", args=[record["assessment"], record["component_number"]])


def _count(label: Any) -> tables.Column:
    return tables.Column(label, attrs=NUMERIC)


class CellColumn(tables.Column):
    def __init__(self, side: str) -> None:
        self.side = side
        super().__init__(verbose_name=SIDES[side])

    def render(self, record: Json) -> str:
        return format_html('<span class="risk {}">{}</span>', record[f"level_{self.side}"], self.value(record))

    def value(self, record: Json) -> str:
        return f"{record[f'cell_{self.side}']} {RISK_LEVELS[record[f'level_{self.side}']]}"


class _RiskTable(Table):
    def __init__(self, *args: Any, measure: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for side, label in SIDES.items():
            text = heading(f"{MEASURES[measure]}, {str(label).lower()}", UPPER_LIMITS[measure])
            self.columns[f"risk_{side}"].column.verbose_name = text


class RankingTable(_RiskTable):
    """Its rows are those of a Ranking."""

    rank = _count(_("Rank"))
    tag = tables.Column(
        _("Tag"), linkify=lambda record: reverse("equipment-detail", args=[record["equipment"]]), attrs=UNBROKEN
    )
    name = tables.Column(_("Name"), orderable=False)
    unit_name = tables.Column(_("Unit"), attrs=UNBROKEN)
    component = tables.Column(_("Riskiest component"), linkify=_worksheet, orderable=False)
    mechanism_name = tables.Column(_("Mechanism"))
    risk_without_plans = NumberColumn("", "risk_without_plans", digits=3)
    risk_with_plans = NumberColumn("", "risk_with_plans", digits=3)
    share_percent = NumberColumn(_("Share"), "share_percent", digits=3)
    running_percent = NumberColumn(_("Running share"), "running_percent", digits=3)
    cell_without_plans = CellColumn("without_plans")
    cell_with_plans = CellColumn("with_plans")
    rbi_date = DayColumn(_("Assessed at"), "rbi_date", orderable=False)
    reservations = tables.Column(_("Reservation"), orderable=False)

    def render_reservations(self, value: list[str]) -> str:
        return format_html_join(" ", '<span class="badge {}">{}</span>', ((each, RESERVATIONS[each]) for each in value))

    def value_reservations(self, value: list[str]) -> str:
        return ", ".join(str(RESERVATIONS[each]) for each in value)


class GroupTable(_RiskTable):
    """Its rows are those of `group_rows`, each with its `url`."""

    name = tables.Column(_("Name"), linkify=lambda record: record["url"])
    equipment_count = _count(_("Equipment"))
    risk_without_plans = NumberColumn("", "risk_without_plans", digits=3)
    risk_with_plans = NumberColumn("", "risk_with_plans", digits=3)
    share_percent = NumberColumn(_("Share"), "share_percent", digits=3)
    high_count = _count(RISK_LEVELS["high"])
    medium_high_count = _count(RISK_LEVELS["medium_high"])
    medium_count = _count(RISK_LEVELS["medium"])
    low_count = _count(RISK_LEVELS["low"])


class GroupData(tables.data.TableListData):
    data: list[Json]

    def order_by(self, aliases: Any) -> None:
        """Blanks come last either way."""
        for alias in reversed(aliases):
            filled = [row for row in self.data if row[alias.bare] is not None]
            filled.sort(key=itemgetter(alias.bare), reverse=alias.is_descending)
            self.data = filled + [row for row in self.data if row[alias.bare] is None]
