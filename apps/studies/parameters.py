"""What the user states for a study. Each value has a field of `apps.core.fields`, which words it and checks it.

A dot in a key nests the value: "stations.7.is_stopped" is stored as {"stations": {"7": {"is_stopped": ...}}}.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.core.display import is_blank, label_of, show
from pressureguard.engine.inputs import Json

Fields = Mapping[str, "models.Field[Any, Any]"]
PREFIX = "parameters."
_JSON_TYPES: dict[str, tuple[type, ...]] = {
    "FloatField": (int, float),
    "IntegerField": (int, float),
    "BooleanField": (bool,),
    **dict.fromkeys(("CharField", "TextField", "DateField"), (str,)),
}


@dataclass(frozen=True)
class Group:
    """A section of the form. A `folded` one holds what most users leave alone."""

    title: StrOrPromise
    fields: Fields
    note: StrOrPromise = ""
    folded: bool = False

    def __post_init__(self) -> None:
        for key, field in self.fields.items():
            field.set_attributes_from_name(key)


class Pick(models.Field[Any, Any]):
    """One of `records`, or with `many` several, held by id. `records` must all be the subject's or its site's."""

    def __init__(
        self,
        label: StrOrPromise,
        records: "models.QuerySet[Any]",
        help_text: StrOrPromise = "",
        *,
        required: bool = False,
        many: bool = False,
    ) -> None:
        self.records, self.many = records, many
        super().__init__(label, help_text=help_text, null=not required, blank=not required)

    @cached_property
    def names(self) -> dict[int, str]:
        return {each.pk: str(each) for each in self.records}

    def to_python(self, value: Any) -> Any:
        ids = value if self.many else [value]
        if not isinstance(ids, list) or any(type(each) is not int or each not in self.names for each in ids):
            raise ValidationError(_("This is not among the records that can be chosen here."), code="invalid")
        return sorted(set(ids)) if self.many else value

    def show(self, value: Any) -> str:
        return ", ".join(self.names.get(each, f"#{each}") for each in (value if self.many else [value]))

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        options: Json = {
            "label": label_of(self),
            "help_text": self.help_text,
            "required": not self.blank,
            "coerce": int,
        }
        if self.many:
            choices = list(self.names.items())
            return forms.TypedMultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **options)
        return forms.TypedChoiceField(choices=[("", "---------"), *self.names.items()], empty_value=None, **options)


def fields_in(groups: Iterable[Group]) -> Fields:
    return {key: field for group in groups for key, field in group.fields.items()}


def flat(values: Json, above: str = "") -> Json:
    found: Json = {}
    for key, value in values.items():
        found |= flat(value, f"{above}{key}.") if isinstance(value, dict) else {f"{above}{key}": value}
    return found


def nested(values: Json) -> Json:
    found: Json = {}
    for key, value in values.items():
        *parents, last = key.split(".")
        holder = found
        for parent in parents:
            holder = holder.setdefault(parent, {})
        holder[last] = value
    return found


def plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else None if is_blank(value) else value


def with_defaults(fields: Fields, values: Json) -> Json:
    """By key, a value for each field and for nothing else. A blank is None."""
    given = {key: plain(value) for key, value in flat(values).items()}
    defaults = {key: plain(field.get_default()) for key, field in fields.items() if field.has_default()}
    return {key: defaults.get(key) if given.get(key) is None else given[key] for key in fields}


def checked(fields: Fields, values: Json, *, is_draft: bool) -> Json:
    """The values as they are stored. A draft may leave a required one blank."""
    found, errors = with_defaults(fields, values), {}
    for key, field in fields.items():
        try:
            found[key] = _cleaned(field, found[key], is_draft)
        except ValidationError as error:
            errors[PREFIX + key] = error
    if errors:
        raise ValidationError(errors)
    return nested(found)


def _cleaned(field: "models.Field[Any, Any]", value: Any, is_draft: bool) -> Any:
    if value is None:
        if not is_draft and not field.blank:
            raise ValidationError(_("This field is required."), code="required")
        return None
    # Django would read true as 1 and a list as its text.
    if type(value) not in _JSON_TYPES.get(field.get_internal_type(), (type(value),)):
        raise ValidationError(_("This is not the right type of value."), code="invalid")
    try:
        return plain(field.clean(value, None))
    except OverflowError as error:
        raise ValidationError(_("This is not the right type of value."), code="invalid") from error


def stated(groups: Iterable[Group], values: Json) -> Iterator[tuple[StrOrPromise, list[tuple[str, str]]]]:
    """The labels and texts of each group. A blank is left out, unless it is required: its text is then empty."""
    given = flat(values)
    for group in groups:
        held = [(field, given[key]) for key, field in group.fields.items() if key in given]
        wanted = [(field, value) for field, value in held if value is not None or not field.blank]
        shown = [(field, value) for field, value in wanted if not (group.folded and value is False)]
        if shown:
            yield group.title, [(label_of(each), "" if value is None else show(each, value)) for each, value in shown]
