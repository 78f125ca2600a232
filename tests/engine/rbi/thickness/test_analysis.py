import pytest

from pressureguard.engine import calculate
from pressureguard.engine.rbi.thickness import calculate_many
from tests.engine.rbi.thickness.builders import PIPE, WALL, analyse, codes, location, reading

CLASS_4 = PIPE | {"piping_class": "class_4"}


@pytest.mark.parametrize(
    ("readings", "keys", "baseline", "rate"),
    [
        ([(2008, 19), (2016, 18.4)], {}, "furnished", 0.1),
        ([(2008, 19), (2016, 18.4)], {"long_term_baseline": "first_reading"}, "first_reading", 0.075),
        ([(2016, 18.4)], {"long_term_baseline": "first_reading"}, "furnished", 0.1),
        ([(2008, 20), (2016, 18.4)], {}, "first_reading", 0.2),
        ([(2000, 19.2), (2016, 18.4)], {}, "first_reading", 0.05),
        ([(1996, 19.2), (2016, 18.4)], {}, "first_reading", 0.05),
        ([(2016, 21.6)], {}, "furnished", -0.1),
    ],
)
def test_long_term_baseline(readings, keys, baseline, rate):
    row = location(*readings, **keys)
    assert (row["baseline"], row["long_term_rate_mm_per_year"]) == (baseline, pytest.approx(rate))


def test_no_metal_is_lost_before_service():
    row = location((1992, 19.9), (1996, 19), minimum_corrosion_rate_mm_per_year=0.25)
    assert (row["previous_date"], row["last_date"], row["baseline_date"]) == ("1992-01-01", "1996-01-01", "2000-01-01")
    assert (row["long_term_rate_mm_per_year"], row["short_term_rate_mm_per_year"]) == (None, None)
    assert (row["retirement_date"], row["thickness_at_date_mm"]) == ("2036-01-01", 14)


@pytest.mark.parametrize(
    ("readings", "floor", "basis", "rate"),
    [
        ([(2016, 20)], 0, "none", 0),
        ([(2016, 21)], 0, "none", 0),
        ([(2012, 18.8), (2016, 18.4)], 0.1, "long_term", 0.1),
        ([(2012, 19.2), (2016, 18.4)], 0.2, "short_term", 0.2),
        ([(2012, 19.2), (2016, 18.4)], 0.21, "minimum", 0.21),
    ],
)
def test_greatest_rate_governs_and_the_earlier_wins_a_tie(readings, floor, basis, rate):
    row = location(*readings, minimum_corrosion_rate_mm_per_year=floor)
    assert (row["rate_basis"], row["corrosion_rate_mm_per_year"]) == (basis, pytest.approx(rate))


@pytest.mark.parametrize(
    ("last", "keys", "basis", "years"),
    [
        ((2016, 9.9), {}, "below_minimum", 0),
        ((2016, 10), {}, "short_life", 0),
        ((2012, 12), {}, "short_life", 2),
        ((2012, 12), {"component": PIPE}, "half_life", 1.5),
        ((2016, 12), {}, "half_life", 2),
        ((2020, 15), {"maximum_interval_years": 10}, "half_life", 10),
        ((2016, 19), {"maximum_interval_years": 10}, "code_maximum", 10),
        ((2016, 19), {"maximum_interval_years": 3}, "owner_maximum", 3),
        ((2016, 16), {"component": CLASS_4}, "half_life", 12),
        ((2016, 20), {"component": CLASS_4}, "none", None),
    ],
)
def test_least_interval_governs_and_the_earlier_wins_a_tie(last, keys, basis, years):
    row = location(last, **keys)
    assert (row["interval_basis"], row["interval_years"]) == (basis, pytest.approx(years))


def test_date_beyond_a_thousand_years_is_null():
    result = analyse((2016, 19.99), component=CLASS_4)
    assert result["remaining_life_years"] == pytest.approx(15_984)
    assert (result["retirement_date"], result["next_measurement_date"], result["status"]) == (None, None, "ok")


def test_unverified_interval_is_named():
    result = analyse((2016, 19), component=PIPE | {"piping_class": "injection_point"})
    assert (result["next_measurement_date"], codes(result)) == ("2018-12-31", ["recalled_table"])


@pytest.mark.parametrize(
    ("day", "status"),
    [("2017-12-31", "ok"), ("2018-01-01", "overdue"), ("2019-12-31", "overdue"), ("2020-01-01", "retirement_passed")],
)
def test_status_changes_on_the_right_day(day, status):
    assert analyse((2016, 12), date=day)["status"] == status


@pytest.mark.parametrize(
    ("last_mm", "loss_class"),
    [(9, "acceptable"), (7.39, "acceptable"), (7.38, "minor"), (5.74, "moderate"), (4.1, "moderate"), (4.09, "severe")],
)
def test_loss_class_edges(last_mm, loss_class):
    wall = {"furnished_thickness_mm": 8.2, "minimum_thickness_mm": 1}
    assert location((2016, last_mm), component=wall)["loss_class"] == loss_class


def test_any_loss_below_the_minimum_is_severe():
    assert location((2016, 19), component={"minimum_thickness_mm": 19.5})["loss_class"] == "severe"


@pytest.mark.parametrize(
    ("keys", "projected_mpa", "warnings"),
    [
        ({}, 2.2, []),
        ({"planned_inspection_date": "2016-01-01"}, 3.2, []),
        ({"planned_inspection_date": "2028-01-01"}, 2.0, []),
        ({"planned_inspection_date": "2032-01-01"}, 1.6, ["projected_mawp_below_design"]),
        ({"planned_inspection_date": "2096-01-01"}, 0, ["projected_mawp_below_design"]),
    ],
)
def test_mawp_is_projected_with_twice_the_loss(keys, projected_mpa, warnings):
    result = analyse((2016, 16), component=PIPE, **keys)
    found = [result["mawp_mpa"], result["mawp_at_date_mpa"], result["projected_mawp_mpa"]]
    assert (found, codes(result)) == (pytest.approx([3.2, 3.0, projected_mpa]), warnings)


@pytest.mark.parametrize(
    ("readings", "governing", "basis"),
    [
        ([(2004, 11, "A"), (2016, 9.5, "B"), (2020, 9, "C"), (2016, 9, "D")], "C", "below_minimum"),
        ([(2020, 12, "A"), (2004, 16, "B"), (2004, 16, "C"), (2016, 20, "D")], "B", "least_life"),
        ([(2016, 21, "A"), (2016, 20, "B"), (2012, 20, "C")], "B", "thinnest"),
    ],
)
def test_governing_location(readings, governing, basis):
    result = analyse(*readings)
    assert (result["governing_location"], result["governing_basis"]) == (governing, basis)


def test_locations_keep_their_first_order_and_their_case():
    result = analyse((2016, 99, "b"), (2016, 18, " B "), (2012, 19, "B"), (2012, 19, "b"), (2012, 99, "c"))
    assert [(row["location"], row["survey_readings"]) for row in result["locations"]] == [("b", [3]), ("B", [2, 1])]
    assert (result["set_aside_readings"], result["unusable_locations"]) == ([0, 4], ["c"])


@pytest.mark.parametrize(
    ("readings", "flags"),
    [
        ([(2016, 1)], [(0, "unit_suspect")]),
        ([(2016, 1.01), (2016, 30, "B")], []),
        ([(2012, 19), (2016, 199), (2020, 200)], [(1, "outlier"), (2, "unit_suspect")]),
        ([(2016, 99), (2016, 19)], [(0, "outlier"), (1, "duplicate")]),
        ([(2012, 15.85), (2016, 16.1)], []),
        ([(2012, 18), (2016, 19), (2016, 19)], [(1, "growth"), (2, "duplicate")]),
        ([(2008, 18), (2012, 18.6), (2016, 18)], [(1, "growth"), (1, "outlier")]),
        ([(2008, 18), (2012, 18.5), (2016, 18)], [(1, "growth")]),
        ([(2012, 18, "A"), (2012, 19, "B"), (2012, 18, "C")], []),
        ([(2016, 19), ("2016-07-01", 19)], [(1, "short_interval")]),
        ([(2016, 19), ("2016-07-02", 19)], []),
        ([(2012, 20 - 0.1), (2016, 19.65)], []),
        ([(2012, 19.9), (2016, 19.6)], [(1, "accelerating")]),
        ([(2012, 19.2), (2016, 18.4)], []),
    ],
)
def test_flags(readings, flags):
    result = analyse(*readings)
    assert [(each["index"], each["flag"]) for each in result["reading_flags"]] == flags
    assert ("readings_flagged" in codes(result)) == bool(flags)


def test_only_the_same_position_is_a_duplicate():
    result = analyse(readings=[reading(2016, 19, position=position) for position in ("3h", None, "6h", "3h", "")])
    assert [each["index"] for each in result["reading_flags"]] == [3, 4]


def test_a_hundred_thousand_readings():
    result = analyse(*((2000 + 4 * step, 20 - step, f"P{point}") for point in range(20_000) for step in range(1, 6)))
    assert (len(result["locations"]), result["remaining_life_years"]) == (20_000, 20)


def test_a_batch_gives_each_component_what_it_gives_alone():
    def given(*readings, component=(), **keys):
        listed = [reading(*each) for each in readings]
        return {"component": WALL | dict(component), "date": "2020-01-01", "readings": listed} | keys

    sound = [
        given((2012, 19), (2016, 18), (2016, 99, "B"), (2008, 15, "C"), measurement_tolerance_mm=1),
        given((2012, 15), (2016, 19.5), component=PIPE, repairs=[{"location": "A", "date": "2014-01-01"}]),
        given((2012, 8), (2016, 8.5), component={"furnished_thickness_mm": 11}, planned_inspection_date="2024-01-01"),
    ]
    found = calculate_many([sound[0], given((2016, 99)), sound[1], given(), sound[2]])
    assert found[::2] == [calculate("thickness", each) for each in sound]
    assert [each.problems[0].key for each in found[1::2]] == ["readings", "readings"]
