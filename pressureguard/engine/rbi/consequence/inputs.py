"""The input of the consequence method."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, create_model, model_validator

from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import InputModel, one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.probability.inputs import Component
from pressureguard.engine.rbi.quantities import Diameter, Pressure, Temperature, refusing

TANK = gettext_noop("must not be a tank bottom or shell course: tanks have their own consequence method")
ONLY_LIQUID = gettext_noop(
    "must be liquid for {fluid}: for a heavy vapour choose c9-c12 with the real molar mass; for water vapour, steam"
)
ONLY_GAS = gettext_noop("must be gas for {fluid}: for the condensate choose water")
RATIO_NEEDED = gettext_noop("is required for {fluid} stored as a gas, because its heat capacity is not tabulated")
INVENTORY_TOO_SMALL = gettext_noop("must be at least the mass in the component, {low} kg, which it includes")
BLOWDOWN_NEEDS_ISOLATION = gettext_noop("can be blowdown only with isolation class A or B")
POPULATION_NEEDED = gettext_noop("is required, unless both the number of people and the area of the unit are given")
POPULATION_TWICE = gettext_noop("must be left empty when the number of people or the area of the unit is given")
POPULATION_PAIR = gettext_noop("is required too: the number of people and the area of the unit go together")
OVERCROWDED = gettext_noop("must be at most {high}, which is one person per square metre of the unit")
CHEMICAL_TWICE = gettext_noop("must list each chemical once, but {chemical} is repeated")
FRACTIONS_ABOVE_ONE = gettext_noop("must have mass fractions that add up to at most 1, not {total}")


ComponentType = Annotated[str, one_of(lookups.REPAIR_COSTS_USD), refusing(lookups.TANK_TYPES, TANK)]
# The ceiling is far above any real price. It keeps every product finite.
Usd = Annotated[float, Field(ge=0, le=1e15)]
Positive = Annotated[float, Field(gt=0)]
SystemClass = Literal["a", "b", "c"]


class Toxic(InputModel):
    chemical: Annotated[str, one_of(lookups.CHEMICALS)]
    mass_fraction: Annotated[float, Field(gt=0, le=1)]


class Costs(InputModel):
    material: Annotated[str, one_of(lookups.MATERIAL_FACTORS)] = "carbon_steel"
    escalation_factor: Annotated[float, Field(gt=0, le=100)] = 1.0
    outage_multiplier: Annotated[float, Field(ge=0, le=1000)] = 1.0
    equipment_usd_per_m2: Usd
    production_usd_per_day: Usd
    injury_usd: Usd
    cleanup_usd_per_m3: Usd


class Consequence(InputModel):
    """The fluid, the protections and the surroundings of one component. Hashable."""

    fluid: Annotated[str, one_of(lookups.FLUIDS)]
    stored_phase: Literal["gas", "liquid"]
    operating_pressure_mpa: Pressure
    component_mass_kg: Positive
    inventory_mass_kg: Positive | None = None
    detection: SystemClass = "c"
    isolation: SystemClass = "c"
    mitigation: Annotated[str, one_of(lookups.MITIGATION_FACTORS)] = "none"
    toxics: Annotated[tuple[Toxic, ...], Field(strict=False)] = ()  # not strict, so that a list is taken
    population_density_per_m2: Annotated[float, Field(ge=0, le=1)] | None = None
    people: Annotated[float, Field(ge=0)] | None = None
    unit_area_m2: Positive | None = None
    liquid_density_kg_per_m3: Annotated[float, Field(ge=50, le=3000)] | None = None
    molar_mass_kg_per_kmol: Annotated[float, Field(ge=2, le=500)] | None = None
    heat_capacity_ratio: Annotated[float, Field(gt=1, le=1.67)] | None = None
    autoignition_temperature_c: Annotated[float, Field(ge=0, le=1000)] | None = None
    costs: Costs | None = None

    @property
    def people_per_m2(self) -> float:
        if self.people is not None and self.unit_area_m2 is not None:
            return self.people / self.unit_area_m2
        assert self.population_density_per_m2 is not None
        return self.population_density_per_m2

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        problems = self._release_problems() + self._toxic_problems() + self._population_problems()
        if problems:
            raise InputError(problems)
        return self

    def _release_problems(self) -> list[Problem]:
        problems = []
        fluid, is_gas = lookups.FLUIDS[self.fluid], self.stored_phase == "gas"
        if self.stored_phase not in fluid.stored_phases:
            problems.append(Problem(("stored_phase",), ONLY_LIQUID if is_gas else ONLY_GAS, {"fluid": self.fluid}))
        elif is_gas and not fluid.cp_equation and self.heat_capacity_ratio is None:
            problems.append(Problem(("heat_capacity_ratio",), RATIO_NEEDED, {"fluid": self.fluid}))
        if self.inventory_mass_kg is not None and self.inventory_mass_kg < self.component_mass_kg:
            problems.append(Problem(("inventory_mass_kg",), INVENTORY_TOO_SMALL, {"low": self.component_mass_kg}))
        if self.mitigation == "blowdown" and self.isolation == "c":
            problems.append(Problem(("mitigation",), BLOWDOWN_NEEDS_ISOLATION))
        return problems

    def _toxic_problems(self) -> list[Problem]:
        seen = set()
        for toxic in self.toxics:
            if toxic.chemical in seen:
                return [Problem(("toxics",), CHEMICAL_TWICE, {"chemical": toxic.chemical})]
            seen.add(toxic.chemical)
        total = round(sum(toxic.mass_fraction for toxic in self.toxics), 9)
        return [Problem(("toxics",), FRACTIONS_ABOVE_ONE, {"total": total})] if total > 1 else []

    def _population_problems(self) -> list[Problem]:
        density = ("population_density_per_m2",)
        missing = [key for key in ("people", "unit_area_m2") if getattr(self, key) is None]
        if self.population_density_per_m2 is not None:
            return [] if len(missing) == 2 else [Problem(density, POPULATION_TWICE)]
        if len(missing) == 2:
            return [Problem(density, POPULATION_NEEDED)]
        if missing:
            return [Problem(density, POPULATION_NEEDED), Problem((missing[0],), POPULATION_PAIR)]
        return [Problem(("people",), OVERCROWDED, {"high": self.unit_area_m2})] if self.people_per_m2 > 1 else []


if TYPE_CHECKING:
    _AnyComponentKey = InputModel
else:
    _AnyComponentKey = create_model(
        "AnyComponentKey", __base__=InputModel, **dict.fromkeys(Component.model_fields, (Any, None))
    )


class LeakingComponent(_AnyComponentKey):
    """The component of the probability method. Only three keys are used; the others are accepted unread."""

    type: ComponentType
    inside_diameter_mm: Diameter
    operating_temperature_c: Temperature


class ConsequenceInput(InputModel):
    component: LeakingComponent
    consequence: Consequence


class Case(NamedTuple):
    """One component of a batch. Its values must have passed the models above."""

    type: str
    inside_diameter_mm: float
    operating_temperature_c: float
    consequence: Consequence
