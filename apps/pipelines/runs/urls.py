from django.urls import path

from apps.core.urls import page_urls, record_urls
from apps.pipelines.column_lists import list_pages
from apps.pipelines.models import InspectionRun, Pipeline
from apps.pipelines.runs import forms, lists, views

urlpatterns = [
    *page_urls("pipelines", Pipeline, runs=views.RunList),
    path("pipelines/<int:pk>/runs/add/", views.RunUploadPage.as_view(model=Pipeline), name="inspectionrun-add"),
    *record_urls(
        "inspection-runs", forms.RunForm, tabbed=True, detail=views.RunPage, **list_pages(InspectionRun, lists.LISTS)
    ),
]
