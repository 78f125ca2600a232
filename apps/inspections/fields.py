"""The two parts of an inspection that are more than one value."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.core.fields import PlainField
from apps.equipment.labels.corrosion import GRADED
from apps.inspections.labels import FLAGS, GRADES
from apps.inspections.techniques import TECHNIQUES


class TechniquesField(PlainField, models.JSONField):
    """A list of technique codes."""

    def clean(self, value: Any, model_instance: models.Model | None) -> list[str]:
        if not isinstance(value, list) or not all(isinstance(code, str) and code in TECHNIQUES for code in value):
            raise ValidationError(_("Choose among: {codes}.").format(codes=", ".join(TECHNIQUES)))
        return [code for code in TECHNIQUES if code in value]

    def show(self, value: list[str]) -> str:
        return ", ".join(str(TECHNIQUES[code]) for code in value)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        options: dict[str, Any] = {"choices": TECHNIQUES, "widget": forms.CheckboxSelectMultiple, "required": False}
        return forms.MultipleChoiceField(label=capfirst(self.verbose_name), **options)


class GradesField(PlainField, models.JSONField):
    """Mechanism to grade, for the mechanisms that the inspection looked for."""

    def clean(self, value: Any, model_instance: models.Model | None) -> dict[str, str]:
        if not isinstance(value, dict) or not all(key in GRADED and value[key] in list(GRADES) for key in value):
            message = _("Give a grade from a to e for any of: {codes}.")
            raise ValidationError(message.format(codes=", ".join(GRADED)))
        return value

    def show(self, value: dict[str, str]) -> str:
        return ", ".join(f"{label} {value[key].upper()}" for key, label in GRADED.items() if key in value)


class FlagsField(PlainField, models.CharField[Any, Any]):
    """Codes of reading flags, with a space between them."""

    def show(self, value: str) -> str:
        return ", ".join(str(FLAGS.get(code, code)) for code in value.split())
