"""The input of the shutdown planner."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from pressureguard.engine.dates import add_months
from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import InputModel, IsoDate
from pressureguard.engine.messages import REQUIRED, gettext_noop
from pressureguard.engine.rbi.planning.inputs import BLANK_NAME, RbiInput

Task = Literal["access", "regulation", "requalification", "grade_a", "grade_b", "grade_c"]
Measure = Literal["financial_risk", "area_risk", "safety_risk", "pof"]
TASKS: tuple[Task, ...] = get_args(Task)
LONGEST_PERIOD_YEARS = 30
MOST_WINDOWS_AN_EQUIPMENT = 12

BETWEEN = gettext_noop("must be after {first} and no later than {last}")
TWIN = gettext_noop("must differ from every other name in the list")
SAME_DAY = gettext_noop("must differ from that of {window}, which stops the same unit")
TOO_MANY_WINDOWS = gettext_noop("must stop one unit at most {high} times in the period")
ASSESSED_LATER = gettext_noop("must not be after the start of the period, {date}")
NO_COSTS = gettext_noop("cannot be the financial risk: the assessment of {equipment} has no costs")


class Effort(InputModel):
    hours: Annotated[float, Field(ge=0, le=1e5)]
    cost_usd: Annotated[float, Field(ge=0, le=1e9)]


class Window(InputModel):
    """Its work counts as done on `date`. With no `units` it stops the whole site; with no budget, money is no limit."""

    name: str
    date: IsoDate
    hours: Annotated[float, Field(ge=0, le=1e7)]
    budget_usd: Annotated[float, Field(ge=0, le=1e11)] | None = None
    units: list[str] = Field(default_factory=list)

    def stops(self, unit: str) -> bool:
        return not self.units or unit in self.units


class Item(InputModel):
    """One equipment. Its own `tasks` replace the common ones."""

    study: RbiInput
    unit: str = ""
    tasks: dict[Task, Effort] = Field(default_factory=dict)


class ShutdownInput(InputModel):
    """A visit pays `access` once. `requalification` comes on top of `regulation`. A grade is paid by component."""

    start_date: IsoDate
    end_date: IsoDate
    risk_measure: Measure = "area_risk"
    windows: Annotated[list[Window], Field(min_length=1, max_length=100)]
    tasks: dict[Task, Effort]
    equipment: Annotated[list[Item], Field(min_length=1, max_length=10_000)]
    separate_stops: bool = False
    plain_grade: Literal["a", "b", "c"] = "c"
    time_limit_s: Annotated[float, Field(gt=0, le=600)] = 20
    gap_percent: Annotated[float, Field(ge=0, le=10)] = 0.1

    def windows_of(self, unit: str) -> tuple[int, ...]:
        """The positions of those that stop it, earliest first."""
        positions = (position for position, each in enumerate(self.windows) if each.stops(unit))
        return tuple(sorted(positions, key=lambda position: self.windows[position].date))

    @model_validator(mode="after")
    def _check(self) -> Self:
        missing = (Problem(("tasks", task), REQUIRED) for task in TASKS if task not in self.tasks)
        if problems := [*missing, *self._date_problems(), *self._name_problems(), *self._equipment_problems()]:
            raise InputError(problems)
        return self

    def _date_problems(self) -> Iterator[Problem]:
        first, latest = self.start_date.isoformat(), add_months(self.start_date, 12 * LONGEST_PERIOD_YEARS)
        if not self.start_date < self.end_date <= latest:
            yield Problem(("end_date",), BETWEEN, {"first": first, "last": latest.isoformat()})
        for index, window in enumerate(self.windows):
            path = ("windows", index, "date")
            if not self.start_date < window.date <= self.end_date:
                yield Problem(path, BETWEEN, {"first": first, "last": self.end_date.isoformat()})
            for other in self.windows[:index]:
                if other.date == window.date and (not window.units or any(map(other.stops, window.units))):
                    yield Problem(path, SAME_DAY, {"window": other.name})
        if any(len(self.windows_of(unit)) > MOST_WINDOWS_AN_EQUIPMENT for unit in {e.unit for e in self.equipment}):
            yield Problem(("windows",), TOO_MANY_WINDOWS, {"high": MOST_WINDOWS_AN_EQUIPMENT})

    def _name_problems(self) -> Iterator[Problem]:
        windows = {("windows", index, "name"): each.name for index, each in enumerate(self.windows)}
        items = {("equipment", index, "study", "name"): each.study.name for index, each in enumerate(self.equipment)}
        for names in (windows.items(), items.items()):
            seen = set()
            for path, name in names:
                if not name.strip() or name in seen:
                    yield Problem(path, TWIN if name.strip() else BLANK_NAME)
                seen.add(name)

    def _equipment_problems(self) -> Iterator[Problem]:
        studies = [each.study for each in self.equipment]
        for index, study in enumerate(studies):
            if study.rbi_date > self.start_date:
                path = ("equipment", index, "study", "rbi_date")
                yield Problem(path, ASSESSED_LATER, {"date": self.start_date.isoformat()})
        uncosted = (each for each in studies if any(each.consequence_of(c).costs is None for c in each.components))
        if self.risk_measure == "financial_risk" and (first := next(uncosted, None)):
            yield Problem(("risk_measure",), NO_COSTS, {"equipment": first.name})
