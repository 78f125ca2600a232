"""The risk to a person who is always outdoors: at the receptors, along the axis and across it."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import Floats, field_floats, floats, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.forecast import Parts
from pressureguard.engine.pipelines.line_risk.frequencies import by_breach
from pressureguard.engine.pipelines.line_risk.inputs import BREACHES, LineRiskInput
from pressureguard.engine.pipelines.line_risk.matrix import individual_verdict
from pressureguard.engine.pipelines.line_risk.scenarios import Scenario
from pressureguard.engine.pipelines.line_risk.surroundings import Places
from pressureguard.engine.safety.effects.reach import reach

_PROFILE_STEP_M = 100
# Shares of the farthest reach, closer near the line, where a raised flame's risk may rise before it falls.
_ACROSS = np.linspace(0, 1.001, 48) ** 3


def receptor_risks(line: LineRiskInput, scenarios: Sequence[Scenario], places: Places) -> list[Json]:
    risk, domino = np.zeros((2, len(line.receptors)))
    for each in scenarios:
        for rows, points in each.blocks():
            reached, r = places.near(points, each.fire.reach_m)
            fires = each.point_frequency * each.mean_ignition[rows]
            risk[reached] += fires @ each.fire.harm.outdoors(r)
            domino[reached] += fires @ each.fire.harm.domino(r)
    return records(
        {
            "name": [each.label for each in line.receptors],
            **{key: field_floats(line.receptors, key) for key in ("chainage_km", "offset_m")},
            "individual_risk_per_year": risk,
            "verdict": [individual_verdict(line, each) for each in risk.tolist()],
            "domino_frequency_per_year": domino,
        }
    )


def route_profile(line: LineRiskInput, scenarios: Sequence[Scenario]) -> tuple[Floats, Parts]:
    """The chainages in km, and the risk on the axis at each."""
    regular = np.arange(0, line.length_km * 1000, _PROFILE_STEP_M) / 1000
    marked = [line.length_km, *line.transects_km, *(each.chainage_km for each in line.stations)]
    chainages = np.unique(np.append(regular, marked).round(9))
    places, risk = Places(chainages * 1000), Parts(len(chainages))
    for each in scenarios:
        for rows, points in each.blocks():
            reached, r = places.near(points, each.fire.reach_m)
            risk.add(each, reached, each.mean_ignition[rows] @ each.fire.harm.outdoors(r))
    return chainages, risk


def transects(line: LineRiskInput, scenarios: Sequence[Scenario]) -> list[Json]:
    places = Places(floats(line.transects_km) * 1000)
    nearby: list[list[Scenario]] = [[] for _ in line.transects_km]
    for each in scenarios:
        if each.frequency:
            for index in places.near(each.site.points_m[[0, -1]], each.fire.reach_m)[0].tolist():
                nearby[index].append(each)
    return [Transect(chainage, near).result(line) for chainage, near in zip(line.transects_km, nearby, strict=True)]


class Transect:
    def __init__(self, chainage_km: float, scenarios: Sequence[Scenario]) -> None:
        self._chainage_km, self._terms, x = chainage_km, [], chainage_km * 1000
        self._reach_m = max((each.fire.reach_m for each in scenarios), default=0)
        for each in scenarios:
            points, reach_m = each.site.points_m, each.fire.reach_m
            rows = slice(points.searchsorted(x - reach_m), points.searchsorted(x + reach_m, "right"))
            self._terms.append((each, (points[rows] - x) ** 2, each.point_frequency * each.mean_ignition[rows]))

    def risk(self, offsets_m: Floats) -> Floats:
        """By offset, then breach."""
        total = np.zeros((*offsets_m.shape, len(BREACHES)))
        for each, squared_along, fires in self._terms:
            if (is_near := offsets_m <= each.fire.reach_m).any():
                r = np.sqrt(offsets_m[is_near][:, None] ** 2 + squared_along)
                total[is_near, each.breach] += each.fire.harm.outdoors(r) @ fires
        return total

    def result(self, line: LineRiskInput) -> Json:
        risks = self.risk(floats(line.transect_offsets_m))
        levels = floats([line.intolerable_risk_per_year, line.negligible_risk_per_year])
        distances = reach(lambda y: self.risk(y).sum(axis=-1), levels, self._reach_m * _ACROSS, rounds=3).tolist()
        points = {"offset_m": line.transect_offsets_m, "individual_risk_per_year": risks.sum(axis=1)}
        return {
            "chainage_km": self._chainage_km,
            "points": records({**points, "by_breach": [by_breach(each) for each in risks]}),
            "distance_to_intolerable_m": distances[0],
            "distance_to_negligible_m": distances[1],
        }
