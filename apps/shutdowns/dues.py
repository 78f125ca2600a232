"""What this app puts on a site's calendar."""

from collections.abc import Iterator

from django.utils import timezone

from apps.accounts.models import Site
from apps.core.dues import Due


def coming_shutdowns(site: Site) -> Iterator[Due]:
    """One that has begun is not overdue, so it leaves the calendar."""
    for each in site.shutdowns.filter(start_date__gte=timezone.localdate()):
        yield Due(f"shutdown-{each.pk}", each.start_date, each.name, site.url("shutdowns"))
