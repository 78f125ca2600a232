"""How often the line and its stations are breached. An array has one entry for each of BREACHES."""

from dataclasses import dataclass
from math import prod

import numpy as np

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.inputs import (
    BREACHES,
    EQUIPMENT,
    GENERIC_THREATS,
    BreachShares,
    LineRiskInput,
    Segment,
    Station,
    Threat,
)
from pressureguard.engine.tables import read_table

CORROSION = "corrosion"
_LINE_ROWS = read_table("pipeline-risk/line_frequency")
TABLE_DIAMETERS_MM = floats(float(row["outside_diameter_mm"]) for row in _LINE_ROWS)


def by_breach(values: Floats) -> dict[str, float]:
    return dict(zip(BREACHES, values.tolist(), strict=True))


def generic_frequencies(outside_diameter_mm: float) -> Floats:
    """Per km and year. The logarithm is linear in the diameter, and pinholes are half small and half medium."""
    columns = ([float(row[f"{size}_per_km_year"]) for row in _LINE_ROWS] for size in ("pinhole", "hole", "rupture"))
    pinhole, hole, rupture = np.exp([np.interp(outside_diameter_mm, TABLE_DIAMETERS_MM, np.log(c)) for c in columns])
    return floats([pinhole / 2, pinhole / 2, hole, rupture])


def station_frequencies(station: Station) -> Floats:
    """Per year."""
    return floats(
        sum(count * float(EQUIPMENT[kind][f"{breach}_per_year"]) for kind, count in station.equipment.items())
        for breach in BREACHES
    )


@dataclass(frozen=True)
class SegmentThreat:
    name: str
    before_measures: float
    factor: float
    shares: Floats

    @property
    def frequencies(self) -> Floats:
        return self.before_measures * self.factor * self.shares

    def result(self) -> Json:
        return {
            "name": self.name,
            "frequency_before_measures_per_km_year": self.before_measures,
            "measure_factor": self.factor,
            "frequency_per_km_year": self.before_measures * self.factor,
            "by_breach": by_breach(self.frequencies),
        }


class Frequencies:
    def __init__(self, line: LineRiskInput) -> None:
        self.generic = generic_frequencies(line.outside_diameter_mm)
        self.shares = line.breach_shares.by_breach if line.breach_shares else self.generic / self.generic.sum()
        percents = {name: float(row["share_percent"]) for name, row in GENERIC_THREATS.items()}
        each_percent = float(self.generic.sum()) / sum(percents.values())
        self._threats = line.threats or [
            Threat(name=name, frequency_per_km_year=percent * each_percent) for name, percent in percents.items()
        ]

    def split(self, own: BreachShares | None) -> Floats:
        return own.by_breach if own else self.shares

    def threats_of(self, segment: Segment) -> list[SegmentThreat]:
        threats = {each.name: each for each in (*self._threats, *segment.threats)}
        effects = [each.effect for each in segment.measures]
        factors = {name: prod((factor for on, factor in effects if on == name), start=1.0) for name in threats}
        return [
            SegmentThreat(name, each.frequency_per_km_year, factors[name], self.split(each.breach_shares))
            for name, each in threats.items()
        ]
