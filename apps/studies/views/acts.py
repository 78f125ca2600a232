from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.accounts.approvers import is_alone
from apps.core.rights import Right
from apps.core.views.records import FormPage
from apps.studies import approval, forms
from apps.studies.models import StudyRevision


class _ActPage(FormPage[StudyRevision]):
    """Says what stands in the way before anything is typed. The service checks again under its lock."""

    template_name = "studies/act.html"
    # Each service has its own transaction, and a password is checked outside it.
    is_atomic = False

    def obstacles(self) -> list[str]:
        raise NotImplementedError

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        notices = self.record.definition.notices(self.record)
        return super().get_context_data(obstacles=self.obstacles(), notices=notices, **kwargs)


class SubmitPage(_ActPage):
    right = Right.ENGINEER
    title = submit_label = _("Submit for approval")
    form_class = forms.SubmitForm
    done_message = _("The revision is submitted.")

    def obstacles(self) -> list[str]:
        return approval.submission_obstacles(self.record)

    def submit(self, form: forms.SubmitForm) -> str:
        return approval.revision_submit(actor=self.actor, revision=self.record, **form.cleaned_data).url("detail")


class ReturnPage(_ActPage):
    right = Right.APPROVE
    title = submit_label = _("Return with a comment")
    form_class = forms.ReturnForm
    done_message = _("The revision is returned to its author.")

    def obstacles(self) -> list[str]:
        return approval.decision_obstacles(self.record)

    def submit(self, form: forms.ReturnForm) -> str:
        return approval.revision_return(actor=self.actor, revision=self.record, **form.cleaned_data).url("detail")


class ApprovePage(_ActPage):
    right = Right.APPROVE
    title = submit_label = _("Approve")
    form_class = forms.ApproveForm
    done_message = _("The revision is approved, and its report is being issued.")

    def form_options(self) -> dict[str, Any]:
        return {"may_waive": self.actor.pk in self.record.author_ids and is_alone(self.record)}

    def obstacles(self) -> list[str]:
        is_barred = self.actor.pk in self.record.author_ids and not is_alone(self.record)
        as_author = [str(_("You are an author of this, so someone else must approve it."))] if is_barred else []
        return approval.approval_obstacles(self.record) or as_author

    def submit(self, form: forms.ApproveForm) -> str:
        return approval.revision_approve(actor=self.actor, revision=self.record, **form.cleaned_data).url("detail")
