"""What lies beside the line, and what a release there meets. Arrays are by release point, then by day and night."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import Floats, Integers, field_floats, floats
from pressureguard.engine.pipelines.line_risk.fires import Fire
from pressureguard.engine.pipelines.line_risk.harm import chord
from pressureguard.engine.pipelines.line_risk.inputs import IGNITION_SOURCES, LineRiskInput, OnTheLine

_BY_VEHICLE = float(IGNITION_SOURCES["vehicle"]["probability_in_one_minute"])


class Places:
    """Kept in the order of their chainages, so that finding those near a release costs the same on any line."""

    def __init__(self, chainages_m: Floats, offsets_m: Floats | None = None) -> None:
        self._order = np.argsort(chainages_m, kind="stable")
        self._x = chainages_m[self._order]
        self._y = np.zeros_like(self._x) if offsets_m is None else offsets_m[self._order]

    @classmethod
    def of(cls, places: Sequence[OnTheLine]) -> "Places":
        offsets = floats(getattr(each, "offset_m", 0) for each in places)
        return cls(field_floats(places, "chainage_km") * 1000, offsets)

    def near(self, points_m: Floats, reach_m: float) -> tuple[Integers, Floats]:
        """The positions of those that sorted release points may reach, and their distances by point and place."""
        start = self._x.searchsorted(points_m[0] - reach_m)
        rows = np.arange(start, self._x.searchsorted(points_m[-1] + reach_m, "right"))
        rows = rows[abs(self._y[rows]) <= reach_m]
        return self._order[rows], np.sqrt((points_m[:, None] - self._x[rows]) ** 2 + self._y[rows] ** 2)


class Surroundings:
    def __init__(self, line: LineRiskInput) -> None:
        self.receptors, self._roads = Places.of(line.receptors), Places.of(line.roads)
        self._sources = Places.of(line.ignition_sources)
        self._source_probability = field_floats(line.ignition_sources, "probability")
        self._people = np.array([(each.people_day, each.people_night) for each in line.receptors]).reshape(-1, 2)
        self._indoor = field_floats(line.receptors, "indoor_fraction")
        self._vehicles_per_m = np.array([each.vehicles_per_m for each in line.roads]).reshape(-1, 2)
        self._people_per_m = self._vehicles_per_m * field_floats(line.roads, "people_per_vehicle")[:, None]

    def escapes_ignition(self, points_m: Floats, cloud_m: float) -> Floats:
        """The chance that no source within the cloud's reach, in any direction, lights it."""
        sources, r = self._sources.near(points_m, cloud_m)
        past_sources = np.where(r <= cloud_m, 1 - self._source_probability[sources], 1).prod(axis=1)
        roads, dx = self._roads.near(points_m, cloud_m)
        vehicles = chord(cloud_m, dx)[..., None] * self._vehicles_per_m[roads]
        past_roads = np.where(vehicles <= 1, 1 - _BY_VEHICLE * vehicles, (1 - _BY_VEHICLE) ** vehicles).prod(axis=1)
        return np.asarray(past_sources[:, None] * past_roads)

    def deaths(self, points_m: Floats, fire: Fire, density_per_m2: float) -> Floats:
        harm = fire.harm
        receptors, r = self.receptors.near(points_m, fire.reach_m)
        indoor = self._indoor[receptors]
        at_receptors = ((1 - indoor) * harm.outdoors(r) + indoor * harm.indoors(r)) @ self._people[receptors]
        roads, dx = self._roads.near(points_m, fire.reach_m)
        on_roads = harm.outdoors.along_road(dx) @ self._people_per_m[roads]
        return np.asarray(density_per_m2 * harm.outdoors.area_m2 + at_receptors + on_roads)

    def most_people_within(self, points_m: Floats, radius_m: float, density_per_m2: float) -> float:
        """Indoors or not, at the worst point and period."""
        if not radius_m:
            return 0.0
        receptors, r = self.receptors.near(points_m, radius_m)
        roads, dx = self._roads.near(points_m, radius_m)
        counted = (r <= radius_m) @ self._people[receptors] + chord(radius_m, dx) @ self._people_per_m[roads]
        return float(density_per_m2 * np.pi * radius_m**2 + counted.max())
