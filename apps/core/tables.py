"""Columns and filters for lists. A column gives its cell as text for the page and as a plain value for exports."""

import re
from collections.abc import Iterator
from datetime import date, datetime
from functools import reduce
from operator import or_
from typing import Any, ClassVar

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Count, F, Field, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils.functional import lazy
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import formats
from apps.core.display import is_blank, label_of, show
from apps.core.form_fields import DayField
from apps.core.history_search import in_values, record_models
from apps.core.models import Change
from apps.core.origins import Origin
from apps.core.records import Record
from apps.core.units import as_shown, shown_unit_of

NUMERIC = {"th": {"class": "numeric"}, "td": {"class": "numeric"}}
UNBROKEN = {"td": {"class": "unbroken"}}


class Table(tables.Table):
    class Meta:
        default = formats.BLANK


class SelfSorting(tables.data.TableListData):
    """For rows that are built only when sliced, and have a `sort(column, descending=...)` of their own."""

    def order_by(self, aliases: Any) -> None:
        for alias in reversed(aliases):
            self.data.sort(alias.bare, descending=alias.is_descending)


class RecordTable(Table):
    """Its export holds every stated field of its records, so that it imports back."""

    exported: ClassVar[type[Record]]
    # Fields left out of the export, and fields that it gives first.
    unexported: ClassVar[tuple[str, ...]] = ()
    leading: ClassVar[tuple[str, ...]] = ()

    def export_label(self, field: "Field[Any, Any]") -> str:
        return label_of(field)

    def as_values(self, exclude_columns: Any = None) -> Iterator[list[Any]]:
        stated = [each for each in self.exported.stated_fields() if each.name not in self.unexported]
        stated.sort(key=lambda each: (*self.leading, each.name).index(each.name))
        names = {each.name for each in self.exported.stated_fields()}
        repeated = [each.name for each in self.columns.iterall() if str(each.accessor) in names]
        computed = super().as_values(exclude_columns=repeated)
        yield [*(heading(self.export_label(each), each.name) for each in stated), *next(computed)]
        for row, values in zip(self.rows, computed, strict=True):
            yield [*(_exported(row.record, each) for each in stated), *values]


def _exported(record: Record, field: "Field[Any, Any]") -> Any:
    value = getattr(record, field.name)
    if field.many_to_many:
        return "\n".join(map(str, value.all())) or None
    if is_blank(value) or isinstance(value, date):
        return value or None
    if isinstance(value, int | float) and not isinstance(value, bool):
        return as_shown(field.name, value)
    return show(field, record.snapshot_of(field.name))


def blanks_last(queryset: QuerySet[Any], descending: bool, *keys: str) -> QuerySet[Any]:
    """Left alone, the two databases put nulls at opposite ends."""
    order = [F(key).desc(nulls_last=True) if descending else F(key).asc(nulls_last=True) for key in keys]
    return queryset.order_by(*order, "pk")


def count_of(parts: QuerySet[Any], holder: str) -> Coalesce:
    """How many `parts` each row holds. Unlike a join and a Count, it costs nothing for the rows that are not shown."""
    counted = parts.filter(**{holder: OuterRef("pk")}).order_by().values(holder).annotate(count=Count("pk"))
    return Coalesce(Subquery(counted.values("count")), 0)


class _BlanksLast(tables.Column):
    sort_field: str

    def order(self, queryset: QuerySet[Any], is_descending: bool) -> tuple[QuerySet[Any], bool]:
        return blanks_last(queryset, is_descending, self.sort_field), True


class NumberColumn(_BlanksLast):
    """`key` is the path to the value, and gives the heading its unit. With `digits` None nothing is rounded."""

    def __init__(self, label: StrOrPromise, key: str, digits: int | None = 4, **options: Any) -> None:
        self.sort_field, self.digits = key, digits
        super().__init__(verbose_name=lazy(heading, str)(label, key), accessor=key, attrs=NUMERIC, **options)

    def render(self, value: float) -> str:
        shown = self.value(value)
        return formats.exact(shown) if self.digits is None else formats.number(shown, self.digits)

    def value(self, value: float) -> float:
        return as_shown(self.sort_field, value)


class DayColumn(_BlanksLast):
    def __init__(self, label: StrOrPromise, key: str, **options: Any) -> None:
        self.sort_field = key
        super().__init__(verbose_name=label, accessor=key, attrs=UNBROKEN, **options)

    def render(self, value: date | str) -> str:
        return formats.moment(value) if isinstance(value, datetime) else formats.day(value)

    def value(self, value: date | str) -> date:
        return date.fromisoformat(value) if isinstance(value, str) else value


class RowActions(tables.TemplateColumn):
    """Edit and delete links, for records that have no page of their own."""

    def __init__(self) -> None:
        options = {"orderable": False, "exclude_from_export": True, "attrs": {"td": {"class": "row-actions"}}}
        super().__init__(template_name="core/row_actions.html", verbose_name=_("Actions"), **options)


def heading(label: StrOrPromise, key: str) -> str:
    unit = shown_unit_of(key)
    return f"{label} ({unit})" if unit else str(label)


def text_search(queryset: QuerySet[Any], lookups: list[str], text: str) -> QuerySet[Any]:
    return queryset.filter(reduce(or_, (_holds(lookup, text) for lookup in lookups)))


def tag_search(queryset: QuerySet[Any], lookups: list[str], text: str) -> QuerySet[Any]:
    """The same for a long table's plain text columns. A tag's digits have no case, and rule most rows out cheaply."""
    if not (caseless := max(re.findall(r"[0-9_./-]+", text), key=len, default="")):
        return text_search(queryset, lookups, text)
    return queryset.filter(reduce(or_, (Q(**{f"{each}__contains": caseless}) & _holds(each, text) for each in lookups)))


def _holds(lookup: str, text: str) -> Q:
    # SQLite's LIKE ignores the case of plain letters only; its regular expressions know É from é.
    match, pattern = ("icontains", text) if text.isascii() else ("iregex", re.escape(text))
    return Q(**{f"{lookup}__{match}": pattern})


class SearchFilter(django_filters.FilterSet):
    """A free-text box over `search_fields`. Subclasses add lists to choose from."""

    search_fields: ClassVar[list[str]] = ["name"]
    q = django_filters.CharFilter(label=_("Search"), method="search", widget=forms.SearchInput)

    def __init__(self, *args: Any, scope: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for each in self.filters.values():
            if isinstance(each, django_filters.ModelChoiceFilter):
                each.queryset = each.extra["queryset"] = each.queryset.within(scope)

    def search(self, queryset: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        return text_search(queryset, self.search_fields, text)


class DayFilter(django_filters.Filter):
    field_class = DayField


class ChangeFilter(SearchFilter):
    search_fields = ["record_name", "equipment_tag", "user_name", "reason"]
    action = django_filters.ChoiceFilter(label=_("Action"), choices=Change.Action.choices)
    user = django_filters.ChoiceFilter("user_id", label=_("User"))
    kind = django_filters.ChoiceFilter("record_type", label=_("Kind"))
    origin = django_filters.ChoiceFilter(label=_("Came by"), choices=Origin.choices)
    since = DayFilter("created_at", "date__gte", label=_("From the date"))
    until = DayFilter("created_at", "date__lte", label=_("To the date"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """The lists offer the authors and kinds that this history holds, former members included."""
        super().__init__(*args, **kwargs)
        held = list(self.queryset.order_by().values_list("user_id", "user_name", "record_type").distinct())
        users = {user: name for user, name, _kind in held if user}
        present = {kind for _user, _name, kind in held}
        kinds = {each._meta.label_lower: str(capfirst(each._meta.verbose_name)) for each in record_models()}
        for name, choices in (("user", users), ("kind", {kind: kinds[kind] for kind in present})):
            self.filters[name].extra["choices"] = sorted(choices.items(), key=lambda choice: choice[1])

    def search(self, queryset: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        return search_changes(queryset, text)


def search_changes(changes: QuerySet[Any], text: str) -> QuerySet[Any]:
    return text_search(changes, ChangeFilter.search_fields, text) | changes.filter(in_values(text))


class ChangeTable(Table):
    time = DayColumn(_("Time"), "created_at")
    user_name = tables.Column(_("User"))
    action = tables.Column(_("Action"))
    origin = tables.Column(_("Came by"))
    equipment_tag = tables.Column(_("Equipment"), attrs=UNBROKEN)
    record_kind = tables.Column(_("Kind"), order_by="record_type")
    record_name = tables.Column(_("Record"))
    details = tables.TemplateColumn(
        template_name="core/change_details.html", verbose_name=_("Details"), orderable=False
    )
    reason = tables.Column(_("Reason"))

    def value_details(self, record: Change) -> str:
        return "\n".join(f"{each.label}: {each.before} → {each.after}" for each in record.differences())
