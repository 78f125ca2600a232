from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.accounts.criteria_form import TARGET_SECTIONS, CriteriaForm
from apps.accounts.models import Organisation
from apps.accounts.models.criteria import RISK_LEVELS
from apps.core.views.records import DetailPage, EditPage
from pressureguard.engine.rbi.matrix import CONSEQUENCES, risk_level


class CriteriaPage(DetailPage[Organisation]):
    template_name = "accounts/criteria.html"
    title = _("Risk criteria")
    is_tab = True
    sections = TARGET_SECTIONS

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        own = self.record.risk_matrix
        levels = {row: [risk_level(row, column, own) for column in CONSEQUENCES] for row in range(5, 0, -1)}
        rows = {row: [(level, RISK_LEVELS[level]) for level in cells] for row, cells in levels.items()}
        return super().get_context_data(levels=rows, consequences=CONSEQUENCES, **kwargs)


class EditCriteriaPage(EditPage[Organisation]):
    template_name = "accounts/criteria_form.html"
    title = _("Risk criteria")
    form_class = CriteriaForm

    def submit(self, form: CriteriaForm) -> str:
        return str(form.store().url("criteria"))
