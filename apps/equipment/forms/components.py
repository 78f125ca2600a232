from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import RecordForm, Section, standalone
from apps.equipment.forms.equipment import STRENGTH_FIELDS
from apps.equipment.forms.pipes import PIPE_FIELDS, PipeSizeForm
from apps.equipment.forms.proposals import MASS, STRENGTHS, DesignForm, design_fields
from apps.equipment.models import Component, Location
from apps.equipment.services import component_add

COMPONENT_SECTIONS = (
    Section(_("Component"), ["name", "description", "kind", "geometry", "outside"]),
    Section(
        _("Wall"),
        [
            *PIPE_FIELDS,
            "inside_diameter_mm",
            "furnished_thickness_mm",
            "minimum_thickness_mm",
            "structural_thickness_mm",
        ],
    ),
    Section(
        _("Design and service"),
        [
            *(*STRENGTH_FIELDS, "corrosion_allowance_mm", "design_pressure_mpa", "operating_pressure_mpa"),
            *("operating_temperature_c", "loop", "stored_phase", "component_mass_kg", "repair_material", "type"),
            "pwht",
        ],
        folded=True,
    ),
    Section(
        _("Inside corrosion"),
        [
            "extent",
            "injection_point",
            "dead_leg",
            "unlined",
            "cladding_thickness_mm",
            "cladding_corrosion_rate_mm_per_year",
        ],
        folded=True,
    ),
    Section(
        _("Chosen corrosion rate"),
        ["chosen_rate_mm_per_year", "chosen_rate_confidence", "chosen_rate_reason"],
        folded=True,
    ),
    Section(
        _("Outside corrosion"),
        ["outside_temperature_c", "outside_rate_mm_per_year", "water_traps", "soil_or_water_interface"],
        folded=True,
    ),
    Section(_("Own dates"), ["in_service_date", "retired_date"], folded=True),
)


class ComponentForm(PipeSizeForm, DesignForm):
    panels = (STRENGTHS, MASS)
    sections = COMPONENT_SECTIONS

    class Meta:
        model = Component
        fields = design_fields(Component, COMPONENT_SECTIONS)


class ReplacementForm(forms.Form):
    introduction = _(
        "The old wall keeps its readings under a dated name. The new one takes its name, design and locations, "
        "and starts with no readings or inspections."
    )
    date = standalone(Component, "retired_date", label=_("Replaced on"), required=True, help_text="")
    furnished_thickness_mm = standalone(Component, "furnished_thickness_mm", required=True)


class LocationForm(RecordForm):
    class Meta:
        model = Location
        fields = ["name", "description"]


class ComponentRow(PipeSizeForm):
    """A line of the grid. One with no name and no dimension is left out."""

    location_count = forms.IntegerField(
        label=_("Locations"),
        help_text=_("How many spots are measured."),
        min_value=0,
        max_value=200,
        required=False,
        widget=forms.TextInput({"class": "number", "inputmode": "numeric"}),
    )
    leave_out = forms.BooleanField(label=_("Leave out"), required=False)

    class Meta:
        model = Component
        fields = [
            *("name", "kind", "geometry", *PIPE_FIELDS, "inside_diameter_mm", "furnished_thickness_mm"),
            *("minimum_thickness_mm", "outside", "type"),
        ]
        widgets = {"type": forms.HiddenInput}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.update(instance=Component(equipment=kwargs["scope"]), empty_permitted=True)
        super().__init__(*args, **kwargs)

    def has_changed(self) -> bool:
        """Django skips the validation of a row that has not changed."""
        typed = (self[name].data for name in self.fields if name in ("name", *PIPE_FIELDS) or name.endswith("_mm"))
        return not self["leave_out"].data and any(text and text.strip() for text in typed)

    def store(self) -> Component:
        count = self.cleaned_data["location_count"] or 0
        return component_add(actor=self.actor, component=self.instance, location_count=count)


class _ComponentGrid(forms.BaseFormSet[ComponentRow]):
    def filled(self) -> list[ComponentRow]:
        return [row for row in self.forms if row.has_changed()]

    def clean(self) -> None:
        seen = set()
        for row in self.filled():
            name = row.cleaned_data.get("name")
            if name and name in seen:
                row.add_error("name", _("Another row has this name."))
            seen.add(name)


ComponentGrid = forms.formset_factory(ComponentRow, _ComponentGrid, extra=3, max_num=500, absolute_max=500)
