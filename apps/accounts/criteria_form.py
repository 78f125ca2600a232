"""The form of an organisation's targets and matrix."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.forms import UPPER_TARGETS
from apps.accounts.models import Organisation
from apps.accounts.models.criteria import RISK_LEVELS
from apps.core.forms import RecordForm, Section, fields_of
from pressureguard.engine.rbi.matrix import CONSEQUENCES, STANDARD

TARGET_SECTIONS = (
    Section(
        _("Risk targets"),
        [*UPPER_TARGETS, "target_thickness_margin_mm", "target_maximum_interval_years"],
        _("A site takes each of these unless it sets its own."),
    ),
)


class MatrixWidget(forms.Widget):
    template_name = "accounts/matrix_widget.html"

    def value_from_datadict(self, data: Any, files: Any, name: str) -> dict[str, str]:
        return {cell: data.get(f"{name}_{cell}", "") for cell in STANDARD}

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        cells = ([f"{row}{column}" for column in CONSEQUENCES] for row in range(5, 0, -1))
        rows = [[(cell, value[cell]) for cell in row] for row in cells]
        return {"name": name, "rows": rows, "levels": RISK_LEVELS, "consequences": CONSEQUENCES}


class CriteriaForm(RecordForm):
    sections = TARGET_SECTIONS

    risk_matrix = forms.Field(label=_("Risk matrix"), widget=MatrixWidget)
    is_standard = forms.BooleanField(label=_("Go back to the matrix of API RP 581"), required=False)

    class Meta:
        model = Organisation
        fields = [*fields_of(*TARGET_SECTIONS), "risk_matrix"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["risk_matrix"] = self.instance.risk_matrix or dict(STANDARD)

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data["is_standard"]:
            self.cleaned_data["risk_matrix"] = None
        return super().clean()
