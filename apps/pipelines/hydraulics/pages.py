from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import Http404
from django.utils.translation import gettext_lazy as _

from apps.core import formats
from apps.core.form_fields import NumberField
from apps.pipelines.hydraulics import grids, results, working
from apps.pipelines.hydraulics.comparison import comparison
from apps.pipelines.hydraulics.loads import KIND
from apps.studies.kinds import Arrays
from apps.studies.models import StudyRevision, studies_of
from apps.studies.parts import Part
from apps.studies.views.revisions import RevisionPage
from apps.studies.views.rows import RowsPage
from pressureguard.engine.columns import Mask
from pressureguard.engine.inputs import Json


def _working_links(revision: StudyRevision) -> Part:
    links = [
        (revision.page_url("section", index), each["name"]) for index, each in enumerate(revision.input["stations"])
    ]
    return Part(template="pipelines/hydraulics/working_links.html", context={"links": links})


class SectionsPage(RevisionPage):
    title = _("Sections")

    def parts(self) -> Sequence[Part]:
        return [_working_links(self.record), results.sections(self.record)]


class StationsPage(RevisionPage):
    title = _("Stations")

    def parts(self) -> Sequence[Part]:
        return [_working_links(self.record), *results.stations(self.record)]


class ReachFilter(forms.Form):
    from_m = NumberField(label=_("From the distance"), unit="m", required=False)
    to_m = NumberField(label=_("To the distance"), unit="m", required=False)


def _within(starts: Any, ends: Any, asked: Json) -> Mask:
    last = float("inf") if asked["to_m"] is None else asked["to_m"]
    mask: Mask = (ends >= (asked["from_m"] or 0)) & (starts <= last)
    return mask


class ProfilePage(RowsPage):
    title = _("Pressure profile")
    listed = grids.PROFILE
    filter_form = ReachFilter

    def arrays(self) -> Arrays:
        return results.profile_arrays(self.record)

    def chosen(self, arrays: Arrays, asked: Json) -> Mask:
        return _within(arrays["distance_m"], arrays["distance_m"], asked)


class SegmentsPage(RowsPage):
    title = _("Segments")
    listed = grids.SEGMENTS
    filter_form = ReachFilter
    item_page = "segment"

    def arrays(self) -> Arrays:
        return grids.segment_arrays(self.record.result)

    def chosen(self, arrays: Arrays, asked: Json) -> Mask:
        return _within(arrays["start_m"], arrays["end_m"], asked)


class _WorkingPage(RevisionPage):
    has_tab = False
    template_name = "pipelines/hydraulics/working.html"

    def item_of(self, key: str) -> tuple[int, Json]:
        index = self.kwargs.get("item", 0)
        if index >= len(self.record.result[key]):
            raise Http404
        return index, self.record.result[key][index]


def _reach(item: Json) -> str:
    return " – ".join(formats.quantity(item[key], key, None) for key in ("start_m", "end_m"))


class SegmentPage(_WorkingPage):
    title = _("Segment")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        index, segment = self.item_of("segments")
        sheets = working.segment_sheets(self.record, index)
        return super().get_context_data(sheets=sheets, name=_reach(segment), **kwargs)


class SectionPage(_WorkingPage):
    title = _("Section")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        index, section = self.item_of("sections")
        return super().get_context_data(
            sheets=working.section_sheets(self.record, index),
            name=f"{section['station']['name']} · {_reach(section)}",
            segments_url=f"{self.record.page_url('segments')}?from_m={section['start_m']:.0f}&to_m={section['end_m']:.0f}",
            **kwargs,
        )


class ComparisonPage(RevisionPage):
    """With the case that the study names, or with any revision of a hydraulic study of the same line."""

    title = _("Comparison")

    def parts(self) -> Sequence[Part]:
        own, asked = self.record, self.request.GET.get("with")
        revisions = StudyRevision.objects.visible_to(self.actor).filter(study__in=studies_of(own.study.subject, KIND))
        offered = list(revisions.exclude(pk=own.pk).defer(*StudyRevision.DOCUMENTS))
        usual = own.sources.first() or next((each for each in offered if each.study_id != own.study_id), None)
        other = next((each for each in offered if str(each.pk) == asked), usual or next(iter(offered), None))
        choice = Part(template="pipelines/hydraulics/choice.html", context={"offered": offered, "other": other})
        return [choice, *([comparison(own, other)] if other else [])]


PAGES = {
    "sections": SectionsPage,
    "stations": StationsPage,
    "segments": SegmentsPage,
    "profile": ProfilePage,
    "comparison": ComparisonPage,
    "section": SectionPage,
    "segment": SegmentPage,
}
