"""Keeping a site's stored calendar up to date with every source."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import translation

from apps.accounts.models import Site
from apps.calendars.models import StoredDue
from apps.core.derived import is_large, keep_up, rows_replace
from apps.core.dues import SOURCES

_COLUMNS = ("key", "source", "date", "is_legal", "title", "url", "equipment_id", "tag", "assignee_id", "search_text")
# Beyond this, reading the whole site is quicker than reading each.
_MOST_ONE_BY_ONE = 60


def stored_dues(site: Site) -> QuerySet[StoredDue]:
    """In the active language."""
    language = translation.get_language() or settings.LANGUAGE_CODE
    stored = StoredDue.objects.filter(site=site, language=language)

    def rewrite(changed: Collection[int] | None) -> None:
        scopes: dict[str, tuple[Any, ...]] = dict.fromkeys(SOURCES, (site,))
        outdated = stored
        if changed is not None and len(changed) <= _MOST_ONE_BY_ONE:
            narrow = [name for name, source in SOURCES.items() if source.takes_equipment]
            wide = [name for name in SOURCES if name not in narrow]
            scopes |= dict.fromkeys(narrow, tuple(site.equipment.filter(pk__in=changed)))
            outdated = stored.filter(Q(equipment_id__in=changed) | Q(source__in=wide))
        rows_replace(outdated, _COLUMNS, _rows(scopes), site=site, language=language)

    keep_up(site, f"calendar-{language}", rewrite)
    return stored


def _rows(scopes: dict[str, tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    for name, each in scopes.items():
        for due in (due for scope in each for due in SOURCES[name].of_site(scope)):
            what = (f"{name}:{due.key}", name, due.date, due.is_legal, str(due.title), due.url)
            yield *what, due.equipment_id, due.tag, due.assignee_id, f"{due.tag} {due.title}".casefold()


def calendars_prepare(_day: date) -> None:
    """So that the day's first reader does not wait."""
    for site in filter(is_large, Site.objects.all()):
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                stored_dues(site)
