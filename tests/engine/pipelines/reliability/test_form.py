"""FORM against a general optimiser, on limit states and distributions written out again here."""

from math import exp, gamma, log, pi, sqrt
from statistics import NormalDist

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import log_ndtr, ndtr

from pressureguard.engine.pipelines.reliability import assess, form
from tests.engine.pipelines.lines import LINE, as_rows, random_columns, run

METHOD, YEAR, WALL = "metal-loss-reliability", 4, 7.13
GROWING = LINE | {"corrosion_rate_mm_per_year": 0.14, "length_growth_mm_per_year": 5, "horizon_years": YEAR}
EXTRA = {
    "outside_diameter_mm": {"distribution": "uniform", "coefficient_of_variation": 0.01},
    "length_growth_mm_per_year": {"distribution": "weibull", "coefficient_of_variation": sqrt(4 / pi - 1)},
}


def lognormal(mean, variation, u):
    w = sqrt(log(1 + variation**2))
    return mean * exp(w * u - w * w / 2)


def burst(u, model, defect):
    """The typical set and EXTRA, whose Weibull has k = 2."""
    depth = defect["depth_percent"] / 100 * WALL + u[0] * 0.1 * WALL / 1.2815516 + lognormal(0.14, 0.5, u[1]) * YEAR
    length = defect["length_mm"] * (1 + 0.05 * u[2]) + 5 / gamma(1.5) * sqrt(-log_ndtr(-u[3])) * YEAR
    t, diameter = WALL * (1 + 0.03 * u[4]), 609.6 * (1 + 0.01 * sqrt(3) * (2 * ndtr(u[5]) - 1))
    smys, smts = 358.5 * 1.1 * (1 + 0.035 * u[6]), 455.1 * 1.09 * (1 + 0.03 * u[6])
    p = 1.05 * defect["pressure_mpa"] * (1 - 0.03 * sqrt(6) / pi * (0.5772157 + log(-log_ndtr(u[7]))))
    x, z, hoop = max(depth, 0) / t, length**2 / (diameter * t), 2 * t / diameter * lognormal(1, 0.1, u[8])
    if model == "pcorrc":
        return hoop * smts * (1 - x * (1 - exp(-0.157 * length / sqrt(diameter / 2 * t * max(1 - x, 1e-12))))) - p
    if model == "b31g" and (defect["length_mm"] + 5 * YEAR) ** 2 / (609.6 * WALL) > 20:
        return hoop * 1.1 * smys * (1 - x) - p
    strength, k, m = {
        "b31g": (1.1 * smys, 2 / 3, sqrt(1 + 0.8 * z)),
        "modified_b31g": (smys + 68.95, 0.85, sqrt(1 + 0.6275 * z - 0.003375 * z * z) if z <= 50 else 0.032 * z + 3.3),
        "dnv_rp_f101": (smts * diameter / (diameter - t), 1, sqrt(1 + 0.31 * z)),
        "shell_92": (0.9 * smts, 1, sqrt(1 + 0.805 * z)),
    }[model]
    return hoop * strength * (1 - k * x) - p * (1 - k * x / m)


def optimised_beta(model, defect):
    surface = {"type": "eq", "fun": burst, "args": (model, defect)}
    starts = [np.zeros(9), 5 * np.eye(9)[0], 5 * np.eye(9)[1], -4 * np.eye(9)[8]]
    ends = [
        optimize.minimize(lambda u: u @ u, start, jac=lambda u: 2 * u, bounds=[(-14, 14)] * 9, constraints=surface)
        for start in starts
    ]
    return min(sqrt(end.fun) for end in ends if end.success) * np.sign(burst(np.zeros(9), model, defect))


@pytest.mark.parametrize("model", ["b31g", "modified_b31g", "dnv_rp_f101", "shell_92", "pcorrc"])
def test_beta_is_that_of_a_general_optimiser(model):
    count = 5
    defects = random_columns(count, seed=len(model))
    found = assess(GROWING | {"model": model, "variable_set": "typical", "variables": EXTRA}, defects)
    expected = [optimised_beta(model, defect) for defect in as_rows(defects)]
    assert found.burst.reliability_index[:, YEAR] == pytest.approx(expected, abs=0.002)
    assert sum(alpha**2 for alpha in found.burst.sensitivity.values()) == pytest.approx(np.ones(count))


@pytest.mark.parametrize("model", ["b31g", "modified_b31g", "pcorrc"])
def test_the_search_finds_what_the_closed_form_gives(model):
    defects, line = random_columns(100), GROWING | {"model": model}
    defects["length_mm"] += 50
    nearly_fixed = {"model_error": {"distribution": "lognormal", "coefficient_of_variation": 1e-7}}
    exact, searched = assess(line, defects), assess(line | {"variables": nearly_fixed}, defects)
    assert searched.burst.reliability_index == pytest.approx(exact.burst.reliability_index, abs=0.002)


@pytest.mark.parametrize(
    ("distribution", "law"),
    [
        ("normal", stats.norm(4, 1)),
        ("lognormal", stats.lognorm(0.3, scale=3)),
        ("uniform", stats.uniform(2, 4)),
        ("gumbel", stats.gumbel_r(2, 0.3)),
        ("weibull", stats.weibull_min(3.3, scale=4)),
    ],
)
def test_one_variable_gives_its_own_tail(distribution, law):
    depth = {"distribution": distribution, "mean": float(law.mean()), "standard_deviation": float(law.std())}
    leak = run(METHOD, horizon_years=0, variables={"depth_mm": depth})["features"][0]["leak"]
    assert leak["probability"][0] == pytest.approx(law.sf(0.8 * WALL), rel=1e-4)
    assert leak["design_point"] == pytest.approx({"depth_mm": 0.8 * WALL}, rel=1e-4)


def test_a_surface_out_of_reach_is_clipped_on_either_side():
    bounded = {"distribution": "uniform", "coefficient_of_variation": 0.03}
    variables = dict.fromkeys(("depth_mm", "wall_thickness_mm", "pressure_mpa"), bounded)
    sound, burst_already = run(METHOD, {}, {"pressure_mpa": 20}, horizon_years=0, variables=variables)["features"]
    for mode in ("leak", "burst"):
        assert (sound[mode]["reliability_index"], sound[mode]["design_point"]) == ([12], None)
    assert burst_already["burst"]["reliability_index"] == [-12]
    assert sound["flags"] == burst_already["flags"] == []


def test_uniform_variables_converge():
    bounded = {"distribution": "uniform", "coefficient_of_variation": 0.1}
    variables = dict.fromkeys(("wall_thickness_mm", "pressure_mpa", "corrosion_rate_mm_per_year"), bounded)
    assert not assess(GROWING | {"variables": variables}, random_columns(100)).flags["form_not_converged"].any()


def test_a_pressure_that_sound_pipe_cannot_bear_is_certain_failure():
    (feature,) = run(METHOD, {"depth_percent": 1, "pressure_mpa": 11}, horizon_years=0)["features"]
    assert (feature["probability_of_failure"], feature["repair_year"]) == ([1], 0)


@pytest.mark.parametrize("solver", ["form", "importance_sampling"])
@pytest.mark.parametrize("iterations", [0, 1])
def test_a_search_that_fails_is_flagged_and_never_looks_safer(iterations, solver, monkeypatch):
    defects, line = random_columns(6), GROWING | {"variable_set": "typical", "horizon_years": 0}
    sound, same_solver = assess(line, defects), assess(line | {"solver": solver}, defects)
    monkeypatch.setattr(form, "ITERATIONS", iterations)
    failed = assess(line | {"solver": solver}, defects)
    is_right = np.isclose(failed.burst.reliability_index, same_solver.burst.reliability_index, atol=0.002)[:, 0]
    assert (failed.flags["form_not_converged"] | is_right).all()
    assert {"code": "form_not_converged"} in failed.overview["warnings"]
    assert (failed.columns["probability_of_failure"] >= 0.95 * sound.columns["probability_of_failure"]).all()


def test_the_two_modes_join_as_a_bivariate_normal():
    (feature,) = run(METHOD, {"depth_percent": 58}, variable_set="typical", **GROWING)["features"]
    leak, burst = feature["leak"], feature["burst"]
    r = sum(leak["sensitivity"][name] * alpha for name, alpha in burst["sensitivity"].items())
    neither = stats.multivariate_normal(cov=[[1, r], [r, 1]]).cdf([m["reliability_index"][YEAR] for m in (leak, burst)])
    assert feature["probability_of_failure"][YEAR] == pytest.approx(1 - neither, rel=1e-3)
    assert feature["reliability_index"][YEAR] == pytest.approx(NormalDist().inv_cdf(neither), rel=1e-3)
