import json
from itertools import pairwise
from math import exp, log, pi, radians, sqrt

import numpy as np
import pytest

from pressureguard.engine import InputError, calculate
from pressureguard.engine.safety.effects import MEANINGS, MODELS, WARNINGS
from pressureguard.engine.safety.effects.contours import THRESHOLDS
from pressureguard.engine.safety.effects.flames import cylinder_view_factor
from pressureguard.engine.tables import read_table

GAS = {"substance": "natural_gas", "pressure_mpa": 7.1}
HOLE = GAS | {"phenomenon": "discharge", "hole_diameter_mm": 25}
LIQUID = HOLE | {"phase": "liquid", "substance": "propane", "pressure_mpa": 0.8}
JET = HOLE | {"phenomenon": "jet_fire"}
RUPTURE = GAS | {"phenomenon": "rupture_fire", "outside_diameter_mm": 600}
POOL = {"phenomenon": "pool_fire", "substance": "hexane", "pool_diameter_m": 20}
SPILL = POOL | {"pool_diameter_m": None, "mass_kg": 2000}
BALL = {"phenomenon": "fireball", "substance": "propane", "mass_kg": 1000, "burst_pressure_mpa": 1.5}
BLAST = {"phenomenon": "vapour_cloud_explosion", "substance": "propane", "mass_kg": 500, "blast_strength": 7}
TNT = BLAST | {"explosion_model": "tnt"}
BURST = {"phenomenon": "vessel_burst", "substance": "propane", "burst_pressure_mpa": 2, "gas_volume_m3": 30}
CLOUD = HOLE | {"phenomenon": "flash_fire"}
DENSE = {"phenomenon": "flash_fire", "dispersion_model": "dense", "substance": "propane", "mass_flow_kg_per_s": 5}
SIZES = [
    (JET, "hole_diameter_mm"),
    (JET | {"jet_angle_deg": 90}, "hole_diameter_mm"),
    (LIQUID | {"phenomenon": "jet_fire"}, "hole_diameter_mm"),
    (RUPTURE, "outside_diameter_mm"),
    (SPILL, "mass_kg"),
    (BALL, "mass_kg"),
    (BLAST, "mass_kg"),
    (TNT, "mass_kg"),
    (BURST, "gas_volume_m3"),
    (CLOUD, "hole_diameter_mm"),
    (DENSE, "mass_flow_kg_per_s"),
]


def run(base, **changes):
    return calculate("effects", base | changes)


def distances(result, key="contours"):
    return np.array([each["distance_m"] for each in result[key]])


def codes(base, **changes):
    return {each["code"] for each in run(base, **changes)["warnings"]}


@pytest.mark.parametrize(("base", "key"), SIZES)
def test_every_distance_grows_with_the_release(base, key):
    results = [run(base, **{key: base[key] * factor}) for factor in (0.2, 0.6, 1, 1.1, 3)]
    assert results[0]["model"] in MODELS
    for smaller, larger in pairwise(results):
        assert (distances(larger) >= distances(smaller)).all()
        assert larger["largest_distance_m"] > smaller["largest_distance_m"]


@pytest.mark.parametrize(("base", "key"), SIZES)
@pytest.mark.parametrize("size", [5e-324, 1e-200, 1e-12])
def test_a_vanishing_release_is_finite_or_refused_by_its_key(base, key, size):
    try:
        outcome = json.dumps(run(base, **{key: size}), allow_nan=False) and key
    except InputError as error:
        outcome = error.problems[0].key
    assert outcome == key


def test_a_stronger_blast_never_gives_less():
    found = np.array([distances(run(BLAST, blast_strength=strength)) for strength in range(1, 11)])
    assert (np.diff(found, axis=0) >= 0).all()
    assert not found[0].any()


def test_subsonic_gas_tends_to_bernoulli():
    result = run(HOLE, pressure_mpa=1e-5)
    density = 101_335 * 19.07 / (8314.46 * 293.15)
    assert result["choked"] is False
    assert result["mass_flow_kg_per_s"] == pytest.approx(0.85 * pi / 4 * 0.025**2 * sqrt(2 * density * 10), rel=2e-4)
    assert result["jet_velocity_m_per_s"] == pytest.approx(sqrt(2 * 10 / density), rel=2e-4)


def test_liquid_drains_by_its_head_and_flashes_by_its_superheat():
    result = run(LIQUID, pressure_mpa=0, liquid_head_m=5)
    assert result["jet_velocity_m_per_s"] == pytest.approx(sqrt(2 * 9.80665 * 5))
    assert result["flash_fraction"] == pytest.approx(1 - exp(-2.618 * 62.1 / 425.6))
    assert run(LIQUID, substance="hexane")["flash_fraction"] == 0
    assert run(LIQUID, substance=None, liquid_density_kg_per_m3=800)["flash_fraction"] is None


def test_a_raised_flame_gives_its_last_crossing():
    raised = JET | {"release_height_m": 14, "heat_flux_thresholds_kw_per_m2": [8, 100]}
    edge, never = distances(run(raised), "heat_flux_distances")
    under, inside, beyond = run(raised, target_distances_m=[0.01, edge * 0.999, edge * 1.001])["targets"]
    assert under["heat_flux_kw_per_m2"] < 8 < inside["heat_flux_kw_per_m2"]
    assert beyond["heat_flux_kw_per_m2"] < 8
    assert never == 0


def test_a_dim_flame_gives_the_last_of_its_ripples():
    dim = JET | {"radiative_fraction": 0.005, "thermal_dose_thresholds_tdu": []}
    x = np.linspace(0.01, run(dim)["flame_length_m"], 4000)
    flux = np.array([each["heat_flux_kw_per_m2"] for each in run(dim, target_distances_m=x.tolist())["targets"]])
    levels = np.linspace(0.3, 0.99, 30) * flux.max()
    found = distances(run(dim, heat_flux_thresholds_kw_per_m2=levels.tolist()), "heat_flux_distances")
    assert found == pytest.approx([x[flux >= level].max() for level in levels], rel=1e-3)


@pytest.mark.parametrize(("hole", "length", "width"), [(10, 16.6, 13.6), (25, 40, 33), (100, 145, 124)])
def test_a_jet_contour_has_the_size_that_the_manual_compares(hole, length, width):
    gr4 = {"temperature_c": 60, "ambient_temperature_c": 22.5, "relative_humidity_fraction": 0.45}
    contour = run(JET | gr4, substance="methane", hole_diameter_mm=hole, wind_speed_m_per_s=3.5)["contours"][2]
    assert (contour["length_m"], contour["width_m"]) == pytest.approx((length, width), rel=0.015)
    x, y = np.array(contour["outline_m"]).T
    assert (x.max(), np.ptp(x), np.ptp(y)) == pytest.approx((contour["distance_m"], length, width), rel=0.015)
    assert contour["outline_m"][0] == contour["outline_m"][-1]


@pytest.mark.parametrize(("length", "distance", "tilt_deg"), [(2, 3, 0), (3, 6, 40), (2.2, 4.7, 51)])
def test_view_factor_equals_a_surface_integral(length, distance, tilt_deg):
    tilt, middles = radians(tilt_deg), (np.arange(300) + 0.5) / 300
    angle, along = np.meshgrid(2 * pi * middles, length * middles)
    ray = np.array([np.cos(angle) + along * np.sin(tilt) - distance, np.sin(angle), along * np.cos(tilt)])
    normal = np.array([np.cos(angle) * np.cos(tilt), np.sin(angle) * np.cos(tilt), -np.cos(angle) * np.sin(tilt)])
    seen = np.maximum(0, -(ray * normal).sum(axis=0)) / (ray**2).sum(axis=0) ** 2
    expected = np.linalg.norm((ray * seen).mean(axis=(1, 2))) * 2 * length
    assert cylinder_view_factor(length, np.array([distance]), tilt)[0] == pytest.approx(expected, rel=1e-3)


def test_no_dose_distance_is_inside_a_fireball_or_a_pool():
    ball, pool = (run(base, thermal_dose_thresholds_tdu=[1e6]) for base in (BALL, POOL))
    assert distances(ball, "thermal_dose_distances") == pytest.approx([3.24 * 1000**0.325])
    assert distances(pool, "thermal_dose_distances") == pytest.approx([10])
    assert (ball["zone_quantity"], pool["zone_quantity"]) == ("thermal_dose", "heat_flux")
    assert run(BALL, exposure_time_s=300)["exposure_time_s"] == pytest.approx(0.852 * 1000**0.26)


def test_a_steady_spill_burns_as_fast_as_it_comes():
    result = run(POOL, pool_diameter_m=None, mass_flow_kg_per_s=7.4)
    assert result["pool_diameter_m"] == pytest.approx(sqrt(400 / pi))


def test_eisenberg_needs_a_larger_dose():
    result = run(RUPTURE, thermal_probit="eisenberg", lethality_levels=[0.5])
    target = run(RUPTURE, target_distances_m=[result["lethality_distances"][0]["distance_m"]])["targets"][0]
    assert -38.48 + 2.56 * log(target["thermal_dose_tdu"] * 1e4) == pytest.approx(5, abs=1e-3)


def test_a_burst_gives_no_more_than_its_own_pressure():
    result = run(BURST, burst_pressure_mpa=0.02, target_distances_m=[0.1])
    assert result["targets"][0]["overpressure_mbar"] == pytest.approx(200)
    assert (distances(result) > 0).tolist() == [True, True, True, True, False]
    assert not distances(run(BURST, gas_volume_m3=0, liquid_mass_kg=100, temperature_c=-60)).any()


def test_keys_of_another_phenomenon_are_ignored():
    assert run(BALL, hole_diameter_mm=5, mass_flow_kg_per_s=3, pressure_mpa=0, phase="liquid") == run(BALL)


def test_each_meaning_has_its_sentence():
    assert {row["meaning"] for row in read_table(THRESHOLDS)} <= MEANINGS.keys()


@pytest.mark.parametrize(
    ("code", "base", "raising", "quiet"),
    [
        ("ideal_gas_assumed", HOLE, {}, {"pressure_mpa": 2}),
        ("ideal_gas_assumed", RUPTURE, {}, {"compressibility_factor": 0.9}),
        ("liquid_flashes", LIQUID, {}, {"substance": "hexane"}),
        ("liquid_jet_fire", JET, LIQUID | {"phenomenon": "jet_fire"}, {}),
        ("jet_beyond_trials", JET, {"hole_diameter_mm": 150}, {}),
        ("horizontal_jet", JET, {}, {"jet_angle_deg": 45}),
        ("pool_beyond_trials", POOL, {"pool_diameter_m": 51}, {"pool_diameter_m": 50}),
        ("short_rupture_exposure", RUPTURE, {"exposure_time_s": 20}, {}),
        ("blast_near_field", TNT, {}, {"lethality_levels": [0.5]}),
        ("blast_near_field", BLAST, {"target_distances_m": [10]}, {}),
        ("blast_far_field", TNT, {"target_distances_m": [5000]}, {}),
        ("jet_cloud_beyond_model", CLOUD, {"hole_diameter_mm": 100}, {}),
        ("jet_cloud_beyond_model", CLOUD, {"substance": "ethane", "hole_diameter_mm": 5}, {}),
    ],
)
def test_warning(code, base, raising, quiet):
    assert code in WARNINGS
    assert code in codes(base, **raising) - codes(base, **quiet)


def test_unverified_rows_are_named():
    tables = [[each.get("table") for each in run(base)["warnings"] if "table" in each] for base in (POOL, BLAST)]
    assert tables == [["effects/pool_burning", THRESHOLDS], ["effects/multi_energy", THRESHOLDS]]


@pytest.mark.parametrize(
    ("base", "changes", "message"),
    [
        (HOLE, {"pressure_mpa": 71}, "pressure_mpa must be from 0 to 50"),
        (HOLE, {"pressure_mpa": 0}, "pressure_mpa must be above 0 and at most 50"),
        (HOLE, {"pressure_mpa": None}, "pressure_mpa is required"),
        (HOLE, {"pressure_mpa": float("nan")}, "pressure_mpa must be a finite number"),
        (HOLE, {"substance": None}, "molar_mass_kg_per_kmol is required.*\nheat_capacity_ratio is required"),
        (HOLE, {"substance": "hydrogen"}, "substance must be one of"),
        (HOLE, {"mass_flow_kg_per_s": 1}, "mass_flow_kg_per_s .* not both"),
        (HOLE, {"hole_diameter_mm": None}, "mass_flow_kg_per_s must be given"),
        (HOLE, {"phase": "liquid"}, "liquid_density_kg_per_m3 is required"),
        (LIQUID, {"phenomenon": "jet_fire", "pressure_mpa": 0}, "pressure_mpa must be above 0 for a jet"),
        (JET, {"lethality_levels": [0.5, 1]}, "lethality_levels.1 must be above 0 and at most 0.9999"),
        (RUPTURE, {"pressure_mpa": 0.1}, "pressure_mpa must be from 0.2 to 50"),
        (RUPTURE, {"substance": "ethane"}, "substance .*\nmolar_mass_kg_per_kmol .* under 28.96"),
        (POOL, {"mass_kg": 100}, "pool_diameter_m .* only one of the three"),
        (POOL, {"pool_diameter_m": None}, "pool_diameter_m must be given"),
        (POOL, {"substance": "natural_gas"}, "burning_rate_kg_per_m2_s is required"),
        (POOL, {"bund_area_m2": 0.5}, "pool_diameter_m gives a pool 0.79"),
        (SPILL, {"mass_kg": 1e7}, "mass_kg gives a pool .* from 1 to 500 m"),
        (BALL, {"burst_pressure_mpa": None}, "burst_pressure_mpa is required"),
        (BLAST, {"blast_strength": 6.5}, "blast_strength must be a whole number"),
        (BURST, {"gas_volume_m3": 0}, "gas_volume_m3 must be above 0"),
        (BURST, {"liquid_mass_kg": 10}, "temperature_c is required"),
        (CLOUD, {"phase": "liquid"}, "phase must be gas"),
        (CLOUD, {"upper_flammable_limit_fraction": 0.05}, "upper_flammable_limit_fraction must be above .* 0.05"),
        (DENSE, {"wind_speed_m_per_s": 0, "mass_flow_kg_per_s": 1}, "wind_speed_m_per_s must be at least 1 m/s"),
        (DENSE, {"wind_speed_m_per_s": 1, "mass_flow_kg_per_s": 1e5}, "wind_speed_m_per_s must be at least 1.7"),
        (DENSE, {"lower_flammable_limit_fraction": 0.003}, "lower_flammable_limit_fraction .* not 0.0015"),
        (DENSE, {"lower_flammable_limit_fraction": 0.15}, "lower_flammable_limit_fraction .* not 0.15"),
    ],
)
def test_refusal(base, changes, message):
    with pytest.raises(InputError, match=message):
        run(base, **changes)
