from apps.core.urls import page_urls
from apps.rbi.models import Assessment
from apps.whatif import views

urlpatterns = page_urls(
    "assessments",
    Assessment,
    what_if=views.WhatIfPage,
    remedies=views.RemediesPage,
    comparison=views.ComparisonPage,
    sensitivity=views.SensitivityPage,
)
