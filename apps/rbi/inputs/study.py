"""An equipment's whole input, with the evidence that is stored beside it."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date
from itertools import chain

from django.db.models import prefetch_related_objects

from apps.compliance.dossier import Dossier, dossiers_of_loaded
from apps.compliance.rules import rules_of
from apps.equipment.models import Component, Equipment
from apps.equipment.obstacles import BlockedError, Obstacle, obstacle_of
from apps.fieldwork.grading import sheet_readings_load
from apps.fieldwork.marks import grade_marks
from apps.inspections.analysis import Analysis, analyse_many, location_lookups, stated
from apps.inspections.models import Inspection
from apps.rbi.cautions import component_cautions, equipment_cautions
from apps.rbi.evidence import evidence_cautions, finding_cautions
from apps.rbi.inputs.blanks import blanks
from apps.rbi.inputs.components import Rate, component_input, rate_of
from apps.rbi.inputs.consequences import consequence_input
from apps.rbi.inputs.review import coverage, remove_dismissed, review_cautions
from apps.rbi.models import Standing
from apps.reviews.review import RELATED as REVIEWED
from apps.reviews.review import Review
from pressureguard import __version__
from pressureguard.engine import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import RbiInput

# All that a study reads. Whatever is missing here costs a query for each equipment.
RELATED = [
    *REVIEWED,
    *("site__organisation__materials__strengths", "unit", "loop__site"),
    *location_lookups("components__locations"),
    *("inspections__components", "inspections__sheets", "inspections__coverage", "inspections__overrides"),
    "findings__sheet",
]


@dataclass(frozen=True)
class Study:
    equipment: Equipment
    input: Json
    walls: list[tuple[Analysis, Rate]]
    inspections: list[Inspection]
    review: Review
    coverage: list[Json]
    dossier: Dossier

    def thickness(self) -> list[Json]:
        return [
            {
                "name": analysis.component.name,
                "rate_basis": rate.basis,
                "input": analysis.input,
                "result": analysis.result,
            }
            for analysis, rate in self.walls
        ]

    def cautions(self) -> list[Json]:
        found = list(equipment_cautions(self.dossier, self.input, [analysis for analysis, _rate in self.walls]))
        found += rules_of(self.equipment.site).cautions(self.dossier)
        found += finding_cautions(self.equipment, date.fromisoformat(self.input["rbi_date"]))
        for (analysis, rate), given in zip(self.walls, self.input["components"], strict=True):
            found += [
                each | {"component": analysis.component.name}
                for each in (*component_cautions(analysis, rate, given), *evidence_cautions(analysis, given))
            ]
        return found + list(review_cautions(self.review, self.coverage))

    def records(self) -> Json:
        equipment = self.equipment
        return {
            "site": equipment.site.snapshot(),
            "unit": equipment.unit.snapshot(),
            "loop": equipment.loop.snapshot() if equipment.loop else None,
            "equipment": equipment.snapshot(),
            "components": [_component_record(analysis.component) for analysis, _rate in self.walls],
            "inspections": [each.snapshot() | {"grade_marks": grade_marks(each)} for each in self.inspections],
            "review": self.review.snapshot() | {"coverage": self.coverage},
        }


def gather(equipment: Equipment, day: date, planned_date: date | None = None) -> Study:
    """An input that the engine accepts. Raises BlockedError with all that must be mended first."""
    [study] = gather_many([equipment], day, {equipment.pk: planned_date})
    if isinstance(study, BlockedError):
        raise study
    return study


def gather_many(
    equipment: Sequence[Equipment], day: date, planned_dates: Mapping[int, date | None]
) -> list[Study | BlockedError]:
    """Each equipment's study or what stops it, in order, in a fixed number of queries."""
    loaded = [_detached(each) for each in equipment]
    prefetch_related_objects(loaded, *RELATED)
    for each in loaded:
        # A record reaches its organisation through the unit.
        each.unit.site = each.site
    sheet_readings_load([inspection for each in loaded for inspection in each.inspections.all()])
    in_place = {each.pk: [part for part in each.components.all() if part.in_place_on(day)] for each in loaded}
    for component in chain.from_iterable(in_place.values()):
        component.hold_providers()
    obstacles = {each.pk: list(blanks(each, in_place[each.pk], day)) for each in loaded}
    complete = [component for each in loaded if not obstacles[each.pk] for component in in_place[each.pk]]
    analyses = dict(zip((each.pk for each in complete), analyse_many(complete, day), strict=True))
    studies: list[Study | BlockedError] = []
    for dossier in dossiers_of_loaded(loaded, day):
        pk = dossier.equipment.pk
        try:
            if obstacles[pk]:
                raise BlockedError(obstacles[pk])
            studies.append(_study(dossier, _walls(analyses[each.pk] for each in in_place[pk]), planned_dates.get(pk)))
        except BlockedError as error:
            studies.append(error)
    return studies


def _detached(equipment: Equipment) -> Equipment:
    """A copy with no related record, so that all are read afresh and the caller's keeps none of them."""
    fresh = copy(equipment)
    fresh._state.fields_cache = {}
    vars(fresh).pop("_prefetched_objects_cache", None)
    return fresh


def _study(dossier: Dossier, walls: list[tuple[Analysis, Rate]], planned_date: date | None) -> Study:
    equipment, day, components = dossier.equipment, dossier.day, [analysis.component for analysis, _rate in walls]
    site, inspections = equipment.site, dossier.inspections
    given = stated(
        {
            "name": equipment.tag,
            "rbi_date": day,
            "plan_years": site.plan_years,
            "planned_date": planned_date,
            "management_score": site.management_score_percent,
            "targets": site.targets(),
            "risk_matrix": site.organisation.risk_matrix,
            "regulation": rules_of(site).regulation(dossier),
            "consequence": consequence_input(components[0]),
        }
    )
    given["components"] = [component_input(analysis, rate, inspections, day) for analysis, rate in walls]
    for component, entry in zip(components, given["components"], strict=True):
        if (own := consequence_input(component)) != given["consequence"]:
            entry["consequence"] = own
    ids = [each.pk for each in components]
    review = Review(equipment, components)
    removed = remove_dismissed(review, dict(zip(ids, given["components"], strict=True)))
    accepted = dict(zip(ids, _validated(given, components).components, strict=True))
    return Study(equipment, given, walls, inspections, review, coverage(review, accepted, removed), dossier)


def obstacles_of(equipment: Equipment, day: date) -> list[Obstacle]:
    """The equipment's checklist. Records that were assessed as they stand need not be read again."""
    assessed = {"assessment__rbi_date__lte": day, "assessment__software_version": __version__}
    if not equipment.retired_date and Standing.objects.filter(pk=equipment.pk, is_stale=False, **assessed).exists():
        return []
    try:
        gather(equipment, day)
    except BlockedError as error:
        return error.obstacles
    return []


def _walls(analyses: Iterable[Analysis | BlockedError]) -> list[tuple[Analysis, Rate]]:
    walls, obstacles = [], []
    for analysis in analyses:
        try:
            if isinstance(analysis, BlockedError):
                raise analysis
            walls.append((analysis, rate_of(analysis)))
        except BlockedError as error:
            obstacles += error.obstacles
    if obstacles:
        raise BlockedError(obstacles)
    return walls


def _validated(given: Json, components: Sequence[Component]) -> RbiInput:
    try:
        return RbiInput.parse(given)
    except InputError as error:
        by_name = {component.name: component for component in components}
        raise BlockedError(
            obstacle_of(problem, by_name.get(problem.component or "", components[0])) for problem in error.problems
        ) from error


def _component_record(component: Component) -> Json:
    """With the inherited facts that documents print."""
    inherited = {name: component.fact(name) for name in ("material", "corrosion_allowance_mm", "extent")}
    locations = [location.name for location in component.locations.all()]
    return component.snapshot() | inherited | {"id": component.pk, "lined": component.is_lined, "locations": locations}
