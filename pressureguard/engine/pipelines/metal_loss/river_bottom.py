"""The effective-area method: the weakest stretch between any two points of a river-bottom profile."""

from collections import defaultdict

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.pipelines.metal_loss import models
from pressureguard.engine.pipelines.metal_loss.capacity import Pipe
from pressureguard.engine.pipelines.metal_loss.features import blocks

_PAIRS_AT_ONCE = 200_000
KEYS = ("share", "length", "area", "start", "z", "margin_to_immediate", "margin_to_unsafe")


def weakest_stretches(pipe: Pipe, profiles: dict[int, Floats]) -> dict[str, Floats]:
    """KEYS for each feature, NaN without a profile. A margin is the depth, in mm, that every point may still gain."""
    found: dict[str, Floats] = {key: np.full(len(pipe.wall), np.nan) for key in KEYS}
    by_size = defaultdict(list)
    for row, profile in profiles.items():
        by_size[profile.shape[1]].append(row)
    for size, alike in by_size.items():
        for block in blocks(len(alike), max(1, _PAIRS_AT_ONCE // size**2)):
            rows = alike[block]
            positions, depths = np.stack([profiles[row] for row in rows], axis=1)
            for key, values in zip(KEYS, _weakest(pipe, rows, positions, depths), strict=True):
                found[key][rows] = values
    return found


def _weakest(pipe: Pipe, rows: list[int], positions: Floats, depths: Floats) -> list[Floats]:
    line, wall = pipe.line, pipe.wall[rows, None]
    depths = np.minimum(depths + line.depth_tolerance_percent / 100 * wall, wall)
    area_to = np.zeros_like(depths)
    area_to[:, 1:] = np.cumsum(np.diff(positions) * (depths[:, 1:] + depths[:, :-1]) / 2, axis=1)
    i, j = np.triu_indices(positions.shape[1], 1)
    length, area = positions[:, j] - positions[:, i], area_to[:, j] - area_to[:, i]
    y, z = np.minimum(area / (length * wall), 1), length**2 / (line.outside_diameter_mm * wall)
    folias = models.folias_factor(line.model, z, models.is_long(line.model, z))
    share = (1 - y) / np.maximum(1 - y / folias, 1e-300)
    weakest = np.arange(len(rows)), np.round(share, 12).argmin(axis=1)
    load = (pipe.pressure / pipe.sound_pressure)[rows, None]
    # Even growth adds the same to every stretch's y, and the depth limit comes before any point is capped at the wall.
    margins = [
        ((models.critical_loss(load * ratio, folias) - y) * wall).min(axis=1)
        for ratio in (line.immediate_pressure_ratio, 1 / pipe.usage)
    ]
    return [*(values[weakest] for values in (share, length, area, positions[:, i], z)), *margins]
