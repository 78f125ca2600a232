import numpy as np
import pytest

from pressureguard.engine import InputError
from pressureguard.engine.pipelines.metal_loss import assess
from tests.engine.pipelines.lines import LINE, refused_keys, run

GAS = {"fluid": "gas", "inlet_pressure_mpa": 5, "outlet_pressure_mpa": 3, "length_m": 1000}
LIQUID = GAS | {"fluid": "liquid", "density_kg_per_m3": 800, "inlet_elevation_m": 0, "outlet_elevation_m": 0}
FLOW = LIQUID | {"outlet_pressure_mpa": None, "flow_rate_m3_per_hour": 100}
PLACED = {"distance_m": 500, "elevation_m": 0}
DATES = {"inspection_date": "2020-01-01", "previous_inspection_date": "2021-01-01"}


def profile(*points):
    return {"depth_percent": None, "profile": [{"position_mm": at, "depth_mm": depth} for at, depth in points]}


@pytest.mark.parametrize(
    ("key", "defect", "settings"),
    [
        ("maop_mpa", {}, {"maop_mpa": float("nan")}),
        ("model", {}, {"model": "rstreng"}),
        ("modle", {}, {"modle": "b31g"}),
        ("wall_thickness_mm", {}, {"wall_thickness_mm": None}),
        ("wall_thickness_mm", {}, {"wall_thickness_mm": 153}),
        ("wall_thickness_mm", {"wall_thickness_mm": 153}, {}),
        ("smys_mpa", {}, {"grade": None}),
        ("smts_mpa", {"smys_mpa": 500}, {}),
        ("smts_mpa", {}, {"smts_mpa": 300}),
        ("smts_mpa", {}, {"grade": None, "smys_mpa": 360, "flow_stress": "mean_smys_smts"}),
        ("depth_percent", {"depth_percent": None}, {}),
        ("depth_percent", {"depth_mm": 2}, {}),
        ("depth_percent", {"depth_percent": 101}, {}),
        ("length_mm", {"length_mm": None}, {}),
        ("width_mm", {"width_mm": 1916}, {}),
        ("clock_position", {"clock_position": "13:00"}, {}),
        ("clock_position", {"clock_position": "3:60"}, {}),
        ("profile", profile((0, 1)), {}),
        ("profile", profile((0, 1), (10, 7.2)), {}),
        ("position_mm", profile((0, 1), (0, 2)), {}),
        ("distance_m", {}, {"pressure_profile": GAS}),
        ("distance_m", {"distance_m": 1001}, {"pressure_profile": GAS}),
        ("elevation_m", {"distance_m": 5}, {"pressure_profile": LIQUID}),
        ("pressure_profile", PLACED | {"elevation_m": 600}, {"pressure_profile": LIQUID}),
        ("outlet_pressure_mpa", PLACED, {"pressure_profile": GAS | {"outlet_pressure_mpa": 6}}),
        ("outlet_pressure_mpa", PLACED, {"pressure_profile": LIQUID | {"outlet_elevation_m": 300}}),
        ("outlet_pressure_mpa", PLACED, {"pressure_profile": LIQUID | {"flow_rate_m3_per_hour": 1}}),
        ("kinematic_viscosity_mm2_per_s", PLACED, {"pressure_profile": FLOW}),
        ("inspection_date", {"previous_depth_percent": 9}, DATES | {"inspection_date": None}),
        ("previous_inspection_date", {}, DATES),
        ("depth_limit_percent", {}, {"depth_limit_percent": 81}),
        ("depth_limit_percent", {}, {"depth_limit_percent": 86, "model": "pcorrc"}),
        ("depth_tolerance_percent", {}, {"model": "dnv_rp_f101_part_a"}),
        ("depth_tolerance_percent", {}, {"model": "dnv_rp_f101_part_a", "depth_tolerance_percent": 21}),
    ],
)
def test_refusal_names_the_key(key, defect, settings):
    assert refused_keys("metal-loss", defect, **settings) == {key}


def test_an_id_may_not_repeat_even_a_default_one():
    assert refused_keys("metal-loss", {}, {"id": "1"}) == {"id"}


def test_the_other_method_s_keys_are_ignored():
    assert run("metal-loss", solver="none", horizon_years=-1) == run("metal-loss")


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ({"length_mm": np.array([5, 0])}, "defects.1.length_mm must be above 0 and at most 100000"),
        ({"depth_percent": np.array([np.inf, 5])}, "defects.0.depth_percent must be from 0 to 100"),
        ({"depth_percent": np.array([5, np.nan])}, "defects.1.depth_percent or depth_mm or profile is required"),
        ({"width_mm": [1, "2"]}, "defects.1.width_mm must be a finite number"),
        ({"width_mm": np.array([True, False])}, "defects.0.width_mm must be a finite number"),
        ({"surface": ["", "ID"]}, "defects.1.surface must be one of: external, internal"),
        ({"clock_position": np.array([1, 13])}, "defects.1.clock_position must be a clock position"),
        ({"id": np.array([7, 8])}, "defects.0.id must be text"),
        ({"joint": [1, 2]}, "defects.joint is not a known key"),
        ({"length_mm": [5]}, "defects must be columns of one length"),
    ],
)
def test_a_bad_column_is_refused_with_its_row(column, message):
    with pytest.raises(InputError) as caught:
        assess(LINE, {"depth_percent": [20, 30], "length_mm": [50, 60]} | column)
    assert str(caught.value).startswith(message)


def test_a_defect_s_strength_wins_over_its_grade_and_that_over_the_line_s():
    found = run("metal-loss", {}, {"grade": "x65"}, {"grade": "x65", "smys_mpa": 400}, smys_mpa=370)["features"]
    assert [(each["smys_mpa"], each["smts_mpa"]) for each in found] == [(370, 455.1), (448.2, 530.9), (400, 530.9)]


def test_laminar_and_shut_in_lines():
    def pressure(**flow):
        return run("metal-loss", PLACED, pressure_profile=FLOW | flow)["features"][0]["pressure_mpa"]

    poiseuille = 128 * (800 * 5e-3) * (100 / 3600) * 500 / (np.pi * 0.59534**4) / 1e6
    assert 5 - pressure(kinematic_viscosity_mm2_per_s=5000) == pytest.approx(poiseuille)
    assert pressure(flow_rate_m3_per_hour=0) == 5
