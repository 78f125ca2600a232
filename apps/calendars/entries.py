"""A site's dates from every source, and the filter that the pages, the exports and the API share."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Membership, Site, User
from apps.calendars.models import StoredDue
from apps.calendars.sources import with_staleness
from apps.calendars.storing import stored_dues
from apps.core.dues import SOURCES
from apps.core.form_fields import DayField
from apps.rbi.models import Standing

SOON = timedelta(days=30)
STATES = {"overdue": _("Overdue"), "soon": _("Within 30 days"), "later": _("Later")}
_ORDER = ("date", "tag", "key")
_READ = ("key", "date", "is_legal", "source", "title", "url", "equipment_id", "tag", "assignee_id")


@dataclass(slots=True)
class Entry:
    """`key` is unique in its site and stays when the date moves."""

    key: str
    date: date
    state: str
    is_legal: bool
    source: str
    kind: str
    title: str
    url: str
    equipment_id: int | None
    tag: str
    assignee_id: int | None
    assignee: str

    @property
    def state_label(self) -> str:
        return str(STATES[self.state])


class Entries:
    """Stored dates, read only as far as they are asked for."""

    def __init__(self, stored: QuerySet[StoredDue]) -> None:
        self.stored, self.today = stored.order_by(*_ORDER), timezone.localdate()

    def where(self, *conditions: Q, **lookups: Any) -> "Entries":
        return Entries(self.stored.filter(*conditions, **lookups))

    def in_state(self, state: str) -> Q:
        soon = self.today, self.today + SOON
        return {"overdue": Q(date__lt=soon[0]), "soon": Q(date__range=soon), "later": Q(date__gt=soon[1])}[state]

    def sort(self, column: str, *, descending: bool) -> None:
        key = F({"kind": "source", "assignee": "assignee__name"}.get(column, column))
        blanks_last = {"nulls_last": True} if column == "assignee" else {}
        self.stored = self.stored.order_by(key.desc(**blanks_last) if descending else key.asc(**blanks_last), *_ORDER)

    @cached_property
    def counts(self) -> dict[str, int]:
        """By state, and `legal_missed`."""
        conditions = {state: self.in_state(state) for state in STATES}
        conditions["legal_missed"] = conditions["overdue"] & Q(is_legal=True)
        return self.stored.aggregate(**{name: Count("date", filter=each) for name, each in conditions.items()})

    def by_day(self) -> list[tuple[date, int, int]]:
        """Each day with its number of dates, and of legal ones. The same pass settles `counts`."""
        by_date = self.stored.order_by("date").values_list("date")
        days = list(by_date.annotate(Count("date"), legal=Count("date", filter=Q(is_legal=True))))
        self.counts = dict.fromkeys((*STATES, "legal_missed"), 0)
        for day, count, legal in days:
            self.counts[self._state_on(day)] += count
            self.counts["legal_missed"] += legal if day < self.today else 0
        return days

    def _state_on(self, day: date) -> str:
        return "overdue" if day < self.today else "soon" if day <= self.today + SOON else "later"

    def __len__(self) -> int:
        return sum(self.counts[state] for state in STATES)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self[:])

    def __getitem__(self, part: slice) -> list[Entry]:
        kinds = {name: str(source.label) for name, source in SOURCES.items()}
        rows = list(self.stored.values(*_READ)[part])
        assigned = User.objects.filter(pk__in={row["assignee_id"] for row in rows})
        names = dict(assigned.values_list("pk", "name"))
        marked = Standing.objects.filter(pk__in={row["equipment_id"] for row in rows}, is_stale=True)
        stale = set(marked.values_list("pk", flat=True))
        for row in rows:
            row["title"] = with_staleness(row["source"], row["title"], is_stale=row["equipment_id"] in stale)
        return [
            Entry(
                state=self._state_on(row["date"]),
                kind=kinds.get(row["source"], ""),
                assignee=names.get(row["assignee_id"], ""),
                **row,
            )
            for row in rows
        ]


def entries_of(site: Site) -> Entries:
    """Earliest first, in the active language. The caller has checked that its reader may see the site."""
    return Entries(stored_dues(site))


def legal_first(entries: Iterable[Entry]) -> list[Entry]:
    """For a list that is cut short: a legal date is the last to be left out."""
    return sorted(entries, key=lambda each: not each.is_legal)


class EntryFilter(forms.Form):
    q = forms.CharField(label=_("Search"), widget=forms.SearchInput, required=False)
    state = forms.ChoiceField(label=_("State"), choices=[("", _("All")), *STATES.items()], required=False)
    legal = forms.ChoiceField(
        label=_("Legal date"), choices=[("", _("All")), ("true", _("Yes")), ("false", _("No"))], required=False
    )
    source = forms.ChoiceField(label=_("Kind"), required=False)
    assignee = forms.TypedChoiceField(label=_("Assigned to"), coerce=int, required=False)
    since = DayField(label=_("From the date"), required=False)
    until = DayField(label=_("To the date"), required=False)

    def __init__(self, data: Any, site: Site) -> None:
        super().__init__(data)
        self.site = site
        members = Membership.objects.filter(organisation=site.organisation_id).values_list("user", "user__name")
        kinds = [(name, source.label) for name, source in SOURCES.items()]
        for name, choices in (("source", kinds), ("assignee", members)):
            self.fields[name].choices = [("", _("All")), *choices]  # type: ignore[attr-defined]

    def clean_until(self) -> date | None:
        since = self.cleaned_data.get("since")
        until: date | None = self.cleaned_data["until"]
        if since and until and until < since:
            raise forms.ValidationError(_("This must not be before the first date."))
        return until

    def entries(self) -> Entries:
        """Empty if the filter is not valid."""
        if not self.is_valid():
            return Entries(StoredDue.objects.none())
        asked, entries = self.cleaned_data, entries_of(self.site)
        lookups = {
            "search_text__contains": asked["q"].casefold(),
            "date__gte": asked["since"],
            "date__lte": asked["until"],
            "source": asked["source"],
            "assignee": asked["assignee"],
        }
        entries = entries.where(**{lookup: value for lookup, value in lookups.items() if value})
        if asked["legal"]:
            entries = entries.where(is_legal=asked["legal"] == "true")
        return entries.where(entries.in_state(asked["state"])) if asked["state"] else entries
