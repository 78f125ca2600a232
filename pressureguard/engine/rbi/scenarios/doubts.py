"""The inputs that are uncertain in practice, and how far each is moved. The ranges are this project's choice."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pressureguard.engine.inputs import Json
from pressureguard.engine.limits import limits_of
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.quantities import THICKEST_CREDIBLE
from pressureguard.engine.rbi.scenarios.inputs import WALL_LOSSES

_READING_ERROR_MM = 0.5
_MILL_TOLERANCE = 0.125
_DEGREES = 15
_POINTS = 10
_SUSCEPTIBILITIES = ("none", "low", "medium", "high")
_SHAKING = ("minor", "moderate", "severe")
_SHARED_FACTORS = {
    ("operating_pressure_mpa",): (0.9, 1.1),
    ("component_mass_kg",): (0.5, 2),
    ("inventory_mass_kg",): (0.5, 2),
    ("people",): (0.5, 2),
    ("population_density_per_m2",): (0.5, 2),
    ("costs", "production_usd_per_day"): (0.5, 2),
    ("costs", "equipment_usd_per_m2"): (0.5, 2),
}


class Doubt(NamedTuple):
    """A key of a component or of the equipment, with the value in use and the two to try."""

    path: tuple[str, ...]
    value: Any
    low: Any
    high: Any


def own_doubts(component: Json, result: Json) -> Iterator[Doubt]:
    """`result` is the component's: it holds the rates and susceptibilities that were worked out."""
    furnished = component["furnished_thickness_mm"]
    if wall := component.get("last_thickness_mm"):
        thickest = min(wall + _READING_ERROR_MM, THICKEST_CREDIBLE * furnished)
        yield _number(("last_thickness_mm",), wall, max(wall - _READING_ERROR_MM, wall / 2), thickest)
    else:
        yield _scaled(("furnished_thickness_mm",), furnished, 1 - _MILL_TOLERANCE, 1 + _MILL_TOLERANCE)
    if minimum := component.get("minimum_thickness_mm"):
        yield _scaled(("minimum_thickness_mm",), minimum, 0.9, 1.1)
    for name, mechanism in component["mechanisms"].items():
        found = result["probability"]["damage_factors"][name]
        yield from _mechanism_doubts(("mechanisms", name), mechanism, found)


def _mechanism_doubts(path: tuple[str, str], mechanism: Json, found: Json) -> Iterator[Doubt]:
    if path[1] in WALL_LOSSES and (rate := found.get("corrosion_rate_mm_per_year")):
        yield _scaled((*path, "corrosion_rate_mm_per_year"), rate, 0.5, 2)
        if "prior_probabilities" not in mechanism:
            yield Doubt((*path, "confidence"), mechanism.get("confidence", "low"), "low", "high")
    # Repaired cracks fix the susceptibility, and that of hydrogen attack follows from the temperature.
    if mechanism.get("cracks") == "none" and "susceptibility" in found:
        yield _stepped((*path, "susceptibility"), found["susceptibility"], _SUSCEPTIBILITIES)
    for key in ("temperature_c", "minimum_temperature_c"):
        if key in mechanism:
            yield _number((*path, key), mechanism[key], mechanism[key] - _DEGREES, mechanism[key] + _DEGREES)
    for key in ("hydrogen_partial_pressure_abs_mpa", "sigma_percent", "transition_shift_c"):
        if mechanism.get(key):
            yield _scaled((*path, key), mechanism[key], 0.5, 2)
    if "shaking" in mechanism:
        yield _stepped((*path, "shaking"), mechanism["shaking"], _SHAKING)


def shared_doubts(component: Json) -> Iterator[Doubt]:
    """Those of the service, which move for every component at once."""
    heat = component["operating_temperature_c"]
    yield _number(("operating_temperature_c",), heat, heat - _DEGREES, heat + _DEGREES)
    consequence = component["consequence"]
    held, inventory = consequence["component_mass_kg"], consequence.get("inventory_mass_kg")
    for (*parents, key), factors in _SHARED_FACTORS.items():
        holder = consequence.get(parents[0], {}) if parents else consequence
        if value := holder.get(key):
            doubt = _scaled(("consequence", *parents, key), value, *factors)
            if key == "inventory_mass_kg":
                doubt = doubt._replace(low=max(doubt.low, held))
            elif key == "component_mass_kg" and inventory:
                doubt = doubt._replace(high=min(doubt.high, inventory))
            yield doubt


def management_doubts(study: Json) -> Iterator[Doubt]:
    if (score := study.get("management_score")) is not None:
        yield Doubt(("management_score",), score, max(score - _POINTS, 0), min(score + _POINTS, 100))


def _number(path: tuple[str, ...], value: float, low: float, high: float) -> Doubt:
    """Kept within the range that the engine takes."""
    limits = limits_of(RbiInput, "components", 0, *path)
    low = low if limits.low is None else max(low, limits.low)
    return Doubt(path, value, low, high if limits.high is None else min(high, limits.high))


def _scaled(path: tuple[str, ...], value: float, low: float, high: float) -> Doubt:
    return _number(path, value, value * low, value * high)


def _stepped(path: tuple[str, ...], value: str, steps: tuple[str, ...]) -> Doubt:
    place = steps.index(value)
    return Doubt(path, value, steps[max(place - 1, 0)], steps[min(place + 1, len(steps) - 1)])
