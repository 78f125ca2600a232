"""From a component's records to its thickness analysis."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet

from apps.equipment.models import Component, Equipment, Location
from apps.equipment.obstacles import BlockedError, Obstacle, obstacle_of
from apps.inspections.models import Reading
from pressureguard.engine import InputError, calculate
from pressureguard.engine.errors import Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.thickness import calculate_many, required_thickness

NO_USABLE_READING = gettext_noop(
    "Every reading is over one and a half times the furnished thickness. Correct the readings or that thickness."
)
_LEAST_SPAN_YEARS = 1
_WALL_FACTS = (
    *("geometry", "furnished_thickness_mm", "in_service_date", "inside_diameter_mm", "design_pressure_mpa"),
    *("allowable_stress_mpa", "joint_efficiency", "minimum_thickness_mm", "structural_thickness_mm"),
)


@dataclass(frozen=True)
class Analysis:
    """Without a reading, `result` holds the required thickness alone. `readings` are in the order of the input's."""

    component: Component
    readings: list[Reading]
    input: Json
    result: Json

    @cached_property
    def locations(self) -> dict[str, Json]:
        return {row["location"]: row for row in self.result.get("locations", [])}

    @property
    def governing(self) -> Json | None:
        return self.locations.get(self.result.get("governing_location", ""))

    @property
    def measured_rate(self) -> float | None:
        """The governing location's rate. None if its readings span too little service to show a loss."""
        row = self.governing
        return float(row["corrosion_rate_mm_per_year"]) if row and has_measured_rate(row) else None

    def surveys(self) -> list[Json]:
        """The governing location's thinnest reading of each date, oldest first."""
        return [self.input["readings"][index] for index in (self.governing or {}).get("survey_readings", [])]

    def doubtful_count(self) -> int:
        """The readings with a flag that no engineer has confirmed."""
        flagged = ((self.readings[each["index"]], each["flag"]) for each in self.result.get("reading_flags", []))
        return len({reading for reading, flag in flagged if flag not in reading.confirmed_flags.split()})


def has_measured_rate(row: Json) -> bool:
    """Whether a location's readings span enough service for a slow rate to mean something."""
    return bool(max(row["long_term_span_years"], row.get("before_repair_span_years") or 0) >= _LEAST_SPAN_YEARS)


def counted_readings(location: Location, day: date = date.max) -> list[Reading]:
    """Those that a calculation for `day` may use, oldest first."""
    return [each for each in all_readings(location) if each.date <= day and not each.is_excluded]


def all_readings(location: Location) -> Iterable[Reading]:
    return _loaded(location, "readings")


def location_lookups(path: str) -> list[Any]:
    """For `prefetch_related`, with the `path` to locations. Plain lists load twice as fast as related managers."""
    return [Prefetch(f"{path}__{name}", to_attr=f"loaded_{name}") for name in ("readings", "repairs")]


def _loaded(location: Location, name: str) -> Iterable[Any]:
    loaded: Iterable[Any] | None = vars(location).get(f"loaded_{name}")
    return getattr(location, name).all() if loaded is None else loaded


def with_readings(equipment: Equipment) -> QuerySet[Component]:
    """The equipment's components, with all that their analysis reads, in a fixed number of queries."""
    return equipment.components.prefetch_related("locations__readings", "locations__repairs", "loop__toxics")


def stated(values: dict[str, Any]) -> Json:
    """Facts as engine input. A blank is left out, for the engine to ask for or to give its documented default."""
    return {
        key: value.isoformat() if isinstance(value, date) else value
        for key, value in values.items()
        if value is not None and value != ""
    }


def analyse(component: Component, day: date) -> Analysis:
    """From the readings taken up to `day`. Raises BlockedError."""
    [found] = analyse_many([component], day)
    if isinstance(found, BlockedError):
        raise found
    return found


def analyse_many(components: Sequence[Component], day: date) -> list[Analysis | BlockedError]:
    """Each one's analysis or what stops it, in order."""
    asked = [(each, *_input(each, day)) for each in components]
    results = iter(calculate_many(given for _component, readings, given in asked if readings))
    found: list[Analysis | BlockedError] = []
    for component, readings, given in asked:
        result = next(results) if readings else None
        try:
            found.append(
                Analysis(component, readings, given, result if isinstance(result, dict) else _calculate(given))
            )
        except InputError as error:
            found.append(BlockedError(_obstacle(problem, component) for problem in error.problems))
    return found


def _input(component: Component, day: date) -> tuple[list[Reading], Json]:
    places = list(component.locations.all())
    counted = [(place.name, each) for place in places for each in counted_readings(place, day)]
    given = {
        "date": day,
        "component": _wall(component),
        "minimum_corrosion_rate_mm_per_year": component.equipment.site.minimum_corrosion_rate_mm_per_year,
        "readings": [_reading(name, each) for name, each in counted],
        "repairs": _repairs(component, places, day) or None,
    }
    return [each for _name, each in counted], stated(given)


def required_mm(component: Component) -> float | None:
    """The required thickness, or None while the records do not allow it."""
    try:
        return float(_calculate({"component": _wall(component), "readings": []})["required_thickness_mm"])
    except InputError:
        return None


def _wall(component: Component) -> Json:
    equipment = component.equipment
    code = {"code": "api570", "piping_class": equipment.piping_class} if equipment.is_piping else {"code": "api510"}
    return stated(code | {name: component.fact(name) for name in _WALL_FACTS})


def _calculate(given: Json) -> Json:
    wall = given["component"]
    try:
        return calculate("thickness", given) if given["readings"] else required_thickness(wall)
    except InputError as error:
        if "minimum_thickness_mm" not in wall or any(each.key != "design_pressure_mpa" for each in error.problems):
            raise
    # A thick wall is beyond the pressure formulas. Its given minimum still serves; only the MAWP is lost.
    del wall["design_pressure_mpa"]
    return _calculate(given)


def _repairs(component: Component, places: list[Location], day: date) -> list[Json]:
    start = component.fact("in_service_date") or date.min
    return [
        {"location": place.name, "date": repair.date.isoformat()}
        for place in places
        for repair in _loaded(place, "repairs")
        if start < repair.date <= day
    ]


def _reading(location: str, reading: Reading) -> Json:
    given = {"location": location, "date": reading.date.isoformat(), "thickness_mm": reading.thickness_mm}
    return given | {"position": reading.position} if reading.position else given


def _obstacle(problem: Problem, component: Component) -> Obstacle:
    if problem.key == "readings":
        return Obstacle.at(component.equipment, "", NO_USABLE_READING, components=[component.name], page="readings")
    return obstacle_of(replace(problem, component=component.name), component)
