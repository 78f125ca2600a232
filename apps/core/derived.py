"""Tables worked out from a site's records, so that a list of thousands is one query. They can always be made again.

A reader first brings it up to date: every write that moves a date is in the history, which names its equipment.
"""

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
_WITHOUT_DATES = r"^(reports\.|studies\.|windows\.|accounts\.(membership|invitation))"
_ROWS_A_WRITE = 500

# Given the ids of the equipment that changed, or None for the whole site.
Rewrite = Callable[[Collection[int] | None], None]


def is_large(site: Any) -> bool:
    return bool(site.equipment.order_by()[SMALL_SITE:].exists())


def keep_up(site: Any, name: str, rewrite: Rewrite) -> None:
    """Call `rewrite` for what has changed since the table `name` was last read; for everything on a new day."""
    if not is_large(site):
        rewrite(None)
        return
    history = Change.objects.filter(Q(site_id=site.pk) | Q(site_id=None), organisation_id=site.organisation_id)
    today, states = timezone.localdate(), DerivedState.objects.filter(site_id=site.pk, name=name)
    state = states.first()
    if state and state.day == today and history.filter(pk__gt=state.settled_id).count() == state.seen_count:
        return
    with transaction.atomic():
        state, _is_new = states.select_for_update().get_or_create(site_id=site.pk, name=name)
        if is_new_day := state.day != today:
            settled = history.filter(created_at__lt=timezone.now() - _SETTLED)
            state.day, state.settled_id = today, settled.values_list("pk", flat=True).first() or 0
        recent = history.filter(pk__gt=state.settled_id)
        now = recent.aggregate(last=Max("pk"), count=Count("pk"), seen=Count("pk", filter=Q(pk__lte=state.last_id)))
        unseen = recent.filter(pk__gt=state.last_id).exclude(record_type__regex=_WITHOUT_DATES)
        # PostgreSQL may commit a lower id after a higher one, which only the count shows.
        is_whole = is_new_day or now["seen"] != state.seen_count
        changed = set() if is_whole else set(unseen.order_by().values_list("equipment_id", flat=True).distinct())
        if is_whole or changed:
            rewrite(None if is_whole or None in changed else [each for each in changed if each])
        state.last_id, state.seen_count = now["last"] or state.settled_id, now["count"]
        state.save()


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
