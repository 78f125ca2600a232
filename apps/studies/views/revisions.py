from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from apps.core.exports import download
from apps.core.files import file_response
from apps.core.rights import actor_of
from apps.core.views.base import RecordPage
from apps.studies.kinds import KINDS
from apps.studies.models import StudyRevision
from apps.studies.parts import Part

CHANGES_SHOWN = 8


class RevisionPage(RecordPage[StudyRevision]):
    """A tab of a result, under its state. Give `parts`, or a template that extends studies/revision.html.

    Its address may end with a number, which is then `self.kwargs["item"]`.
    """

    model = StudyRevision
    template_name = "studies/revision.html"
    is_tab = True
    # False for a page that only links lead to.
    has_tab = True

    def parts(self) -> Sequence[Part]:
        return ()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        revision = self.record
        own = [
            (revision.page_url(name), page.title) for name, page in revision.definition.pages.items() if page.has_tab
        ]
        tabs = [(revision.get_absolute_url(), _("Overview")), *own, (revision.url("input"), InputPage.title)]
        changes = revision.changed_facts.all()
        return super().get_context_data(
            parts=self.parts(),
            tabs=tabs,
            method_line=revision.definition.method_line(revision),
            changed_facts=changes[:CHANGES_SHOWN],
            more_changes=revision.is_stale and max(changes.count() - CHANGES_SHOWN, 0),
            **kwargs,
        )


class OverviewPage(RevisionPage):
    template_name = "studies/overview.html"

    def parts(self) -> Sequence[Part]:
        return self.record.definition.overview(self.record)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        notices = self.record.definition.notices(self.record)
        urgent, others = ([each for each in notices if each.urgent == wanted] for wanted in (True, False))
        return super().get_context_data(urgent_notices=urgent, other_notices=others, **kwargs)


class InputPage(RevisionPage):
    """`?download=` gives the input or the result, as JSON or as columns."""

    template_name = "studies/input.html"
    title = _("Input data")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        revision, asked = self.record, request.GET.get("download")
        if asked in ("input", "result"):
            return download(revision.json_of(asked), "application/json", f"{revision.file_name}-{asked}.json")
        if stored := {"input-columns": revision.input_file, "result-columns": revision.result_file}.get(asked or ""):
            return file_response(stored)
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        revision = self.record
        return super().get_context_data(
            stated=revision.stated,
            values_used=revision.definition.values_used(revision),
            sources=revision.sources.defer(*StudyRevision.DOCUMENTS),
            **kwargs,
        )


def page_of_kind(request: HttpRequest, pk: int, page: str, **item: int) -> HttpResponseBase:
    visible: Any = StudyRevision.objects.visible_to(actor_of(request))
    pages = KINDS[get_object_or_404(visible.values_list("study__kind", flat=True), pk=pk)].pages
    if page not in pages:
        raise Http404
    response: HttpResponseBase = pages[page].as_view()(request, pk=pk, **item)
    return response
