"""The change history: one table for all records, so that a site's history is one query."""

from datetime import datetime
from typing import Any, NamedTuple, NoReturn, Self

from django.apps import apps
from django.conf import settings
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.display import is_blank, label_of, show
from apps.core.origins import Origin
from apps.core.records import Immutable, ImmutableError, Record
from apps.core.rights import Actor, Right

# The records whose history includes that of everything under them.
HISTORY_HOLDERS = ("organisation", "site", "equipment")


class ChangeQuerySet(models.QuerySet["Change"]):
    def visible_to(self, user: Actor) -> Self:
        return self.filter(organisation_id__in=user.organisation_ids(Right.READ))

    def within(self, record: Record) -> Self:
        """The changes to `record` and its parts; for an organisation, a site or an equipment, to all that it holds."""
        if record.kind_name() in HISTORY_HOLDERS:
            return self.filter(**{f"{record.kind_name()}_id": record.pk})
        return self.of(record) | self.filter(parent_type=record._meta.label_lower, parent_id=record.pk)

    def of(self, record: Record) -> Self:
        return self.filter(record_type=record._meta.label_lower, record_id=record.pk)

    def latest_id(self, record: Record) -> int:
        """The version of `record` that a form or a program is shown."""
        return self.of(record).values_list("pk", flat=True).first() or 0

    def unseen(self, record: Record, seen_id: int) -> "list[Change]":
        return list(self.of(record).filter(pk__gt=seen_id).order_by("pk"))

    def update(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise ImmutableError("The history cannot be changed")

    def bulk_update(self, *args: Any, **kwargs: Any) -> NoReturn:
        self.update()

    def delete(self) -> NoReturn:
        raise ImmutableError("The history cannot be deleted")


class Difference(NamedTuple):
    label: str
    before: str
    after: str


class Change(Immutable):
    """Who changed what, when, from what to what and why. Ids and names are copies: they outlive their records."""

    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")
        # On the record that holds rows which came, or went, by the thousand.
        IMPORTED = "imported", _("Rows imported")
        WITHDRAWN = "withdrawn", _("Imported rows withdrawn")

    created_at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    user_name = models.TextField(_("user"))
    action = models.CharField(_("action"), max_length=10, choices=Action)
    origin = models.CharField(max_length=10, choices=Origin, blank=True)
    record_type = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    record_name = models.TextField(_("record"))
    parent_type = models.CharField(max_length=60, blank=True)
    parent_id = models.BigIntegerField(null=True)
    organisation_id = models.BigIntegerField(db_index=True)
    site_id = models.BigIntegerField(null=True, db_index=True)
    equipment_id = models.BigIntegerField(null=True, db_index=True)
    equipment_tag = models.TextField(blank=True)
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    reason = models.TextField(_("reason"), blank=True)

    objects = ChangeQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["record_type", "record_id"]), models.Index(fields=["parent_type", "parent_id"])]

    def __str__(self) -> str:
        return f"{self.record_kind} {self.record_name}"

    @property
    def record_model(self) -> Any:
        return apps.get_model(self.record_type)

    @property
    def record_kind(self) -> str:
        return str(capfirst(self.record_model._meta.verbose_name))

    def differences(self) -> list[Difference]:
        """Every value of the entry, in the order of the record's fields, whether people state it or not."""
        model = self.record_model
        fields = {field.name: field for field in (*model._meta.concrete_fields, *model._meta.many_to_many)}
        fields |= model.history_fields(self)
        held = self.before | self.after
        found = []
        for name in (name for name in fields | held if name in held):
            field = fields.get(name)
            label = label_of(field) if field else str(model.history_labels.get(name, name))
            found.append(Difference(label, _shown(field, self.before.get(name)), _shown(field, self.after.get(name))))
        return found


def _shown(field: "models.Field[Any, Any] | None", value: Any) -> str:
    if is_blank(value):
        return formats.BLANK
    if field is None or (field.is_relation and not isinstance(value, dict | list)):
        return str(value)
    if isinstance(field, models.DateTimeField) and not hasattr(field, "show"):
        return formats.moment(datetime.fromisoformat(value))
    return show(field, value)


class StoredFile(Immutable):
    """A file that a user brought. It is kept in the database, so that it commits and backs up with its record."""

    name = models.TextField()
    size_bytes = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    # Set only for a picture whose content was checked. Nothing else is ever shown in a page.
    image_type = models.CharField(max_length=20, blank=True)

    def __str__(self) -> str:
        return self.name


class FileChunk(models.Model):
    """A file is held in pieces, so that it can be sent without being held in memory."""

    file = models.ForeignKey(StoredFile, models.CASCADE, "chunks")
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.file)


class DerivedState(models.Model):
    """How far a derived table has followed its site's history."""

    site_id = models.BigIntegerField()
    name = models.CharField(max_length=40)
    day = models.DateField(null=True)
    settled_id = models.BigIntegerField(default=0)
    # For each of the last reads: the last entry's id, and how many entries there were after `settled_id`.
    marks = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site_id", "name"], name="one_state_a_derived_table")]

    def __str__(self) -> str:
        return f"{self.name} {self.day}"
