"""Mass flux through a hole (API RP 581 Part 3, 4.3). SI units; a pressure is gauge unless named absolute."""

import numpy as np

from pressureguard.engine.columns import Floats, nullable
from pressureguard.engine.gas_flow import choking_ratio, sonic_term, subsonic_term
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working
from pressureguard.engine.rbi.consequence.lookups import FLUIDS

ATMOSPHERE_PA = 101_325.0
GAS_CONSTANT_J_PER_MOL_K = 8.314
ZERO_CELSIUS_K = 273.15
LIQUID_DISCHARGE_COEFFICIENT = 0.61
GAS_DISCHARGE_COEFFICIENT = 0.9
_MONATOMIC_HEAT_CAPACITY = 2.5 * GAS_CONSTANT_J_PER_MOL_K


def cubic_heat_capacity(constants: Floats, temperature_k: Floats) -> Floats:
    """Ideal-gas Cp = a + b T + c T² + d T³, in J/(mol K)."""
    a, b, c, d, _ = constants
    heat_capacity: Floats = a + b * temperature_k + c * temperature_k**2 + d * temperature_k**3
    return heat_capacity


def hyperbolic_heat_capacity(constants: Floats, temperature_k: Floats) -> Floats:
    """Ideal-gas Cp in J/(mol K), by the Aly-Lee equation, whose constants are per kmol."""
    a, b, c, d, e = constants
    x, y = c / temperature_k, e / temperature_k
    heat_capacity: Floats = (a + b * (x / np.sinh(x)) ** 2 + d * (y / np.cosh(y)) ** 2) / 1000
    return heat_capacity


def liquid_flux(density_kg_per_m3: Floats, pressure_pa: Floats) -> Floats:
    """G = 0.61 sqrt(2 ρ ΔP), in kg/(s m²). The viscosity factor is taken as 1."""
    return LIQUID_DISCHARGE_COEFFICIENT * np.sqrt(2 * density_kg_per_m3 * pressure_pa)


def gas_flux(absolute_pa: Floats, temperature_k: Floats, molar_mass_kg_per_kmol: Floats, term: Floats) -> Floats:
    """G = 0.9 P sqrt(M/(1000 R T) x term), in kg/(s m²), with the sonic or the subsonic term."""
    density_per_pa = molar_mass_kg_per_kmol / (1000 * GAS_CONSTANT_J_PER_MOL_K * temperature_k)
    flux: Floats = GAS_DISCHARGE_COEFFICIENT * absolute_pa * np.sqrt(density_per_pa * term)
    return flux


def mass_flux(batch: Batch) -> tuple[Floats, ShowWorking]:
    """G in kg/(s m²), by the equation of the stored phase."""
    is_gas = batch.given.column(lambda each: each.stored_phase == "gas")
    temperature_k = batch.temperature_c + ZERO_CELSIUS_K
    pressure_pa = batch.pressure_mpa * 1e6
    absolute_pa = pressure_pa + ATMOSPHERE_PA
    molar_mass = batch.fluid_property("molar_mass_kg_per_kmol")
    given_k = batch.given.floats("heat_capacity_ratio")
    uses_table = is_gas & np.isnan(given_k)
    heat_capacity = np.where(uses_table, _heat_capacity(batch, temperature_k), np.nan)
    k = np.where(is_gas & ~uses_table, given_k, heat_capacity / (heat_capacity - GAS_CONSTANT_J_PER_MOL_K))
    transition_pa = ATMOSPHERE_PA * choking_ratio(k)
    is_sonic = absolute_pa > transition_pa
    term = np.where(is_sonic, sonic_term(k), subsonic_term(k, pressure_pa / ATMOSPHERE_PA))
    gas = gas_flux(absolute_pa, temperature_k, molar_mass, term)
    flux = np.where(is_gas, gas, liquid_flux(batch.liquid_density_kg_per_m3, pressure_pa))

    def working() -> Working:
        columns: Json = {
            "flow_regime": np.where(is_gas, np.where(is_sonic, "sonic", "subsonic"), "liquid"),
            "temperature_k": temperature_k,
            "absolute_pressure_mpa": absolute_pa / 1e6,
            "molar_mass_kg_per_kmol": molar_mass,
            "liquid_density_kg_per_m3": batch.liquid_density_kg_per_m3,
            "heat_capacity_constants": list(map(_constants_used, batch.fluid_names.tolist(), uses_table.tolist())),
            "heat_capacity_j_per_mol_k": nullable(heat_capacity),
            "heat_capacity_ratio": nullable(k),
            "transition_absolute_pressure_mpa": nullable(transition_pa / 1e6),
            "gas_flow_term": nullable(term),
            "discharge_coefficient": np.where(is_gas, GAS_DISCHARGE_COEFFICIENT, LIQUID_DISCHARGE_COEFFICIENT),
            "mass_flux_kg_per_s_m2": flux,
        }
        return Working(columns, {})

    return flux, working


def _heat_capacity(batch: Batch, temperature_k: Floats) -> Floats:
    """No gas has a Cp below a monatomic one's, whatever a fit gives outside its range."""
    constants = batch.of_fluid("cp_constants")
    is_cubic = batch.of_fluid("cp_equation") == "cubic"
    cubic, hyperbolic = (
        cubic_heat_capacity(constants, temperature_k),
        hyperbolic_heat_capacity(constants, temperature_k),
    )
    return np.maximum(np.where(is_cubic, cubic, hyperbolic), _MONATOMIC_HEAT_CAPACITY)


def _constants_used(name: str, is_used: bool) -> Json | None:
    if not is_used:
        return None
    fluid = FLUIDS[name]
    letters = "abcd" if fluid.cp_equation == "cubic" else "abcde"
    return {"equation": fluid.cp_equation, **dict(zip(letters, fluid.cp_constants, strict=False))}
