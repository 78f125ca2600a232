from django.urls import path

from apps.core.urls import page_urls
from apps.core.views.records import DeletePage
from apps.pipelines.column_lists import list_pages
from apps.pipelines.comparisons import lists, views
from apps.pipelines.models import Pipeline, RunComparison

urlpatterns = [
    *page_urls("pipelines", Pipeline, comparisons=views.ComparisonList),
    path(
        "pipelines/<int:pk>/comparisons/add/", views.NewComparisonPage.as_view(model=Pipeline), name="runcomparison-add"
    ),
    *page_urls(
        "run-comparisons",
        RunComparison,
        detail=views.ComparisonPage,
        excel=views.ComparisonWorkbook,
        delete=DeletePage,
        **list_pages(RunComparison, lists.LISTS),
    ),
]
