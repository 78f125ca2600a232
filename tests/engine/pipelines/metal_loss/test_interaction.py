import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from pressureguard.engine.pipelines.metal_loss import assess, interaction
from tests.engine.pipelines.lines import LINE, run


def groups_by_all_pairs(columns, rule, diameter):
    start, length, width, clock, wall = (
        columns[key] for key in ("distance_m", "length_mm", "width_mm", "clock_position", "wall_thickness_mm")
    )
    gap = 1000 * (start[None] - start[:, None]) - length[:, None]
    hours = np.abs(clock[None] - clock[:, None]) % 12
    round_gap = np.nan_to_num(
        np.pi * diameter * np.minimum(hours, 12 - hours) / 12 - (width[None] + width[:, None]) / 2
    )
    t = np.maximum(wall[None], wall[:, None])
    root = np.sqrt(diameter * t)
    along, around = {"3t": (3 * t, 3 * t), "6t": (6 * t, 6 * t), "dnv": (2 * root, np.pi * root)}[rule]
    return connected_components((np.maximum(gap, gap.T) <= along + 0.001) & (round_gap <= around + 0.001))[1]


@pytest.mark.parametrize("seed", range(18))
def test_the_sweep_finds_the_groups_that_all_pairs_do(seed, monkeypatch):
    monkeypatch.setattr(interaction, "_BATCH", 40)
    random, count = np.random.default_rng(seed), 250
    rule, diameter = ("3t", "6t", "dnv")[seed % 3], (609.6, 60.3)[seed % 2]
    columns = {
        "distance_m": random.uniform(0, (4, 15, 40)[seed // 6] * (1 + seed % 2), count).round(2),
        "length_mm": np.exp(random.normal(3, 1.2, count)).round() + 1,
        "width_mm": np.minimum(np.exp(random.normal(3, 1.5, count)).round(), 3.14 * diameter),
        "clock_position": np.where(random.random(count) < 0.03, np.nan, random.integers(0, 78, count) / 6),
        "wall_thickness_mm": random.choice([3.0, 5.0, 10.0], count),
        "depth_percent": np.full(count, 20),
    }
    columns["distance_m"][:5] = np.nan
    found = assess(LINE | {"interaction_rule": rule, "outside_diameter_mm": diameter}, columns).features
    expected = groups_by_all_pairs(columns, rule, diameter)
    assert 5 < len(found) < count
    assert found.feature_of_defect.tolist() == expected.tolist()


def test_two_dense_bands_stay_apart_without_listing_their_pairs():
    count = 20_000
    columns = {"distance_m": np.linspace(0, 1, count), "clock_position": np.tile([3, 9], count // 2)}
    found = assess(LINE, columns | {"length_mm": np.full(count, 90_000), "depth_percent": np.full(count, 20)})
    assert found.features.defect_count.tolist() == [count // 2] * 2


def test_a_gap_of_exactly_the_limit_interacts():
    def count(distance):
        return len(run("metal-loss", {"distance_m": 10}, {"distance_m": distance}, wall_thickness_mm=10)["features"])

    assert (count(10.13), count(10.13001)) == (1, 2)


def test_a_cluster_takes_the_worst_of_its_members():
    outside = {"id": "a", "distance_m": 1.05, "corrosion_rate_mm_per_year": 0.1, "pressure_mpa": 4, "grade": "x42"}
    inside = {"distance_m": 1, "surface": "internal", "corrosion_rate_mm_per_year": 0.2, "wall_thickness_mm": 6}
    (cluster,) = run("metal-loss", outside, inside | {"depth_percent": 25}, {"distance_m": 1.1})["features"]
    expected = {"distance_m": 1, "length_mm": 200, "depth_percent": 65, "corrosion_rate_mm_per_year": 0.3}
    expected |= {"wall_thickness_mm": 6, "smys_mpa": 289.6, "pressure_mpa": 5}
    assert {key: cluster[key] for key in expected} == pytest.approx(expected)
    assert (cluster["id"], cluster["defect_ids"]) == ("a", ["a", "2", "3"])
    assert "opposite_surfaces" in cluster["flags"]
