"""The PDF, whose length does not grow with the listing, and the workbook, which holds every row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.core.grids import Column, Grid
from apps.pipelines.metal_loss import charts, comparison, labels, lists, results, working
from apps.pipelines.metal_loss.defects import Stored
from apps.pipelines.metal_loss.features import FLAG_SETS, KIND, Features, not_assessed_of
from apps.studies.kinds import Tables
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from apps.studies.views.rows import Listed, table_of
from pressureguard.engine.columns import Integers
from pressureguard.engine.pipelines.matching.listing import NOT_ASSESSED

_DIGS_PRINTED, _OTHERS_PRINTED = 100, 40
# In relation to each other.
_USUAL_WIDTH = 8
_WIDTHS = {
    **dict.fromkeys(("category", "other_category", "distance_m", "due_date"), 9),
    **dict.fromkeys(("joint", "clock_position", "pressure_mpa", "weld_distance_m", "length_mm"), 7.3),
    **dict.fromkeys(("kind", "description"), 17),
    "erf": 6.5,
    "flags": 5.5,
}


def _printed(title: StrOrPromise, columns: Stored, listed: Sequence[Listed], rows: Integers, most: int) -> Grid:
    """To fit the page, a flag is a letter, which the note explains."""
    letters = dict(zip(labels.FLAGS, ascii_uppercase, strict=False))
    words = {each: " ".join(letters[code] for code in each.split()) for each in FLAG_SETS if each}
    kept = [
        each._replace(words=words) if each is lists.FLAGS else each for each in listed if each is not lists.PRIORITY
    ]
    widths = [_WIDTHS.get(each.name, _USUAL_WIDTH) for each in kept]
    sized = [
        each._replace(column=each.column._replace(width=int(100 * width / sum(widths))))
        for each, width in zip(kept, widths, strict=True)
    ]
    grid = results.first_rows(title, columns, sized, rows, most)
    raised = set(" ".join(columns["flags"][rows[:most]]).split()) if lists.FLAGS in listed else set()
    legend = [f"{letter} = {labels.FLAGS[code]}." for code, letter in letters.items() if code in raised]
    return replace(grid, note=" ".join([*legend, grid.note]).strip())


def _compared(revision: StudyRevision) -> list[comparison.Comparison]:
    return [comparison.Comparison(revision, other) for other in revision.sources.filter(study__kind=KIND)]


def document(revision: StudyRevision) -> Iterator[Part]:
    features = Features(revision, is_printed=True)
    yield Part(text=[results.method_line(revision)], tiles=results.answers(features).tiles)
    yield results.counts(revision)
    yield Part(_("Safe pressure"), grids=[results.safe_pressures(features)])
    digs = _printed(_("Dig list"), features, lists.DIG_LIST.listed, features.dig_list(), _DIGS_PRINTED)
    nothing = _("No metal loss is known to need a dig in this interval.")
    yield Part(digs.title, [lists.DIG_LIST.note if digs.rows else nothing], grids=[digs])
    if (dug := results.dug(revision, _DIGS_PRINTED)).rows:
        yield Part(dug.title, grids=[dug])
    yield _not_assessed(revision)
    for each in _compared(revision):
        yield each.part()
        title = _("Features that change category")
        yield Part(grids=[_printed(title, each.columns, comparison.LISTED, each.changed(), _OTHERS_PRINTED)])
    along = charts.Reach(features, *results.shown_reach(features)).figures()
    yield Part(_("Along the line"), figures=[*along, charts.depth_classes(revision.result["depth_class_counts"])])
    curves = results.curves_worst_first(features)
    yield results.acceptance(features, curves[: results.CURVES_AT_ONCE])
    if len(curves) > results.CURVES_AT_ONCE:
        text = _("The first {shown} of {count}. The workbook holds them all.")
        yield Part(text=[text.format(shown=results.CURVES_AT_ONCE, count=len(curves))])
    worst = int(features["worst_first"][0])
    found = features.working(worst)
    grids = [working.printed(working.sheets(features, worst, found)), working.side_by_side(found)]
    yield Part(_("The worst feature: {feature}").format(feature=results.named(features, worst)), grids=grids)


def _not_assessed(revision: StudyRevision) -> Part:
    shown, columns = lists.NOT_ASSESSED, not_assessed_of(revision)
    if not len(columns["id"]):
        return Part(shown.title, [shown.empty_text])
    # Cracks first, so that a long list of dents cannot push them off the page.
    kinds = ["crack", *(each for each in NOT_ASSESSED if each != "crack")]
    rows = np.concatenate([np.flatnonzero(columns["kind"] == kind) for kind in kinds])
    first = _printed(shown.title, columns, shown.listed, rows, _OTHERS_PRINTED)
    return Part(shown.title, [shown.note], grids=[results.not_assessed_counts(columns), first])


def tables(revision: StudyRevision) -> Tables:
    features: Any = Features(revision)
    grids = [results.values_used(revision), results.safe_pressures(features), results.dug(revision), _curves(revision)]
    clustered = np.flatnonzero(features["defect_count"][features["defects/feature"]] > 1)
    return [
        (_("Dig list"), table_of(features, lists.DIG_LIST.listed, features.dig_list())),
        (_("Defects"), lists.FEATURES.table(features)),
        (_("Defects in clusters"), table_of(results.members(features), lists.MEMBERS, clustered)),
        (_("Not assessed"), lists.NOT_ASSESSED.table(not_assessed_of(revision))),
        *((_("Comparison"), table_of(each.columns, comparison.LISTED, each.changed())) for each in _compared(revision)),
        *(each.table() for each in grids if each.rows),
    ]


def _curves(revision: StudyRevision) -> Grid:
    named = {
        "wall_thickness_mm": _("Wall"),
        "smys_mpa": "SMYS",
        "pressure_mpa": _("Pressure"),
        "length_mm": _("Assessed length"),
        "allowable_depth_percent": _("Allowable depth"),
        "critical_depth_percent": _("Critical depth"),
    }
    points = (curve | point for curve in revision.result["acceptance_curves"] for point in curve["points"])
    columns = [Column(label, key) for key, label in named.items()]
    return Grid(_("Acceptance curves"), columns, [[each[key] for key in named] for each in points])
