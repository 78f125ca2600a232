"""The lists of a result. Each gives a tab, a table of the PDF, a sheet of the workbook and a route of the API."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.form_fields import NumberField
from apps.core.grids import Column, Styled, alarm
from apps.pipelines.column_lists import ALONG, ColumnList, Filter, bound, choice, flag
from apps.pipelines.metal_loss import lists as of_metal_loss
from apps.pipelines.metal_loss.lists import FROM_WELD, PRESSURE, PRIORITY, RATE
from apps.pipelines.reliability import labels
from apps.pipelines.reliability.stored import FLAG_SETS, Features, kilometre_years_of
from apps.pipelines.runs.lists import CLOCK, DEPTH, DISTANCE, ID, JOINT, LENGTH, LINE, SURFACE, WALL, number
from apps.studies.models import StudyRevision
from apps.studies.views.rows import Listed


def _flag_words(codes: Sequence[str]) -> Any:
    return format_lazy(" · ".join(["{}"] * len(codes)), *(labels.FLAGS[code] for code in codes))


OUTCOME = Listed("outcome", Column(_("Outcome")), labels.OUTCOMES)
FLAGS = Listed("flags", Column(_("Flags"), width=14), {each: _flag_words(each.split()) for each in FLAG_SETS if each})
MODE = Listed("likelier_mode", Column(_("Likelier failure")), labels.MODES)
KILOMETRE, YEAR = number("kilometre", _("Kilometre"), None), number("year", _("Year"), None)
DATE, DUE = Listed("date", Column(_("Date"))), Listed("due_date", Column(_("Repair before"), width=10))
REPAIR_YEAR = number("repair_year", _("Year of repair"), None)
NOW = number("probability_now", _("Probability in year 0"), 3)
AT_HORIZON = number("probability_at_horizon", _("Probability at the horizon"), 3)
WHEN_DUE = number("probability_in_repair_year", _("Probability in that year"), 3)
FEATURE_COUNT = number("feature_count", _("Features"), None)
FIRST_OVER = number("first_exceedance_year", _("First year over the target"), None)
BY_YEAR = [number(key, label, 3) for key, label in labels.BY_YEAR.items()]
SHORT = [ID, OUTCOME, DISTANCE, DEPTH, LENGTH, NOW, AT_HORIZON, DUE, FLAGS]
_ALL = [
    *(ID, PRIORITY, OUTCOME, FLAGS, DISTANCE, KILOMETRE, JOINT, FROM_WELD, CLOCK, SURFACE),
    *(number("defect_count", _("Defects")), WALL, DEPTH, LENGTH, PRESSURE, RATE, NOW, AT_HORIZON, MODE),
    *(REPAIR_YEAR, DUE, WHEN_DUE, LINE, number("feature", _("Index"))),
]


class _AgainstTarget(dict[Any, Any]):
    """In the place of a column's words: each probability itself, marked if it is over the target."""

    def __init__(self, target: float) -> None:
        self.target = target

    def get(self, key: Any, default: Any = None) -> Styled:
        return alarm(key, key > self.target)


def coloured(listed: Sequence[Listed]) -> list[Listed]:
    """For a page or a PDF, where an outcome has a colour besides its word."""
    words: Any = {code: Styled(word, labels.OUTCOME_STYLES.get(code, "")) for code, word in labels.OUTCOMES.items()}
    return [each._replace(words=words) if each.words is labels.OUTCOMES else each for each in listed]


def years(revision: StudyRevision, name: str, *, is_marked: bool = False) -> list[Listed]:
    """The columns of `stored.by_year`."""
    marks = _AgainstTarget(revision.summary["target_probability_per_km"]) if is_marked else None
    return [
        number(f"{name}_{year}", gettext("Year {year}").format(year=year), 3)._replace(words=marks)
        for year in revision.result["years"]
    ]


def _equal(listed: Listed) -> Filter:
    control = NumberField(label=listed.column.label, required=False)
    return Filter(control, lambda columns, wanted: columns[listed.name] == wanted)


_OUTCOME = choice(_("Outcome"), "outcome", labels.OUTCOMES)
_FILTERS = {
    "q": of_metal_loss.FEATURES.filters["q"],
    "outcome": _OUTCOME,
    "flag": Filter(
        forms.ChoiceField(label=_("Flags"), choices={"": "———", **labels.FLAGS}, required=False),
        lambda features, code: features[f"flags/{code}"],
    ),
    **ALONG,
    "repair_year": _equal(REPAIR_YEAR),
}


def _of_features(title: Any, listed: list[Listed], note: Any, **more: Filter) -> ColumnList:
    columns: Any = Features
    return ColumnList(title, columns, listed, [each for each in _ALL if each not in listed], _FILTERS | more, note)


FEATURES = _of_features(
    _("Defects"),
    [ID, OUTCOME, DISTANCE, WALL, DEPTH, LENGTH, PRESSURE, RATE, NOW, AT_HORIZON, MODE, REPAIR_YEAR, FLAGS],
    of_metal_loss.FEATURES.note,
    minimum_probability=bound(_("Least probability at the horizon"), "probability_at_horizon"),
    is_to_repair=flag(_("On the repair list"), "is_to_repair"),
)
REPAIRS = _of_features(
    _("Repair list"),
    [ID, PRIORITY, OUTCOME, REPAIR_YEAR, DUE, DISTANCE, JOINT, FROM_WELD, CLOCK, DEPTH, LENGTH, WHEN_DUE, MODE, FLAGS],
    _(
        "Year by year, a kilometre's most probable features are repaired until the rest hold the target. Without a "
        "repair, the target is passed during the twelve months before its date. Year 0 is the inspection."
    ),
)
TO_DIG = [ID, OUTCOME, DISTANCE, JOINT, DEPTH, LENGTH, WHEN_DUE, DUE]
KILOMETRE_YEARS = ColumnList(
    _("Kilometres"),
    kilometre_years_of,
    [KILOMETRE, FEATURE_COUNT, OUTCOME, FIRST_OVER, YEAR, DATE, *BY_YEAR],
    [Listed("is_unconfirmed", Column(_("Not confirmed")), {True: _("Yes"), False: _("No")})],
    filters={
        "from_kilometre": bound(_("From the kilometre"), "kilometre"),
        "to_kilometre": bound(_("To the kilometre"), "kilometre", np.less_equal),
        "outcome": _OUTCOME,
        "year": _equal(YEAR),
    },
    note=_(
        "Kilometre 12 runs from 12 000 to 13 000 m, and one without metal loss is left out. Its probability is "
        "1 − Π(1 − p) over its features: an upper bound, since they are taken as independent."
    ),
)
