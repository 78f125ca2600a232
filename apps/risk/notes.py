"""What a site's figures leave out or assume, in words, for the pages and the workbook."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _

from apps.risk import labels
from apps.risk.outlook import Outlook


class Note(NamedTuple):
    code: str
    count: int  # type: ignore[assignment]
    text: str
    is_left_out: bool


def notes_of(outlook: Outlook) -> list[Note]:
    left_out = {
        "unassessed": _("Never assessed: their risk is unknown, and is in none of these figures."),
        "outside_period": _("This date is outside the period of their assessment: they are in none of these figures."),
        "no_costs": _("No costs on record: in the matrix, but not in the financial risk."),
    }
    drafts = (
        _("The plan of their latest assessment is not approved, and is counted as if it were.")
        if outlook.question.plans == "all"
        else _("The plan of their latest assessment is not approved: counted with no plan.")
    )
    texts = left_out | {
        "stale": _("Stale: counted as last assessed, though their records have changed since."),
        "unapproved": drafts,
        "altered": _("Their plan drops or puts off an inspection: counted without the plan."),
        "late": _("Their planned inspection is past its date: the figures with the plans take it as done."),
        "recoloured": _("Assessed with another matrix: shown here in the organisation's present one."),
    }
    return [
        Note(code, outlook.gaps[code], text, code in left_out) for code, text in texts.items() if outlook.gaps[code]
    ]


def preamble(outlook: Outlook, filters: forms.Form) -> Iterator[list[Any]]:
    """A workbook travels without the page that says what it holds."""
    yield [_("Site"), str(outlook.site)]
    if outlook.site.is_invented:
        yield [_("Invented data"), _("Yes")]
    question = outlook.question
    used = {"date": question.day, "measure": outlook.measure, "plans": question.plans}
    for name, value in (filters.cleaned_data | used).items():
        choices = {str(key): label for key, label in getattr(filters.fields[name], "choices", ())}
        if value:
            yield [filters.fields[name].label, choices.get(str(value), value)]
    yield [_("Equipment in the figures"), len(outlook.ids)]
    yield from ([label, outlook.sides[side].total] for side, label in labels.SIDES.items())
    yield from ([note.text, note.count] for note in notes_of(outlook))
