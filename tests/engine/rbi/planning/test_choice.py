"""By hand, 0.3 mm a year for 18 years gives Art = 0.27 and Phi(-beta) = 3.8e-5, 0.00736 and 0.814.

The damage factor at the plan date is then 1058 with no inspection, 561 with a C, 249.5 with a B and 24.7 with an A.
"""

import pytest

from tests.engine.rbi.drums import CONSEQUENCE, codes, drum, plan, rate


def planned(component, allowed=1e6, margin=0, **keys):
    return plan(component, targets={"damage_factor": allowed, "thickness_margin_mm": margin}, **keys)["components"][0]


@pytest.mark.parametrize(
    ("allowed", "grade", "factor", "outcome"),
    [
        (1100, None, 1058, "acceptable"),
        (600, "c", 561, "inspect"),
        (300, "b", 249.5, "inspect"),
        (100, "a", 24.7, "inspect"),
        (20, "a", 24.7, "mitigate"),
    ],
)
def test_least_grade_that_holds_the_target(allowed, grade, factor, outcome):
    result = planned(drum(rate(0.3)), allowed)
    assert (result["inspections"].get("thinning"), result["outcome"]) == (grade, outcome)
    assert result["with_plan"]["damage_factor"][-1] == pytest.approx(factor, rel=3e-3)


def test_of_two_equal_mechanisms_the_first_by_name_is_spared():
    # At 0.27 mm a year each is 864, or 19 with an A, and together they leave the wall above its minimum.
    assert planned(drum(rate(0.27), {"cui": rate(0.27)}), 900)["inspections"] == {"thinning": "a"}


def test_the_smaller_mechanism_is_spared_first():
    assert planned(drum(rate(0.26), {"cui": rate(0.27)}), 900)["inspections"] == {"cui": "a"}


def test_out_of_reach_confirms_what_is_over_the_limit_and_spares_the_rest():
    result = planned(drum(rate(0.3), {"cui": rate(0.2), "external_corrosion": rate(0)}), 20)
    assert result["inspections"] == {"cui": "a", "thinning": "a"}
    assert set(result["inspection_reasons"].values()) == {"confirm_damage"}
    assert result["goal_damage_factor"] == pytest.approx(1.01 * result["best_damage_factor"])


def test_out_of_reach_confirms_the_governing_mechanism_even_where_that_gains_nothing():
    # With no loss, thinning is at its floor of 0.1 and CUI is 0.03: each is under the limit, and their sum over it.
    result = planned(drum(rate(0), {"cui": rate(0)}), 0.12)
    assert (result["inspections"], result["holds_until"]) == ({"thinning": "a"}, "2024-01-01")


@pytest.mark.parametrize(("outside", "asked"), [(0.1, ["thinning"]), (0.11, ["cui", "thinning"])])
def test_thin_wall_fixes_an_a_for_thinning_and_for_what_takes_more(outside, asked):
    result = planned(drum(rate(0.1), {"cui": rate(outside)}), margin=7)
    assert result["inspections"] == dict.fromkeys(asked, "a")
    assert result["inspection_reasons"] == dict.fromkeys(asked, "thickness")
    assert result["outcome"] == "inspect"


def test_no_inspection_saves_a_wall_that_reaches_its_minimum():
    # 10 mm at 0.625 mm a year last 16 years.
    result = plan(drum(name="sound"), drum(rate(0.625)), targets={"thickness_margin_mm": 2})
    assert [each["outcome"] for each in result["components"]] == ["acceptable", "mitigate"]
    assert (result["outcome"], result["holds_until"]) == ("mitigate", "2032-01-01")
    assert (result["holds_until_component"], result["holds_until_criterion"]) == ("shell", "thickness")


def test_holds_until_is_never_before_the_inspection():
    assert planned(drum(rate(0.625)), planned_date="2033-03-10")["holds_until"] == "2033-03-10"


@pytest.mark.parametrize("given", [{}, {"thinning": "c"}])
def test_engineers_grades_replace_the_choice(given):
    result = planned(drum(rate(0.3), planned_inspections=given), 100, margin=7)
    assert (result["inspections"], result["outcome"]) == (given, "mitigate")


def test_an_inspection_given_without_need_still_means_inspect():
    result = planned(drum(planned_inspections={"thinning": "b"}))
    assert (result["target_date"], result["outcome"]) == (None, "inspect")
    assert result["inspection_reasons"] == {"thinning": "given"}


def test_allowed_damage_factor_is_the_least_over_the_targets():
    targets = {"damage_factor": 100, "pof_per_year": 3.06e-3, "safety_risk_per_year": 1e-30}
    result = plan(
        drum(), targets=targets, management_factor=2, consequence=CONSEQUENCE | {"population_density_per_m2": 0}
    )
    [component] = result["components"]
    assert component["allowed_damage_factors"] == {"safety_risk": None, "pof": pytest.approx(50), "damage_factor": 100}
    assert component["allowed_damage_factor"] == pytest.approx(50)
    assert codes(result) == []
