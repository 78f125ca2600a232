"""What a kind of study supplies. An app registers its own in a module named `study_kinds`."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from django.db.models import Q
from django_stubs_ext import StrOrPromise
from numpy.typing import NDArray

from apps.core.grids import Grid
from apps.core.models import Change
from apps.core.records import Record
from apps.core.warnings import Notice, notices
from apps.jobs.kinds import Report
from apps.studies.parameters import Group
from apps.studies.parts import Part
from pressureguard.engine import calculate
from pressureguard.engine.errors import KeyPath
from pressureguard.engine.inputs import Json

if TYPE_CHECKING:
    from apps.studies.models import Study, StudyRevision

Arrays = Mapping[str, NDArray[Any]]
# A title and its rows, the first of which is the heading.
Tables = Iterable[tuple[str, Iterable[Sequence[Any]]]]


@dataclass(frozen=True)
class Gathered:
    """All that a calculation reads. It is stored with the result."""

    input: Json
    # What pages and documents show besides the input, such as names, as it is now.
    records: Json = field(default_factory=dict)
    # The latest revisions of the studies that it draws on.
    sources: "Sequence[StudyRevision]" = ()
    columns: Arrays = field(default_factory=dict)


@dataclass(frozen=True)
class Computed:
    """`result` has `warnings`. `summary` is the few values that lists show, and `columns` what is too long for JSON."""

    result: Json
    summary: Json = field(default_factory=dict)
    columns: Arrays = field(default_factory=dict)


class Place(NamedTuple):
    """Where a refused value is mended: at the form's field `key`, or else in the record at `address`."""

    key: str = ""
    label: str = ""
    address: str = ""


class StudyKind(ABC):
    code: ClassVar[str]
    label: ClassVar[StrOrPromise]
    # One sentence: what it answers.
    purpose: ClassVar[StrOrPromise] = ""
    subjects: ClassVar[tuple[type[Record], ...]]
    # The engine's method that takes the stored input.
    method: ClassVar[str] = ""
    # The records that `gather` reads, each with the fields that it reads. None stands for all but the descriptive.
    facts: ClassVar[Mapping[type[Record], Collection[str] | None]] = {}
    # The tabs of a result after the first: subclasses of RevisionPage, by the word in their address.
    pages: ClassVar[Mapping[str, Any]] = {}
    # Included in the study's own page, for a kind whose draft has records of its own.
    draft_template: ClassVar[str] = ""
    # The sentences for warnings that are not the engine's, and the codes to show first.
    warning_templates: ClassVar[Mapping[str, str]] = {}
    urgent_warnings: ClassVar[Collection[str]] = ()
    # What the method does not cover. Every result and every report says so.
    limits: ClassVar[StrOrPromise] = ""
    # Of static/css/print/, besides those that all studies share.
    print_stylesheets: ClassVar[Sequence[str]] = ()

    @abstractmethod
    def form(self, subject: Any) -> Sequence[Group]:
        """What the user states for this subject."""

    @abstractmethod
    def gather(self, study: "Study", values: Json) -> Gathered:
        """`values` are the form's, checked and complete. Refuse by raising the engine's `refusal`."""

    def compute(self, gathered: Gathered, report: Report) -> Computed:
        """Outside any transaction, and without reading the records."""
        return Computed(calculate(self.method, gathered.input))

    @abstractmethod
    def overview(self, revision: "StudyRevision") -> Sequence[Part]:
        """The first tab of a result."""

    def document(self, revision: "StudyRevision") -> Sequence[Part]:
        """The body of the PDF."""
        return self.overview(revision)

    def values_used(self, revision: "StudyRevision") -> Sequence[Grid]:
        """What it took from the records. It follows the form's values, on the Input tab and in the PDF."""
        return ()

    def tables(self, revision: "StudyRevision") -> Tables:
        """The sheets of the workbook, after the one that all studies share."""
        printed = (grid for part in self.document(revision) for grid in part.grids)
        return [grid.table() for grid in (*self.values_used(revision), *printed)]

    def headline(self, summary: Json) -> str:
        """The result in one line, for lists."""
        return ""

    def export_columns(self, revision: "StudyRevision") -> dict[str, str]:
        """By heading, the texts that end every row of a tab's export, so that the file names its method."""
        return {}

    def method_line(self, revision: "StudyRevision") -> str:
        """The model and the data behind a result. Every tab has it in its context."""
        return ""

    def row_count(self, revision: "StudyRevision") -> int:
        """About how many rows its workbook has, if they can be many."""
        return 0

    def notices(self, revision: "StudyRevision") -> list[Notice]:
        return notices(revision.result["warnings"], self.warning_templates, self.urgent_warnings)

    def place_of(self, study: "Study", path: KeyPath) -> Place:
        """For the path of a refusal. One that is the key of a field is shown there."""
        return Place(".".join(map(str, path)))

    def reads(self, record: Record, change: Change) -> bool:
        """Whether such a change can make any study of this kind stale. It is asked at every write: no queries."""
        if type(record) not in self.facts:
            return False
        if change.action != Change.Action.CHANGED:
            return True
        read = self.facts[type(record)]
        return (
            not record.descriptive_fields.issuperset(change.after) if read is None else bool(change.after.keys() & read)
        )

    def studies_using(self, record: Record) -> Q:
        """By default: the study that holds the record, or those whose subject holds it or is held by it."""
        if study := record.ancestor("study"):
            return Q(pk=study.pk)
        found = Q(pk__in=[])
        for model in self.subjects:
            if holder := record.ancestor(model.kind_name()):
                found |= Q(subject_type=model.kind_name(), subject_id=holder.pk)
            elif model.is_under(record.kind_name()):
                found |= Q(subject_type=model.kind_name(), subject_id__in=model.objects.within(record).values("pk"))
        return found

    def is_outdated_by(self, revision: "StudyRevision", record: Record, change: Change) -> bool:
        """For a kind that reads only some of its subject's records, such as one inspection run."""
        return True

    def subject_model(self, subject_type: str) -> type[Record] | None:
        return next((model for model in self.subjects if model.kind_name() == subject_type), None)


KINDS: dict[str, StudyKind] = {}


def register(kind: StudyKind) -> None:
    KINDS[kind.code] = kind


def kinds_for(subject: Record) -> list[StudyKind]:
    return [kind for kind in KINDS.values() if type(subject) in kind.subjects]
