"""The first-order reliability method: the nearest point of g = 0 in standard normal space, by feature."""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.pipelines.metal_loss import models
from pressureguard.engine.pipelines.reliability.limit_states import LimitState, length_parameter, sound_pressure
from pressureguard.engine.pipelines.reliability.variables import (
    DEPTH,
    MODEL_ERROR,
    PRESSURE,
    RATE,
    TENSILE,
    WALL,
    YIELD,
)

BETA_LIMIT = 12.0
ITERATIONS = 100
_TOLERANCE, _LONGEST_STEP, _HALVINGS = 1e-3, 3.0, 12
# A search that stops this near to the best beta was on its way to it.
_SAME_POINT = 0.01
_ON_SURFACE = 0.1
# A search that gets this far out has found nothing that matters.
_ESCAPED = 2 * BETA_LIMIT
# Where g is so many times its slope, every variable that could change it has reached its bound.
_LEVEL = 1e6
# A short pit fails as a deep pit or as weak sound pipe, and each is a local design point.
_STARTS: tuple[dict[str, float], ...] = (
    {},
    {DEPTH: 6.0},
    {RATE: 6.0},
    {YIELD: -3.0, TENSILE: -3.0, PRESSURE: 3.0, MODEL_ERROR: -3.0},
)


class DesignPoints(NamedTuple):
    """The design point is beta x alpha, with a row of alpha for each of the limit state's names.

    Where `is_doubtful`, the search failed and that point is only the nearest that it reached.
    """

    beta: Floats
    alpha: Floats
    is_doubtful: Mask


class _Search(NamedTuple):
    """Where each search ended, and the nearest point that it met on the far side of g = 0 (NaN if none)."""

    u: Floats
    gradient: Floats
    has_converged: Mask
    g: Floats
    crossing: Floats


def design_points(state: LimitState) -> DesignPoints:
    """Beta is clipped, and alpha means nothing where it is."""
    with np.errstate(all="ignore"):
        is_linear = state.mode == "leak" or set(state.names) <= {DEPTH, RATE}
        if is_linear and all(state.variables[name].distribution == "normal" for name in state.names):
            beta, alpha, is_doubtful = _exact(state)
        else:
            beta, alpha, is_doubtful = _searched(state)
    return DesignPoints(np.clip(beta, -BETA_LIMIT, BETA_LIMIT), np.nan_to_num(alpha), is_doubtful)


def _exact(state: LimitState) -> DesignPoints:
    """The surface is a plane: a normal depth reaches the depth limit, or the critical depth."""
    line, means = state.line, {name: variable.mean for name, variable in state.variables.items()}
    depth, share = means[DEPTH] + state.year * means[RATE], line.depth_limit_percent / 100
    if state.mode == "leak":
        margin = share * means[WALL] - depth
    else:
        load = means[PRESSURE] / (means[MODEL_ERROR] * sound_pressure(line, means))
        critical = models.critical_depth(line.model, load, length_parameter(means, state.year))
        margin = np.where(load < 1, critical * means[WALL] - depth, -np.inf)
    weights = {DEPTH: 1, RATE: state.year, WALL: -share}
    loads = np.array([weights[name] * state.variables[name].deviation for name in state.names]).reshape(-1, len(state))
    deviation = _norm(loads)
    beta = np.where(deviation > 0, margin / deviation, np.where(margin > 0, np.inf, -np.inf))
    return DesignPoints(beta, loads / deviation, np.zeros(len(state), dtype=bool))


def _searched(state: LimitState) -> DesignPoints:
    count, features = len(state), np.arange(len(state))
    starts = np.array(list(dict.fromkeys(tuple(start.get(name, 0.0) for name in state.names) for start in _STARTS)))
    side = np.where(state(np.zeros((len(state.names), count)))[0] > 0, 1.0, -1.0)
    owner = np.tile(features, len(starts))
    found = _search(state.take(owner), np.repeat(starts.T, count, axis=1), side[owner])

    def nearest(points: Floats, among: Mask) -> tuple[Integers, Floats]:
        """Of each feature's searches: which one, and how far from the origin."""
        distance = np.where(among, np.nan_to_num(_norm(points), nan=np.inf), np.inf).reshape(-1, count)
        return distance.argmin(axis=0) * count + features, distance.min(axis=0)

    best, distance = nearest(found.u, found.has_converged)
    u, gradient = found.u[:, best], found.gradient[:, best]
    # A point beyond the surface and nearer than the best shows that the best is not the nearest: go on from it.
    witness, crossed_at = nearest(found.crossing, np.ones(len(owner), dtype=bool))
    rows = np.flatnonzero(crossed_at < np.minimum(distance, BETA_LIMIT) - _TOLERANCE)
    is_doubtful = np.zeros(count, dtype=bool)
    if rows.size:
        crossing = found.crossing[:, witness[rows]]
        again = _search(state.take(rows), crossing, side[rows])
        is_settled = again.has_converged & (_norm(again.u) <= crossed_at[rows] + _TOLERANCE)
        u[:, rows] = np.where(is_settled, again.u, np.where(np.isnan(again.crossing), crossing, again.crossing))
        gradient[:, rows], distance[rows], is_doubtful[rows] = again.gradient, _norm(u[:, rows]), ~is_settled
    # A search that ends on level ground has shown that g = 0 is out of its reach. One that merely stops has not.
    # It is overruled by another that converged, unless it stopped on the surface.
    gap = np.abs(found.g) / _norm(found.gradient)
    is_open = np.where(distance[owner] < BETA_LIMIT, gap < _ON_SURFACE, ~(gap > _LEVEL))
    stalled, stalled_at = nearest(found.u, ~found.has_converged & is_open)
    is_lost = stalled_at < np.minimum(distance - _SAME_POINT, BETA_LIMIT)
    u, distance = np.where(is_lost, found.u[:, stalled], u), np.where(is_lost, stalled_at, distance)
    alpha = np.where(distance > _TOLERANCE, side * u / distance, -gradient / _norm(gradient))
    return DesignPoints(side * distance, alpha, is_doubtful | is_lost)


def _search(state: LimitState, u: Floats, side: Floats) -> _Search:
    """Hasofer-Lind steps with a line search on |u|²/2 + c |g|. Searches that have ended are dropped."""
    g, gradient = state(u)
    found = _Search(u.copy(), gradient.copy(), np.zeros(len(g), dtype=bool), g.copy(), np.full_like(u, np.nan))
    live, crossed_at, has_moved = np.arange(len(g)), np.full(len(g), np.inf), np.ones(len(g), dtype=bool)
    bounded = [axis for axis, name in enumerate(state.names) if state.variables[name].distribution == "uniform"]
    for remaining in range(ITERATIONS, -1, -1):
        slope, distance = _norm(gradient), _norm(u)
        step, multiplier = _step(u, g, gradient, bounded)
        length = _norm(step)
        nearer = np.flatnonzero((g * side[live] <= 0) & (distance < crossed_at[live]))
        found.crossing[:, live[nearer]], crossed_at[live[nearer]] = u[:, nearer], distance[nearer]
        has_converged = length < _TOLERANCE
        goes_on = has_moved & ~has_converged & np.isfinite(length) & (distance < _ESCAPED) & (remaining > 0)
        weight = 2 * np.maximum(distance / slope, np.abs(multiplier))
        if not goes_on.all():
            ended, kept = np.flatnonzero(~goes_on), np.flatnonzero(goes_on)
            found.u[:, live[ended]] = u[:, ended] + np.where(has_converged[ended], step[:, ended], 0)
            found.gradient[:, live[ended]], found.has_converged[live[ended]] = gradient[:, ended], has_converged[ended]
            found.g[live[ended]] = g[ended]
            if not kept.size:
                break
            state, live, u, step = state.take(kept), live[kept], u.take(kept, axis=1), step.take(kept, axis=1)
            g, length, weight = g[kept], length[kept], weight[kept]
        step *= np.minimum(1, _LONGEST_STEP / length)
        u, g, gradient, has_moved = _line_search(state, u, g, step, weight)
    return found


def _step(u: Floats, g: Floats, gradient: Floats, bounded: list[int]) -> tuple[Floats, Floats]:
    """The step to the nearest point of the tangent plane, and its Lagrange multiplier.

    A uniform variable bends the surface by 1 + u² along its axis, where plain steps would zigzag: Newton's damps them.
    """
    damping: Floats | float = 1.0
    if bounded:
        damping = np.ones_like(u)
        damping[bounded] /= 1 + u[bounded] ** 2
    damped = gradient * damping
    multiplier = (_dot(damped, u) - g) / _dot(damped, gradient)
    return multiplier * damped - u * damping, multiplier


def _line_search(
    state: LimitState, u: Floats, g: Floats, step: Floats, weight: Floats
) -> tuple[Floats, Floats, Floats, Mask]:
    """The next point, g and the gradient there, and whether the merit fell."""

    def merit(u: Floats, g: Floats, weight: Floats) -> Floats:
        return _dot(u, u) / 2 + weight * np.abs(g)

    before, moved = merit(u, g, weight), u + step
    g, gradient = state(moved)
    has_fallen = merit(moved, g, weight) < before
    for halving in range(1, _HALVINGS + 1):
        rows = np.flatnonzero(~has_fallen)
        if not rows.size:
            break
        moved[:, rows] = shorter = u[:, rows] + step[:, rows] / 2**halving
        g[rows], gradient[:, rows] = state.take(rows)(shorter)
        has_fallen[rows] = merit(shorter, g[rows], weight[rows]) < before[rows]
    return moved, g, gradient, has_fallen


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", a, b))


def _norm(a: Floats) -> Floats:
    return np.sqrt(_dot(a, a))
