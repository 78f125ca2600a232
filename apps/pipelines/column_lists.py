"""A list whose rows are stored columns. It is stated once, and gives a page, exports and a route of the API."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import refuse_unknown
from apps.core.exports import EXPORTS
from apps.core.form_fields import NumberField
from apps.core.tables import heading
from apps.core.views.base import RecordPage
from apps.pipelines.runs.storage import Arrays
from apps.studies.views.rows import Listed, page_of_rows, rows_of, sorted_rows, table_of
from pressureguard.engine.columns import Integers, Mask


@dataclass(frozen=True)
class Filter:
    control: forms.Field
    passes: Callable[[Arrays, Any], Mask]


def search(*keys: str) -> Filter:
    def passes(columns: Arrays, text: str) -> Mask:
        wanted = text.casefold()
        found = [[wanted in each.casefold() for each in columns[key].tolist()] for key in keys]
        return np.asarray(np.array(found, bool).any(axis=0))

    return Filter(forms.CharField(label=_("Search"), required=False, widget=forms.SearchInput), passes)


def bound(label: StrOrPromise, key: str, compare: Callable[[Any, float], Mask] = np.greater_equal) -> Filter:
    control = NumberField(label=lazy(heading, str)(label, key), required=False, signed=True)
    return Filter(control, lambda columns, limit: compare(columns[key], limit))


def choice(label: StrOrPromise, key: str, options: Mapping[str, StrOrPromise]) -> Filter:
    control = forms.ChoiceField(label=label, choices={"": "———", **options}, required=False)
    return Filter(control, lambda columns, code: columns[key] == code)


def flag(label: StrOrPromise, key: str) -> Filter:
    control = forms.ChoiceField(label=label, choices={"": "———", "true": _("Yes"), "false": _("No")}, required=False)
    return Filter(control, lambda columns, answer: columns[key] == (answer == "true"))


ALONG = {
    "from_m": bound(_("From the distance"), "distance_m"),
    "to_m": bound(_("To the distance"), "distance_m", np.less_equal),
}


@dataclass(frozen=True)
class ColumnList:
    """`columns` gives a record's arrays. The page shows those in `listed`; files and the API also give `more`."""

    title: StrOrPromise
    columns: Callable[[Any], Arrays]
    listed: Sequence[Listed]
    more: Sequence[Listed] = ()
    filters: Mapping[str, Filter] = field(default_factory=dict)
    note: StrOrPromise = ""
    empty_text: StrOrPromise = ""

    @property
    def everything(self) -> list[Listed]:
        return [*self.listed, *self.more]

    def form(self, asked: Any) -> forms.Form:
        made: forms.Form = type("Filters", (forms.Form,), {key: each.control for key, each in self.filters.items()})(
            asked
        )
        return made

    def rows(self, columns: Arrays, asked: Mapping[str, Any], order: str) -> Integers:
        """Those that pass the filters, sorted by the column `order`."""
        is_kept = np.ones(len(columns["distance_m"]), bool)
        for key, value in asked.items():
            is_kept &= True if value in (None, "") else self.filters[key].passes(columns, value)
        return sorted_rows(columns, self.everything, np.flatnonzero(is_kept), order)

    def table(self, columns: Arrays, rows: Integers | None = None) -> Iterator[list[Any]]:
        return table_of(columns, self.everything, rows)


class ColumnListPage(RecordPage[Any]):
    template_name = "pipelines/column_list.html"
    is_tab = True
    shown: ColumnList = None  # type: ignore[assignment]

    def get_title(self) -> StrOrPromise:
        return self.shown.title

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        shown, order = self.shown, request.GET.get("sort", "")
        columns, filters = shown.columns(self.record), shown.form(request.GET)
        rows = shown.rows(columns, filters.cleaned_data, order) if filters.is_valid() else np.arange(0)
        if export := EXPORTS.get(request.GET.get("export", "")):
            return export(shown.table(columns, rows), f"{self.record.pipeline}-{self.record}-{shown.title}")
        context = page_of_rows(request, columns, shown.listed, rows) | {"filters": filters}
        return self.render_to_response(self.get_context_data(empty_text=shown.empty_text, note=shown.note, **context))


def list_pages(model: Any, lists: Mapping[str, ColumnList]) -> dict[str, Any]:
    return {name: ColumnListPage.as_view(model=model, shown=each) for name, each in lists.items()}


def list_action(name: str, shown: ColumnList, description: str) -> Any:
    """A viewset's route for the list, to be held under `name`."""
    keys = [each.name for each in shown.everything]

    def run(self: Any, request: Request, pk: str) -> Response:
        columns, filters = shown.columns(self.get_object()), shown.form(request.query_params)
        refuse_unknown(request.query_params, {*shown.filters, "sort", "page", "page_size", "format"})
        order = request.query_params.get("sort", "")
        if not filters.is_valid():
            raise serializers.ValidationError(dict(filters.errors))
        if order and order.removeprefix("-") not in keys:
            raise serializers.ValidationError({"sort": [_("This is not a known key.")]})
        rows = shown.rows(columns, filters.cleaned_data, order)
        on_page = rows[self.paginate_queryset(range(len(rows)))]
        values = rows_of(columns, [each._replace(words=None) for each in shown.everything], on_page)
        records = [
            {key: None if value == "" else value for key, value in zip(keys, row, strict=True)} for row in values
        ]
        response: Response = self.get_paginated_response(records)
        return response

    run.__name__, run.__doc__ = name, f"{description} Each of `results` has: {', '.join(keys)}."
    parameters = [OpenApiParameter(key) for key in (*shown.filters, "sort")]
    parameters += [OpenApiParameter(key, int) for key in ("page", "page_size")]
    routed: Any = action(detail=True, url_path=name.replace("_", "-"), filter_backends=[])
    return extend_schema(parameters=parameters, responses=OpenApiTypes.OBJECT)(routed(run))
