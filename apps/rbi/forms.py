from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.form_fields import DayField


class _DatedForm(forms.Form):
    rbi_date = DayField(
        label=_("Date of the assessment"),
        required=False,
        help_text=_("If left blank: today. Inspections and readings after this date are left out."),
    )


class AssessEquipmentForm(_DatedForm):
    planned_date = DayField(
        label=_("Date chosen for the inspection"),
        required=False,
        help_text=_("Such as the next shutdown. If left blank: the day it falls due."),
    )


class AssessSiteForm(_DatedForm):
    everything = forms.BooleanField(label=_("Also assess the equipment that is up to date"), required=False)
