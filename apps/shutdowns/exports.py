"""A schedule as a workbook."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from apps.core.exports import Rows
from apps.core.tables import heading
from apps.rbi.labels import CRITERIA, DUE_BASES
from apps.shutdowns import labels, wording
from apps.shutdowns.models import Schedule
from apps.shutdowns.tables import RankingTable
from pressureguard.engine.inputs import Json


def _table(rows: Iterable[Json], columns: Mapping[str, str], risk_key: str = "") -> Iterator[list[Any]]:
    unit_keys = {"hours": "work_hours", "mean_risk": risk_key}
    yield [heading(label, unit_keys.get(key, key)) for key, label in columns.items()]
    for row in rows:
        yield [date.fromisoformat(row[key]) if key.endswith("date") and row[key] else row[key] for key in columns]


def _visits(lines: Iterable[Json], strategy: str, outside: str) -> Iterator[list[Any]]:
    rows = [
        line
        | visit
        | {
            "window": visit["window"] or outside,
            "legal": visit["legal"] and str(DUE_BASES[visit["legal"]]),
            "grade": visit["grade"] and visit["grade"].upper(),
        }
        for line in lines
        for visit in line[strategy]["visits"]
    ]
    columns = {"date": _("Date"), "window": _("Shutdown"), "name": _("Equipment"), "unit": _("Unit")}
    columns |= {"legal": _("Legal duty"), "legal_due_date": _("Legal date"), "grade": _("Grade")}
    return _table(sorted(rows, key=lambda row: row["date"]), columns | _efforts())


def _efforts() -> dict[str, str]:
    return {"hours": _("Hours"), "cost_usd": _("Cost")}


def _found(schedule: Schedule) -> Iterator[tuple[str, Rows]]:
    lines, risk = list(schedule.lines.values_list("result", flat=True)), {"mean_risk": _("Mean risk")}
    totals = [each | {"name": str(labels.STRATEGIES[name])} for name, each in schedule.result["totals"].items()]
    counts = {"visit_count": _("Visits"), "limit_passed_count": _("Equipment past a limit")}
    yield _("Comparison"), _table(totals, {"name": "", **_efforts(), **risk, **counts}, schedule.risk_key)
    yield _("Visits"), _visits(lines, "schedule", str(labels.SEPARATE_STOP))
    rows = [
        line | line["schedule"] | {"limit": str(CRITERIA.get(line["schedule"]["limit_passed"], ""))} for line in lines
    ]
    passed = {"limit_passed_date": _("Limit passed"), "limit": _("Criterion")}
    columns = {"name": _("Equipment"), "unit": _("Unit"), **_efforts(), **risk, **passed}
    yield _("Equipment"), _table(rows, columns, schedule.risk_key)
    yield _("Budget ranking"), RankingTable.of(schedule)(schedule.lines.exclude(rank=None)).as_values()
    yield _("Every 36 months"), _visits(lines, "plain", "")


def sheets_of(schedule: Schedule) -> Iterator[tuple[str, Rows]]:
    sentences = [*wording.verdict_of(schedule), *(each.text for each in wording.notices_of(schedule))]
    yield _("Summary"), [[f"{schedule.site} · {schedule}"], *([each] for each in (*sentences, wording.scope_note()))]
    windows = {
        "name": _("Shutdown"),
        "date": _("First day"),
        **dict.fromkeys(("hours", "budget_usd"), _("Available")),
        **dict.fromkeys(("used_hours", "used_usd"), _("Scheduled")),
        **dict.fromkeys(("legal_hours", "legal_usd"), _("Legal work")),
        **dict.fromkeys(("short_hours", "short_usd"), _("Short by")),
    }
    yield _("Shutdowns"), _table(schedule.result["windows"], windows)
    if schedule.is_found:
        yield from _found(schedule)
    if unmet := wording.unmet_dates(schedule):
        columns = {"equipment": _("Equipment"), "duty": _("Legal duty"), "due_date": _("Legal date")}
        columns |= {"cause": _("Why"), "window": _("Shutdown"), **_efforts()}
        yield _("Separate stops") if schedule.is_found else _("Dates not met"), _table(unmet, columns)
    if omitted := wording.omissions(schedule):
        yield (
            _("Left out"),
            _table(omitted, {"tag": _("Equipment"), "cause": _("Why"), "legal_due_date": _("Legal date")}),
        )
