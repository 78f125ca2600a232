from typing import Any

import django_filters
import django_tables2 as tables
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Organisation
from apps.accounts.passwords import password_confirm
from apps.core.files import file_response
from apps.core.rights import Right
from apps.core.tables import UNBROKEN, DayColumn, SearchFilter, Table
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import FormPage
from apps.equipment.models import Equipment
from apps.reports.audit_file.job import KEPT_FOR, audit_file_request
from apps.reports.catalogue import kinds, offered_for
from apps.reports.forms import LetterheadForm, SigningForm
from apps.reports.issuing import document_sign, may_sign, verifying_address
from apps.reports.models import AuditFile, IssuedDocument
from apps.reports.printing import FORMS, document_download
from apps.reports.workbooks import is_long, workbook_request

_AUDIT_FILES_SHOWN = 5


def language_in(given: Any) -> str:
    language = given.get("language") or get_language()
    if language not in dict(settings.LANGUAGES):
        raise Http404
    return str(language)


class _OfKind(RecordPage[Any]):
    """The page's record is the subject of the kind of document that the address names."""

    code = ""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.code = kwargs.get("code", self.code)
        if self.code not in kinds():
            raise Http404
        self.model = kinds()[self.code].subject
        return super().dispatch(request, *args, **kwargs)

    def check_fits(self) -> None:
        if not kinds()[self.code].fits(self.record):
            raise Http404


class Download(_OfKind):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.check_fits()
        form = kwargs.get("form", "pdf")
        if form not in FORMS or (form != "pdf" and not kinds()[self.code].has_tables):
            raise Http404
        return document_download(self.code, self.record, language_in(request.GET), form)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """A long workbook, as a job."""
        self.check_fits()
        if kwargs.get("form") != "xlsx" or not is_long(self.code, self.record):
            return self.http_method_not_allowed(request)
        language = language_in(request.POST)
        return redirect(workbook_request(actor=self.actor, code=self.code, subject=self.record, language=language))


class SigningPage(_OfKind, FormPage[Any]):
    form_class = SigningForm
    submit_label = _("Sign and issue")
    done_message = ""

    def get_title(self) -> str:
        return f"{self.submit_label} · {kinds()[self.code].label}"

    def form_options(self) -> dict[str, Any]:
        self.check_fits()
        if not may_sign(self.actor, self.record):
            raise PermissionDenied
        return {"initial": {"languages": [get_language()]}}

    def submit(self, form: SigningForm) -> str:
        password_confirm(self.actor, form.cleaned_data["password"])
        languages = form.cleaned_data["languages"]
        return document_sign(
            actor=self.actor, code=self.code, subject=self.record, languages=languages
        ).get_absolute_url()


class IssuedTable(Table):
    number = tables.Column(_("Number"), linkify=True, attrs=UNBROKEN)
    title = tables.Column(_("Document"))
    language = tables.Column(_("Language"), accessor="language_name", order_by="language")
    signed_at = DayColumn(_("Signed"), "signed_at")
    signed_by = tables.Column(_("By"), accessor="signed_by__name")
    standing = tables.TemplateColumn(template_name="reports/standing.html", verbose_name=_("State"), orderable=False)
    checksum = tables.Column("SHA-256", accessor="file__sha256", visible=False)


def _issued_kinds() -> list[tuple[str, Any]]:
    return [(code, kind.label) for code, kind in kinds().items() if not kind.is_form]


class IssuedFilter(SearchFilter):
    search_fields = ["number", "title", "signed_by__name", "file__sha256"]
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=_issued_kinds)


class DocumentsPage(ListPage):
    """What can be printed for a site or an equipment, its audit file, and what has been issued."""

    template_name = "reports/documents.html"
    title = _("Documents")
    listed = IssuedDocument
    related = ("signed_by", "file")
    table_class = IssuedTable
    filter_class = IssuedFilter
    empty_text = _("A document is issued when it is signed, or for a plan when it is approved.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        equipment = self.record if isinstance(self.record, Equipment) else None
        files = AuditFile.objects.visible_to(self.actor).within(self.record).filter(equipment=equipment)
        return super().get_context_data(
            offered=[(code, kinds()[code].label, subject) for code, subject in offered_for(self.record)],
            audit_files=files.select_related("file", "created_by")[:_AUDIT_FILES_SHOWN],
            kept_days=KEPT_FOR.days,
            languages=settings.LANGUAGES,
            **kwargs,
        )

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect(audit_file_request(actor=self.actor, scope=self.record, language=language_in(request.POST)))


class IssuedPage(RecordPage[IssuedDocument]):
    template_name = "reports/issued.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(address=verifying_address(self.record.code), **kwargs)


class FilePage(RecordPage[Any]):
    content_type = "application/pdf"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return file_response(self.record.file, content_type=self.content_type)


class LetterheadPage(FormPage[Organisation]):
    right = Right.ADMINISTER
    form_class = LetterheadForm
    title = _("Logos on documents")

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "organisation": self.record}
