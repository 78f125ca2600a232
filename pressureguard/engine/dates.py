"""Calendar arithmetic."""

from calendar import monthrange
from datetime import date

DAYS_PER_YEAR = 365.25


def add_months(start: date, months: int) -> date:
    """The same day `months` later, or that month's last day when it has no such day."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))
