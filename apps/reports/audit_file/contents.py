"""What an audit file holds of an equipment, and of a site. Everything is worded in the active language."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.accounts.models import Site
from apps.compliance.operating_file import Item, items_of
from apps.core import formats
from apps.core.exports import workbook_of
from apps.core.models import Change, StoredFile
from apps.core.records import Record
from apps.core.tables import ChangeTable
from apps.equipment.models import Equipment
from apps.imports.models import Import
from apps.reports.audit_file.archive import Archive
from apps.reports.catalogue import kinds, offered_for
from apps.reports.inputs import input_json
from apps.reports.models import IssuedDocument
from apps.reports.printing import document_of, standing_copy
from apps.studies.models import filed_revisions


class Entry(NamedTuple):
    path: str
    title: str
    note: str = ""


class Part(NamedTuple):
    name: str
    items: list[Item]
    entries: list[Entry]

    @property
    def missing(self) -> list[str]:
        return [each.label for each in self.items if not each.is_present]


def equipment_part(archive: Archive, equipment: Equipment) -> Part:
    folder = archive.free("equipment", equipment.tag, is_folder=True)
    files = [(each.file, each.caption) for each in equipment.attachments.select_related("file")]
    files += [(each.file, each.name) for each in equipment.drawings.select_related("file")]
    entries = [
        *_issued(archive, folder, IssuedDocument.objects.filter(equipment=equipment)),
        *_printed(archive, folder, equipment),
        *_assessments(archive, f"{folder}/assessments", equipment),
        *_studies(archive, f"{folder}/studies", equipment),
        *_stored(archive, f"{folder}/attachments", files),
        _history(archive, folder, Change.objects.within(equipment)),
    ]
    # A file that proves an item is an attachment too, and so is there once.
    items = [each._replace(files=[]) for each in items_of(equipment)]
    return Part(" · ".join(filter(None, [equipment.tag, equipment.name])), items, entries)


def site_part(archive: Archive, site: Site) -> list[Entry]:
    imports = Import.objects.filter(site=site).exclude(state=Import.State.DRAFT).select_related("file").defer("preview")
    return [
        *_issued(archive, "site", IssuedDocument.objects.filter(site=site, equipment=None)),
        *_printed(archive, "site", site),
        *_studies(archive, "site/studies", site),
        *_stored(archive, "site/imports", ((each.file, each.get_state_display()) for each in imports)),
        _history(archive, "site", Change.objects.within(site).filter(equipment_id=None)),
    ]


def _issued(archive: Archive, folder: str, documents: Any) -> Iterator[Entry]:
    for each in documents.select_related("file").order_by("pk"):
        signed = _("Issued as {number} on {time}.").format(number=each.number, time=formats.moment(each.signed_at))
        note = f"{signed} {each.outdated() or _('It is still current.')}"
        yield Entry(archive.add_stored(f"{folder}/issued", each.file), f"{each.title} · {each.language_name}", note)


def _printed(archive: Archive, folder: str, scope: Record) -> Iterator[Entry]:
    for code, subject in offered_for(scope):
        kind = kinds()[code]
        if kind.is_form:
            continue
        document = document_of(code, subject)
        title = str(kind.label) if subject == scope else f"{kind.label} · {subject}"
        if not standing_copy(code, subject, get_language() or ""):
            yield Entry(
                archive.add(f"{folder}/drafts", f"{document.file_name}.pdf", [document.pdf()]), title, _("Draft")
            )
        if kind.has_tables:
            tables = workbook_of(document.tables())
            yield Entry(archive.add(f"{folder}/tables", f"{document.file_name}.xlsx", [tables]), title, "Excel")


def _assessments(archive: Archive, folder: str, equipment: Equipment) -> Iterator[Entry]:
    for pk in equipment.assessments.order_by("pk").values_list("pk", flat=True):
        each = equipment.assessments.get(pk=pk)
        name, title = f"{each.rbi_date}-{pk}", _("Assessment of {date}").format(date=each)
        result = json.dumps(each.result, ensure_ascii=False).encode()
        yield Entry(archive.add(folder, f"{name}-input.json", [input_json(each)]), title, _("Its input"))
        yield Entry(archive.add(folder, f"{name}-result.json", [result]), title, _("Its result"))


def _studies(archive: Archive, folder: str, scope: Record) -> Iterator[Entry]:
    for each in filed_revisions(scope):
        name = f"{each.study_id}-{each.number}"
        for part, note in (("input", _("Its input")), ("result", _("Its result"))):
            yield Entry(archive.add(folder, f"{name}-{part}.json", [each.json_of(part)]), str(each), note)
            if columns := getattr(each, f"{part}_file"):
                yield Entry(archive.add_stored(folder, columns), str(each), f"{note} · NumPy")


def _stored(archive: Archive, folder: str, files: Iterable[tuple[StoredFile, str]]) -> Iterator[Entry]:
    return (Entry(archive.add_stored(folder, file), file.name, note) for file, note in files)


def _history(archive: Archive, folder: str, changes: Any) -> Entry:
    content = workbook_of([(_("History"), ChangeTable(changes).as_values())])
    return Entry(archive.add(folder, "history.xlsx", [content]), _("History"), "Excel")
