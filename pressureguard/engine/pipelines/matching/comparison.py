"""Two runs compared: the fate of every defect, and the growth of those that both report."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.matching.alignment import NOT_ALIGNED, Alignment, align
from pressureguard.engine.pipelines.matching.listing import Listing, Texts
from pressureguard.engine.pipelines.matching.pairing import pair_defects

NOT_LATER = gettext_noop("must have been made after the earlier run")
WARNINGS = {
    "aligned_by_position": gettext_noop(
        "The joints are too few or too alike to be recognised. Welds were paired by their distance, so the runs could "
        "be a whole joint apart."
    ),
    "aligned_by_joint_numbers": gettext_noop(
        "A run lists no girth welds. The runs were aligned on their joint numbers and the distances from the welds."
    ),
    "no_clock_positions": gettext_noop("A run has no clock positions, so pairs are less sure where defects are close."),
    "few_matched": gettext_noop(
        "Only {percent} % of the earlier defects were found again. Do not rely on these rates before you know why."
    ),
    "partly_compared": gettext_noop(
        "Defects not compared: {count}. They lie where only one run went, or where the runs disagree on the pipe."
    ),
    "depths_shrink": gettext_noop(
        "On the whole the later run reads shallower than the earlier one. The tools differ, and the rates are too low."
    ),
    "tolerance_assumed": gettext_noop("A run states no depth tolerance. {percent} % of the wall is assumed."),
}
MATCHED, NEW, NOT_FOUND, NOT_COMPARED = "matched", "new", "not_found", "not_compared"
USUAL_TOLERANCE_PERCENT = 10.0
_FEW_MATCHED, _MOSTLY_LOST = 0.7, 0.4
_SHRINKING_PERCENT = -1


@dataclass(frozen=True)
class Comparison:
    """`later` and `earlier` have a row for each defect of that run, and `welds` one for each aligned weld."""

    later: dict[str, NDArray[Any]]
    earlier: dict[str, NDArray[Any]]
    welds: dict[str, NDArray[Any]]
    summary: Json


def compare_runs(
    earlier: Listing,
    later: Listing,
    *,
    years: float,
    outside_diameter_mm: float,
    wall_thickness_mm: Floats,
    depth_tolerances_percent: tuple[float | None, float | None] = (None, None),
    cut_outs_m: Sequence[tuple[float, float]] = (),
) -> Comparison:
    """`wall_thickness_mm` is that of each later defect. Raises InputError if the runs cannot be compared.

    `cut_outs_m` are the stretches, on the earlier odometer, whose pipe was replaced between the runs.
    rate = (later depth − earlier depth) / 100 × wall / years. Sizing noise makes some negative, and they are left so.
    """
    if years <= 0:
        raise refusal("later", NOT_LATER)
    alignment = align(earlier, later)
    old, new = earlier.defects, later.defects
    pairs = pair_defects(old, new, alignment, outside_diameter_mm)
    for first, last in cut_outs_m:
        pairs = pairs.without(((old.distance_m >= first) & (old.distance_m < last))[pairs.earlier])

    def of_pairs(values: NDArray[Any], blank: Any) -> NDArray[Any]:
        column = np.full(len(new), blank, values.dtype)
        column[pairs.later] = values
        return column

    gain = np.round(new.depth_percent - of_pairs(old.depth_percent[pairs.earlier], np.nan), 9)
    tolerances = [USUAL_TOLERANCE_PERCENT if each is None else each for each in depth_tolerances_percent]
    noise = math.hypot(*tolerances)
    # What both tools went through, on the later odometer.
    extents = alignment.to_later(np.array(earlier.extent_m())), later.extent_m()
    start, end = max(each[0] for each in extents), min(each[1] for each in extents)

    def fates(distance_m: Floats, paired: Integers, otherwise: str) -> Texts:
        is_seen: Mask = alignment.is_sure(distance_m) & (distance_m >= start) & (distance_m <= end)
        found = np.array([NOT_COMPARED, otherwise], object)[is_seen.astype(np.intp)]
        found[paired] = MATCHED
        return found

    moved = np.round(alignment.to_later(old.distance_m), 3)
    of_later = {
        "status": fates(new.distance_m, pairs.later, NEW),
        "earlier_row": of_pairs(pairs.earlier, -1),
        "wall_thickness_mm": wall_thickness_mm,
        "depth_gain_percent": gain,
        "corrosion_rate_mm_per_year": gain / 100 * wall_thickness_mm / years,
        "length_growth_mm_per_year": (new.length_mm - of_pairs(old.length_mm[pairs.earlier], np.nan)) / years,
        "is_beyond_tolerance": gain > noise + ROUNDING,
        "is_doubtful": of_pairs(pairs.is_doubtful, False),
        "axial_gap_mm": of_pairs(np.round(pairs.axial_gap_m * 1000), np.nan),
        "clock_gap_minutes": of_pairs(np.round(pairs.clock_gap_hours * 60), np.nan),
    }
    of_earlier = {"status": fates(moved, pairs.earlier, NOT_FOUND), "aligned_distance_m": moved}
    summary = {
        "years": years,
        "sizing_noise_percent": noise,
        "clock_offset_minutes": None if np.isnan(pairs.clock_offset_hours) else round(pairs.clock_offset_hours * 60),
        **_alignment_summary(alignment),
        **_counts(of_later, of_earlier),
        **_growth(of_later),
    }
    # With nothing to recognise the joints by, the defects are the only proof that the alignment is right.
    if alignment.method == "position" and _share_found(summary) < _MOSTLY_LOST:
        raise refusal("later", NOT_ALIGNED)
    summary["warnings"] = _warnings(summary, is_tolerance_assumed=None in depth_tolerances_percent)
    return Comparison(of_later, of_earlier, {"earlier_m": alignment.earlier_m, "later_m": alignment.later_m}, summary)


def _alignment_summary(alignment: Alignment) -> Json:
    earlier, later = alignment.earlier_m, alignment.later_m
    return {
        "alignment": alignment.method,
        "aligned_weld_count": len(later),
        "earlier_only_weld_count": alignment.earlier_only,
        "later_only_weld_count": alignment.later_only,
        "start_m": float(later[0]),
        "end_m": float(later[-1]),
        "start_offset_m": round(float(later[0] - earlier[0]), 3),
        "odometer_drift_percent": 100 * float(np.ptp(later) / np.ptp(earlier) - 1),
    }


def _counts(later: dict[str, NDArray[Any]], earlier: dict[str, NDArray[Any]]) -> Json:
    both = np.r_[later["status"], earlier["status"]]
    return {
        "matched_count": int((later["status"] == MATCHED).sum()),
        **{f"{status}_count": int((both == status).sum()) for status in (NEW, NOT_FOUND, NOT_COMPARED)},
        "doubtful_count": int(later["is_doubtful"].sum()),
        "beyond_tolerance_count": int(later["is_beyond_tolerance"].sum()),
    }


def _growth(later: dict[str, NDArray[Any]]) -> Json:
    is_matched = later["earlier_row"] >= 0
    rates, gains = later["corrosion_rate_mm_per_year"][is_matched], later["depth_gain_percent"][is_matched]
    measures: dict[str, Callable[[], Any]] = {
        "mean_depth_gain_percent": gains.mean,
        "mean_rate_mm_per_year": rates.mean,
        "median_rate_mm_per_year": lambda: np.median(rates),
        "p95_rate_mm_per_year": lambda: np.percentile(rates, 95),
        "maximum_rate_mm_per_year": rates.max,
    }
    return {key: float(measure()) if len(rates) else None for key, measure in measures.items()}


def _share_found(summary: Json) -> float:
    matched, lost = summary["matched_count"], summary["not_found_count"]
    return float(matched / (matched + lost)) if lost else 1.0


def _warnings(summary: Json, *, is_tolerance_assumed: bool) -> list[Json]:
    matched, share = summary["matched_count"], _share_found(summary)
    raised: dict[str, tuple[Any, Json]] = {
        "few_matched": (share < _FEW_MATCHED, {"percent": int(100 * share)}),
        "aligned_by_position": (summary["alignment"] == "position", {}),
        "aligned_by_joint_numbers": (summary["alignment"] == "joint_numbers", {}),
        "depths_shrink": (matched and summary["mean_depth_gain_percent"] < _SHRINKING_PERCENT, {}),
        "no_clock_positions": (matched and summary["clock_offset_minutes"] is None, {}),
        "partly_compared": (summary["not_compared_count"], {"count": summary["not_compared_count"]}),
        "tolerance_assumed": (is_tolerance_assumed, {"percent": USUAL_TOLERANCE_PERCENT}),
    }
    return [{"code": code, **parameters} for code, (applies, parameters) in raised.items() if applies]
