"""From an inspection's coverage and overrides to the grade that each component is credited with."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from math import inf
from typing import NamedTuple

from django.db.models import prefetch_related_objects

from apps.core.records import Record
from apps.equipment.labels.corrosion import CRACKING, GRADED
from apps.equipment.models import Component
from apps.equipment.models.damage import facts_on
from apps.fieldwork.labels import MEASURES
from apps.fieldwork.models import GradeOverride
from apps.fieldwork.models.sheets import LONGEST_INSPECTION
from apps.inspections.models import Inspection, Reading
from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi import effectiveness
from pressureguard.engine.rbi.quantities import THICKEST_CREDIBLE

_FOLLOW_UP, _SPOT_UT = "follow_up_percent", "spot_ut_percent"
_FROM_INSIDE = ("visual_percent", "holiday_percent", "disbond_percent")
_OUTSIDE_BY_TABLE = {"external_corrosion": "bare", "cui": "insulated"}
_LOADED_READINGS = "sheet_readings"


class Credit(NamedTuple):
    date: date
    grades: dict[str, str]


@dataclass(frozen=True)
class Grade:
    """Of one component for one mechanism. `earned` is the engine's result. Letters sort best first."""

    mechanism: str
    component: Component
    table: str
    earned: Json
    override: GradeOverride | None

    @property
    def credited(self) -> str:
        return str(self.override.grade if self.override else self.earned["grade"])

    @property
    def is_above_earned(self) -> bool:
        return bool(self.credited < self.earned["grade"])


@cache
def has_criteria(mechanism: str) -> bool:
    return bool(effectiveness.measures_of(effectiveness.table_for(mechanism, lined=False, extent="general")))


def is_credible(reading: Reading) -> bool:
    """The thickness analysis sets aside what is far too thick for its wall."""
    furnished = reading.location.component.furnished_thickness_mm or inf
    return bool(reading.thickness_mm / furnished <= THICKEST_CREDIBLE + ROUNDING)


class Grading:
    """`without` is an override or a reading that is being deleted."""

    def __init__(self, inspection: Inspection, without: Record | None = None) -> None:
        self.inspection, self.without = inspection, without
        self.typed = getattr(inspection, "coverage", None)
        sheets = [each for each in inspection.sheets.all() if each.layout.records_coverage]
        # A reopened sheet earns nothing, but does not give the grades back to whoever edits the inspection.
        self.has_coverage = bool(self.typed or sheets)
        self.sheets = [each for each in sheets if each.is_completed]

    @cached_property
    def from_sheets(self) -> dict[str, float]:
        """Two sheets may have looked at the same area, so their shares do not add up."""
        found = {name: [each.values[name] for each in self.sheets if name in each.values] for name in MEASURES}
        shares = {name: (min if name == _FOLLOW_UP else max)(values) for name, values in found.items() if values}
        return shares | ({_SPOT_UT: _share_measured(self._places)} if self._places else {})

    @cached_property
    def _places(self) -> list[Json]:
        """A location is measured only while one of the readings that the sheets gave it counts."""
        ids = [each for sheet in self.sheets for each in sheet.reading_ids.values()]
        readings = vars(self.inspection).get(_LOADED_READINGS)
        readings = _readings(ids) if readings is None else readings
        measured = {readings[pk].location_id for pk in ids if pk in readings and self._counts(readings[pk])}
        return [
            place | {"measured": place["id"] in measured} for sheet in self.sheets for place in sheet.context["places"]
        ]

    def _counts(self, reading: Reading) -> bool:
        is_of_this_visit = abs(reading.date - self.inspection.date) <= LONGEST_INSPECTION
        is_gone = reading.is_excluded or reading == self.without
        return is_of_this_visit and not is_gone and is_credible(reading)

    def measures(self, component: Component | None = None) -> dict[str, float]:
        """What a sheet records prevails over what is typed. Spot UT counts a component's own locations."""
        typed = self.typed.measures() if self.typed else {}
        measures = typed | self.from_sheets
        if _FOLLOW_UP in typed:
            measures[_FOLLOW_UP] = min(typed[_FOLLOW_UP], measures[_FOLLOW_UP])
        if component and self._places:
            measures[_SPOT_UT] = _share_measured(each for each in self._places if each["component_id"] == component.pk)
        return measures

    def of(self, component: Component) -> Iterator[Grade]:
        """For each mechanism that was looked for on this component, or is overridden."""
        measures = self.measures(component)
        opened = self.inspection.intrusive or any(measures.get(name) for name in _FROM_INSIDE)
        for mechanism in filter(has_criteria, GRADED):
            # Where the extent is not known yet, the more demanding table.
            extent = component.fact("extent") or "local"
            table = effectiveness.table_for(mechanism, lined=component.is_lined, extent=extent)
            if _OUTSIDE_BY_TABLE.get(table, component.outside) != component.outside:
                continue
            read = effectiveness.measures_of(table) - {_FOLLOW_UP}
            if table.endswith("thinning"):
                read.add(_SPOT_UT)
            override = self._override(mechanism, component)
            # The same weld test grades several kinds of cracking, so only those with facts on record take it.
            is_sought = read & measures.keys() and (mechanism not in CRACKING or mechanism in facts_on(component))
            if override or is_sought:
                earned = effectiveness.grade_earned(table, measures, opened=opened)
                yield Grade(mechanism, component, table, earned, override)

    def _override(self, mechanism: str, component: Component) -> GradeOverride | None:
        overrides = self.inspection.overrides.all()
        found = {each.component_id: each for each in overrides if each.mechanism == mechanism and each != self.without}
        return found.get(component.pk) or found.get(None)

    @cached_property
    def grades(self) -> list[Grade]:
        if not self.has_coverage:
            return []
        prefetch_related_objects(
            [self.inspection], "components", "overrides", "equipment__components__loop", "equipment__damage_facts"
        )
        components = self.inspection.equipment.components.all()
        covered = [
            each for each in components if self.inspection.covers(each) and each.in_place_on(self.inspection.date)
        ]
        return [grade for each in covered for grade in self.of(each)]

    def entered(self) -> dict[str, str]:
        """The typed grades that stand: all of them without coverage, else those for which no criteria exist."""
        grades = self.inspection.grades
        return {name: grade for name, grade in grades.items() if not (self.has_coverage and has_criteria(name))}

    def summary(self) -> dict[str, str]:
        """What the inspection itself holds: for each mechanism, the best grade of any component."""
        worst_first = sorted(self.grades, key=lambda each: each.credited, reverse=True)
        return self.entered() | {each.mechanism: each.credited for each in worst_first}


def _readings(ids: list[int]) -> dict[int, Reading]:
    return {each.pk: each for each in Reading.objects.select_related("location__component").filter(pk__in=ids)}


def sheet_readings_load(inspections: Sequence[Inspection]) -> None:
    """Spares a query for each grading of these inspections, whose sheets, coverage and overrides are prefetched."""
    readings = _readings(
        [pk for each in inspections for sheet in each.sheets.all() for pk in sheet.reading_ids.values()]
    )
    for each in inspections:
        vars(each)[_LOADED_READINGS] = readings


def _share_measured(places: Iterable[Json]) -> float:
    measured: dict[int, bool] = {}
    for place in places:
        measured[place["id"]] = measured.get(place["id"], False) or place["measured"]
    return 100 * sum(measured.values()) / len(measured) if measured else 0.0


def credits_of(component: Component, inspections: Sequence[Inspection]) -> list[Credit]:
    """The grades that count in a component's risk. Calculations read these, never `Inspection.grades`."""
    unloaded = [each for each in inspections if _LOADED_READINGS not in vars(each)]
    prefetch_related_objects(unloaded, "sheets", "coverage", "overrides")
    found = []
    for grading in (Grading(each) for each in inspections if each.covers(component)):
        own = {each.mechanism: each.credited for each in grading.of(component)} if grading.has_coverage else {}
        found.append(Credit(grading.inspection.date, grading.entered() | own))
    return found
