"""Where each equipment stands under its site's rules, as lists and the API give it."""

from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from apps.compliance import article_46
from apps.compliance.dossier import Dossier, dossiers
from apps.compliance.prompts import Prompt, prompts_of
from apps.compliance.rules import RuleDate, rules_of
from apps.compliance.scope import scoping_of
from apps.equipment.models import Equipment

STATES = {
    "notify": _("Notice to send"),
    "overdue": _("Overdue"),
    "no_dates": _("No date"),
    "contradicted": _("Wrongly out of scope"),
    "scope_unknown": _("Scope to be settled"),
    "conditions_missing": _("Article 46 incomplete"),
    "extended": _("Article 46 in force"),
    "idle": _("Idle"),
}
STATES_ANYWHERE = ("overdue", "no_dates", "idle")
_TONES = {
    "notify": "legal",
    "overdue": "overdue",
    "contradicted": "overdue",
    "extended": "ok",
    "idle": "",
    "no_dates": "",
}


@dataclass(frozen=True)
class Standing:
    equipment: Equipment
    dates: list[RuleDate]
    device_date: date | None
    states: list[str]

    @property
    def by_kind(self) -> dict[str, date]:
        return {each.kind: each.date for each in self.dates}


def badges_of(states: list[str]) -> list[tuple[str, str]]:
    return [(_TONES.get(each, "flag"), str(STATES[each])) for each in states]


def standings(equipment: QuerySet[Equipment]) -> list[Standing]:
    prompts = prompts_of(equipment)
    return [_standing(each, prompts[each.equipment.pk]) for each in dossiers(equipment)]


def _standing(dossier: Dossier, prompts: list[Prompt]) -> Standing:
    equipment, rules = dossier.equipment, rules_of(dossier.equipment.site)
    dates = rules.dates(dossier)
    devices = [due.date for each in dossier.devices if (due := rules.device_date(dossier, each))]
    states = {
        "overdue": any(day < dossier.day for day in (*devices, *(each.date for each in dates))),
        "no_dates": not dates,
        "idle": dossier.idle is not None,
    }
    if rules.has_regulator:
        scoping, is_claimed = scoping_of(dossier), equipment.article_46 and equipment.has_legal_periods
        is_whole = is_claimed and article_46.is_in_force(dossier)
        states |= {
            "notify": bool(prompts),
            "contradicted": scoping.is_contradicted,
            "scope_unknown": scoping.scope.verdict == "unknown",
            "conditions_missing": is_claimed and not is_whole,
            "extended": is_whole,
        }
    return Standing(equipment, dates, min(devices, default=None), [each for each in STATES if states.get(each)])
