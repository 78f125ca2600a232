"""A scenario is one breach of one segment or station: its release points, its fire and its event tree."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk import matrix
from pressureguard.engine.pipelines.line_risk.fires import MATRIX_FLUXES, Fire, Fires, immediate_ignition
from pressureguard.engine.pipelines.line_risk.frequencies import CORROSION, SegmentThreat, station_frequencies
from pressureguard.engine.pipelines.line_risk.inputs import BREACHES, LineRiskInput, Segment, Station
from pressureguard.engine.pipelines.line_risk.surroundings import Surroundings

# Release points are taken this many at a time, which bounds the size of every array of points by places.
_BLOCK = 256


@dataclass(frozen=True)
class Site:
    """Release points that share their fires. Frequencies are by breach: per km-year, or per year at a station."""

    points_m: Floats
    cell_km: float | None
    frequencies: Floats
    without_corrosion: Floats
    density_per_m2: float
    fires: list[Fire]


def segment_site(line: LineRiskInput, fires: Fires, segment: Segment, threats: list[SegmentThreat]) -> Site:
    length_m = (segment.end_km - segment.start_km) * 1000
    cells = max(1, ceil(round(length_m / line.step_m, 6)))
    none = np.zeros(len(BREACHES))
    return Site(
        points_m=segment.start_km * 1000 + (np.arange(cells) + 0.5) * (length_m / cells),
        cell_km=length_m / cells / 1000,
        frequencies=sum((each.frequencies for each in threats), none),
        without_corrosion=sum((each.frequencies for each in threats if each.name != CORROSION), none),
        density_per_m2=segment.population_density_per_km2 / 1e6,
        fires=fires.by_breach(fires.gas_at(segment.start_km), line.jet_angle_deg),
    )


def station_site(line: LineRiskInput, fires: Fires, station: Station) -> Site:
    frequencies, segment = station_frequencies(station), line.all_segments[line.segment_index(station.chainage_km)]
    return Site(
        points_m=np.array([station.chainage_km * 1000]),
        cell_km=None,
        frequencies=frequencies,
        without_corrosion=frequencies,
        density_per_m2=segment.population_density_per_km2 / 1e6,
        fires=fires.by_breach(fires.gas_at(station.chainage_km), 0, station.branch_diameter_mm),
    )


class Scenario:
    def __init__(self, line: LineRiskInput, around: Surroundings, site: Site, breach: int) -> None:
        self._line, self._around = line, around
        self.site, self.breach, self.fire = site, breach, site.fires[breach]
        self.frequency = float(site.frequencies[breach])
        self.point_frequency = self.frequency * (site.cell_km or 1)
        self.immediate = immediate_ignition(line, BREACHES[breach], self.fire.release)
        escapes = np.concatenate([around.escapes_ignition(points, self.fire.cloud_m) for _, points in self.blocks()])
        # By point and period: the share of releases that happen then and ignite.
        self.ignited = (self.immediate + (1 - self.immediate) * (1 - escapes)) * line.period_shares
        self.mean_ignition = np.minimum(1, self.ignited.sum(axis=1))

    def blocks(self) -> Iterator[tuple[slice, Floats]]:
        for start in range(0, len(self.site.points_m), _BLOCK):
            rows = slice(start, start + _BLOCK)
            yield rows, self.site.points_m[rows]

    def result(self, inventory_kg: float) -> Json:
        line, fire, is_station = self._line, self.fire, self.site.cell_km is None
        people = [self._most_people_within(fire.flux_distances_m[flux]) for flux in MATRIX_FLUXES]
        likeliest, mean = float(self.mean_ignition.max()), float(self.mean_ignition.mean())
        felt_along_km = 1 if is_station else 2 * fire.flux_distances_m[5] / 1000
        at_a_point = self.frequency * likeliest * felt_along_km
        probability, severity = matrix.probability_class(at_a_point), matrix.severity_class(people)
        isolation_s = (
            line.rupture_isolation_time_s if BREACHES[self.breach] == "rupture" else line.leak_isolation_time_s
        )
        frequency_key = "frequency_per_year" if is_station else "frequency_per_km_year"
        branches = {"immediate_ignition": self.immediate, "late_ignition": max(0.0, round(mean - self.immediate, 14))}
        branches["no_ignition"] = 1 - mean
        return {
            frequency_key: self.frequency,
            **fire.result(line.heat_flux_thresholds_kw_per_m2),
            "released_mass_kg": inventory_kg + fire.mass_flow * isolation_s,
            "immediate_ignition_probability": self.immediate,
            "maximum_ignition_probability": likeliest,
            "event_tree": {
                name: {"probability": share, frequency_key: self.frequency * share} for name, share in branches.items()
            },
            **{f"people_within_{flux}_kw": count for flux, count in zip(MATRIX_FLUXES, people, strict=True)},
            "point_frequency_per_year": at_a_point,
            "probability_class": probability,
            "severity_class": severity,
            "verdict": matrix.verdict(probability, severity),
        }

    def _most_people_within(self, radius_m: float) -> float:
        density = self.site.density_per_m2
        return max(self._around.most_people_within(points, radius_m, density) for _, points in self.blocks())
