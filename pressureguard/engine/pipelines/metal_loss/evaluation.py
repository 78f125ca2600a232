"""The result columns of a block of features."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats, Mask
from pressureguard.engine.pipelines.metal_loss import models
from pressureguard.engine.pipelines.metal_loss.capacity import LONGEST_LIFE_YEARS, Pipe, assessed_depth
from pressureguard.engine.pipelines.metal_loss.features import Features
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings
from pressureguard.engine.pipelines.metal_loss.partial_factors import PartialFactors
from pressureguard.engine.pipelines.metal_loss.river_bottom import weakest_stretches

CATEGORIES = ("immediate", "scheduled", "monitor", "acceptable")
_LIFE_HALVINGS = 32


class Strengths(NamedTuple):
    """The sizes as assessed, and the pressures that follow from them."""

    pipe: Pipe
    stretch: dict[str, Floats]
    depth: Floats
    length: Floats
    failure: Floats
    safe: Floats
    design: Floats
    allowable: Floats


def strengths(line: AssessmentSettings, factors: PartialFactors | None, features: Features, rows: slice) -> Strengths:
    wall, smys, pressure = features.wall_thickness_mm[rows], features.smys_mpa[rows], features.pressure_mpa[rows]
    pipe = Pipe.of(line, factors, wall, smys, features.smts_mpa[rows], pressure)
    profiles = features.profiles if line.model == "effective_area" else {}
    own = {
        row: profiles[rows.start + row] for row in range(len(wall) if profiles else 0) if rows.start + row in profiles
    }
    stretch = weakest_stretches(pipe, own)
    has_profile = ~np.isnan(stretch["share"])

    depth = assessed_depth(features.depth_percent[rows] + (0 if factors else line.depth_tolerance_percent))
    length = features.length_mm[rows] + np.where(has_profile, 0, line.length_tolerance_mm)
    failure, safe = pipe.pressures(depth, length)
    failure = np.where(has_profile & (depth < 100), pipe.sound_pressure * stretch["share"], failure)
    safe = np.where(has_profile, pipe.usage * failure, safe)
    design = 2 * wall * smys * line.design_factor / line.outside_diameter_mm
    return Strengths(pipe, stretch, depth, length, failure, safe, design, np.minimum(safe, design))


def evaluate(
    line: AssessmentSettings, factors: PartialFactors | None, features: Features, rows: slice
) -> dict[str, NDArray[Any]]:
    """NaN stands for null, and `category` is a position in CATEGORIES."""
    pipe, stretch, depth, length, failure, safe, design, allowable = strengths(line, factors, features, rows)
    has_profile, pressure = ~np.isnan(stretch["share"]), pipe.pressure
    z = np.where(has_profile, stretch["z"], pipe.length_parameter(length))
    is_immediate, is_due = pipe.verdicts(depth, failure, safe)

    rate = features.corrosion_rate_mm_per_year[rows]
    lives = _lives(pipe, depth, length, np.nan_to_num(rate), features.length_growth_mm_per_year[rows], stretch)
    to_immediate, life = (
        np.where(is_so, 0, np.where(np.isnan(rate) | (years > LONGEST_LIFE_YEARS), np.nan, years))
        for is_so, years in zip((is_immediate, is_due), lives, strict=True)
    )
    # A life is found to within its last halving, which must not carry it past the interval.
    falls_due = life <= line.reassessment_interval_years + LONGEST_LIFE_YEARS / 2**_LIFE_HALVINGS + ROUNDING
    allowable_depth, critical_depth = pipe.depth_limits(length)
    columns = {
        "depth_percent": depth,
        "length_mm": length,
        "strength_mpa": pipe.strength,
        "sound_pipe_pressure_mpa": pipe.sound_pressure,
        "length_parameter": z,
        "folias_factor": models.folias_factor(line.model, z, models.is_long(line.model, z)),
        "effective_length_mm": stretch["length"],
        "effective_area_mm2": stretch["area"],
        "effective_start_mm": stretch["start"],
        "failure_pressure_mpa": failure,
        "safe_pressure_mpa": safe,
        "design_pressure_mpa": design,
        "allowable_pressure_mpa": allowable,
        "failure_pressure_ratio": failure / pressure,
        "erf": pressure / safe,
        "erf_at_maop": line.maop_mpa / safe,
        "allowable_depth_percent": np.where(has_profile, np.nan, allowable_depth),
        "critical_depth_percent": np.where(has_profile, np.nan, critical_depth),
        "allowable_length_mm": np.where(has_profile, np.nan, pipe.allowable_length(depth)),
        "remaining_life_years": life,
        "years_to_immediate": to_immediate,
    }
    category = np.select([is_immediate, is_due, falls_due], [0, 1, 2], 3)
    return {key: np.where(np.isinf(values), np.nan, values) for key, values in columns.items()} | {"category": category}


def _lives(
    pipe: Pipe, depth: Floats, length: Floats, rate: Floats, lengthening: Floats, stretch: dict[str, Floats]
) -> Floats:
    """Two rows: the years until a repair is immediate, and until one is due."""
    deepening = 100 * rate / pipe.wall

    def reached(years: Floats) -> Mask:
        years = np.broadcast_to(years, (2, len(depth)))
        later = assessed_depth(depth + deepening * years)
        is_immediate, is_due = pipe.verdicts(later, *pipe.pressures(later, length + lengthening * years))
        return np.stack([is_immediate[0], is_due[1]])

    to_limit = (pipe.line.depth_limit_percent - depth) / 100 * pipe.wall
    margins = np.minimum.accumulate([to_limit, stretch["margin_to_immediate"], stretch["margin_to_unsafe"]])[1:]
    of_profiles = np.where(rate > 0, np.maximum(margins, 0) / rate, np.inf)
    return np.where(np.isnan(margins), models.first_true(reached, LONGEST_LIFE_YEARS, _LIFE_HALVINGS), of_profiles)
