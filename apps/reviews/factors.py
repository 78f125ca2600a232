"""What a component's damage factors read: their own facts, over those that other records already hold.

Everything is read through the relations in `review.RELATED`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from apps.core.records import Record
from apps.equipment.models import Component, DamageFacts
from apps.equipment.models.damage import CO2, FIELDS, INPUTS, facts_on
from apps.equipment.obstacles import BlockedError, Obstacle, obstacle_of
from apps.reviews.facts import facts_of
from apps.reviews.review import Entry, Review
from pressureguard.engine import InputError
from pressureguard.engine.errors import Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.probability.mechanisms.co2 import Co2, estimated_rate
from pressureguard.engine.rbi.screening.factors import SCREENED_AS

SCREENED = {name: "co2_corrosion" if name == CO2 else SCREENED_AS[name] for name in FIELDS}
# A litre of water is taken as a kilogram, as in the screening.
_OF_LOOP = {
    "ph": "ph",
    "h2s_in_water_ppm": "h2s_in_water_mg_per_l",
    "chloride_ppm": "chloride_mg_per_l",
    "co2_mole_percent": "co2_mol_percent",
    "velocity_m_per_s": "velocity_m_per_s",
}
_OF_EQUIPMENT = {
    "driver": "external_driver",
    "complexity": "complexity",
    "insulation_condition": "insulation_condition",
}
_CR_MO = ("cr_mo_1_to_3", "cr_mo_5_to_9")
_STEELS = {
    "htha": {"carbon_steel": "carbon", "c_half_mo": "c_half_mo", **dict.fromkeys(_CR_MO, "cr_mo")},
    "brittle_fracture": {
        "carbon_steel": "carbon",
        **dict.fromkeys(("c_half_mo", *_CR_MO, "other_low_alloy"), "low_alloy"),
    },
}
# The equipment's value of the first would hide, or discount, a component's own value of the second.
_GIVING_WAY = {
    "reference_temperature_c": "exemption_curve",
    "wall_shear_stress_pa": "velocity_m_per_s",
    "shaking_weeks": "shaking",
}
# Credit for time in service, which a wall that was fitted later has not earned.
_EARNED = ("proven_service", "shaking_weeks")


class Value(NamedTuple):
    """`is_own` if the component's own loop, material or exposure gives it."""

    value: Any
    source: Record
    is_own: bool = False


def values_of(component: Component, mechanism: str, records: list[DamageFacts]) -> dict[str, Value]:
    """The nearest wins: its own record, what else is its own, the equipment's record, what else the equipment has."""
    shared, own = (
        {
            name: Value(value, record)
            for record in records
            if bool(record.component_id) == is_own
            for name, value in record.stated().items()
        }
        for is_own in (False, True)
    )
    for name in _not_inherited(component, own):
        shared.pop(name, None)
    unread = _unread({name: each.value for name, each in (shared | own).items()})
    held = {name: each for name, each in held_of(component, mechanism).items() if name not in unread}
    nearer = {name: each for name, each in held.items() if each.is_own}
    return held | shared | dict(_harsher_temperatures(component, mechanism, shared)) | nearer | own


def is_newer_wall(component: Component) -> bool:
    fitted, built = component.in_service_date, component.equipment.in_service_date
    return bool(fitted and built and fitted > built)


def _not_inherited(component: Component, own: dict[str, Value]) -> Iterator[str]:
    yield from (name for name, finer in _GIVING_WAY.items() if finer in own)
    if is_newer_wall(component):
        yield from _EARNED


def _harsher_temperatures(
    component: Component, mechanism: str, shared: dict[str, Value]
) -> Iterator[tuple[str, Value]]:
    """A component's own operating temperature, where the equipment's form would understate it."""
    if (operating := component.operating_temperature_c) is None:
        return
    metal, coldest = shared.get("temperature_c"), shared.get("minimum_temperature_c")
    if metal and operating > metal.value and is_worse_when_hotter(mechanism):
        yield "temperature_c", Value(operating, component, is_own=True)
    if coldest and operating < coldest.value:
        yield "minimum_temperature_c", Value(operating, component, is_own=True)


def is_worse_when_hotter(mechanism: str) -> bool:
    """CO₂ corrosion and cracking from outside are worst within a band of temperatures."""
    return mechanism != CO2 and "driver" not in FIELDS[mechanism]


def held_of(component: Component, mechanism: str) -> dict[str, Value]:
    """What records other than the mechanism's own say of its facts."""
    keys = FIELDS[mechanism]
    return {name: each for name, each in _held(component, mechanism) if name in keys and each.value not in (None, "")}


def _unread(stated: Json) -> set[str]:
    """The loop's facts that a stated one makes needless. The engine might refuse them all the same."""
    if "susceptibility" in stated or stated.get("cracks", "none") != "none":
        return set(_OF_LOOP)
    return {"velocity_m_per_s"} if "wall_shear_stress_pa" in stated else set()


def _held(component: Component, mechanism: str) -> Iterator[tuple[str, Value]]:
    equipment, keys = component.equipment, FIELDS[mechanism]
    if loop := component.fact("loop"):
        is_own = loop != equipment.loop
        yield from ((name, Value(getattr(loop, field), loop, is_own)) for name, field in _OF_LOOP.items())
        if mechanism == "htha" and (pressure := facts_of(component).variables()["hydrogen_partial_pressure_mpa"]):
            yield "hydrogen_partial_pressure_abs_mpa", Value(round(pressure, 9), loop, is_own)
    if "driver" in keys:
        yield from ((name, Value(getattr(equipment, field), equipment)) for name, field in _OF_EQUIPMENT.items())
        yield "temperature_c", Value(component.outside_temperature_c, component, is_own=True)
    if mechanism in _STEELS and (source := component.stating("material_family")):
        family = component.fact("material_family")
        yield "steel", Value(_STEELS[mechanism].get(family), source, family != equipment.material_family)
    if "minimum_temperature_c" in keys and (coldest := _coldest(component)):
        yield "minimum_temperature_c", coldest


def _coldest(component: Component) -> Value | None:
    """Normal operation alone does not say how cold the metal can get, so the lowest upset must be known."""
    equipment = component.equipment
    upsets = {
        each.component_id: each for each in equipment.exposures.all() if each.lowest_upset_temperature_c is not None
    }
    if (exposure := upsets.get(component.pk) or upsets.get(None)) is None:
        return None
    is_own = exposure.component_id is not None
    known = [
        Value(exposure.lowest_upset_temperature_c, exposure, is_own),
        Value(equipment.minimum_operating_temperature_c, equipment, is_own),
        Value(
            component.fact("operating_temperature_c"), component.stating("operating_temperature_c") or equipment, is_own
        ),
    ]
    return min((each for each in known if each.value is not None), key=lambda each: each.value)


@dataclass(frozen=True)
class Factor:
    """One mechanism with facts on record, on one component. `entry` is where its damage review stands."""

    mechanism: str
    records: list[DamageFacts]
    entry: Entry

    @property
    def component(self) -> Component:
        return self.entry.component

    @property
    def is_screened_out(self) -> bool:
        """An equipment's facts pass over a component that cannot have the damage, unless an engineer says it can."""
        is_asserted = self.entry.state in ("active", "potential") or self.records[0].component_id is not None
        return self.entry.result == "no" and not (is_asserted or self.was_found)

    @property
    def was_found(self) -> bool:
        """Damage that was seen outweighs the screening, and any dismissal."""
        found = (self.values.get(name) for name in ("cracks", "damage", "previous_failures"))
        return any(each.value not in ("none", 0) for each in found if each)

    @property
    def is_dismissed(self) -> bool:
        return self.entry.state == "dismissed" and not (self.entry.is_outdated or self.was_found)

    @property
    def counts(self) -> bool:
        return not (self.is_screened_out or self.is_dismissed)

    @cached_property
    def values(self) -> dict[str, Value]:
        return values_of(self.component, self.mechanism, self.records)

    @property
    def is_coated(self) -> bool:
        return "coated" in self.values and bool(self.values["coated"].value)

    def input(self) -> Json:
        """Without the inspections and the coating."""
        given = {name: each.value for name, each in self.values.items() if name != "coated"}
        pressure = self.component.fact("operating_pressure_mpa") if self.mechanism == CO2 else None
        return given if pressure is None else given | {"pressure_mpa": pressure}

    def obstacles(self) -> list[Obstacle]:
        try:
            INPUTS[self.mechanism].parse(self.input())
        except InputError as error:
            return list(map(self._obstacle, error.problems))
        return []

    def rate_mm_per_year(self) -> float:
        """Of the CO₂ estimate. Raises BlockedError."""
        component = self.component
        if (temperature := component.fact("operating_temperature_c")) is None:
            raise BlockedError([Obstacle.at(component.equipment, "operating_temperature_c")])
        try:
            return estimated_rate(Co2.parse(self.input()), temperature, component.inside_diameter_mm)
        except InputError as error:
            raise BlockedError(map(self._obstacle, error.problems)) from error

    def _obstacle(self, problem: Problem) -> Obstacle:
        if problem.key == "pressure_mpa":
            return Obstacle.at(self.component.equipment, "operating_pressure_mpa")
        if problem.key not in FIELDS[self.mechanism]:
            return obstacle_of(problem, self.component)
        record = next((each for each in self.records if problem.key in each.stated()), self.records[-1])
        named = [] if record.component_id else [self.component.name]
        return Obstacle.at(record, problem.key, problem.template, parameters=dict(problem.parameters), components=named)


def factors_of(component: Component) -> dict[str, Factor]:
    """Those with facts on record, whether or not they count."""
    if not (records := facts_on(component)):
        return {}
    entries = {each.damage.mechanism: each for each in Review(component.equipment, [component]).entries}
    return {name: Factor(name, records[name], entries[SCREENED[name]]) for name in FIELDS if name in records}
