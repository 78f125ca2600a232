"""From a line, its runs and a source of pressure to the engine's settings and defects."""

from collections.abc import Iterable, Iterator

import numpy as np
from django.utils.translation import gettext_noop

from apps.core.units import BAR_PER_MPA
from apps.pipelines.comparisons.services import previous_depths
from apps.pipelines.digs.in_studies import take_into_account
from apps.pipelines.hydraulics.loads import may_understate, pressure_at
from apps.pipelines.metal_loss.defects import Arrays, defect_path, profile_columns
from apps.pipelines.models import InspectionRun, Pipeline, RunComparison
from apps.pipelines.models.lines import END_TOLERANCE_M
from apps.pipelines.pipe import PipeAt, pipe_at
from apps.pipelines.runs.storage import listing_of
from apps.studies.kinds import Gathered
from apps.studies.models import Study, StudyRevision
from pressureguard.engine.columns import ROUNDING, Floats, Mask, floats
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import REQUIRED
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others

NO_DEFECTS = gettext_noop("has no metal loss left to assess in the reach studied")
NOT_AFTER_START = gettext_noop("must be beyond the start of the reach")
OFF_THE_LINE = gettext_noop(
    "is {distance} m, and the line runs from 0 to {length} m. Correct the line's length, or study a reach of it"
)
TWO_DIAMETERS = gettext_noop("The diameter changes before {distance} m. Study the reach of each diameter by itself.")
NOT_COMPARED = gettext_noop("must first be compared with the later run, on the line's page")
NO_TOLERANCE = gettext_noop("is required, because the run states none. Enter 0 for depths that were measured in digs")
NEEDS_CASE = gettext_noop("needs a hydraulic study")
OFF_THE_CASE = gettext_noop("does not cover the whole line. Run that study again")

# In a slack reach there is next to no pressure, and the models need some.
LEAST_PRESSURE_MPA = 0.1
# The same nominal wall or grade, converted from inches or psi and rounded, differs by less.
_SAME = 0.02
_LINES_NAMED = 5
_MOST_OF_REACH = 0.9
_OF_FORM = ("model", "flow_stress", "interaction_rule", "depth_limit_percent", "length_growth_mm_per_year")
_AS_LISTED = ("source_line", "distance_m", "weld_distance_m", "depth_percent", "length_mm", "width_mm")


def gather(study: Study, values: Json) -> Gathered:
    """`input` has the settings that both methods take, and `columns` is described in `defects`.

    `records` has `run`, `earlier_run`, `hydraulic_study`, the reach, the least `design_factor`, `dug` and `warnings`.
    """
    line: Pipeline = study.subject
    run = line.runs.get(pk=values["run"])
    listing, comparison, case = listing_of(run), _comparison(run, values), _case(values)

    is_inside = _in_reach(listing.defects.distance_m, values)
    defects = listing.defects.take(is_inside)
    columns = _as_listed(defects) | {"run_row": np.flatnonzero(is_inside)}
    _require_on_line(line, columns)
    pipe = pipe_at(line, defects.distance_m)
    columns |= _pipe_columns(defects, pipe, values["pipe_source"])
    ground = _ground(line)
    columns["ground_elevation_m"] = _elevations(defects, ground)
    if comparison:
        columns["previous_depth_percent"] = previous_depths(comparison)[is_inside]
    if case:
        columns["pressure_mpa"] = _pressures(case, line, defects, is_blocked=bool(values["is_blocked"]))
    if not len(defects):
        raise refusal("run", NO_DEFECTS)
    settings = _settings(line, run, values) | {"outside_diameter_mm": _diameter(pipe, defects.distance_m)}
    if comparison:
        settings["previous_inspection_date"] = comparison.earlier.inspection_date.isoformat()
    columns, profiles, changed, dig_warnings = take_into_account(run, listing, settings, columns)
    if not len(columns["id"]):
        raise refusal("run", NO_DEFECTS)

    others = listing.others.take(listing.others.is_anomaly & _in_reach(listing.others.distance_m, values))
    factors = pipe.design_factor[~np.isnan(pipe.design_factor)]
    counts = {
        "not_assessed": len(others),
        "rows_rejected": run.rejected_count,
        "outside_reach": int((~is_inside).sum()),
        "pipe_differs": int(_differs(defects, pipe).sum()),
    }
    start_m, end_m = values["start_m"] or 0, min(values["end_m"] or line.length_m, line.length_m)
    covered_m = _covered_m(listing, start_m, end_m)
    records = {
        "run": _described(run),
        "earlier_run": _described(comparison.earlier) if comparison else None,
        "comparison_warnings": comparison.summary["warnings"] if comparison else [],
        "hydraulic_study": {"name": case.name, "revision": case.number} if case else None,
        "start_m": start_m,
        "end_m": end_m,
        "covered_m": covered_m,
        "design_factor": float(factors.min()) if len(factors) else None,
        "has_several_design_factors": len(np.unique(factors)) > 1,
        "dug": changed,
        "warnings": [{"code": "generated_run"}] * run.is_generated
        + [{"code": code, "count": count} for code, count in counts.items() if count]
        + list(_beyond_the_records(line, listing, settings, is_partial=covered_m < end_m - start_m))
        + [{"code": "case_understates"}] * (case is not None and may_understate(case))
        + (_unmatched_growth(comparison, settings, columns) if comparison else [])
        + dig_warnings,
    }
    columns |= profile_columns(profiles) | _not_assessed(others) | ground
    return Gathered(settings, records, [case] if case else [], columns)


def first_given(keys: Iterable[str], *sources: Json) -> Json:
    """Each key from the first source that has a value for it."""
    return {key: each[key] for key in keys for each in reversed(sources) if each.get(key) is not None}


def _settings(line: Pipeline, run: InspectionRun, values: Json) -> Json:
    settings = {
        **first_given(_OF_FORM, values),
        **first_given(("maop_mpa", "corrosion_rate_mm_per_year"), values, vars(line)),
        **first_given(("depth_tolerance_percent", "sizing_confidence"), values, vars(run)),
        "inspection_date": run.inspection_date.isoformat(),
    }
    if "depth_tolerance_percent" not in settings:
        raise refusal("depth_tolerance_percent", NO_TOLERANCE)
    ends = values.get("pressure_profile", {})
    if any(ends.values()):
        if missing := [key for key, value in ends.items() if value is None]:
            raise refusal(("pressure_profile", *missing), REQUIRED)
        settings["pressure_profile"] = ends | {"fluid": "gas", "length_m": line.length_m + END_TOLERANCE_M}
    return settings


def _covered_m(listing: Listing, start_m: float, end_m: float) -> float:
    """Of the reach. Only a listing with welds shows how far the tool went, and none lists its very ends."""
    first, last = listing.extent_m()
    covered, whole = min(last, end_m) - max(first, start_m), end_m - start_m
    return covered if len(listing.welds) and covered < _MOST_OF_REACH * whole else whole


def _beyond_the_records(line: Pipeline, listing: Listing, settings: Json, *, is_partial: bool) -> Iterator[Json]:
    if line.maop_mpa and settings["maop_mpa"] > line.maop_mpa + ROUNDING:
        yield {"code": "maop_above_line", "pressure": round(line.maop_mpa * BAR_PER_MPA, 2)}
    if is_partial:
        first, last = (round(each / 1000, 2) for each in listing.extent_m())
        yield {"code": "part_of_reach", "start": first, "end": last}


def _unmatched_growth(comparison: RunComparison, settings: Json, columns: Arrays) -> list[Json]:
    """A defect that the earlier run did not see takes the line's rate, though it may be the fastest of all."""
    years = (comparison.later.inspection_date - comparison.earlier.inspection_date).days / DAYS_PER_YEAR
    is_unmatched = np.isnan(columns["previous_depth_percent"])
    rates = (columns["depth_percent"] / 100 * columns["wall_thickness_mm"] / years)[is_unmatched]
    faster = rates[rates > settings.get("corrosion_rate_mm_per_year", 0)]
    if not len(faster):
        return []
    return [{"code": "unmatched_may_be_faster", "count": len(faster), "rate": round(float(faster.max()), 2)}]


def _comparison(run: InspectionRun, values: Json) -> RunComparison | None:
    if values["earlier_run"] is None:
        return None
    if (found := RunComparison.objects.filter(earlier=values["earlier_run"], later=run).first()) is None:
        raise refusal("earlier_run", NOT_COMPARED)
    return found


def _case(values: Json) -> StudyRevision | None:
    study = Study.objects.filter(pk=values["hydraulic_study"]).first() if values.get("hydraulic_study") else None
    if study is None and values.get("is_blocked"):
        raise refusal("is_blocked", NEEDS_CASE)
    return study.latest if study else None


def _in_reach(distance_m: Floats, values: Json) -> Mask:
    start, end = values["start_m"] or -np.inf, values["end_m"] or np.inf
    if end <= start:
        raise refusal("end_m", NOT_AFTER_START)
    return np.asarray((distance_m >= start) & (distance_m <= end))


def _as_listed(defects: Defects) -> Arrays:
    texts = {key: getattr(defects, key).astype(str) for key in ("id", "joint", "surface")}
    return texts | {key: getattr(defects, key) for key in _AS_LISTED} | {"clock_position": defects.clock_hours}


def _require_on_line(line: Pipeline, columns: Arrays) -> None:
    """Beyond its ends the records say nothing of the pipe."""
    distance = columns["distance_m"]
    rows = np.flatnonzero((distance < 0) | (distance > line.length_m + END_TOLERANCE_M))[:_LINES_NAMED].tolist()
    if rows:
        length = f"{line.length_m:.10g}"
        found = ((row, {"distance": f"{distance[row]:.10g}", "length": length}) for row in rows)
        raise InputError(Problem(defect_path(columns, row, "distance_m"), OFF_THE_LINE, own) for row, own in found)


def _diameter(pipe: PipeAt, distance_m: Floats) -> float:
    if (is_other := pipe.outside_diameter_mm != pipe.outside_diameter_mm[0]).any():
        raise refusal((), TWO_DIAMETERS, distance=f"{distance_m[is_other][0]:.10g}")
    return float(pipe.outside_diameter_mm[0])


def _differs(defects: Defects, pipe: PipeAt) -> Mask:
    ratios = (defects.wall_thickness_mm / pipe.wall_thickness_mm, defects.smys_mpa / pipe.smys_mpa)
    return np.asarray((np.abs(np.array(ratios) - 1) > _SAME).any(axis=0))


def _pipe_columns(defects: Defects, pipe: PipeAt, source: str) -> Arrays:
    takes: dict[str, Mask] = {}
    for key in ("wall_thickness_mm", "smys_mpa", "smts_mpa"):
        listed = getattr(defects, key)
        is_preferred = ~(listed >= getattr(pipe, key)) if source == "weaker" else source == "listing"
        takes[key] = ~np.isnan(listed) & is_preferred
    # The two strengths belong to one steel: the tensile strength of one says nothing of another.
    is_other_steel = np.abs(defects.smys_mpa / pipe.smys_mpa - 1) > _SAME
    takes["smts_mpa"] = np.where(is_other_steel, takes["smys_mpa"], takes["smts_mpa"])
    return {key: np.where(own, getattr(defects, key), getattr(pipe, key)) for key, own in takes.items()}


def _ground(line: Pipeline) -> Arrays:
    """For the charts."""
    points = line.elevation_points
    return {f"ground/{key}": floats(each[key] for each in points) for key in ("distance_m", "elevation_m") if points}


def _elevations(defects: Defects, ground: Arrays) -> Floats:
    if not ground:
        return defects.elevation_m
    return np.interp(defects.distance_m, ground["ground/distance_m"], ground["ground/elevation_m"])


def _pressures(case: StudyRevision, line: Pipeline, defects: Defects, *, is_blocked: bool) -> Floats:
    distances = np.minimum(defects.distance_m, line.length_m)
    try:
        found = pressure_at(case, distances, blocked=is_blocked, elevations_m=defects.elevation_m)
    except InputError as error:
        raise refusal("hydraulic_study", OFF_THE_CASE) from error
    if not np.isfinite(found).all():
        raise refusal("hydraulic_study", OFF_THE_CASE)
    return np.maximum(found, LEAST_PRESSURE_MPA)


def _described(run: InspectionRun) -> Json:
    own = {key: getattr(run, key) for key in ("id", "name", "vendor", "technology", "is_generated")}
    return own | {"inspection_date": run.inspection_date.isoformat()}


def _not_assessed(others: Others) -> Arrays:
    texts = {key: getattr(others, key).astype(str) for key in ("id", "kind", "description", "joint")}
    numbers = {key: getattr(others, key) for key in (*_AS_LISTED, "clock_hours")}
    return {f"not_assessed/{key}": column for key, column in (texts | numbers).items()}
