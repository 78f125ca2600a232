"""Expected coverages are those of the printed criteria."""

import pytest

from pressureguard.engine.rbi.effectiveness import is_small_bore, options_for, table_for


def described(table, grade):
    return [
        f"{option['approach']}: "
        + ", ".join(f"{each['measure']} {each['operator']} {each['percent']}" for each in option["conditions"])
        for option in options_for(table, grade)
    ]


@pytest.mark.parametrize(
    ("table", "grade", "expected"),
    [
        ("lined_thinning", "a", ["intrusive: visual >= 100, holiday >= 100, disbond >= 100"]),
        (
            "lined_thinning",
            "b",
            ["intrusive: visual > 65, holiday > 65, disbond > 65", "non_intrusive: ut_scan >= 100"],
        ),
        (
            "lined_thinning",
            "c",
            [
                "intrusive: visual > 35",
                "intrusive: holiday > 35",
                "intrusive: disbond > 35",
                "non_intrusive: ut_scan > 65",
            ],
        ),
        (
            "general_thinning",
            "b",
            [
                "intrusive: visual > 25, spot_ut > 25",
                "non_intrusive: spot_ut > 75",
                "non_intrusive: ut_scan > 5",
                "non_intrusive: profile_rt > 5",
            ],
        ),
        ("local_thinning", "c", ["intrusive: visual > 50, follow_up >= 100", "non_intrusive: cml_scan > 50"]),
        ("external_corrosion", "a", ["non_intrusive: external_visual > 95, follow_up >= 100"]),
        (
            "cui",
            "b",
            [
                "insulation_removed: external_visual >= 100, suspect_stripped > 50, follow_up >= 100",
                "insulation_in_place: external_visual >= 100, suspect_rt > 65, follow_up >= 100",
            ],
        ),
    ],
)
def test_options_are_the_printed_criteria(table, grade, expected):
    assert described(table, grade) == expected


def test_only_the_recalled_options_carry_a_warning():
    recalled = [{"code": "recalled_table", "table": "damage-review/inspection_effectiveness"}]
    assert [option["warnings"] for option in options_for("general_thinning", "a")] == [[], [], recalled, recalled]


@pytest.mark.parametrize(("table", "grade"), [("cui", "e"), ("creep", "a")])
def test_a_grade_without_criteria_is_refused_and_not_left_without_work(table, grade):
    with pytest.raises(LookupError):
        options_for(table, grade)


@pytest.mark.parametrize(
    ("mechanism", "lined", "extent", "table"),
    [
        ("thinning", True, "local", "lined_thinning"),
        ("thinning", False, "local", "local_thinning"),
        ("thinning", False, "general", "general_thinning"),
        ("cui", True, "local", "cui"),
    ],
)
def test_table_follows_the_lining_then_the_extent(mechanism, lined, extent, table):
    assert table_for(mechanism, lined=lined, extent=extent) == table


@pytest.mark.parametrize(
    ("geometry", "bore_mm", "small"),
    [("nozzle", 50.8, True), ("nozzle", 52.5, True), ("pipe", 26.6, True), ("nozzle", 62.7, False)],
)
def test_small_bore_is_nps_2_and_under(geometry, bore_mm, small):
    """52.5 mm is the bore of NPS 2 schedule 40, and 62.7 mm that of NPS 2½."""
    assert is_small_bore(geometry, bore_mm) is small
