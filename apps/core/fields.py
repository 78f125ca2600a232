"""Model fields that know their unit, range and wording. Migrations hold only what the database needs."""

import json
import math
import zlib
from collections.abc import Mapping
from datetime import date
from typing import Any

import brotli
import pydantic_core
from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.core import formats
from apps.core.display import label_of
from apps.core.form_fields import DayField, NumberField, PressureField
from apps.core.units import is_pressure, unit_of
from pressureguard.engine import messages
from pressureguard.engine.inputs import EARLIEST_DATE, LATEST_DATE
from pressureguard.engine.limits import Limits

Labels = Mapping[str, StrOrPromise]


class PlainField(models.Field[Any, Any]):
    """Migrates as the Django field it extends, so that rewording a label or a range needs no migration."""

    def deconstruct(self) -> Any:
        name, _path, arguments, options = super().deconstruct()
        kept = {key: value for key, value in options.items() if key in ("max_length", "null", "default", "blank")}
        return name, f"django.db.models.{self.get_internal_type()}", arguments, kept


class RangedField(PlainField):
    def __init__(self, *args: Any, limits: Limits | None = None, **kwargs: Any) -> None:
        self.limits = limits or Limits()
        super().__init__(*args, **kwargs)

    def allowed(self) -> str:
        """The range as a sentence."""
        text = formats.fill(self.limits.template, {"low": self.limits.low, "high": self.limits.high})
        in_bar = f" ({formats.quantity(self.limits.high, self.name)})" if is_pressure(self.name) else ""
        return formats.sentence(formats.with_unit(text, unit_of(self.name)) + in_bar)

    def validate(self, value: Any, model_instance: models.Model | None) -> None:
        super().validate(value, model_instance)
        if value is None:
            return
        if not math.isfinite(value):
            raise ValidationError(formats.sentence(_(messages.NOT_A_NUMBER)), code="invalid")
        if not self.limits.admit(value):
            raise ValidationError(self.allowed(), code="range")

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        options: dict[str, Any] = {
            "label": lazy(label_of, str)(self),
            "highest": self.limits.high,
            "signed": self.limits.low is None or self.limits.low < 0,
        } | kwargs
        if is_pressure(self.name):
            return super().formfield(form_class=PressureField, **options)
        return super().formfield(form_class=NumberField, unit=lazy(unit_of, str)(self.name), **options)


class QuantityField(RangedField, models.FloatField[Any, Any]):
    pass


class _WholeField(RangedField, models.IntegerField[Any, Any]):
    def to_python(self, value: Any) -> Any:
        # Django would cut 5.5 down to 5.
        if isinstance(value, float) and not value.is_integer():
            raise ValidationError(_("Enter a whole number."), code="invalid")
        return super().to_python(value)


class _DayField(PlainField, models.DateField[Any, Any]):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(form_class=DayField, **kwargs)


class _LineField(PlainField, models.CharField[Any, Any]):
    pass


class _ParagraphField(PlainField, models.TextField[Any, Any]):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(widget=forms.Textarea({"rows": 3}), **kwargs)


class _FlagField(PlainField, models.BooleanField[Any, Any]):
    pass


def json_bytes(value: Any) -> bytes:
    """Raises ValueError for NaN or infinity."""
    text = pydantic_core.to_json(value)
    # The standard library is eight times slower, but can tell these words in a text from such a number.
    if b"NaN" in text or b"Infinity" in text:
        json.dumps(value, allow_nan=False)
    return text


# No zlib stream, which earlier versions stored, starts with this byte.
_BROTLI = b"B"


class PackedJSONField(models.BinaryField[Any, Any]):
    """JSON, compressed. Unlike a JSON column it gives back keys and numbers exactly as stored, on every database."""

    def get_prep_value(self, value: Any) -> bytes:
        # Higher qualities take three times as long or more, to save a tenth.
        packed: bytes = brotli.compress(json_bytes(value), quality=1)
        return _BROTLI + packed

    def from_db_value(self, value: bytes | None, *_context: Any) -> Any:
        if value is None:
            return None
        packed = bytes(value)
        return json.loads(brotli.decompress(packed[1:]) if packed.startswith(_BROTLI) else zlib.decompress(packed))

    def to_python(self, value: Any) -> Any:
        return value


def document(help_text: str) -> "models.Field[Any, Any]":
    return PackedJSONField(help_text=help_text)


def plausible_date(value: date) -> None:
    if not EARLIEST_DATE <= value <= LATEST_DATE:
        raise ValidationError(_("Check the year: it must be from 1900 to 2200."), code="range")


def not_in_future(value: date) -> None:
    plausible_date(value)
    if value > timezone.localdate():
        raise ValidationError(_("This date must not be in the future."), code="future")


def quantity(
    label: StrOrPromise, limits: Limits, help_text: StrOrPromise = ""
) -> "models.FloatField[float | None, float | None]":
    """A number that may be left blank. A blank is null, never zero."""
    return QuantityField(label, limits=limits, help_text=help_text, null=True, blank=True)


def required_quantity(
    label: StrOrPromise, limits: Limits, help_text: StrOrPromise = "", **options: Any
) -> "models.FloatField[float, float]":
    return QuantityField(label, limits=limits, help_text=help_text, **options)


def whole(
    label: StrOrPromise, limits: Limits, help_text: StrOrPromise = "", **options: Any
) -> "models.IntegerField[int | None, int | None]":
    return _WholeField(label, limits=limits, help_text=help_text, null=True, blank=True, **options)


def required_whole(
    label: StrOrPromise, limits: Limits, help_text: StrOrPromise, default: int
) -> "models.IntegerField[int, int]":
    return _WholeField(label, limits=limits, help_text=help_text, default=default)


def day(
    label: StrOrPromise, help_text: StrOrPromise = "", *, future: bool = False
) -> "models.DateField[date | None, date | None]":
    check = plausible_date if future else not_in_future
    return _DayField(label, help_text=help_text, null=True, blank=True, validators=[check])


def required_day(
    label: StrOrPromise, help_text: StrOrPromise = "", *, future: bool = False
) -> "models.DateField[date, date]":
    return _DayField(label, help_text=help_text, validators=[plausible_date if future else not_in_future])


def line(
    label: StrOrPromise, help_text: StrOrPromise = "", *, required: bool = False, length: int = 200
) -> "models.CharField[str, str]":
    return _LineField(label, help_text=help_text, blank=not required, max_length=length)


def paragraph(label: StrOrPromise, help_text: StrOrPromise = "") -> "models.TextField[str, str]":
    return _ParagraphField(label, help_text=help_text, blank=True, max_length=10_000)


def choice(
    label: StrOrPromise, labels: Labels, help_text: StrOrPromise = "", *, required: bool = False, **options: Any
) -> "models.CharField[str, str]":
    """One code of `labels`. With a default it cannot be blank."""
    blank = not required and "default" not in options
    return _LineField(label, choices=labels, help_text=help_text, blank=blank, max_length=40, **options)


def flag(
    label: StrOrPromise, help_text: StrOrPromise = "", *, default: bool = False
) -> "models.BooleanField[bool, bool]":
    return _FlagField(label, help_text=help_text, default=default)
