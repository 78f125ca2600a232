"""The routes of the REST API. Once released, a route stays."""

from typing import Any

from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import DefaultRouter

from apps.accounts import api as accounts
from apps.audits import api as audits
from apps.calendars import api as calendars
from apps.compliance import api as compliance
from apps.core import api as core
from apps.equipment import api as equipment
from apps.fieldwork import api as fieldwork
from apps.imports import api as imports
from apps.inspections import api as inspections
from apps.jobs import api as jobs
from apps.pipelines import api as pipelines
from apps.plans import api as plans
from apps.rbi import api as rbi
from apps.reports import api as reports
from apps.reviews import api as reviews
from apps.risk import api as risk
from apps.shutdowns import api as shutdowns
from apps.studies import api as studies
from apps.whatif import api as whatif
from apps.windows import api as windows

VIEWSETS: dict[str, Any] = {
    "organisations": accounts.OrganisationViewSet,
    "members": accounts.MembershipViewSet,
    "invitations": accounts.InvitationViewSet,
    "sites": accounts.SiteViewSet,
    "equipment": rbi.EquipmentViewSet,
    **equipment.VIEWSETS,
    **imports.VIEWSETS,
    **inspections.VIEWSETS,
    **fieldwork.VIEWSETS,
    **reviews.VIEWSETS,
    **audits.VIEWSETS,
    **windows.VIEWSETS,
    "assessments": rbi.AssessmentViewSet,
    **compliance.VIEWSETS,
    **plans.VIEWSETS,
    **whatif.VIEWSETS,
    **risk.VIEWSETS,
    **shutdowns.VIEWSETS,
    **studies.VIEWSETS,
    **pipelines.VIEWSETS,
    **calendars.VIEWSETS,
    **reports.VIEWSETS,
    "jobs": jobs.JobViewSet,
    "changes": core.ChangeViewSet,
}
router = DefaultRouter()
router.include_format_suffixes = False
for prefix, viewset in VIEWSETS.items():
    router.register(prefix, viewset, basename=prefix)

app_name = "api"
urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    *router.urls,
]
