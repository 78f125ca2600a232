from itertools import product

from pressureguard.engine.rbi.matrix import RISK_LEVELS, risk_level


def test_corners_of_the_matrix():
    corners = [risk_level(*cell) for cell in product((1, 5), "ae")]
    assert corners == ["low", "medium_high", "medium_high", "high"]


def test_risk_never_falls_along_either_axis():
    ranks = [[RISK_LEVELS.index(risk_level(row, column)) for column in "abcde"] for row in range(1, 6)]
    assert all(list(line) == sorted(line) for line in [*ranks, *zip(*ranks, strict=True)])
