"""Forms that hand their values to a service, which checks them."""

from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.accounts.approvers import is_alone, members_with
from apps.accounts.passwords import password_field
from apps.core.form_fields import DayField
from apps.core.forms import reason_field, standalone
from apps.core.records import Record
from apps.core.rights import Right
from apps.equipment.labels.corrosion import CRACKING
from apps.fieldwork.labels import MEASURES, SHEET_KINDS
from apps.fieldwork.models import Coverage
from apps.inspections.labels import INSPECTION_KINDS
from apps.inspections.models import Inspection
from apps.plans.adjusting import ADJUSTED
from apps.plans.assigning import right_to_do
from apps.plans.completing import candidates, is_judged
from apps.plans.models import Plan, Task
from apps.plans.wording import Wording
from apps.plans.writing import LONGEST_TEXT
from pressureguard.engine.rbi.effectiveness import measures_of


def _text(label: StrOrPromise, *, required: bool = True) -> forms.CharField:
    return forms.CharField(label=label, required=required, max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": 3}))


def _assignee(record: Record, right: Right) -> "forms.ModelChoiceField[Any]":
    return forms.ModelChoiceField(members_with(record, right), label=_("Assignee"), required=False)


class ActForm(forms.Form):
    def __init__(self, *args: Any, record: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fit(record)

    def fit(self, record: Any) -> None:
        """Add, drop and fill in the fields that depend on the record."""

    def add_error(self, field: str | None, error: Any) -> None:
        """An error on a field that this form does not show goes to the top."""
        if field is not None or not hasattr(error, "error_dict"):
            super().add_error(field, error)
            return
        for name, errors in error.error_dict.items():
            super().add_error(name if name in self.fields else NON_FIELD_ERRORS, errors)


class SubmitForm(ActForm):
    introduction = _("It then awaits a manager, and cannot be adjusted unless it is returned.")
    comment = _text(_("Comment"), required=False)


class CommentForm(ActForm):
    comment = _text(_("Comment"))


class ReasonForm(ActForm):
    reason = _text(_("Reason"))


class SigningForm(ActForm):
    waive_second_person = forms.BooleanField(
        label=_("I am the organisation's only member, and approve my own work. The record will say so."), required=False
    )
    password = password_field()

    def fit(self, record: Any) -> None:
        if not is_alone(record):
            del self.fields["waive_second_person"]


class ApproveForm(SigningForm):
    introduction = _("Approving freezes the plan with its assessment. It stays in force until the next is approved.")
    submission_count = forms.IntegerField(widget=forms.HiddenInput)

    def fit(self, record: Plan) -> None:
        super().fit(record)
        self.initial["submission_count"] = record.submission_count


class ApproveDeferralForm(SigningForm):
    comment = _text(_("Comment"), required=False)
    field_order = ["comment"]


class AddTaskForm(ActForm):
    instructions = _text(_("What to do"))
    due_date = DayField(label=_("Due date"))
    technique = standalone(Task, "technique")
    reason = _text(_("Reason"))

    def fit(self, record: Plan) -> None:
        names = [each["name"] for each in record.assessment.records["components"]]
        self.fields["assignee"] = _assignee(record, Right.INSPECT)
        self.fields["components"] = forms.MultipleChoiceField(
            label=_("Components"),
            help_text=_("If none is ticked: the whole equipment."),
            choices=[(name, name) for name in names],
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )
        self.order_fields(["instructions", "due_date", "technique", "assignee", "components"])


class AdjustForm(ActForm):
    due_date = DayField(label=_("Due date"))
    technique = standalone(Task, "technique")
    instructions = _text(_("Instructions"), required=False)
    is_dropped = forms.BooleanField(label=_("Drop this task from the plan"), required=False)
    reason = _text(_("Reason"))
    seen_adjustments = forms.IntegerField(widget=forms.HiddenInput, min_value=0)

    def fit(self, record: Task) -> None:
        self.fields["assignee"] = _assignee(record, right_to_do(record))
        if record.options:
            works = [
                f"{each.approach} — {' + '.join(f'{one.work} ({one.coverage})' for one in each.conditions)}"
                for each in Wording(record).all_options
            ]
            self.fields["option_number"] = forms.TypedChoiceField(
                label=_("Technique and coverage"),
                choices=[("", _("Any option that earns the grade")), *enumerate(works, 1)],
                coerce=int,
                empty_value=None,
                required=False,
            )
        if record.options or record.kind in Task.NOT_INSPECTIONS:
            del self.fields["technique"]
        if record.kind in Task.NEVER_DROPPED:
            del self.fields["is_dropped"]
        self.initial = {name: getattr(record, name) for name in ADJUSTED}
        self.initial["seen_adjustments"] = len(record.adjustments)
        self.order_fields(["due_date", "assignee", "option_number"])


class AssignForm(ActForm):
    reason = reason_field()

    def fit(self, record: Task) -> None:
        self.fields["assignee"] = _assignee(record, right_to_do(record))
        self.initial["assignee"] = record.assignee
        self.order_fields(["assignee"])


class DeferForm(ActForm):
    to_date = DayField(label=_("Defer to"))
    reason = _text(_("Reason"))


class InspectionChoice(forms.ModelChoiceField[Inspection]):
    def label_from_instance(self, obj: Inspection) -> str:
        sheets = [str(SHEET_KINDS[each.kind]) for each in obj.sheets.all() if each.is_completed]
        return " · ".join(filter(None, [str(obj), str(INSPECTION_KINDS[obj.kind]), obj.inspector, *sheets]))


class CompleteForm(ActForm):
    date = DayField(label=_("Day of the work"), required=False)
    intrusive = standalone(Inspection, "intrusive")

    def fit(self, record: Task) -> None:
        is_engineering = record.kind in Task.ENGINEERING
        if record.duty:
            del self.fields["date"]
        if record.duty or is_engineering:
            del self.fields["intrusive"]
        asked = measures_of(record.criteria_table) if record.grade else set()
        self.fields |= {name: standalone(Coverage, name) for name in MEASURES if name in asked}
        if is_judged(record):
            self.fields["grade"] = standalone(Task, "grade", label=_("Grade earned"))
        self.new_fields = list(self.fields)
        if not is_engineering:
            choices = candidates(record).prefetch_related("sheets")
            self.fields["inspection"] = InspectionChoice(choices, label=_("Inspection"), required=False)
        if record.mechanism in CRACKING:
            why = _("This opens a critical finding. An engineer must then record the cracks in the mechanism's facts.")
            self.fields["cracks_found"] = forms.BooleanField(
                label=_("Cracks were found"), help_text=why, required=False
            )
        self.fields["note"] = _text(_("What was found or done"), required=is_engineering)

    def of_new_inspection(self) -> list[forms.BoundField]:
        return [self[name] for name in self.new_fields]

    def values(self) -> dict[str, Any]:
        given = {name: value for name, value in self.cleaned_data.items() if value is not None}
        coverage = {name: given.pop(name) for name in MEASURES if name in given}
        return given | {"coverage": coverage}
