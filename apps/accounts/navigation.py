"""The sites in the sidebar."""

from functools import cached_property
from typing import Any

from django.http import HttpRequest

from apps.accounts.models import Organisation, Site
from apps.core.rights import actor_of
from apps.core.views.base import CURRENT_SITE


class Places:
    """The user's sites, and the one last visited. Lazy, because every cell of a table that has a template gets one."""

    def __init__(self, request: HttpRequest) -> None:
        self._request = request

    @cached_property
    def sites(self) -> list[Site]:
        return list(Site.objects.visible_to(actor_of(self._request)).select_related("organisation"))

    @property
    def site(self) -> Site | None:
        last_visited = [each for each in self.sites if each.pk == self._request.session.get(CURRENT_SITE)]
        return next(iter(last_visited + self.sites), None)

    @cached_property
    def organisation(self) -> Organisation | None:
        return self.site.organisation if self.site else Organisation.objects.visible_to(actor_of(self._request)).first()


def sidebar(request: HttpRequest) -> dict[str, Any]:
    return {"places": Places(request)}
