"""Numbers and dates as people read them, in the active language."""

import re
from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.formats import get_format
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext

from apps.core.units import as_shown, shown_unit_of

BLANK = "—"
NO_BREAK = "\N{NO-BREAK SPACE}"
# A space in both languages: a comma between thousands would read as a decimal mark in French.
THOUSANDS = "\N{NARROW NO-BREAK SPACE}"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_ISO_DATE = re.compile(r"\d{4}-\d{2}-\d{2}")


def decimal_mark() -> str:
    return str(get_format("DECIMAL_SEPARATOR"))


def _written(value: Decimal, *, grouped: bool = True) -> str:
    text = format(value.normalize() + 0, ",f" if grouped and abs(value) >= 10_000 else "f")
    return text.replace(",", THOUSANDS).replace(".", decimal_mark())


def number(value: float | None, digits: int = 4) -> str:
    """A computed value to `digits` significant digits; very small and very large ones as a power of ten."""
    if value is None:
        return BLANK
    if value and not 1e-3 <= abs(value) < 1e12:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        power = str(int(exponent)).translate(_SUPERSCRIPTS)
        return f"{_written(Decimal(mantissa))}{NO_BREAK}×{NO_BREAK}10{power}"
    return _written(Decimal(f"{value:.{digits}g}"))


def exact(value: float | None, *, grouped: bool = True) -> str:
    """An entered value with all its digits."""
    return BLANK if value is None else _written(Decimal(repr(value)), grouped=grouped)


def with_unit(text: str, unit: str) -> str:
    return f"{text}{NO_BREAK}{unit}" if unit else text


def quantity(value: float | None, key: str, digits: int | None = 4) -> str:
    """A value with the unit that its key names. With `digits` None it is not rounded."""
    if value is None:
        return BLANK
    shown = as_shown(key, value)
    return with_unit(exact(shown) if digits is None else number(shown, digits), shown_unit_of(key))


def day(value: date | str | None) -> str:
    """dd/mm/yyyy in French. ISO in English, where day and month could be taken for each other."""
    if not value:
        return BLANK
    parsed = date.fromisoformat(value) if isinstance(value, str) else value
    return f"{parsed:%d/%m/%Y}" if (get_language() or "").startswith("fr") else f"{parsed:%Y-%m-%d}"


def moment(value: datetime | None) -> str:
    if value is None:
        return BLANK
    local = timezone.localtime(value)
    return f"{day(local.date())}{NO_BREAK}{local:%H:%M}"


def fill(template: str, parameters: Mapping[str, Any]) -> str:
    """Translate a stored or engine template and write its numbers and dates in the active language."""
    return gettext(template).format(**{name: _parameter(value) for name, value in parameters.items()})


def _parameter(value: Any) -> Any:
    if isinstance(value, float):
        return number(value, 6)
    return day(value) if isinstance(value, str) and _ISO_DATE.fullmatch(value) else value


def sentence(text: str) -> str:
    return f"{capfirst(text).removesuffix('.')}."
