from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import set_language

urlpatterns = [
    path("", include("apps.dashboard.urls")),
    path("", include("apps.accounts.urls")),
    path("", include("apps.jobs.urls")),
    path("", include("apps.equipment.urls")),
    path("", include("apps.imports.urls")),
    path("", include("apps.inspections.urls")),
    path("", include("apps.fieldwork.urls")),
    path("", include("apps.reviews.urls")),
    path("", include("apps.audits.urls")),
    path("", include("apps.windows.urls")),
    path("", include("apps.compliance.urls")),
    path("", include("apps.calendars.urls")),
    path("", include("apps.rbi.urls")),
    path("", include("apps.plans.urls")),
    path("", include("apps.whatif.urls")),
    path("", include("apps.risk.urls")),
    path("", include("apps.shutdowns.urls")),
    path("", include("apps.studies.urls")),
    path("", include("apps.pipelines.urls")),
    path("", include("apps.reports.urls")),
    path("language/", login_not_required(set_language), name="set_language"),
    path("api/v1/", include("pressureguard.api_urls")),
]
