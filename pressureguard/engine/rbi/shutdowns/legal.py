"""The ways in which one equipment can meet its legal dates, each of which sets the next."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from pressureguard.engine.dates import add_months
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.regulations import decree_21_261 as decree

PLAIN_MONTHS = 36
# Inside `Visit`, `date` is a field.
Day = date

_add_months = lru_cache(maxsize=1 << 14)(add_months)


class Dues(NamedTuple):
    inspection: date
    requalification: date


class Visit(NamedTuple):
    """A regulatory inspection, or a requalification, which holds one. `slot` counts the equipment's own windows."""

    date: Day
    slot: int | None
    is_requalification: bool
    dues: Dues

    @property
    def due_date(self) -> Day:
        return min(self.dues) if self.is_requalification else self.dues.inspection

    @property
    def duty_due(self) -> str:
        """The one that falls on `due_date`. A requalification may be brought forward to an inspection's date."""
        return "requalification" if self.dues.requalification <= self.due_date else "regulation"


class Duties(NamedTuple):
    """Visits that together meet every legal date of the period."""

    visits: tuple[Visit, ...] = ()

    @property
    def stops(self) -> list[Visit]:
        """Those outside any window."""
        return [each for each in self.visits if each.slot is None]


class Law(NamedTuple):
    first: Dues
    inspection_months: int
    requalification_months: int

    def after(self, visit: Visit) -> Dues:
        requalification = visit.dues.requalification
        if visit.is_requalification:
            requalification = _add_months(visit.date, self.requalification_months)
        return Dues(_add_months(visit.date, self.inspection_months), requalification)


def law_of(regulation: decree.Regulation) -> Law:
    return Law(
        Dues(decree.inspection_period(regulation).due, decree.requalification_due(regulation)[0]),
        decree.inspection_months(regulation.kind, extended=regulation.article_46),
        decree.requalification_period(regulation).months,
    )


def lawful_duties(study: RbiInput, windows: Sequence[date], start: date, end: date) -> list[Duties]:
    """Every way that has nothing to spare, among those with the fewest stops, then requalifications in them."""
    if study.regulation is None:
        return [Duties()]
    law, bounds = law_of(study.regulation), [*windows, end + timedelta(days=1)]

    def onward(visits: tuple[Visit, ...], dues: Dues, slot: int, stops: int, needed: Dues) -> Iterator[Duties]:
        """A next visit on or before its date in `needed` would make the last one of its kind useless."""
        day = max(min(dues), start)
        is_stop = day < bounds[slot]
        if is_stop and not stops:
            return
        if not is_stop:
            if slot == len(windows):
                yield Duties(visits)
                return
            yield from onward(visits, dues, slot + 1, stops, needed)
            day = bounds[slot]
        if day <= needed.inspection:
            return
        place, following = (None, slot) if is_stop else (slot, slot + 1)
        if dues.inspection <= end and day < dues.requalification:
            visit, now_needed = Visit(day, place, False, dues), Dues(dues.inspection, needed.requalification)
            yield from onward((*visits, visit), law.after(visit), following, stops - is_stop, now_needed)
        if needed.requalification < day and dues.requalification <= end:
            visit, now_needed = Visit(day, place, True, dues), Dues(date.min, dues.requalification)
            yield from onward((*visits, visit), law.after(visit), following, stops - is_stop, now_needed)

    tries = (list(onward((), law.first, 0, stops, Dues(date.min, date.min))) for stops in count())
    found = next(found for found in tries if found)
    # A stop uses no window's hours, so the search would otherwise fill it with a pressure test that can wait.
    tests = [sum(each.is_requalification for each in duties.stops) for duties in found]
    return [duties for duties, number in zip(found, tests, strict=True) if number == min(tests)]


def plain_visits(study: RbiInput, start: date, end: date) -> Iterator[Visit]:
    """Every 36 months, or sooner where the law without article 46 asks, whatever the windows."""
    if study.regulation:
        law = law_of(study.regulation.model_copy(update={"article_46": False}))
    else:
        last = min(
            each.mechanisms.thinning.last_effective_inspection(each.in_service_date, study.rbi_date)
            for each in study.components
        )
        law = Law(Dues(add_months(last, PLAIN_MONTHS), date.max), PLAIN_MONTHS, 0)
    dues = law.first
    while (day := max(min(dues), start)) <= end:
        is_last_before = dues.requalification < _add_months(day, law.inspection_months)
        visit = Visit(day, None, is_last_before and dues.requalification <= end, dues)
        yield visit
        dues = law.after(visit)
