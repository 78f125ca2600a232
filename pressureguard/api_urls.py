"""The routes of the REST API. Once released, a route stays."""

from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import DefaultRouter

from apps.accounts import api as accounts
from apps.core import api as core
from apps.equipment import api as equipment
from apps.inspections import api as inspections
from apps.jobs import api as jobs
from apps.plans import api as plans
from apps.rbi import api as rbi
from apps.reports import api as reports

VIEWSETS = {
    "organisations": accounts.OrganisationViewSet,
    "members": accounts.MembershipViewSet,
    "invitations": accounts.InvitationViewSet,
    "sites": accounts.SiteViewSet,
    "units": equipment.UnitViewSet,
    "loops": equipment.LoopViewSet,
    "toxics": equipment.ToxicViewSet,
    "equipment": rbi.EquipmentViewSet,
    "components": equipment.ComponentViewSet,
    "locations": equipment.LocationViewSet,
    "inspections": inspections.InspectionViewSet,
    "readings": inspections.ReadingViewSet,
    "assessments": rbi.AssessmentViewSet,
    "plans": reports.PlanViewSet,
    "tasks": plans.TaskViewSet,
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
