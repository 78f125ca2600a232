from apps.accounts.models import Site
from apps.core.urls import page_urls
from apps.equipment.models import Equipment
from apps.plans import views
from apps.plans.models import Plan

urlpatterns = [
    *page_urls("sites", Site, plans=views.SitePlanList),
    *page_urls("equipment", Equipment, plans=views.PlanList),
    *page_urls("plans", Plan, detail=views.PlanPage),
]
