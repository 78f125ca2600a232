"""The reliability of a corroding wall (API RP 581 part 2), common to thinning, external corrosion and CUI.

The true rate may be 1, 2 or 4 times the stated one. These three damage states are the first axis of an array.
"""

import numpy as np
from scipy.special import ndtr

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.tables import Row, read_table, rows_by


def _by_state(row: Row) -> tuple[float, ...]:
    return tuple(float(row[f"state_{state}"]) for state in (1, 2, 3))


RATE_MULTIPLIERS = np.array([1.0, 2.0, 4.0])
REFERENCE_PROBABILITY = 1.56e-4
PRIORS = {name: _by_state(row) for name, row in rows_by("rbi-probability/priors", "confidence").items()}
LIKELIHOODS = {row["effectiveness"]: _by_state(row) for row in read_table("rbi-probability/inspection_likelihoods")}
GRADES = tuple(LIKELIHOODS)

# Each likelihood over that of state 1, which leaves the posteriors as they are and makes grade E exactly neutral.
_LOG_RATIOS = np.log([np.divide(row, row[0]) for row in LIKELIHOODS.values()])
_THINNEST_MM = 1e-100


def share_of_wall(thickness_mm: Floats, starting_thickness_mm: Floats) -> Floats:
    """Art from a wall loss, or SR from the flow thickness. The floor only keeps an absurd wall from overflowing."""
    return thickness_mm / np.maximum(starting_thickness_mm, _THINNEST_MM)


def joint_probabilities(priors: Floats, counts: Integers) -> Floats:
    """I_k = prior_k x product over grades A to D of likelihood(g, k) ^ N_g: the posteriors before they are scaled."""
    likelihoods = np.array(list(LIKELIHOODS.values()))[:-1, :, np.newaxis]
    joint: Floats = priors * np.prod(likelihoods ** counts[:-1, np.newaxis], axis=0)
    return joint


def posteriors(priors: Floats, counts: Integers) -> Floats:
    """Bayes: prior_k x product of likelihood(g, k) ^ N_g, scaled to a sum of 1. `counts` has one row a grade.

    Logarithms keep a long history from underflowing.
    """
    logs = np.log(priors) + sum(np.outer(ratios, count) for ratios, count in zip(_LOG_RATIOS, counts, strict=True))
    weights = np.exp(logs - logs.max(axis=0))
    scaled: Floats = weights / weights.sum(axis=0)
    return scaled


def damage_state_cap(strength_ratio: Floats) -> Floats:
    """The x at which beta is least, (SR + SR^2 / 16) / (2 SR - 1). Infinite for SR <= 0.5, where it falls for ever."""
    slope = 2 * strength_ratio - 1
    cap: Floats = np.divide(
        strength_ratio + strength_ratio**2 / 16, slope, out=np.full_like(slope, np.inf), where=slope > 0
    )
    return cap


def damage_states(art: Floats, strength_ratio: Floats) -> Floats:
    """x_k = DS_k Art, the share of the wall lost in each state, capped so that more loss never looks safer."""
    states: Floats = np.minimum(np.multiply.outer(RATE_MULTIPLIERS, art), damage_state_cap(strength_ratio))
    return states


def reliability_index(lost: Floats, strength_ratio: Floats) -> Floats:
    """beta = (1 - x - SR) / sqrt((0.2 x)^2 + (0.2 (1 - x))^2 + (0.05 SR)^2).

    The coefficients of variation are 0.2 on the loss, 0.2 on the flow stress and 0.05 on the pressure.
    """
    left = 1 - lost
    return (left - strength_ratio) / np.sqrt(0.04 * (lost**2 + left**2) + (0.05 * strength_ratio) ** 2)


def failure_probability(beta: Floats) -> Floats:
    """Phi(-beta), from the standard normal distribution."""
    probability: Floats = ndtr(-beta)
    return probability


def base_damage_factor(weights: Floats, probabilities: Floats) -> Floats:
    """sum(posterior_k Phi(-beta_k)) / 1.56e-4.

    Written from state 1 up, so that with no loss the weights drop out exactly and a tie stays a tie.
    """
    first, second, third = probabilities
    factor: Floats = (first + weights[1] * (second - first) + weights[2] * (third - first)) / REFERENCE_PROBABILITY
    return factor
