"""Which equipment a run takes, unless it is asked for all."""

from datetime import date, timedelta

from django.db.models import Case, Count, Q, QuerySet, Value, When
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site
from apps.equipment.models import Equipment
from pressureguard import __version__

REASONS = {
    "unassessed": _("Never assessed"),
    "stale": _("Stale: the records have changed"),
    "other_version": _("Assessed by another version of the software"),
    "old": _("Assessed too long ago"),
    "": _("Up to date"),
}


def outdated_by(site: Site) -> dict[str, Q]:
    """The condition on equipment for each reason."""
    conditions = {
        "unassessed": Q(standing__assessment=None),
        "stale": Q(standing__is_stale=True),
        "other_version": ~Q(standing__assessment__software_version=__version__),
    }
    if days := site.reassess_after_days:
        conditions["old"] = Q(standing__assessment__rbi_date__lte=timezone.localdate() - timedelta(days=days))
    return conditions


def assessable(site: Site, *, only_outdated: bool, day: date | None = None) -> QuerySet[Equipment]:
    """With a `day`, an assessment of any other day is outdated too."""
    in_service = site.equipment.filter(retired_date=None)
    if not only_outdated:
        return in_service
    other_day = [~Q(standing__assessment__rbi_date=day)] if day else []
    return in_service.filter(Q(*outdated_by(site).values(), *other_day, _connector=Q.OR))


def reason_counts(site: Site) -> list[tuple[str, int]]:
    """The equipment in service, each under the first reason that holds."""
    first = Case(*(When(holds, then=Value(code)) for code, holds in outdated_by(site).items()), default=Value(""))
    rows = assessable(site, only_outdated=False).order_by().values(reason=first).annotate(count=Count("pk"))
    counts = {each["reason"]: each["count"] for each in rows}
    return [(str(label), counts[code]) for code, label in REASONS.items() if code in counts]
