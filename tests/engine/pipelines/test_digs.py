"""What measurements and repairs change. Expected values are worked by hand, or are the generator's truth."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from pressureguard.engine.pipelines import metal_loss
from pressureguard.engine.pipelines.digs.field_work import Measurement, Repair, Run, with_field_work
from pressureguard.engine.pipelines.digs.grouping import shared_digs
from pressureguard.engine.pipelines.matching.generator import Scenario, generate_runs
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds

SETTINGS = {"outside_diameter_mm": 600, "grade": "x52", "maop_mpa": 6, "depth_tolerance_percent": 10}
FIRST, DUG, SECOND = date(2016, 1, 1), date(2018, 1, 1), date(2020, 1, 1)
WELDS = np.cumsum(np.r_[0, np.random.default_rng(3).uniform(9, 13, 60)]).round(2)
WELD = float(WELDS[30])


def listing(*defects, welds=WELDS, odometer=lambda true: true):
    """A defect is its metres from WELD, its depth and its surface. Each is 100 mm long."""
    offsets, depths, surfaces = zip(*defects, strict=True)
    columns = {
        "id": list("ABCDEFGH")[: len(defects)],
        "distance_m": odometer(WELD + np.array(offsets)),
        "depth_percent": depths,
        "surface": surfaces,
        "length_mm": [100] * len(defects),
        "clock_hours": [6] * len(defects),
    }
    return Listing.arranged(
        Defects.of(columns), Welds.of({"distance_m": odometer(welds)}), Others.of({"distance_m": []})
    )


def outside(*offsets, **options):
    return listing(*((each, 50, "external") for each in offsets), **options)


def drifted(true):
    return 25 + 1.004 * true


def revised(listings, *work, run=1, more=None, **settings):
    own = listings[run - 1].defects
    columns = {key: getattr(own, key) for key in ("id", "distance_m", "depth_percent", "length_mm", "surface")}
    return with_field_work(
        SETTINGS | settings,
        columns | {"wall_thickness_mm": np.full(len(own), 10.0)} | (more or {}),
        rows=np.arange(len(own)),
        run=run,
        runs={key: Run(*each) for key, each in enumerate(zip(listings, (FIRST, SECOND), strict=False), 1)},
        measurements=[each for each in work if isinstance(each, Measurement)],
        repairs=[each for each in work if isinstance(each, Repair)],
    )


def assessed(found, **settings):
    columns = {key: column for key, column in found.columns.items() if key != "is_measured"}
    return metal_loss.assess(SETTINGS | settings, columns).columns


def fates(found):
    return {each["id"]: each["fate"] for each in found.fates}


def left(found):
    return "".join(found.columns["id"])


def repair(kind, start, end, day=DUG):
    return Repair(7, 1, kind, day, WELD + start, WELD + end)


def size(depth_mm, length_mm=100, wall=10, row=0, **more):
    return Measurement(7, 1, row, DUG, "measured", depth_mm, length_mm, wall, **more)


def test_defects_of_one_joint_or_close_together_share_a_dig():
    start = np.array([9.0, 1, 12.5, 23, 30, 100, 101.5, 110])
    welds = np.array([0, 0, 12, 12, 24, np.nan, np.nan, np.nan])
    assert shared_digs(start, start + 0.1, welds).tolist() == [0, 0, 1, 1, 2, 3, 3, 4]
    assert shared_digs(np.array([11.0, 12.5]), np.array([11.1, 12.6]), np.array([0.0, 12])).tolist() == [0, 0]
    endless = np.arange(100.0)
    assert np.bincount(shared_digs(endless, endless + 0.1, endless * np.nan)).tolist() == [30, 30, 30, 10]


def test_a_measured_size_replaces_the_tools_and_takes_the_tolerance_once():
    found = revised([outside(2, 5)], size(2.4, 60, wall=8, surface="internal"))
    columns = assessed(found)
    assert columns["depth_percent"].tolist() == [40, 60]
    assert (columns["length_mm"].tolist(), columns["wall_thickness_mm"].tolist()) == ([60, 100], [8, 10])
    assert found.columns["surface"].tolist() == ["internal", "external"]
    assert [(each["reported_depth_percent"], each["depth_percent"]) for each in found.fates] == [(50, 30)]


@pytest.mark.parametrize(("depth_mm", "rate"), [(2.0, 0.5), (5.0, 0.5), (8.0, 5 / 6)])
def test_a_measured_depth_keeps_its_own_date_in_a_rate_and_never_slows_it(depth_mm, rate):
    """3 mm in 2012 and 5 mm in 2016 by the tools; the dig is of 2018."""
    dates = {"previous_inspection_date": "2012-01-01", "inspection_date": "2016-01-01"}
    found = revised([outside(2)], size(depth_mm), more={"previous_depth_percent": np.array([30.0])}, **dates)
    assert assessed(found, **dates)["corrosion_rate_mm_per_year"][0] == pytest.approx(rate, rel=1e-3)


def test_a_defect_that_was_not_found_goes_only_if_its_absence_was_confirmed():
    searched = [Measurement(7, 1, row, DUG, each) for row, each in enumerate(["nothing_found", *["sound_wall"] * 2])]
    found = revised([outside(2, 4, 6)], *searched, replace(size(3, row=2), day=FIRST))
    assert (left(found), fates(found)) == ("AC", {"A": "nothing_found", "B": "sound_wall", "C": "measured"})
    assert left(revised([outside(2, 4, 6)] * 2, *searched, run=2)) == "ABC"


def test_a_profile_is_kept_under_any_model_and_never_breaks_up_a_cluster():
    profile = [{"position_mm": 0, "depth_mm": 0}, {"position_mm": 100, "depth_mm": 5}]
    work = [size(5, row=row, profile=profile) for row in (0, 1)]
    assert revised([outside(2, 5, 5.12)], *work, model="modified_b31g").profiles == {0: profile}


@pytest.mark.parametrize("kind", ["sleeve", "reinforcing_sleeve", "composite_wrap", "cut_out"])
def test_a_repair_removes_only_what_lies_wholly_inside(kind):
    found = revised([outside(1.5, 1.95, 2, 2.9, 2.95, 3.5)], repair(kind, 2, 3))
    assert left(found) == "ABEF"
    assert fates(found) == {"B": "partly_covered", "C": kind, "D": kind, "E": "partly_covered"}


def test_recoating_removes_nothing_and_a_defect_found_longer_may_stick_out():
    assert left(revised([outside(2.5)], repair("recoating", 2, 3))) == "A"
    assert fates(revised([outside(2.1)], size(5, 250), repair("sleeve", 2, 3))) == {"A": "partly_covered"}
    assert fates(revised([outside(2.2)], size(5, 250), repair("sleeve", 2, 3))) == {"A": "sleeve"}


@pytest.mark.parametrize("kind", ["reinforcing_sleeve", "composite_wrap"])
def test_a_wrap_stops_no_internal_corrosion_and_holds_no_leak(kind):
    rows = [(1, 69, "external"), (2, 70, "external"), (3, 20, "internal"), (3.05, 20, "external"), (4, 20, "")]
    line = listing(*rows, (5, 75, "external"), (6, 30, "external"), (7, 30, "external"))
    work = [size(7.9, row=5), size(8, row=6), size(3, row=7, surface="internal")]
    found = revised([line], *work, repair(kind, 0, 9))
    expected = {"A": kind, "F": kind} | dict.fromkeys("BG", "too_deep") | dict.fromkeys("CDEH", "not_external")
    assert (fates(found), left(found)) == (expected, "BCDEGH")
    assert left(revised([line], *work, repair("sleeve", 0, 9))) == ""


def test_a_sleeve_is_found_again_by_the_welds_whatever_the_odometer_says():
    # The last defect is where the later odometer reads the sleeve's old distance.
    decoy = (WELD + 2.5 - 25) / 1.004 - WELD
    later = outside(decoy, 2.05, 2.5, odometer=drifted)
    found = revised([outside(2.5), later], repair("sleeve", 2, 3), run=2)
    assert (left(found), fates(found)) == ("AB", {"B": "partly_covered", "C": "sleeve"})
    assert found.unplaced["repairs"] == []


@pytest.mark.parametrize(
    ("earlier_welds", "later_welds"),
    [
        (WELDS, WELDS[:0]),
        (WELDS, WELDS[:29]),
        (WELDS, np.sort(np.r_[WELDS, WELD + 1.5, WELD + 4])),
        (WELDS, np.where(WELDS > WELD, WELDS + 1.5, WELDS)),
        (WELD + 12.0 * np.arange(-20, 20),) * 2,
    ],
    ids=["no welds", "beyond the welds", "a new pup", "a slip", "joints all alike"],
)
def test_a_sleeve_that_cannot_be_surely_placed_hides_nothing(earlier_welds, later_welds):
    runs = [outside(2.5, welds=earlier_welds), outside(2.5, welds=later_welds)]
    found = revised(runs, repair("sleeve", 1, 5), run=2)
    assert (left(found), found.unplaced["repairs"]) == ("A", [7])


def test_a_cut_out_hides_nothing_that_a_later_run_finds():
    runs = [outside(2.5), outside(2.5, odometer=drifted)]
    for day in (DUG, SECOND):
        found = revised(runs, size(9), repair("sleeve", 2, 3, FIRST), repair("cut_out", 1, 5, day), run=2)
        assert (left(found), fates(found)) == ("A", {"A": "new_pipe"})
        assert found.columns["depth_percent"].tolist() == [50]
    assert left(revised(runs, repair("cut_out", 1, 5, date(2021, 1, 1)), run=2)) == ""


def test_a_size_measured_before_the_run_can_only_enlarge_a_defect():
    runs = [outside(2, 5, 8), outside(2, 5, odometer=drifted)]
    found = revised(runs, size(7, 80), size(2, 50, row=1), replace(size(6, row=2), dig=9), run=2)
    assert (found.columns["depth_percent"].tolist(), found.columns["length_mm"].tolist()) == ([70, 50], [100, 100])
    assert (fates(found), found.unplaced["measurements"]) == ({"A": "measured_larger"}, [9])


def test_on_generated_runs_sleeves_hide_only_what_they_cover_and_most_are_found_again():
    runs = generate_runs(Scenario(seed=4, defect_count=1500, length_m=6000))
    old = runs.earlier.defects
    dug = [row for row in runs.earlier_row[::12].tolist() if row >= 0]
    ends = old.distance_m + old.length_mm / 1000
    sleeves = [Repair(row, 1, "sleeve", DUG, old.distance_m[row] - 0.4, ends[row] + 0.4) for row in dug]
    found = revised([runs.earlier, runs.later], *sleeves, run=2)
    hidden = runs.earlier_row[[each["run_row"] for each in found.fates if each["fate"] == "sleeve"]]
    for row in hidden[hidden >= 0]:
        assert any(each.start_m <= old.distance_m[row] and ends[row] <= each.end_m for each in sleeves)
    assert np.isin(dug, hidden).mean() > 0.9


@pytest.mark.parametrize("new_welds", [[], [WELD + 1, WELD + 5]], ids=["welds unseen", "a new pup"])
def test_a_defect_in_new_pipe_grew_from_nothing_since_the_cut_out(new_welds):
    """5 mm in the two years from 2018, and not 0.5 mm in four on the defect that was cut out."""
    runs = [outside(2.5, 7), outside(2.5, 7, welds=np.sort(np.r_[WELDS, new_welds]))]
    dates = {"previous_inspection_date": "2016-01-01", "inspection_date": "2020-01-01"}
    paired = {"previous_depth_percent": np.array([45.0, 45.0])}
    found = revised(runs, repair("cut_out", 1, 5), run=2, more=paired, **dates)
    assert assessed(found, **dates)["corrosion_rate_mm_per_year"] == pytest.approx([2.5, 0.125], rel=1e-3)
    assert fates(found) == {"A": "new_pipe"}

    dates["previous_inspection_date"] = "2019-01-01"
    found = revised(runs, repair("cut_out", 1, 5), run=2, more=paired, **dates)
    assert assessed(found, **dates)["corrosion_rate_mm_per_year"][0] == pytest.approx(0.5, rel=1e-3), "both saw it"
