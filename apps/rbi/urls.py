from django.urls import path

from apps.accounts.models import Site
from apps.core.urls import page_urls
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.rbi import views
from apps.rbi.failures import FailureList
from apps.rbi.models import Assessment

urlpatterns = [
    *page_urls("sites", Site, assessments=views.SiteAssessmentList, assess=views.AssessSitePage),
    *page_urls("equipment", Equipment, assessments=views.AssessmentList, assess=views.AssessPage),
    *page_urls("jobs", Job, failures=FailureList),
    *page_urls("assessments", Assessment, detail=views.AssessmentPage),
    path(
        "assessments/<int:pk>/components/<int:number>/",
        views.WorksheetPage.as_view(model=Assessment),
        name="assessment-worksheet",
    ),
]
