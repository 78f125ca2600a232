"""Dates gathered by period: what is overdue, each of the next twelve months, then each year."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from django.db.models.expressions import RawSQL
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.calendars.entries import Entries, Entry
from pressureguard.engine.dates import add_months

MONTHS = 12
SHOWN = 5


@dataclass
class Period:
    label: str
    since: date | None
    until: date
    count: int = 0
    legal_count: int = 0
    shown: list[Entry] = field(default_factory=list)

    @property
    def other_count(self) -> int:
        return self.count - self.legal_count


def periods_of(entries: Entries, today: date) -> list[Period]:
    """An empty month keeps its place, so that the gaps show."""
    day = timedelta(days=1)
    periods = [Period(_("Overdue"), None, today - day)]
    for months in range(MONTHS):
        first = add_months(today.replace(day=1), months)
        periods.append(Period(str(capfirst(date_format(first, "F Y"))), max(first, today), add_months(first, 1) - day))
    index, beyond = 0, periods[-1].until + day
    for due, count, legal in entries.by_day():
        if due > periods[-1].until:
            since = max(date(due.year, 1, 1), beyond)
            label = str(due.year) if since.month == 1 else _("Rest of {year}").format(year=due.year)
            periods.append(Period(label, since, date(due.year, 12, 31)))
        while due > periods[index].until:
            index += 1
        period = periods[index]
        period.count, period.legal_count = period.count + count, period.legal_count + legal
    _show_first(entries, [each for each in periods if each.count])
    return periods


def _show_first(entries: Entries, periods: list[Period]) -> None:
    """A legal date is the last to be left out."""
    firsts = []
    for period in periods:
        within = entries.stored.filter(date__range=(period.since or date.min, period.until))
        legal = min(period.legal_count, SHOWN)
        for is_legal, count in ((True, legal), (False, min(period.other_count, SHOWN - legal))):
            if count:
                firsts.append(within.filter(is_legal=is_legal).values("pk")[:count].query.sql_with_params())
    if not firsts:
        return
    # Django refuses a union of sliced queries on SQLite, and an OR of them reads the whole table.
    union = " UNION ALL ".join(f"SELECT * FROM ({sql}) AS part" for sql, _values in firsts)
    ids = RawSQL(union, [value for _sql, values in firsts for value in values])
    for entry in entries.where(pk__in=ids):
        next(each for each in periods if entry.date <= each.until).shown.append(entry)
