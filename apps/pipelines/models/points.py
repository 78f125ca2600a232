"""A curve as one field: a list of points, which people paste from a spreadsheet."""

import math
import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core import formats
from apps.core.fields import PlainField
from apps.core.parsing import parse_number
from pressureguard.engine.limits import Limits

Point = dict[str, float]
MOST_POINTS = 20_000
_SHOWN_WHOLE = 8


class PastedPointsField(forms.CharField):
    """Two numbers a line."""

    widget = forms.Textarea({"rows": 6, "spellcheck": "false"})

    def __init__(self, *, axes: Mapping[str, Limits], **kwargs: Any) -> None:
        self.axes = axes
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return "\n".join("\t".join(formats.exact(each[key], grouped=False) for key in self.axes) for each in value)

    def to_python(self, value: Any) -> Any:
        lines = enumerate(str(self.prepare_value(value) or "").splitlines(), 1)
        return [self._point(number, line.strip()) for number, line in lines if line.strip()]

    def _point(self, number: int, line: str) -> Point:
        cells = re.split(r"\s*[\t;]\s*" if re.search(r"[\t;]", line) else r",?\s+", line)
        try:
            if len(cells) != len(self.axes):
                raise ValidationError(_("Give two numbers, with a tab or a semicolon between them."))
            return {
                key: parse_number(cell, highest=limits.high)
                for (key, limits), cell in zip(self.axes.items(), cells, strict=True)
            }
        except ValidationError as error:
            raise ValidationError(_("Line {line}: {message}").format(line=number, message=error.messages[0])) from error


class PointsField(PlainField, models.JSONField):
    """Each point is an object with the keys of `axes`, as the engine takes it."""

    def __init__(self, *args: Any, axes: Mapping[str, Limits] | None = None, **kwargs: Any) -> None:
        self.axes = axes or {}
        super().__init__(*args, **kwargs)

    def clean(self, value: Any, model_instance: models.Model | None) -> list[Point]:
        is_shaped = isinstance(value, list) and all(
            isinstance(each, dict) and each.keys() == self.axes.keys() for each in value
        )
        if not is_shaped:
            raise ValidationError(_("Give a list of points, each with {keys}.").format(keys=", ".join(self.axes)))
        if not 2 <= len(value) <= MOST_POINTS:
            raise ValidationError(_("Give from 2 to {most} points.").format(most=formats.exact(MOST_POINTS)))
        for number, point in enumerate(value, 1):
            for key, limits in self.axes.items():
                given = point[key]
                if type(given) not in (int, float) or not -math.inf < given < 1e15 or not limits.admit(given):
                    allowed = formats.fill(limits.template, {"low": limits.low, "high": limits.high})
                    message = _("Point {number}: “{value}” {allowed}.")
                    raise ValidationError(message.format(number=number, value=given, allowed=allowed))
        return [{key: float(point[key]) for key in self.axes} for point in value]

    def show(self, value: list[Point]) -> str:
        texts = [
            " → ".join(formats.quantity(each[key], key, None) for key in self.axes) for each in value[:_SHOWN_WHOLE]
        ]
        if len(value) <= _SHOWN_WHOLE:
            return "\n".join(texts)
        return ngettext("{count} point", "{count} points", len(value)).format(count=formats.exact(len(value)))

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        label = capfirst(self.verbose_name)
        return PastedPointsField(axes=self.axes, label=label, help_text=self.help_text, required=not self.blank)
