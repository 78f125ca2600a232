from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, ClassVar

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import ReasonForm, RecordForm, Section, reason_field, standalone
from apps.core.rights import Actor
from apps.equipment.labels.corrosion import CRACKING, GRADED, WALL_LOSS
from apps.equipment.models import Equipment, Location
from apps.inspections.analysis import counted_readings
from apps.inspections.doubts import doubts_about
from apps.inspections.labels import GRADES
from apps.inspections.models import Inspection, Reading, Repair
from apps.inspections.review import MEASURED_FIELDS, may_correct, reading_change
from apps.inspections.services import readings_record

_GRADE_FIELDS = {f"grade_{mechanism}": mechanism for mechanism in GRADED}
_REPORT_FIELDS = ["signed_date", "recommendations", "agreement_reference", "agreement_date", "test_record_lost"]
INSPECTION_SECTIONS = (
    Section(_("Inspection"), ["date", "kind", "inspector", "report_reference", "scope", "findings"]),
    Section(_("Signed report"), _REPORT_FIELDS),
    Section(_("Method"), ["intrusive", "techniques"]),
    Section(
        _("Effectiveness"),
        ["grades", *(f"grade_{name}" for name in WALL_LOSS), "covers_all", "components"],
        _(
            "How likely it was to find each kind of damage, from A (the whole surface or every location examined) "
            "to E (next to nothing). A higher grade lowers the computed risk, so it must match the coverage."
        ),
    ),
    Section(
        _("Effectiveness against cracking"),
        [f"grade_{name}" for name in CRACKING],
        _(
            "Grade only a search for cracks that found none, or whose cracks were repaired. Thickness readings earn "
            "nothing here. Have any crack recorded in the mechanism's facts, on the Damage review tab."
        ),
        folded=True,
    ),
)


class InspectionForm(RecordForm):
    sections: ClassVar[Sequence[Section]] = INSPECTION_SECTIONS

    class Meta:
        model = Inspection
        fields = [
            *("date", "kind", "inspector", "report_reference", "scope", "findings"),
            *_REPORT_FIELDS,
            *("intrusive", "techniques", "covers_all", "components"),
        ]
        widgets = {"components": forms.CheckboxSelectMultiple}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, mechanism in _GRADE_FIELDS.items():
            self.fields[name] = forms.ChoiceField(
                label=GRADED[mechanism], choices={"": _("Not looked for"), **GRADES}, required=False
            )
            self.initial[name] = self.instance.grades.get(mechanism, "")
        if self.instance.equipment_id and self.instance.equipment.damage_facts.filter(mechanism__in=CRACKING).exists():
            self.sections = [replace(each, folded=False) for each in self.sections]  # type: ignore[misc]

    def store(self) -> Any:
        chosen = {mechanism: self.cleaned_data[name] for name, mechanism in _GRADE_FIELDS.items()}
        self.instance.grades = {mechanism: grade for mechanism, grade in chosen.items() if grade}
        return super().store()


class _Confirming(forms.BaseForm):
    """Asks once about doubtful readings, and takes them when the box that then appears is ticked."""

    def query(self, doubts: dict[str, list[str]]) -> None:
        if not (doubted := {name: found for name, found in doubts.items() if found}):
            return
        self.fields["confirmed"] = forms.BooleanField(
            label=_("I have checked these readings: save them as typed"), required=False
        )
        if not self["confirmed"].data:
            for name, found in doubted.items():
                self.add_error(name, found)
            self.add_error("confirmed", _("Correct the readings in doubt, or tick this box."))


class ReadingForm(_Confirming, RecordForm):
    def clean(self) -> None:
        if not self.errors and {"date", "thickness_mm"} & set(self.changed_data):
            typed = [self.cleaned_data[name] for name in ("date", "thickness_mm", "position")]
            self.query({"thickness_mm": list(doubts_about(self.instance.location, *typed, ignoring=self.instance.pk))})

    class Meta:
        model = Reading
        fields = ["date", "thickness_mm", "position", "note"]


class ReadingEditForm(ReadingForm):
    """Whoever may not correct the reading can still write its note."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.effect = _("A correction needs a reason. The first value stays on record and is shown.")
        if not may_correct(self.actor, self.instance):
            self.effect = _("Only an engineer can correct or exclude this reading. Add a note to say why.")
            for name in MEASURED_FIELDS:
                self.fields[name].widget.attrs["readonly"] = True

    def clean(self) -> None:
        if set(MEASURED_FIELDS) & set(self.changed_data) and not may_correct(self.actor, self.instance):
            raise forms.ValidationError(self.effect)
        super().clean()

    def store(self) -> Reading:
        self._refuse_unseen_changes()
        return reading_change(actor=self.actor, reading=self.instance, reason=self.cleaned_data["change_reason"])


class DecisionForm(ReasonForm):
    change_reason = reason_field()
    change_reason.required = True


REPAIR_SECTIONS = (
    Section(
        _("Repair"),
        ["date", "kind", "is_major", "report_reference", "locations", "description"],
        _(
            "Each repaired location starts again from its first reading of the new wall, and keeps its earlier rate "
            "until its new readings span two years. The other locations do not change. For a whole new wall, "
            "replace the component instead."
        ),
    ),
)


class RepairForm(RecordForm):
    sections = REPAIR_SECTIONS

    class Meta:
        model = Repair
        fields = ["date", "kind", "is_major", "report_reference", "locations", "description"]
        widgets = {"locations": forms.CheckboxSelectMultiple}


class CampaignForm(_Confirming, forms.Form):
    """One day's readings: a box for every location. Those left blank were not measured."""

    date = standalone(Reading, "date", label=_("Date of the readings"))

    def __init__(self, *args: Any, actor: Actor, equipment: Equipment, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.actor = actor
        places = (
            Location.objects.within(equipment)
            .select_related("component__equipment__site", "component__equipment__loop")
            .prefetch_related("readings", "repairs")
        )
        today = timezone.localdate()
        self.locations = {
            f"location_{each.pk}": each
            for each in places.order_by("component", "pk")
            if each.component.in_place_on(today)
        }
        for name, location in self.locations.items():
            self.fields[name] = standalone(Reading, "thickness_mm", label=location.name, required=False)

    def by_component(self) -> Iterator[tuple[Any, list[dict[str, Any]]]]:
        for component, names in groupby(self.locations, key=lambda name: self.locations[name].component):
            boxes = [{"field": self[name], "earlier": counted_readings(self.locations[name])[-1:]} for name in names]
            yield component, boxes

    def clean(self) -> None:
        if self.errors:
            return
        if not (typed := self._thicknesses()):
            self.add_error(None, _("Enter at least one reading."))
        day = self.cleaned_data["date"]
        self.query(
            {name: list(doubts_about(each, day, typed[each])) for name, each in self.locations.items() if each in typed}
        )

    def _thicknesses(self) -> dict[Location, float]:
        typed = {location: self.cleaned_data[name] for name, location in self.locations.items()}
        return {location: thickness for location, thickness in typed.items() if thickness is not None}

    def store(self) -> list[Reading]:
        return readings_record(actor=self.actor, day=self.cleaned_data["date"], thicknesses=self._thicknesses())
