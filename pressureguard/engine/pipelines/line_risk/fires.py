"""The release and the fire of one breach, in every weather."""

from dataclasses import dataclass

import numpy as np

from pressureguard.engine.columns import Floats, floats, records
from pressureguard.engine.gas_flow import line_pressure
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.harm import HARMLESS_FLUX, Harm, harm_of
from pressureguard.engine.pipelines.line_risk.inputs import BREACHES, LineRiskInput
from pressureguard.engine.safety.effects.air import ZERO_CELSIUS_K
from pressureguard.engine.safety.effects.clouds import ground_factor, jet_reach
from pressureguard.engine.safety.effects.discharge import Gas, gas_discharge
from pressureguard.engine.safety.effects.flames import CraterFlame, JetFlame, flux_distances

MATRIX_FLUXES = (8, 5, 3)
_EGIG_LARGE_LINE_MM, _EGIG_PINHOLE_MM = 406.4, 20


@dataclass(frozen=True)
class Release:
    """A jet from a hole or, with no hole, the severed line."""

    gas: Gas
    hole_mm: float | None = None
    angle_deg: float = 90


@dataclass(frozen=True)
class Fire:
    release: Release
    mass_flow: float
    cloud_m: float
    flux_distances_m: dict[float, float]
    harm: Harm

    @property
    def reach_m(self) -> float:
        return self.harm.reach_m

    def result(self, fluxes: list[float]) -> Json:
        distances = [self.flux_distances_m[flux] for flux in fluxes]
        return {
            "model": "chamberlain" if self.release.hole_mm else "stephens",
            "hole_diameter_mm": self.release.hole_mm,
            "mass_flow_kg_per_s": self.mass_flow,
            "distance_to_lfl_m": self.cloud_m,
            "heat_flux_distances": records({"heat_flux_kw_per_m2": fluxes, "distance_m": distances}),
            **{f"distance_to_{flux}_kw_m": self.flux_distances_m[flux] for flux in MATRIX_FLUXES},
            "lethal_area_m2": self.harm.outdoors.area_m2,
        }


def immediate_ignition(line: LineRiskInput, breach: str, release: Release) -> float:
    """IGEM/TD/2 takes the pressure in bar and the diameter in metres, and counts a hole as one end of two."""
    if (given := getattr(line.ignition_probabilities, breach)) is not None:
        return float(given)
    hole = release.hole_mm
    if line.ignition_model == "igem":
        squared = 0.5 * (hole / 1000) ** 2 if hole else (line.outside_diameter_mm / 1000) ** 2
        return min(0.81, 0.0555 + 0.0137 * release.gas.pressure_pa / 1e5 * squared)
    if hole:
        return 0.03 if hole <= _EGIG_PINHOLE_MM else 0.02
    return 0.25 if line.outside_diameter_mm > _EGIG_LARGE_LINE_MM else 0.10


class Fires:
    """Those of one line. Equal releases are computed once."""

    def __init__(self, line: LineRiskInput) -> None:
        self._line, self._air = line, line.air()
        self._molar_mass, self._k, heat, self._lower_limit = line.need(
            "molar_mass_kg_per_kmol",
            "heat_capacity_ratio",
            "heat_of_combustion_mj_per_kg",
            "lower_flammable_limit_fraction",
        )
        self._heat_kj_per_kg = heat * 1000
        self._known: dict[Release, Fire] = {}

    def gas_at(self, chainage_km: float) -> Gas:
        line, ambient = self._line, self._line.ambient_pressure_abs_mpa
        share, pressure = chainage_km / line.length_km, line.pressure_mpa
        if share and line.outlet_pressure_mpa:
            pressure = float(line_pressure(pressure + ambient, line.outlet_pressure_mpa + ambient, share)) - ambient
        warming = 0 if line.outlet_temperature_c is None else line.outlet_temperature_c - line.temperature_c
        kelvin = line.temperature_c + warming * share + ZERO_CELSIUS_K
        return Gas(pressure * 1e6, kelvin, self._molar_mass, self._k, line.compressibility_factor)

    def by_breach(self, gas: Gas, angle_deg: float, branch_mm: float | None = None) -> list[Fire]:
        widest = branch_mm or self._line.bore_mm
        holes = [min(getattr(self._line.hole_diameters_mm, breach), widest) for breach in BREACHES[:-1]]
        releases = [Release(gas, hole, angle_deg) if hole else Release(gas) for hole in (*holes, branch_mm)]
        for release in releases:
            if release not in self._known:
                self._known[release] = self._fire(release)
        return [self._known[release] for release in releases]

    def _fire(self, release: Release) -> Fire:
        line, gas, air = self._line, release.gas, self._air
        flames: list[JetFlame] | list[CraterFlame]
        if release.hole_mm:
            jet = gas_discharge(gas, air, release.hole_mm / 1000)
            flames = [
                JetFlame(jet, gas.molar_mass, self._heat_kj_per_kg, air, each.wind_speed_m_per_s, release.angle_deg)
                for each in line.weather
            ]
            flow, velocity = jet.mass_flow, min(jet.velocity, gas.sound_speed)
            weights: Floats = floats(each.probability for each in line.weather)
        else:
            crater = CraterFlame(gas, line.outside_diameter_mm / 1000, line.decay_factor, self._heat_kj_per_kg)
            flames, flow, velocity, weights = [crater], crater.mass_flow, gas.sound_speed, np.ones(1)
        cloud = jet_reach(self._lower_limit, flow, velocity, gas.molar_mass, air, ground_factor(release.angle_deg))
        fluxes = list({HARMLESS_FLUX, *MATRIX_FLUXES, *line.heat_flux_thresholds_kw_per_m2})
        farthest = np.max([flux_distances(each, floats(fluxes)) for each in flames], axis=0)
        distances = dict(zip(fluxes, farthest.tolist(), strict=True))
        harm = harm_of(line, flames, weights / weights.sum(), distances[HARMLESS_FLUX])
        return Fire(release, flow, float(cloud), distances, harm)
