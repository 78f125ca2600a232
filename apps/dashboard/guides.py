"""The built-in guides, open to visitors too. Each is written whole in each language, under templates/guides/."""

from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Guide(NamedTuple):
    """`topics` are the words, in the names of routes, of the pages that it explains."""

    title: StrOrPromise
    topics: str = ""


GUIDES = {
    "tutorial": Guide(_("Tutorial: your first assessment")),
    "risk": Guide(_("How risk-based inspection works"), "risk criteria assess assessment assessments"),
    "equipment": Guide(
        _("Describing a plant"),
        "equipment component components unit units corrosionloop loops toxic material materials import imports "
        "settings",
    ),
    "inspections": Guide(
        _("Readings, inspections and findings"),
        "reading readings thickness campaign unmeasured location repair repairs drawing drawings inspection "
        "inspections fieldsheet sheets finding findings gradeoverride",
    ),
    "damage": Guide(
        _("Damage mechanisms and process drift"),
        "review reviews decide exposure window windows parameters sample excursion excursions answer audit audits",
    ),
    "planning": Guide(
        _("Plans, legal dates and the calendar"),
        "plan plans task tasks calendar timeline compliance shutdown shutdowns schedule schedules",
    ),
    "pipelines": Guide(
        _("Pipelines and their inspection runs"),
        "pipeline pipelines segment station pumpset elevationprofile inspectionrun runcomparison "
        "dig digmeasurement digrepair",
    ),
    "history": Guide(_("Roles and the history"), "history members membership invite profile"),
}
_BY_TOPIC = {topic: name for name, guide in GUIDES.items() for topic in guide.topics.split()}


def guide_for(route: str) -> str | None:
    """A route is named "<record>-<page>": the page says more than the record it is about."""
    record, _dash, page = route.partition("-")
    return next((_BY_TOPIC[word] for word in (*page.split("-"), record) if word in _BY_TOPIC), None)


def help_links(request: HttpRequest) -> dict[str, Any]:
    def guide_url() -> str:
        name = guide_for(getattr(request.resolver_match, "url_name", None) or "")
        return reverse("guide", args=[name]) if name else reverse("guides")

    return {"guide_url": guide_url, "contact_email": settings.CONTACT_EMAIL}


@login_not_required
def guide_page(request: HttpRequest, name: str = "tutorial") -> HttpResponse:
    if name not in GUIDES:
        raise Http404
    context = {
        "frame": "base.html" if request.user.is_authenticated else "guides/public.html",
        "title": GUIDES[name].title,
        "guides": GUIDES,
        "name": name,
        "text_template": f"guides/{get_language()}/{name}.html",
    }
    return render(request, "guides/guide.html", context)
