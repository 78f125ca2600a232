from datetime import date

import pytest

from pressureguard.engine import calculate
from pressureguard.engine.rbi.scenarios import sensitivity
from tests.engine.rbi.drums import drum, plan, rate, study
from tests.engine.rbi.other_damage import LEAST, line

LAW = {"rules": "decree_21_261", "first_service_date": "2016-01-01", "last_inspection_date": "2021-06-01"}


def ranked(*components, **keys):
    given = study(*components, **keys)
    return sensitivity(given, calculate("rbi", given))


def row(answer, key, component="shell"):
    return next(each for each in answer["inputs"] if (each["path"][-1], each["component"]) == (key, component))


def test_the_rate_comes_first_and_its_dates_are_those_of_the_wall():
    """10 mm go in 16 years from 2016; at half the rate in 32, and at twice the rate in 8."""
    answer = ranked(drum(rate(0.625)))
    top = answer["inputs"][0]
    assert (top["path"][-1], top["low"]["value"], top["high"]["value"]) == ("corrosion_rate_mm_per_year", 0.3125, 1.25)
    assert [each["target_date"] for each in (top["high"], answer, top["low"])] == [
        "2024-01-01",
        "2032-01-01",
        "2048-01-01",
    ]
    assert (top["low"]["next_inspection_date"], top["low"]["next_inspection_basis"]) == ("2034-01-01", "plan_end")
    assert top["target_days"] == (date(2048, 1, 1) - date(2024, 1, 1)).days


def test_another_component_takes_over_when_one_improves():
    answer = ranked(drum(rate(0.625)), drum(rate(0.5), name="head"))
    assert row(answer, "corrosion_rate_mm_per_year")["low"]["target_date"] == "2036-01-01"


def test_under_a_legal_date_the_inputs_still_rank_by_the_target_date():
    answer = ranked(drum(rate(0.4)), regulation=LAW)
    assert answer["next_inspection_basis"] == "regulation"
    assert {each["next_inspection_days"] for each in answer["inputs"]} == {0}
    assert answer["inputs"][0]["path"][-1] == "corrosion_rate_mm_per_year"
    assert answer["inputs"][0]["target_days"] > 9000


def test_with_no_crossing_in_sight_the_inputs_still_rank_by_the_risk():
    answer = ranked(drum(rate(0.01)), targets={"pof_per_year": 0.5}, management_score=95)
    assert {each["target_days"] for each in answer["inputs"]} == {0}
    management = row(answer, "management_score", None)
    assert (management["high"]["value"], management["risk_ratio"]) == (100, pytest.approx(2.718281828 ** (0.012 * 15)))
    ratios = [each["risk_ratio"] for each in answer["inputs"]]
    assert ratios == sorted(ratios, reverse=True)


def test_a_computed_susceptibility_is_moved_one_step():
    targets = {"damage_factor": 3000}
    found = row(ranked(drum(others={"hic_sohic_h2s": LEAST["hic_sohic_h2s"]}), targets=targets), "susceptibility")
    assert (found["value"], found["low"]["value"], found["high"]["value"]) == ("high", "medium", "high")
    milder = plan(drum(others={"hic_sohic_h2s": {"susceptibility": "medium"}}), targets=targets)
    assert found["low"]["limit_share"] == pytest.approx(
        milder["components"][0]["without_plan"]["damage_factor"][-1] / 3000
    )


def test_all_mechanisms_at_once_are_tried_within_their_ranges():
    answer = ranked(line(LEAST))
    assert {each["path"][1] for each in answer["inputs"] if each["path"][0] == "mechanisms"} == set(LEAST)
    assert {each[side]["refusal"] for each in answer["inputs"] for side in ("low", "high")} == {None}


def test_a_value_that_the_engine_refuses_gives_no_figure():
    co2 = {"co2_mole_percent": 1, "pressure_mpa": 2, "wall_shear_stress_pa": 5}
    answer = ranked(drum({"corrosion_rate_mm_per_year": None, "co2": co2}, operating_temperature_c=145))
    hotter = row(answer, "operating_temperature_c", None)["high"]
    assert ("temperature_c" in hotter["refusal"], hotter["next_inspection_date"]) == (True, None)
    assert row(answer, "corrosion_rate_mm_per_year")["low"]["refusal"] is None
