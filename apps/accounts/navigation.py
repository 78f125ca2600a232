"""The sites in the sidebar."""

from typing import Any

from django.http import HttpRequest

from apps.accounts.models import Organisation, Site
from apps.core.rights import actor_of
from apps.core.views.base import CURRENT_SITE


def sidebar(request: HttpRequest) -> dict[str, Any]:
    """The user's sites, and the one last visited."""
    if not hasattr(request, "user") or not request.user.is_authenticated:
        return {}
    actor = actor_of(request)
    sites = list(Site.objects.visible_to(actor).select_related("organisation"))
    site = next((each for each in sites if each.pk == request.session.get(CURRENT_SITE)), sites[0] if sites else None)
    organisation = site.organisation if site else Organisation.objects.visible_to(actor).first()
    return {"sites": sites, "current_site": site, "current_organisation": organisation}
