"""A package with pages of its own includes its addresses at the end."""

from django.urls import URLPattern, URLResolver, include, path
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.urls import add_url, page_urls, record_urls
from apps.core.views.records import DeletePage
from apps.pipelines import forms, profiles, views
from apps.pipelines.models import ElevationProfile, Pipeline
from apps.studies.views.drafts import StudyList

urlpatterns: list[URLPattern | URLResolver] = [
    *page_urls("sites", Site, pipelines=views.PipelineList),
    add_url("sites/<int:pk>/pipelines/add/", forms.PipelineForm, _("Add a pipeline")),
    *record_urls(
        "pipelines",
        forms.PipelineForm,
        detail=views.PipelinePage,
        history=views.PipelineHistory,
        segments=views.SegmentList,
        stations=views.StationList,
        studies=StudyList.as_view(model=Pipeline, is_tab=True),
        elevation=profiles.ProfilePage,
    ),
    path(
        "pipelines/<int:pk>/elevation/add/",
        profiles.ProfileImportPage.as_view(model=Pipeline),
        name="elevationprofile-add",
    ),
    *page_urls("elevation-profiles", ElevationProfile, delete=DeletePage),
    add_url("pipelines/<int:pk>/segments/add/", forms.SegmentForm, _("Add a segment")),
    *record_urls("segments", forms.SegmentForm),
    add_url("pipelines/<int:pk>/stations/add/", forms.StationForm, _("Add a station")),
    *record_urls("stations", forms.StationForm, detail=views.StationPage),
    add_url("stations/<int:pk>/pump-sets/add/", forms.PumpSetForm, _("Add pumps")),
    *record_urls("pump-sets", forms.PumpSetForm, history=None),
    path("", include("apps.pipelines.runs.urls")),
    path("", include("apps.pipelines.comparisons.urls")),
    path("", include("apps.pipelines.digs.urls")),
]
