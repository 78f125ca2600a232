"""Two results of one run, such as at normal flow and after a station trip: what changes category."""

from typing import Any

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.grids import Column, Grid, alarm
from apps.pipelines.metal_loss import labels, lists
from apps.pipelines.metal_loss.basis import model_and_flow_stress, pressure_source
from apps.pipelines.metal_loss.defects import Arrays
from apps.pipelines.metal_loss.features import Features
from apps.pipelines.runs.lists import DISTANCE, ID, number
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from apps.studies.views.rows import Listed
from pressureguard.engine.columns import Integers
from pressureguard.engine.pipelines.metal_loss import CATEGORIES

CHANGES = {"worse": _("Worse here"), "better": _("Better here")}
LISTED = [
    *(ID, DISTANCE, lists.DEPTH, lists.LENGTH, lists.CATEGORY),
    Listed("other_category", Column(_("Category in the other")), labels.CATEGORIES),
    *(lists.PRESSURE, number("other_pressure_mpa", _("Pressure in the other"))),
    *(lists.ERF, number("other_erf", _("ERF in the other")), lists.FLAGS),
]
_COMPARED = ("category", "pressure_mpa", "erf", "rank")


class Comparison:
    """`columns` has a row for each feature of `revision`. Its counterpart is the worst to share a defect."""

    def __init__(self, revision: StudyRevision, other: StudyRevision) -> None:
        self.revision, self.other = revision, other
        self.features, theirs = Features(revision), Features(other)
        counterpart = _counterparts(self.features, theirs)
        self.is_in_both = counterpart >= 0
        own = {each.name: self.features[each.name] for each in LISTED if not each.name.startswith("other_")}
        self.columns: Arrays = own | {f"other_{key}": theirs[key][counterpart] for key in _COMPARED}
        step = np.where(self.is_in_both, self.columns["other_rank"] - self.features["rank"], 0)
        self.columns["change"] = np.select([step > 0, step < 0], list(CHANGES), "")

    def changed(self) -> Integers:
        order = self.features["worst_first"]
        return np.asarray(order[self.columns["change"][order] != ""])

    def part(self) -> Part:
        counts = {code: formats.exact(int((self.columns["change"] == code).sum())) for code in CHANGES}
        text = [gettext("Features in a worse category here: {worse}. In a better one: {better}.").format(**counts)]
        if missing := int((~self.is_in_both).sum()):
            text.append(gettext("Features that the other study does not assess: {count}.").format(count=missing))
        title = gettext("Compared with {other}").format(other=self.other)
        return Part(title, text, grids=[self._side_by_side(), self._moves()])

    def _side_by_side(self) -> Grid:
        def facts(revision: StudyRevision) -> list[Any]:
            summary = revision.summary
            return [
                revision.status,
                model_and_flow_stress(summary["model"], summary["flow_stress"]),
                pressure_source(revision),
                *(formats.exact(summary[f"{each}_count"]) for each in CATEGORIES),
            ]

        names = [_("State"), _("Failure model"), _("Pressure"), *labels.CATEGORIES.values()]
        columns = [Column(_("Study")), Column(str(self.revision)), Column(str(self.other))]
        return Grid(_("Both studies"), columns, list(zip(names, facts(self.revision), facts(self.other), strict=True)))

    def _moves(self) -> Grid:
        size = len(CATEGORIES)
        cells = (size * self.columns["other_rank"] + self.features["rank"])[self.is_in_both]
        counts = np.bincount(cells, minlength=size**2).reshape(size, size).tolist()
        rows = [
            [word, *(alarm(count, count > 0 and here < there) for here, count in enumerate(counts[there]))]
            for there, word in enumerate(labels.CATEGORIES.values())
        ]
        columns = [Column(_("Category in the other")), *(Column(each, "count") for each in labels.CATEGORIES.values())]
        return Grid(_("Features by their category here"), columns, rows)


def _counterparts(own: Features, theirs: Features) -> Integers:
    """-1 where there is none."""
    rows = (each.revision.input_columns["run_row"] for each in (own, theirs))
    _shared, here, there = np.intersect1d(next(rows), next(rows), assume_unique=True, return_indices=True)
    order = theirs["worst_first"]
    worst = np.full(own.count, theirs.count)
    np.minimum.at(worst, own["defects/feature"][here], np.argsort(order)[theirs["defects/feature"][there]])
    return np.asarray(np.r_[order, -1][worst])
