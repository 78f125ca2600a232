"""The reach and the year that the charts along the line show."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.pipelines.metal_loss import zoom
from apps.pipelines.reliability import labels
from apps.pipelines.reliability.stored import Features
from pressureguard.engine.pipelines.metal_loss import CATEGORIES

# A stretch is ranked, and coloured, like the category at the same place.
_WORDS = dict(zip(CATEGORIES, labels.OUTCOMES.values(), strict=True))


class Zoom(zoom.Zoom):
    def __init__(self, features: Features, asked: Any) -> None:
        super().__init__(features, asked)
        years = {str(year): year for year in features.revision.result["years"]}
        self.year = years.get(asked.get("year"), len(years) - 1)
        field: Any = forms.ChoiceField(label=_("After the inspection"), choices={text: text for text in years})
        field.unit = _("years")
        self.form = zoom.ReachForm(asked.dict() | {"year": str(self.year)})
        # The reach is checked before the year joins it.
        self.form.is_valid()
        self.form.fields["year"] = field

    def moves(self) -> list[tuple[Any, str]]:
        return [(label, f"{query}&year={self.year}") for label, query in super().moves()]

    def stretches(self) -> list[zoom.Stretch]:
        return [
            each._replace(query=f"{each.query}&year={self.year}", word=_WORDS.get(each.worst, each.word))
            for each in super().stretches()
        ]
