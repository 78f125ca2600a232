from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from django_tables2 import RequestConfig

from apps.core import paging
from apps.core.exports import EXPORTS
from apps.core.models import Change
from apps.core.rights import Right
from apps.core.tables import ChangeFilter, ChangeTable, SearchFilter, Table
from apps.core.views.base import RecordPage

ROWS_A_PAGE = paging.ROWS_A_PAGE


class ListPage(RecordPage[Any]):
    """The records of one kind under the page's record, to filter, sort, page through and export."""

    template_name = "core/list.html"
    listed: Any = None
    table_class: type[Table] = Table
    filter_class: type[SearchFilter] = SearchFilter
    related: tuple[str, ...] = ()
    hidden_columns: tuple[str, ...] = ()
    empty_text: StrOrPromise = ""
    add_label: StrOrPromise = ""
    # The kind of import that fills this list.
    import_kind = ""

    def get_title(self) -> StrOrPromise:
        return self.title or str(capfirst(self.listed._meta.verbose_name_plural))

    def get_queryset(self) -> Any:
        records = self.listed.objects.visible_to(self.actor).within(self.record)
        return records.select_related(*self.related) if self.related else records

    def get_rows(self, filtered: Any) -> Iterable[Any]:
        return filtered  # type: ignore[no-any-return]

    def get_add_url(self) -> str:
        return reverse(f"{self.listed.kind_name()}-add", args=[self.record.pk])

    def get_import_url(self) -> str:
        scope = self.record if self.record.kind_name() == "equipment" else self.record.ancestor("site")
        return f"{scope.url('import')}?kind={self.import_kind}" if scope else ""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        filters = self.filter_class(request.GET, self.get_queryset(), scope=self.record)
        rows = filters.qs if filters.is_valid() else filters.queryset.none()
        may_write = self.record.allows(self.actor, getattr(self.listed, "write_right", Right.READ))
        export = EXPORTS.get(request.GET.get("export", ""))
        # A file has no heading to say whose rows these are.
        hidden = () if export else self.hidden_columns + (() if may_write else ("actions",))
        table = self.table_class(self.get_rows(rows), exclude=hidden)
        RequestConfig(request, paginate=False).configure(table)
        if export:
            return export(table.as_values(), f"{self.record}-{self.get_title()}")
        paging.paginate(table, request.GET.get("page"))
        context = self.get_context_data(
            table=table,
            filters=filters.form,
            filtered=filters.form.has_changed(),
            empty_text=self.empty_text,
            add_label=self.add_label,
            add_url=self.get_add_url() if self.add_label and may_write else "",
            import_url=self.get_import_url() if self.import_kind and may_write else "",
        )
        return self.render_to_response(context)


class HistoryPage(ListPage):
    title = _("History")
    listed = Change
    table_class = ChangeTable
    filter_class = ChangeFilter
    empty_text = _("Every change will be listed here, with its author.")
