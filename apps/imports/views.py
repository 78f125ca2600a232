from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from apps.core import sizes
from apps.core.exports import excel_download
from apps.core.files import file_response
from apps.core.rights import Right
from apps.core.tables import DayColumn, SearchFilter, Table
from apps.core.views.base import RecordPage
from apps.core.views.lists import ListPage
from apps.core.views.records import FormPage
from apps.imports import services
from apps.imports.forms import AnswersForm, UploadForm, WithdrawalForm
from apps.imports.models import Import

REJECTED_SHOWN = 100


class ImportTable(Table):
    file = tables.Column(_("File"), accessor="file__name", linkify=True)
    kind = tables.Column(_("Holds"))
    state = tables.Column(_("State"))
    created_at = DayColumn(_("Uploaded"), "created_at")
    created_by = tables.Column(_("By"), accessor="created_by__name")

    def render_kind(self, record: Import) -> str:
        return str(record.definition.label)


class ImportFilter(SearchFilter):
    search_fields = ["file__name", "created_by__name"]
    is_in = django_filters.ChoiceFilter("state", label=_("State"), choices=Import.State.choices)


class ImportList(ListPage):
    listed = Import
    related = ("file", "created_by")
    table_class = ImportTable
    filter_class = ImportFilter
    add_label = _("Import a file")
    empty_text = _("Bring in your own spreadsheets: first the equipment, then readings and past inspections.")

    def get_queryset(self) -> Any:
        return super().get_queryset().defer("preview")

    def get_add_url(self) -> str:
        return str(self.record.url("import"))


class UploadPage(FormPage[Any]):
    template_name = "imports/upload.html"
    right = Right.INSPECT
    form_class = UploadForm
    title = _("Import a file")
    submit_label = _("Read the file")
    done_message = ""
    extra_context = {"largest_mb": sizes.LARGEST_FILE_MB, "most_rows": sizes.MOST_ROWS}
    # Reading a long file must not hold the database.
    is_atomic = False

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "scope": self.record, "initial": {"kind": self.request.GET.get("kind")}}


class ImportPage(RecordPage[Import]):
    """The preview of a draft, and afterwards the record of what was done."""

    template_name = "imports/import.html"

    @property
    def may_answer(self) -> bool:
        source = self.record
        return source.is_draft and not source.is_busy and source.allows(self.actor, source.definition.right)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.may_answer and self.record.language != translation.get_language():
            services.import_answer(actor=self.actor, source=self.record, answers={})
        return self.show(AnswersForm(source=self.record) if self.may_answer else None)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.record.allows(self.actor, self.record.definition.right):
            raise PermissionDenied
        if not self.may_answer:
            return redirect(self.record.job or self.record)
        if "discard" in request.POST:
            services.import_discard(actor=self.actor, source=self.record)
            return redirect(self.record.site.url("imports"))
        form = AnswersForm(request.POST, source=self.record)
        if request.POST.get("shown") != form.version:
            messages.warning(request, _("This preview was changed elsewhere. Check it again."))
            return redirect(self.record)
        try:
            return self._act(form) if form.is_valid() else self.show(form)
        except ValidationError as error:
            self.record.refresh_from_db()
            form.add_error("confirmed" if "confirmed" in getattr(error, "error_dict", ()) else None, error.messages)
            return self.show(form)

    def _act(self, form: AnswersForm) -> HttpResponse:
        if (answers := form.answers()) or "save" not in form.data:
            services.import_answer(actor=self.actor, source=self.record, answers=answers)
            messages.info(self.request, _("The preview is up to date. Nothing is saved yet."))
            return redirect(self.record)
        confirmed = form.cleaned_data.get("confirmed", False)
        return redirect(services.import_request(actor=self.actor, source=self.record, confirmed=confirmed))

    def show(self, form: AnswersForm | None) -> HttpResponse:
        source, preview = self.record, self.record.preview
        context = self.get_context_data(
            form=form,
            preview=preview,
            has_work=services.has_work(source),
            rejected=preview["rejected"][:REJECTED_SHOWN],
            decisions=[
                (each["label"], each["options"].get(each["value"], each["value"])) for each in preview["decisions"]
            ],
            result_url=source.site.url(source.definition.page),
            made=source.record_made(),
        )
        return self.render_to_response(context)


class FilePage(RecordPage[Import]):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:  # type: ignore[override]
        return file_response(self.record.file)


class RejectedPage(RecordPage[Import]):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        rows = [
            [each[key] for key in ("sheet", "line", "message", "content")] for each in self.record.preview["rejected"]
        ]
        heading = [_("Sheet"), _("Line"), _("Reason"), _("Content")]
        return excel_download([heading, *rows], f"{self.record}-{_('Rejected rows')}")


class WithdrawalPage(FormPage[Import]):
    right = Right.ENGINEER
    form_class = WithdrawalForm
    title = submit_label = _("Withdraw")
    done_message = ""

    def submit(self, form: WithdrawalForm) -> str:
        return services.withdrawal_request(actor=self.actor, source=self.record, **form.cleaned_data).get_absolute_url()
