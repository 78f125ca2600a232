"""The engine's assessment as it is stored, with the answers that the first page gives."""

from datetime import date, timedelta

import numpy as np

from apps.pipelines.metal_loss.defects import Arrays, Stored, engine_columns, refused_by_line
from apps.studies.kinds import Computed, Gathered
from pressureguard.engine.columns import Mask
from pressureguard.engine.dates import DAYS_PER_YEAR, add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import Assessment, assess

BEYOND_RANGE = ("depth_beyond_model_range", "grade_beyond_model_range")
# The categories that each stage has repaired.
_STAGES = {"as_found": [], "after_immediate": ["immediate"], "after_scheduled": ["immediate", "scheduled"]}


def compute(gathered: Gathered) -> Computed:
    settings, defects = gathered.input, gathered.columns
    with refused_by_line(defects):
        found = assess(settings, engine_columns(defects))
    columns, depths = _columns(found, defects), defects["depth_percent"]
    is_beyond: Mask = np.any([found.flags[code] for code in BEYOND_RANGE], axis=0)
    stages = [
        {"stage": stage} | _safe_pressure(columns, ~np.isin(columns["category"], repaired), is_beyond, settings)
        for stage, repaired in _STAGES.items()
    ]
    next_inspection = _next_inspection(columns, settings)
    result: Json = found.overview | {
        "safe_pressures": stages,
        "next_inspection": next_inspection,
        "flag_counts": {code: int(mask.sum()) for code, mask in found.flags.items()},
        # Below 40 %, from 40, from 60, and above 80.
        "depth_class_counts": np.bincount(np.digitize(depths, [40, 60]) + (depths > 80), minlength=4).tolist(),
    }
    summary = {
        **{key: result[key] for key in ("model", "flow_stress")},
        **result["summary"],
        "dig_count": len(found.dig_order),
        "beyond_range_count": int(is_beyond.sum()),
        "safe_pressure_mpa": stages[0]["safe_pressure_mpa"],
        "next_inspection_date": next_inspection["date"],
        "not_assessed_count": len(defects["not_assessed/id"]),
    }
    return Computed(result, summary, columns)


def _columns(found: Assessment, defects: Stored) -> Arrays:
    """A row a feature, placed where its first defect is. `defects/feature` has a row a defect."""
    features, priority = found.features, np.full(len(found.features), np.nan)
    priority[found.dig_order] = np.arange(1, len(found.dig_order) + 1)
    placed = ("run_row", "source_line", "joint", "weld_distance_m", "surface")
    is_measured = np.bincount(features.feature_of_defect, defects["is_measured"]) > 0
    return {
        **{key: each.astype(str) if each.dtype == object else each for key, each in found.columns.items()},
        **{key: defects[key][features.first_defect] for key in placed},
        **{f"flags/{code}": mask for code, mask in (found.flags | {"measured": is_measured}).items()},
        "clock_hours": defects["clock_position"][features.first_defect],
        "priority": priority,
        "defect_count": features.defect_count,
        "reported_depth_percent": features.depth_percent,
        "reported_length_mm": features.length_mm,
        "defects/feature": features.feature_of_defect,
    }


def _safe_pressure(columns: Arrays, is_left: Mask, is_beyond: Mask, settings: Json) -> Json:
    """What every feature left may bear, up to the MAOP. There is none while one of them is beyond the model's range."""
    rows, beyond = np.flatnonzero(is_left), int((is_left & is_beyond).sum())
    weakest = int(rows[columns["allowable_pressure_mpa"][rows].argmin()]) if len(rows) else None
    lowest = None if weakest is None else float(columns["allowable_pressure_mpa"][weakest])
    return {
        "repair_count": int((~is_left).sum()),
        "beyond_range_count": beyond,
        "feature": weakest,
        "allowable_pressure_mpa": lowest,
        "safe_pressure_mpa": None if beyond else min(settings["maop_mpa"], np.inf if lowest is None else lowest),
    }


def _next_inspection(columns: Arrays, settings: Json) -> Json:
    """Whatever is off the dig list outlasts the interval, but only a growth rate can show that."""
    is_left = np.isnan(columns["priority"])
    has_rates = not np.isnan(columns["corrosion_rate_mm_per_year"]).any()
    lives = np.where(is_left, columns["remaining_life_years"], np.nan)
    start, years = date.fromisoformat(settings["inspection_date"]), settings["reassessment_interval_years"]
    first = None if np.isnan(lives).all() else int(np.nanargmin(lives))
    # Whole years keep the day of the month.
    day = min(add_months(start, int(np.ceil(12 * years))), start + timedelta(int(np.ceil(years * DAYS_PER_YEAR))))
    if first is not None:
        day = min(day, start + timedelta(int(lives[first] * DAYS_PER_YEAR)))
    return {"date": day.isoformat() if has_rates else None, "first_feature_left": first}
