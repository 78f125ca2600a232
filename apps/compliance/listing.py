"""The standings of a site's equipment, stored so that lists can filter and sort by them."""

from collections.abc import Collection

from django.db.models import Q

from apps.accounts.models import Site
from apps.compliance.labels import DATE_KINDS
from apps.compliance.models import ListedStanding
from apps.compliance.standing import standings
from apps.core.derived import is_large, keep_up, rows_replace


def listing_refresh(site: Site, *, is_needed: bool = True) -> None:
    def rewrite(changed: Collection[int] | None) -> None:
        only = {} if changed is None else {"pk__in": changed}
        rows = (
            (each.equipment.pk, *map(each.by_kind.get, DATE_KINDS), each.device_date, f" {' '.join(each.states)} ")
            for each in standings(site.equipment.filter(retired_date=None, **only))
        )
        stored = ListedStanding.objects.filter(site=site, **only)
        rows_replace(stored, ("equipment_id", *DATE_KINDS, "devices", "states"), rows, site=site)

    keep_up(site, "compliance", rewrite, is_needed=is_needed)


def listings_prepare() -> None:
    """So that the next reader does not wait."""
    for site in filter(is_large, Site.objects.all()):
        listing_refresh(site, is_needed=False)


def listed_as(state: str) -> Q:
    """The condition on equipment."""
    return Q(listed_standing__states__contains=f" {state} ")
