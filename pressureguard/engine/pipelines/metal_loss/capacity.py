"""What a pipe bears with a defect of a given depth and length, and the sizes at which it stops doing so."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pressureguard.engine.columns import Floats, Mask
from pressureguard.engine.pipelines.metal_loss import models
from pressureguard.engine.pipelines.metal_loss.inputs import LONGEST_MM, AssessmentSettings
from pressureguard.engine.pipelines.metal_loss.partial_factors import PartialFactors, derated_strength

LONGEST_LIFE_YEARS = 100


def assessed_depth(percent: Floats) -> Floats:
    """Rounded, so that 70 + 10 reaches a limit of 80."""
    return np.minimum(np.round(percent, 9), 100)


@dataclass(frozen=True)
class Pipe:
    """The pipe at each feature. Depths are in % of the wall."""

    line: AssessmentSettings
    factors: PartialFactors | None
    wall: Floats
    strength: Floats
    sound_pressure: Floats
    pressure: Floats

    @classmethod
    def of(
        cls,
        line: AssessmentSettings,
        factors: PartialFactors | None,
        wall: Floats,
        smys: Floats,
        smts: Floats,
        pressure: Floats,
    ) -> Self:
        if factors:
            strength = derated_strength(smts, line.temperature_c)
        else:
            strength = np.fmin(models.strength(line.flow_stress_rule, smys, smts), smts)
        sound = models.sound_pressure(line.model, line.outside_diameter_mm, wall, strength)
        return cls(line, factors, wall, strength, sound, pressure)

    @property
    def usage(self) -> float:
        """The factor on the pressure."""
        if self.factors:
            return self.factors.gamma_m
        return self.line.design_factor * (0.9 if self.line.model == "dnv_rp_f101" else 1)

    def length_parameter(self, length: Floats) -> Floats:
        return length**2 / (self.line.outside_diameter_mm * self.wall)

    def pressures(self, depth: Floats, length: Floats) -> tuple[Floats, Floats]:
        """The failure pressure and the safe pressure."""
        x, z = depth / 100, self.length_parameter(length)
        share = models.remaining_strength(self.line.model, x, z)
        factored = models.remaining_strength(self.line.model, self.factors.factored(x), z) if self.factors else share
        return self.sound_pressure * share, self.usage * self.sound_pressure * factored

    def verdicts(self, depth: Floats, failure: Floats, safe: Floats) -> tuple[Mask, Mask]:
        """Whether a repair is immediate, and whether one is due at all."""
        is_weak = (failure <= self.line.immediate_pressure_ratio * self.pressure) | (safe == 0)
        is_immediate = (depth >= self.line.depth_limit_percent) | is_weak
        return is_immediate, is_immediate | (safe < self.pressure)

    def depth_limits(self, length: Floats) -> tuple[Floats, Floats]:
        """The allowable depth and the critical depth."""
        z, load = self.length_parameter(length), self.pressure / self.sound_pressure
        allowable = models.critical_depth(self.line.model, load / self.usage, z)
        if self.factors:
            allowable = self.factors.unfactored(allowable)
        critical, limit = models.critical_depth(self.line.model, load, z), self.line.depth_limit_percent
        return np.clip(100 * allowable, 0, limit), np.clip(100 * critical, 0, limit)

    def allowable_length(self, depth: Floats) -> Floats:
        """Infinite if any length passes."""
        length = models.first_true(lambda length: self.pressures(depth, length)[1] < self.pressure, LONGEST_MM, 42)
        return np.where(depth >= self.line.depth_limit_percent, 0, length)
