from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core import formats
from apps.core.tables import DayColumn, NumberColumn, SearchFilter, Table
from apps.studies.kinds import KINDS
from apps.studies.models import Study, StudyRevision


class StudyTable(Table):
    name = tables.Column(_("Study"), linkify=True)
    kind = tables.Column(_("Kind"))
    subject = tables.Column(_("Subject"), accessor="subject_id", order_by=("subject_type", "subject_id"))
    revision = NumberColumn(_("Revision"), "latest__number", digits=None)
    result = tables.Column(_("Result"), accessor="latest", orderable=False)
    state = tables.TemplateColumn(template_name="studies/state.html", verbose_name=_("State"), order_by="latest__state")
    run_at = DayColumn(_("Last run"), "latest__created_at")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._subjects: dict[tuple[str, int], Any] = {}

    def render_kind(self, record: Study) -> str:
        return str(record.definition.label)

    def value_subject(self, record: Study) -> str:
        return str(self._subject(record))

    def render_subject(self, record: Study) -> str:
        subject = self._subject(record)
        return format_html('<a href="{}">{}</a>', subject.get_absolute_url(), subject)

    def value_result(self, record: Study, value: StudyRevision) -> str:
        return record.definition.headline(value.summary) or formats.BLANK

    def render_result(self, record: Study, value: StudyRevision) -> str:
        text = record.definition.headline(value.summary) or _("Open the result")
        return format_html('<a href="{}">{}</a>', value.get_absolute_url(), text)

    def value_state(self, record: Study) -> str:
        return record.latest.status if record.latest else str(pgettext_lazy("study", "Draft"))

    def _subject(self, study: Study) -> Any:
        key = (study.subject_type, study.subject_id)
        if key not in self._subjects:
            self._subjects[key] = study.subject
        return self._subjects[key]


def _states() -> list[tuple[str, Any]]:
    shown = [each for each in StudyRevision.State.choices if each[0] != StudyRevision.State.SUPERSEDED]
    return [("draft", pgettext_lazy("study", "Draft")), *shown, ("stale", pgettext_lazy("study", "Stale"))]


def in_state(studies: QuerySet[Any], _name: str, state: str) -> QuerySet[Any]:
    special: dict[str, dict[str, Any]] = {"draft": {"latest": None}, "stale": {"latest__is_stale": True}}
    return studies.filter(**special.get(state, {"latest__state": state}))


def state_filter() -> django_filters.ChoiceFilter:
    return django_filters.ChoiceFilter(label=_("State"), choices=_states(), method=in_state)


class StudyFilter(SearchFilter):
    search_fields = ["name", "description", "latest__subject_name"]
    kind = django_filters.ChoiceFilter(
        label=_("Kind"), choices=lambda: [(code, kind.label) for code, kind in KINDS.items()]
    )
    standing = state_filter()
