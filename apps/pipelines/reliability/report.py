"""The PDF, whose length does not grow with the listing, and the workbook, which holds every row."""

from collections import ChainMap
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.pipelines.metal_loss import results as of_metal_loss
from apps.pipelines.metal_loss.features import not_assessed_of
from apps.pipelines.metal_loss.lists import MEMBERS, NOT_ASSESSED, PRIORITY
from apps.pipelines.metal_loss.printing import not_assessed_part
from apps.pipelines.reliability import comparison, lists, results, working
from apps.pipelines.reliability.stored import (
    KIND,
    Features,
    by_year,
    kilometre_years_of,
    kilometres_of,
    kilometres_worst_first,
)
from apps.studies.kinds import Tables
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from apps.studies.views.rows import table_of

_REPAIRS_PRINTED, _OTHERS_PRINTED = 100, 40


def _compared(revision: StudyRevision) -> list[comparison.Comparison]:
    return [comparison.Comparison(revision, other) for other in revision.sources.filter(study__kind=KIND)]


def document(revision: StudyRevision) -> Iterator[Part]:
    features, kilometres = Features(revision), kilometres_of(revision)
    worst = kilometres_worst_first(kilometres)
    yield Part(text=[results.method_line(revision)], tiles=results.answers(features))
    yield Part(figures=results.figures(features, kilometres, worst[0]), grids=[results.line_by_year(revision)])
    table = results.kilometre_table(revision, kilometres, worst, _OTHERS_PRINTED)
    yield Part(lists.KILOMETRE_YEARS.title, [lists.KILOMETRE_YEARS.note], grids=[table])
    listed = [
        each for each in lists.REPAIRS.listed if each not in (lists.OUTCOME, lists.MODE, lists.REPAIR_YEAR, PRIORITY)
    ]
    repairs = results.first(lists.REPAIRS.title, features, listed, features.repair_list(), _REPAIRS_PRINTED)
    yield Part(repairs.title, [lists.REPAIRS.note if repairs.rows else results.no_repair(revision)], grids=[repairs])
    is_doubted = features["flags/form_not_converged"] | features["is_unconfirmed"]
    doubted = results.first(_("Not confirmed"), features, lists.SHORT, np.flatnonzero(is_doubted), _OTHERS_PRINTED)
    yield from (
        Part(each.title, grids=[each]) for each in (doubted, of_metal_loss.dug(revision, _REPAIRS_PRINTED)) if each.rows
    )
    yield not_assessed_part(revision)
    for each in _compared(revision):
        yield each.part()
        rows = np.flatnonzero(each.differs)
        yield Part(
            grids=[results.first(_("Those that differ"), each.columns, comparison.LISTED, rows, _OTHERS_PRINTED)]
        )
    yield _governing(features)


def _governing(features: Features) -> Part:
    revision, index = features.revision, features.governing()
    found = features.working(index)
    grids = [working.variables(found), working.by_year(revision, found)]
    if found["solver"] == "form":
        grids.append(working.beside(revision, found, features.solved(index, "importance_sampling")))
    return Part(results.governing_title(features), grids=grids)


def tables(revision: StudyRevision) -> Tables:
    features: Any = Features(revision)
    kilometres = kilometres_of(revision)
    years = lists.years(revision, "year")
    with_years = ChainMap(by_year("year", features["probability_of_failure"]), features)
    every = [each for each in lists.FEATURES.everything if each not in (lists.NOW, lists.AT_HORIZON)]
    of_feature = [
        each._replace(column=each.column._replace(label=f"{lists.BY_YEAR[0].column.label} · {each.column.label}"))
        for each in years
    ]
    head = [lists.KILOMETRE, lists.FEATURE_COUNT, lists.OUTCOME, lists.FIRST_OVER, *years]
    clustered = np.flatnonzero(features["defect_count"][features["defects/feature"]] > 1)
    grids = [results.line_by_year(revision), results.values_used(revision), of_metal_loss.dug(revision)]
    return [
        (_("Repair list"), table_of(features, lists.REPAIRS.listed, features.repair_list())),
        (_("Probability by km and year"), table_of(kilometres | by_year("year", kilometres["on_basis"]), head)),
        (_("Kilometres"), lists.KILOMETRE_YEARS.table(kilometre_years_of(revision))),
        (_("Defects"), table_of(with_years, [*every, *of_feature])),
        (_("Defects in clusters"), table_of(of_metal_loss.members(features), MEMBERS, clustered)),
        (_("Not assessed"), NOT_ASSESSED.table(not_assessed_of(revision))),
        *((_("Comparison"), table_of(each.columns, comparison.LISTED)) for each in _compared(revision)),
        *(each.table() for each in grids if each.rows),
    ]
