"""The assessment of a whole listing: its columns, flags, dig list and acceptance curves."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask, nullable, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss.capacity import Pipe
from pressureguard.engine.pipelines.metal_loss.columns import DefectColumns
from pressureguard.engine.pipelines.metal_loss.evaluation import CATEGORIES, evaluate, strengths
from pressureguard.engine.pipelines.metal_loss.features import (
    Features,
    blocks,
    find_features,
    flag_lists,
    pressure_warnings,
    range_flags,
)
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings
from pressureguard.engine.pipelines.metal_loss.models import B31G_FAMILY
from pressureguard.engine.pipelines.metal_loss.partial_factors import PartialFactors, partial_factors

_BLOCK = 8192
_FROM_FEATURES = (
    "id",
    "distance_m",
    "pressure_mpa",
    "wall_thickness_mm",
    "smys_mpa",
    "smts_mpa",
    "corrosion_rate_mm_per_year",
    "length_growth_mm_per_year",
)


@dataclass(frozen=True)
class Assessment:
    """`columns` has the keys of the result's `features`, with NaN for null; `flags` has a mask for each code.

    `dig_order` holds positions in the columns. `overview` holds the result's keys that do not grow with the listing.
    """

    features: Features
    columns: dict[str, NDArray[Any]]
    flags: dict[str, Mask]
    dig_order: Integers
    overview: Json

    def result(self) -> Json:
        columns = {key: nullable(each) if each.dtype.kind == "f" else each for key, each in self.columns.items()}
        rows = records(columns | {"defect_ids": self.features.defect_ids(), "flags": flag_lists(self.flags)})
        return self.overview | {"features": rows, "dig_list": self.features.id[self.dig_order].tolist()}


def assess(settings: Json, defects: DefectColumns) -> Assessment:
    """`metal-loss` on columns. `settings` is the method's input without `defects`. Raises InputError.

    `defects` maps a defect's keys to arrays or lists of one length. A key may be left out, and a blank is NaN, None
    or "". `clock_position` is "hh:mm" or decimal hours.
    """
    line = AssessmentSettings.read(settings)
    factors, table_warnings = partial_factors(line) if line.model == "dnv_rp_f101_part_a" else (None, [])
    features = find_features(line, defects)
    columns = {key: getattr(features, key) for key in _FROM_FEATURES}
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for rows in blocks(len(features), _BLOCK):
            for key, values in evaluate(line, factors, features, rows).items():
                if key not in columns:
                    columns[key] = np.empty(len(features), dtype=values.dtype)
                columns[key][rows] = values
        curves = _curves(line, factors, features)
    rank = columns["category"]
    columns["category"] = np.array(CATEGORIES, dtype=object)[rank]
    overview = {
        "model": line.model,
        "flow_stress": line.flow_stress_rule,
        "warnings": pressure_warnings(line, features) + _warnings(line) + table_warnings,
        "summary": _summary(features, columns, rank),
        "acceptance_curves": curves,
        "dnv_factors": asdict(factors) if factors else None,
    }
    return Assessment(features, columns, _flags(line, features, columns), _dig_order(columns, rank), overview)


def allowable_after(settings: Json, features: Features, years: float) -> Floats:
    """The allowable pressure of each of `assess`'s features after that much growth. NaN without a rate."""
    line = AssessmentSettings.read(settings)
    factors = partial_factors(line)[0] if line.model == "dnv_rp_f101_part_a" else None
    gained = np.nan_to_num(features.corrosion_rate_mm_per_year) * years
    grown = replace(
        features,
        depth_percent=features.depth_percent + 100 * gained / features.wall_thickness_mm,
        length_mm=features.length_mm + features.length_growth_mm_per_year * years,
        profiles={row: np.stack([at, depths + gained[row]]) for row, (at, depths) in features.profiles.items()},
    )
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        found = [strengths(line, factors, grown, rows).allowable for rows in blocks(len(features), _BLOCK)]
    return np.where(np.isnan(features.corrosion_rate_mm_per_year), np.nan, np.concatenate(found))


def _warnings(line: AssessmentSettings) -> list[Json]:
    is_hot = line.temperature_c > (120 if line.model in B31G_FAMILY else 50)
    raised = {
        "no_depth_tolerance": line.depth_tolerance_percent == 0,
        "temperature_not_derated": is_hot and line.model != "dnv_rp_f101_part_a",
    }
    return [{"code": code} for code, is_raised in raised.items() if is_raised]


def _flags(line: AssessmentSettings, features: Features, columns: dict[str, Floats]) -> dict[str, Mask]:
    return {
        **range_flags(line, columns["depth_percent"], features.smys_mpa),
        "no_growth_rate": np.isnan(features.corrosion_rate_mm_per_year),
        "no_profile": np.isnan(columns["effective_length_mm"]) & (line.model == "effective_area"),
        "opposite_surfaces": features.has_opposite_surfaces,
        "pressure_above_design": features.pressure_mpa > columns["design_pressure_mpa"] + ROUNDING,
    }


def _summary(features: Features, columns: dict[str, Floats], rank: Integers) -> Json:
    counts = np.bincount(rank, minlength=len(CATEGORIES)).tolist()
    erf, life = nullable(np.array([columns["erf"].max(), np.fmin.reduce(columns["remaining_life_years"])]))
    return {
        "defect_count": len(features.feature_of_defect),
        "feature_count": len(features),
        **{f"{category}_count": count for category, count in zip(CATEGORIES, counts, strict=True)},
        "maximum_erf": erf,
        "minimum_allowable_pressure_mpa": float(columns["allowable_pressure_mpa"].min()),
        "minimum_remaining_life_years": life,
    }


def _dig_order(columns: dict[str, Floats], rank: Integers) -> Integers:
    rows = np.flatnonzero(rank < CATEGORIES.index("acceptable"))
    erf = np.nan_to_num(columns["erf"][rows], nan=np.inf)
    # Immediate and scheduled features all have a life of 0.
    return rows[np.lexsort((-erf, columns["remaining_life_years"][rows], rank[rows]))]


def _curves(line: AssessmentSettings, factors: PartialFactors | None, features: Features) -> list[Json]:
    pipes = np.stack([features.wall_thickness_mm, features.smys_mpa, np.nan_to_num(features.smts_mpa)])
    order = np.lexsort(pipes)
    starts = np.flatnonzero(np.append(True, np.diff(pipes[:, order]).any(axis=0)))
    appearance = np.argsort(order[starts])
    first, pressure = order[starts][appearance], np.maximum.reduceat(features.pressure_mpa[order], starts)[appearance]
    wall, smys, smts = features.wall_thickness_mm[first], features.smys_mpa[first], features.smts_mpa[first]
    lengths = np.array(line.curve_lengths_mm, dtype=np.float64)
    allowable, critical = Pipe.of(line, factors, wall, smys, smts, pressure).depth_limits(lengths[:, None])
    points = [
        records({"length_mm": lengths, "allowable_depth_percent": a, "critical_depth_percent": c})
        for a, c in zip(allowable.T, critical.T, strict=True)
    ]
    return records(
        {
            "wall_thickness_mm": wall,
            "smys_mpa": smys,
            "smts_mpa": nullable(smts),
            "pressure_mpa": pressure,
            "points": points,
        }
    )
