"""Filters and tags that every template has without loading them."""

from datetime import date
from functools import cache
from typing import Any

from django import template
from django.forms.utils import flatatt
from django.template.base import render_value_in_context
from django.utils import timezone
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString
from lucide.templatetags.lucide import lucide

from apps.core import formats
from apps.core.records import Record

register = template.Library()
register.filter("number", formats.number)
register.filter("exact", formats.exact)
register.filter("quantity", formats.quantity)
register.filter("day", formats.day)
register.filter("moment", formats.moment)


@register.filter
def is_past(value: date | str | None) -> bool:
    if not value:
        return False
    return (date.fromisoformat(value) if isinstance(value, str) else value) < timezone.localdate()


@register.filter
def page(record: Record, name: str) -> str:
    """The address of one of a record's pages: {{ record|page:"edit" }}."""
    return record.url(name)


@register.filter
def kind_label(record: Any) -> str:
    return str(record._meta.verbose_name)


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, record: Record, name: str, label: str, symbol: str = "") -> str:
    """A link to one of a record's pages, marked when it is the one shown."""
    address = record.url(name)
    current = SafeString(' aria-current="page"') if context["request"].path == address else ""
    return format_html('<a href="{}"{}>{}{}</a>', address, current, icon(symbol) if symbol else "", label)


@register.simple_tag(takes_context=True)
def table_rows(context: template.Context, table: Any) -> str:
    """What the cells of a column share is worked out once: in a template's loop it took most of a list's time."""
    openings = {
        column.name: format_html('<td {} data-label="{}"', column.attrs["td"].as_html(), column.header)
        for column in table.columns
    }
    blank, parts = table.default, []
    for row in table.paginated_rows:
        parts.append("<tr>")
        for name, opening in openings.items():
            cell = row.get_cell(name)
            parts += [
                opening,
                " data-blank>" if cell == blank else ">",
                render_value_in_context(cell, context),
                "</td>",
            ]
        parts.append("</tr>\n")
    return SafeString("".join(parts))


@register.simple_tag(takes_context=True)
def select_options(context: template.Context, options: list[dict[str, Any]]) -> str:
    """Django renders two templates for each option, which a site's hundreds of loops make slow."""
    parts = []
    for option in options:
        value, label = escape(option["value"]), render_value_in_context(option["label"], context)
        parts.append(
            f'\n  <option value="{value}"{flatatt(option["attrs"]) if option["attrs"] else ""}>{label}</option>\n'
        )
    return SafeString("".join(parts))


@register.simple_tag
@cache
def icon(name: str) -> str:
    return SafeString(lucide(name, size=16, **{"class": "icon", "aria_hidden": "true"}))


@register.simple_block_tag
def nav_group(content: str, label: str) -> str:
    """Links that fold away, unless one of them is the page shown."""
    opened = " open" if "aria-current" in content else ""
    return format_html('<details class="group"{}><summary>{}</summary>{}</details>', opened, label, content)
