from apps.core.urls import page_urls
from apps.plans.models import Plan
from apps.reports import views

urlpatterns = page_urls("plans", Plan, pdf=views.PlanPdf)
