"""The management systems factor, from an audit's score or sections."""

from math import exp
from typing import Annotated, Self

from pydantic import Field, model_validator

from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import InputModel, Json, one_of
from pressureguard.engine.messages import REQUIRED, gettext_noop
from pressureguard.engine.tables import read_table

WEIGHTS_PERCENT = {
    row["section"]: float(row["weight_percent"]) for row in read_table("rbi-probability/management_weights")
}

ONLY_ONE = gettext_noop("must be left out: give only one of the management score, its sections and the factor")

Percent = Annotated[float, Field(ge=0, le=100)]


def management_factor(score_percent: float) -> float:
    """FMS = 2.38 exp(-0.012 score), API RP 581 (4th edition). It is 1 at 72.3 %."""
    return 2.38 * exp(-0.012 * score_percent)


class Managed(InputModel):
    """The three ways to state the quality of management. With none of them the factor is 1."""

    management_score: Percent | None = None
    management_sections: dict[Annotated[str, one_of(WEIGHTS_PERCENT)], Percent] | None = None
    management_factor: Annotated[float, Field(ge=0.1, le=10)] | None = None

    @model_validator(mode="after")
    def _check_management(self) -> Self:
        given = [key for key in Managed.model_fields if getattr(self, key) is not None]
        if len(given) > 1:
            raise refusal(given[-1], ONLY_ONE)
        sections = self.management_sections
        if sections is not None and (missing := [name for name in WEIGHTS_PERCENT if name not in sections]):
            raise InputError(Problem(("management_sections", name), REQUIRED) for name in missing)
        return self

    def management(self) -> Json:
        """The factor and what it came from, under their keys in a result."""
        score, sections = self.management_score, self.management_sections
        if sections:
            score = sum(weight * sections[name] for name, weight in WEIGHTS_PERCENT.items()) / 100
        return {
            "management_factor": (self.management_factor or 1.0) if score is None else management_factor(score),
            "management_score": score,
            "management_weights_percent": dict(WEIGHTS_PERCENT) if sections else None,
        }
