"""The reach that the charts along the line show, and the ways to another."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.form_fields import NumberField
from apps.pipelines.metal_loss import labels, results
from apps.pipelines.metal_loss.features import Features
from apps.studies.models import StudyRevision
from pressureguard.engine.pipelines.metal_loss import CATEGORIES

_STRETCHES, _SHORTEST_M, _AROUND_M = 10, 1.0, 50


class ReachForm(forms.Form):
    from_m = NumberField(label=_("From the distance"), unit="m", required=False)
    to_m = NumberField(label=_("To the distance"), unit="m", required=False)

    def clean(self) -> None:
        start, end = (self.cleaned_data.get(key) for key in self.fields)
        if start is not None and end is not None and end <= start:
            self.add_error("to_m", _("The end must come after the start."))


class Stretch(NamedTuple):
    """A tenth of the reach. `worst` is a category, or empty where there is no feature."""

    start: str
    query: str
    worst: str
    word: Any
    number: str


def _query(start_m: float, end_m: float) -> str:
    # Three decimals could be taken for thousands.
    return f"?from_m={max(np.floor(start_m * 100) / 100, 0):.2f}&to_m={np.ceil(end_m * 100) / 100:.2f}"


class Zoom:
    def __init__(self, features: Features, asked: Any) -> None:
        self.features, self.form = features, ReachForm(asked)
        self.first_m, self.last_m = results.whole_reach(features)
        given = self.form.cleaned_data if self.form.is_valid() else {}
        start, end = given.get("from_m") or self.first_m, given.get("to_m") or self.last_m
        if all(each is None for each in given.values()):
            start, end = results.shown_reach(features)
        self.start_m = float(np.clip(start, self.first_m, self.last_m - _SHORTEST_M))
        self.end_m = float(np.clip(end, self.start_m + _SHORTEST_M, self.last_m))
        self.query = _query(self.start_m, self.end_m)

    @staticmethod
    def around(revision: StudyRevision, distance_m: float) -> str:
        return revision.page_url("along") + _query(distance_m - _AROUND_M, distance_m + _AROUND_M)

    def moves(self) -> list[tuple[Any, str]]:
        start, end, span = self.start_m, self.end_m, self.end_m - self.start_m
        back, on = min(span, start - self.first_m), min(span, self.last_m - end)
        offered = (
            (_("Upstream"), back, start - back, end - back),
            (_("Downstream"), on, start + on, end + on),
            (_("Wider reach"), back or on, start - back, end + on),
            (_("Whole line"), back or on, self.first_m, self.last_m),
        )
        return [(label, _query(*ends)) for label, has_room, *ends in offered if has_room]

    def stretches(self) -> list[Stretch]:
        distances, found = self.features["distance_m"], []
        for start, end in pairwise(np.linspace(self.start_m, self.end_m, _STRETCHES + 1).tolist()):
            ranks = self.features["rank"][
                (distances >= start) & ((distances < end) | (distances == self.end_m) & (end == self.end_m))
            ]
            worst = CATEGORIES[ranks.min()] if len(ranks) else ""
            count = formats.exact(int((ranks == ranks.min()).sum())) if worst else ""
            digits = 0 if end - start >= 10 else 1
            place = formats.quantity(round(start, digits), "distance_m", 9)
            found.append(Stretch(place, _query(start, end), worst, labels.CATEGORIES.get(worst, formats.BLANK), count))
        return found
