"""Sections 8 and 9: the risk on the day of the assessment, and over the plan."""

from typing import Any

from django.utils.translation import gettext as _

from apps.core.grids import Column, Grid, Styled, alarm, day_of
from apps.rbi.charts import component_charts
from apps.rbi.labels import CRITERIA, RISK_LEVELS
from apps.rbi.matrix import component_matrix
from apps.rbi.models import Assessment
from apps.rbi.series import half_years
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS

_MEASURES = ("damage_factor", "pof", "area_risk", "safety_risk", "financial_risk")


def section(assessment: Assessment, rows: list[Json], governing: Json) -> dict[str, Any]:
    given, result = assessment.input, assessment.result
    return {
        "risks": _risks(given["targets"], rows),
        "worst": [_worst(name, given["targets"], rows) for name in _MEASURES[1:]],
        "level_at_end": RISK_LEVELS[result["risk_level_at_plan_date"]],
        "matrix_now": component_matrix(result),
        "matrix_without": component_matrix(result, "without_plan", -1),
        "matrix_with": component_matrix(result, "with_plan", -1),
        "charts": component_charts(given, result, governing),
        "half_years": half_years(given, result, governing),
        "crossings": _crossings(result["rbi_date"], rows),
    }


def _now(row: Json, name: str, targets: Json) -> Styled:
    key = UPPER_LIMITS[name]
    value = row["without_plan"][key][0]
    return alarm(value, key in targets and value > targets[key])


def _worst(name: str, targets: Json, rows: list[Json]) -> Json:
    key = UPPER_LIMITS[name]
    row = max(rows, key=lambda each: each["without_plan"][key][0] or 0)
    value, style = _now(row, name, targets)
    found = {"value": value, "is_over": bool(style), "component": row["name"]}
    return found | {"label": CRITERIA[name], "key": key, "target": targets.get(key)}


def _risks(targets: Json, rows: list[Json]) -> Grid:
    columns = [
        *(Column(_("Component"), width=13), Column(_("Cell"), width=7), Column(_("Risk"), width=15)),
        *(Column(CRITERIA[name], UPPER_LIMITS[name]) for name in _MEASURES),
    ]
    limits = [_("Site's targets"), None, None, *(targets.get(UPPER_LIMITS[name]) for name in _MEASURES)]
    figures = [
        [
            *(row["name"], row["cell"], Styled(row["level_label"], f"level {row['level']}")),
            *(_now(row, name, targets) for name in _MEASURES),
        ]
        for row in rows
    ]
    note = _(
        "Bold red figures are past their target. A cell gives the probability category, then the consequence "
        "category. The equipment takes the risk of its worst component."
    )
    return Grid(_("Risk"), columns, [[Styled(each, "targets") for each in limits], *figures], note)


def _crossings(assessed: str, rows: list[Json]) -> Grid:
    names = [name for name in CRITERIA if name in rows[0]["crossings"]]
    columns = [
        *(Column(_("Component"), width=13), *(Column(CRITERIA[name]) for name in names)),
        Column(_("Outcome"), width=22),
    ]

    def crossing(day: str | None) -> Styled:
        return alarm(day_of(day), day is not None and day <= assessed)

    dates = [[row["name"], *(crossing(row["crossings"][name]) for name in names), row["outcome_label"]] for row in rows]
    note = _(
        "Without the plan. A dash: not before the plan ends. Bold red: already passed on the date of the assessment."
    )
    return Grid(_("When the targets are passed"), columns, dates, note)
