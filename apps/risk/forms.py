"""What the pages, the exports and the API may ask of a site's risk."""

from typing import Any

import numpy as np
from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.fields import plausible_date
from apps.core.form_fields import DayField
from apps.core.rights import Actor
from apps.core.tables import text_search
from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.models import CorrosionLoop, Equipment, Unit
from apps.rbi.labels import RISK_LEVELS
from apps.risk import labels
from apps.risk.outlook import SIDES, Outlook, Question
from apps.risk.rows import Ranking, cell_name

_ALL = ("", _("All"))
CELLS = [cell_name(index) for index in range(25)]


def _choice(label: Any, choices: Any = ()) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False)


class QuestionForm(forms.Form):
    date = DayField(label=_("At the date"), required=False, validators=[plausible_date])
    measure = _choice(_("Measure of risk"), [("", _("Automatic")), *labels.MEASURES.items()])
    plans = _choice(_("Plans counted"), list(labels.PLANS.items()))
    unit = _choice(labels.GROUPS["unit"])
    loop = _choice(labels.GROUPS["loop"])
    mechanism = _choice(labels.GROUPS["mechanism"], [_ALL, *MECHANISMS.items()])

    def __init__(self, data: Any, site: Site, actor: Actor) -> None:
        super().__init__(data)
        self.site, self.actor = site, actor
        for name, model in (("unit", Unit), ("loop", CorrosionLoop)):
            choices = model.objects.visible_to(actor).within(site).values_list("pk", "name")
            self.fields[name].choices = [_ALL, *choices]  # type: ignore[attr-defined]

    def outlook(self) -> Outlook:
        asked = self.cleaned_data
        question = Question(
            day=asked["date"] or timezone.localdate(),
            measure=asked["measure"],
            plans=asked["plans"] or "approved",
            mechanism=asked["mechanism"],
            **{name: int(asked[name]) for name in ("unit", "loop") if asked[name]},
        )
        return Outlook(self.site, Equipment.objects.visible_to(self.actor), question)


class GroupsForm(QuestionForm):
    by = _choice(_("Grouped by"), list(labels.GROUPS.items()))


class RankingForm(QuestionForm):
    side = _choice(_("Ranked"), list(labels.SIDES.items()))
    cell = _choice(_("Cell"), [_ALL, *zip(CELLS, CELLS, strict=True)])
    level = _choice(_("Risk"), [_ALL, *RISK_LEVELS.items()])
    reservation = _choice(_("Reservation"), [_ALL, *labels.RESERVATIONS.items()])
    q = forms.CharField(label=_("Search"), widget=forms.SearchInput, required=False)

    def ranking(self, outlook: Outlook) -> Ranking:
        asked = self.cleaned_data
        ranking = Ranking(outlook, asked["side"] or SIDES[0])
        if asked["cell"]:
            ranking.keep(ranking.side.cell == CELLS.index(asked["cell"]))
        if asked["level"]:
            ranking.keep(ranking.side.level == list(RISK_LEVELS).index(asked["level"]))
        if asked["reservation"]:
            ranking.keep(outlook.flags[asked["reservation"]])
        if asked["q"]:
            found = text_search(outlook.equipment, ["tag", "name"], asked["q"])
            ranking.keep(np.isin(outlook.ids, list(found.values_list("pk", flat=True))))
        return ranking
