"""A scenario as the fields of a form, and so as an address that can be shared."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.form_fields import DayField, NumberField
from apps.core.forms import Section, standalone
from apps.core.units import to_bar
from apps.equipment.labels import corrosion, fluids
from apps.equipment.models import Component, Equipment
from apps.rbi.models import Assessment
from apps.whatif import facts
from pressureguard.engine import InputError
from pressureguard.engine.inputs import Json

# For each part of a scenario, the field that holds each of its keys.
_FIELDS = {
    "rates": {
        "components": "rate_of",
        "mechanism": "rate_for",
        "corrosion_rate_mm_per_year": "rate",
        "confidence": "confidence",
    },
    "inspections": {"components": "inspect", "mechanism": "inspect_for", "effectiveness": "grade"},
    "replacements": {"components": "replace", "added_thickness_mm": "thicker"},
    "linings": {"components": "reline", "type": "lining", "life_years": "life"},
    "derating": {"design_pressure_mpa": "design", "operating_pressure_mpa": "operating"},
    "protection": {"detection": "detection", "isolation": "isolation", "mitigation": "mitigation"},
}
# A list always sends a value, so its first one alone asks for no change.
_PRESET = {"rate_for": "thinning", "confidence": "low", "grade": "a"}
_TITLES = {
    "rates": _("Change a rate"),
    "inspections": _("Add an inspection"),
    "replacements": _("Replace"),
    "linings": _("Reline"),
    "derating": _("Derate"),
    "protection": _("Improve detection and isolation"),
}


def _components() -> forms.TypedMultipleChoiceField:
    return forms.TypedMultipleChoiceField(
        label=_("Components"), required=False, coerce=int, widget=forms.CheckboxSelectMultiple
    )


def _choice(label: Any, blank: Any, choices: dict[str, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", blank), *choices.items()])


def _like(model: Any, name: str, label: Any, help_text: Any = "") -> Any:
    return standalone(model, name, label=label, help_text=help_text, required=False)


class ScenarioForm(forms.Form):
    """Components go by their number in the assessment. A part whose fields are all blank is not in the scenario."""

    rate_of = _components()
    rate_for = forms.ChoiceField(label=_("Mechanism"), required=False)
    rate = _like(Component, "chosen_rate_mm_per_year", _("Corrosion rate"))
    confidence = forms.ChoiceField(
        label=_("Confidence in the rate"), required=False, choices=list(corrosion.CONFIDENCES.items())
    )
    inspect = _components()
    inspect_for = _choice(_("Mechanism"), _("All that inspection can find"), {})
    grade = forms.ChoiceField(label=_("Grade"), required=False, choices=[(each, each.upper()) for each in "abcd"])
    replace = _components()
    thicker = NumberField(
        label=_("Extra thickness"), required=False, highest=100, unit="mm", help_text=_("If left blank: like for like.")
    )
    reline = _components()
    lining = _choice(_("Lining"), formats.BLANK, corrosion.LINER_TYPES)
    life = _like(Equipment, "liner_life_years", _("Life"), _("If left blank: the shortest for its type."))
    design = _like(Equipment, "design_pressure_mpa", _("New design pressure"))
    operating = _like(
        Equipment, "operating_pressure_mpa", _("New operating pressure"), _("If left blank: lowered in proportion.")
    )
    detection = _choice(_("Leak detection"), _("As it is"), fluids.DETECTION)
    isolation = _choice(_("Isolation"), _("As it is"), fluids.ISOLATION)
    mitigation = _choice(_("Fire mitigation"), _("As it is"), fluids.MITIGATION)
    date = DayField(label=_("Date of the work"), required=False, help_text=_("If left blank: that of the assessment."))

    def __init__(self, data: Any, assessment: Assessment) -> None:
        super().__init__(data)
        components = assessment.input["components"]
        self.names = [each["name"] for each in components]
        declared = {name for each in components for name in each["mechanisms"]}
        fields: dict[str, Any] = self.fields
        for keys in _FIELDS.values():
            if "components" in keys:
                fields[keys["components"]].choices = list(enumerate(self.names, 1))
        for name, labels in (("rate_for", corrosion.WALL_LOSS), ("inspect_for", corrosion.GRADED)):
            fields[name].choices = [*fields[name].choices, *(each for each in labels.items() if each[0] in declared)]
        if designs := [each["design_pressure_mpa"] for each in components if "design_pressure_mpa" in each]:
            now = formats.quantity(max(designs), "design_pressure_mpa")
            self.fields["design"].help_text = _("Now: {value}.").format(value=now)

    def bound_sections(self) -> Iterator[dict[str, Any]]:
        for part, keys in _FIELDS.items():
            fields = [self[name] for name in keys.values()]
            in_use = any(
                each.errors or self.data.get(each.name) not in (None, "", _PRESET.get(each.name)) for each in fields
            )
            yield {"section": Section(_TITLES[part], list(keys.values())), "fields": fields, "open": in_use}

    def clean(self) -> None:
        """A value with no component must not act on all of them, nor be dropped in silence."""
        for keys in _FIELDS.values():
            field = keys.get("components")
            if field and field not in self.errors and self._stated(keys) and not self.cleaned_data[field]:
                self.add_error(field, _("Tick the components that this applies to."))

    def _stated(self, keys: dict[str, str]) -> Json:
        values = ((key, self.cleaned_data.get(name), _PRESET.get(name)) for key, name in keys.items())
        return {key: value for key, value, preset in values if value not in (None, "", [], preset)}

    def scenario(self) -> Json:
        """Empty while nothing is changed."""
        found: Json = {}
        for part, keys in _FIELDS.items():
            stated = self._stated(keys)
            if "components" in stated:
                found[part] = [stated | {"components": [self.names[number - 1] for number in stated["components"]]}]
            elif stated:
                found[part] = stated
        day = self.cleaned_data["date"]
        return found | {"date": day.isoformat()} if found and day else found

    def refuse(self, error: InputError) -> None:
        """Show the engine's refusal at the field that it concerns."""
        for problem in error.problems:
            part = "protection" if problem.key in _FIELDS["protection"] else str(problem.path[0])
            name = "date" if problem.path == ("date",) else _FIELDS.get(part, {}).get(problem.key)
            text = facts.refusal_text(problem, str(self.fields[name].label) if name else facts.label([problem.key]))
            if text not in self.errors.get(name or "__all__", []):
                self.add_error(name, text)


def scenario_address(assessment: Assessment, scenario: Json) -> str:
    """The what-if page of a scenario that has at most one change of each kind."""
    numbers = {each["name"]: number for number, each in enumerate(assessment.input["components"], 1)}
    query: Json = {}
    for part, changes in scenario.items():
        [change] = changes if isinstance(changes, list) else [changes]
        for key, value in change.items():
            name = _FIELDS[part][key]
            query[name] = [numbers[each] for each in value] if key == "components" else value
            if key.endswith("_mpa"):
                query |= {name: f"{to_bar(value):g}", f"{name}_unit": "bar"}
    return f"{assessment.url('what-if')}?{urlencode(query, doseq=True)}"
