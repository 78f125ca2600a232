from django.urls import path
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.core.urls import add_url, page_urls, record_urls
from apps.core.views.lists import HistoryPage
from apps.shutdowns import views
from apps.shutdowns.forms import ShutdownForm, TaskRateForm
from apps.shutdowns.models import Schedule, ScheduleLine

urlpatterns = [
    *page_urls("sites", Site, shutdowns=views.ShutdownList, task_rates=views.RateList, schedules=views.ScheduleList),
    add_url("sites/<int:pk>/shutdowns/add/", ShutdownForm, _("Add a shutdown")),
    *record_urls("shutdowns", ShutdownForm),
    path("sites/<int:pk>/task-rates/add/", views.RateAddPage.as_view(model=Site), name="taskrate-add"),
    *record_urls("task-rates", TaskRateForm),
    path("sites/<int:pk>/schedules/add/", views.PlanningPage.as_view(model=Site), name="schedule-add"),
    *page_urls(
        "schedules",
        Schedule,
        detail=views.SchedulePage,
        ranking=views.RankingPage,
        excel=views.ScheduleExcel,
        accept=views.AcceptancePage,
        history=HistoryPage,
    ),
    *page_urls("schedule-lines", ScheduleLine, detail=views.LinePage),
]
