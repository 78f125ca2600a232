"""The kinds of document. Downloading, issuing, verifying and the audit file all work from these."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from django_stubs_ext import StrOrPromise

from apps.core.records import Record
from apps.reports import documents
from apps.reports.rendering import Document


def _never(_subject: Any) -> str:
    return ""


@dataclass(frozen=True)
class DocumentKind:
    label: StrOrPromise
    subject: type[Record]
    build: Callable[[Any], Document]
    # The subjects that an equipment has, or a site if `is_of_site`. They are listed and go into the audit file.
    subjects: Callable[[Any], Iterable[Record]]
    # Why a copy issued at that moment is no longer current, as a sentence. Empty while it is.
    outdated: Callable[[Any, Any], str] = lambda _subject, _issued_at: ""
    # Why it cannot be issued now, as a sentence. Empty if it can.
    refusal: Callable[[Any], str] = _never
    is_of_site: bool = False
    # `subjects` takes an equipment as well as a site.
    is_of_both: bool = False
    # A blank form or a working paper: never issued, and in no audit file.
    is_form: bool = False
    has_tables: bool = True
    # Its subject never changes, so the issued copy is the document for good.
    is_frozen: bool = False
    is_issued_by_approval: bool = False
    # What it states, as plain values without today's date. A copy is current only while they are as at its signing.
    facts: Callable[[Any], Any] | None = None
    # About how many rows its tables have, where they can be many. A long workbook is written by a job.
    row_count: Callable[[Any], int] = lambda _subject: 0

    def fits(self, subject: Record) -> bool:
        """A site or an equipment may have no such document, as under other rules. Any of their records can print."""
        return subject.kind_name() not in ("site", "equipment") or subject in self.subjects(subject)


@cache
def kinds() -> dict[str, DocumentKind]:
    modules = (import_module(f"{documents.__name__}.{each.name}") for each in iter_modules(documents.__path__))
    return {code: kind for module in modules for code, kind in getattr(module, "KINDS", {}).items()}


def offered_for(scope: Record) -> list[tuple[str, Record]]:
    """The code and the subject of each document of a site, or of an equipment."""
    is_site = scope.kind_name() == "site"
    own = {code: kind for code, kind in kinds().items() if kind.is_of_both or kind.is_of_site == is_site}
    in_order = sorted(own, key=lambda code: (own[code].is_form, not own[code].is_frozen))
    return [(code, subject) for code in in_order for subject in own[code].subjects(scope)]
