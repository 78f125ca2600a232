from dataclasses import replace
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core import fields, formats
from apps.core.records import Record
from apps.core.rights import Right
from apps.equipment.models import Location
from apps.imports.models import Imported
from apps.inspections.fields import FlagsField
from pressureguard.engine.limits import limits_of
from pressureguard.engine.rbi.thickness.inputs import Reading as ReadingInput

# The analysis sets aside what is too thick for its wall. This ceiling only stops what is no thickness in any unit.
_READING_MM = replace(limits_of(ReadingInput, "thickness_mm"), high=999)


class Reading(Imported, Record):
    """Once on record it changes only through `apps.inspections.review`, which says who may do what."""

    parent_field = "location"
    write_right = Right.INSPECT
    descriptive_fields = frozenset({"note", "confirmed_flags", "review_reason"})

    location = models.ForeignKey(Location, models.PROTECT, "readings", verbose_name=_("monitoring location"))
    date = fields.required_day(_("date"))
    thickness_mm = fields.required_quantity(_("thickness"), _READING_MM)
    position = fields.line(
        _("position"), _("A point within the location, such as 12h. The thinnest counts."), length=30
    )
    note = fields.line(_("note"))
    is_excluded = fields.flag(_("excluded"), _("It stays on record and enters no calculation."))
    # The flags and not a yes or no: a later survey can raise a new doubt about a confirmed reading.
    confirmed_flags = FlagsField(_("confirmed despite"), max_length=100, blank=True, default="")
    review_reason = fields.line(_("reason of the last decision"), length=500)
    # As first recorded. Null until the reading is corrected.
    first_thickness_mm = models.FloatField(null=True, editable=False)
    first_date = models.DateField(null=True, editable=False)

    class Meta:
        verbose_name = _("reading")
        verbose_name_plural = _("readings")
        ordering = ["date", "id"]
        indexes = [
            models.Index(fields=["date", "id"], name="readings_by_date"),
            models.Index(fields=["id"], condition=~models.Q(note=""), name="readings_with_a_note"),
        ]

    def __str__(self) -> str:
        return f"{self.location} · {formats.day(self.date)}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            self._keep_first_value()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return self.location.get_absolute_url()

    @property
    def is_corrected(self) -> bool:
        return self.first_thickness_mm is not None

    def _keep_first_value(self) -> None:
        stored = Reading.objects.get(pk=self.pk)
        self.first_thickness_mm, self.first_date = stored.first_thickness_mm, stored.first_date
        if (self.thickness_mm, self.date) != (stored.thickness_mm, stored.date):
            self.confirmed_flags = ""
            if not stored.is_corrected:
                self.first_thickness_mm, self.first_date = stored.thickness_mm, stored.date
