"""The steady initial flow out of a hole or a severed line. SI units."""

from dataclasses import dataclass
from math import pi, sqrt

from pressureguard.engine import gas_flow
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.effects.air import GAS_CONSTANT, GRAVITY, Air, gas_density

GAS_DISCHARGE_COEFFICIENT, LIQUID_DISCHARGE_COEFFICIENT = 0.85, 0.62
_RUPTURE_DISCHARGE_COEFFICIENT = 0.62


@dataclass(frozen=True)
class Gas:
    """Upstream of the hole. The pressure is gauge."""

    pressure_pa: float
    temperature_k: float
    molar_mass: float
    k: float
    compressibility: float

    @property
    def sound_speed(self) -> float:
        """sqrt(k R T/M), as an ideal gas."""
        return sqrt(self.k * GAS_CONSTANT * self.temperature_k / self.molar_mass)

    def density(self, air: Air) -> float:
        return gas_density(
            self.pressure_pa + air.pressure_pa, self.molar_mass, self.temperature_k, self.compressibility
        )


@dataclass(frozen=True)
class Discharge:
    mass_flow: float
    velocity: float
    working: Json

    def result(self) -> Json:
        return {"mass_flow_kg_per_s": self.mass_flow, "jet_velocity_m_per_s": self.velocity, **self.working}


def circle_area(diameter_m: float) -> float:
    return pi * diameter_m**2 / 4


def gas_discharge(gas: Gas, air: Air, hole_m: float, coefficient: float = GAS_DISCHARGE_COEFFICIENT) -> Discharge:
    """Isentropic flow. The velocity is that of the jet once it has expanded to the ambient pressure."""
    absolute, excess = gas.pressure_pa + air.pressure_pa, gas.pressure_pa / air.pressure_pa
    critical_ratio = 1 / float(gas_flow.choking_ratio(gas.k))
    is_choked = air.pressure_pa / absolute <= critical_ratio
    term = gas_flow.sonic_term(gas.k) if is_choked else gas_flow.subsonic_term(gas.k, excess)
    density = gas.density(air)
    velocity = sqrt(gas_flow.expansion_term(gas.k, excess) * GAS_CONSTANT * gas.temperature_k / gas.molar_mass)
    working = {
        "choked": is_choked,
        "critical_pressure_ratio": critical_ratio,
        "gas_density_kg_per_m3": density,
        "pressure_abs_mpa": absolute / 1e6,
    }
    return Discharge(coefficient * circle_area(hole_m) * sqrt(absolute * density * term), velocity, working)


def liquid_discharge(pressure_pa: float, head_m: float, density: float, hole_m: float, coefficient: float) -> Discharge:
    """Bernoulli: u = sqrt(2 (p + ρ g h)/ρ)."""
    driving = pressure_pa + density * GRAVITY * head_m
    velocity = sqrt(2 * driving / density)
    working = {"driving_pressure_mpa": driving / 1e6}
    return Discharge(coefficient * circle_area(hole_m) * density * velocity, velocity, working)


def rupture_peak_flow(gas: Gas, outside_diameter_m: float) -> float:
    """From both ends, in kg/s (Stephens, GRI-00/0189, which takes the outside diameter and the gauge pressure)."""
    flow_factor = sqrt(gas.k * gas_flow.sonic_term(gas.k))
    force = _RUPTURE_DISCHARGE_COEFFICIENT * circle_area(outside_diameter_m) * gas.pressure_pa
    return 2 * force * flow_factor / (gas.sound_speed * sqrt(gas.compressibility))
