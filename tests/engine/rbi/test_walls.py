from typing import get_args

import pytest

from pressureguard.engine import InputError
from pressureguard.engine.rbi.walls import Geometry, check_thin_wall, mawp, pressure_thickness, walls_of

# Do = 1000 mm, furnished 20 mm, S E = 100 MPa, P = 2 MPa, each by the code's own form of the formula.
BY_HAND = {
    "cylinder": 2 * 500 / (100 + 0.4 * 2),
    "nozzle": 2 * 500 / (100 + 0.4 * 2),
    "sphere": 2 * 500 / (200 + 0.8 * 2),
    "hemispherical_head": 2 * 500 / (200 + 0.8 * 2),
    "elliptical_head": 2 * 1000 / (200 + 1.8 * 2),
    "torispherical_head": 0.885 * 2 * 1020 / (100 + 0.785 * 2),
    "pipe": 2 * 1000 / (2 * (100 + 2 * 0.7)),
}


def walls(geometry, y=0.7):
    return walls_of(geometry, inside_diameter_mm=960, furnished_thickness_mm=20, strength_mpa=100, pipe_y_coefficient=y)


def test_mixed_geometries_each_get_their_formula():
    names = get_args(Geometry)
    assert pressure_thickness(walls(names), 2) == pytest.approx([BY_HAND[name] for name in names])


def test_mawp_of_the_pressure_thickness_is_the_pressure():
    assert mawp(walls(list(BY_HAND)), list(BY_HAND.values())) == pytest.approx(2)


def test_pipe_without_y_follows_barlow():
    assert pressure_thickness(walls(["pipe"], y=0), 2) == pytest.approx(10)


def test_lost_wall_holds_nothing():
    assert mawp(walls(["cylinder"]), [0, -3]).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("geometry", "y", "allowed", "refused"),
    [
        ("cylinder", None, 38.5, 38.51),
        ("hemispherical_head", None, 66.5, 66.51),
        ("pipe", None, 38.5, 38.51),
        ("pipe", 0.7, 38.5, 38.51),
        ("pipe", 0.4, 38.46, 38.47),  # t = Do / 6 at 100 / 2.6
        ("pipe", 0.0, 33.33, 100 / 3),
    ],
)
def test_thin_wall_limit(geometry, y, allowed, refused):
    check_thin_wall(geometry, pressure_mpa=allowed, strength_mpa=100, pipe_y_coefficient=y)
    with pytest.raises(InputError, match="design_pressure_mpa must be at most"):
        check_thin_wall(geometry, pressure_mpa=refused, strength_mpa=100, pipe_y_coefficient=y)
