from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core import fields
from apps.core.records import Immutable, Record
from apps.equipment.labels.corrosion import WALL_LOSS
from apps.equipment.models import Component, DamageFacts, Equipment
from apps.equipment.models.loops import answer
from apps.reviews import labels
from pressureguard.engine.limits import Limits
from pressureguard.engine.rbi.screening.factors import removable_factor

EXPOSURE_FIELDS = (
    *("minimum_design_temperature_c", "lowest_upset_temperature_c"),
    *("soil_contact", "vibration", "insulated"),
)
_COLD = Limits(-273, 200)


class Exposure(Record):
    """Where it stands and how cold it gets: an equipment's, or those in which one of its components differs."""

    parent_field = "equipment"
    inherited_fields = frozenset(EXPOSURE_FIELDS)

    equipment = models.ForeignKey(Equipment, models.CASCADE, "exposures", verbose_name=_("equipment"))
    component = models.ForeignKey(
        Component, models.CASCADE, "exposures", null=True, blank=True, verbose_name=_("component")
    )
    minimum_design_temperature_c = fields.quantity(
        _("minimum design metal temperature"),
        _COLD,
        _("The MDMT on the nameplate. If left blank: the metal is taken to get colder than it."),
    )
    lowest_upset_temperature_c = fields.quantity(
        _("lowest upset temperature"),
        Limits(-273, 1000),
        _("The coldest metal under pressure: start-up, blowdown, winter."),
    )
    soil_contact = answer(_("wholly or partly buried"))
    vibration = answer(_("vibration"), _("Piping: a past fatigue failure, visible shaking, or a source within 15 m."))
    insulated = answer(_("insulated"), _("Read only for components whose outside surface does not rust."))

    class Meta:
        verbose_name = _("exposure")
        verbose_name_plural = _("exposures")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["component"], name="one_exposure_a_component"),
            models.UniqueConstraint(
                fields=["equipment"], condition=models.Q(component=None), name="one_exposure_an_equipment"
            ),
        ]

    def __str__(self) -> str:
        return str(self.component or self.equipment)

    def get_absolute_url(self) -> str:
        return self.equipment.url("review")

    def providers(self) -> list[Record]:
        return [each for each in self.equipment.exposures.all() if self.component_id and not each.component_id]

    def validate_constraints(self, exclude: Any = None) -> None:
        twins = Exposure.objects.filter(equipment=self.equipment_id, component=self.component_id).exclude(pk=self.pk)
        if twins.exists():
            raise ValidationError({"component": _("Its exposure is already on record. Change that one.")})


class _ComponentsField(fields.PlainField, models.JSONField[Any, Any]):
    def show(self, value: list[dict[str, Any]]) -> str:
        return ", ".join(each["name"] for each in value)


class Decision(Immutable, Record):
    """An engineer's ruling on one mechanism. On each of its components it holds until a later one replaces it."""

    parent_field = "equipment"

    equipment = models.ForeignKey(Equipment, models.CASCADE, "decisions", verbose_name=_("equipment"))
    mechanism = fields.choice(_("mechanism"), labels.MECHANISMS, required=True)
    name = fields.line(_("name"), _("Only for a mechanism that is not in the list."), length=100)
    state = fields.choice(_("decision"), labels.STATES, required=True)
    reason = fields.line(_("reason"), length=500)
    components = _ComponentsField(_("components"), help_text="Each one's `id`, `name` and screening `result` then.")
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, editable=False, related_name="+"
    )
    created_by_name = models.TextField(editable=False)

    class Meta:
        verbose_name = _("damage decision")
        verbose_name_plural = _("damage decisions")
        ordering = ["id"]

    def __str__(self) -> str:
        return labels.mechanism_name(self.mechanism, self.name)

    def get_absolute_url(self) -> str:
        return self.equipment.url("review")

    def clean(self) -> None:
        if self.mechanism == labels.OTHER and not self.name:
            raise ValidationError({"name": _("Name the mechanism.")})
        if self.mechanism != labels.OTHER and self.name:
            raise ValidationError({"name": _("Only for a mechanism that is not in the list.")})
        if self.state != "dismissed" or self.reason:
            return
        if any(each["result"] == "applies" for each in self.components):
            raise ValidationError({"reason": _("This mechanism applies. Say why it is dismissed.")})
        factor = removable_factor(self.mechanism)
        if factor in WALL_LOSS or DamageFacts.objects.filter(equipment=self.equipment_id, mechanism=factor).exists():
            raise ValidationError({"reason": _("Dismissing this takes it out of the risk. Say why.")})
