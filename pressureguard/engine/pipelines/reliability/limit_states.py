"""Leak and burst in one year. A feature fails where g <= 0."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.pipelines.metal_loss import models
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings, VariableName
from pressureguard.engine.pipelines.reliability.variables import (
    DEPTH,
    DIAMETER,
    LENGTH,
    LENGTH_GROWTH,
    MODEL_ERROR,
    NAMES,
    PRESSURE,
    RATE,
    TENSILE,
    WALL,
    YIELD,
    Variables,
)

Mode = Literal["leak", "burst"]
MODES: tuple[Mode, Mode] = ("leak", "burst")
Values = Mapping[VariableName, Floats]

_STEP = 1e-7
# A normal wall or diameter reaches 0 far out in its tail.
_LEAST_MM = 1e-6


def used_names(line: ReliabilitySettings, mode: Mode, year: int) -> list[VariableName]:
    """The quantities on which g depends."""
    by_yield, by_tensile, _ = models.STRENGTH_TERMS[line.flow_stress_rule]
    weights = {YIELD: by_yield, TENSILE: by_tensile, RATE: year, LENGTH_GROWTH: year}
    return [name for name in (NAMES if mode == "burst" else (DEPTH, WALL, RATE)) if weights.get(name, 1)]


def length_parameter(values: Values, year: int) -> Floats:
    length = np.maximum(values[LENGTH] + year * values[LENGTH_GROWTH], 0)
    return np.asarray(length**2 / (np.maximum(values[DIAMETER], _LEAST_MM) * np.maximum(values[WALL], _LEAST_MM)))


def sound_pressure(line: ReliabilitySettings, values: Values) -> Floats:
    """P0, with no cap on the flow stress."""
    strength = models.strength(line.flow_stress_rule, values[YIELD], values[TENSILE])
    return models.sound_pressure(line.model, values[DIAMETER], np.maximum(values[WALL], _LEAST_MM), strength)


def leak_margin(line: ReliabilitySettings, values: Values, year: int) -> Floats:
    return line.depth_limit_percent / 100 * values[WALL] - values[DEPTH] - year * values[RATE]


def burst_margin(line: ReliabilitySettings, values: Values, year: int) -> Floats:
    """Pf - P times the bracket d, which leaves no pole. Each sample takes its own branch of the model."""
    x, z = _relative_depth(values, year), length_parameter(values, year)
    n, d = models.brackets(line.model, x, z, models.is_long(line.model, z))
    return values[MODEL_ERROR] * sound_pressure(line, values) * n - values[PRESSURE] * d


def _relative_depth(values: Values, year: int) -> Floats:
    return np.maximum(values[DEPTH] + year * values[RATE], 0) / np.maximum(values[WALL], _LEAST_MM)


@dataclass(frozen=True)
class LimitState:
    """One mode of many features in standard normal space, whose axes are `names`."""

    line: ReliabilitySettings
    mode: Mode
    year: int
    variables: Variables
    names: list[VariableName]
    long_at_means: Mask

    @classmethod
    def of(cls, line: ReliabilitySettings, mode: Mode, year: int, variables: Variables) -> Self:
        names = [name for name in used_names(line, mode, year) if variables[name].is_random]
        z = length_parameter({name: variable.mean for name, variable in variables.items()}, year)
        return cls(line, mode, year, variables, names, models.is_long(line.model, z))

    def __len__(self) -> int:
        return len(self.long_at_means)

    def take(self, rows: Integers) -> Self:
        needed = NAMES if self.mode == "burst" else (DEPTH, WALL, RATE)
        variables = {name: self.variables[name].take(rows) for name in needed}
        return replace(self, variables=variables, long_at_means=self.long_at_means[rows])

    def __call__(self, u: Floats) -> tuple[Floats, Floats]:
        """g and its gradient. `u` has a row for each of `names` and a column for each feature."""
        values, gradient = {name: variable.mean for name, variable in self.variables.items()}, np.empty_like(u)
        for axis, name in enumerate(self.names):
            values[name], gradient[axis] = self.variables[name].at(u[axis])
        g, slopes = self._leak(values) if self.mode == "leak" else self._burst(values)
        for axis, name in enumerate(self.names):
            gradient[axis] *= slopes[name]
        return g, gradient

    def _leak(self, values: Values) -> tuple[Floats, Mapping[VariableName, Floats | float]]:
        slopes = {DEPTH: -1, RATE: -self.year, WALL: self.line.depth_limit_percent / 100}
        return leak_margin(self.line, values, self.year), slopes

    def _burst(self, values: Values) -> tuple[Floats, Mapping[VariableName, Floats | float]]:
        """By the chain rule. The brackets are differenced in x and z, so that each model is written only once."""
        line, year, model = self.line, self.year, self.line.model
        wall, diameter, pressure = np.maximum(values[WALL], _LEAST_MM), values[DIAMETER], values[PRESSURE]
        x, z, sound = _relative_depth(values, year), length_parameter(values, year), sound_pressure(line, values)
        # The original B31G jumps between its branches, and a search cannot cross a jump.
        long = self.long_at_means if model == "b31g" else models.is_long(model, z)
        capacity = values[MODEL_ERROR] * sound
        n, d = models.brackets(model, x, z, long)
        g = capacity * n - pressure * d

        def slope(x: Floats, z: Floats) -> Floats:
            moved_n, moved_d = models.brackets(model, x, z, long)
            return (capacity * (moved_n - n) - pressure * (moved_d - d)) / _STEP

        by_x, by_log_z, resistance = slope(x + _STEP, z), slope(x, z * (1 + _STEP)), capacity * n
        hoop = models.hoop_diameter(model, diameter, wall)
        by_depth = by_x / wall * (values[DEPTH] + year * values[RATE] >= 0)
        by_length = 2 * by_log_z / np.maximum(values[LENGTH] + year * values[LENGTH_GROWTH], _LEAST_MM)
        by_strength = values[MODEL_ERROR] * n * models.sound_pressure(model, diameter, wall, np.ones(()))
        by_yield, by_tensile, _ = models.STRENGTH_TERMS[line.flow_stress_rule]
        return g, {
            DEPTH: by_depth,
            RATE: year * by_depth,
            LENGTH: by_length,
            LENGTH_GROWTH: year * by_length,
            WALL: (resistance * diameter / hoop - x * by_x - by_log_z) / wall,
            DIAMETER: -resistance / hoop - by_log_z / diameter,
            YIELD: by_yield * by_strength,
            TENSILE: by_tensile * by_strength,
            PRESSURE: -d,
            MODEL_ERROR: sound * n,
        }
