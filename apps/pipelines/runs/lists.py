"""The lists of a run's rows."""

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.grids import Column
from apps.pipelines import labels
from apps.pipelines.column_lists import ALONG, ColumnList, bound, choice, search
from apps.pipelines.models import InspectionRun
from apps.pipelines.runs.storage import Arrays, part_of
from apps.studies.views.rows import Listed, printed_rows
from pressureguard.engine.pipelines.matching.listing import FITTING, NOT_ASSESSED, clock_positions


def number(name: str, label: StrOrPromise, digits: int | None = 4) -> Listed:
    return Listed(name, Column(label, name, digits=digits))


ID = Listed("id", Column(_("Identifier")))
DISTANCE = number("distance_m", _("Distance"), 9)
JOINT = Listed("joint", Column(_("Joint")))
CLOCK = Listed("clock_position", Column(_("Clock position")))
SURFACE = Listed("surface", Column(_("Surface")), labels.SURFACES)
DEPTH, LENGTH, WIDTH = (
    number("depth_percent", _("Depth")),
    number("length_mm", _("Length")),
    number("width_mm", _("Width")),
)
WALL = number("wall_thickness_mm", _("Wall"))
LINE = number("source_line", _("Line in the file"))
DESCRIPTION, COMMENT = Listed("description", Column(_("Identification"))), Listed("comment", Column(_("Comment")))
PLACE = [ID, DISTANCE, JOINT, number("weld_distance_m", _("From the weld"), 5), CLOCK]
SEARCH = search("id", "joint", "description", "comment")
DEFECT_FILTERS = {
    "q": SEARCH,
    **ALONG,
    "minimum_depth_percent": bound(_("Least depth"), "depth_percent"),
    "surface": choice(_("Surface"), "surface", labels.SURFACES),
}


def with_clocks(columns: Arrays) -> Arrays:
    return columns | {"clock_position": clock_positions(columns["clock_hours"])}


def defects_of(run: InspectionRun) -> Arrays:
    return with_clocks(part_of(run.listing_file, "defects"))


def _others(run: InspectionRun, *, fittings: bool) -> Arrays:
    columns = part_of(run.listing_file, "others")
    wanted = (columns["kind"] == FITTING) == fittings
    return with_clocks({key: column[wanted] for key, column in columns.items()})


def _welds(run: InspectionRun) -> Arrays:
    columns = part_of(run.listing_file, "welds")
    return columns | {"length_m": np.round(np.diff(columns["distance_m"], append=np.nan), 4)}


DEFECTS = ColumnList(
    _("Metal loss"),
    defects_of,
    [*PLACE, SURFACE, DEPTH, LENGTH, WIDTH, WALL, DESCRIPTION, LINE],
    [
        number("elevation_m", _("Elevation")),
        number("smys_mpa", _("Specified yield strength")),
        number("smts_mpa", _("Specified tensile strength")),
        number("pressure_mpa", _("Pressure at the defect")),
        COMMENT,
    ],
    DEFECT_FILTERS,
    empty_text=_("The run reports no metal loss."),
)
LISTS = {
    "defects": DEFECTS,
    "not_assessed": ColumnList(
        _("Not assessed"),
        lambda run: _others(run, fittings=False),
        [ID, Listed("kind", Column(_("Kind")), labels.ROW_KINDS), DESCRIPTION, *PLACE[1:], DEPTH, LENGTH, WIDTH, LINE],
        [COMMENT],
        {
            "q": SEARCH,
            **ALONG,
            "kind": choice(_("Kind"), "kind", {each: labels.ROW_KINDS[each] for each in NOT_ASSESSED}),
        },
        _("No study of metal loss covers these anomalies. Have each one assessed by a method that suits it."),
        _("The run reports no dent, crack or other such anomaly."),
    ),
    "welds": ColumnList(
        _("Girth welds"),
        _welds,
        [JOINT, DISTANCE, number("length_m", _("Joint length"), 5), WALL, LINE],
        filters={"q": search("joint"), **ALONG},
        empty_text=_("The listing has no girth welds, on which runs are best aligned."),
    ),
    "fittings": ColumnList(
        _("Fittings and markers"),
        lambda run: _others(run, fittings=True),
        [ID, DESCRIPTION, *PLACE[1:], COMMENT, LINE],
        filters={"q": SEARCH, **ALONG},
        empty_text=_("The listing has no valves, bends or markers."),
    ),
}


def defect_sample(columns: Arrays) -> list[list[str]]:
    """For a preview: the headings, then every row as text."""
    rows = printed_rows(with_clocks(columns), DEFECTS.listed, np.arange(len(columns["id"])))
    return [[each.column.heading for each in DEFECTS.listed], *([cell.value for cell in row] for row in rows)]
