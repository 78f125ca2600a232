"""Lists cut to fit the PDF of a metal-loss or a reliability study."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

import numpy as np
from django_stubs_ext import StrOrPromise

from apps.core.grids import Grid
from apps.pipelines.metal_loss import labels, lists, results
from apps.pipelines.metal_loss.defects import Stored
from apps.pipelines.metal_loss.features import FLAG_SETS, not_assessed_of
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from apps.studies.views.rows import Listed
from pressureguard.engine.columns import Integers
from pressureguard.engine.pipelines.matching.listing import NOT_ASSESSED

OTHERS_PRINTED = 40
# In relation to each other.
_USUAL_WIDTH = 8
_WIDTHS = {
    **dict.fromkeys(("category", "other_category", "distance_m", "due_date"), 9),
    **dict.fromkeys(("joint", "clock_position", "pressure_mpa", "weld_distance_m", "length_mm"), 7.3),
    **dict.fromkeys(("kind", "description"), 17),
    "erf": 6.5,
    "flags": 5.5,
}


def printed_list(title: StrOrPromise, columns: Stored, listed: Sequence[Listed], rows: Integers, most: int) -> Grid:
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


def not_assessed_part(revision: StudyRevision) -> Part:
    shown, columns = lists.NOT_ASSESSED, not_assessed_of(revision)
    if not len(columns["id"]):
        return Part(shown.title, [shown.empty_text])
    # Cracks first, so that a long list of dents cannot push them off the page.
    kinds = ["crack", *(each for each in NOT_ASSESSED if each != "crack")]
    rows = np.concatenate([np.flatnonzero(columns["kind"] == kind) for kind in kinds])
    first = printed_list(shown.title, columns, shown.listed, rows, OTHERS_PRINTED)
    return Part(shown.title, [shown.note], grids=[results.not_assessed_counts(columns), first])
