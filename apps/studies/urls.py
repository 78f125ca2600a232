from django.urls import path

from apps.accounts.models import Site
from apps.core.urls import page_urls, record_urls
from apps.equipment.models import Equipment
from apps.studies.forms import StudyForm
from apps.studies.models import StudyRevision
from apps.studies.views import acts, drafts, revisions

urlpatterns = [
    *page_urls("sites", Site, studies=drafts.StudyList, add_study=drafts.ChoicePage),
    *page_urls("equipment", Equipment, studies=drafts.StudyList.as_view(model=Equipment, is_tab=True)),
    path("studies/add/<slug:kind>/<slug:subject_type>/<int:pk>/", drafts.AddStudyPage.as_view(), name="study-add"),
    *record_urls("studies", StudyForm, detail=drafts.StudyPage, edit=drafts.EditStudyPage, run=drafts.RunPage),
    *page_urls(
        "study-revisions",
        StudyRevision,
        detail=revisions.OverviewPage,
        input=revisions.InputPage,
        submit=acts.SubmitPage,
        send_back=acts.ReturnPage,
        approve=acts.ApprovePage,
    ),
    path("study-revisions/<int:pk>/<slug:page>/", revisions.page_of_kind, name="studyrevision-page"),
    path("study-revisions/<int:pk>/<slug:page>/<int:item>/", revisions.page_of_kind, name="studyrevision-page"),
]
