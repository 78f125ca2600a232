"""A field's label and value as text, the same on a page, in the history and in a document."""

from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.core import formats

_BLANKS: tuple[Any, ...] = ("", [], {})


def capitalised(name: str) -> str:
    return name if name.startswith("pH") else str(capfirst(name))


def label_of(field: "models.Field[Any, Any]") -> str:
    return capitalised(str(field.verbose_name))


def is_blank(value: Any) -> bool:
    return value is None or value in _BLANKS


def show(field: "models.Field[Any, Any]", value: Any) -> str:
    """`value` is as `Record.snapshot` gives it."""
    if is_blank(value):
        return formats.BLANK
    if hasattr(field, "show"):
        return str(field.show(value))
    if field.is_relation:
        return ", ".join(each["name"] for each in (value if isinstance(value, list) else [value]))
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int | float):
        return formats.quantity(value, field.name, digits=None)
    return formats.day(value) if isinstance(field, models.DateField) else str(value)
