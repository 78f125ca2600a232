import json
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pressureguard.engine import calculate
from pressureguard.engine.pipelines.metal_loss import FLAGS, assess, assessment, feature_working
from pressureguard.engine.pipelines.metal_loss.models import Model
from tests.engine.pipelines.lines import LINE, as_rows, random_columns, run

MODELS = get_args(Model)
GROWING = LINE | {"depth_tolerance_percent": 5, "corrosion_rate_mm_per_year": 0.1, "length_growth_mm_per_year": 3}
every_model = pytest.mark.parametrize("model", MODELS)


def columns_of(model, defects):
    return assess(GROWING | {"model": model}, defects).columns


@every_model
def test_deeper_or_longer_is_never_stronger(model):
    defects = random_columns(300)
    before = columns_of(model, defects)
    for key in ("depth_percent", "length_mm"):
        after = columns_of(model, defects | {key: defects[key] * 1.2})
        assert (after["safe_pressure_mpa"] <= before["safe_pressure_mpa"]).all()


@every_model
def test_at_the_limiting_sizes_the_pressure_is_just_borne(model):
    defects, added = random_columns(300), 0 if model.endswith("part_a") else 5
    found = columns_of(model, defects)
    for limit, pressure in (("allowable", "safe"), ("critical", "failure")):
        depth = found[f"{limit}_depth_percent"]
        rows = (depth > added) & (depth < 80)
        at_limit = columns_of(model, defects | {"depth_percent": np.where(rows, depth - added, 1)})
        assert rows.sum() > 20
        assert at_limit[f"{pressure}_pressure_mpa"][rows] == pytest.approx(defects["pressure_mpa"][rows])
    rows = found["allowable_length_mm"] > 0
    for factor, passes in ((0.9999, True), (1.0001, False)):
        erf = columns_of(model, defects | {"length_mm": np.where(rows, found["allowable_length_mm"] * factor, 1)})[
            "erf"
        ]
        assert set((erf[rows] <= 1).tolist()) == {passes}


@every_model
@pytest.mark.parametrize("life", ["years_to_immediate", "remaining_life_years"])
def test_the_category_changes_when_the_life_runs_out(model, life):
    defects = random_columns(200)
    years = columns_of(model, defects)[life]
    defects, years = {key: each[years > 0.01] for key, each in defects.items()}, years[years > 0.01]
    reached = {"immediate"} if life == "years_to_immediate" else {"immediate", "scheduled"}
    for shift in (-1e-6, 1e-6):
        depth, length = (
            defects["depth_percent"] + (years + shift) * 10 / 7.13,
            defects["length_mm"] + 3 * (years + shift),
        )
        later = columns_of(model, defects | {"depth_percent": depth, "length_mm": length})
        assert {category in reached for category in later["category"]} == {shift > 0}


def test_a_profile_s_life_ends_when_its_grown_profile_fails():
    def feature(years):
        depths = np.array([0, 1, 2.5, 0.5, 2, 2.2, 1, 0]) + 0.1 * years
        points = [{"position_mm": 60 * at, "depth_mm": depth} for at, depth in enumerate(depths.tolist())]
        defect = {"depth_percent": None, "profile": points}
        return run("metal-loss", defect, model="effective_area", length_tolerance_mm=50, **GROWING)["features"][0]

    now = feature(0)
    assert now["length_mm"] == 420
    assert now["allowable_depth_percent"] is now["allowable_length_mm"] is None
    assert feature(now["remaining_life_years"])["erf"] == pytest.approx(1)
    assert feature(now["years_to_immediate"])["failure_pressure_ratio"] == pytest.approx(1.1)


def test_a_life_of_exactly_the_interval_is_monitored():
    defect = {"depth_percent": 70, "length_mm": 10, "wall_thickness_mm": 10}
    (feature,) = run("metal-loss", defect, corrosion_rate_mm_per_year=0.2)["features"]
    assert (feature["remaining_life_years"], feature["category"]) == (pytest.approx(5), "monitor")


@settings(max_examples=40, deadline=None)
@given(
    model=st.sampled_from(MODELS),
    depth=st.floats(0, 100),
    length=st.floats(0, 1e5, exclude_min=True),
    pressure=st.floats(0, 50, exclude_min=True),
    rate=st.none() | st.floats(0, 10),
)
def test_any_defect_gets_a_finite_result_and_a_deep_one_is_never_safe(model, depth, length, pressure, rate):
    defect = {"depth_percent": depth, "length_mm": length, "pressure_mpa": pressure, "corrosion_rate_mm_per_year": rate}
    result = run("metal-loss", defect, model=model, depth_tolerance_percent=5)
    (feature,) = json.loads(json.dumps(result, allow_nan=False))["features"]
    assert 0 <= feature["safe_pressure_mpa"] <= feature["failure_pressure_mpa"]
    assert set(feature["flags"]) <= set(FLAGS)
    if depth > 85.001:
        assert (feature["category"], result["dig_list"]) == ("immediate", ["1"])
        assert "depth_beyond_model_range" in feature["flags"]


def test_a_hole_has_no_erf_and_heads_the_dig_list():
    result = run("metal-loss", {"depth_percent": 90}, {"depth_percent": 100})
    assert (result["dig_list"], result["summary"]["maximum_erf"]) == (["2", "1"], None)


@pytest.mark.parametrize(
    ("changes", "codes", "flags"),
    [
        ({}, [], []),
        (
            {"depth_tolerance_percent": 0, "corrosion_rate_mm_per_year": None},
            ["no_depth_tolerance"],
            ["no_growth_rate"],
        ),
        ({"temperature_c": 120, "grade": "x80"}, [], ["grade_beyond_model_range"]),
        ({"temperature_c": 51, "model": "pcorrc", "grade": "x80"}, ["temperature_not_derated"], []),
        ({"maop_mpa": 6.1}, [], ["pressure_above_design"]),
        (
            {"model": "dnv_rp_f101_part_a", "safety_class": "very_high", "depth_tolerance_percent": 3},
            ["recalled_table"],
            [],
        ),
    ],
)
def test_warnings_and_flags(changes, codes, flags):
    result = run("metal-loss", **GROWING | changes)
    assert ([each["code"] for each in result["warnings"]], result["features"][0]["flags"]) == (codes, flags)


def test_columns_in_blocks_give_what_rows_give(monkeypatch):
    defects = random_columns(30) | {"wall_thickness_mm": np.tile([9.0, 7.0, 8.0], 10)}
    expected = calculate("metal-loss", GROWING | {"defects": as_rows(defects)})
    monkeypatch.setattr(assessment, "_BLOCK", 7)
    assert assess(GROWING, defects).result() == expected
    curves = [(curve["wall_thickness_mm"], curve["pressure_mpa"]) for curve in expected["acceptance_curves"]]
    assert curves == [(wall, defects["pressure_mpa"][start::3].max()) for start, wall in enumerate([9, 7, 8])]


def test_the_working_repeats_the_feature_under_every_model():
    defects = random_columns(4) | {"distance_m": np.array([50, 7, 90, 7.001])}
    line = LINE | {"model": "shell_92", "depth_limit_percent": 85}
    working = feature_working(line, defects, 1)
    assert working["feature"] == assess(line, defects).result()["features"][1]
    assert [defect["id"] for defect in working["defects"]] == ["2", "4"]
    under = {each["model"]: each for each in json.loads(json.dumps(working, allow_nan=False))["models"]}
    assert under["b31g"]["feature"] == assess(LINE | {"model": "b31g"}, defects).result()["features"][1]
    assert under["dnv_rp_f101_part_a"]["needs"] == ["depth_tolerance_percent"]
