"""The probabilities of a block of features in every year, by each solver."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from pressureguard.engine.columns import Floats, Mask
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings
from pressureguard.engine.pipelines.reliability.form import BETA_LIMIT, design_points
from pressureguard.engine.pipelines.reliability.limit_states import MODES, LimitState, Mode
from pressureguard.engine.pipelines.reliability.probabilities import either, reliability_index
from pressureguard.engine.pipelines.reliability.sampling import Sampler, clopper_pearson
from pressureguard.engine.pipelines.reliability.variables import NAMES, Variables

_FALLBACK_SAMPLES = 4000
_ENOUGH_FAILURES = 10

# Features are the last axis.
Solution = dict[str, NDArray[Any]]


class _FirstOrder(NamedTuple):
    """By mode; alpha has a row for each of NAMES."""

    beta: Floats
    alpha: Floats
    is_doubtful: Mask


def solve(line: ReliabilitySettings, variables: Variables, ids: Sequence[str]) -> Solution:
    """`probability` is by estimate (leak, burst, either) and year; `mode_index` by mode and year."""
    years, sampler = range(line.horizon_years + 1), Sampler(line, variables, ids, line.sample_count)
    if line.solver == "monte_carlo":
        failed = sampler.failures(years)
        probability = failed / sampler.count
        return {
            "probability": probability,
            "mode_index": reliability_index(probability[:2]),
            "interval": np.array(clopper_pearson(failed[2], sampler.count)),
            "too_few_failures": (failed[2] < _ENOUGH_FAILURES).any(axis=0),
        }
    probability, index = np.empty((3, len(years), len(ids))), np.empty((2, len(years), len(ids)))
    solution: Solution = {
        "probability": probability,
        "mode_index": index,
        "form_not_converged": np.zeros(len(ids), bool),
    }
    centres = {}
    for year in years:
        beta, alpha, is_doubtful = first_order = _first_order(line, variables, ids, year)
        index[:, year], probability[:2, year] = beta, ndtr(-beta)
        union = either(beta[0], beta[1], np.einsum("ij,ij->j", *alpha))
        # Without a design point, nothing is known of how the two modes overlap.
        probability[2, year] = np.where(
            is_doubtful.any(axis=0), np.minimum(probability[:2, year].sum(axis=0), 1), union
        )
        solution["form_not_converged"] |= is_doubtful.any(axis=0)
        if year == line.design_year:
            has_point = (np.abs(beta) < BETA_LIMIT) & ~is_doubtful
            solution |= {"design_beta": np.where(has_point, beta, np.nan), "design_alpha": alpha}
        if line.solver == "importance_sampling":
            centres[year] = _centres(first_order)
    if centres:
        sampled, margin = sampler.weighted(centres)
        # FORM's cautious figure stands where sampling had no sound centre.
        keeps_form = (index >= BETA_LIMIT).all(axis=0) | (
            solution["form_not_converged"] & (probability[2] > sampled[2])
        )
        solution["probability"] = probability = np.where(keeps_form, probability, sampled)
        solution["mode_index"] = np.where(keeps_form, index, reliability_index(sampled[:2]))
        solution["interval"] = np.clip([probability[2] - margin[2], probability[2] + margin[2]], 0, 1)
    return solution


def _first_order(line: ReliabilitySettings, variables: Variables, ids: Sequence[str], year: int) -> _FirstOrder:
    found = _FirstOrder(
        np.empty((2, len(ids))), np.zeros((2, len(NAMES), len(ids))), np.empty((2, len(ids)), dtype=bool)
    )
    for place, mode in enumerate(MODES):
        state = LimitState.of(line, mode, year, variables)
        axes = [NAMES.index(name) for name in state.names]
        found.beta[place], found.alpha[place, axes], found.is_doubtful[place] = design_points(state)
        if (rows := np.flatnonzero(found.is_doubtful[place])).size:
            own = {name: variable.take(rows) for name, variable in variables.items()}
            sampler = Sampler(line, own, [ids[row] for row in rows.tolist()], _FALLBACK_SAMPLES)
            found.beta[place, rows] = _fallback(
                sampler, mode, year, found.beta[place, rows], found.alpha[place][:, rows]
            )
    return found


def _fallback(sampler: Sampler, mode: Mode, year: int, beta: Floats, alpha: Floats) -> Floats:
    """Where the search failed: the worse of the point that it reached, and the upper bound of sampling round it."""
    reached = np.maximum(beta, 0) * alpha
    probability, margin = sampler.weighted({year: np.array([reached, np.zeros_like(reached)])})
    return np.minimum(beta, reliability_index(np.minimum(probability + margin, 1)[MODES.index(mode), 0]))


def _centres(first_order: _FirstOrder) -> Floats:
    """Both modes' design points. A mode that is out of reach gives its turn to the other."""
    beta = first_order.beta[:, None]
    points = np.where(beta < BETA_LIMIT, np.maximum(beta, 0) * first_order.alpha, 0)
    return np.where(beta < BETA_LIMIT, points, points[::-1])
