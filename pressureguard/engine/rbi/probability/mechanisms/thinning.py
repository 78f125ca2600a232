"""Thinning: loss of wall from the inside (API RP 581 part 2)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Annotated, ClassVar, Literal, Self

import numpy as np

from pressureguard.engine.columns import Floats, Integers, field_floats, floats, records
from pressureguard.engine.errors import KeyPath, refusal
from pressureguard.engine.inputs import InputModel, Json, one_of
from pressureguard.engine.messages import REQUIRED, gettext_noop
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.probability.mechanisms.base import Group, Subjects
from pressureguard.engine.rbi.probability.mechanisms.co2 import CO2_WARNINGS, Co2, Co2Rates
from pressureguard.engine.rbi.probability.mechanisms.corrosion import Corrosion, CorrosionBatch
from pressureguard.engine.rbi.probability.mechanisms.linings import LINER_WARNINGS, Cladding, Claddings, Liner, Liners
from pressureguard.engine.rbi.quantities import Rate
from pressureguard.engine.tables import rows_by

MONITORING = rows_by("rbi-probability/online_monitoring", "mechanism")
HOT_SPOT_FACTORS = {"none": 1.0, "inspected": 1.0, "not_inspected": 3.0}
LEAST_FACTOR = 0.1
RATE_AND_ESTIMATE = gettext_noop("must be left out when a corrosion rate is given")

HotSpot = Literal["none", "inspected", "not_inspected"]


class OnlineMonitoring(InputModel):
    mechanism: Annotated[str, one_of(MONITORING)]
    process_variables: bool = False
    probes: bool = False
    coupons: bool = False

    @property
    def factor(self) -> float:
        """The credits of several methods do not add up: the best one counts."""
        in_use = {
            "process_variables": self.process_variables,
            "probes": self.probes,
            "coupons": self.coupons,
            "process_variables_and_probes": self.process_variables and self.probes,
        }
        return max((float(MONITORING[self.mechanism][column]) for column in in_use if in_use[column]), default=1.0)


class Thinning(Corrosion):
    group: ClassVar[Group] = "thinning"
    warning_templates: ClassVar[Mapping[str, str]] = LINER_WARNINGS | CO2_WARNINGS

    corrosion_rate_mm_per_year: Rate | None = None
    co2: Co2 | None = None
    liner: Liner | None = None
    cladding: Cladding | None = None
    online_monitoring: OnlineMonitoring | None = None
    injection_point: HotSpot = "none"
    dead_leg: HotSpot = "none"

    @classmethod
    def batch(cls, given: Sequence[Self], subjects: Subjects) -> "ThinningBatch":
        return ThinningBatch(given, subjects)

    def check(self, component: BareComponent) -> None:
        if self.co2 is None and self.corrosion_rate_mm_per_year is None:
            raise refusal("corrosion_rate_mm_per_year", REQUIRED)
        if self.co2 is not None and self.corrosion_rate_mm_per_year is not None:
            raise refusal("co2", RATE_AND_ESTIMATE)
        if self.co2 is not None:
            self.co2.check(component)

    def dates_after(self, day: date) -> list[KeyPath]:
        late = super().dates_after(day)
        if (cladding := self.cladding) and cladding.thickness_date and cladding.thickness_date > day:
            late.append(("cladding", "thickness_date"))
        return late


class ThinningBatch(CorrosionBatch):
    def __init__(self, given: Sequence[Thinning], subjects: Subjects) -> None:
        super().__init__(given, subjects)
        self.rate_mm_per_year = field_floats(given, "corrosion_rate_mm_per_year")
        self.co2 = Co2Rates([each.co2 for each in given], subjects.components)
        self.rate_mm_per_year[self.co2.rows] = self.co2.rate_mm_per_year
        self.liners = Liners([each.liner for each in given], subjects, self.starting_day)
        self.claddings = Claddings([each.cladding for each in given], subjects, self.starting_day)
        self.injection_point = floats(HOT_SPOT_FACTORS[each.injection_point] for each in given)
        self.dead_leg = floats(HOT_SPOT_FACTORS[each.dead_leg] for each in given)
        self.monitoring = floats(each.online_monitoring.factor if each.online_monitoring else 1 for each in given)

    def protection_years(self, days: Integers) -> Floats:
        protection = np.zeros(days.shape)
        for lining in (self.liners, self.claddings):
            rows = lining.rows
            protection[:, rows] = np.maximum(protection[:, rows], lining.credit_years(days[:, rows]))
        return protection

    def adjusted(self, base_value: Floats) -> Floats:
        """DF = max(base F_IP F_DL / F_OM, 0.1)."""
        return np.maximum(base_value * (self.injection_point * self.dead_leg / self.monitoring), LEAST_FACTOR)

    def details(self, day: Integers) -> list[Json]:
        sheets = records(
            {
                "injection_point_factor": self.injection_point,
                "dead_leg_factor": self.dead_leg,
                "monitoring_factor": self.monitoring,
            }
        )
        for lining in (self.liners, self.claddings):
            for row, details in zip(lining.rows.tolist(), lining.details(day[lining.rows]), strict=True):
                sheets[row].update(details)
        for row, details in zip(self.co2.rows.tolist(), self.co2.details(), strict=True):
            sheets[row].update(details)
        return sheets

    def warnings(self) -> Iterator[tuple[int, Json]]:
        yield from super().warnings()
        yield from self.liners.warnings()
        yield from self.co2.warnings()
