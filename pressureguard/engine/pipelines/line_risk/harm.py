"""The harm of one fire against the distance from it, averaged over the weathers and the bearings.

The probit is smooth, and is tabulated. A rule such as "35 kW/m² kills" is a sum of discs, one for each bearing and
weather, and is kept as such: a table would blur their edges.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, pi

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.pipelines.line_risk.inputs import LineRiskInput
from pressureguard.engine.safety.effects.flames import CraterFlame, JetFlame
from pressureguard.engine.safety.effects.harm import FATAL_FLUX, TINY, Burns

HARMLESS_FLUX = 0.3
# The other 18 bearings mirror these.
_BEARINGS = np.radians(np.arange(5, 180, 10))[:, None]
# Shares of the reach. They are 0.44 % apart over most of it, and the flux is computed at one in eight.
_SPREAD = 4.5
_EVEN = np.linspace(0, 1, 1025)
_RADII = np.sinh(_SPREAD * _EVEN) / np.sinh(_SPREAD)
_COMPUTED, _ALONG_ROAD = slice(None, None, 8), slice(None, None, 16)
# The cubic through four computed values, at the eight radii from the second on.
_CUBIC = (np.vander(np.arange(8) / 8, 4) @ np.linalg.inv(np.vander([-1, 0, 1, 2]))).T
# The trapezoid rule in the even variable, over both sides of the line.
_ROAD_WEIGHTS = 2 * _SPREAD * np.cosh(_SPREAD * _EVEN[_ALONG_ROAD]) / np.sinh(_SPREAD) / 64 * np.r_[0.5, [1] * 63, 0.5]


def chord(radius: Floats | float, distance: Floats) -> Floats:
    """The length, inside a circle, of a straight line at that distance from its centre."""
    return np.asarray(2 * np.sqrt(np.maximum(0, np.square(radius) - distance**2)))


class Radial:
    """A function of the distance r: a table as far as `reach_m`, plus the height of each disc that holds r."""

    def __init__(self, reach_m: float, table: Floats | None, discs: Sequence[tuple[Floats, Floats]]) -> None:
        self._reach_m, self._radii, self._table = reach_m, reach_m * _RADII, table
        edges, heights = (np.concatenate(each) for each in zip(*discs, strict=True))
        order = np.argsort(edges)
        self._edges, self._heights = edges[order], heights[order]
        self._levels = np.maximum(0, np.append(np.cumsum(self._heights[::-1])[::-1], 0))

    def _smooth(self, r: Floats) -> Floats:
        return np.zeros_like(r) if self._table is None else np.interp(r, self._radii, self._table, right=0)

    def __call__(self, r: Floats) -> Floats:
        return np.asarray(self._smooth(r) + self._levels[np.searchsorted(self._edges, r)])

    @property
    def area_m2(self) -> float:
        """The integral of 2 π r f(r)."""
        smooth = np.trapezoid(2 * self._radii * self._smooth(self._radii), self._radii)
        return float(pi * (smooth + self._heights @ self._edges**2))

    def along_road(self, distance: Floats) -> Floats:
        """The integral along a straight line at each distance, in metres."""
        total, is_near = np.zeros_like(distance), distance < self._reach_m
        near = distance[is_near][:, None]
        smooth = self._smooth(np.sqrt(near**2 + self._radii[_ALONG_ROAD] ** 2)) * _ROAD_WEIGHTS * self._reach_m
        total[is_near] = smooth.sum(axis=1) + (chord(self._edges, near) * self._heights).sum(axis=1)
        return total


@dataclass(frozen=True)
class Harm:
    """The chance of death outdoors and indoors, and that of a domino effect. All are 0 beyond `reach_m`."""

    reach_m: float
    outdoors: Radial
    indoors: Radial
    domino: Radial


def harm_of(line: LineRiskInput, flames: Sequence[JetFlame | CraterFlame], weights: Floats, reach_m: float) -> Harm:
    radii = reach_m * _RADII
    rays = [_rays(flame, radii[_COMPUTED]) for flame in flames]
    shares = np.concatenate(
        [np.full(len(each), weight / len(each)) for each, weight in zip(rays, weights, strict=True)]
    )
    log_flux = _filled_in(np.log(np.maximum(np.concatenate(rays), TINY)))

    def discs(flux: float, height: float) -> tuple[Floats, Floats]:
        return _discs(log_flux - log(flux), radii, shares * height)

    if line.lethality_zones:
        zones = sorted(line.lethality_zones, key=lambda zone: zone.heat_flux_kw_per_m2)
        rises = np.diff(np.maximum.accumulate(floats(zone.lethality for zone in zones)), prepend=0)
        table, lethal = None, [discs(zone.heat_flux_kw_per_m2, rise) for zone, rise in zip(zones, rises, strict=True)]
    else:
        burns, fatal = Burns(line.exposure_time_s, line.thermal_probit), log(FATAL_FLUX)
        lethality = burns.probit_lethality(np.minimum(log_flux, fatal))
        table = np.einsum("i,ij", shares, lethality) if reach_m else None
        lethal = [discs(FATAL_FLUX, 1 - float(burns.probit_lethality(fatal)))]
    indoors, domino = (
        Radial(reach_m, None, [discs(flux, 1)]) for flux in (FATAL_FLUX, line.domino_heat_flux_kw_per_m2)
    )
    return Harm(reach_m, Radial(reach_m, table, lethal), indoors, domino)


def _rays(flame: JetFlame | CraterFlame, radii: Floats) -> Floats:
    """The flux by bearing and radius. A crater's is the same all round."""
    bearings = _BEARINGS if isinstance(flame, JetFlame) else _BEARINGS[:1]
    return flame.flux(radii * np.cos(bearings), radii * np.sin(bearings))


def _filled_in(computed: Floats) -> Floats:
    """Each ray at all the radii."""
    first, last = 2 * computed[:, :1] - computed[:, 1:2], 2 * computed[:, -1:] - computed[:, -2:-1]
    between = sliding_window_view(np.hstack([first, computed, last]), 4, axis=1).reshape(-1, 4) @ _CUBIC
    return np.hstack([between.reshape(len(computed), -1), computed[:, -1:]])


def _discs(excess: Floats, radii: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """Where a ray falls below the threshold a disc ends; where it rises above, a disc is taken away."""
    is_over = excess >= 0
    ray, before = np.nonzero(is_over[:, :-1] != is_over[:, 1:])
    inner, outer = excess[ray, before], excess[ray, before + 1]
    edges = radii[before] + (radii[before + 1] - radii[before]) * inner / (inner - outer)
    return edges, np.where(inner >= 0, heights[ray], -heights[ray])
