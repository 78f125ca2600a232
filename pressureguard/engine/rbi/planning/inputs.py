"""The input of `rbi`."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pressureguard.engine.dates import add_months
from pressureguard.engine.errors import InputError, KeyPath, Problem, refusal
from pressureguard.engine.inputs import WHOLE, InputModel, IsoDate
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.consequence.inputs import ComponentType, Consequence
from pressureguard.engine.rbi.matrix import RiskMatrix
from pressureguard.engine.rbi.probability.inputs import Component
from pressureguard.engine.rbi.probability.management import Managed
from pressureguard.engine.rbi.probability.mechanisms.inspections import Inspectable
from pressureguard.engine.rbi.quantities import AFTER_ASSESSMENT, Diameter
from pressureguard.engine.regulations.decree_21_261 import Regulation

# Each criterion with its key, both in `targets` and in a result's series, in the order that settles a tie.
UPPER_LIMITS = {
    "financial_risk": "financial_risk_usd_per_year",
    "safety_risk": "safety_risk_per_year",
    "area_risk": "area_risk_m2_per_year",
    "pof": "pof_per_year",
    "damage_factor": "damage_factor",
}

NO_TARGET = gettext_noop("must set a limit on the damage factor, the probability of failure or one of the risks")
BLANK_NAME = gettext_noop("must not be blank")
TWIN_NAME = gettext_noop("must differ from the name of every other component")
NO_CONSEQUENCE = gettext_noop("is required, for this component or for the whole equipment")
NO_COSTS = gettext_noop("is required with a financial risk target")
OUTSIDE_PLAN = gettext_noop("must be within the plan, from {first} to {last}")
NOT_INSPECTABLE = gettext_noop("must be a mechanism of this component that inspection can find: {expected}")

Limit = Annotated[float, Field(gt=0)]
WholeYears = Annotated[int, Field(ge=1, le=30), WHOLE]


class Targets(InputModel):
    damage_factor: Limit | None = None
    pof_per_year: Limit | None = None
    area_risk_m2_per_year: Limit | None = None
    safety_risk_per_year: Limit | None = None
    financial_risk_usd_per_year: Limit | None = None
    thickness_margin_mm: Annotated[float, Field(ge=0)] | None = None
    maximum_interval_years: WholeYears | None = None

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        if all(getattr(self, key) is None for key in UPPER_LIMITS.values()):
            raise refusal((), NO_TARGET)
        return self


class PlannedComponent(Component):
    """A component with what its consequence needs. `planned_inspections`, even empty, replaces the engine's choice."""

    name: str
    type: ComponentType
    inside_diameter_mm: Diameter
    consequence: Consequence | None = None
    planned_inspections: dict[str, Literal["a", "b", "c"]] | None = None

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if not self.name.strip():
            raise refusal("name", BLANK_NAME)
        for name in self.planned_inspections or ():
            allowed = [key for key, each in self.mechanisms.declared().items() if isinstance(each, Inspectable)]
            if name not in allowed:
                raise refusal(("planned_inspections", name), NOT_INSPECTABLE, expected=", ".join(allowed))
        return self

    def dates_after(self, day: date) -> Iterator[KeyPath]:
        """Where the start of service, a reading or an inspection is dated after that day."""
        if self.in_service_date > day:
            yield ("in_service_date",)
        if self.last_thickness_date and self.last_thickness_date > day:
            yield ("last_thickness_date",)
        for name, mechanism in vars(self.mechanisms).items():
            if mechanism is not None:
                for path in mechanism.dates_after(day):
                    yield ("mechanisms", name, *path)


class RbiInput(Managed):
    name: str = ""
    rbi_date: IsoDate
    plan_years: WholeYears = 10
    components: Annotated[list[PlannedComponent], Field(min_length=1, max_length=500)]
    planned_date: IsoDate | None = None
    consequence: Consequence | None = None
    targets: Targets
    regulation: Regulation | None = None
    risk_matrix: RiskMatrix | None = None

    @property
    def plan_date(self) -> date:
        return add_months(self.rbi_date, 12 * self.plan_years)

    def consequence_of(self, component: PlannedComponent) -> Consequence:
        consequence = component.consequence or self.consequence
        assert consequence is not None
        return consequence

    @model_validator(mode="after")
    def _check_study(self) -> Self:
        if problems := [*self._name_problems(), *self._consequence_problems(), *self._date_problems()]:
            raise InputError(problems)
        return self

    def _name_problems(self) -> Iterator[Problem]:
        seen = set()
        for index, component in enumerate(self.components):
            if component.name in seen:
                yield Problem(("components", index, "name"), TWIN_NAME)
            seen.add(component.name)

    def _consequence_problems(self) -> Iterator[Problem]:
        shared, needs_costs = self.consequence, self.targets.financial_risk_usd_per_year
        for index, component in enumerate(self.components):
            own = ("components", index, "consequence")
            if (consequence := component.consequence or shared) is None:
                yield Problem(own, NO_CONSEQUENCE)
            elif needs_costs and consequence.costs is None:
                path = own if component.consequence else ("consequence",)
                yield Problem((*path, "costs"), NO_COSTS, component=component.name)

    def _date_problems(self) -> Iterator[Problem]:
        """A booked inspection entered as history would hide a crossing."""
        today = self.rbi_date
        late = [
            ("components", index, *path)
            for index, each in enumerate(self.components)
            for path in each.dates_after(today)
        ]
        if self.regulation:
            late += [("regulation", key) for key, day in self.regulation.events().items() if day > today]
        yield from (Problem(path, AFTER_ASSESSMENT, {"date": today.isoformat()}) for path in late)
        if self.planned_date and not today <= self.planned_date <= self.plan_date:
            plan = {"first": today.isoformat(), "last": self.plan_date.isoformat()}
            yield Problem(("planned_date",), OUTSIDE_PLAN, plan)
