"""The engine's assessment as it is stored, with the answers that the first page gives."""

from datetime import date, timedelta

import numpy as np

from apps.pipelines.metal_loss import safe_pressures
from apps.pipelines.metal_loss.defects import Arrays, Stored, engine_columns, refused_by_line
from apps.studies.kinds import Computed, Gathered
from pressureguard.engine.dates import DAYS_PER_YEAR, add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss import Assessment, assess


def compute(gathered: Gathered) -> Computed:
    settings, defects = gathered.input, gathered.columns
    with refused_by_line(defects):
        found = assess(settings, engine_columns(defects))
    columns, depths = _columns(found, defects), defects["depth_percent"]
    stages = safe_pressures.stages(found, settings)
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
        "beyond_range_count": stages[0]["beyond_range_count"],
        "too_deep_count": sum(each["repair_count"] for each in stages if each["stage"] == "after_too_deep"),
        "safe_pressure_mpa": stages[0]["safe_pressure_mpa"],
        "safe_pressures_mpa": {each["stage"]: each["safe_pressure_mpa"] for each in stages},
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
