"""The whole study, from the input to the result."""

from collections.abc import Sequence

from pressureguard.engine.columns import records
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk import individual, matrix
from pressureguard.engine.pipelines.line_risk.fires import Fires
from pressureguard.engine.pipelines.line_risk.forecast import forecast
from pressureguard.engine.pipelines.line_risk.frequencies import Frequencies, SegmentThreat, by_breach
from pressureguard.engine.pipelines.line_risk.inputs import BREACHES, LineRiskInput
from pressureguard.engine.pipelines.line_risk.scenarios import Scenario, segment_site, station_site
from pressureguard.engine.pipelines.line_risk.societal import societal_risk
from pressureguard.engine.pipelines.line_risk.surroundings import Surroundings
from pressureguard.engine.pipelines.line_risk.walls import wall_check
from pressureguard.engine.pipelines.line_risk.warnings import warnings_of
from pressureguard.engine.pipelines.line_risk.wording import ASSUMPTIONS
from pressureguard.engine.safety.effects.air import ZERO_CELSIUS_K
from pressureguard.engine.safety.effects.discharge import circle_area
from pressureguard.engine.safety.effects.flames import potential_impact_radius

_SETTINGS = (
    "length_km",
    "ignition_model",
    "exposure_time_s",
    "domino_heat_flux_kw_per_m2",
    "intolerable_risk_per_year",
    "negligible_risk_per_year",
    "societal_criterion_per_km_year",
)


def analyse(line: LineRiskInput) -> Json:
    fires, frequencies, around = Fires(line), Frequencies(line), Surroundings(line)
    threats = [frequencies.threats_of(each) for each in line.all_segments]
    sites = [segment_site(line, fires, *each) for each in zip(line.all_segments, threats, strict=True)]
    sites += [station_site(line, fires, each) for each in line.stations]
    by_site = [[Scenario(line, around, site, breach) for breach in range(len(BREACHES))] for site in sites]
    scenarios = [each for at_site in by_site for each in at_site]

    volume = circle_area(line.bore_mm / 1000) * (line.isolatable_length_km or line.length_km) * 1000
    inventory = volume * fires.gas_at(0).density(line.air())
    found = [_site(each, inventory) for each in by_site]
    verdicts = (each["verdict"] for site in found for each in site["breaches"].values())
    chainages, on_axis = individual.route_profile(line, scenarios)
    loss_of_life, societal = societal_risk(line, by_site, around)
    highest = float(on_axis.total.max())
    result = {
        "model": "straight_line_event_tree",
        **{key: getattr(line, key) for key in _SETTINGS},
        "lethality_model": "zones" if line.lethality_zones else line.thermal_probit,
        "potential_impact_radius_m": potential_impact_radius(line.outside_diameter_mm / 1000, line.pressure_mpa * 1e6),
        "volume_m3": volume,
        "inventory_kg": inventory,
        "generic_frequencies_per_km_year": by_breach(frequencies.generic),
        "breach_shares": by_breach(frequencies.shares),
        "maximum_individual_risk_per_year": highest,
        "maximum_individual_risk_chainage_km": float(chainages[on_axis.total.argmax()]),
        "individual_risk_verdict": matrix.individual_verdict(line, highest),
        "matrix_verdict": max(verdicts, key=matrix.VERDICTS.index),
        **societal,
        **forecast(line, frequencies, on_axis, loss_of_life),
        "segments": _segments(line, threats, found[: len(threats)]),
        "stations": [
            {"name": station.label, "chainage_km": station.chainage_km} | site
            for station, site in zip(line.stations, found[len(threats) :], strict=True)
        ],
        "receptors": individual.receptor_risks(line, scenarios, around.receptors),
        "transects": individual.transects(line, scenarios),
        "route_profile": records({"chainage_km": chainages, "individual_risk_per_year": on_axis.total}),
        **_listed(line),
        "assumptions": list(ASSUMPTIONS),
    }
    return result | {"warnings": warnings_of(line, result)}


def _site(scenarios: Sequence[Scenario], inventory_kg: float) -> Json:
    gas = scenarios[0].fire.release.gas
    return {
        "pressure_mpa": gas.pressure_pa / 1e6,
        "temperature_c": round(gas.temperature_k - ZERO_CELSIUS_K, 10),
        "release_points": len(scenarios[0].site.points_m),
        "breaches": {BREACHES[each.breach]: each.result(inventory_kg) for each in scenarios},
    }


def _segments(line: LineRiskInput, threats: Sequence[Sequence[SegmentThreat]], sites: Sequence[Json]) -> list[Json]:
    crossed = {line.segment_index(each.chainage_km) for each in line.roads}
    return [
        {
            "name": segment.label,
            "start_km": segment.start_km,
            "end_km": segment.end_km,
            **wall_check(line, segment, index in crossed),
            "frequency_per_km_year": sum(each["frequency_per_km_year"] for each in sites[index]["breaches"].values()),
            "threats": [each.result() for each in threats[index]],
            **sites[index],
        }
        for index, segment in enumerate(line.all_segments)
    ]


def _listed(line: LineRiskInput) -> Json:
    """The worksheet of hazards, and what a strip map shows beside the segments, stations and receptors."""
    return {
        "hazards": [
            each.model_dump() | {"verdict": matrix.verdict(each.probability_class, each.severity_class)}
            for each in line.hazards
        ],
        "roads": [{"name": each.label, "chainage_km": each.chainage_km} for each in line.roads],
        "ignition_sources": [
            each.model_dump() | {"name": each.label, "probability": each.probability} for each in line.ignition_sources
        ],
    }
