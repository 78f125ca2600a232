"""What the features may bear: as the line is, after each round of repairs, and up to the next inspection."""

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, Mask
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import Assessment, allowable_after

TOO_DEEP, TOO_STRONG = BEYOND_RANGE = ("depth_beyond_model_range", "grade_beyond_model_range")


def stages(found: Assessment, settings: Json) -> list[Json]:
    """`after_too_deep` is there only if some feature is, and `next_inspection` only if each has a rate."""
    category, allowable = found.columns["category"], found.columns["allowable_pressure_mpa"]
    # The partial factors of Part A can leave nothing of a wall that is within the model's range.
    is_too_deep = found.flags[TOO_DEEP] | (allowable == 0)
    repaired = {
        "as_found": np.zeros(len(category), bool),
        **({"after_too_deep": is_too_deep} if is_too_deep.any() else {}),
        "after_immediate": category == "immediate",
        "after_scheduled": np.isin(category, ["immediate", "scheduled"]),
    }
    rows = [_stage(stage, found, allowable, ~is_repaired, settings) for stage, is_repaired in repaired.items()]
    if not found.flags["no_growth_rate"].any():
        grown = allowable_after(settings, found.features, settings["reassessment_interval_years"])
        rows.append(_stage("next_inspection", found, grown, category == "acceptable", settings))
    return rows


def _stage(stage: str, found: Assessment, allowable: Floats, is_left: Mask, settings: Json) -> Json:
    """What every feature left may bear, up to the MAOP. There is none while one of them is beyond the model's range."""
    rows, pressure = np.flatnonzero(is_left), found.columns["pressure_mpa"]
    beyond = int((is_left & (found.flags[TOO_DEEP] | found.flags[TOO_STRONG])).sum())
    weakest = int(rows[allowable[rows].argmin()]) if len(rows) else None
    lowest = None if weakest is None else float(allowable[weakest])
    return {
        "stage": stage,
        "repair_count": int((~is_left).sum()),
        "beyond_range_count": beyond,
        "overloaded_count": int((pressure > allowable + ROUNDING)[rows].sum()),
        "feature": weakest,
        "allowable_pressure_mpa": lowest,
        "safe_pressure_mpa": None if beyond else min(settings["maop_mpa"], np.inf if lowest is None else lowest),
    }
