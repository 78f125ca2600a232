import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pressureguard.engine.pipelines.reliability import FLAGS, assess, feature_working, study
from pressureguard.engine.pipelines.reliability.variables import NAMES
from tests.engine.pipelines.lines import LINE, random_columns, refused_keys, run

METHOD = "metal-loss-reliability"
GROWING = LINE | {"corrosion_rate_mm_per_year": 0.14, "horizon_years": 3}
SOLVERS = ("form", "monte_carlo", "importance_sampling")
NORMAL = {"distribution": "normal", "standard_deviation": 1}


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("model", {"model": "effective_area"}),
        ("model", {"model": "dnv_rp_f101_part_a"}),
        ("horizon_years", {"horizon_years": 2.5}),
        ("design_point_year", {"design_point_year": 4}),
        ("samples", {"solver": "monte_carlo", "samples": 10_000_000, "horizon_years": 50}),
        ("variables", {"depth_tolerance_percent": 0, "corrosion_rate_mm_per_year": 0}),
        ("hardness", {"variables": {"hardness": NORMAL}}),
        ("mean", {"variables": {"depth_mm": NORMAL | {"mean": 1, "mean_ratio": 1}}}),
        ("standard_deviation", {"variables": {"depth_mm": {"distribution": "normal"}}}),
        ("standard_deviation", {"variables": {"depth_mm": NORMAL | {"coefficient_of_variation": 1}}}),
        ("distribution", {"variables": {"depth_mm": NORMAL | {"distribution": "fixed"}}}),
        ("pressure_mpa", {"variables": {"pressure_mpa": NORMAL | {"mean": 0}}}),
    ],
)
def test_refusal_names_the_key(key, changes):
    assert refused_keys(METHOD, {}, {}, {}, {}, **GROWING | changes) == {key}


def test_one_member_s_rate_does_not_stand_for_a_cluster():
    members = {"distance_m": 1, "corrosion_rate_mm_per_year": 0.1}, {"distance_m": 1}
    assert refused_keys(METHOD, *members) == {"corrosion_rate_mm_per_year"}


@pytest.mark.parametrize("solver", SOLVERS[1:])
def test_sampling_agrees_with_the_closed_form(solver):
    defects = {"depth_percent": [62, 50, 85], "length_mm": [20, 400, 100]}
    exact = assess(GROWING, defects).columns["probability_of_failure"]
    sampled = assess(GROWING | {"solver": solver, "samples": 20_000}, defects).columns
    width = sampled["confidence_upper"] - sampled["confidence_lower"]
    assert (np.abs(sampled["probability_of_failure"] - exact) <= width).all()
    assert (width < 0.4 * exact).all()


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_feature_s_working_repeats_its_result_in_the_listing(solver, monkeypatch):
    monkeypatch.setattr(study, "_BLOCK", 3)
    defects, line = random_columns(5), GROWING | {"solver": solver, "samples": 300, "variable_set": "typical"}
    steps = []
    whole = assess(line, defects, lambda *done: steps.append(done)).result()["features"][4]
    working = feature_working(line, defects, 4)
    assert working["feature"]["probability_of_failure"] == pytest.approx(whole["probability_of_failure"], rel=1e-6)
    assert working["variables"]["yield_strength_mpa"]["mean"] == pytest.approx(1.1 * 358.5)
    assert steps[-1] == (5, 5)


def test_the_seed_decides_the_samples():
    def probability(seed):
        return run(METHOD, {"depth_percent": 70}, solver="monte_carlo", samples=1000, seed=seed, **GROWING)["line"]

    assert probability(1) == probability(1) != probability(2)


@pytest.mark.parametrize(("basis", "key"), [("cumulative", "probability_of_failure"), ("annual", "annual_probability")])
def test_the_plan_is_that_of_repairing_one_feature_at_a_time(basis, key):
    defects = {key: np.tile(each, 2) for key, each in random_columns(100).items()}
    defects |= {"distance_m": np.tile(np.linspace(0, 3999, 100), 2)}
    line = GROWING | {"interaction_rule": "none", "target_basis": basis, "target_probability_per_km": 0.01}
    result = assess(line, defects).result()
    expected = {}
    for kilometre in result["kilometres"]:
        left = [each for each in result["features"] if each["kilometre"] == kilometre["kilometre"]]
        for year in result["years"]:
            while (probability := 1 - np.prod([1 - each[key][year] for each in left])) > 0.01:
                expected[left.pop(int(np.argmax([each[key][year] for each in left])))["id"]] = year
            assert kilometre["probability_after_repair"][year] == pytest.approx(probability)
    assert {
        each["id"]: each["repair_year"] for each in result["features"] if each["id"] in result["repair_list"]
    } == expected
    assert len(set(expected.values())) > 2


def test_a_length_near_the_jump_of_b31g_is_flagged():
    lengths = [{"length_mm": length} for length in (150, 250, 350)]
    found = run(METHOD, *lengths, model="b31g", variable_set="typical", **GROWING)["features"]
    assert [each["flags"] for each in found] == [[], ["near_length_discontinuity"], []]


@settings(max_examples=25, deadline=None)
@given(
    solver=st.sampled_from(SOLVERS),
    model=st.sampled_from(["b31g", "modified_b31g", "dnv_rp_f101", "pcorrc"]),
    variables=st.dictionaries(
        st.sampled_from(NAMES),
        st.fixed_dictionaries(
            {
                "distribution": st.sampled_from(["normal", "lognormal", "uniform", "gumbel", "weibull"]),
                "coefficient_of_variation": st.floats(0.001, 10),
            }
        ),
        max_size=3,
    ),
    depth=st.floats(0.01, 100),
    length=st.floats(0, 1e5, exclude_min=True),
)
def test_any_variables_give_finite_probabilities(solver, model, variables, depth, length):
    line = GROWING | {"solver": solver, "model": model, "variables": variables, "samples": 100, "horizon_years": 1}
    result = run(METHOD, {"depth_percent": depth, "length_mm": length}, **line)
    (feature,) = json.loads(json.dumps(result, allow_nan=False))["features"]
    assert all(0 <= each <= 1 for each in feature["probability_of_failure"] + feature["annual_probability"])
    assert set(feature["flags"]) <= set(FLAGS)
