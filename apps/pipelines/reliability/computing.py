"""The engine's result as it is stored. What changes with time has the years on its second axis."""

from dataclasses import replace
from datetime import date

import numpy as np
from django.utils.translation import gettext_noop

from apps.jobs.kinds import Report
from apps.pipelines.metal_loss.defects import Arrays, Stored, engine_columns, refused_by_line
from apps.pipelines.reliability import labels
from apps.studies.kinds import Computed, Gathered
from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss.capacity import assessed_depth
from pressureguard.engine.pipelines.metal_loss.features import range_flags
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings
from pressureguard.engine.pipelines.reliability import Reliability, assess

SOLVING = gettext_noop("Computing the probabilities")
ON_BASIS = {"cumulative": "probability_of_failure", "annual": "annual_probability"}
# They follow from the probability of failure, and would double the file.
_NOT_STORED = ("id", "reliability_index", "annual_probability")
_ENOUGH_FAILURES = 10


def compute(gathered: Gathered, report: Report) -> Computed:
    settings, defects = gathered.input, gathered.columns
    with refused_by_line(defects):
        found = assess(settings, engine_columns(defects), lambda done, total: report(done, total, SOLVING))
    line, overview = ReliabilitySettings.read(settings), found.overview
    beyond = range_flags(line, assessed_depth(found.features.depth_percent), found.features.smys_mpa)
    found = replace(found, flags=found.flags | beyond)
    columns = _features(found, defects) | _modes(found)
    columns["is_unconfirmed"] = is_unconfirmed = _is_unconfirmed(found) & (columns["repair_year"] != 0)
    columns["rank"] = _ranks(columns["repair_year"], is_unconfirmed)
    kilometres = found.kilometres
    doubts = np.isin(kilometres["kilometre"], columns["kilometre"][is_unconfirmed])
    kilometres = kilometres | {"rank": _ranks(kilometres["first_exceedance_year"], doubts), "is_unconfirmed": doubts}

    start, whole = date.fromisoformat(settings["inspection_date"]), overview["line"]
    dates = [add_months(start, 12 * year).isoformat() for year in overview["years"]]
    is_coarse = line.solver == "monte_carlo" and line.sample_count * line.target_probability_per_km < _ENOUGH_FAILURES
    result: Json = overview | {
        "warnings": overview["warnings"] + [{"code": "too_few_samples"}] * is_coarse,
        "dates": dates,
        "flag_counts": {code: int(mask.sum()) for code, mask in found.flags.items()},
        "kilometres_over_target": (kilometres[ON_BASIS[line.target_basis]] > line.target_probability_per_km)
        .sum(axis=0)
        .tolist(),
    }
    summary = {
        **{key: result[key] for key in ("model", "flow_stress", "solver", "target_probability_per_km", "target_basis")},
        "samples": None if line.solver == "form" else line.sample_count,
        "horizon_years": line.horizon_years,
        "defect_count": len(defects["id"]),
        "feature_count": len(found.features),
        "kilometre_count": len(kilometres["kilometre"]),
        "kilometres_over_target_now": result["kilometres_over_target"][0],
        "repair_now_count": whole["repair_count"][0],
        "repair_count": whole["repair_count"][-1],
        "unconfirmed_count": int(is_unconfirmed.sum()),
        "next_inspection_year": whole["next_inspection_year"],
        "next_inspection_date": dates[whole["next_inspection_year"]],
        "not_assessed_count": len(defects["not_assessed/id"]),
    }
    return Computed(result, summary, columns | {f"kilometres/{key}": each for key, each in kilometres.items()})


def _features(found: Reliability, defects: Stored) -> Arrays:
    """A row a feature, placed where its first defect is. `defects/feature` has a row a defect."""
    features, columns, order = found.features, found.columns, found.repair_order
    priority, when_due = np.full((2, len(features)), np.nan)
    priority[order] = np.arange(1, len(order) + 1)
    on_basis = columns[ON_BASIS[found.overview["target_basis"]]]
    when_due[order] = on_basis[order, columns["repair_year"][order].astype(int)]
    is_measured = np.bincount(features.feature_of_defect, defects["is_measured"]) > 0
    placed = ("id", "run_row", "source_line", "joint", "weld_distance_m", "surface")
    sizes = ("defect_count", "depth_percent", "length_mm", "wall_thickness_mm", "corrosion_rate_mm_per_year")
    return {
        **{key: each for key, each in columns.items() if key not in _NOT_STORED},
        **{key: defects[key][features.first_defect] for key in placed},
        **{key: getattr(features, key) for key in sizes},
        **{f"flags/{code}": mask for code, mask in (found.flags | {"measured": is_measured}).items()},
        "clock_hours": defects["clock_position"][features.first_defect],
        "priority": priority,
        "probability_now": columns["probability_of_failure"][:, 0],
        "probability_at_horizon": columns["probability_of_failure"][:, -1],
        "probability_in_repair_year": when_due,
        "is_leak_likelier": found.leak.probability[:, -1] >= found.burst.probability[:, -1],
        "defects/feature": features.feature_of_defect,
    }


def _modes(found: Reliability) -> Arrays:
    columns = {}
    for mode in labels.MODES:
        own = getattr(found, mode)
        columns[f"{mode}/probability"] = own.probability
        columns[f"{mode}/design_reliability_index"] = own.reliability_index[:, found.overview["design_point_year"]]
        for key in ("design_point", "sensitivity"):
            columns |= {f"{mode}/{key}/{name}": each for name, each in getattr(own, key).items()}
    return columns


def _is_unconfirmed(found: Reliability) -> Mask:
    """The search failed, the model does not go so deep, or too few samples failed to tell it from the target."""
    is_unconfirmed = found.flags["form_not_converged"] | found.flags["depth_beyond_model_range"]
    if "confidence_upper" not in found.columns:
        return is_unconfirmed
    target = found.overview["target_probability_per_km"]
    is_open = (found.columns["confidence_upper"][:, -1] > target) & np.isnan(found.columns["repair_year"])
    return np.asarray(is_unconfirmed | found.flags["too_few_failures"] & is_open)


def _ranks(year: Floats, is_unconfirmed: Mask) -> Integers:
    """Positions in `labels.OUTCOMES`."""
    return np.select([year == 0, year > 0, is_unconfirmed], range(3), 3).astype(np.int8)
