"""The plan for a batch of equipment, as arrays over all their components. Nothing here builds a result."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from itertools import accumulate, chain, pairwise, repeat
from typing import TypeVar

import numpy as np

from pressureguard.engine.columns import NEVER, Floats, Integers, days_of, field_floats, floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi import consequence
from pressureguard.engine.rbi.planning.choice import choose
from pressureguard.engine.rbi.planning.crossings import Earliest, earliest
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.planning.risks import Risks
from pressureguard.engine.rbi.planning.schedule import projection_days, schedule_of
from pressureguard.engine.rbi.probability.batch import Batch

T = TypeVar("T")


class Fleet:
    """The components of all the equipment in one row. `spans` says which belong to each."""

    def __init__(self, studies: Sequence[RbiInput]) -> None:
        self.studies = studies
        self.components = [component for study in studies for component in study.components]
        self.sizes = [len(study.components) for study in studies]
        self.spans = [slice(*ends) for ends in pairwise(accumulate(self.sizes, initial=0))]
        self.targets = self.per_component([study.targets for study in studies])
        self.managements = self.per_component([study.management() for study in studies])
        self.dates = [projection_days(study.rbi_date, study.plan_years) for study in studies]

    def per_component(self, per_equipment: Sequence[T]) -> list[T]:
        return list(chain.from_iterable(map(repeat, per_equipment, self.sizes)))

    def days(self) -> Integers:
        """A shorter plan repeats its last day, so that the last row is every component's plan date."""
        longest = max(map(len, self.dates))
        padded = np.array([each + each[-1:] * (longest - len(each)) for each in self.dates])
        return np.repeat(padded.T, self.sizes, axis=1)

    def batch(self) -> Batch:
        as_of = self.per_component([study.rbi_date for study in self.studies])
        return Batch(self.components, as_of, floats(each["management_factor"] for each in self.managements))

    def cases(self) -> list[consequence.Case]:
        return [
            consequence.Case(
                each.type, each.inside_diameter_mm, each.operating_temperature_c, study.consequence_of(each)
            )
            for study in self.studies
            for each in study.components
        ]


class Forecast:
    """What happens if nothing is done."""

    def __init__(self, fleet: Fleet) -> None:
        batch = fleet.batch()
        self.projection = projection = batch.project(fleet.days())
        self._evaluation = consequence.Evaluation(fleet.cases())
        self.risks = Risks(batch.pof_per_damage_factor, self._evaluation, fleet.targets)
        self.allowed_by_criterion = self.risks.allowed_damage_factors()
        self.allowed: Floats = np.min(list(self.allowed_by_criterion.values()), axis=0)
        minimum = batch.strength.minimum_thickness_mm
        given = field_floats(fleet.targets, "thickness_margin_mm")
        self.margin_mm = np.where(np.isnan(given), np.maximum(projection.starting_thickness_mm - minimum, 0) / 2, given)
        self.thickness_limit_mm = minimum + self.margin_mm
        shortfall = self.thickness_limit_mm - projection.remaining_thickness_mm
        self.crossings = self.risks.crossings(projection.days, projection.damage_factor, shortfall)
        self.target = earliest(self.crossings)

    @cached_property
    def consequences(self) -> list[Json]:
        return self._evaluation.results()


class Plan:
    """When and what to inspect, and what that achieves."""

    def __init__(self, fleet: Fleet, forecast: Forecast) -> None:
        projection, batch = forecast.projection, forecast.projection.batch
        firsts = np.minimum.reduceat(forecast.target.day, [span.start for span in fleet.spans]).tolist()
        target_dates = (None if day == NEVER else date.fromordinal(day) for day in firsts)
        self.schedules = list(map(schedule_of, fleet.studies, target_dates))
        self.day = np.repeat(days_of(each.planned_date for each in self.schedules), fleet.sizes)
        # Two rows: the day of the inspection, which may fall between two dates, and the end of the plan.
        self.ends = batch.project(np.array([self.day, projection.days[-1]]))
        self.choice = choose(
            self.ends,
            planned_day=self.day,
            allowed=forecast.allowed,
            wall_crosses=forecast.crossings["thickness"] != NEVER,
            given=[each.planned_inspections for each in fleet.components],
        )
        self.factors_at_ends = self.ends.inspected(self.choice.by_mechanism, self.day)
        self.damage_factor_at_ends = batch.grouping.total(self.factors_at_ends)
        self.damage_factor = batch.grouping.total(projection.inspected(self.choice.by_mechanism, self.day))
        self.holds_until = self._first_crossing_after(forecast)

    def _first_crossing_after(self, forecast: Forecast) -> Earliest:
        """Over the day of the inspection and the dates after it, with no margin on the wall."""
        projection = forecast.projection
        later = projection.days > self.day
        damage_factor = np.where(later, self.damage_factor, self.damage_factor_at_ends[0])
        remaining = np.where(later, projection.remaining_thickness_mm, self.ends.remaining_thickness_mm[0])
        shortfall = projection.batch.strength.minimum_thickness_mm - remaining
        return earliest(forecast.risks.crossings(np.maximum(projection.days, self.day), damage_factor, shortfall))
