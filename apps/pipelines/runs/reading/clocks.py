"""Clock positions: as text, as spreadsheet times, or as bare numbers in one of four forms."""

import re
from collections.abc import Collection
from datetime import datetime, time, timedelta
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.spreadsheets.cells import Cell, text_of
from apps.core.spreadsheets.numbers import written
from apps.core.spreadsheets.tables import Header
from apps.core.spreadsheets.understanding import CellError, Understanding
from pressureguard.engine.pipelines.matching.listing import HOURS_A_TURN

FORMS = {
    "hours": gettext_lazy("Hours: 4.5 is 04:30"),
    "hours_minutes": gettext_lazy("Hours and minutes: 4.30 is 04:30"),
    "degrees": gettext_lazy("Degrees: 135 is 04:30"),
    "day": gettext_lazy("Part of a day: 0.1875 is 04:30"),
}
_CLOCK = re.compile(r"(\d{1,2}) ?(?:[:h] ?(\d\d)?(?::(\d\d)(?:[.,]\d+)?)?|o.?clock) ?(?:[ap]\.?m\.?|h)?", re.IGNORECASE)
_DEGREES = re.compile(r"°|\bdeg", re.IGNORECASE)
_DEGREES_AN_HOUR = 30
_LAST_HOUR = 13
# A time of day that a spreadsheet holds with a date has its first day, give or take its system of dates.
_LAST_DATELESS_YEAR = 1904
_ENOUGH_TO_TELL = 10


def form_of(header: Header, cells: Collection[Cell], understanding: Understanding) -> str:
    """What the column's bare numbers are; empty if it has none."""
    values = [each.value for each in map(written, cells) if each and not each.unit]
    if not values:
        return ""
    stated: dict[str, Any] = {"note": _("The file does not state it.")}
    if _DEGREES.search(header.text):
        stated = {"found": "degrees"}
    elif sum(each >= _LAST_HOUR for each in values) > len(values) / 2:
        stated["assumed"] = "degrees"
    elif 0 < max(values) < _LAST_HOUR / 24:
        stated["assumed"] = "day"
    else:
        is_sexagesimal = all(each % 1 < 0.595 for each in values) and len({each % 1 for each in values}) > 2
        is_likely = len(values) >= _ENOUGH_TO_TELL or "mm" in header.text.lower()
        stated["assumed"] = "hours_minutes" if is_sexagesimal and is_likely else "hours"
    label = _("Unit of “{column}”").format(column=header.name)
    return understanding.decide(f"unit:{header.key}", label, FORMS, **stated)


def hours_of(cell: Cell, form: str) -> float:
    """Raises CellError."""
    hours = _hours(cell, form)
    if hours is None or not 0 <= hours < _LAST_HOUR:
        raise CellError(_("“{cell}” is not a clock position, such as 04:30.").format(cell=text_of(cell)))
    return round(hours * 60) % (HOURS_A_TURN * 60) / 60


def _hours(cell: Cell, form: str) -> float | None:
    if isinstance(cell, datetime) and cell.year <= _LAST_DATELESS_YEAR:
        cell = cell.time()
    if isinstance(cell, time):
        return cell.hour + cell.minute / 60 + cell.second / 3600
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 3600
    if isinstance(cell, str) and (parts := _CLOCK.fullmatch(cell)):
        hour, minute, second = (int(each or 0) for each in parts.groups())
        return hour + minute / 60 + second / 3600 if max(minute, second) < 60 else None
    number = written(cell)
    if number is None or (number.unit and not _DEGREES.match(number.unit)):
        return None
    if number.unit or form == "degrees":
        return number.value / _DEGREES_AN_HOUR if number.value <= 360 else None
    if form == "hours_minutes":
        return number.value // 1 + number.value % 1 / 0.6 if number.value % 1 < 0.595 else None
    return number.value * 24 if form == "day" else number.value
