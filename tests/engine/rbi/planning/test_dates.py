from datetime import date

import numpy as np
import pytest

from pressureguard.engine.columns import NEVER
from pressureguard.engine.rbi.planning.crossings import first_crossing
from tests.engine.rbi.drums import CONSEQUENCE, COSTS, codes, drum, inspections, plan, rate

# At 0.5 mm a year the wall has 14 mm, the minimum and this margin, after exactly 12 years: on 2028-01-01.
MARGIN = {"thickness_margin_mm": 4}


def law(inspected):
    events = {"first_service_date": "2016-01-01", "last_inspection_date": inspected}
    return {"rules": "decree_21_261", "article_46": True, **events}


def test_dates_are_each_counted_from_the_first():
    result = plan(drum(), rbi_date="2023-08-31", plan_years=2)
    assert result["dates"] == ["2023-08-31", "2024-02-29", "2024-08-31", "2025-02-28", "2025-08-31"]


def test_crossing_of_the_thesis_is_rounded_down():
    # 204 / 1393 of 184 days is 26.9 days. The thesis rounds to the nearest and prints 24 June.
    days = np.array([[date(2028, 5, 28).toordinal()], [date(2028, 11, 28).toordinal()]])
    [day] = first_crossing(days, np.array([[19_796.0], [21_189.0]]) - 20_000)
    assert date.fromordinal(day) == date(2028, 6, 23)


@pytest.mark.parametrize(("excess", "day"), [([1, 2, 3], 0), ([-1, 0, 0], NEVER), ([-1, 0, 1], 10), ([-1, 1, -1], 5)])
def test_a_limit_is_crossed_only_above_it(excess, day):
    assert first_crossing(np.array([[0], [10], [20]]), np.array([excess], dtype=float).T).tolist() == [day]


@pytest.mark.parametrize(("reading", "margin"), [(18, 4), (9, 0)])
def test_default_margin_is_half_the_spare_wall_of_the_thinnest_start(reading, margin):
    cui = rate(0, last_thickness_mm=reading, last_thickness_date="2020-01-01")
    [result] = plan(drum(others={"cui": cui}), targets={"thickness_margin_mm": None})["components"]
    assert (result["thickness_margin_mm"], result["thickness_margin_basis"]) == (margin, "half_life")


@pytest.mark.parametrize("first", range(6))
def test_order_of_criteria_on_a_tie(first):
    order = ["thickness", "financial_risk", "safety_risk", "area_risk", "pof", "damage_factor"]
    keys = ["financial_risk_usd_per_year", "safety_risk_per_year", "area_risk_m2_per_year", "pof_per_year"]
    crossed = [("thickness_margin_mm", 9), *((key, 1e-30) for key in [*keys, "damage_factor"])]
    result = plan(
        drum(name="z"), drum(name="a"), targets=dict(crossed[first:]), consequence=CONSEQUENCE | {"costs": COSTS}
    )
    assert (result["target_date"], result["governing_component"]) == ("2024-01-01", "z")
    assert result["governing_criterion"] == order[first]


@pytest.mark.parametrize(
    ("keys", "basis"),
    [
        ({"targets": MARGIN | {"maximum_interval_years": 12}, "regulation": law("2022-01-01")}, "regulation"),
        ({"targets": MARGIN | {"maximum_interval_years": 12}, "regulation": law("2022-01-02")}, "risk"),
        ({"targets": {"maximum_interval_years": 12}, "plan_years": 4}, "maximum_interval"),
        ({"targets": {"maximum_interval_years": 13}, "plan_years": 4}, "plan_end"),
    ],
)
def test_order_of_bases_on_a_tie(keys, basis):
    result = plan(drum(rate(0.5)), **keys)
    assert (result["next_inspection_date"], result["next_inspection_basis"]) == ("2028-01-01", basis)


def test_owners_cap_runs_from_the_last_effective_thinning_inspection_and_may_be_past():
    history = inspections("c", "2018-03-01") + inspections("a", "2017-01-01") + inspections("de", "2023-01-01")
    shell = drum({"inspections": history}, {"cui": rate(0, inspections=inspections("a", "2023-01-01"))})
    head = drum({"inspections": inspections("b", "2022-01-01")}, name="head")
    result = plan(head, shell, targets={"maximum_interval_years": 5})
    assert [each["maximum_interval_due_date"] for each in result["components"]] == ["2027-01-01", "2023-03-01"]
    assert (result["next_inspection_date"], result["planned_date"]) == ("2023-03-01", "2024-01-01")
    assert codes(result) == []


@pytest.mark.parametrize(("planned", "expected"), [("2028-01-01", []), ("2028-01-02", ["planned_after_due"])])
def test_planning_after_the_due_date_is_flagged(planned, expected):
    assert codes(plan(drum(rate(0.5)), targets=MARGIN, planned_date=planned)) == expected


def test_warnings_of_both_methods_name_their_component():
    water = CONSEQUENCE | {"fluid": "water", "stored_phase": "liquid"}
    result = plan(drum(), drum(rate(1.5), name="hot", operating_temperature_c=150, consequence=water))
    assert codes(result) == ["below_minimum_thickness", "flashing_water"]
    assert {warning["component"] for warning in result["warnings"]} == {"hot"}
