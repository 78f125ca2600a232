from django.core.files.base import ContentFile
from django.utils import timezone

from apps.core.files import file_store
from apps.reports.models import AuditFile, IssuedDocument, Workbook

PAGES = {"organisation-letterhead": "administrator"}


def add(vessel, actor):
    """Not printed, which would take longer than the tests that use them."""
    common = {"site": vessel.site, "equipment": vessel, "language": "en", "job": vessel.assessments.first().job}
    AuditFile.objects.create(file=file_store(ContentFile(b"PK", "D-101.zip")), created_by=actor, **common)
    Workbook.objects.create(file=file_store(ContentFile(b"PK", "D-101.xlsx")), **common)
    IssuedDocument.objects.create(
        file=file_store(ContentFile(b"%PDF", "D-101.pdf")),
        kind="passport",
        subject_id=vessel.pk,
        title="Asset passport · D-101",
        serial=1,
        number="PG1-000001",
        code="0000-0000-0000-0000",
        signed_by=actor,
        signed_at=timezone.now(),
        **common,
    )
