from typing import Any

from django import forms
from django.forms.utils import ErrorDict
from django.utils.translation import gettext_lazy as _

from apps.accounts.passwords import password_field
from apps.core.forms import RecordForm, Section
from apps.studies import parameters
from apps.studies.models import Study
from apps.studies.parameters import PREFIX
from apps.studies.refusals import Refusal

LONGEST_COMMENT = 2000


class StudyForm(RecordForm):
    """The name, then the kind's own fields. Only a run needs those that are required."""

    class Meta:
        model = Study
        fields = ["name", "description"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        study: Study = self.instance
        self.is_to_run = "run" in self.data
        for key, value in study.values.items():
            field: Any = study.parameter_fields[key].formfield()
            field.required = field.required and (self.is_to_run or not self.is_bound)
            self.fields[PREFIX + key], self.initial[PREFIX + key] = field, value
        own = [
            Section(each.title, [PREFIX + key for key in each.fields], each.note, each.folded) for each in study.groups
        ]
        self.sections = [Section(_("Study"), ["name", "description"]), *own]  # type: ignore[misc]

    def clean(self) -> None:
        typed = {key: self.cleaned_data.get(PREFIX + key) for key in self.instance.parameter_fields}
        self.instance.parameters = parameters.nested(typed)

    def show_refusals(self, refusals: list[Refusal]) -> None:
        """Those of the last run, on a form that has not been sent."""
        self._errors = ErrorDict()
        for each in (each for each in refusals if each.key):
            self._errors.setdefault(PREFIX + each.key, self.error_class()).append(each.text)


def _comment(*, required: bool) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=_("Comment"), required=required, max_length=LONGEST_COMMENT, widget=widget)


class SubmitForm(forms.Form):
    introduction = _("A manager then approves this revision, or returns it with a comment.")
    comment = _comment(required=False)


class ReturnForm(forms.Form):
    comment = _comment(required=True)


class ApproveForm(forms.Form):
    introduction = _("Approving issues its report in both languages. It stands until the next revision is approved.")
    password = password_field()
    waive_second_person = forms.BooleanField(
        label=_("I am its author and the only member, and I approve it without a second person"), required=False
    )

    def __init__(self, *args: Any, may_waive: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not may_waive:
            del self.fields["waive_second_person"]
