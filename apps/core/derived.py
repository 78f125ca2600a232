"""Tables worked out from a site's records, so that a list of thousands is one query. They can always be made again.

A reader first brings it up to date: every write that moves a date is in the history, which names its equipment. The
background does the same every few seconds, so that a reader seldom finds much to do.
"""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Count, Max, Q, QuerySet
from django.utils import timezone

from apps.core.models import Change, DerivedState

# With no more equipment than this, working everything out at each read is quick enough.
SMALL_SITE = 50
# No transaction stays open this long.
_SETTLED = timedelta(hours=1)
_MOST_MARKS = 20
# Beyond this many equipment, the whole site is read.
_MOST_NAMED = 5000
_WITHOUT_DATES = r"^(reports\.|studies\.|windows\.|accounts\.(membership|invitation))"
# These move no date of an equipment. Any other record that is not an equipment's is taken to move them all.
_SITES_OWN = re.compile(r"accounts\.(organisation|site)$|(audits|imports|pipelines|shutdowns)\.|equipment\.material")
_ROWS_A_WRITE = 500

# Given the ids of the equipment that changed, which may be none, or None for the whole site.
Rewrite = Callable[[Collection[int] | None], None]


def is_large(site: Any) -> bool:
    return bool(site.equipment.order_by()[SMALL_SITE:].exists())


def keep_up(site: Any, name: str, rewrite: Rewrite, *, is_needed: bool = True) -> None:
    """Call `rewrite` for what has changed since the table `name` was last read; for everything on a new day.

    Unless `is_needed`, a table on which another process is at work is left to that one.
    """
    if not is_large(site):
        rewrite(None)
        return
    history = Change.objects.filter(Q(site_id=site.pk) | Q(site_id=None), organisation_id=site.organisation_id)
    today, states = timezone.localdate(), DerivedState.objects.filter(site_id=site.pk, name=name)
    state = states.first() or states.get_or_create(site_id=site.pk, name=name)[0]
    if state.day == today and history.filter(pk__gt=state.settled_id).count() == state.marks[-1][1]:
        return
    with transaction.atomic():
        if (held := states.select_for_update(skip_locked=not is_needed).first()) is None:
            return
        state = held
        if is_new_day := state.day != today:
            settled = history.filter(created_at__lt=timezone.now() - _SETTLED)
            state.day, state.settled_id, state.marks = today, settled.values_list("pk", flat=True).first() or 0, []
        recent = history.filter(pk__gt=state.settled_id)
        up_to = {f"to_{pk}": Count("pk", filter=Q(pk__lte=pk)) for pk, _count in state.marks}
        now = recent.aggregate(last=Max("pk"), count=Count("pk"), **up_to)
        # PostgreSQL may commit a lower id after a higher one, which only the count shows.
        sound = [[pk, count] for pk, count in state.marks if now[f"to_{pk}"] == count]
        unseen = recent.filter(pk__gt=sound[-1][0] if sound else 0).exclude(record_type__regex=_WITHOUT_DATES)
        if is_new_day:
            rewrite(None)
        elif unseen.exists():
            rewrite(_concerned(site, unseen))
        state.marks = [*sound, [now["last"] or state.settled_id, now["count"]]][-_MOST_MARKS:]
        state.save()


def _concerned(site: Any, changes: QuerySet[Change]) -> set[int] | None:
    named = {pk for pk in changes.order_by().values_list("equipment_id", flat=True).distinct() if pk}
    units, loops = set(), set()
    others = changes.filter(equipment_id=None).values_list("record_type", "record_id", "parent_id", "after__rules")
    for kind, pk, parent, rules in others:
        if kind == "equipment.unit":
            units.add(pk)
        elif kind in ("equipment.corrosionloop", "equipment.toxic"):
            loops.add(parent if kind == "equipment.toxic" else pk)
        elif rules or not _SITES_OWN.match(kind):
            return None
    if units or loops:
        users = site.equipment.filter(Q(unit__in=units) | Q(loop__in=loops) | Q(components__loop__in=loops))
        named.update(users.order_by().values_list("pk", flat=True).distinct())
    return named if len(named) <= _MOST_NAMED else None


def rows_replace(
    stored: QuerySet[Any], columns: Sequence[str], rows: Iterable[tuple[Any, ...]], *, site: Any, **common: Any
) -> None:
    """Make `stored` hold `rows`. It writes only those that differ, and so usually nothing."""
    wanted, model = set(rows), stored.model

    def held() -> dict[tuple[Any, ...], int]:
        return {row[1:]: row[0] for row in stored.order_by().values_list("pk", *columns)}

    if held().keys() == wanted:
        return
    with transaction.atomic():
        # Two readers must not both add the same rows.
        DerivedState.objects.select_for_update().get_or_create(site_id=site.pk, name=model._meta.label_lower)
        found = held()
        gone = [pk for row, pk in found.items() if row not in wanted]
        for start in range(0, len(gone), _ROWS_A_WRITE):
            model.objects.filter(pk__in=gone[start : start + _ROWS_A_WRITE]).delete()
        new = (dict(zip(columns, row, strict=True)) for row in wanted - found.keys())
        model.objects.bulk_create((model(site_id=site.pk, **each, **common) for each in new), _ROWS_A_WRITE)
