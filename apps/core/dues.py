"""What falls due. An app registers its sources when it starts, and the calendar reads them all."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any, NamedTuple

from django_stubs_ext import StrOrPromise


class Due(NamedTuple):
    """`key` stays the same when the date moves. `tag` is empty for what concerns the whole site."""

    key: str
    date: date
    title: str
    url: str
    equipment_id: int | None = None
    tag: str = ""
    is_legal: bool = False
    assignee_id: int | None = None


class DueSource(NamedTuple):
    """`of_site` gives what is still to be done, overdue or not, in a number of queries that does not grow.

    With `takes_equipment` it may be given a queryset of equipment in place of the site, and gives their dates alone.
    """

    label: StrOrPromise
    of_site: Callable[[Any], Iterable[Due]]
    takes_equipment: bool = False


SOURCES: dict[str, DueSource] = {}
