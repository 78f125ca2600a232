from django.urls import path

from apps.accounts.models import Organisation, Site
from apps.core.urls import page_urls
from apps.equipment.models import Equipment
from apps.plans.models import Plan
from apps.reports.models import AuditFile, IssuedDocument, Workbook
from apps.reports.views import documents
from apps.reports.views.verifying import verify

urlpatterns = [
    *page_urls("organisations", Organisation, letterhead=documents.LetterheadPage),
    *page_urls("sites", Site, documents=documents.DocumentsPage),
    *page_urls("equipment", Equipment, documents=documents.DocumentsPage.as_view(model=Equipment, is_tab=True)),
    *page_urls("plans", Plan, pdf=documents.Download.as_view(model=Plan, code="plan")),
    *page_urls("documents", IssuedDocument, detail=documents.IssuedPage, pdf=documents.FilePage),
    *page_urls(
        "audit-files", AuditFile, file=documents.FilePage.as_view(model=AuditFile, content_type="application/zip")
    ),
    *page_urls(
        "workbooks", Workbook, file=documents.FilePage.as_view(model=Workbook, content_type="application/octet-stream")
    ),
    path("print/<slug:code>/<int:pk>/sign/", documents.SigningPage.as_view(), name="document-sign"),
    path("print/<slug:code>/<int:pk>/<slug:form>/", documents.Download.as_view(), name="document-download"),
    path("verify/", verify, name="verify"),
    path("verify/<slug:code>/", verify, name="verify-code"),
]
