"""Each phenomenon, from the input to its result and warnings."""

from collections.abc import Callable
from dataclasses import replace
from math import expm1, pi, sqrt

import numpy as np

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.errors import InputError, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.limits import limits_of
from pressureguard.engine.messages import ABOVE_TO, FROM_TO, gettext_noop
from pressureguard.engine.safety.effects import clouds, discharge, flames
from pressureguard.engine.safety.effects.air import AIR_MOLAR_MASS, ZERO_CELSIUS_K, gas_density
from pressureguard.engine.safety.effects.blasts import MULTI_ENERGY, TNT_ENERGY_MJ_PER_KG, MultiEnergyBlast, TntBlast
from pressureguard.engine.safety.effects.contours import THRESHOLDS, threshold_row
from pressureguard.engine.safety.effects.inputs import (
    LEAST_RUPTURE_PRESSURE_MPA,
    POOL_BURNING,
    PROPERTIES,
    RUPTURE_EXPOSURE_S,
    EffectsInput,
)
from pressureguard.engine.safety.effects.outcomes import blast_outcome, cloud_outcome, fire_outcome
from pressureguard.engine.safety.effects.wording import (
    IDEAL_UP_TO_MPA,
    LARGEST_JET_KG_PER_S,
    LARGEST_POOL_M,
    LONGEST_JET_CLOUD_M,
    raised,
)
from pressureguard.engine.tables import recalled_warnings, rows_by

HOLE_OR_FLOW = gettext_noop("must be given, or else the hole's diameter, but not both")
NO_JET = gettext_noop("must be above 0 for a jet, unless there is a head of liquid")
ONE_POOL_SIZE = gettext_noop("must be given, or else a mass flow, or else a mass, but only one of the three")
POOL_OUT_OF_RANGE = gettext_noop("gives a pool {diameter} m across, and the model holds from {low} to {high} m")
UNLESS_FRACTION = gettext_noop("is required, unless a radiative fraction is given")
NOTHING_TO_BURST = gettext_noop("must be above 0, unless there is a mass of liquid")
GAS_ONLY = gettext_noop("must be gas for the jet dispersion model")
ABOVE_LOWER_LIMIT = gettext_noop("must be above the lower flammable limit, {low}")
NOT_DENSE = gettext_noop("must be jet for a vapour that is no denser than air")
TOO_CALM = gettext_noop("must be at least {low} m/s for this dense plume")
OFF_THE_CURVES = gettext_noop(
    "must give, whole and halved, a concentration from {low} to {high} once corrected for temperature, not {found}"
)

_MOLAR_MASS, _RATIO, _HEAT = "molar_mass_kg_per_kmol", "heat_capacity_ratio", "heat_of_combustion_mj_per_kg"
_LOWER, _UPPER = "lower_flammable_limit_fraction", "upper_flammable_limit_fraction"
_DENSITY, _CAPACITY, _BOILING = "liquid_density_kg_per_m3", "liquid_heat_capacity_kj_per_kg_k", "boiling_point_c"
_EXPOSURE_S, _POOL_RADIATIVE_FRACTION, _SOOT_FRACTION = 20.0, 0.35, 0.8
_SUPERHEAT_TO_BLAST = 0.14
_LEAST_DENSE_WIND = 1.0


def analyse(given: EffectsInput) -> Json:
    found = _PHENOMENA[given.phenomenon](given)
    contours, warnings = found.pop("contours", []), found.pop("warnings")
    rows = filter(None, (threshold_row(each["quantity"], each["threshold"]) for each in contours))
    zones = [each["distance_m"] for each in contours if each["quantity"] == found["zone_quantity"]]
    return {
        "phenomenon": given.phenomenon,
        **found,
        "largest_distance_m": max(zones, default=None),
        "contours": contours,
        "properties": {key: given.known(key) for key in PROPERTIES},
        **given.air().working(),
        "warnings": warnings + recalled_warnings(THRESHOLDS, *rows),
    }


def _named(model: str, zone_quantity: str | None, warnings: list[Json]) -> Json:
    return {"model": model, "zone_quantity": zone_quantity, "warnings": warnings}


def _gas(given: EffectsInput) -> discharge.Gas:
    pressure, molar_mass, k = given.need("pressure_mpa", _MOLAR_MASS, _RATIO)
    if not pressure:
        raise refusal("pressure_mpa", ABOVE_TO, low=0, high=limits_of(EffectsInput, "pressure_mpa").high)
    return discharge.Gas(pressure * 1e6, given.temperature_k, molar_mass, k, given.compressibility_factor)


def _ideal_gas_warnings(given: EffectsInput) -> list[Json]:
    return raised(ideal_gas_assumed=given.compressibility_factor == 1 and (given.pressure_mpa or 0) > IDEAL_UP_TO_MPA)


def _superheat_kj_per_kg(given: EffectsInput) -> float:
    capacity, boiling_c = given.need(_CAPACITY, _BOILING)
    return capacity * max(0, given.temperature_k - (boiling_c + ZERO_CELSIUS_K))


def _flash_fraction(given: EffectsInput) -> float | None:
    latent = given.known("heat_of_vaporisation_kj_per_kg")
    if latent is None or None in (given.known(_CAPACITY), given.known(_BOILING)):
        return None
    return abs(expm1(-_superheat_kj_per_kg(given) / latent))


def _outflow(given: EffectsInput) -> tuple[discharge.Discharge, list[Json]]:
    if (given.hole_diameter_mm is None) == (given.mass_flow_kg_per_s is None):
        raise refusal("mass_flow_kg_per_s", HOLE_OR_FLOW)
    hole_m, working = (given.hole_diameter_mm or 0) / 1000, {}
    if given.phase == "gas":
        coefficient = given.discharge_coefficient or discharge.GAS_DISCHARGE_COEFFICIENT
        flow = discharge.gas_discharge(_gas(given), given.air(), hole_m, coefficient)
        warnings = _ideal_gas_warnings(given) if hole_m else []
    else:
        pressure, density = given.need("pressure_mpa", _DENSITY)
        coefficient = given.discharge_coefficient or discharge.LIQUID_DISCHARGE_COEFFICIENT
        flow = discharge.liquid_discharge(pressure * 1e6, given.liquid_head_m, density, hole_m, coefficient)
        working["flash_fraction"] = flashed = _flash_fraction(given)
        warnings = raised(liquid_flashes=flashed, flash_not_checked=flashed is None)
    working["discharge_coefficient"] = coefficient if hole_m else None
    return replace(flow, mass_flow=given.mass_flow_kg_per_s or flow.mass_flow, working=flow.working | working), warnings


def _discharge(given: EffectsInput) -> Json:
    flow, warnings = _outflow(given)
    return _named(f"{given.phase}_orifice", None, warnings) | flow.result()


def _jet_fire(given: EffectsInput) -> Json:
    flow, warnings = _outflow(given)
    molar_mass, heat = given.need(_MOLAR_MASS, _HEAT)
    if not flow.velocity:
        raise refusal("pressure_mpa", NO_JET)
    placed = (given.wind_speed_m_per_s, given.jet_angle_deg, given.release_height_m)
    air = given.air(given.transmissivity)
    flame = flames.JetFlame(flow, molar_mass, heat * 1000, air, *placed, given.radiative_fraction)
    warnings += raised(
        liquid_jet_fire=given.phase == "liquid",
        jet_beyond_trials=flow.mass_flow > LARGEST_JET_KG_PER_S,
        horizontal_jet=given.jet_angle_deg < flames.HORIZONTAL_BELOW_DEG,
        jet_fire_unverified=True,
        burns_unverified=True,
    )
    outcome = fire_outcome(given, flame, given.exposure_time_s or _EXPOSURE_S)
    return _named("chamberlain", "heat_flux", warnings) | flow.result() | outcome


def _rupture_fire(given: EffectsInput) -> Json:
    if problems := given.heavy_gas_problems():
        raise InputError(problems)
    diameter, pressure, heat, *_ = given.need("outside_diameter_mm", "pressure_mpa", _HEAT, _MOLAR_MASS, _RATIO)
    if pressure < LEAST_RUPTURE_PRESSURE_MPA:
        highest = limits_of(EffectsInput, "pressure_mpa").high
        raise refusal("pressure_mpa", FROM_TO, low=LEAST_RUPTURE_PRESSURE_MPA, high=highest)
    flame = flames.CraterFlame(_gas(given), diameter / 1000, given.decay_factor, heat * 1000)
    exposure = given.exposure_time_s or RUPTURE_EXPOSURE_S
    warnings = _ideal_gas_warnings(given) + raised(
        short_rupture_exposure=exposure < RUPTURE_EXPOSURE_S, rupture_fire_unverified=True, burns_unverified=True
    )
    return _named("stephens", "heat_flux", warnings) | fire_outcome(given, flame, exposure)


def _pool_diameter(given: EffectsInput, burning_rate: float) -> float:
    keys = [key for key in ("pool_diameter_m", "mass_flow_kg_per_s", "mass_kg") if given.known(key)]
    if len(keys) != 1:
        raise refusal("pool_diameter_m", ONE_POOL_SIZE)
    (diameter,) = (size,) = given.need(*keys)
    if given.mass_flow_kg_per_s:
        diameter = sqrt(4 / pi * size / burning_rate)
    elif given.mass_kg:
        diameter = sqrt(4 / pi * size / (given.need(_DENSITY)[0] * given.pool_depth_mm / 1000))
    if given.bund_area_m2:
        diameter = min(diameter, sqrt(4 / pi * given.bund_area_m2))
    limits = limits_of(EffectsInput, "pool_diameter_m")
    if not (limits.admit(diameter + ROUNDING) or limits.admit(diameter - ROUNDING)):
        raise refusal(keys[0], POOL_OUT_OF_RANGE, diameter=diameter, low=limits.low, high=limits.high)
    return diameter


def _pool_fire(given: EffectsInput) -> Json:
    rate, heat = given.need("burning_rate_kg_per_m2_s", _HEAT)
    diameter, soot = _pool_diameter(given, rate), given.known("soot_fraction")
    flame = flames.PoolFlame(
        diameter,
        rate,
        heat * 1000,
        given.radiative_fraction or _POOL_RADIATIVE_FRACTION,
        _SOOT_FRACTION if soot is None else soot,
        given.air(given.transmissivity),
        given.wind_speed_m_per_s,
        given.air_viscosity_m2_per_s,
    )
    warnings = raised(pool_beyond_trials=diameter > LARGEST_POOL_M, burns_unverified=True)
    row = rows_by(POOL_BURNING, "substance").get(given.substance or "")
    if row and None in (given.burning_rate_kg_per_m2_s, given.soot_fraction):
        warnings += recalled_warnings(POOL_BURNING, row)
    outcome = fire_outcome(given, flame, given.exposure_time_s or _EXPOSURE_S, diameter / 2)
    return _named("yellow_book_pool", "heat_flux", warnings) | outcome


def _fireball(given: EffectsInput) -> Json:
    (mass, heat), air = given.need("mass_kg", _HEAT), given.air(given.transmissivity)
    if (fraction := given.radiative_fraction) is None:
        if given.burst_pressure_mpa is None:
            raise refusal("burst_pressure_mpa", UNLESS_FRACTION)
        fraction = flames.fireball_radiative_fraction(given.burst_pressure_mpa * 1e6 + air.pressure_pa)
    ball = flames.Fireball(mass, heat * 1000, fraction, air)
    # Even the largest lasts under two minutes, so its zones are those of the dose.
    named = _named("yellow_book_fireball", "thermal_dose", raised(burns_unverified=True))
    return named | fire_outcome(given, ball, ball.duration_s, ball.radius_m)


def _blast(
    given: EffectsInput, model: str, blast: TntBlast | MultiEnergyBlast, energy_mj: float, warnings: list[Json]
) -> Json:
    outcome, (nearest, farthest) = blast_outcome(given, blast), blast.valid_m
    lists = ("overpressure_distances", "lethality_distances", "targets")
    distances = [row["distance_m"] for key in lists for row in outcome[key] if row["distance_m"] and energy_mj]
    if any(each < nearest for each in distances):
        warnings.append({"code": "blast_near_field", "distance": float(f"{nearest:.3g}")})
    if any(each > farthest for each in distances):
        warnings.append({"code": "blast_far_field", "distance": float(f"{farthest:.3g}")})
    return _named(model, "overpressure", warnings) | {"energy_mj": energy_mj} | outcome


def _cloud_explosion(given: EffectsInput) -> Json:
    if given.explosion_model == "tnt":
        mass, heat = given.need("mass_kg", _HEAT)
        charge = TntBlast(given.tnt_yield_fraction * mass * heat / TNT_ENERGY_MJ_PER_KG)
        return _blast(given, "tnt", charge, mass * heat, raised(cloud_drift=True, tnt_for_a_cloud=True))
    mass, heat, strength = given.need("mass_kg", _HEAT, "blast_strength")
    blast = MultiEnergyBlast(mass * heat, int(strength), given.air().pressure_pa)
    warnings = raised(cloud_drift=True) + recalled_warnings(MULTI_ENERGY, *blast.rows)
    return _blast(given, "multi_energy", blast, mass * heat, warnings)


def _vessel_burst(given: EffectsInput) -> Json:
    pressure, volume = given.need("burst_pressure_mpa", "gas_volume_m3")
    if not volume and not given.liquid_mass_kg:
        raise refusal("gas_volume_m3", NOTHING_TO_BURST)
    of_gas = pressure * volume / (given.need(_RATIO)[0] - 1) if volume else 0.0
    of_liquid = 0.0
    if given.liquid_mass_kg:
        given.need("temperature_c", _CAPACITY, _BOILING)
        of_liquid = _SUPERHEAT_TO_BLAST * given.liquid_mass_kg * _superheat_kj_per_kg(given) / 1000
    charge = TntBlast((of_gas + of_liquid) / TNT_ENERGY_MJ_PER_KG, highest_mbar=pressure * 1e4)
    found = _blast(given, "vessel_burst", charge, of_gas + of_liquid, raised(superheat_unverified=of_liquid))
    return found | {"gas_energy_mj": of_gas, "liquid_energy_mj": of_liquid}


def _jet_cloud(given: EffectsInput) -> Json:
    if given.phase != "gas":
        raise refusal("phase", GAS_ONLY)
    (flow, warnings), gas, (lower, upper) = _outflow(given), _gas(given), given.need(_LOWER, _UPPER)
    if upper <= lower:
        raise refusal(_UPPER, ABOVE_LOWER_LIMIT, low=lower)
    concentrations, velocity = np.array([lower, lower / 2, upper]), min(flow.velocity, gas.sound_speed)
    ground = clouds.ground_factor(given.jet_angle_deg)
    distances = clouds.jet_reach(concentrations, flow.mass_flow, velocity, gas.molar_mass, given.air(), ground)
    warnings += raised(
        horizontal_jet=given.jet_angle_deg < flames.HORIZONTAL_BELOW_DEG,
        jet_cloud_beyond_model=gas.molar_mass > AIR_MOLAR_MASS or distances.max() > LONGEST_JET_CLOUD_M,
        jet_cloud_unverified=True,
    )
    working = flow.result() | {"mixing_velocity_m_per_s": velocity, "ground_factor": ground}
    outcome = cloud_outcome(("lfl", "half_lfl", "ufl"), concentrations, distances)
    return _named("free_jet", "concentration", warnings) | working | outcome


def _dense_cloud(given: EffectsInput) -> Json:
    flow, molar_mass, lower = given.need("mass_flow_kg_per_s", _MOLAR_MASS, _LOWER)
    air, wind = given.air(), given.wind_speed_m_per_s
    density = gas_density(air.pressure_pa, molar_mass, given.temperature_k)
    if density <= air.density:
        raise refusal("dispersion_model", NOT_DENSE)
    gravity, volume_flow = clouds.reduced_gravity(density, air), flow / density
    # Alpha falls by 1 for each tenfold wind.
    least_wind = max(_LEAST_DENSE_WIND, 10 ** (clouds.dense_alpha(gravity, volume_flow, 1) - clouds.HIGHEST_ALPHA))
    if wind < least_wind:
        raise refusal("wind_speed_m_per_s", TOO_CALM, low=least_wind)
    concentrations, (low, high) = np.array([lower, lower / 2]), clouds.DENSE_CONCENTRATIONS
    warmed = clouds.warmed_concentration(concentrations, given.temperature_k, air)
    if off := [each for each in warmed.tolist() if not low - ROUNDING <= each <= high + ROUNDING]:
        raise refusal(_LOWER, OFF_THE_CURVES, low=low, high=high, found=off[0])
    alpha = min(clouds.dense_alpha(gravity, volume_flow, wind), clouds.HIGHEST_ALPHA)
    betas = clouds.dense_beta(alpha, warmed)
    working = {
        "mass_flow_kg_per_s": flow,
        "vapour_density_kg_per_m3": density,
        "volume_flow_m3_per_s": volume_flow,
        "alpha": alpha,
        "corrected_lfl_fraction": float(warmed[0]),
        "beta_at_lfl": float(betas[0]),
    }
    outcome = cloud_outcome(("lfl", "half_lfl"), concentrations, 10**betas * sqrt(volume_flow / wind))
    return _named("britter_mcquaid", "concentration", []) | working | outcome


_PHENOMENA: dict[str, Callable[[EffectsInput], Json]] = {
    "discharge": _discharge,
    "jet_fire": _jet_fire,
    "rupture_fire": _rupture_fire,
    "pool_fire": _pool_fire,
    "fireball": _fireball,
    "vapour_cloud_explosion": _cloud_explosion,
    "vessel_burst": _vessel_burst,
    "flash_fire": lambda given: _jet_cloud(given) if given.dispersion_model == "jet" else _dense_cloud(given),
}
