"""Keeping a site's stored calendar up to date with every source."""

from collections.abc import Collection, Iterator
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import translation

from apps.accounts.models import Site
from apps.calendars.models import StoredDue
from apps.core.derived import is_large, keep_up, rows_replace
from apps.core.dues import SOURCES
from apps.core.records import Scope

_COLUMNS = ("key", "source", "date", "is_legal", "title", "url", "equipment_id", "tag", "assignee_id", "search_text")


def stored_dues(site: Site, *, is_needed: bool = True) -> QuerySet[StoredDue]:
    """In the active language."""
    language = translation.get_language() or settings.LANGUAGE_CODE
    stored = StoredDue.objects.filter(site=site, language=language)

    def rewrite(changed: Collection[int] | None) -> None:
        scopes: dict[str, Scope] = dict.fromkeys(SOURCES, site)
        outdated = stored
        if changed is not None:
            scopes = {name: site for name, source in SOURCES.items() if not source.takes_equipment}
            outdated = stored.filter(Q(equipment_id__in=changed) | Q(source__in=list(scopes)))
            if changed:
                scopes = dict.fromkeys(SOURCES, site.equipment.filter(pk__in=changed)) | scopes
        rows_replace(outdated, _COLUMNS, _rows(scopes), site=site, language=language)

    keep_up(site, f"calendar-{language}", rewrite, is_needed=is_needed)
    return stored


def _rows(scopes: dict[str, Scope]) -> Iterator[tuple[Any, ...]]:
    for name, scope in scopes.items():
        for due in SOURCES[name].of_site(scope):
            what = (f"{name}:{due.key}", name, due.date, due.is_legal, str(due.title), due.url)
            yield *what, due.equipment_id, due.tag, due.assignee_id, f"{due.tag} {due.title}".casefold()


def calendars_prepare() -> None:
    """So that the next reader does not wait."""
    for site in filter(is_large, Site.objects.all()):
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                stored_dues(site, is_needed=False)
