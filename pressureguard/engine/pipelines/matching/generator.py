"""Made-up runs of one line, seeded, with the truth about them: for the demo, the tests and the benchmarks.

The errors are plausible for a magnetic tool. They are this project's choice, and were fitted to no real run.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.pipelines.matching.listing import FITTING, HOURS_A_TURN, Defects, Listing, Others, Welds

Arrays = dict[str, NDArray[Any]]
_OTHER_ROWS = {
    "Dent": "dent",
    "Crack-like": "crack",
    "Mill anomaly": "manufacturing",
    "Valve": FITTING,
    "Bend": FITTING,
}
_JOINTS_AN_OTHER_ROW = 100
_DRIFT_WAVELENGTH_M = 3000
_DEEPEST_PERCENT = 90


@dataclass(frozen=True)
class Scenario:
    """A noise is the standard deviation of one run's error."""

    seed: int = 0
    # About as many as the later run reports.
    defect_count: int = 1000
    start_m: float = 0
    length_m: float = 5000
    wall_thickness_mm: float = 7.13
    years: float = 5
    mean_rate_mm_per_year: float = 0.08
    new_share: float = 0.15
    # Of each run, whatever the size.
    missed_share: float = 0.02
    # The share of the defects in patches, which have 10 to 60 on 0.5 to 2 m of pipe and two hours of the clock.
    patch_share: float = 0.5
    joint_scatter_m: float = 0.4
    short_joint_share: float = 0.02
    missed_weld_share: float = 0.005
    # How far the later run starts from the earlier one, and what its odometer then reads.
    later_start_m: float = 150
    later_zero_m: float = 0
    drift_percent: float = 0.4
    clock_offset_hours: float = 0.7
    weld_noise_m: float = 0.01
    # Shared by the defects of a joint, and then of each defect alone.
    joint_axial_noise_m: float = 0.02
    joint_clock_noise_hours: float = 0.12
    axial_noise_m: float = 0.01
    clock_noise_hours: float = 0.06
    depth_noise_percent: float = 5
    size_noise: float = 0.2


@dataclass(frozen=True)
class GeneratedRuns:
    earlier: Listing
    later: Listing
    # For each later defect: its row among the earlier ones or -1, and its true rate of growth.
    earlier_row: Integers
    rate_mm_per_year: Floats


def generate_runs(scenario: Scenario) -> GeneratedRuns:
    chance = np.random.default_rng(scenario.seed)
    welds = _welds(scenario, chance)
    defects, others = _defects(scenario, welds, chance), _others(welds, chance)
    earlier, earlier_truth = _reported(scenario, welds, defects, others, chance, is_later=False)
    later, later_truth = _reported(scenario, welds, defects, others, chance, is_later=True)
    row_of = np.full(len(defects["distance_m"]), -1)
    row_of[earlier_truth] = np.arange(len(earlier_truth))
    return GeneratedRuns(earlier, later, row_of[later_truth], defects["rate"][later_truth])


def _welds(scenario: Scenario, chance: np.random.Generator) -> Floats:
    count = int(scenario.length_m / 8) + 2
    lengths = np.clip(chance.normal(11.8, scenario.joint_scatter_m, count), 9, 13)
    lengths = np.where(chance.random(count) < scenario.short_joint_share, chance.uniform(1, 9, count), lengths)
    welds = np.cumsum(np.r_[0.5, lengths])
    # Short of the end, so that no odometer reads beyond it.
    return np.asarray(welds[welds < scenario.length_m * (1 - scenario.drift_percent / 50)])


def _defects(scenario: Scenario, welds: Floats, chance: np.random.Generator) -> Arrays:
    count = scenario.defect_count
    in_patches = int(count * scenario.patch_share)
    sizes = chance.integers(10, 61, in_patches // 10 + 1)
    patch = np.r_[np.repeat(np.arange(len(sizes)), sizes)[:in_patches], len(sizes) + np.arange(count - in_patches)]
    # A lone defect is a patch of its own.
    places = len(sizes) + count - in_patches
    along = chance.uniform(welds[0] + 0.5, welds[-1] - 3, places)[patch]
    along += chance.uniform(0.5, 2, places)[patch] * chance.random(count)
    length = np.clip(chance.lognormal(np.log(28), 0.7, count), 5, 1500)
    rate = chance.gamma(2, scenario.mean_rate_mm_per_year / 2, count)
    is_new = chance.random(count) < scenario.new_share
    return {
        "distance_m": along,
        "clock_hours": chance.normal(6, 2.2, places)[patch] + chance.uniform(-1, 1, count),
        "is_internal": (chance.random(places) < 0.15)[patch],
        "depth_percent": np.where(is_new, 6, 9) + chance.exponential(np.where(is_new, 3, 8)),
        "length_mm": length,
        "width_mm": np.clip(np.sqrt(28 * length) * chance.lognormal(0, 0.45, count), 5, 600),
        "rate": rate,
        "is_new": is_new,
    }


def _others(welds: Floats, chance: np.random.Generator) -> Arrays:
    count = len(welds) // _JOINTS_AN_OTHER_ROW + len(_OTHER_ROWS)
    # One of each, then mostly bends.
    words = np.array(
        [*_OTHER_ROWS, *chance.choice(list(_OTHER_ROWS), count, p=[0.05, 0.01, 0.1, 0.04, 0.8]).tolist()], object
    )
    return {
        "distance_m": chance.uniform(welds[0], welds[-1], count),
        "description": words[:count],
        "kind": np.array([_OTHER_ROWS[each] for each in words[:count]], object),
    }


def _reported(
    scenario: Scenario, welds: Floats, defects: Arrays, others: Arrays, chance: np.random.Generator, *, is_later: bool
) -> tuple[Listing, Integers]:
    """What one tool makes of the line, and which true defect each of its own is."""
    first = scenario.later_start_m * is_later
    drift, phase = scenario.drift_percent / 100 * (1 if is_later else -0.5), chance.uniform(0, 2 * np.pi)
    wave = 2 * np.pi / _DRIFT_WAVELENGTH_M

    def odometer(true_m: Floats) -> Floats:
        wander = (np.sin(wave * true_m + phase) - np.sin(wave * first + phase)) / wave / 2
        zero = scenario.start_m + scenario.later_zero_m * is_later
        return np.asarray(np.round(zero + (true_m - first) * (1 + drift) + drift * wander, 3))

    def noise(deviation: float, count: int) -> Floats:
        return chance.normal(0, deviation, count)

    is_seen = chance.random(len(welds)) >= scenario.missed_weld_share
    # However short the line, the later run misses one.
    is_seen[len(welds) // 2] &= not (is_later and scenario.missed_weld_share)
    seen = welds[is_seen & (welds >= first)]
    numbers = np.arange(1, len(seen) + 1) * (10 if is_later else 1)
    weld_columns: Arrays = {
        "distance_m": odometer(seen + noise(scenario.weld_noise_m, len(seen))),
        "joint": np.array([str(each) for each in numbers.tolist()], object),
        "wall_thickness_mm": np.full(len(seen), scenario.wall_thickness_mm),
    }

    is_there = (is_later | ~defects["is_new"]) & (defects["distance_m"] > first + 1)
    truth = np.flatnonzero(is_there & (chance.random(len(is_there)) >= scenario.missed_share))
    own, count = {key: column[truth] for key, column in defects.items()}, len(truth)
    joint = np.searchsorted(welds, own["distance_m"])
    gain = own["rate"] * scenario.years * is_later
    length, width = (
        np.maximum(np.round((own[key] + 5 * gain) * np.exp(noise(scenario.size_noise, count))), 3)
        for key in ("length_mm", "width_mm")
    )
    centre = own["distance_m"] + noise(scenario.joint_axial_noise_m, len(welds))[joint]
    clock = own["clock_hours"] + noise(scenario.joint_clock_noise_hours, len(welds))[joint]
    clock += scenario.clock_offset_hours * is_later + noise(scenario.clock_noise_hours, count)
    depth = own["depth_percent"] + 100 * gain / scenario.wall_thickness_mm + noise(scenario.depth_noise_percent, count)
    is_internal = own["is_internal"] ^ (chance.random(count) < 0.02)
    columns = {
        "distance_m": np.maximum(odometer(centre + noise(scenario.axial_noise_m, count) - length / 2000), 0),
        "clock_hours": np.round(clock * 60) % (HOURS_A_TURN * 60) / 60,
        "depth_percent": np.clip(np.round(depth), 3, _DEEPEST_PERCENT),
        "length_mm": length,
        "width_mm": width,
        "surface": np.array(["external", "internal"], object)[is_internal.astype(np.intp)],
        "description": np.full(count, "Metal loss", object),
        "wall_thickness_mm": np.full(count, scenario.wall_thickness_mm),
    }
    order = np.argsort(columns["distance_m"], kind="stable")
    columns = {key: column[order] for key, column in columns.items()}
    columns["id"] = np.array([str(each) for each in range(1, count + 1)], object)

    beyond = others["distance_m"] > first
    other_columns = {key: column[beyond] for key, column in others.items()}
    other_columns["distance_m"] = odometer(other_columns["distance_m"])
    other_columns["id"] = np.array([f"F{each}" for each in np.flatnonzero(beyond) + 1], object)
    # The lines of a file that holds them all in order of distance, under one header.
    tables = (weld_columns, columns, other_columns)
    lines = np.argsort(np.argsort(np.concatenate([each["distance_m"] for each in tables]), kind="stable")) + 2
    for table, own_lines in zip(tables, np.split(lines, [len(seen), len(seen) + count]), strict=True):
        table["source_line"] = own_lines
    return Listing.arranged(Defects.of(columns), Welds.of(weld_columns), Others.of(other_columns)), truth[order]
