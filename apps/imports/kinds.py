"""The kinds of import. An app registers its own when it starts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django_stubs_ext import StrOrPromise

from apps.core.records import Record
from apps.core.rights import Right
from apps.core.spreadsheets.understanding import Origin, Understanding

if TYPE_CHECKING:
    from apps.imports.plan import Plan

# A row in the engine's keys and units, where it stands in the file, and what else the file says of it.
PlainRow = tuple[dict[str, Any], Origin, dict[str, str]]


@dataclass(frozen=True)
class Bulk:
    """For a kind whose rows are inserted by the thousand. `holder` is the query path to the record that holds them."""

    model: type[Record]
    holder: str
    holder_model: type[Record]
    # Called for each holder once its rows have come or gone.
    settle: Callable[[Any], object] = id
    # Called in its place when they have gone, if that is settled otherwise.
    settle_withdrawal: Callable[[Any], object] | None = None


@dataclass(frozen=True)
class ImportKind:
    """`plan` reads a file and matches it with the records, and writes nothing. `read` needs no database."""

    label: StrOrPromise
    advice: StrOrPromise
    right: Right
    plan: Callable[[bytes, "Plan"], None]
    # The site's page on which the result is seen.
    page: str
    read: Callable[[bytes, Understanding], Iterable[PlainRow]] | None = None
    bulk: Bulk | None = None
    # Whether a file can be brought for one equipment.
    for_equipment: bool = True
    # Whether a file makes a single record, which its page then leads to.
    makes_one_record: bool = False


KINDS: dict[str, ImportKind] = {}
