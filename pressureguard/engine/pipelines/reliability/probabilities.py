"""From reliability indices to probabilities, and back."""

import numpy as np
from scipy.special import ndtr, ndtri

from pressureguard.engine.columns import ROUNDING, Floats
from pressureguard.engine.pipelines.reliability.form import BETA_LIMIT

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)


def reliability_index(probability: Floats) -> Floats:
    return np.asarray(np.clip(-ndtri(probability), -BETA_LIMIT, BETA_LIMIT))


def either(first: Floats, second: Floats, correlation: Floats) -> Floats:
    """The probability of failing by one of two plane limit states, from their indices."""
    p1, p2 = ndtr(-first), ndtr(-second)
    union: Floats = np.maximum(p1, p2)
    rows = np.flatnonzero((correlation < 1 - ROUNDING) & (np.maximum(np.abs(first), np.abs(second)) < BETA_LIMIT))
    b1, b2, top = first[rows, None], second[rows, None], np.arcsin(np.maximum(correlation[rows], -1))
    sine = np.sin(top[:, None] * (_NODES + 1) / 2)
    integral = np.exp((2 * b1 * b2 * sine - b1**2 - b2**2) / (2 * (1 - sine**2))) @ _WEIGHTS * top / 2
    both = p1[rows] * p2[rows] + integral / (2 * np.pi)
    union[rows] = np.clip(p1[rows] + p2[rows] - both, union[rows], 1)
    return union


def annual(cumulative: Floats) -> Floats:
    """The probability of failing in each year, having lasted until then. Years are the first axis."""
    yearly = cumulative.copy()
    for year in range(1, len(cumulative)):
        before = cumulative[year - 1]
        gained = np.maximum(cumulative[year] - before, 0) / np.maximum(1 - before, ROUNDING)
        yearly[year] = np.where(before > 1 - ROUNDING, 1, gained)
    return yearly
