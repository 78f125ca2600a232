"""Expected values are worked by hand, with water at 1000 kg/m3 (W MPa a metre), or come from the `fluids` library."""

import json

import numpy as np
import pytest
from fluids.friction import Clamond
from hypothesis import given, settings
from hypothesis import strategies as st

from pressureguard.engine import InputError, calculate
from pressureguard.engine.pipelines.hydraulics import pressure_at
from pressureguard.engine.pipelines.hydraulics.friction import blasius_altshul, colebrook

W = 0.00980665
PUMP = {"shutoff_head_m": 300, "curve_coefficient_h2_per_m5": 1e-4}
# 1 m/s in a bore of 0.5 m at Re = 1000: f = 0.064, and 10 km lose 0.064 x 20,000 / 2g.
FLOW, LOSS = 3600 * np.pi / 16, 1280 / (2 * 9.80665)
LINE = {
    "flow_rate_m3_per_hour": FLOW,
    "density_kg_per_m3": 1000,
    "kinematic_viscosity_mm2_per_s": 500,
    "delivery_pressure_mpa": 10 * W,
    "minor_loss_fraction": 0,
    "outside_diameter_mm": 520,
    "segments": [{"length_m": 10_000, "wall_thickness_mm": 10}],
}


def run(**changes):
    return calculate("hydraulics", LINE | changes)


def ground(*points):
    return [{"distance_m": distance, "elevation_m": elevation} for distance, elevation in points]


def points(*pairs):
    return [{"flow_rate_m3_per_hour": flow, "head_m": head} for flow, head in pairs]


def pumped(main=PUMP, **station):
    return {"stations": [{"distance_m": 0, "main_pumps": main, **station}]}


def segment(**values):
    return {"segments": [LINE["segments"][0] | values]}


def test_colebrook_agrees_with_an_independent_solver():
    random = np.random.default_rng(1)
    reynolds, roughness = 10 ** random.uniform(3.37, 10, 2000), 0.05 * 10 ** random.uniform(-8, 0, 2000)
    roughness[::10] = 0
    assert colebrook(reynolds, roughness) == pytest.approx(list(map(Clamond, reynolds, roughness)), rel=1e-12)


def test_blasius_gives_way_to_altshul_and_then_to_rough_flow():
    # At r = 0.001 the limits are 72,300 and 1,365,000.
    found = blasius_altshul(np.array([1e4, 1e5, 2e6]), np.array(0.001))
    assert found == pytest.approx([0.03164, 0.11 * 0.00168**0.25, 0.11 * 0.001**0.25])


def test_a_station_inside_a_segment_splits_its_loss_and_fittings():
    result = run(**segment(loss_coefficient=128), stations=[{"distance_m": 0}, {"distance_m": 2500}])
    assert [each["head_loss_m"] for each in result["sections"]] == pytest.approx([1.1 * LOSS / 4, 1.1 * LOSS * 3 / 4])
    assert [(each["section"], each["distance_m"]) for each in result["pressure_profile"]] == [
        *((0, 0), (0, 2500)),
        *((1, 2500), (1, 10_000)),
    ]


def test_the_operating_point_is_where_the_curves_cross_and_they_are_drawn_past_it():
    [section] = run(flow_rate_m3_per_hour=100, **pumped())["sections"]
    # In laminar flow the loss is in proportion to the flow: 300 - 0.0001 Q² = 10 + LOSS Q / FLOW.
    crossing = max(np.roots([1e-4, LOSS / FLOW, -290]))
    assert section["station"]["operating_flow_m3_per_hour"] == pytest.approx(crossing)
    assert section["further_curves"][-1]["flow_rate_m3_per_hour"] > crossing > 150
    assert section["curves"][20]["regulated_head_m"] == pytest.approx(10 + LOSS * 100 / FLOW)


def test_a_falling_line_needs_no_pumps_and_runs_slack_in_one_reach():
    [section] = run(elevation_profile=ground((0, 500), (4000, 300), (10_000, 0)), **pumped())["sections"]
    assert (section["controlled_by"], section["required_head_m"]) == ("inlet", 0)
    assert section["slack_reaches"] == [{"start_m": 0, "end_m": pytest.approx(10_000 * (1 - 10 / (500 - LOSS)))}]
    station = section["station"]
    assert (station["status"], station["main_pumps"]["speed_ratio"]) == ("main_pumps_not_needed", None)


@pytest.mark.parametrize(
    ("own", "line", "stress"),
    [
        ({"smys_mpa": 300}, {"grade": "x70", "design_factor": 0.5}, 150),
        ({"grade": "x42"}, {"smys_mpa": 500, "design_factor": 0.5}, 0.5 * 289.6),
        ({"zone": "i"}, {"grade": "x52", "design_factor": 0.72}, 0.47 * 455.1),
        ({"zone": "ii"}, {"grade": "b", "product": "liquefied_gas", "vapour_pressure_abs_mpa": 0.1}, 0.72 * 241.3),
    ],
)
def test_the_allowable_stress_is_the_least_that_applies(own, line, stress):
    [found] = run(**segment(**own), **line, wall_tolerance_percent=10)["segments"]
    assert found["allowable_pressure_mpa"] == pytest.approx(2 * 9 * stress / 520)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"kinematic_viscosity_mm2_per_s": 200}, "transitional_flow"),
        ({"flow_rate_m3_per_hour": 3.1 * FLOW}, "high_velocity"),
        ({"flow_rate_m3_per_hour": 11 * FLOW, "kinematic_viscosity_mm2_per_s": 0.05}, "reynolds_beyond_range"),
        ({"kinematic_viscosity_mm2_per_s": 1, "friction_model": "blasius_altshul"}, "friction_below_colebrook"),
        # 0.738 MPa flows against an allowable of 0.769, which the pumps' 2.94 exceeds.
        ({"smys_mpa": 200, "design_factor": 0.1}, "allowable_pressure_low_margin"),
        ({"smys_mpa": 200, "design_factor": 0.3, **pumped()}, "shutoff_pressure_above_allowable"),
        (pumped(discharge_pressure_mpa=(LOSS + 5) * W), "discharge_below_required"),
        (pumped(PUMP | {"shutoff_head_m": 9}), "no_operating_point"),
        (pumped({"curve_points": points((0, 300), (500, 200), (2000, 190))}), "poor_pump_curve_fit"),
        (pumped({"curve_points": points((0, 300), (500, 275))}), "pump_curve_extrapolated"),
        (pumped(PUMP | {"npsh_required_m": 3}), "npsh_cavitation"),
        (pumped(PUMP | {"best_efficiency": 0.8, "driver_rating_kw": 180}), "driver_overloaded"),
    ],
)
def test_each_warning_has_its_cause(changes, code):
    assert code in {each["code"] for each in run(**changes)["warnings"]}
    assert code not in {each["code"] for each in run(**pumped())["warnings"]}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"outside_diameter_mm": None}, "outside_diameter_mm"),
        (segment(wall_thickness_mm=131), "segments.0.wall_thickness_mm"),
        ({"roughness_mm": 26}, "roughness_mm"),
        ({"product": "liquefied_gas"}, "vapour_pressure_abs_mpa"),
        ({"product": "liquefied_gas", "vapour_pressure_abs_mpa": 1, "zone": "iii", "grade": "b"}, "zone"),
        ({"design_factor": 0.72}, "smys_mpa"),
        ({"zone": "i", "smys_mpa": 300}, "smts_mpa"),
        (segment(smys_mpa=400, smts_mpa=300), "segments.0.smts_mpa"),
        ({"elevation_profile": ground((1, 0), (10_000, 0))}, "elevation_profile"),
        ({"elevation_profile": ground((0, 0), (10_000.2, 0), (10_000.5, 0))}, "elevation_profile"),
        ({"elevation_profile": ground((0, 0), (10, 11), (10_000, 0))}, "elevation_profile"),
        ({"stations": [{"distance_m": 5}]}, "stations"),
        ({"stations": [{"distance_m": 0}, {"distance_m": 10_000}]}, "stations"),
        (pumped(suction_pressure_mpa=-0.102), "stations.0.suction_pressure_mpa"),
        (pumped(None, booster_pumps=PUMP), "stations.0.main_pumps"),
        (pumped(efficiency=0.8), "stations.0.efficiency"),
        (pumped({"shutoff_head_m": 300}), "stations.0.main_pumps.curve_points"),
        (pumped(PUMP | {"curve_points": points((0, 9), (1, 8))}), "stations.0.main_pumps.curve_points"),
        (pumped({"curve_points": points((5, 9), (5, 8))}), "stations.0.main_pumps.curve_points"),
        (pumped(booster_pumps=PUMP | {"shutoff_head_m": 40}), "flow_rate_m3_per_hour"),
        (pumped(discharge_pressure_mpa=(LOSS - 1) * W), "stations.0.discharge_pressure_mpa"),
    ],
)
def test_a_refusal_names_its_key(changes, path):
    with pytest.raises(InputError) as refused:
        run(**changes)
    assert [".".join(map(str, each.path)) for each in refused.value.problems] == [path]


@settings(max_examples=30, deadline=None)
@given(
    st.floats(0, 1e5, exclude_min=True), st.floats(0.05, 1e5), st.lists(st.floats(-400, 600), min_size=5, max_size=5)
)
def test_the_required_discharge_keeps_every_node_full_and_no_more(flow, viscosity, heights):
    profile = ground(*zip(range(0, 10_001, 2500), heights, strict=True))
    liquid = {"flow_rate_m3_per_hour": flow, "kinematic_viscosity_mm2_per_s": viscosity}
    result = run(**liquid, **pumped(), elevation_profile=profile, delivery_pressure_mpa=0)
    json.dumps(result, allow_nan=False)
    rows = result["pressure_profile"]
    assert min(each["pressure_mpa"] for each in rows) == pytest.approx(0, abs=1e-6)
    assert all(
        each["slack_pressure_mpa"] - 1e-6 <= each["pressure_mpa"] <= each["blocked_pressure_mpa"] for each in rows
    )


def test_the_load_on_a_defect_is_never_understated():
    stations = [{"distance_m": 0}, {"distance_m": 5000}]
    result = run(stations=stations, elevation_profile=ground((0, 0), (2500, -100), (5000, 0), (10_000, 0)))
    heads = [LOSS / 2, LOSS * 3 / 8 + 50, LOSS / 4 + 100, LOSS / 1e4, LOSS / 2 + 10, 10]
    assert pressure_at(result, [0, 1250, 2500, 4999, 5000, 10_000]) / W == pytest.approx(
        np.add(heads, [0, 0, 0, 0.04, 0, 0])
    )
    assert pressure_at(result, [2500, 10_000], blocked=True) / W == pytest.approx([LOSS / 2 + 100, LOSS / 2 + 10])
    assert pressure_at(result, [10_000] * 3, elevations_m=[-7, 400, np.nan]) / W == pytest.approx([17, 10, 10])
    for distance in (-0.01, 10_000.01, np.nan):
        with pytest.raises(InputError, match="distance_m must be on the hydraulic profile"):
            pressure_at(result, [5, distance])
