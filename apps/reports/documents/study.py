"""The report of a study's revision: what all kinds share, around the kind's own parts."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.reports.catalogue import DocumentKind
from apps.reports.facts import Fact
from apps.reports.rendering import Document, Header, Signature, Tables
from apps.studies.models import StudyRevision, filed_revisions


def study_document(revision: StudyRevision) -> Document:
    kind, site = revision.definition, revision.study.site
    marks = {
        _("Stale"): revision.is_stale and not revision.is_superseded,
        _("Superseded"): revision.is_superseded,
        _("Invented data"): site.is_invented,
    }
    header = Header(
        title=str(kind.label),
        name=revision.name,
        tag=revision.subject_name,
        site=site.name,
        date=formats.day(timezone.localdate(revision.created_at)),
        inspector=revision.created_by.name,
        revision=revision.number,
        marks=[mark for mark, applies in marks.items() if applies],
    )
    stated = [(title, [Fact(*each) for each in facts]) for title, facts in revision.stated]
    context = {
        "revision": revision,
        "author_label": _("Run by"),
        "identity": _identity(revision),
        "stated": stated,
        "values_used": kind.values_used(revision),
        "notices": kind.notices(revision),
        # Called by the template, so that a workbook does not wait for charts.
        "parts": lambda: kind.document(revision),
    }

    def tables() -> Tables:
        return [(_("Study"), _cover(revision, header, context)), *kind.tables(revision)]

    stylesheets = ["study.css", *kind.print_stylesheets]
    return Document(
        "reports/study.html",
        revision.file_name,
        header,
        context,
        _signatures(revision),
        tables,
        stylesheets=stylesheets,
    )


def _identity(revision: StudyRevision) -> list[Fact]:
    sources = ", ".join(map(str, revision.sources.defer(*StudyRevision.DOCUMENTS)))
    return [
        Fact(_("Study"), revision.name),
        Fact(_("Subject"), revision.subject_name),
        Fact(_("Revision"), str(revision.number)),
        Fact(_("State"), revision.status),
        Fact(_("Run by"), f"{revision.created_by_name} · {formats.moment(revision.created_at)}"),
        Fact(_("Software"), f"PressureGuard {revision.software_version}"),
        *([Fact(_("Draws on"), sources)] if sources else []),
    ]


def _cover(revision: StudyRevision, header: Header, context: dict[str, Any]) -> Iterator[list[Any]]:
    yield [header.title, header.site, *header.marks]
    yield from ([each.label, each.text] for each in context["identity"])
    yield [_("Result"), revision.headline or None]
    yield [_("Description"), revision.description]
    for title, facts in context["stated"]:
        yield from ([str(title), each.label, each.text or None] for each in facts)
    yield from ([_("Warning"), ", ".join(each.components) or None, each.text] for each in context["notices"])
    yield [_("Limits of the method"), str(revision.definition.limits)]


def _signatures(revision: StudyRevision) -> list[Signature]:
    def signed(role: str, name: str, moment: datetime | None, proof: str) -> Signature:
        return Signature(role, name, formats.day(timezone.localdate(moment)), proof) if moment else Signature(role)

    submitted_at = None if revision.state in StudyRevision.SUBMITTABLE else revision.submitted_at
    with_password = _("Signed in PressureGuard with a password")
    return [
        signed(_("Drawn up by"), revision.submitted_by_name, submitted_at, _("Submitted in PressureGuard")),
        signed(_("Validated by"), revision.approved_by_name, revision.approved_at, with_password),
    ]


def _outdated(revision: StudyRevision, _issued_at: datetime) -> str:
    if revision.is_superseded and (current := revision.study.revisions.filter(state="approved").first()):
        text = _("Revision {number}, approved on {date}, is now in force.")
        return text.format(number=current.number, date=formats.day(timezone.localdate(current.approved_at)))
    return _("The records that it rests on have changed since.") if revision.is_stale else ""


def _refusal(revision: StudyRevision) -> str:
    return "" if revision.approved_at else _("It is issued when it is approved.")


KINDS = {
    "study": DocumentKind(
        gettext_lazy("Study"),
        StudyRevision,
        study_document,
        filed_revisions,
        _outdated,
        _refusal,
        is_of_both=True,
        is_frozen=True,
        is_issued_by_approval=True,
        row_count=lambda revision: revision.definition.row_count(revision),
    )
}
