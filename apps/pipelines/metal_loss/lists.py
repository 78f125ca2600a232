"""The lists of a result. Each gives a tab, a table of the PDF, a sheet of the workbook and a route of the API."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from apps.core.grids import Column, Styled
from apps.pipelines.column_lists import ALONG, ColumnList, Filter, bound, choice, flag, search
from apps.pipelines.labels import ROW_KINDS
from apps.pipelines.metal_loss import labels
from apps.pipelines.metal_loss.features import FLAG_SETS, Features, not_assessed_of
from apps.pipelines.runs import lists as of_runs
from apps.pipelines.runs.lists import CLOCK, DISTANCE, ID, JOINT, LINE, SURFACE, WALL, number
from apps.studies.views.rows import Listed
from pressureguard.engine.columns import Mask
from pressureguard.engine.pipelines.matching.listing import NOT_ASSESSED as KINDS_NOT_ASSESSED


def _flag_words(codes: Sequence[str]) -> Any:
    return format_lazy(" · ".join(["{}"] * len(codes)), *(labels.FLAGS[code] for code in codes))


FLAG_WORDS = {each: _flag_words(each.split()) for each in FLAG_SETS if each}
CATEGORY = Listed("category", Column(_("Category")), labels.CATEGORIES)
FLAGS = Listed("flags", Column(_("Flags")), FLAG_WORDS)
PRIORITY = number("priority", _("Priority"), None)
DEPTH, LENGTH = number("depth_percent", _("Assessed depth"), 3), number("length_mm", _("Assessed length"))
PRESSURE = number("pressure_mpa", _("Pressure"))
FAILURE = number("failure_pressure_mpa", _("Failure pressure"))
SAFE = number("safe_pressure_mpa", _("Safe pressure"))
ALLOWABLE = number("allowable_pressure_mpa", _("Allowable pressure"))
ERF, ERF_AT_MAOP = number("erf", _("ERF")), number("erf_at_maop", _("ERF at MAOP"))
LIFE = number("remaining_life_years", _("Remaining life"), 3)
RATE = number("corrosion_rate_mm_per_year", _("Corrosion rate"), 3)
DUE = Listed("due_date", Column(_("Due date")))
FROM_WELD = number("weld_distance_m", _("From the weld"), 5)
_ALL = [
    *(ID, PRIORITY, CATEGORY, FLAGS, DISTANCE, JOINT, FROM_WELD, CLOCK, SURFACE, number("defect_count", _("Defects"))),
    *(WALL, number("smys_mpa", "SMYS"), number("smts_mpa", "SMTS")),
    *(number("reported_depth_percent", _("Reported depth")), number("reported_length_mm", _("Reported length"))),
    *(DEPTH, LENGTH, PRESSURE, FAILURE, SAFE, number("design_pressure_mpa", _("Design pressure")), ALLOWABLE),
    *(ERF, ERF_AT_MAOP, number("allowable_depth_percent", _("Allowable depth"))),
    *(number("critical_depth_percent", _("Critical depth")), number("allowable_length_mm", _("Allowable length"))),
    *(RATE, LIFE, Listed("years_to_immediate", Column(_("Time to an immediate repair"), "time_years")), DUE, LINE),
    number("feature", _("Index")),
]


def coloured(listed: Sequence[Listed]) -> list[Listed]:
    """For a page or a PDF, where a category has a colour besides its word."""
    words: Any = {
        code: Styled(word, f"unbroken {labels.CATEGORY_STYLES.get(code, '')}")
        for code, word in labels.CATEGORIES.items()
    }
    return [each._replace(words=words) if each.words is labels.CATEGORIES else each for each in listed]


def _has_defect(features: Any, text: str) -> Mask:
    """A cluster is found by any of its defects."""
    found = search("id", "joint").passes(features.revision.input_columns, text)
    return np.bincount(features["defects/feature"], found, features.count) > 0


_FILTERS = {
    "q": Filter(search().control, _has_defect),
    "category": choice(_("Category"), "category", labels.CATEGORIES),
    "flag": Filter(
        forms.ChoiceField(label=_("Flags"), choices={"": "———", **labels.FLAGS}, required=False),
        lambda features, code: features[f"flags/{code}"],
    ),
    **ALONG,
    "minimum_depth_percent": bound(_("Least depth"), "depth_percent"),
    # A feature that bears nothing has no ERF, and is the worst of all.
    "minimum_erf": bound(_("Least ERF"), "erf", lambda erf, least: ~(erf < least)),
}


def _of_features(title: Any, listed: list[Listed], note: Any, **more: Filter) -> ColumnList:
    columns: Any = Features
    return ColumnList(title, columns, listed, [each for each in _ALL if each not in listed], _FILTERS | more, note)


FEATURES = _of_features(
    _("Defects"),
    [ID, CATEGORY, DISTANCE, CLOCK, WALL, DEPTH, LENGTH, PRESSURE, FAILURE, ALLOWABLE, ERF, ERF_AT_MAOP, LIFE, FLAGS],
    _("Defects that interact are one feature, named after the first. Open one for its working."),
    is_on_dig_list=flag(_("On the dig list"), "is_on_dig_list"),
)
DIG_LIST = _of_features(
    _("Dig list"),
    [ID, PRIORITY, CATEGORY, DISTANCE, JOINT, FROM_WELD, CLOCK, DEPTH, LENGTH, PRESSURE, ALLOWABLE, ERF, DUE, FLAGS],
    _("Immediate and scheduled repairs, the highest ERF first; then what falls due before the next inspection."),
)
NOT_ASSESSED = ColumnList(
    _("Not assessed"),
    not_assessed_of,
    [
        *(ID, Listed("kind", Column(_("Kind")), ROW_KINDS), of_runs.DESCRIPTION, DISTANCE, JOINT, CLOCK),
        *(of_runs.DEPTH, of_runs.LENGTH, LINE),
    ],
    [FROM_WELD, of_runs.WIDTH],
    {
        "q": search("id", "joint", "description"),
        "kind": choice(_("Kind"), "kind", {each: ROW_KINDS[each] for each in KINDS_NOT_ASSESSED}),
        **ALONG,
    },
    _("No study of metal loss covers these anomalies. Have each one assessed by a method that suits it."),
    _("The run reports no dent, crack or other such anomaly."),
)
MEMBERS = [
    *(ID, Listed("feature_id", Column(_("Feature"))), DISTANCE, JOINT, FROM_WELD, CLOCK, SURFACE, of_runs.DEPTH),
    *(number("previous_depth_percent", _("Earlier depth")), of_runs.LENGTH, of_runs.WIDTH, WALL, LINE),
]
