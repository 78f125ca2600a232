from math import exp

import pytest

from pressureguard.engine import calculate
from pressureguard.engine.rbi.scenarios import compare
from tests.engine.rbi.drums import CONSEQUENCE, COSTS, drum, inspections, probability, rate, study
from tests.engine.rbi.other_damage import LEAST, line


def stored(given):
    return {"input": given, "result": calculate("rbi", given)}


def compared(earlier, later, **keys):
    return adding_up(compare(stored(earlier), stored(later), **keys))


def adding_up(answer):
    for key in ("damage_factor", "pof_per_year", "area_risk_m2_per_year"):
        whole = answer["after"]["worst"][key] - answer["before"]["worst"][key]
        assert sum(step["change"][key] for step in answer["steps"]) == pytest.approx(whole)
    return answer


def causes(answer):
    def name(cause):
        return cause["differences"][0]["path"][-1] if cause["kind"] == "facts" else cause["kind"]

    return ["+".join(map(name, step["causes"])) for step in answer["steps"]]


def test_the_same_facts_written_another_way_are_no_change():
    assert compared(study(drum()), study(drum(pwht=False, consequence=CONSEQUENCE)))["steps"] == []


def test_time_and_each_fact_have_a_line_of_their_own():
    seen = inspections("a", "2027-01-01")
    earlier = study(drum(), management_score=50, planned_date="2025-01-01")
    answer = compared(earlier, study(drum(rate(0.5, inspections=seen)), rbi_date="2028-01-01", management_score=80))
    assert causes(answer) == ["time", "corrosion_rate_mm_per_year", "inspections", "management_score"]
    walls = (drum(), drum(rate(0.5)), drum(rate(0.5, inspections=seen)))
    expected = [probability(each, "2028-01-01")["damage_factors"]["total"] for each in walls]
    states = [step["state"]["worst"] for step in answer["steps"]]
    assert [each["damage_factor"] for each in states[:3]] == pytest.approx(expected)
    assert states[3]["pof_per_year"] / states[2]["pof_per_year"] == pytest.approx(exp(-0.012 * 30))


def test_components_are_removed_replaced_added_and_renamed():
    worn = drum(name="head", last_thickness_mm=14, last_thickness_date="2020-01-01")
    earlier = study(drum(), worn, drum(rate(1), name="boot"))
    later = study(drum(name="barrel"), drum(name="head", in_service_date="2023-01-01"), drum(rate(0.5), name="lid"))
    answer = compared(earlier, later, renamed={"shell": "barrel"})
    assert causes(answer) == ["replaced", "removed", "added"]
    assert [step["causes"][0]["components"] for step in answer["steps"]] == [["head"], ["boot"], ["lid"]]
    assert answer["steps"][0]["change"]["damage_factor"] == 0


def test_many_components_replaced_share_one_step():
    earlier = study(*(drum(rate(1), name=f"tube {number}") for number in range(9)))
    later = study(*(each | {"in_service_date": "2024-01-02"} for each in earlier["components"]), rbi_date="2025-01-01")
    answer = compared(earlier, later)
    assert causes(answer) == ["time", "replaced"]
    assert len(answer["steps"][1]["causes"][0]["components"]) == 9


def test_a_corrected_date_of_service_is_no_replacement():
    assert causes(compared(study(drum()), study(drum(in_service_date="2017-01-01")))) == ["in_service_date"]


@pytest.mark.parametrize("name", LEAST)
def test_any_mechanism_can_come_and_go(name):
    bare, damaged = study(line({})), study(line({name: LEAST[name]}))
    assert causes(compared(bare, damaged)) == causes(compared(damaged, bare)) == [name]


def test_facts_that_the_engine_refuses_apart_are_counted_together():
    protected = CONSEQUENCE | {"isolation": "a", "mitigation": "blowdown"}
    answer = compared(study(drum(), consequence=protected), study(drum()))
    assert causes(answer) == ["isolation+mitigation"]
    assert "blowdown only with isolation" in answer["steps"][0]["refusals"][0]


def test_a_quantity_that_one_side_lacks_has_no_change():
    answer = compared(study(drum()), study(drum(), consequence=CONSEQUENCE | {"costs": COSTS}))
    assert (causes(answer), answer["change"]["financial_risk_usd_per_year"]) == (["costs"], None)


def test_a_result_that_this_version_does_not_repeat_is_blamed_on_no_fact():
    earlier, later = stored(study(drum())), stored(study(drum(rate(0.5))))
    earlier["result"]["components"][0]["without_plan"]["damage_factor"][0] += 2
    later["result"]["components"][0]["without_plan"]["damage_factor"][0] += 5
    answer = adding_up(compare(earlier, later))
    assert causes(answer) == ["software_earlier", "corrosion_rate_mm_per_year", "software_later"]
    assert [answer["steps"][end]["change"]["damage_factor"] for end in (0, -1)] == pytest.approx([-2, 5])


def test_an_input_that_this_version_refuses_still_adds_up():
    earlier = stored(study(drum()))
    earlier["input"]["components"][0]["colour"] = "grey"
    answer = adding_up(compare(earlier, stored(study(drum(rate(0.5))))))
    assert causes(answer)[0].startswith("software_earlier+")
    assert "colour" in answer["steps"][0]["refusals"][0]
