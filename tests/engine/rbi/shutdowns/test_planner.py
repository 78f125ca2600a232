import json
from datetime import date, timedelta
from itertools import product
from random import Random

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.shutdowns import calculate, search
from pressureguard.engine.rbi.shutdowns.legal import lawful_duties
from tests.engine.rbi.drums import drum, plan, problems, rate, study
from tests.engine.rbi.shutdowns import by_hand
from tests.engine.rbi.shutdowns.by_hand import END, PLANT, START, is_lawful, mean_pof, problem, regulation


def random_law(chance, inspected_within_days):
    inspected, tested = (START - timedelta(days=chance.randrange(most)) for most in (inspected_within_days, 3400))
    kind = chance.choices(list(by_hand.MONTHS), [8, 1, 1])[0]
    return regulation(inspected, tested, kind, chance.random() < 0.25)


def random_problem(seed):
    chance = Random(seed)
    data = problem({name: random_law(chance, 860) if chance.random() < 0.75 else None for name in PLANT})
    for effort in data["tasks"].values():
        effort |= {"hours": effort["hours"] + chance.randrange(4), "cost_usd": chance.randrange(50, 900)}
    for window in data["windows"]:
        window["hours"] = chance.randrange(25, 75)
        if chance.random() < 0.5:
            window["budget_usd"] = chance.randrange(2000, 5000)
    return data


def visits_of(line, key, strategy="schedule"):
    return [(date.fromisoformat(each["date"]), each[key]) for each in line[strategy]["visits"]]


def unmet(result):
    return [(each["equipment"], each["duty"], each["due_date"], each["cause"]) for each in result["unmet_dates"]]


def test_it_matches_exhaustive_search_and_breaks_no_legal_date():
    statuses = []
    for data in map(random_problem, range(30)):
        result, limits = calculate(data), by_hand.limits_of(data)
        schedules = by_hand.combinations(data, limits)
        statuses.append(result["status"])
        json.dumps(result, allow_nan=False)
        if not len(schedules):
            assert result["status"] == "infeasible"
            assert result["unmet_dates"]
            continue
        assert result["status"] == "optimal"
        assert result["totals"]["schedule"]["mean_risk"] == pytest.approx(schedules[:, -1].min(), rel=1e-7)
        used = {each["name"]: np.zeros(2) for each in data["windows"]}
        for item, line in zip(data["equipment"], result["equipment"], strict=True):
            assert is_lawful(item["study"].get("regulation"), visits_of(line, "legal"))
            for strategy in ("schedule", "plain", "uninspected"):
                history = tuple(each for each in visits_of(line, "grade", strategy) if each[1])
                if strategy != "plain" or len(statuses) < 3:
                    assert line[strategy]["mean_risk"] == pytest.approx(mean_pof(line["name"], history), rel=1e-9)
            for visit in line["schedule"]["visits"]:
                size = len(item["study"]["components"])
                used[visit["window"]] += by_hand.effort(data["tasks"], size, visit["legal"], visit["grade"])
        assert [[w["used_hours"], w["used_usd"]] for w in result["windows"]] == [list(each) for each in used.values()]
        assert (np.ravel(list(used.values())) <= limits).all()
    assert statuses.count("optimal") >= 12
    assert statuses.count("infeasible") >= 3


def test_the_gap_is_honest_when_the_search_is_cut_short(monkeypatch):
    monkeypatch.setattr(search, "_COLUMNS", (3,))
    for data in (random_problem(seed) | {"gap_percent": seed % 3} for seed in range(12)):
        if len(schedules := by_hand.combinations(data, by_hand.limits_of(data))):
            result, least = calculate(data), schedules[:, -1].min()
            assert result["least_possible_risk"] <= least * (1 + 1e-7)
            assert result["totals"]["schedule"]["mean_risk"] >= least * (1 - 1e-7)


def test_the_legal_ways_are_exactly_the_lawful_ones_with_nothing_to_spare():
    chance, end, with_windows_alone = Random(1), date(2036, 1, 1), 0
    for _ in range(50):
        law = random_law(chance, 700)
        days = [START + timedelta(days=100 + 730 * number + chance.randrange(300)) for number in range(5)]
        tried = product((None, "regulation", "requalification"), repeat=len(days))
        lawful = {each for each in tried if is_lawful(law, list(zip(days, each, strict=True)), end)}
        lesser = {"regulation": [None], "requalification": [None, "regulation"], None: []}
        least = {
            each
            for each in lawful
            if not any((*each[:at], less, *each[at + 1 :]) in lawful for at in range(5) for less in lesser[each[at]])
        }
        found = lawful_duties(RbiInput.parse(study(drum(), regulation=law)), days, START, end)
        ways = [{v.date: "requalification" if v.is_requalification else "regulation" for v in e.visits} for e in found]
        if least:
            with_windows_alone += 1
            assert {tuple(map(way.get, days)) for way in ways} == least
        assert all(bool(each.stops) != bool(least) for each in found)
        assert all(is_lawful(law, list(way.items()), end) for way in ways if min(way) > START)
    assert with_windows_alone >= 10


@pytest.mark.parametrize(("inspected", "status"), [("2021-09-10", "optimal"), ("2021-09-09", "infeasible")])
def test_a_window_meets_a_date_up_to_its_very_day(inspected, status):
    assert calculate(problem({"A": regulation(inspected, "2020-01-01")}))["status"] == status


def test_dates_that_no_window_can_meet_are_named_or_given_a_stop_of_their_own():
    laws = {
        "A": regulation("2021-05-01", "2020-01-01"),
        "B": regulation("2023-06-01", "2020-01-01", "fixed_steam_generator"),
        "C": regulation("2023-06-01", "2013-02-01"),
    }
    expected = [
        ("C", "requalification", "2023-02-01", "overdue"),
        ("A", "regulation", "2024-05-01", "before_first_window"),
        ("B", "regulation", "2026-09-10", "no_window"),
    ]
    refused = calculate(problem(laws))
    assert (refused["status"], refused["equipment"]) == ("infeasible", [])
    assert [each[:2] for each in unmet(refused)] == [each[:2] for each in expected]
    assert unmet(refused)[:2] == expected[:2]
    assert [(each["hours"], each["cost_usd"]) for each in refused["unmet_dates"]] == [(20, 2000), *[(10, 1000)] * 2]
    allowed = calculate(problem(laws, separate_stops=True))
    assert (allowed["status"], sorted(unmet(allowed))) == ("optimal", sorted(expected))
    for name, line in zip("AB", allowed["equipment"], strict=False):
        assert is_lawful(laws[name], visits_of(line, "legal"))
    assert visits_of(allowed["equipment"][2], "legal")[0] == (START, "requalification")


def test_an_overdue_inspection_is_not_called_a_requalification():
    """The second is due on 2024-06-01, before any window, so its stop must hold it. The first can wait for a window."""
    for tested, work in (("2016-01-01", "regulation"), ("2014-06-01", "requalification")):
        data = problem({"A": regulation("2020-06-01", tested)}, separate_stops=True)
        windows = sorted(date.fromisoformat(each["date"]) for each in data["windows"])
        ways = lawful_duties(RbiInput.parse(data["equipment"][0]["study"]), windows, START, END)
        assert {each.stops[0].is_requalification for each in ways} == {work == "requalification"}
        result = calculate(data)
        assert unmet(result) == [("A", "regulation", "2023-06-01", "overdue")]
        assert visits_of(result["equipment"][0], "legal")[0] == (START, work)


def test_a_full_window_gives_the_hours_and_money_short():
    """All three fall due before the second window: 10 h and 1,000 USD each, and as much again for C's test."""
    laws = {name: regulation("2022-06-01", "2015-06-01" if name == "C" else "2020-01-01") for name in PLANT}
    data = problem(laws, hours=(25, 100, 100))
    data["windows"][0]["budget_usd"] = 3500
    result = calculate(data)
    assert (result["status"], result["is_shortfall_least"]) == ("infeasible", True)
    assert [(each["short_hours"], each["short_usd"]) for each in result["windows"]] == [(15, 500), (0, 0), (0, 0)]
    assert unmet(result) == [("C", "requalification", "2025-06-01", "window_full")]
    data["windows"][0] |= {"hours": 40, "budget_usd": 4000}
    assert calculate(data)["status"] == "optimal"


def test_the_hours_short_are_the_fewest_possible():
    data = problem({name: regulation("2023-08-01", "2018-06-01") for name in PLANT}, hours=(12, 9, 33))
    hours = by_hand.combinations(data, grades=(None,))[:, :-1:2]
    fewest = np.maximum(hours - [12, 9, 33], 0).sum(axis=1).min()
    assert sum(each["short_hours"] for each in calculate(data)["windows"]) == fewest > 0


def test_running_out_of_time_is_not_infeasible(monkeypatch):
    data, solver = problem({"A": regulation("2023-06-01", "2020-01-01")}, hours=(15, 15, 15)), search.milp
    solved = iter([solver])
    monkeypatch.setattr(search, "milp", lambda *a, **k: next(solved, lambda *a, **k: OptimizeResult(x=None))(*a, **k))
    only_legal = calculate(data)
    assert only_legal["status"] == "feasible"
    assert only_legal["gap_percent"] > 1
    assert is_lawful(data["equipment"][0]["study"]["regulation"], visits_of(only_legal["equipment"][0], "legal"))
    nothing = calculate(data)
    assert (nothing["status"], nothing["unmet_dates"]) == ("out_of_time", [])


def test_plain_inspection_comes_every_36_months_whatever_article_46_allows():
    result = calculate(problem({"A": regulation("2022-06-01", "2017-01-01", article_46=True), "B": None}))
    vessel, pipe = result["equipment"]
    assert visits_of(vessel, "legal", "plain") == [
        (date(2025, 6, 1), "requalification"),
        (date(2028, 6, 1), "regulation"),
    ]
    assert visits_of(pipe, "grade", "plain") == [(START, "c"), (date(2027, 1, 1), "c")]
    assert result["totals"]["plain"]["hours"] == (22 + 12) + (5 + 5)


def test_a_target_that_the_schedule_passes_is_flagged_on_the_assessments_date():
    data, targets = problem({"B": None}, hours=(0, 0, 0)), {"damage_factor": 400}
    data["windows"] = [{"name": "W", "date": "2025-01-01", "hours": 0}]
    data["equipment"][0]["study"]["targets"] |= targets
    expected = plan(*PLANT["B"][1], targets=targets)["target_date"]
    assert str(START) < expected < str(END)
    starved = calculate(data)["equipment"][0]["schedule"]
    assert (starved["limit_passed"], starved["limit_passed_date"], starved["visits"]) == ("damage_factor", expected, [])
    data["windows"][0]["hours"] = 100
    assert (calculate(data)["equipment"][0]["schedule"]["limit_passed_date"] or "9") > expected


def test_work_that_lowers_no_risk_is_left_out_and_the_rest_is_ranked():
    data = problem({"A": None, "B": None, "C": None})
    data["equipment"][1]["study"]["components"] = [drum(rate(0))]
    lines = calculate(data)["equipment"]
    assert (lines[1]["schedule"]["visits"], lines[1]["rank"]) == ([], None)
    first, second = sorted((lines[0], lines[2]), key=lambda line: line["rank"])
    gains = [
        (mean_pof(e["name"], ()) - mean_pof(e["name"], tuple(visits_of(e, "grade")))) / e["schedule"]["cost_usd"]
        for e in (first, second)
    ]
    assert gains[0] > gains[1]
    assert second["cumulative_cost_usd"] == first["schedule"]["cost_usd"] + second["schedule"]["cost_usd"]
    assert second["cumulative_avoided_percent"] == pytest.approx(100)


def test_spare_hours_are_not_spent_on_a_gain_within_the_gap():
    """With next to no corrosion, the damage factor of this thin wall hardly depends on what is known of the rate."""
    data = problem({"B": None})
    data["equipment"][0]["study"]["components"] = [drum(rate(1e-5), minimum_thickness_mm=19)]
    exact, thrifty = calculate(data), calculate(data | {"gap_percent": 0.1})
    assert exact["totals"]["schedule"]["hours"] == 2 * (4 + 8)
    assert (thrifty["status"], thrifty["totals"]["schedule"]["hours"]) == ("optimal", 0)
    assert 0 < thrifty["gap_percent"] <= 0.1


def test_many_windows_cap_the_graded_visits_and_equipment_may_have_none():
    data = problem({"A": None, "B": regulation("2023-06-01", "2020-01-01")}, separate_stops=True, gap_percent=1)
    days = (START + timedelta(days=140 * number) for number in range(1, 13))
    data["windows"] = [{"name": str(day), "date": str(day), "hours": 30, "units": ["north"]} for day in days]
    result = calculate(data)
    assert result["most_graded_visits"] == len(result["equipment"][0]["schedule"]["visits"]) == 3
    assert unmet(result) == [("B", "regulation", "2026-06-01", "no_window")]


def test_bad_input_names_its_key():
    data = problem({"A": None, "B": None}, risk_measure="financial_risk")
    data["windows"][0] |= {"date": str(START), "name": "W3"}
    data["windows"][1]["date"] = data["windows"][2]["date"]
    data["equipment"][1]["study"] |= {"name": "A", "rbi_date": "2024-01-02"}
    del data["tasks"]["access"]
    assert set(problems(calculate, data)) == {
        "tasks.access",
        "windows.0.date",
        "windows.2.date",
        "windows.2.name",
        "equipment.1.study.name",
        "equipment.1.study.rbi_date",
        "risk_measure",
    }
    assert set(problems(calculate, problem({"A": None}, hours=(-1, 1, 1)))) == {"windows.0.hours"}
