"""The lists of a comparison."""

import numpy as np
from django.utils.translation import gettext_lazy as _

from apps.core.grids import Column
from apps.pipelines import labels
from apps.pipelines.column_lists import ALONG, ColumnList, Filter, bound, choice, flag, search
from apps.pipelines.models import RunComparison
from apps.pipelines.runs import lists as run
from apps.pipelines.runs.lists import defects_of, number
from apps.pipelines.runs.storage import Arrays, part_of
from apps.studies.views.rows import Listed
from pressureguard.engine.pipelines.matching.comparison import MATCHED, NEW, NOT_COMPARED, NOT_FOUND

_YES = {True: _("Yes"), False: _("No")}
_STATUS = Listed("status", Column(_("State")), labels.STATUSES)
_SIZES = [run.SURFACE, run.DEPTH, run.LENGTH, run.WIDTH]


def _defects(comparison: RunComparison, side: str, *, matched: bool) -> Arrays:
    columns = defects_of(getattr(comparison, side)) | part_of(comparison.pairs_file, side)
    wanted = (columns["status"] == MATCHED) == matched
    return {key: column[wanted] for key, column in columns.items()}


def _pairs(comparison: RunComparison) -> Arrays:
    later, earlier = _defects(comparison, "later", matched=True), defects_of(comparison.earlier)
    keys = ("id", "distance_m", "joint", "clock_position", "depth_percent", "length_mm", "width_mm")
    return later | {f"previous_{key}": earlier[key][later["earlier_row"]] for key in keys}


def _welds(comparison: RunComparison) -> Arrays:
    aligned = part_of(comparison.pairs_file, "welds")
    later, earlier = aligned["later_m"], aligned["earlier_m"]
    return {"distance_m": later, "previous_distance_m": earlier, "offset_m": np.round(later - earlier, 3)}


def _statuses(*codes: str) -> dict[str, Filter]:
    return {"status": choice(_("State"), "status", {code: labels.STATUSES[code] for code in codes})}


_PREVIOUS_DISTANCE = number("previous_distance_m", _("Earlier distance"), 9)
LISTS = {
    "matched": ColumnList(
        _("Found in both runs"),
        _pairs,
        [
            *(run.ID, Listed("previous_id", Column(_("Earlier identifier"))), run.DISTANCE, run.CLOCK),
            *(number("previous_depth_percent", _("Earlier depth")), run.DEPTH, run.WALL),
            number("corrosion_rate_mm_per_year", _("Growth rate"), 3),
            Listed("is_beyond_tolerance", Column(_("Beyond tolerance")), _YES),
            *(number("previous_length_mm", _("Earlier length")), run.LENGTH),
            Listed("is_doubtful", Column(_("Doubtful pair")), _YES),
        ],
        [
            number("length_growth_mm_per_year", _("Growth in length"), 3),
            *(number("previous_width_mm", _("Earlier width")), run.WIDTH, run.SURFACE, *run.PLACE[2:4]),
            *(Listed("previous_joint", Column(_("Earlier joint"))), _PREVIOUS_DISTANCE),
            Listed("previous_clock_position", Column(_("Earlier clock position"))),
            number("axial_gap_mm", _("Apart along the pipe")),
            number("clock_gap_minutes", _("Apart round the pipe, in minutes")),
        ],
        {
            "q": search("id", "previous_id", "joint"),
            **ALONG,
            "minimum_depth_percent": run.DEFECT_FILTERS["minimum_depth_percent"],
            "minimum_rate_mm_per_year": bound(_("Least rate"), "corrosion_rate_mm_per_year"),
            "is_beyond_tolerance": flag(_("Beyond tolerance"), "is_beyond_tolerance"),
            "is_doubtful": flag(_("Doubtful pair"), "is_doubtful"),
        },
        _("Each rate is the depth gained, times the wall, over the years between the runs."),
        _("No defect was found in both runs."),
    ),
    "new": ColumnList(
        _("Only in the later run"),
        lambda comparison: _defects(comparison, "later", matched=False),
        [*run.PLACE, *_SIZES, _STATUS],
        filters=run.DEFECT_FILTERS | _statuses(NEW, NOT_COMPARED),
        note=_("A new defect may also be one that the earlier tool missed, or listed as part of a cluster."),
        empty_text=_("Every defect of the later run was in the earlier one."),
    ),
    "unmatched": ColumnList(
        _("Only in the earlier run"),
        lambda comparison: _defects(comparison, "earlier", matched=False),
        [*run.PLACE, number("aligned_distance_m", _("Distance in the later run"), 9), *_SIZES, _STATUS],
        filters=run.DEFECT_FILTERS | _statuses(NOT_FOUND, NOT_COMPARED),
        note=_("Metal loss does not heal. Ask the vendor about any deep defect here that was not cut out."),
        empty_text=_("Every defect of the earlier run was found again."),
    ),
    "welds": ColumnList(
        _("Aligned welds"),
        _welds,
        [run.DISTANCE, _PREVIOUS_DISTANCE, number("offset_m", _("Difference"), 9)],
        filters=ALONG,
    ),
}
