"""What falls due on a site, its open findings, and its excursions."""

from collections import Counter
from datetime import date
from typing import Any

from django.db.models import Count, Q
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from apps.accounts.models import Site
from apps.calendars.sources import with_staleness
from apps.core.dues import SOURCES, Due
from apps.core.grids import Column, Grid, alarm
from apps.fieldwork.models import Finding
from apps.windows.labels import LEVELS
from apps.windows.models import Excursion, Window
from apps.windows.queries import in_state, in_status
from pressureguard.engine.dates import add_months

_LONGEST_TEXT = 80


def dues(site: Site, today: date) -> dict[str, Any]:
    horizon = add_months(today, 12)
    stale = set(site.equipment.filter(standing__is_stale=True).values_list("pk", flat=True))
    found = [
        (str(source.label), due._replace(title=with_staleness(name, due.title, is_stale=due.equipment_id in stale)))
        for name, source in SOURCES.items()
        for due in source.of_site(site)
    ]
    found = sorted((each for each in found if each[1].date <= horizon), key=lambda each: (each[1].date, each[1].tag))
    counts = Counter((label, due.is_legal, due.date < today) for label, due in found)
    kinds = sorted({(not is_legal, label) for label, is_legal, _late in counts})
    rows = [
        [
            *(label, _("No") if is_own else _("Yes")),
            alarm(counts[label, not is_own, True], counts[label, not is_own, True] > 0),
            counts[label, not is_own, False],
        ]
        for is_own, label in kinds
    ]
    columns = [
        *(Column(_("Kind"), width=50), Column(_("Legal date"))),
        *(Column(_("Overdue"), "count"), Column(_("Within 12 months"), "count")),
    ]
    late, coming = (
        [due for _label, due in found if due.date < today],
        [due for _label, due in found if due.date >= today],
    )
    # A piping's missing programme is often the oldest date, and must not push a missed inspection off the short list.
    late.sort(key=lambda due: due.key.startswith("programme-"))
    return {
        "due_counts": Grid(_("Due dates"), columns, rows),
        "legal_overdue": _listed(_("Legal dates overdue"), [each for each in late if each.is_legal], today),
        "other_overdue": _listed(_("Other dates overdue"), [each for each in late if not each.is_legal], today),
        "legal_coming": _listed(_("Legal dates within 12 months"), [each for each in coming if each.is_legal], today),
        "other_coming": _listed(
            _("Other dates within 12 months"), [each for each in coming if not each.is_legal], today
        ),
    }


def _listed(title: str, found: list[Due], today: date) -> Grid:
    columns = [Column(_("Due date"), width=11), Column(_("Equipment"), width=15), Column(_("What is due"))]
    return Grid(title, columns, [[alarm(each.date, each.date < today), each.tag or None, each.title] for each in found])


def findings(site: Site, today: date) -> dict[str, Any]:
    still_open = Finding.objects.within(site).filter(closed_date=None).order_by("-is_critical", "due_date", "pk")
    found = list(still_open.values_list("due_date", "equipment__tag", "description", "owner__name", "is_critical"))
    columns = [
        *(Column(_("Due date"), width=11), Column(_("Equipment"), width=15)),
        *(Column(_("Description")), Column(_("Owner"), width=16), Column(_("Critical"), width=9)),
    ]
    rows = [
        [alarm(due, due is not None and due < today), *others, alarm(_("Yes") if is_critical else _("No"), is_critical)]
        for due, *others, is_critical in found
    ]
    return {
        "findings": Grid(_("Open findings"), columns, rows),
        "late_findings": sum(due is not None and due < today for due, *_others in found),
    }


def excursions(site: Site, today: date) -> dict[str, Any]:
    """Those of the last 12 months are counted. Those that still go on, or await their action, are listed."""
    shown = Excursion.objects.within(site).filter(is_withdrawn=False)
    recent = shown.filter(Q(ended_at=None) | Q(started_at__date__gte=add_months(today, -12)))
    counts = dict(recent.order_by().values_list("level").annotate(count=Count("pk")))
    pending = in_state(shown, "", "open") | in_state(shown, "", "no_action")
    worst_first = sorted(
        pending.select_related("window__loop", "window__equipment"), key=lambda each: -list(LEVELS).index(each.level)
    )
    columns = [
        *(Column(_("Date"), width=14), Column(_("Operating window")), Column(_("Level"), width=11)),
        *(Column(_("Peak"), width=14), Column(_("State"), width=24)),
    ]
    rows = [
        [
            *(each.started_at, f"{each.window.equipment or each.window.loop} · {each.window}"),
            *(alarm(LEVELS[each.level], each.level == "critical"), each.peak, _pending(each)),
        ]
        for each in worst_first
    ]
    windows = Window.objects.within(site).filter(is_retired=False)
    return {
        "excursions": Grid(_("Excursions to deal with"), columns, rows),
        "excursion_counts": [(label, counts.get(level, 0)) for level, label in reversed(LEVELS.items())],
        "window_count": windows.count(),
        "silent_windows": in_status(windows, "", "no_data").count(),
    }


def _pending(excursion: Excursion) -> str:
    states = {_("Still going on"): excursion.is_open, _("No action recorded"): not excursion.action_taken}
    return ", ".join(state for state, applies in states.items() if applies)


def shortened(grid: Grid, count: int) -> Grid:
    """Its first rows with their texts cut short, and a note of how many more there are."""
    rows = [
        [Truncator(" ".join(cell.split())).chars(_LONGEST_TEXT) if isinstance(cell, str) else cell for cell in row]
        for row in grid.rows[:count]
    ]
    more = len(grid.rows) - count
    note = _("And {count} more, in the Excel tables.").format(count=more) if more > 0 else ""
    return Grid(grid.title, grid.columns, rows, note)
