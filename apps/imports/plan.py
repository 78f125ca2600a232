"""What saving a file would do. The preview shows a plan, and the job carries out the same one."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import Site
from apps.core.display import is_blank, label_of, show
from apps.core.records import Record
from apps.core.spreadsheets.lists import Layout, Line
from apps.core.spreadsheets.understanding import CellError, Origin, Understanding
from apps.equipment.models import Equipment

AnyRecord = TypeVar("AnyRecord", bound=Record)
SAMPLE_ROWS = 15
_IDS_A_QUERY, _ROWS_A_FETCH = 500, 5000
_MOST_DIFFERENCES = 200
_ON_DIFFERENCE = {"keep": gettext_lazy("Keep what is on record"), "update": gettext_lazy("Take the file's values")}


class Step(NamedTuple):
    """`before` is None for a new record. `prepare` is given the import just before the record is saved."""

    record: Record
    origin: Origin
    before: dict[str, Any] | None
    relations: Mapping[str, Collection[Record]]
    prepare: Callable[[Any], object] = id


@dataclass
class Plan:
    site: Site
    equipment: Equipment | None
    file_name: str
    understanding: Understanding
    steps: list[Step] = field(default_factory=list)
    # Called once the steps are saved, since its rows may point to them.
    bulk_rows: Callable[[], Iterable[Record]] = tuple
    bulk_counts: Counter[Record] = field(default_factory=Counter)
    # By the name of the records, then by "new", "changed" and "known".
    counts: dict[str, Counter[str]] = field(default_factory=dict)
    # The first rows as they were understood, under a row of headings.
    sample: list[list[str]] = field(default_factory=list)
    # All the new rows, counted by where they go.
    groups: list[list[str]] = field(default_factory=list)
    differences: list[list[str]] = field(default_factory=list)
    _new_ids: Iterator[int] = field(default_factory=lambda: itertools.count(-1, -1))

    def count(self, model: type[Record], outcome: str, number: int = 1) -> None:
        self.counts.setdefault(str(capfirst(model._meta.verbose_name_plural)), Counter())[outcome] += number

    def among(self, records: "QuerySet[Any, Any]", path: str, ids: Collection[int]) -> Iterator[Any]:
        """Those whose `path` leads to one of `ids`, which may be too many for one query."""
        wanted = sorted(ids)
        for start in range(0, len(wanted), _IDS_A_QUERY):
            yield from records.filter(**{f"{path}__in": wanted[start : start + _IDS_A_QUERY]}).iterator(_ROWS_A_FETCH)

    def show(self, lines: Sequence[Line], layout: Layout) -> None:
        """Fill the sample."""
        lines = lines[:SAMPLE_ROWS]
        fields = [layout.by_key[key] for key in dict.fromkeys(key for line in lines for key in line.values)]
        rows = [[str(line.origin.line), *(each.shown(line.values.get(each.key)) for each in fields)] for line in lines]
        self.sample = [[_("Line"), *(each.title for each in fields)], *rows]

    @contextmanager
    def rejecting(self, *lines: Line) -> Iterator[None]:
        """A CellError in the block rejects these rows, and the plan carries on."""
        try:
            yield
        except CellError as error:
            for line in lines:
                self.understanding.reject(line.origin, "value", str(error), line.content)

    def check(self, record: AnyRecord) -> AnyRecord:
        """Raises CellError. A new record gets a negative id, so that those under it can be checked too."""
        if record.pk is None:
            record.pk = next(self._new_ids)
        links = [each.name for each in record._meta.concrete_fields if each.is_relation]
        try:
            record.clean_fields(exclude=links)
            record.clean()
        except ValidationError as error:
            raise CellError(explained(error, record)) from error
        return record

    def add(self, record: AnyRecord, origin: Origin, **relations: Collection[Record]) -> AnyRecord:
        """Raises CellError."""
        self.steps.append(Step(self.check(record), origin, None, relations))
        self.count(type(record), "new")
        return record

    def update(self, record: Record, values: Mapping[str, Any], origin: Origin) -> None:
        """Blanks on record are filled in. A value that differs is asked about. Raises CellError."""
        old = {name: getattr(record, name) for name in values if not is_same(getattr(record, name), values[name])}
        before = {name: record.snapshot_of(name) for name in old}
        for name in old:
            setattr(record, name, values[name])
        differing = [name for name in old if not is_blank(old[name])]
        self.differences += [self._difference(record, name, before[name]) for name in differing]
        if differing and self._on_difference() != "update":
            for name in differing:
                setattr(record, name, old.pop(name))
        try:
            if old:
                self.steps.append(Step(self.check(record), origin, {name: before[name] for name in old}, {}))
        except CellError:
            for name, value in old.items():
                setattr(record, name, value)
            raise
        self.count(type(record), "changed" if old else "known")

    def _on_difference(self) -> str:
        return self.understanding.decide("differences", _("Where the file differs from the records"), _ON_DIFFERENCE)

    def _difference(self, record: Record, name: str, before: Any) -> list[str]:
        own: Any = record._meta.get_field(name)
        names = dict.fromkeys(str(each) for each in (record.ancestor("equipment"), record) if each)
        return [" · ".join(names), label_of(own), show(own, before), show(own, record.snapshot_of(name))]

    def preview(self) -> dict[str, Any]:
        understanding = self.understanding
        # Rows are rejected wholesale while a question is open, which would only hide the question.
        skipped = understanding.skipped if understanding.is_settled else []
        passed_over = Counter(each.message for each in skipped if not each.rejected)
        return {
            "is_settled": understanding.is_settled,
            "problems": understanding.problems,
            "decisions": [each._asdict() for each in understanding.decisions.values()],
            "warnings": [each._asdict() for each in understanding.remarks],
            "counts": [
                {"records": name, **{outcome: counts[outcome] for outcome in ("new", "changed", "known")}}
                for name, counts in self.counts.items()
            ],
            "sample": self.sample,
            "groups": self.groups,
            "differences": self.differences[:_MOST_DIFFERENCES],
            "difference_count": len(self.differences),
            "rejected": sorted(
                (each._asdict() for each in skipped if each.rejected), key=lambda each: (each["sheet"], each["line"])
            ),
            "passed_over": [{"message": message, "count": count} for message, count in passed_over.items()],
        }


def is_same(stored: Any, given: Any) -> bool:
    """Numbers that went through another unit and back may differ in their last digit."""
    if isinstance(stored, float) and isinstance(given, int | float):
        return math.isclose(stored, given, rel_tol=1e-10, abs_tol=1e-10)
    if isinstance(stored, str) and isinstance(given, str):
        return stored.split() == given.split()
    return bool(stored == given)


def explained(error: ValidationError, record: Record) -> str:
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    labels = {each.name: f"{label_of(each)} — " for each in record.stated_fields()}
    return " ".join(f"{labels.get(name, '')}{' '.join(messages)}" for name, messages in by_field.items())
