"""What digs found and did, and how it changes the defects of a study."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from apps.pipelines.metal_loss.defects import Arrays, Profiles
from pressureguard.engine.inputs import Json


@dataclass(frozen=True)
class Dug:
    """One defect of the run, as a dig left it. A size that is None was not measured, and stays the tool's."""

    # In the run's `listing_of(run).defects`.
    row: int
    dig_name: str
    day: date | None = None
    # Untranslated words for the repair. A repaired defect is listed, and no longer assessed.
    repair: str = ""
    depth_mm: float | None = None
    length_mm: float | None = None
    width_mm: float | None = None
    wall_thickness_mm: float | None = None
    # The river bottom: `position_mm` and `depth_mm`. It replaces the depth and the length.
    profile: Sequence[Json] = ()


def take_into_account(columns: Arrays, dug: Sequence[Dug]) -> tuple[Arrays, Profiles, list[Json]]:
    """The columns without the repaired defects and with the measured sizes; the profiles by `run_row`; what changed."""
    changed = ("depth_percent", "length_mm", "width_mm", "wall_thickness_mm")
    columns = columns | {key: columns[key].copy() for key in changed}
    is_measured, is_kept = np.zeros(len(columns["id"]), bool), np.ones(len(columns["id"]), bool)
    positions = {row: position for position, row in enumerate(columns["run_row"].tolist())} if dug else {}
    profiles: Profiles = {}
    listed = []
    for each in (each for each in dug if each.row in positions):
        at = positions[each.row]
        reported = {f"reported_{key}": float(columns[key][at]) for key in ("depth_percent", "length_mm")}
        if not (sizes := _sizes(each, float(columns["wall_thickness_mm"][at]))) and not each.repair:
            continue
        for key, value in sizes.items():
            columns[key][at] = value
        is_measured[at], is_kept[at] = bool(sizes), not each.repair
        if each.profile and not each.repair:
            profiles[each.row] = list(each.profile)
        place = {"id": str(columns["id"][at]), "distance_m": float(columns["distance_m"][at]), "run_row": each.row}
        dig = {"dig": each.dig_name, "date": each.day.isoformat() if each.day else None, "repair": each.repair}
        listed.append(place | dig | reported | {key: sizes.get(key) for key in changed})
    kept = {key: column[is_kept] for key, column in (columns | {"is_measured": is_measured}).items()}
    return kept, profiles, sorted(listed, key=lambda each: each["run_row"])


def _sizes(dug: Dug, wall_mm: float) -> dict[str, float]:
    depth, length = dug.depth_mm, dug.length_mm
    if dug.profile:
        depth = max(point["depth_mm"] for point in dug.profile)
        length = dug.profile[-1]["position_mm"] - dug.profile[0]["position_mm"]
    sizes = {
        "depth_percent": None if depth is None else round(100 * depth / (dug.wall_thickness_mm or wall_mm), 9),
        "length_mm": length,
        "width_mm": dug.width_mm,
        "wall_thickness_mm": dug.wall_thickness_mm,
    }
    return {key: value for key, value in sizes.items() if value is not None}
