"""Stand-ins for kinds of mechanism that do not eat the wall, added as a real one would be: a model and a field."""

from typing import ClassVar

import numpy as np
import pytest

from pressureguard.engine.columns import days_of, floats, years
from pressureguard.engine.rbi.planning import assess
from pressureguard.engine.rbi.planning.inputs import PlannedComponent, RbiInput
from pressureguard.engine.rbi.probability.mechanisms.base import Damage, Mechanism, MechanismBatch
from pressureguard.engine.rbi.probability.mechanisms.inspections import NO_INSPECTION, Inspectable
from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms
from tests.engine.rbi.drums import drum, problems, rate, study


class Growth(MechanismBatch):
    """A factor that is constant, or else is the years since the last inspection."""

    def __init__(self, constant=None, start=None):
        self.constant, self.start = constant, start

    def project(self, days):
        return Grown(days, years(self.start, days) if self.constant is None else self.constant + 0 * days)

    def warnings(self):
        yield from ()


class Grown(Damage):
    def __init__(self, days, value):
        self.days, self.value = days, value

    def inspected(self, grades, day):
        return np.where(grades == NO_INSPECTION, self.value, years(day, self.days))

    def worksheets(self):
        return [{"value": value} for value in self.value[0].tolist()]


class Cracking(Inspectable):
    group: ClassVar = "cracking"

    @classmethod
    def batch(cls, given, subjects):
        return Growth(start=days_of(each.in_service_date for each in subjects.components))


class Brittle(Mechanism):
    group: ClassVar = "brittle"
    factor: float

    @classmethod
    def batch(cls, given, subjects):
        return Growth(constant=floats(each.factor for each in given))


class MoreMechanisms(Mechanisms):
    cracking: Cracking | None = None
    brittle_fracture: Brittle | None = None
    low_alloy_embrittlement: Brittle | None = None
    sigma_embrittlement: Brittle | None = None


class Component(PlannedComponent):
    mechanisms: MoreMechanisms


class Study(RbiInput):
    components: list[Component]


def planned(others, allowed=1e6, **keys):
    data = study(drum(rate(0), name="plain"), drum(rate(0), others, **keys), plan_years=8)
    data["targets"]["damage_factor"] = allowed
    return assess([Study.parse(data)])[0]["components"][1]


def test_an_inspection_may_restart_the_age():
    # Thinning adds 0.1. The age reaches 12 years on 2028-01-01, and is 4 again at the end of the plan.
    result = planned({"cracking": {}}, allowed=12.1)
    assert (result["target_date"], result["inspections"]) == ("2028-01-01", {"cracking": "c"})
    assert result["with_plan"]["damage_factor"][::8] == pytest.approx([8.1, 0.1, 4.1])
    assert result["with_plan"]["remaining_thickness_mm"][-1] == 20


def test_a_mechanism_without_inspections_can_only_be_mitigated():
    brittle = {"brittle_fracture": {"factor": 50}}
    result = planned(brittle, allowed=20)
    assert (result["inspections"], result["outcome"]) == ({}, "mitigate")
    refused = problems(planned, brittle, planned_inspections={"brittle_fracture": "a"})
    assert list(refused) == ["components.1.planned_inspections.brittle_fracture"]


@pytest.mark.parametrize(("factors", "group"), [((3, 4, 5), 7), ((3, 4, 8), 8), ((1, 4, 0), 4), ((1, 1, 1), 0)])
def test_brittle_group(factors, group):
    names = ("brittle_fracture", "low_alloy_embrittlement", "sigma_embrittlement")
    result = planned({name: {"factor": factor} for name, factor in zip(names, factors, strict=True)})["probability"]
    assert result["group_damage_factors"]["brittle"] == group
    assert result["damage_factors"]["total"] == pytest.approx(group + 0.1)
