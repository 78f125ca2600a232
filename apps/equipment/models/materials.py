"""The materials that an organisation adds to the built-in library."""

from collections import defaultdict
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.accounts.models import Organisation
from apps.core import fields, formats
from apps.core.records import Record
from apps.equipment.labels import construction, materials
from apps.equipment.models.ranges import of_component
from pressureguard.engine.design.materials import Point, Steel, built_in_steel, steel_key

_REFERENCE_HELP = _("The standard with its edition and table, or the certificate.")


class Material(Record):
    """It takes the place of a built-in material of the same name, with all its values."""

    parent_field = "organisation"

    organisation = models.ForeignKey(Organisation, models.CASCADE, "materials", verbose_name=_("organisation"))
    name = fields.line(_("name"), _("With the name of a built-in material, it takes its place."), required=True)
    family = fields.choice(_("material family"), construction.MATERIAL_FAMILIES, required=True)
    tensile_strength_mpa = fields.required_quantity(
        _("tensile strength"), of_component("tensile_strength_mpa"), _("The specified minimum.")
    )
    reference = fields.line(_("taken from"), _REFERENCE_HELP, required=True)

    class Meta:
        verbose_name = _("material")
        verbose_name_plural = _("materials")
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["organisation", "name"], name="unique_material_name")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        others = Material.objects.filter(organisation=self.organisation_id).exclude(pk=self.pk)
        if self.name and not steel_key(self.name):
            raise ValidationError({"name": _("Give the specification and the grade.")})
        if any(steel_key(other.name) == steel_key(self.name) for other in others):
            raise ValidationError({"name": _("This is already in use here. Choose another.")})
        tensile = self.tensile_strength_mpa
        if self.pk and isinstance(tensile, float | int):
            values = self.strengths.values_list("yield_strength_mpa", "allowable_stress_mpa")
            if any(value and value > tensile for pair in values for value in pair):
                raise ValidationError({"tensile_strength_mpa": _("This is below one of its other strengths.")})

    def as_steel(self) -> Steel:
        yield_curve, allowable = [], defaultdict(list)
        for row in self.strengths.all():
            if row.yield_strength_mpa is not None:
                yield_curve.append(Point(row.temperature_c, row.yield_strength_mpa, "organisation", row.reference))
            if row.allowable_stress_mpa is not None:
                point = Point(row.temperature_c, row.allowable_stress_mpa, "organisation", row.reference)
                allowable[row.stress_code].append(point)
        tensile = Point(20, self.tensile_strength_mpa, "organisation", self.reference)
        return Steel(self.name, self.family, tensile, yield_curve, dict(allowable))


class MaterialStrength(Record):
    parent_field = "material"

    material = models.ForeignKey(Material, models.CASCADE, "strengths", verbose_name=_("material"))
    temperature_c = fields.required_quantity(_("temperature"), of_component("operating_temperature_c"))
    yield_strength_mpa = fields.quantity(_("yield strength"), of_component("yield_strength_mpa"))
    allowable_stress_mpa = fields.quantity(_("allowable stress"), of_component("allowable_stress_mpa"))
    stress_code = fields.choice(
        _("code of the allowable stress"), materials.STRESS_CODES, _("If left blank: proposed whatever the code.")
    )
    reference = fields.line(_("taken from"), _REFERENCE_HELP, required=True)

    class Meta:
        verbose_name = _("strength at a temperature")
        verbose_name_plural = _("strengths by temperature")
        ordering = ["temperature_c", "id"]

    def __str__(self) -> str:
        return f"{self.material}, {formats.quantity(self.temperature_c, 'temperature_c', None)}"

    def get_absolute_url(self) -> str:
        return self.material.get_absolute_url()

    def clean(self) -> None:
        if self.material_id and isinstance(self.temperature_c, float | int) and (errors := self._errors()):
            raise ValidationError(errors)

    def _errors(self) -> dict[str, StrOrPromise]:
        strength, stress, tensile = (
            self.yield_strength_mpa,
            self.allowable_stress_mpa,
            self.material.tensile_strength_mpa,
        )
        twins = self.material.strengths.filter(temperature_c=self.temperature_c).exclude(pk=self.pk)
        given = _("This is already given at this temperature.")
        if strength is None and stress is None:
            return {"yield_strength_mpa": _("Give a yield strength, an allowable stress, or both.")}
        if strength and strength > tensile:
            return {"yield_strength_mpa": _("This must not exceed the tensile strength.")}
        if stress and stress > (strength or tensile):
            return {"allowable_stress_mpa": _("This must not exceed the yield strength.")}
        if strength and twins.exclude(yield_strength_mpa=None).exists():
            return {"yield_strength_mpa": given}
        if stress and twins.filter(stress_code=self.stress_code).exclude(allowable_stress_mpa=None).exists():
            return {"allowable_stress_mpa": given}
        return {}


def steel_named(organisation_id: int | None, name: str) -> Steel | None:
    """The organisation's own material of that name, however it is spelt, or else the built-in one."""
    return steel_among(Material.objects.filter(organisation=organisation_id), name)


def steel_among(materials: Iterable[Material], name: str) -> Steel | None:
    key = steel_key(name)
    own = (each for each in materials if steel_key(each.name) == key)
    return material.as_steel() if (material := next(own, None)) else built_in_steel(name)
