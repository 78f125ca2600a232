"""The facts that an equipment states once and that any of its components may state otherwise."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from apps.core import fields
from apps.core.records import Record
from apps.equipment.labels import construction, fluids, materials
from apps.equipment.models.loops import CorrosionLoop
from apps.equipment.models.materials import steel_among
from apps.equipment.models.ranges import NOT_NEGATIVE, of_component, of_consequence
from pressureguard.engine.design.materials import strength_at

ABOVE_DESIGN = gettext_noop("The operating pressure must not exceed the design pressure. Check bar and MPa.")
# Each strength, and the field that says which library it came from.
ORIGIN_FIELDS = {f"{name}_mpa": f"{name}_origin" for name in ("allowable_stress", "yield_strength", "tensile_strength")}
_ORIGIN_HELP = _("Blank for a value that was typed, or checked since.")


class Designed(Record):
    loop = models.ForeignKey(
        CorrosionLoop,
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name=_("corrosion loop"),
        help_text=_("It gives the fluid and its chemistry."),
    )
    in_service_date = fields.day(_("date of first service"), future=True)
    design_pressure_mpa = fields.quantity(
        _("design pressure"), of_component("design_pressure_mpa"), _("Gauge: the maximum allowable pressure.")
    )
    operating_pressure_mpa = fields.quantity(
        _("operating pressure"), of_consequence("operating_pressure_mpa"), _("Gauge, with the head of liquid.")
    )
    operating_temperature_c = fields.quantity(
        _("operating temperature"), of_component("operating_temperature_c"), _("The highest expected.")
    )
    material = fields.line(_("material"), _("As on the data sheet, such as SA-516 70."))
    material_family = fields.choice(
        _("material family"), construction.MATERIAL_FAMILIES, _("It decides which damage mechanisms can act.")
    )
    allowable_stress_mpa = fields.quantity(
        _("allowable stress"), of_component("allowable_stress_mpa"), _("At design temperature.")
    )
    yield_strength_mpa = fields.quantity(
        _("yield strength"), of_component("yield_strength_mpa"), _("At design temperature.")
    )
    tensile_strength_mpa = fields.quantity(
        _("tensile strength"), of_component("tensile_strength_mpa"), _("The specified minimum.")
    )
    allowable_stress_origin = fields.choice(_("origin of the allowable stress"), materials.ORIGINS, _ORIGIN_HELP)
    yield_strength_origin = fields.choice(_("origin of the yield strength"), materials.ORIGINS, _ORIGIN_HELP)
    tensile_strength_origin = fields.choice(_("origin of the tensile strength"), materials.ORIGINS, _ORIGIN_HELP)
    joint_efficiency = fields.quantity(
        _("joint efficiency"),
        of_component("joint_efficiency"),
        _("1 with full radiography, 0.85 with spot, 0.7 with none."),
    )
    corrosion_allowance_mm = fields.quantity(
        _("corrosion allowance"), NOT_NEGATIVE, _("For the record: it is no part of the minimum thickness.")
    )
    stored_phase = fields.choice(
        _("phase"), fluids.PHASES, _("With two phases, keep the one with the worse consequence.")
    )
    component_mass_kg = fields.quantity(
        _("fluid held"),
        of_consequence("component_mass_kg"),
        _("Volume × filled share × density, for the whole equipment."),
    )
    repair_material = fields.choice(
        _("material for repair costs"), construction.REPAIR_MATERIALS, _("Carbon steel unless stated.")
    )

    class Meta:
        abstract = True

    @property
    def operates_above_design(self) -> bool:
        design, operating = self.fact("design_pressure_mpa"), self.fact("operating_pressure_mpa")
        return isinstance(design, float | int) and isinstance(operating, float | int) and operating > design

    def clean(self) -> None:
        super().clean()
        marked = {name: origin for name, origin in ORIGIN_FIELDS.items() if getattr(self, origin)}
        stored = type(self).objects.filter(pk=self.pk).first() if marked and self.pk else None
        for name, origin in marked.items():
            value = getattr(self, name)
            typed_over = stored and value != getattr(stored, name) and getattr(self, origin) == getattr(stored, origin)
            if value is None or (typed_over and not self.library_gives(name)):
                setattr(self, origin, "")

    def library_gives(self, name: str) -> bool:
        """Whether a strength is still the library's, by some code, for this material and design temperature."""
        organisation: Any = self.ancestor("organisation")
        steel = steel_among(organisation.materials.all() if organisation else [], self.fact("material") or "")
        value, temperature = getattr(self, name), self.fact("design_temperature_c")
        if steel and name == "tensile_strength_mpa":
            return bool(value == steel.tensile.value_mpa)
        if steel is None or not isinstance(temperature, float | int):
            return False
        curves = [steel.yield_curve] if name == "yield_strength_mpa" else steel.allowable.values()
        return any((found := strength_at(curve, temperature)) and found.value_mpa == value for curve in curves)

    def design_errors(self) -> dict[str, StrOrPromise]:
        name = "operating_pressure_mpa" if self.operating_pressure_mpa else "design_pressure_mpa"
        errors: dict[str, StrOrPromise] = {name: _(ABOVE_DESIGN)} if self.operates_above_design else {}
        design, operating = self.fact("design_temperature_c"), self.operating_temperature_c
        if isinstance(design, float | int) and isinstance(operating, float | int) and operating > design:
            errors["operating_temperature_c"] = _("This must not exceed the design temperature.")
        return errors


DESIGN_FIELDS = frozenset(field.name for field in Designed._meta.fields if field.editable) - {*ORIGIN_FIELDS.values()}
