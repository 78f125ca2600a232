"""Which stretches of pipe share an excavation."""

import numpy as np

from pressureguard.engine.columns import Floats, Integers

CLOSE_M = 2.0
LONGEST_DIG_M = 30.0
# Two defects of one joint may place its weld this far apart.
SAME_WELD_M = 0.3
# A longer joint may be two, with a weld that the tool missed.
LONGEST_JOINT_M = 15.0


def shared_digs(start_m: Floats, end_m: Floats, weld_m: Floats) -> Integers:
    """A number for each stretch, rising along the line. `weld_m` is its upstream weld, or NaN."""
    numbers = np.zeros(len(start_m), np.int64)
    number, first, reached, weld = -1, -np.inf, -np.inf, np.nan
    for row in np.argsort(start_m, kind="stable").tolist():
        is_near = start_m[row] - reached <= CLOSE_M or abs(weld_m[row] - weld) <= SAME_WELD_M
        if not is_near or (end_m[row] - first > LONGEST_DIG_M and start_m[row] > reached):
            number, first = number + 1, start_m[row]
        numbers[row], reached, weld = number, max(reached, end_m[row]), weld_m[row]
    return numbers
