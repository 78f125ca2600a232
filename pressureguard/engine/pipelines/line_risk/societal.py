"""How many die, and how often: the potential loss of life and the F-N curve."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.forecast import Parts
from pressureguard.engine.pipelines.line_risk.inputs import LineRiskInput
from pressureguard.engine.pipelines.line_risk.scenarios import Scenario
from pressureguard.engine.pipelines.line_risk.surroundings import Surroundings

FATALITIES = np.array([1, 3, 10, 30, 100, 300, 1000])
_JUDGED_FROM = 10
_KILOMETRE_M, _SAME_POINT_M = 1000, 1e-6


def societal_risk(line: LineRiskInput, sites: Sequence[Sequence[Scenario]], around: Surroundings) -> tuple[Parts, Json]:
    """`sites` holds the scenarios of each segment and station."""
    loss, only = Parts(1), np.zeros(1, dtype=int)
    points = [scenarios[0].site.points_m for scenarios in sites]
    exceeding = [np.zeros((len(each), len(FATALITIES))) for each in points]
    for scenarios, at_site in zip(sites, exceeding, strict=True):
        for each in scenarios:
            for rows, block in each.blocks():
                deaths, ignited = around.deaths(block, each.fire, each.site.density_per_m2), each.ignited[rows]
                loss.add(each, only, (ignited * deaths).sum())
                is_as_many = deaths[..., None] >= FATALITIES * (1 - ROUNDING)
                at_site[rows] += each.point_frequency * (ignited[..., None] * is_as_many).sum(axis=1)
    whole, worst, starts_m = _whole_and_worst(np.concatenate(points), np.concatenate(exceeding))
    ratios = np.where(FATALITIES >= _JUDGED_FROM, worst * FATALITIES**2 / line.societal_criterion_per_km_year, 0)
    return loss, {
        "potential_loss_of_life_per_year": float(loss.total[0]),
        "fn_curve": records(
            {"fatalities": FATALITIES, "frequency_per_year": whole, "worst_km_frequency_per_year": worst}
        ),
        "societal_risk_ratio": float(ratios.max()),
        "societal_risk_ok": bool(ratios.max() <= 1 + ROUNDING),
        "worst_km_start_km": float(starts_m[ratios.argmax()]) / 1000 if ratios.any() else None,
    }


def _whole_and_worst(points_m: Floats, exceeding: Floats) -> tuple[Floats, Floats, Floats]:
    """For each number of deaths: the line's frequency, that of its worst kilometre, and where that one starts."""
    order = np.argsort(points_m, kind="stable")
    x = points_m[order]
    ends = x.searchsorted(x + _KILOMETRE_M - _SAME_POINT_M)
    found = []
    for column in exceeding.T:
        running = np.append(0, np.cumsum(column[order]))
        by_start = running[ends] - running[:-1]
        found.append((running[-1], by_start.max(), x[by_start.argmax()]))
    whole, worst, starts = np.array(found).T
    return whole, worst, starts
