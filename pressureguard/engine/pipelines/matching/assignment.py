"""The best one-to-one choice among candidate pairs."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from pressureguard.engine.columns import Floats, Integers

# The solver's time grows faster than its problem, so it goes along the line in steps, looking some way ahead.
_PAIRS_A_STEP, _PAIRS_AHEAD = 4000, 2000
# It can take very long over gains that differ by almost nothing.
_STEPS_A_UNIT = 100


def best_pairs(rows: Integers, columns: Integers, gains: Floats) -> Integers:
    """The positions of the pairs with the greatest total gain in which no row or column is used twice.

    Rows are numbered along the line. The choice is exact unless one tangle of rivals is longer than the look ahead.
    """
    useful = np.flatnonzero(gains > 0)
    if not len(useful):
        return useful
    rows, columns, gains = rows[useful], columns[useful], gains[useful]
    is_alone = (np.bincount(rows)[rows] == 1) & (np.bincount(columns)[columns] == 1)
    chosen = [np.flatnonzero(is_alone)]
    contested = np.flatnonzero(~is_alone)
    contested = contested[np.argsort(rows[contested], kind="stable")]
    owners, is_taken, start = rows[contested], np.zeros(columns.max() + 1, bool), 0
    while start < len(contested):
        last_rows = owners[np.minimum(start + np.cumsum([_PAIRS_A_STEP, _PAIRS_AHEAD]), len(owners) - 1)]
        end, horizon = np.searchsorted(owners, last_rows, side="right")
        seen = contested[start:horizon]
        if len(seen := seen[~is_taken[columns[seen]]]):
            best = seen[_solved(rows[seen], columns[seen], gains[seen])]
            chosen.append(best[rows[best] <= last_rows[0]])
            is_taken[columns[chosen[-1]]] = True
        start = end
    return useful[np.sort(np.concatenate(chosen))]


def _solved(rows: Integers, columns: Integers, gains: Floats) -> Integers:
    """Each row has a column of its own that stands for no pair."""
    rows, columns = (np.unique(each, return_inverse=True)[1] for each in (rows, columns))
    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    steps = np.ceil(gains * _STEPS_A_UNIT)
    weights = steps.max() + 1 - np.r_[steps, np.zeros(height)]
    places = np.r_[rows, np.arange(height)].astype(np.int32), np.r_[columns, width + np.arange(height)].astype(np.int32)
    partner = min_weight_full_bipartite_matching(csr_array((weights, places), shape=(height, width + height)))[1]
    return np.flatnonzero(partner[rows] == columns)
