"""Form fields that take numbers, pressures and dates as engineers type them, and give back what was typed."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.parsing import parse_number
from apps.core.units import BAR_PER_MPA, from_bar, to_bar


class NumberInput(forms.TextInput):
    """A text box: a browser's own number box drops a decimal comma that is not its locale's."""

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"class": "number", "autocomplete": "off", **(attrs or {})})

    def format_value(self, value: Any) -> str | None:
        return formats.exact(value, grouped=False) if isinstance(value, int | float) else super().format_value(value)


class NumberField(forms.Field):
    widget = NumberInput

    def __init__(self, *, highest: float | None = None, signed: bool = False, unit: Any = "", **kwargs: Any) -> None:
        self.highest, self.signed, self.unit = highest, signed, unit
        super().__init__(**kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's decimal keypad has no minus sign.
        return {} if self.signed else {"inputmode": "decimal"}

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        return float(value) if isinstance(value, int | float) else parse_number(value, highest=self.highest)


class PressureInput(forms.MultiWidget):
    def __init__(self) -> None:
        unit = forms.Select({"class": "unit", "aria-label": _("Unit of pressure")}, [("bar", "bar"), ("MPa", "MPa")])
        super().__init__({"": NumberInput({"inputmode": "decimal"}), "unit": unit})

    def decompress(self, value: float | None) -> list[Any]:
        return [None if value is None else to_bar(value), "bar"]

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"


class PressureField(NumberField):
    """Typed in bar or MPa, cleaned to MPa. A unit typed after the number wins over the one in the list."""

    widget = PressureInput  # type: ignore[assignment]

    def to_python(self, value: Sequence[str | None] | None) -> float | None:
        text, chosen_unit = value or (None, None)
        if not text or not text.strip():
            return None
        typed_unit = re.search(r"(bar|mpa)\s*g?$", text.strip(), re.IGNORECASE)
        unit = (typed_unit[1] if typed_unit else chosen_unit or "").lower()
        text = text.strip()[: typed_unit.start()] if typed_unit else text
        if unit == "bar":
            return from_bar(parse_number(text, highest=self.highest and self.highest * BAR_PER_MPA))
        if unit == "mpa":
            return parse_number(text, highest=self.highest)
        raise ValidationError(_("Choose bar or MPa."), code="invalid")


class DayInput(forms.TextInput):
    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"class": "day", "placeholder": _("dd/mm/yyyy"), "autocomplete": "off", **(attrs or {})})

    def format_value(self, value: Any) -> str | None:
        return formats.day(value) if isinstance(value, date) else super().format_value(value)


class DayField(forms.DateField):
    """Day first or ISO, in every language."""

    widget = DayInput
    input_formats = ["%Y-%m-%d", "%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y"]
    default_error_messages = {"invalid": _("Enter a date such as 28/05/2025 or 2025-05-28.")}
