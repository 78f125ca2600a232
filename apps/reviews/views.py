from typing import Any

from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from apps.core.exports import EXPORTS
from apps.core.rights import Actor, Right
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import FormPage
from apps.equipment.models import Component, Equipment
from apps.reviews import display, forms
from apps.reviews.factor_display import factor_rows
from apps.reviews.models import Exposure
from apps.reviews.review import RELATED, Review
from apps.reviews.tables import STATUS_BADGES, ReviewFilter, ReviewTable


class SiteReviewList(ListPage):
    title = _("Damage reviews")
    listed = Equipment
    related = ("unit",)
    table_class = ReviewTable
    filter_class = ReviewFilter
    empty_text = _("Add equipment, then open its Damage review tab.")

    def get_queryset(self) -> Any:
        in_service = super().get_queryset().filter(retired_date=None).prefetch_related(*RELATED)
        return in_service.annotate(last_decided_at=Max("decisions__created_at")).order_by("tag", "pk")


def _exposure_options(actor: Actor, equipment: Equipment, component: Component | None) -> dict[str, Any]:
    stored = equipment.exposures.filter(component=component).first()
    return {
        "instance": stored or Exposure(equipment=equipment, component=component),
        "actor": actor,
        "scope": equipment,
    }


class ReviewPage(RecordPage[Equipment]):
    template_name = "reviews/review.html"
    title = _("Damage review")
    is_tab = True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        review = Review.of(self.record.pk)
        if export := EXPORTS.get(request.GET.get("export", "")):
            return export(display.export_rows(review), f"{self.record}-{self.title}")
        groups = display.groups(review)
        blanks = display.missing_facts(groups)
        context = self.get_context_data(
            review=review,
            badge=STATUS_BADGES.get(review.status, ""),
            groups=groups,
            blanks=blanks,
            factors=factor_rows(review),
            exposures=display.exposures(review),
            asks_exposure=any(each.page == self.record.url("exposure") for each in blanks),
            form=forms.ExposureForm(**_exposure_options(self.actor, self.record, None)),
        )
        return self.render_to_response(context)


class ExposurePage(FormPage[Any]):
    """Of an equipment, or of a component that differs from it."""

    right = Right.ENGINEER
    title = _("Exposure")
    form_class = forms.ExposureForm

    def form_options(self) -> dict[str, Any]:
        if isinstance(self.record, Component):
            return _exposure_options(self.actor, self.record.equipment, self.record)
        return _exposure_options(self.actor, self.record, None)

    def return_address(self) -> str:
        return str(self.record.ancestor("equipment").url("review"))


class _DecisionPage(FormPage[Equipment]):
    template_name = "reviews/form.html"
    right = Right.ENGINEER

    def form_options(self) -> dict[str, Any]:
        ticked = (self.request.POST or self.request.GET).getlist("components")
        return {"actor": self.actor, "review": Review.of(self.record.pk), "ticked": ticked}

    def submit(self, form: Any) -> str:
        form.store()
        return self.return_address()

    def return_address(self) -> str:
        return self.record.url("review")


class AcceptPage(_DecisionPage):
    title = submit_label = _("Accept the proposals")
    form_class = forms.AcceptForm


class DecidePage(_DecisionPage):
    template_name = "reviews/decide.html"
    title = _("Decide on mechanisms")
    form_class = forms.DecideForm


class HandPage(_DecisionPage):
    title = _("Add a mechanism")
    form_class = forms.HandForm
