"""What a site plan needs: the meaning and the shape of each threshold's zone."""

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.effects.flames import JetFlame
from pressureguard.engine.safety.effects.reach import reach, search_grid
from pressureguard.engine.tables import Row, read_table

THRESHOLDS = "effects/effect_thresholds"
# Closer together towards the two ends, where the outline turns.
_ALONG = (1 - np.cos(np.linspace(0, np.pi, 49))) / 2
_HALVINGS = 20


def threshold_row(quantity: str, value: float) -> Row | None:
    rows = read_table(THRESHOLDS)
    return next((row for row in rows if row["quantity"] == quantity and float(row["value"]) == value), None)


def circle(quantity: str, threshold: float, distance_m: float) -> Json:
    row = threshold_row(quantity, threshold)
    return {
        "quantity": quantity,
        "threshold": threshold,
        "meaning": row["meaning"] if row else None,
        "distance_m": distance_m,
        "length_m": 2 * distance_m,
        "width_m": 2 * distance_m,
        "outline_m": None,
    }


def jet_shape(flame: JetFlame, flux: float, distance_m: float) -> Json:
    """The zone of a flux that is reached, as a closed line of [downwind, across] points."""
    length = float(reach(lambda back: flame.flux(distance_m - back), np.array([flux]), search_grid(flame.extent_m))[0])
    x = distance_m - length * _ALONG
    y = _half_widths(flame, flux, x, distance_m)
    y[[0, -1]] = 0
    outline = np.column_stack([np.append(x, x[-2::-1]), np.append(y, 0 - y[-2::-1])])
    return {"length_m": length, "width_m": 2 * float(y.max()), "outline_m": outline.round(3).tolist()}


def _half_widths(flame: JetFlame, flux: float, x: Floats, widest_m: float) -> Floats:
    """The flux only falls across the wind, and no zone is wider than it reaches downwind."""
    y, step = np.zeros_like(x), widest_m
    for _ in range(_HALVINGS):
        step /= 2
        y += step * (flame.flux(x, y + step) >= flux)
    return y
