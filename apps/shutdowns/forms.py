from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.fields import QuantityField
from apps.core.form_fields import DayField
from apps.core.forms import RecordForm
from apps.shutdowns import labels
from apps.shutdowns.models import Shutdown, TaskRate
from pressureguard.engine.limits import limits_of
from pressureguard.engine.rbi.shutdowns.inputs import ShutdownInput

DEFAULTS = {name: field.default for name, field in ShutdownInput.model_fields.items()}
TIME_LIMIT = QuantityField(_("Time limit"), name="time_limit_s", limits=limits_of(ShutdownInput, "time_limit_s"))


def check_time_limit(value: float) -> None:
    TIME_LIMIT.clean(value, None)


class ShutdownForm(RecordForm):
    class Meta:
        model = Shutdown
        fields = ["name", "start_date", "end_date", "inspection_hours", "budget_usd", "units", "notes"]
        widgets = {"units": forms.CheckboxSelectMultiple}
        help_texts = {"units": _("With none ticked, the whole site stops.")}


class TaskRateForm(RecordForm):
    class Meta:
        model = TaskRate
        fields = ["task", "equipment_kind", "work_hours", "cost_usd"]


class PlanningForm(forms.Form):
    end_date = DayField(label=_("End of the period"), help_text=_("Every legal date up to this day must be met."))
    risk_measure = forms.ChoiceField(label=_("Risk to lower"), choices=list(labels.MEASURES.items()))
    plain_grade = forms.ChoiceField(
        label=_("Grade of the 36-month inspections"),
        choices=list(labels.PLAIN_GRADES.items()),
        initial=DEFAULTS["plain_grade"],
        help_text=_("For the comparison only."),
    )
    time_limit_s: Any = TIME_LIMIT.formfield(validators=[check_time_limit], initial=DEFAULTS["time_limit_s"])
    separate_stops = forms.BooleanField(
        label=_("Allow separate stops"),
        required=False,
        help_text=_("Where no shutdown comes in time for a legal date, the equipment is stopped alone on that date."),
    )
