from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core import fields
from apps.core.records import Record
from apps.core.rights import Right
from apps.equipment.models import Equipment
from apps.equipment.models.loops import answer
from apps.fieldwork.labels import ORIENTATIONS
from pressureguard.engine.limits import Limits

_DATED = _("One a line, with its date. Write “none” if there was none.")


class Passport(Record):
    """The facts of an equipment's passport that no calculation reads. A blank is not recorded, and is never a no."""

    parent_field = "equipment"
    write_right = Right.INSPECT

    equipment = models.ForeignKey(Equipment, models.CASCADE, "passports", verbose_name=_("equipment"))
    service = fields.line(_("service"), _("What it holds, such as “Crude oil”."))
    train = fields.line(_("train"), length=60)
    orientation = fields.choice(_("orientation"), ORIENTATIONS)
    design_life_years = fields.quantity(_("design life"), Limits(0, 200, low_excluded=True))
    lining_product = fields.line(_("lining product"))
    paint_system = fields.line(_("paint system"))

    other_repairs = fields.paragraph(
        _("other repairs"), _("Such as a new lining. Repairs of the wall are recorded on its component.")
    )
    modifications = fields.paragraph(_("modifications"), _DATED)
    service_changes = fields.paragraph(_("changes of service"), _DATED)
    incidents = fields.paragraph(_("past incidents and leaks"), _DATED)

    pressure_sensors = answer(_("pressure sensors"))
    temperature_sensors = answer(_("temperature sensors"))
    corrosion_probes = answer(_("online corrosion probes"))
    vibration_monitoring = answer(_("vibration monitoring"))

    confined_space = answer(_("confined space"))
    high_temperature = answer(_("high temperature"))
    low_temperature = answer(_("low temperature"))
    health_hazards = fields.paragraph(_("health hazards"), _("Such as H₂S, benzene, mercury or radioactive scale."))

    scaffold = answer(_("scaffold needed"))
    scaffold_height_m = fields.quantity(_("scaffold height"), Limits(0, 200, low_excluded=True))
    remove_insulation = answer(_("remove insulation"))
    window_count = fields.whole(_("number of inspection windows"), Limits(0, 10_000))
    window_size = fields.line(_("size of the windows"), _("With its unit, such as 150 × 150 mm."))
    other_access = fields.paragraph(_("other means of access"))

    work_permit = answer(_("work permit"))
    new_window = answer(_("new inspection window"))
    passivation = answer(_("passivation"))
    paint_touch_up = answer(_("paint touch-up"))
    inspection_hours = fields.quantity(_("usual duration of an inspection"), Limits(0, 10_000, low_excluded=True))
    other_needs = fields.paragraph(_("other needs"))

    cctv = answer(_("CCTV"))
    camera = answer(_("still camera"))
    video = answer(_("video camera"))
    borescope = answer(_("borescope"))
    torch = answer(_("torch"))

    remove_paint = answer(_("remove paint"))
    remove_bundle = answer(_("remove the bundle"))
    remove_demister = answer(_("remove the demister"))
    remove_packing = answer(_("remove packing or catalyst"))
    open_trays = answer(_("open the trays"))
    open_manway = answer(_("open the manway"))
    chipping = answer(_("chipping"))
    power_brushing = answer(_("power brushing"))
    degreasing = answer(_("degreasing"))
    chemical_cleaning = answer(_("chemical cleaning"))
    air_cleaning = answer(_("air cleaning"))
    steam_cleaning = answer(_("steam cleaning"))
    other_preparation = fields.paragraph(_("other preparation"))

    class Meta:
        verbose_name = _("asset passport")
        verbose_name_plural = _("asset passports")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["equipment"], name="one_passport_an_equipment")]

    def __str__(self) -> str:
        return str(self.equipment)

    def get_absolute_url(self) -> str:
        return self.equipment.url("passport")

    @classmethod
    def of(cls, equipment: Equipment) -> "Passport":
        """Unsaved and blank, if the equipment has none."""
        stored: Passport | None = cls.objects.filter(equipment=equipment).first()
        return stored or cls(equipment=equipment)

    def validate_constraints(self, exclude: Any = None) -> None:
        if Passport.objects.filter(equipment=self.equipment_id).exclude(pk=self.pk).exists():
            raise ValidationError({"equipment": _("Its passport is already on record. Change that one.")})

    def clean(self) -> None:
        errors = {}
        if self.scaffold is False and self.scaffold_height_m is not None:
            errors["scaffold_height_m"] = _("No scaffold is needed, so leave this blank.")
        if self.window_count == 0 and self.window_size:
            errors["window_size"] = _("There is no window, so leave this blank.")
        if errors:
            raise ValidationError(errors)
