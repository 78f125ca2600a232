from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import fields
from apps.core.records import Record
from apps.core.rights import Right
from apps.equipment.labels import construction, corrosion
from apps.equipment.models.design import DESIGN_FIELDS, Designed
from apps.equipment.models.equipment import Equipment
from apps.equipment.models.loops import answer
from apps.equipment.models.ranges import of_component, of_outside, of_thinning

TYPE_BY_KIND = {
    "drum": "drum",
    "separator": "kodrum",
    "reactor": "reactor",
    "column": "colmid",
    "exchanger_shell": "hexss",
    "filter": "filter",
}
_BASELINE_LEAD = timedelta(days=180)
_SHAPES = {
    "shell": ("cylinder", "sphere"),
    "head": ("elliptical_head", "hemispherical_head", "torispherical_head"),
    "nozzle": ("nozzle", "pipe"),
    "manway": ("nozzle", "cylinder"),
    "pipe": ("pipe",),
}
# Each type up to an outside diameter a little over its nominal size's, so that a size in between takes the next up.
_PIPE_TYPES_UP_TO_MM = {
    "pipe-1": 38,
    "pipe-2": 66,
    "pipe-4": 125,
    "pipe-6": 185,
    "pipe-8": 240,
    "pipe-10": 295,
    "pipe-12": 340,
    "pipe-16": 430,
}


class Component(Designed):
    """One wall, with one thickness and one corrosion rate."""

    parent_field = "equipment"
    unique_field = "name"
    inherited_fields = DESIGN_FIELDS | {"extent", "pwht"}
    descriptive_fields = frozenset({"description", "material", "corrosion_allowance_mm"})

    equipment = models.ForeignKey(Equipment, models.CASCADE, "components", verbose_name=_("equipment"))
    name = fields.line(_("name"), required=True, length=60)
    description = fields.line(_("description"), _("Such as “Gas outlet”."))
    kind = fields.choice(_("kind"), construction.COMPONENT_KINDS, required=True)
    geometry = fields.choice(_("shape"), construction.GEOMETRIES, required=True)
    inside_diameter_mm = fields.quantity(_("inside diameter"), of_component("inside_diameter_mm"), _("As built."))
    furnished_thickness_mm = fields.quantity(
        _("furnished thickness"), of_component("furnished_thickness_mm"), _("Nominal, without cladding or lining.")
    )
    minimum_thickness_mm = fields.quantity(
        _("minimum thickness"),
        of_component("minimum_thickness_mm"),
        _("From the design file, without the corrosion allowance. If left blank: calculated."),
    )
    structural_thickness_mm = fields.quantity(
        _("structural minimum"),
        of_component("structural_thickness_mm"),
        _("A floor under the calculated minimum. If left blank: 2.5 mm, too little for large or hot pipe."),
    )
    type = fields.choice(
        _("API 581 type"),
        construction.COMPONENT_TYPES,
        _("If left blank: from the kind of equipment or the pipe size."),
    )
    pwht = answer(_("heat treated after welding"), _("It lowers cracking and brittle fracture."))
    retired_date = fields.day(
        _("removed on"), _("For a wall taken out for good. If a new one takes its place, use Replace instead.")
    )

    outside = fields.choice(
        _("outside surface"),
        corrosion.OUTSIDES,
        _("It decides between external corrosion and corrosion under insulation."),
    )
    water_traps = fields.flag(_("its design lets water pool"))
    soil_or_water_interface = fields.flag(_("it enters soil or water"))
    outside_temperature_c = fields.quantity(
        _("metal temperature for outside corrosion"),
        of_outside("temperature_c"),
        _("For cyclic or idle service. If left blank: the operating temperature."),
    )
    outside_rate_mm_per_year = fields.quantity(
        _("outside corrosion rate"),
        of_outside("corrosion_rate_mm_per_year"),
        _("If left blank: from the environment and the temperature."),
    )

    extent = fields.choice(_("extent of thinning"), corrosion.EXTENTS)
    injection_point = fields.choice(_("injection point"), corrosion.HOT_SPOTS, default="none")
    dead_leg = fields.choice(_("dead leg"), corrosion.HOT_SPOTS, default="none")
    unlined = fields.flag(_("the equipment's lining does not cover it"))
    cladding_thickness_mm = fields.quantity(
        _("cladding thickness"), of_thinning("cladding", "thickness_mm"), _("As built.")
    )
    cladding_corrosion_rate_mm_per_year = fields.quantity(
        _("cladding corrosion rate"), of_thinning("cladding", "corrosion_rate_mm_per_year")
    )
    chosen_rate_mm_per_year = fields.quantity(
        _("chosen corrosion rate"),
        of_thinning("corrosion_rate_mm_per_year"),
        _("Replaces the measured or estimated rate in the risk. Measurement dates still follow the readings."),
    )
    chosen_rate_confidence = fields.choice(
        _("confidence in the chosen rate"), corrosion.CONFIDENCES, _("If left blank: low.")
    )
    chosen_rate_reason = fields.paragraph(_("reason for the chosen rate"))

    class Meta:
        verbose_name = _("component")
        verbose_name_plural = _("components")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["equipment", "name"], name="unique_component_name")]

    def __str__(self) -> str:
        return self.name

    def providers(self) -> list[Record]:
        loop = self.loop or self.equipment.loop
        # A component on a loop of its own holds another fluid than its equipment, so that loop comes first.
        above = [loop, self.equipment] if loop != self.equipment.loop else [self.equipment, loop]
        return [*(record for record in above if record), self.equipment.site]

    @property
    def api_581_type(self) -> str:
        if self.type or not self.equipment.is_piping:
            return self.type or TYPE_BY_KIND[self.equipment.kind]
        outside_mm = (self.inside_diameter_mm or 0) + 2 * (self.furnished_thickness_mm or 0)
        return next((name for name, largest in _PIPE_TYPES_UP_TO_MM.items() if outside_mm <= largest), "pipegt16")

    @property
    def is_lined(self) -> bool:
        return self.equipment.has_liner and not self.unlined

    def in_place_on(self, day: date) -> bool:
        """A wall whose start is not known counts as in place, so that the blank is asked for and not skipped."""
        removed = self.retired_date is not None and self.retired_date <= day
        return not removed and (self.in_service_date is None or self.in_service_date <= day)

    def clean(self) -> None:
        super().clean()
        states_own = self.design_pressure_mpa or self.operating_pressure_mpa or self.operating_temperature_c
        errors = self.design_errors() if states_own and self.equipment_id else {}
        errors |= self._date_errors()
        if self.kind in _SHAPES and self.geometry and self.geometry not in _SHAPES[self.kind]:
            errors["geometry"] = _("This shape does not fit this kind of component.")
        if self.chosen_rate_mm_per_year is not None and not self.chosen_rate_reason.strip():
            errors["chosen_rate_reason"] = _("Say why this rate replaces the measured or estimated one.")
        if self.chosen_rate_mm_per_year is None and self.chosen_rate_confidence:
            errors["chosen_rate_confidence"] = _("This applies only to a chosen rate.")
        cladding = ("cladding_thickness_mm", "cladding_corrosion_rate_mm_per_year")
        if len(missing := [name for name in cladding if getattr(self, name) is None]) == 1:
            errors[missing[0]] = _("Give both the thickness and the corrosion rate of the cladding.")
        if errors:
            raise ValidationError(errors)

    def _date_errors(self) -> dict[str, StrOrPromise]:
        """A slip in either date would drop the wall from every assessment."""
        start, removed = self.fact("in_service_date") if self.equipment_id else None, self.retired_date
        if isinstance(self.in_service_date, date) and self.in_service_date > timezone.localdate():
            return {"in_service_date": _("This date must not be in the future.")}
        if (
            self.pk
            and isinstance(self.in_service_date, date)
            and self._has_readings_of_an_older_wall(self.in_service_date)
        ):
            return {"in_service_date": _("It has readings from well before this date. For a new wall, use Replace.")}
        if isinstance(start, date) and isinstance(removed, date) and removed <= start:
            return {"retired_date": _("This must be after the date of first service.")}
        return {}

    def _has_readings_of_an_older_wall(self, start: date) -> bool:
        """Taken while the equipment was in service, and too early to be this wall's baseline."""
        first = self.equipment.in_service_date
        return (
            first is not None and self.locations.filter(readings__date__range=(first, start - _BASELINE_LEAD)).exists()
        )


class Location(Record):
    """A condition-monitoring location (CML): a spot whose thickness is followed over the years."""

    parent_field = "component"
    write_right = Right.INSPECT
    unique_field = "name"
    descriptive_fields = frozenset({"description"})

    component = models.ForeignKey(Component, models.CASCADE, "locations", verbose_name=_("component"))
    name = fields.line(_("name"), _("As marked on the equipment."), required=True, length=60)
    description = fields.line(_("description"), _("How to find it."))

    class Meta:
        verbose_name = _("monitoring location")
        verbose_name_plural = _("monitoring locations")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["component", "name"], name="unique_location_name")]

    def __str__(self) -> str:
        return self.name
