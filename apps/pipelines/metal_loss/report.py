"""The PDF, whose length does not grow with the listing, and the workbook, which holds every row."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core.grids import Column, Grid
from apps.pipelines.metal_loss import charts, comparison, lists, results, working
from apps.pipelines.metal_loss.features import KIND, Features, not_assessed_of
from apps.pipelines.metal_loss.printing import OTHERS_PRINTED, not_assessed_part, printed_list
from apps.studies.kinds import Tables
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from apps.studies.views.rows import table_of

_DIGS_PRINTED = 100


def _compared(revision: StudyRevision) -> list[comparison.Comparison]:
    return [comparison.Comparison(revision, other) for other in revision.sources.filter(study__kind=KIND)]


def document(revision: StudyRevision) -> Iterator[Part]:
    features = Features(revision, is_printed=True)
    yield Part(text=[results.method_line(revision)], tiles=results.answers(features).tiles)
    yield results.counts(revision)
    yield Part(_("Safe pressure"), grids=[results.safe_pressures(features)])
    digs = printed_list(_("Dig list"), features, lists.DIG_LIST.listed, features.dig_list(), _DIGS_PRINTED)
    nothing = _("No metal loss is known to need a dig in this interval.")
    yield Part(digs.title, [lists.DIG_LIST.note if digs.rows else nothing], grids=[digs])
    if (dug := results.dug(revision, _DIGS_PRINTED)).rows:
        yield Part(dug.title, grids=[dug])
    yield not_assessed_part(revision)
    for each in _compared(revision):
        yield each.part()
        title = _("Features that change category")
        yield Part(grids=[printed_list(title, each.columns, comparison.LISTED, each.changed(), OTHERS_PRINTED)])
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
