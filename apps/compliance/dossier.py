"""What bears on an equipment's dates, read for any number of equipment in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

from django.db.models import F, QuerySet
from django.utils import timezone

from apps.compliance import models
from apps.equipment.models import Component, Equipment
from apps.inspections.models import Inspection, Repair

Found = TypeVar("Found")
# Filled by a later app: for some equipment, the day on which each one's first wall reaches its minimum.
RETIREMENT_SOURCES: list[Callable[[QuerySet[Equipment]], dict[int, date]]] = []


class _Shelf:
    """Each kind of record is read when first asked for, and then for all the equipment."""

    def __init__(self, equipment: QuerySet[Equipment]) -> None:
        self.equipment = equipment.order_by()
        self._read: dict[Any, dict[int, list[Any]]] = {}
        self._found: dict[Any, Any] = {}

    def of(self, model: Any, holder_id: int, path: str = "equipment") -> list[Any]:
        if model not in self._read:
            holders = self.equipment.values("site" if path == "site" else "pk")
            records = model.objects.filter(**{f"{path}__in": holders}).annotate(holder_key=F(path))
            self._read[model] = grouped = defaultdict(list)
            for record in records:
                grouped[record.holder_key].append(record)
        return self._read[model][holder_id]

    def hold(self, model: Any, records: dict[int, list[Any]]) -> None:
        """Records that are already read, by equipment."""
        self._read[model] = records

    def shared(self, read: Callable[[QuerySet[Equipment]], Found]) -> Found:
        """What `read` finds for all the equipment. It is called once."""
        if read not in self._found:
            self._found[read] = read(self.equipment)
        found: Found = self._found[read]
        return found

    @cached_property
    def new_walls(self) -> dict[int, list[Component]]:
        """Read apart from the other components, which are many and bear on no date."""
        later = Component.objects.filter(
            equipment__in=self.equipment.values("pk"), in_service_date__gt=F("equipment__in_service_date")
        )
        grouped = defaultdict(list)
        for each in later:
            grouped[each.equipment_id].append(each)
        return grouped

    @cached_property
    def retirements(self) -> dict[int, date]:
        return {pk: day for source in RETIREMENT_SOURCES for pk, day in source(self.equipment).items()}


@dataclass
class Dossier:
    """One equipment as it stood on `day`."""

    equipment: Equipment
    day: date
    shelf: _Shelf

    def all(self, model: Any) -> list[Any]:
        return self.shelf.of(model, self.equipment.pk)

    def _done(self, records: Iterable[Any]) -> list[Any]:
        return sorted((each for each in records if each.date <= self.day), key=lambda each: (each.date, each.pk))

    @cached_property
    def inspections(self) -> list[Inspection]:
        return self._done(self.all(Inspection))

    @cached_property
    def tests(self) -> list[models.PressureTest]:
        """Without those corrected or cancelled since."""
        tests = self.all(models.PressureTest)
        corrected = {each.corrects_id for each in tests}
        return self._done(each for each in tests if each.pk not in corrected and each.result != "cancelled")

    def passed_tests(self, purpose: str) -> list[models.PressureTest]:
        return [each for each in self.tests if (each.purpose, each.result) == (purpose, "passed")]

    def dates_of(self, kind: str) -> list[date]:
        """Of the regulatory inspections or the requalifications that count, oldest first.

        The signed inspection of a requalification that does not count is still a regulatory inspection.
        """
        requalified = {each.date for each in self.passed_tests("requalification")}
        requalified |= {each.date for each in self.lost_tests}
        if kind == "requalification":
            return sorted(requalified)
        signed = (each for each in self.inspections if each.is_signed_regulatory)
        return sorted({each.date for each in signed if each.kind == "regulatory" or each.date not in requalified})

    @property
    def unsigned(self) -> list[Inspection]:
        """They do not count until signed."""
        return [each for each in self.inspections if each.kind != "other" and not each.signed_date]

    @property
    def lost_tests(self) -> list[Inspection]:
        """The requalifications that count without their test. None may stand in for a test that was called for."""
        stated = ((each, replace(self, day=each.date)) for each in self.inspections if each.test_record_lost)
        return [each for each, then in stated if not then.open_causes and not then.date_set_by_regulator]

    @property
    def open_causes(self) -> list[tuple[date, str]]:
        """What has called for a requalification since the last passed test. A new wall is a major repair."""
        is_mobile = self.equipment.regulatory_kind.startswith("mobile")
        causes = [(each.date, each.kind) for each in self.alterations if not (is_mobile and each.kind == "move")]
        causes += [(each.date, "major_repair") for each in self.repairs if each.is_major]
        causes += [(each.in_service_date, "major_repair") for each in self.new_walls if each.in_service_date]
        for test in (each for each in self.tests if each.purpose == "requalification"):
            if test.result == "passed":
                causes = [each for each in causes if each[0] > test.date]
            else:
                causes.append((test.date, "failed_test"))
        return causes

    @property
    def date_set_by_regulator(self) -> date | None:
        tests = self.passed_tests("requalification")
        return tests[-1].next_due_date if tests else None

    @property
    def alterations(self) -> list[models.Alteration]:
        return self._done(self.all(models.Alteration))

    @property
    def repairs(self) -> list[Repair]:
        return self._done(self.shelf.of(Repair, self.equipment.pk, "component__equipment"))

    @property
    def components(self) -> list[Component]:
        components = self.all(Component)
        for each in components:
            each.equipment = self.equipment
        return components

    @property
    def new_walls(self) -> list[Component]:
        """Replaced or added after first service."""
        return [
            each for each in self.shelf.new_walls[self.equipment.pk] if (each.in_service_date or date.max) <= self.day
        ]

    @property
    def authorizations(self) -> list[models.Authorization]:
        return self.shelf.of(models.Authorization, self.equipment.site_id, "site")

    @property
    def validated_plans(self) -> list[models.ValidatedPlan]:
        return self._done(self.all(models.ValidatedPlan))

    @property
    def devices(self) -> list[models.SafetyDevice]:
        return [each for each in self.all(models.SafetyDevice) if (each.retired_date or date.max) > self.day]

    @property
    def idle(self) -> models.IdlePeriod | None:
        periods = self.all(models.IdlePeriod)
        return next((each for each in periods if each.start_date <= self.day < (each.end_date or date.max)), None)

    @property
    def retirement_date(self) -> date | None:
        return self.shelf.retirements.get(self.equipment.pk)


def dossiers(equipment: QuerySet[Equipment], day: date | None = None) -> list[Dossier]:
    shelf, day = _Shelf(equipment), day or timezone.localdate()
    return [Dossier(each, day, shelf) for each in equipment.prefetch_related("site", "unit", "loop")]


def dossiers_of_loaded(equipment: Sequence[Equipment], day: date) -> list[Dossier]:
    """For equipment whose components and inspections are prefetched."""
    shelf = _Shelf(Equipment.objects.filter(pk__in=[each.pk for each in equipment]))
    shelf.hold(Component, {each.pk: list(each.components.all()) for each in equipment})
    shelf.hold(Inspection, {each.pk: list(each.inspections.all()) for each in equipment})
    return [Dossier(each, day, shelf) for each in equipment]


def dossier_of(equipment: Equipment, day: date | None = None) -> Dossier:
    return Dossier(equipment, day or timezone.localdate(), _Shelf(Equipment.objects.filter(pk=equipment.pk)))
