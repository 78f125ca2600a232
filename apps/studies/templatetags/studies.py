from typing import Any

from django import template

from apps.core.records import Record
from apps.studies.kinds import kinds_for
from apps.studies.models import StudyRevision, studies_of, with_latest
from apps.studies.views.drafts import add_address

register = template.Library()
register.filter("takes_studies", lambda subject: bool(kinds_for(subject)))
_SHOWN = 10


@register.inclusion_tag("studies/card.html", takes_context=True)
def studies_card(context: template.Context, subject: Record) -> dict[str, Any]:
    """The latest studies of a page's record, and a button for each kind that can be started."""
    offers = [(add_address(kind.code, subject), kind.label) for kind in kinds_for(subject)]
    return {"studies": with_latest(studies_of(subject))[:_SHOWN], "offers": offers, "can": context["can"]}


@register.inclusion_tag("studies/to_approve.html", takes_context=True)
def studies_to_approve(context: template.Context, scope: Record) -> dict[str, Any]:
    waiting = StudyRevision.objects.visible_to(context["request"].user).within(scope)
    submitted = waiting.filter(state=StudyRevision.State.SUBMITTED).select_related("study")
    return {"revisions": submitted.defer(*StudyRevision.DOCUMENTS)}
