"""A 24 in X52 line, and defects to put on it."""

import numpy as np
import pytest

from pressureguard.engine import InputError, calculate

LINE = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 7.13, "grade": "x52", "maop_mpa": 5.0}
DEFECT = {"depth_percent": 40, "length_mm": 100}


def run(method, *defects, **settings):
    return calculate(method, LINE | settings | {"defects": [DEFECT | defect for defect in defects or [{}]]})


def refused_keys(method, *defects, **settings):
    with pytest.raises(InputError) as caught:
        run(method, *defects, **settings)
    assert str(caught.value)
    return {problem.key for problem in caught.value.problems}


def random_columns(count, seed=0):
    draw = np.random.default_rng(seed).uniform
    return {
        "depth_percent": draw(5, 75, count),
        "length_mm": np.exp(draw(2.3, 7, count)),
        "pressure_mpa": draw(2, 6.5, count),
    }


def as_rows(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*(c.tolist() for c in columns.values()), strict=True)]
