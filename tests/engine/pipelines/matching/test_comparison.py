"""The truth comes from the generator, which knows nothing of the matching, or from a case worked by hand."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from pressureguard.engine import InputError
from pressureguard.engine.pipelines.matching import assignment
from pressureguard.engine.pipelines.matching.comparison import compare_runs
from pressureguard.engine.pipelines.matching.generator import Scenario, generate_runs
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds

NO_WELDS = Welds.of({"distance_m": []})


def generated(**changes):
    return generate_runs(Scenario(**{"defect_count": 2500, "length_m": 7000} | changes))


def compared(earlier, later, years=5, **options):
    wall = np.full(len(later.defects), 7.13)
    return compare_runs(earlier, later, years=years, outside_diameter_mm=609.6, wall_thickness_mm=wall, **options)


def scores(found, truth):
    """The share of the true pairs recovered, and the share of the pairs made that are false."""
    found = found.later["earlier_row"]
    return (found == truth)[truth >= 0].mean(), (found != truth)[found >= 0].mean()


def codes(found):
    return {each["code"] for each in found.summary["warnings"]}


def test_the_generated_runs_are_hard():
    runs = generated()
    old, new, truth = runs.earlier.defects, runs.later.defects, runs.earlier_row
    paired = truth >= 0
    gaps = (new.distance_m - old.distance_m[truth])[paired]
    assert gaps.max() < -100, "the runs start at different places"
    assert np.ptp(gaps) > 30, "the odometers drift apart by several joints"
    assert (new.joint == old.joint[truth])[paired].mean() < 0.01, "the vendors number the joints differently"
    assert np.diff(runs.later.welds.distance_m).max() > 20, "a weld was missed"
    assert np.median(((new.clock_hours - old.clock_hours[truth]) % 12)[paired]) == pytest.approx(0.7, abs=0.05)
    assert (new.depth_percent < old.depth_percent[truth])[paired].mean() > 0.15, "noise makes defects seem to shrink"
    assert (np.diff(new.distance_m) < 0.05).mean() > 0.3, "many defects stand in dense patches"
    assert 0.1 < 1 - paired.mean() < 0.25, "there are new defects"
    assert np.array_equal(generated().later.defects.distance_m, new.distance_m), "the seed settles everything"


@pytest.mark.parametrize("seed", range(100, 108))
def test_at_least_98_percent_of_the_true_pairs_are_recovered(seed):
    runs = generated(seed=seed)
    found = compared(runs.earlier, runs.later)
    recovered, false = scores(found, runs.earlier_row)
    assert recovered >= 0.98
    assert false <= 0.025
    assert found.summary["mean_rate_mm_per_year"] == pytest.approx(0.08, abs=0.01)
    assert found.summary["clock_offset_minutes"] == pytest.approx(42, abs=3)
    is_wrong = (found.later["earlier_row"] >= 0) & (found.later["earlier_row"] != runs.earlier_row)
    assert found.later["is_doubtful"][is_wrong].mean() > 0.5 > 5 * found.later["is_doubtful"].mean()


@pytest.mark.parametrize(
    "changes",
    [
        {"later_start_m": 3000, "drift_percent": 1, "missed_weld_share": 0.05, "weld_noise_m": 0.03},
        {"clock_offset_hours": 5.9},
        {"joint_scatter_m": 0.01},
        {"joint_scatter_m": 0.01, "short_joint_share": 0, "later_zero_m": 150},
    ],
    ids=["far start and poor odometer", "clock upside down", "even joints but for a few", "even joints"],
)
def test_harder_alignments(changes):
    """With lone defects, so that only the alignment can lose a pair."""
    runs = generated(seed=200, patch_share=0, **changes)
    found = compared(runs.earlier, runs.later)
    assert scores(found, runs.earlier_row)[0] >= 0.99
    assert ("aligned_by_position" in codes(found)) == ("short_joint_share" in changes)
    missed_stretch = runs.earlier.defects.distance_m < changes.get("later_start_m", 150) - 40
    assert set(found.earlier["status"][missed_stretch]) == {"not_compared"}


def test_the_pipe_beyond_a_diversion_is_still_matched_and_that_within_it_is_not_called_new():
    runs = generated(seed=201)

    def lengthened(rows):
        return replace(rows, distance_m=np.interp(rows.distance_m, [0, 3000, 3200, 9000], [0, 3000, 3700, 9500]))

    later = Listing(*map(lengthened, (runs.later.defects, runs.later.welds, runs.later.others)))
    found = compared(runs.earlier, later)
    is_diverted = (later.defects.distance_m > 2980) & (later.defects.distance_m < 3720)
    assert (found.later["earlier_row"] == runs.earlier_row)[~is_diverted & (runs.earlier_row >= 0)].mean() >= 0.98
    assert "new" not in found.later["status"][(later.defects.distance_m > 3000) & (later.defects.distance_m < 3700)]
    assert "partly_compared" in codes(found)


def test_lone_defects_are_matched_without_clock_positions():
    runs = generated(seed=202, patch_share=0, defect_count=500)
    later = replace(
        runs.later, defects=replace(runs.later.defects, clock_hours=runs.later.defects.clock_hours * np.nan)
    )
    found = compared(runs.earlier, later)
    assert scores(found, runs.earlier_row)[0] >= 0.98
    assert "no_clock_positions" in codes(found)


def test_runs_without_welds_need_the_same_joint_numbers():
    runs = generated(seed=203, later_start_m=0, missed_weld_share=0)
    earlier, later = (replace(each, welds=NO_WELDS) for each in (runs.earlier, runs.later))
    with pytest.raises(InputError, match="earlier lists no girth welds"):
        compared(earlier, later)
    with pytest.raises(InputError, match="later lists no girth welds"):
        compared(runs.earlier, later)
    same_numbers = np.array([joint[:-1] for joint in later.defects.joint], object)
    found = compared(earlier, replace(later, defects=replace(later.defects, joint=same_numbers)))
    assert scores(found, runs.earlier_row)[0] >= 0.98
    assert "aligned_by_joint_numbers" in codes(found)


@pytest.mark.parametrize("scatter", [0.4, 0.01])
def test_a_run_of_another_line_is_refused(scatter):
    one, other = (generated(seed=seed, defect_count=300, length_m=3000, joint_scatter_m=scatter) for seed in (1, 2))
    with pytest.raises(InputError, match="later does not have the same sequence of joints"):
        compared(one.earlier, other.later)


def by_hand(scale, *defects):
    keys = ("distance_m", "clock_hours", "depth_percent", "length_mm")
    columns = dict(zip(keys, np.array(defects, float).reshape(-1, 4).T, strict=True))
    welds = Welds.of({"distance_m": np.array([0, 12.1, 23.4, 35.9, 46.2, 58.3]) * scale})
    return Listing.arranged(Defects.of(columns), welds, Others.of({"distance_m": []}))


def test_growth_and_the_fate_of_each_defect():
    earlier = by_hand(1, (5, 11.95, 20, 40), (20, 6, 30, 40), (30, 3, 25, 40), (50, 6, 10, 30))
    later = by_hand(1.005, (5.03, 0.05, 30, 60), (20.1, 6, 28, 40), (30.15, 9, 15, 40), (50.25, 6, 75, 90))
    found = compared(earlier, later, years=4, depth_tolerances_percent=(6, 8))
    assert found.later["status"].tolist() == ["matched", "matched", "new", "matched"], "fast growth parts no pair"
    assert found.earlier["status"].tolist() == ["matched", "matched", "not_found", "matched"]
    rates = [0.713 / 4, -0.1426 / 4, np.nan, 4.6345 / 4]
    assert found.later["corrosion_rate_mm_per_year"] == pytest.approx(rates, nan_ok=True)
    assert found.later["length_growth_mm_per_year"][0] == 5
    assert found.later["is_beyond_tolerance"].tolist() == [False, False, False, True], "10 % is just the tolerance"
    assert (found.summary["odometer_drift_percent"], found.summary["sizing_noise_percent"]) == pytest.approx((0.5, 10))
    replaced = compared(earlier, later, cut_outs_m=[(19, 22)])
    assert (replaced.earlier["status"][1], replaced.later["status"][1]) == ("not_found", "new")
    assert compared(by_hand(1), later).summary["new_count"] == 4
    assert "depths_shrink" in codes(compared(later, earlier))
    with pytest.raises(InputError, match="after the earlier run"):
        compared(earlier, later, years=0)


def test_the_assignment_is_the_best_of_all(monkeypatch):
    monkeypatch.setattr(assignment, "_PAIRS_A_STEP", 7)
    gains = np.random.default_rng(0).integers(-5, 10, (20, 5, 5))
    group, row, column = (each.ravel() for each in np.indices(gains.shape))
    chosen = assignment.best_pairs(5 * group + row, 5 * group + column, gains.ravel().astype(float))
    best = sum(max(np.maximum(each[range(5), order], 0).sum() for order in permutations(range(5))) for each in gains)
    assert gains.ravel()[chosen].sum() == best
