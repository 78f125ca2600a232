from collections.abc import Iterator
from typing import Any

import django_tables2 as tables
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.calendars.entries import Entries, Entry, EntryFilter
from apps.calendars.ical import ical_download
from apps.calendars.timeline import periods_of
from apps.core import formats
from apps.core.exports import EXPORTS
from apps.core.paging import paginate
from apps.core.tables import UNBROKEN, SelfSorting, Table
from apps.core.views.base import RecordPage


def _equipment_url(record: Entry) -> str | None:
    return reverse("equipment-detail", args=[record.equipment_id]) if record.equipment_id else None


class EntryTable(Table):
    title = tables.Column(_("To do"), linkify=lambda record: record.url)
    tag = tables.Column(_("Equipment"), linkify=_equipment_url, attrs=UNBROKEN)
    date = tables.Column(_("Due date"), attrs=UNBROKEN)
    state = tables.TemplateColumn(template_name="calendars/badges.html", verbose_name=_("State"), orderable=False)
    kind = tables.Column(_("Kind"))
    assignee = tables.Column(_("Assigned to"))

    def render_date(self, record: Entry) -> str:
        return formats.day(record.date)


def _rows(entries: Entries) -> Iterator[list[Any]]:
    yield [_("Due date"), _("State"), _("Legal date"), _("Equipment"), _("To do"), _("Kind"), _("Assigned to")]
    yes, no = gettext("Yes"), gettext("No")
    for each in entries:
        yield [
            each.date,
            each.state_label,
            yes if each.is_legal else no,
            each.tag,
            each.title,
            each.kind,
            each.assignee,
        ]


class CalendarPage(RecordPage[Site]):
    template_name = "calendars/list.html"
    title = _("Calendar")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        filters = EntryFilter(request.GET, self.record)
        entries = filters.entries()
        # Sorts `entries` in place.
        shown = self.present(entries)
        wanted = request.GET.get("export", "") if filters.is_valid() else ""
        if wanted == "ics":
            return ical_download(request, self.record, entries)
        if wanted in EXPORTS:
            return EXPORTS[wanted](_rows(entries), f"{self.record}-{self.title}")
        unassessed = self.record.equipment.filter(retired_date=None, standing__assessment=None).count()
        shown |= {"filters": filters, "counts": entries.counts, "has_entries": bool(entries), "unassessed": unassessed}
        return self.render_to_response(self.get_context_data(**shown))

    def present(self, entries: Entries) -> dict[str, Any]:
        table = EntryTable(SelfSorting(entries), order_by=self.request.GET.get("sort") or "date")
        paginate(table, self.request.GET.get("page"))
        return {"table": table}


class TimelinePage(CalendarPage):
    template_name = "calendars/timeline.html"

    def present(self, entries: Entries) -> dict[str, Any]:
        periods = periods_of(entries, timezone.localdate())
        return {"periods": periods, "busiest": max(each.count for each in periods)}
