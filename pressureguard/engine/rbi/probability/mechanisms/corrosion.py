"""What the three mechanisms that eat the wall share: from a rate and the years of protection to a damage factor."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain
from typing import Annotated

import numpy as np
from pydantic import Field, ValidationInfo, field_validator

from pressureguard.engine.columns import Floats, Integers, days_of, finite_or_null, floats, iso_dates, records, years
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json, one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability import limit_state
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.probability.limit_state import GRADES, LIKELIHOODS, PRIORS
from pressureguard.engine.rbi.probability.mechanisms.base import Damage, Extent, MechanismBatch, Subjects, WallLoss
from pressureguard.engine.rbi.probability.mechanisms.inspections import Inspectable, inspection_counts

PRIORS_WITH_CONFIDENCE = gettext_noop("must be left out when a confidence level is given")
PRIORS_SUM = gettext_noop("must be three probabilities that add up to 1")

DEFAULT_CONFIDENCE = "low"

Life = Annotated[float, Field(ge=0, le=50)]


class Corrosion(Inspectable):
    """With neither a confidence nor priors, the confidence is low."""

    confidence: Annotated[str, one_of(PRIORS)] | None = None
    prior_probabilities: list[Annotated[float, Field(gt=0, le=1)]] | None = None
    extent: Extent = "general"

    @field_validator("prior_probabilities")
    @classmethod
    def _check_priors(cls, priors: list[float] | None, info: ValidationInfo) -> list[float] | None:
        if priors is not None:
            if info.data.get("confidence") is not None:
                raise refusal((), PRIORS_WITH_CONFIDENCE)
            if len(priors) != 3 or round(abs(sum(priors) - 1), 12) > 1e-6:
                raise refusal((), PRIORS_SUM)
        return priors

    @property
    def is_local(self) -> bool:
        return self.extent == "local"

    @property
    def confidence_used(self) -> str | None:
        return None if self.prior_probabilities else self.confidence or DEFAULT_CONFIDENCE

    @property
    def priors(self) -> Sequence[float]:
        return self.prior_probabilities or PRIORS[self.confidence or DEFAULT_CONFIDENCE]

    def starting_point(self, component: BareComponent, as_of: date) -> tuple[float, date, str]:
        """The wall from which the loss is counted, its date, and where the two come from."""
        if reading := component.reading_on(as_of):
            return *reading, "component_reading"
        return component.furnished_thickness_mm, component.in_service_date, "furnished"


class CorrosionBatch(MechanismBatch):
    rate_mm_per_year: Floats

    def __init__(self, given: Sequence[Corrosion], subjects: Subjects) -> None:
        self.given, self.components = given, subjects.components
        starts = map(type(given[0]).starting_point, given, subjects.components, subjects.as_of)
        thicknesses, dates, self.starting_bases = zip(*starts, strict=True)
        self.starting_thickness_mm, self.starting_day = floats(thicknesses), days_of(dates)
        self.strength_ratio = limit_state.share_of_wall(subjects.flow_thickness_mm, self.starting_thickness_mm)
        self.priors = floats(chain.from_iterable([each.priors for each in given])).reshape(-1, 3).T
        self.counts = inspection_counts(given, subjects)
        self.posteriors = limit_state.posteriors(self.priors, self.counts)

    @abstractmethod
    def protection_years(self, days: Integers) -> Floats:
        """The part of the time since the starting point during which the steel was covered."""

    @abstractmethod
    def details(self, day: Integers) -> list[Json]:
        """The mechanism's own part of each subject's worksheet."""

    def adjusted(self, base_value: Floats) -> Floats:
        return base_value

    def project(self, days: Integers) -> "CorrosionDamage":
        return CorrosionDamage(self, days)

    def warnings(self) -> Iterator[tuple[int, Json]]:
        for position, thickness in enumerate(self.starting_thickness_mm.tolist()):
            if thickness > (furnished := self.components[position].furnished_thickness_mm):
                values = {"thickness_mm": thickness, "furnished_thickness_mm": furnished}
                yield position, {"code": "reading_above_furnished", **values}


class CorrosionDamage(Damage):
    wall: WallLoss

    def __init__(self, batch: CorrosionBatch, days: Integers) -> None:
        self.batch, self.days = batch, days
        self.age = years(batch.starting_day, days)
        self.protection = batch.protection_years(days)
        self.exposure = np.maximum(self.age - self.protection, 0)
        self.wall = WallLoss(batch.starting_thickness_mm, batch.rate_mm_per_year * self.exposure)
        self.art = limit_state.share_of_wall(self.wall.loss_mm, batch.starting_thickness_mm)
        self.states = limit_state.damage_states(self.art, batch.strength_ratio)
        self.betas = limit_state.reliability_index(self.states, batch.strength_ratio)
        self.probabilities = limit_state.failure_probability(self.betas)
        self.base_value = limit_state.base_damage_factor(batch.posteriors, self.probabilities)
        self.value = batch.adjusted(self.base_value)

    def inspected(self, counts: Integers, last_day: Integers) -> Floats:
        """An inspection confirms the rate: it moves weight between the states and leaves each state as it was."""
        weights = limit_state.posteriors(self.batch.priors, self.batch.counts + counts)
        return self.batch.adjusted(limit_state.base_damage_factor(weights, self.probabilities))

    def worksheets(self) -> list[Json]:
        sheets = records({"value": self.value[0], **self._loss_columns(), **self._limit_state_columns()})
        for sheet, details in zip(sheets, self.batch.details(self.days[0]), strict=True):
            sheet.update(details)
        return sheets

    def _loss_columns(self) -> Json:
        batch = self.batch
        return {
            "extent": [each.extent for each in batch.given],
            "corrosion_rate_mm_per_year": batch.rate_mm_per_year,
            "starting_thickness_mm": batch.starting_thickness_mm,
            "starting_date": iso_dates(batch.starting_day),
            "starting_basis": list(batch.starting_bases),
            "age_years": self.age[0],
            "protection_years": self.protection[0],
            "exposure_years": self.exposure[0],
            "wall_loss_mm": self.wall.loss_mm[0],
        }

    def _limit_state_columns(self) -> Json:
        batch = self.batch
        return {
            "art": self.art[0],
            "strength_ratio": batch.strength_ratio,
            "confidence": [each.confidence_used for each in batch.given],
            "priors": batch.priors.T,
            "inspection_counts": records(dict(zip(GRADES, batch.counts, strict=True))),
            "likelihoods": [{grade: list(row) for grade, row in LIKELIHOODS.items()} for _ in batch.given],
            "joint_probabilities": limit_state.joint_probabilities(batch.priors, batch.counts).T,
            "posteriors": batch.posteriors.T,
            "damage_state_cap": finite_or_null(limit_state.damage_state_cap(batch.strength_ratio)),
            "damage_states": self.states[:, 0].T,
            "betas": self.betas[:, 0].T,
            "failure_probabilities": self.probabilities[:, 0].T,
            "base_value": self.base_value[0],
        }
