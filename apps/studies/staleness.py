"""A changed fact never alters a revision. It marks it stale, with every revision that draws on it."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils.translation import gettext as _

from apps.core.models import Change
from apps.core.records import Record
from apps.studies.kinds import KINDS, kinds_for
from apps.studies.models import Study, StudyRevision, studies_of


def on_change(sender: type[Record], record: Record, change: Change, **_signal: Any) -> None:
    for kind in (each for each in KINDS.values() if each.reads(record, change)):
        studies = Study.objects.filter(kind.studies_using(record), kind=kind.code)
        if _touch(studies):
            watched = _watched().filter(study__in=studies).defer(*StudyRevision.DOCUMENTS)
            mark_stale([each.pk for each in watched if kind.is_outdated_by(each, record, change)], change)


def mark_stale(revision_ids: Iterable[int], change: Change) -> None:
    """Inside the transaction that wrote `change`."""
    marked: set[int] = set()
    found = set(revision_ids)
    while found:
        _touch(Study.objects.filter(revisions__in=found))
        StudyRevision.objects.filter(pk__in=found).update(is_stale=True)
        mark = StudyRevision.changed_facts.through
        marks = [mark(studyrevision_id=each, change_id=change.pk) for each in found]
        mark.objects.bulk_create(marks, ignore_conflicts=True)
        marked |= found
        found = set(_watched().filter(sources__in=found).values_list("pk", flat=True)) - marked


def mark_dependants(study: Study, change: Change) -> None:
    """`change` is the study's new revision."""
    mark_stale(_watched().filter(sources__study=study).values_list("pk", flat=True), change)


def keep_subjects(sender: type[Record], record: Record, change: Change, **_signal: Any) -> None:
    """No foreign key holds a study's subject."""
    if change.action == Change.Action.DELETED and kinds_for(record) and studies_of(record).exists():
        message = _("This cannot be deleted, because other records rest on it: {kinds}.")
        raise ValidationError(message.format(kinds=Study._meta.verbose_name_plural), code="protected")


def _watched() -> Any:
    return StudyRevision.objects.exclude(state=StudyRevision.State.SUPERSEDED)


def _touch(studies: Any) -> int:
    """This also locks the rows: a revision being stored is then either seen afterwards or made to start again."""
    return int(studies.update(facts_version=F("facts_version") + 1, refusals=[]))
