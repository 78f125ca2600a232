"""The drum has a wall of 20 mm from 2016, and a minimum of 10. It is assessed on 2024-01-01, eight years on."""

from copy import deepcopy

import pytest

from pressureguard.engine import calculate
from pressureguard.engine.rbi.scenarios import ASSUMPTIONS, remedies, what_if
from tests.engine.rbi.drums import CONSEQUENCE, drum, inspections, plan, probability, problems, rate, study
from tests.engine.rbi.other_damage import CRACKING, LASTING, LEAST, line

LAW = {"rules": "decree_21_261", "first_service_date": "2016-01-01", "last_inspection_date": "2023-01-01"}
REPLACE = {"replacements": [{}]}
# 2 x 520 / (100 + 0.4 x 2) = 10.317 mm at the design pressure.
RATED = {"design_pressure_mpa": 2, "minimum_thickness_mm": 10.317460317}


def first(answer, side="scenario"):
    return answer[side]["components"][0]


def walls(answer, side="scenario"):
    return first(answer, side)["without_plan"]["remaining_thickness_mm"]


def assumed(answer):
    for each in answer["assumptions"]:
        ASSUMPTIONS[each["code"]].format(**each)
    return {each["code"] for each in answer["assumptions"]}


def test_no_change_repeats_the_assessment_and_no_change_touches_the_input():
    given = study(drum(rate(0.6), **RATED), targets={"damage_factor": 50}, regulation=LAW)
    kept, result, answer = deepcopy(given), calculate("rbi", given), what_if(given, {})
    assert answer["scenario"] == answer["baseline"]
    assert answer["differences"] == answer["assumptions"] == []
    for key in answer["baseline"].keys() - {"components"}:
        assert answer["baseline"][key] == result[key], key
    what_if(given, REPLACE | {"derating": {"design_pressure_mpa": 1}, "protection": {"detection": "a"}})
    assert given == kept


def test_a_rate_holds_since_the_last_reading():
    answer = what_if(study(drum()), {"rates": [{"corrosion_rate_mm_per_year": 0.625}]})
    assert (walls(answer, "baseline")[0], walls(answer)[0]) == pytest.approx((18, 15))
    # 10 mm go in 16 years.
    assert (answer["baseline"]["target_date"], answer["scenario"]["target_date"]) == (None, "2032-01-01")


def test_a_rate_or_a_wall_that_nobody_measured_has_low_confidence():
    given = study(drum(rate(0.25, confidence="high")))
    faster = {"corrosion_rate_mm_per_year": 0.8}
    for scenario, same in (
        ({"rates": [faster]}, drum(rate(0.8, confidence="low"))),
        ({"rates": [faster | {"confidence": "high"}]}, drum(rate(0.8, confidence="high"))),
        (REPLACE, drum(rate(0.25, confidence="low"), in_service_date="2024-01-01")),
    ):
        answer = what_if(given, scenario)
        assert (
            answer["input"]["components"][0]["mechanisms"]["thinning"]["confidence"]
            == same["mechanisms"]["thinning"]["confidence"]
        )
        expected = plan(same)["components"][0]["without_plan"]["damage_factor"]
        assert first(answer)["without_plan"]["damage_factor"] == pytest.approx(expected)


def test_a_rate_takes_the_place_of_the_co2_estimate():
    co2 = {
        "corrosion_rate_mm_per_year": None,
        "co2": {"co2_mole_percent": 1, "pressure_mpa": 2, "wall_shear_stress_pa": 5},
    }
    assert walls(what_if(study(drum(co2)), {"rates": [{"corrosion_rate_mm_per_year": 0.5}]}))[0] == pytest.approx(16)


@pytest.mark.parametrize("name", LEAST)
def test_a_replacement_is_a_new_wall_for_every_mechanism(name):
    history = {"inspections": inspections("ab")} if name in CRACKING else {}
    reading = {"last_thickness_mm": 15, "last_thickness_date": "2020-01-01"}
    old = line({name: LEAST[name] | history, "cui": rate(0.1, inspections=inspections("a"), **reading)}, **reading)
    new = line({name: LEAST[name], "cui": rate(0.1)}, in_service_date="2024-01-01")
    answer = what_if(study(old), REPLACE)
    assert first(answer)["without_plan"]["damage_factor"] == plan(new)["components"][0]["without_plan"]["damage_factor"]
    assert walls(answer)[0] == 20
    assert ("lasting_damage_stays" in assumed(answer)) == (name in LASTING)


def test_a_replacement_renews_the_coverings_and_keeps_what_the_service_proved():
    liner = {"life_years": 4, "condition": "poor"}
    others = {
        "cui": rate(0.1, coating={"quality": "high", "found_failed_date": "2020-01-01"}),
        "amine_cracking": {"cracks": "repaired"},
        "htha": LEAST["htha"] | {"damage": "present"},
    }
    answer = what_if(study(drum({"liner": liner, "dead_leg": "inspected"}, others)), REPLACE)
    new = answer["input"]["components"][0]["mechanisms"]
    assert new["cui"]["coating"] == {"quality": "high", "installed_date": "2024-01-01"}
    assert (new["thinning"]["liner"]["condition"], new["thinning"]["dead_leg"]) == ("good", "not_inspected")
    assert (new["amine_cracking"]["susceptibility"], new["htha"]["damage"]) == ("high", "replaced_in_kind")
    assert walls(answer)[2] == 20


def test_a_replacement_calls_for_a_requalification_and_restarts_no_legal_period():
    answer = what_if(study(drum(), regulation=LAW), REPLACE | {"inspections": [{}]})
    legal = [answer[side]["regulation"] for side in ("baseline", "scenario")]
    assert [each["requalification_due_date"] for each in legal] == ["2026-01-01", "2024-01-01"]
    assert [each["inspection_due_date"] for each in legal] == ["2026-01-01", "2026-01-01"]
    assert answer["input"]["components"][0]["mechanisms"]["thinning"]["inspections"] == []
    assert assumed(answer) == {"replaced", "major_repair", "new_wall_not_inspected"}


def test_a_thicker_wall_round_the_same_bore_needs_a_little_more():
    answer = what_if(study(drum(**RATED)), {"replacements": [{"added_thickness_mm": 5}]})
    assert (walls(answer)[0], first(answer)["minimum_thickness_mm"]) == pytest.approx((25, 2 * 525 / 100.8))


def test_an_inspection_restarts_the_age_of_cracking_and_adds_no_metal():
    given = study(drum(others={"amine_cracking": {"susceptibility": "high"}, "htha": LEAST["htha"]}))
    done = {"susceptibility": "high", "inspections": inspections("b", "2024-01-01")}
    expected = plan(drum(others={"amine_cracking": done, "htha": LEAST["htha"]}))["components"][0]["without_plan"]
    answer = what_if(given, {"inspections": [{"mechanism": "amine_cracking", "effectiveness": "b"}]})
    assert first(answer)["without_plan"]["damage_factor"] == expected["damage_factor"]
    assert walls(answer) == walls(answer, "baseline")
    assert list(problems(what_if, given, {"inspections": [{"mechanism": "htha"}]})) == ["inspections.0.mechanism"]


def test_a_lining_saves_nothing_of_the_past_and_nothing_once_it_is_spent():
    answer = what_if(study(drum()), {"linings": [{"type": "alloy_strip", "life_years": 8}]})
    assert [walls(answer)[step] for step in (0, 8, 16)] == pytest.approx([18, 18, 16])


@pytest.mark.parametrize(
    ("keys", "minimum", "code"),
    [
        (RATED, 520 / 100.4, "minimum_lowered"),
        (RATED | {"minimum_thickness_mm": None}, 520 / 100.4, "minimum_lowered"),
        (RATED | {"structural_thickness_mm": 8}, 8, "minimum_lowered"),
        (RATED | {"minimum_thickness_mm": 12}, 12, "minimum_kept"),
    ],
)
def test_derating_lowers_the_minimum_that_pressure_sets_and_the_release(keys, minimum, code):
    answer = what_if(study(drum(**keys)), {"derating": {"design_pressure_mpa": 1}})
    assert first(answer)["minimum_thickness_mm"] == pytest.approx(minimum)
    assert code in assumed(answer)
    lower = CONSEQUENCE | {"operating_pressure_mpa": 0.9}
    expected = plan(drum(minimum_thickness_mm=minimum), consequence=lower)["components"][0]["without_plan"]
    assert first(answer)["without_plan"]["area_risk_m2_per_year"] == pytest.approx(expected["area_risk_m2_per_year"])


def test_detection_changes_the_consequence_of_the_chosen_component_alone():
    scenario = {"protection": {"components": ["shell"], "detection": "a", "isolation": "a"}}
    answer = what_if(study(drum(), drum(name="head")), scenario)
    old, new = (first(answer, side)["without_plan"] for side in ("baseline", "scenario"))
    assert new["pof_per_year"] == old["pof_per_year"]
    assert new["area_risk_m2_per_year"][0] < old["area_risk_m2_per_year"][0]
    assert answer["scenario"]["components"][1] == answer["baseline"]["components"][1]


def test_later_work_leaves_the_old_wall_until_its_day():
    given = study(drum(rate(0.625)))
    answer = what_if(given, REPLACE | {"date": "2028-04-01", "rates": [{"corrosion_rate_mm_per_year": 0.1}]})
    curve = first(answer)["without_plan"]
    on_the_day = [wall for day, wall in zip(curve["dates"], walls(answer), strict=True) if day == "2028-04-01"]
    assert on_the_day == pytest.approx([20 - 0.625 * 12.25, 20], abs=0.01)
    assert (curve["dates"][-1], walls(answer)[-1]) == ("2034-01-01", pytest.approx(20 - 0.575, abs=0.01))
    assert (answer["baseline"]["outcome"], answer["scenario"]["outcome"]) == ("mitigate", "acceptable")


def test_work_after_the_limit_is_passed_comes_too_late():
    scenario = what_if(study(drum(rate(0.625))), REPLACE | {"date": "2033-01-01"})["scenario"]
    assert (scenario["outcome"], scenario["holds_until"]) == ("mitigate", "2032-01-01")
    assert scenario["next_inspection_date"] == "2032-01-01"


def test_a_crossing_after_the_plan_does_not_count_against_later_work():
    # The wall reaches its minimum in March 2034, which ten years from July 2024 would take in.
    scenario = what_if(study(drum(rate(0.55))), {"date": "2024-07-01", "protection": {"detection": "a"}})["scenario"]
    assert (scenario["outcome"], scenario["target_date"], scenario["holds_until"]) == ("acceptable", None, None)


@pytest.mark.parametrize(
    ("scenario", "key"),
    [
        ({"date": "2023-12-31"}, "date"),
        ({"date": "2034-01-01"}, "date"),
        ({"replace": []}, "replace"),
        ({"replacements": [{"components": ["lid"]}]}, "replacements.0.components"),
        ({"replacements": [{"components": []}]}, "replacements.0.components"),
        ({"rates": [{"corrosion_rate_mm_per_year": -1}]}, "rates.0.corrosion_rate_mm_per_year"),
        ({"rates": [{"mechanism": "cui", "corrosion_rate_mm_per_year": 1}]}, "rates.0.mechanism"),
        ({"derating": {"design_pressure_mpa": 2}}, "derating.design_pressure_mpa"),
        ({"derating": {"design_pressure_mpa": 1, "operating_pressure_mpa": 1.1}}, "derating.operating_pressure_mpa"),
        ({"protection": {"mitigation": "blowdown"}}, "components.0.consequence.mitigation"),
    ],
)
def test_a_bad_scenario_is_refused_by_key(scenario, key):
    assert list(problems(what_if, study(drum(**RATED)), scenario)) == [key]


def remedies_of(*components, **keys):
    given = study(*components, **keys)
    return {each["kind"]: each for each in remedies(given, calculate("rbi", given))}


def test_remedies_for_a_wall_that_runs_out():
    """It ends the plan at 8.75 mm, which holds 1.69 MPa. A lining of 15 years then still earns 5."""
    found = remedies_of(drum(rate(0.625), **RATED), drum(name="head"))
    assert {kind: each["is_enough"] for kind, each in found.items()} == {
        **dict.fromkeys(["replace", "derate", "reline"], True),
        **dict.fromkeys(["inspect", "protect"], False),
    }
    assert found["derate"]["scenario"] == {"derating": {"design_pressure_mpa": 1.6}}
    assert found["replace"]["scenario"] == {"replacements": [{"components": ["shell"]}]}


def test_a_wall_that_cannot_last_the_plan_is_offered_the_least_extra_that_does():
    found = remedies_of(drum(rate(1.25)))
    assert not found["replace"]["is_enough"]
    assert found["replace_thicker"]["scenario"]["replacements"][0]["added_thickness_mm"] == 3


def test_a_remedy_says_when_the_booked_inspection_comes_too_late_for_it():
    found = remedies_of(drum(rate(0.625)), targets={"thickness_margin_mm": 5}, planned_date="2033-06-01")
    assert (found["replace"]["is_enough"], found["replace"]["planned_after_due"]) == (True, True)


def test_nothing_of_the_same_steel_cures_hydrogen_attack_and_a_sound_drum_needs_nothing():
    found = remedies_of(drum(others={"htha": LEAST["htha"] | {"temperature_c": 300}}), targets={"damage_factor": 100})
    assert {each["is_enough"] for each in found.values()} == {False}
    assert remedies_of(drum()) == {}


def test_two_inspections_on_one_day_are_no_remedy():
    """One grade A leaves the factor over 20, so the planned one would fall on the same day."""
    worn = drum(rate(0.4), minimum_thickness_mm=5)
    keys = {"targets": {"damage_factor": 20}, "rbi_date": "2030-01-01", "plan_years": 2}
    once = drum(rate(0.4, inspections=inspections("a", "2030-01-01")), minimum_thickness_mm=5)
    assert probability(once, "2030-01-01")["damage_factors"]["total"] > 20
    assert remedies_of(worn, **keys).keys() >= {"replace"}
    assert "inspect" not in remedies_of(worn, **keys)
    assert "inspected_twice" in [
        each["code"] for each in what_if(study(worn, **keys), {"inspections": [{}]})["assumptions"]
    ]


def test_a_lining_on_a_measured_wall_says_that_an_assessment_will_not_credit_it():
    measured = drum(name="head", last_thickness_mm=18, last_thickness_date="2023-01-01")
    found = what_if(study(drum(), measured), {"linings": [{"type": "glass"}]})["assumptions"]
    assert [each["component"] for each in found if each["code"] == "lining_on_measured_wall"] == ["head"]
