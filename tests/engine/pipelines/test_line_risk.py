import json
from math import ceil, pi, sqrt

import numpy as np
import pytest

from pressureguard.engine import InputError, calculate
from pressureguard.engine.pipelines.line_risk import BREACHES, WARNINGS, corrosion_forecast, hazard_checklist, matrix
from pressureguard.engine.safety.effects.air import Air
from pressureguard.engine.safety.effects.discharge import Gas, gas_discharge
from pressureguard.engine.safety.effects.flames import JetFlame
from pressureguard.engine.safety.effects.harm import Burns
from tests.engine.pipelines import lines

LINE = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 9.5, "length_km": 2, "pressure_mpa": 7}
HOUSES = {"chainage_km": 1.1, "offset_m": -60, "people_day": 30, "people_night": 80, "indoor_fraction": 0.7}
ROAD = {"chainage_km": 0.9, "vehicles_per_hour_day": 400}
TRAP = {"chainage_km": 1, "equipment": {"manual_valve": 2, "large_flange": 1}}
FLARE = {"kind": "flare", "chainage_km": 1.5, "offset_m": 40, "presence_fraction": 0.5}
BUSY = {"receptors": [HOUSES], "roads": [ROAD], "stations": [TRAP], "ignition_sources": [FLARE]}
WEATHER = [{"wind_speed_m_per_s": 2, "probability": 0.3}, {"wind_speed_m_per_s": 9, "probability": 0.7}]


def run(**changes):
    return calculate("pipeline-risk", LINE | changes)


def whole(**keys):
    return {"segments": [{"start_km": 0, "end_km": 2} | keys]}


def only(breach, frequency=1e-4, name="all"):
    return [{"name": name, "frequency_per_km_year": frequency, "breach_shares": {breach: 1}}]


def risks(result):
    rows = result["route_profile"] + result["receptors"] + result["transects"][0]["points"]
    return np.array(
        [each["individual_risk_per_year"] for each in rows]
        + [each["domino_frequency_per_year"] for each in result["receptors"]]
        + [each[key] for each in result["fn_curve"] for key in ("frequency_per_year", "worst_km_frequency_per_year")]
        + [result["potential_loss_of_life_per_year"], result["societal_risk_ratio"]]
        + [result["transects"][0]["distance_to_negligible_m"]]
    )


@pytest.fixture(scope="module")
def busy():
    return run(**BUSY)


def test_each_measure_lowers_the_risk_further(busy):
    coating = {"name": "new coating", "threat": "corrosion", "factor": 0.5}
    before = risks(busy)
    for measures in (["warning_tape"], ["concrete_slab"], ["concrete_slab", coating]):
        after = risks(run(**BUSY, **whole(measures=measures)))
        assert (after <= before).all()
        assert after[0] < before[0]
        before = after


def test_event_tree_branches_sum_to_the_initiating_frequency(busy):
    for site, key in ((busy["segments"][0], "frequency_per_km_year"), (busy["stations"][0], "frequency_per_year")):
        for breach in site["breaches"].values():
            branches = [each[key] for each in breach["event_tree"].values()]
            assert min(branches) >= 0
            assert sum(branches) == pytest.approx(breach[key], rel=1e-12)
        assert site["breaches"]["rupture"]["event_tree"]["late_ignition"][key] > 0


def test_threats_sum_to_the_generic_frequencies(busy):
    threats = busy["segments"][0]["threats"]
    sums = [sum(each["by_breach"][breach] for each in threats) for breach in BREACHES]
    assert sums == pytest.approx([1.3e-4, 1.3e-4, 1.8e-4, 6.1e-5])
    assert threats[0]["frequency_per_km_year"] == pytest.approx(5.01e-4 * 49.6 / 100.1)
    assert run(outside_diameter_mm=508)["generic_frequencies_per_km_year"]["large"] == pytest.approx(
        sqrt(2.4 * 1.8) / 1e4
    )


def test_distances_grow_with_the_breach_and_the_pressure(busy):
    keys = ("distance_to_3_kw_m", "distance_to_8_kw_m", "distance_to_lfl_m", "lethal_area_m2")
    low, high = (
        np.array([[each[key] for key in keys] for each in result["segments"][0]["breaches"].values()])
        for result in (run(pressure_mpa=3), busy)
    )
    assert (np.diff(high, axis=0) > 0).all()
    assert (high > low).all()


def test_cutting_a_segment_in_two_changes_nothing(busy):
    halves = [{"start_km": 0, "end_km": 0.7}, {"start_km": 0.7, "end_km": 2}]
    assert risks(run(**BUSY, segments=halves, transect_chainages_km=[1])) == pytest.approx(risks(busy), rel=1e-6)


@pytest.mark.parametrize(
    ("angle", "exposure", "zones"), [(90, 60, {}), (0, 5, {}), (60, 60, {37.5: 1, 4: 0.1, 12.5: 0.7})]
)
def test_tabulated_harm_agrees_with_a_sum_over_every_point_weather_and_bearing(angle, exposure, zones):
    air, bearings = Air(293.15, 101_325, 0.5), np.radians(np.arange(5, 360, 10))
    jet = gas_discharge(Gas(7e6, 288.15, 19.07, 1.281, 1), air, 0.1)
    flames = [JetFlame(jet, 19.07, 45_490, air, each["wind_speed_m_per_s"], angle) for each in WEATHER]

    def lethality(flux):
        if zones:
            return np.max([(flux >= level) * share for level, share in zones.items()], axis=0)
        return Burns(exposure, "tsao_perry").lethality(flux)

    def mean(rule, r):
        fluxes = (flame.flux(r[:, None] * np.cos(bearings), r[:, None] * np.sin(bearings)) for flame in flames)
        return sum(each["probability"] * rule(flux).mean(axis=1) for each, flux in zip(WEATHER, fluxes, strict=True))

    result = run(
        length_km=0.4,
        weather=WEATHER,
        jet_angle_deg=angle,
        exposure_time_s=exposure,
        lethality_zones=[{"heat_flux_kw_per_m2": level, "lethality": share} for level, share in zones.items()],
        threats=only("large"),
        ignition_probabilities={"large": 1},
        receptors=[HOUSES | {"chainage_km": 0.2, "offset_m": 15}],
        roads=[ROAD | {"chainage_km": 0.2}],
    )
    r, rings = np.hypot(np.arange(5, 400, 10) - 200, 15), np.arange(0.25, 200, 0.5)
    outdoors, indoors = mean(lethality, r).sum(), mean(lambda flux: flux >= 35, r).sum()
    area = (2 * pi * rings * mean(lethality, rings)).sum() * 0.5
    assert result["receptors"][0]["individual_risk_per_year"] == pytest.approx(1e-6 * outdoors, rel=3e-3)
    domino = 1e-6 * mean(lambda flux: flux >= 8, r).sum()
    assert result["receptors"][0]["domino_frequency_per_year"] == pytest.approx(domino, rel=3e-3)
    assert result["segments"][0]["breaches"]["large"]["lethal_area_m2"] == pytest.approx(area, rel=5e-3)
    # The road's integral, summed over points 10 m apart, is a tenth of the lethal area.
    on_road, at_home = 3 * (400 / 3 + 40 * 2 / 3) / 50_000 * area / 10, 190 / 3 * (0.3 * outdoors + 0.7 * indoors)
    assert result["potential_loss_of_life_per_year"] == pytest.approx(1e-6 * (on_road + at_home), rel=5e-3)


def test_late_ignition_combines_sources_and_traffic_by_day_and_night():
    here = {"chainage_km": 1}
    found = run(stations=[TRAP], roads=[ROAD | here], ignition_sources=[FLARE | here], ignition_model="egig")
    small, _, large, rupture = found["stations"][0]["breaches"].values()
    assert [each["immediate_ignition_probability"] for each in (small, large, rupture)] == [0.03, 0.02, 0.25]
    by_day = 400 / 50_000 * 2 * large["distance_to_lfl_m"]
    assert by_day > 1 > by_day / 10
    escapes = 0.98 * 0.5 * (0.6**by_day / 3 + (1 - 0.04 * by_day) * 2 / 3)
    assert large["maximum_ignition_probability"] == pytest.approx(1 - escapes)
    assert large["point_frequency_per_year"] == pytest.approx(4.8e-5 * (1 - escapes))
    assert small["distance_to_lfl_m"] < FLARE["offset_m"]
    assert small["maximum_ignition_probability"] < 0.1


def test_holes_are_capped_by_the_bore_and_by_a_branch():
    result = run(outside_diameter_mm=88.9, wall_thickness_mm=4, stations=[TRAP | {"branch_diameter_mm": 20}])
    line, branch = (result[key][0]["breaches"].values() for key in ("segments", "stations"))
    assert [each["hole_diameter_mm"] for each in line] == pytest.approx([10, 25, 80.9, None])
    assert [each["hole_diameter_mm"] for each in branch] == [10, 20, 20, 20]
    released = [(each["released_mass_kg"] - result["inventory_kg"]) / each["mass_flow_kg_per_s"] for each in branch]
    assert released == pytest.approx([3600, 3600, 3600, 60])


def test_classes_and_design_factors():
    kinds = [
        {"buildings_per_mile": 10},
        {"buildings_per_mile": 45},
        {"buildings_per_mile": 46, "design_factor": 0.3},
        {"assembly_place_nearby": True},
        {"multistorey_prevalent": True},
        {},
    ]
    segments = [{"start_km": start, "end_km": start + 1} | each for start, each in enumerate(kinds)]
    roads = [ROAD | {"chainage_km": chainage} for chainage in (1, 6)]
    steel = {"grade": "x70", "corrosion_allowance_mm": 1, "joint_efficiency": 0.9}
    found = run(length_km=6, segments=segments, roads=roads, **steel)["segments"]
    assert [each["location_class"] for each in found] == [1, 2, 3, 3, 4, 1]
    assert [each["design_factor"] for each in found] == [0.72, 0.5, 0.3, 0.5, 0.4, 0.6]
    assert found[0]["required_wall_thickness_mm"] == pytest.approx(7 * 609.6 / (2 * 482.6 * 0.72 * 0.9) + 1)
    assert found[0]["allowable_pressure_mpa"] == pytest.approx(2 * 482.6 * 0.72 * 0.9 * 8.5 / 609.6)
    assert [each["wall_thickness_ok"] for each in found] == [True, False, False, False, False, True]


def test_release_points_and_the_route_profile():
    result = run(length_km=0.35, transect_chainages_km=[0.3, 0.125], stations=[TRAP | {"chainage_km": 0.125}])
    assert [each["chainage_km"] for each in result["route_profile"]] == [0, 0.1, 0.125, 0.2, 0.3, 0.35]
    assert result["segments"][0]["release_points"] == 35
    assert result["segments"][0]["wall_thickness_ok"] is None
    assert run(length_km=0.351)["segments"][0]["release_points"] == ceil(35.1)


def test_matrix_limits_belong_to_the_lower_class():
    assert [matrix.probability_class(each) for each in (0, 1e-5, 1.01e-5, 1e-3, 1e-2, 0.02)] == list("eedcba")
    people = [(0, 0, 1), (0, 0, 1.1), (0, 0.1, 1), (0.1, 1, 1), (1, 10, 100), (0, 0, 101), (10.1, 11, 11)]
    assert [matrix.severity_class(each) for each in people] == [1, 2, 2, 3, 3, 4, 5]


def test_a_forecast_year_equals_a_study_with_that_corrosion():
    (threat,) = only("rupture", 3e-3, "corrosion")
    year = {"year": 4, "frequency_per_km_year": 3e-3, "breach_shares": {"rupture": 1}}
    measures = ["warning_tape", {"name": "new coating", "threat": "corrosion", "factor": 0.1}]
    result = run(**BUSY, **whole(measures=measures), corrosion_forecast=[year])
    direct = run(**BUSY, **whole(measures=measures[:1], threats=[threat]))
    for key in ("maximum_individual_risk_per_year", "potential_loss_of_life_per_year"):
        assert result["forecast"][0][key] == pytest.approx(direct[key], rel=1e-9)
    assert result["first_unacceptable_year"] == 4


def reliability(**settings):
    long, pit = {"depth_percent": 45, "length_mm": 400}, {"depth_percent": 65, "length_mm": 10}
    defects = (long | {"distance_m": 100}, pit | {"distance_m": 1500})
    given = {"variable_set": "typical", "corrosion_rate_mm_per_year": 0.15, "horizon_years": 6}
    return lines.run("metal-loss-reliability", *defects, **given, **settings)


def test_a_reliability_study_feeds_the_forecast():
    study = reliability(line_length_m=2000)
    years, repaired = corrosion_forecast(study), corrosion_forecast(study, repaired=True)
    assert [each["year"] for each in years] == study["years"][1:]
    assert [each["frequency_per_km_year"] for each in years] == study["line"]["failure_rate_per_km_year"][1:]
    long, pit = (each["annual_probability"][-1] for each in study["features"])
    assert years[-1]["breach_shares"]["rupture"] == pytest.approx(long / (long + pit), rel=0.1)
    left, dug = (run(corrosion_forecast=each)["forecast"][-1] for each in (years, repaired))
    assert dug["maximum_individual_risk_per_year"] < left["maximum_individual_risk_per_year"]
    assert dug["frequency_per_km_year"] == 0


def test_a_reliability_study_with_no_length_or_a_rate_off_the_scale():
    with pytest.raises(InputError, match="line_length_m"):
        corrosion_forecast(reliability())
    study = reliability(line_length_m=2000)
    study["line"]["failure_rate_per_km_year"][-1] = 3.0
    assert {"code": "forecast_at_top_of_range", "year": 6} in run(corrosion_forecast=corrosion_forecast(study))[
        "warnings"
    ]


def test_carlsbad_campers_are_outside_the_impact_radius_and_not_safe():
    line = {"outside_diameter_mm": 762, "pressure_mpa": 4.65, "substance": "methane"}
    result = run(**line, threats=only("rupture", 0), stations=[TRAP], receptors=[{"chainage_km": 1, "offset_m": 206}])
    rupture = result["stations"][0]["breaches"]["rupture"]
    assert result["potential_impact_radius_m"] < 206
    assert result["receptors"][0]["individual_risk_per_year"] / rupture["point_frequency_per_year"] == pytest.approx(
        0.69, abs=0.02
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"threats": only("small", 0), "transect_chainages_km": [0, 2], "transect_offsets_m": []},
        {"length_km": 1e-9, "transect_chainages_km": [], "heat_flux_thresholds_kw_per_m2": []},
        {"hole_diameters_mm": {"small": 1e-6}, "heat_of_combustion_mj_per_kg": 1e-6, "day_fraction": 0},
        {"outside_diameter_mm": 50, "pressure_mpa": 0.2, "weather": [{"wind_speed_m_per_s": 30, "probability": 1}]},
    ],
)
def test_extreme_input_gives_plain_json(changes):
    result = run(**changes)
    assert json.loads(json.dumps(result, allow_nan=False)) == result


def test_checklist_names_every_hazard():
    assert len({each["name"] for each in hazard_checklist()}) == 24


QUIET = {"threats": only("small", 1e-4, "corrosion"), "smys_mpa": 450, "compressibility_factor": 0.9}


@pytest.fixture(scope="module")
def quiet_codes():
    return {each["code"] for each in run(**QUIET)["warnings"]}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"threats": None, "smys_mpa": None}, "generic_frequencies wall_not_checked"),
        ({"threats": only("small", 4e-5), "smys_mpa": 200}, "frequency_far_below_generic wall_too_thin"),
        (
            whole(measures=[{"name": "bare pipe", "threat": "corrosion", "factor": 2}]),
            "custom_measure corrosion_over_repair_limit",
        ),
        (
            {"outside_diameter_mm": 150, "step_m": 20, "threats": only("small", 1e-3)},
            "diameter_outside_frequency_table release_points_far_apart",
        ),
        ({"exposure_time_s": 20, "compressibility_factor": 1}, "short_rupture_exposure ideal_gas_assumed"),
        ({"receptors": [HOUSES | {"chainage_km": 1.8}], "jet_angle_deg": 0}, "place_near_line_end horizontal_jet"),
        (
            {"corrosion_forecast": [{"year": 1, "frequency_per_km_year": 2e-4}]},
            "forecast_over_repair_limit generic_breach_shares",
        ),
    ],
)
def test_warnings(quiet_codes, changes, expected):
    warnings = run(**QUIET | changes)["warnings"]
    assert {each["code"] for each in warnings} - quiet_codes == set(expected.split())
    assert all(WARNINGS[each["code"]].format(**each) for each in warnings if each["code"] != "recalled_table")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pressure_mpa": 70}, "pressure_mpa must be from 0.2 to 25"),
        ({"outlet_pressure_mpa": 7.1}, "outlet_pressure_mpa must be from 0.2 to 7"),
        ({"wall_thickness_mm": 160}, "wall_thickness_mm must be above 0 and at most 152.4"),
        ({"corrosion_allowance_mm": 9.5}, "corrosion_allowance_mm must be below 9.5"),
        ({"negligible_risk_per_year": 1e-3}, "negligible_risk_per_year must be at most"),
        ({"substance": "propane"}, "substance must give a gas lighter than air"),
        ({"substance": "air"}, "substance must be one of"),
        ({"weather": WEATHER[:1]}, "weather must sum to 1, not 0.3"),
        ({"weather": []}, "weather must sum to 1"),
        ({"threats": []}, "threats must hold at least 1"),
        ({"threats": only("small") * 2}, "threats must not name all twice"),
        ({"threats": [only("small")[0] | {"breach_shares": {"small": 0.9}}]}, "threats.0.breach_shares must sum to 1"),
        ({"hole_diameters_mm": {"rupture": 300}}, "hole_diameters_mm.rupture is not a known key"),
        ({"hole_diameters_mm": {"small": 1e-200}}, "hole_diameters_mm.small is too small"),
        (whole(start_km=0.1), "segments.0.start_km must be 0"),
        (whole(end_km=1.9), "segments.0.end_km must be 2"),
        (
            {"segments": [{"start_km": 0, "end_km": 1.5}, {"start_km": 1, "end_km": 2}]},
            "segments.1.start_km must be 1.5",
        ),
        (
            {"segments": [{"start_km": 0, "end_km": 3}, {"start_km": 3, "end_km": 2}]},
            "segments.1.end_km must be above 3",
        ),
        (whole(wall_thickness_mm=1) | {"corrosion_allowance_mm": 2}, "segments.0.wall_thickness_mm must be above 2"),
        (whole(measures=["fence"]), "measures.0 must be one of warning_tape"),
        (whole(measures=["warning_tape", "concrete_slab"]), "measures must hold at most one"),
        (whole(measures=[{"name": "x", "threat": "rust", "factor": 0.5}]), "measures.0 acts on the threat rust"),
        (whole(measures=[{"name": "x", "threat": "other", "factor": 0}]), "measures.0.factor must be from 0.01 to 100"),
        (whole(measures=[{"name": "x", "threat": "other"}]), "measures.0.factor is required"),
        (whole(measures=["warning_tape"]) | {"threats": only("small")}, "measures.0 acts on the threat external"),
        ({"roads": [ROAD | {"chainage_km": 2.1}]}, "roads.0.chainage_km must be from 0 to 2$"),
        ({"transect_chainages_km": [3]}, "transect_chainages_km.0 must be from 0 to 2$"),
        ({"receptors": [HOUSES | {"offset_m": 10_001}]}, "receptors.0.offset_m must be from -10000 to 10000"),
        ({"ignition_sources": [FLARE | {"kind": "candle"}]}, "ignition_sources.0.kind must be one of"),
        ({"stations": [TRAP | {"equipment": {"pump": 1}}]}, "stations.0.equipment.pump must be one of"),
        ({"stations": [TRAP | {"equipment": {"manual_valve": -1}}]}, "equipment.manual_valve must be from 0"),
        ({"stations": [TRAP | {"branch_diameter_mm": 600}]}, "branch_diameter_mm must be at most 590.6"),
        (
            {"corrosion_forecast": [{"year": 2, "frequency_per_km_year": 0}] * 2},
            "corrosion_forecast must have increasing",
        ),
        (
            {"hazards": [{"name": "x", "probability_class": "f", "severity_class": 1}]},
            "probability_class must be one of",
        ),
    ],
)
def test_refusal(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)
