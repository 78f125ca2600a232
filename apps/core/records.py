"""The base of everything an organisation owns, and the one way to ask for it."""

from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _

from apps.core.display import is_blank
from apps.core.rights import Actor, Right

_Record = TypeVar("_Record", bound="Record", covariant=True)
_PLAIN = (str, float, int)


class RecordQuerySet(models.QuerySet[_Record]):
    def permitted(self, user: Actor, right: Right) -> Self:
        """The records on which `user` has `right`. Every query of a page, the API or a job starts here."""
        return self.filter(**{f"{self.model.lookup_to('organisation')}__in": user.organisation_ids(right)})

    def visible_to(self, user: Actor) -> Self:
        return self.permitted(user, Right.READ)

    def within(self, ancestor: "Scope") -> Self:
        if isinstance(ancestor, models.QuerySet):
            return self.filter(**{f"{self.model.lookup_to(ancestor.model.kind_name())}__in": ancestor.values("pk")})
        return self.filter(**{self.model.lookup_to(ancestor.kind_name()): ancestor.pk})


class Record(models.Model):
    """A node of the tree organisation > site > unit > equipment > ..."""

    parent_field: ClassVar[str | None] = None
    write_right: ClassVar[Right] = Right.ENGINEER
    # Fields that no assessment reads: changing them leaves assessments current.
    descriptive_fields: ClassVar[frozenset[str]] = frozenset()
    # Fields that, left blank, take the value of the field with the same name on one of `providers`.
    inherited_fields: ClassVar[frozenset[str]] = frozenset()
    # A field whose value no other record under the same parent, or under `unique_scope`, may have.
    unique_field: ClassVar[str | None] = None
    unique_scope: ClassVar[str | None] = None
    # The labels of what its history holds besides its fields.
    history_labels: ClassVar[dict[str, Any]] = {}
    _held_providers: "list[Record] | None" = None

    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def url(self, page: str) -> str:
        return reverse(f"{self.kind_name()}-{page}", args=[self.pk])

    def history_url(self) -> str:
        """Its own history or, for a part that has no such page, that of the record which holds it."""
        try:
            return self.url("history")
        except NoReverseMatch:
            return self.parent.history_url() if self.parent else ""

    @classmethod
    def kind_name(cls) -> str:
        return str(cls._meta.model_name)

    @classmethod
    def parent_model(cls) -> "type[Record]":
        model: type[Record] = cls._meta.get_field(str(cls.parent_field)).related_model  # type: ignore[assignment]
        return model

    @classmethod
    def lookup_to(cls, kind: str) -> str:
        """The query path from this model to its ancestor `kind`, such as "unit__site"."""
        if cls.kind_name() == kind:
            return "pk"
        step = kind if hasattr(cls, f"{kind}_id") else str(cls.parent_field)
        above: type[Record] = cls._meta.get_field(step).related_model  # type: ignore[assignment]
        return step if above.kind_name() == kind else f"{step}__{above.lookup_to(kind)}"

    @classmethod
    def is_under(cls, kind: str) -> bool:
        """Whether `kind` is among this model's ancestors."""
        if cls.parent_field is None:
            return False
        return cls.parent_model().kind_name() == kind or cls.parent_model().is_under(kind)

    @property
    def parent(self) -> "Record | None":
        return getattr(self, self.parent_field, None) if self.parent_field else None

    def lineage(self) -> "Iterator[Record]":
        """This record, then each one above it."""
        record: Record | None = self
        while record is not None:
            yield record
            record = record.parent

    def ancestor(self, kind: str) -> "Record | None":
        return next((record for record in self.lineage() if record.kind_name() == kind), None)

    def ancestor_id(self, kind: str) -> int | None:
        return ancestor.pk if (ancestor := self.ancestor(kind)) else None

    def allows(self, user: Actor, right: Right) -> bool:
        return self.ancestor_id("organisation") in user.organisation_ids(right)

    @classmethod
    def stated_fields(cls) -> "list[models.Field[Any, Any]]":
        """The fields that people state, as opposed to those the software keeps."""
        fields = (*cls._meta.concrete_fields, *cls._meta.many_to_many)
        return [field for field in fields if field.editable and not field.primary_key]

    @classmethod
    def history_fields(cls, change: Any) -> "dict[str, models.Field[Any, Any]]":
        """The fields that word what `change` holds besides the model's own."""
        return {}

    def snapshot(self) -> dict[str, Any]:
        """The stated fields as JSON values. Another record is held as its id and its name at this time."""
        return {field.name: self.snapshot_of(field.name) for field in self.stated_fields()}

    def snapshot_of(self, name: str) -> Any:
        return _json_value(getattr(self, name))

    def providers(self) -> "list[Record]":
        """The records from which this one inherits what it leaves blank, nearest first."""
        return []

    def inherited_from(self, name: str) -> "Record | None":
        """The nearest provider that states `name`, if that is a fact which this record may inherit."""
        if name not in self.inherited_fields:
            return None
        return next((each for each in self.providers() if not is_blank(getattr(each, name, None))), None)

    def fact(self, name: str) -> Any:
        """The value that this record states or inherits; None if there is none."""
        stating = self.stating(name)
        return None if stating is None else getattr(stating, name)

    def stating(self, name: str) -> "Record | None":
        """The record from which `fact` takes its value."""
        if not is_blank(getattr(self, name, None)):
            return self
        for each in self._held_providers or self.providers():
            if not is_blank(getattr(each, name, None)):
                return each
        return None

    def hold_providers(self) -> None:
        """For a record whose links will not change, and of which many facts will be asked."""
        self._held_providers = self.providers()

    def clean(self) -> None:
        scope = self.unique_scope or self.parent_field
        if not self.unique_field or getattr(self, f"{scope}_id") is None:
            return
        same = {
            str(scope): getattr(self, f"{scope}_id"),
            f"{self.unique_field}__iexact": getattr(self, self.unique_field),
        }
        if type(self).objects.filter(**same).exclude(pk=self.pk).exists():
            raise ValidationError({self.unique_field: _("This is already in use here. Choose another.")})

    def check_relations(self) -> None:
        """Raise ValidationError if the many-to-many fields, just saved, do not fit the others."""

    def check_deletion(self) -> None:
        """Raise ValidationError if this record must stay."""


# One record, or several of one kind.
Scope = Record | models.QuerySet[Any]


def _json_value(value: Any) -> Any:
    if value is None or isinstance(value, _PLAIN):
        return value
    if isinstance(value, models.Model):
        return {"id": value.pk, "name": str(value)}
    if isinstance(value, models.Manager):
        return [_json_value(each) for each in value.all()]
    return value.isoformat() if isinstance(value, date) else value


class ImmutableError(TypeError):
    """Something tried to alter or delete what is on record for good."""


class Immutable(models.Model):
    """Written once."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ImmutableError(f"{self._meta.label} {self.pk} cannot be changed")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        raise ImmutableError(f"{self._meta.label} {self.pk} cannot be deleted")
