from itertools import count
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.forms import RecordForm, Section, fields_of
from apps.pipelines.models import Dig, DigMeasurement, DigRepair
from pressureguard.engine.inputs import Json

_MEASUREMENT = (
    Section(_("Defect"), ["defect", "date", "outcome"]),
    Section(_("Place of a defect that the tool did not report"), ["offset_m", "clock_position"], folded=True),
    Section(_("Measured size"), ["depth_mm", "length_mm", "width_mm", "wall_thickness_mm", "surface", "notes"]),
    Section(_("River-bottom profile"), ["profile"], folded=True),
)


class DigForm(RecordForm):
    class Meta:
        model = Dig
        fields = ["due_date", "is_cancelled", "notes"]


class _FieldWorkForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["date"] = self.instance.date or timezone.localdate()


class MeasurementForm(_FieldWorkForm):
    sections = _MEASUREMENT

    class Meta:
        model = DigMeasurement
        fields = fields_of(*_MEASUREMENT)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        dig = self.instance.dig
        recorded = set(dig.measurements.exclude(pk=self.instance.pk).values_list("defect", flat=True))
        left = [each for each in dig.defects if each["id"] not in recorded]
        left.sort(key=lambda each: (not each["is_listed"], -each["depth_percent"]))
        choices = [(each["id"], _described(dig, each)) for each in left]
        taken, own = recorded | {each["id"] for each in dig.defects}, self.instance
        free = next(name for number in count(1) if (name := f"N{number}") not in taken)
        name = own.defect if own.pk and not own.reported else free
        choices.append((name, f"{name} · {_('Not reported by the tool')}"))
        self.fields["defect"] = forms.ChoiceField(label=_("Defect"), choices=choices)
        self.fields["offset_m"].help_text = f"{dig.reference_text} {self.fields['offset_m'].help_text}"


class RepairForm(_FieldWorkForm):
    class Meta:
        model = DigRepair
        fields = ["kind", "date", "start_offset_m", "end_offset_m", "notes"]

    @property
    def introduction(self) -> str:  # type: ignore[override]
        dig = self.instance.dig
        first, last = (formats.quantity(dig.offset_of(each), "offset_m", None) for each in dig.span_m())
        defects = _(
            "The listed defects lie from {first} to {last}. Only those wholly inside a repair count as repaired."
        )
        return f"{dig.reference_text} {defects.format(first=first, last=last)}"


def _described(dig: Dig, defect: Json) -> str:
    position = formats.quantity(dig.offset_of(defect["distance_m"]), "offset_m", None)
    depth = formats.quantity(defect["depth_percent"], "depth_percent")
    return " · ".join(filter(None, [defect["id"], position, defect["clock_position"], depth]))
