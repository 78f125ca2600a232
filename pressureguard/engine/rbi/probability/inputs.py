"""The input of `rbi-probability`."""

from dataclasses import replace
from typing import Self

from pydantic import model_validator

from pressureguard.engine.errors import InputError, refusal
from pressureguard.engine.inputs import IsoDate
from pressureguard.engine.rbi.probability.component import BEFORE_SERVICE, BareComponent
from pressureguard.engine.rbi.probability.management import Managed
from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms


class Component(BareComponent):
    """One wall, with one thickness and one rate: a shell, a head or a nozzle."""

    mechanisms: Mechanisms

    @model_validator(mode="after")
    def _check_mechanisms(self) -> Self:
        for name, mechanism in self.mechanisms.declared().items():
            try:
                mechanism.check(self)
            except InputError as error:
                problems = (replace(each, path=("mechanisms", name, *each.path)) for each in error.problems)
                raise InputError(problems) from None
        return self


class ProbabilityInput(Managed):
    date: IsoDate
    component: Component

    @model_validator(mode="after")
    def _check_date(self) -> Self:
        if self.date < self.component.in_service_date:
            raise refusal("date", BEFORE_SERVICE, date=self.component.in_service_date.isoformat())
        return self
