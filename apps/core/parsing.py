"""Numbers as people type them."""

import math
import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.core.formats import decimal_mark

_NUMBER = re.compile(r"[+-]?((\d+|\d{1,3}( \d{3})+)([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def parse_number(text: str, *, highest: float | None = None) -> float:
    """Read `4.65`, `4,65` or `20 000`.

    `20,000` in English and `20.000` in French could be twenty or twenty thousand. They are refused, unless
    `highest`, the greatest value allowed, rules out the larger reading.
    """
    tidy = re.sub(r"\s+", " ", text.strip()).replace("\N{MINUS SIGN}", "-")
    value = float(tidy.replace(" ", "").replace(",", ".")) if _NUMBER.fullmatch(tidy) else math.nan
    if not math.isfinite(value):
        raise ValidationError(_("Enter a number, such as 4.65 or 4,65 or 20 000."), code="invalid")
    doubtful = _MAYBE_THOUSANDS.fullmatch(tidy)
    if doubtful and doubtful[1] != decimal_mark() and (highest is None or abs(value) * 1000 <= highest):
        whole, decimal = tidy.replace(doubtful[1], ""), tidy.replace(doubtful[1], decimal_mark())
        message = _("“{typed}” can be read in two ways. Type {whole} or {decimal}.")
        raise ValidationError(message.format(typed=tidy, whole=whole, decimal=decimal), code="ambiguous")
    return value
