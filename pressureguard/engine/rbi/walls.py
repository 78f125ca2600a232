"""Thin walls under internal pressure: ASME VIII-1 appendix 1 (outside dimensions) and ASME B31.3 304.1.2.

Every geometry's pair of formulas reduces to t = P L / (S E + y P) and P = S E t / (L - y t), so one expression serves
a mixed batch. Lengths are in mm; pressures (gauge) and stresses in MPa. A missing value given as NaN comes out as NaN.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressureguard.engine.columns import ROUNDING, rows_for
from pressureguard.engine.errors import refusal
from pressureguard.engine.messages import gettext_noop

Geometry = Literal[
    "cylinder", "nozzle", "sphere", "hemispherical_head", "elliptical_head", "torispherical_head", "pipe"
]

BEYOND_THIN_WALL = gettext_noop(
    "must be at most {high} MPa for this wall, where the thin-wall formulas end (was it entered in bar?)"
)


class _Shape(NamedTuple):
    diameter_share: float  # L = diameter_share x Do + wall_share x furnished thickness
    wall_share: float
    y: float
    pressure_limit: float  # as a share of S E


_CYLINDER = _Shape(0.5, 0, 0.4, 0.385)
_SPHERE = _Shape(0.25, 0, 0.4, 0.665)
_SHAPES: dict[str, _Shape] = {
    "cylinder": _CYLINDER,
    "nozzle": _CYLINDER,
    "sphere": _SPHERE,
    "hemispherical_head": _SPHERE,
    "elliptical_head": _Shape(0.5, 0, 0.9, 0.385),
    "torispherical_head": _Shape(0.885, 0.885, 0.785, 0.385),
    "pipe": _Shape(0.5, 0, np.nan, 0.385),  # y is the caller's
}


class Walls(NamedTuple):
    """The terms of the formulas, one entry a wall."""

    outside_diameter_mm: NDArray[np.float64]
    length_mm: NDArray[np.float64]
    y: NDArray[np.float64]
    strength_mpa: NDArray[np.float64]


def walls_of(
    geometry: Sequence[str],
    *,
    inside_diameter_mm: ArrayLike,
    furnished_thickness_mm: ArrayLike,
    strength_mpa: ArrayLike,
    pipe_y_coefficient: ArrayLike,
) -> Walls:
    """`strength_mpa` is S E, the allowable stress times the joint efficiency. A Y of 0 gives Barlow's formula."""
    diameter_share, wall_share, y, _ = rows_for(geometry, _SHAPES)
    furnished = np.asarray(furnished_thickness_mm, dtype=float)
    outside_diameter = np.asarray(inside_diameter_mm, dtype=float) + 2 * furnished
    return Walls(
        outside_diameter_mm=outside_diameter,
        length_mm=diameter_share * outside_diameter + wall_share * furnished,
        y=np.where(np.isnan(y), np.asarray(pipe_y_coefficient, dtype=float), y),
        strength_mpa=np.asarray(strength_mpa, dtype=float),
    )


def pressure_thickness(walls: Walls, pressure_mpa: ArrayLike) -> NDArray[np.float64]:
    """The wall, in mm, that holds a pressure: t = P L / (S E + y P)."""
    pressure = np.asarray(pressure_mpa, dtype=float)
    thickness: NDArray[np.float64] = pressure * walls.length_mm / (walls.strength_mpa + walls.y * pressure)
    return thickness


def mawp(walls: Walls, thickness_mm: ArrayLike) -> NDArray[np.float64]:
    """The pressure, in MPa, that a wall holds: P = S E t / (L - y t), and 0 once the wall is gone."""
    thickness = np.maximum(np.asarray(thickness_mm, dtype=float), 0.0)
    pressure: NDArray[np.float64] = walls.strength_mpa * thickness / (walls.length_mm - walls.y * thickness)
    return pressure


def check_thin_wall(
    geometry: str, *, pressure_mpa: float, strength_mpa: float, pipe_y_coefficient: float | None = None
) -> None:
    """For a component's validator: refuse a design pressure above 0.385 S E, or 0.665 S E for a sphere (UG-27).

    With a Y coefficient, a pipe must also meet B31.3's t < Do / 6, which is P < S E / (3 - Y) at any diameter.
    """
    limit = _SHAPES[geometry].pressure_limit * strength_mpa + ROUNDING
    if geometry == "pipe" and pipe_y_coefficient is not None:
        limit = min(limit, strength_mpa / (3 - pipe_y_coefficient) - ROUNDING)
    if pressure_mpa > limit:
        raise refusal("design_pressure_mpa", BEYOND_THIN_WALL, high=round(limit, 6))
