"""The page of one act on a plan, a task or a deferral."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.accounts.approvers import is_alone
from apps.core.views.base import AnyRecord
from apps.core.views.records import FormPage
from apps.plans.models import Plan
from apps.plans.wording import risk_table
from pressureguard.engine.inputs import Json

SEEN_RISK = "seen_risk"


class ActPage(FormPage[AnyRecord]):
    """Says what stands in the way before anything is typed. The service checks again under its lock."""

    template_name = "plans/act.html"
    # Each service has its own transaction, and a password is checked outside it.
    is_atomic = False

    def obstacles(self) -> list[str]:
        return []

    def form_options(self) -> dict[str, Any]:
        return {"record": self.record}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        plan = self.record.ancestor("plan")
        assert isinstance(plan, Plan)
        return super().get_context_data(obstacles=self.obstacles(), plan=plan, **kwargs)

    def as_author(self, author_ids: set[int]) -> list[str]:
        barred = self.actor.pk in author_ids and not is_alone(self.record)
        return [str(_("You are an author of this, so someone else must approve it."))] if barred else []


class RiskPage(ActPage[AnyRecord]):
    """Shows the risk that a date adds, and saves only once it has been seen."""

    def risk_of(self, values: dict[str, Any]) -> tuple[str, Json | None]:
        """What the risk was worked out for, and the risk."""
        raise NotImplementedError

    def post(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        form = self.form_class(request.POST, **self.form_options())
        if form.is_valid():
            try:
                asked, risk = self.risk_of(form.cleaned_data)
            except ValidationError as error:
                form.add_error(None, error)
                return self.show(form)
            if risk and request.POST.get(SEEN_RISK) != asked:
                self.extra_context = {"risk": risk_table(risk), SEEN_RISK: asked}
                self.submit_label = _("Confirm with this added risk")
                return self.show(form)
        return super().post(request, *args, **kwargs)
