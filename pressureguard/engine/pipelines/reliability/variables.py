"""The random variables of each feature, as functions of a standard normal u."""

from dataclasses import dataclass, replace
from math import pi, sqrt
from typing import Self, get_args

import numpy as np
from scipy.special import gammaln, log_ndtr, ndtr

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.errors import refusal
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.metal_loss.features import Features
from pressureguard.engine.pipelines.metal_loss.inputs import Distribution, ReliabilitySettings, VariableName
from pressureguard.engine.pipelines.metal_loss.models import first_true
from pressureguard.engine.pipelines.metal_loss.partial_factors import sizing_deviation
from pressureguard.engine.tables import read_table

NAMES: tuple[VariableName, ...] = get_args(VariableName)
DEPTH, LENGTH, WALL, DIAMETER, YIELD, TENSILE, PRESSURE, RATE, LENGTH_GROWTH, MODEL_ERROR = NAMES

RATE_NEEDED = gettext_noop("is required, for the line or for every defect, when the horizon is above 0")

_LOG_ROOT_2PI = 0.5 * np.log(2 * pi)
# Beyond this the tails' formulas underflow.
_FARTHEST_U = 37


@dataclass(frozen=True)
class Variable:
    """One entry a feature. `scale` and `shape` are the distribution's own parameters."""

    distribution: str
    mean: Floats
    deviation: Floats
    scale: Floats
    shape: Floats

    @classmethod
    def of(cls, distribution: str, mean: Floats, deviation: Floats) -> Self:
        scale = shape = deviation
        if distribution in ("lognormal", "weibull"):
            deviation = np.where(mean > 1e-100, deviation, 0)
            log_variance = np.log1p((deviation / np.maximum(mean, 1e-100)) ** 2)
            if distribution == "lognormal":
                scale, shape = mean * np.exp(-log_variance / 2), np.sqrt(log_variance)
            else:
                shape = _weibull_exponent(log_variance)
                scale = mean * np.exp(-gammaln(1 + shape))
        return cls(distribution if deviation.any() else "fixed", mean, deviation, scale, shape)

    @property
    def is_random(self) -> bool:
        return self.distribution != "fixed"

    def take(self, rows: Integers | Mask | slice | tuple[slice | Integers, None]) -> Self:
        if self.distribution in ("lognormal", "weibull"):
            arrays = self.mean[rows], self.deviation[rows], self.scale[rows], self.shape[rows]
            return type(self)(self.distribution, *arrays)
        deviation = self.deviation[rows]
        return replace(self, mean=self.mean[rows], deviation=deviation, scale=deviation, shape=deviation)

    def at(self, u: Floats) -> tuple[Floats, Floats]:
        """The value, and its derivative by u."""
        if self.distribution == "lognormal":
            value = self.scale * np.exp(self.shape * u)
            return value, self.shape * value
        if self.distribution == "uniform":
            width = 2 * sqrt(3) * self.deviation
            return self.mean + width * (ndtr(u) - 0.5), width * np.exp(-u * u / 2 - _LOG_ROOT_2PI)
        if self.distribution == "gumbel":
            spread = self.deviation * (sqrt(6) / pi)
            tail, log_slope = _tail(u)
            return self.mean - spread * (np.euler_gamma + np.log(tail)), spread * log_slope
        if self.distribution == "weibull":
            tail, log_slope = _tail(-u)
            value = self.scale * tail**self.shape
            return value, self.shape * value * log_slope
        return self.mean + self.deviation * u, self.deviation


Variables = dict[VariableName, Variable]


def _tail(u: Floats) -> tuple[Floats, Floats]:
    """h = -ln Phi(u), and -d(ln h)/du."""
    u = np.minimum(u, _FARTHEST_U)
    tail = -log_ndtr(u)
    return tail, np.exp(tail - u * u / 2 - _LOG_ROOT_2PI) / tail


def _weibull_exponent(log_variance: Floats) -> Floats:
    """1/k, from Gamma(1 + 2/k)/Gamma(1 + 1/k)² = 1 + (s/m)²."""
    distinct, position = np.unique(log_variance, return_inverse=True)
    return first_true(lambda e: gammaln(1 + 2 * e) - 2 * gammaln(1 + e) >= distinct, 512, 56)[position]


def variables_of(line: ReliabilitySettings, features: Features) -> Variables:
    """All of NAMES, the fixed ones included."""
    entries, count, wall = _entries(line), len(features), features.wall_thickness_mm
    has_no_rate = np.isnan(features.defects.corrosion_rate_mm_per_year)
    if line.horizon_years and has_no_rate.any() and (RATE not in entries or entries[RATE].mean is None):
        raise refusal(RATE if has_no_rate.all() else ("defects", int(has_no_rate.argmax()), RATE), RATE_NEEDED)
    nominal = {
        DEPTH: features.depth_percent / 100 * wall,
        LENGTH: features.length_mm,
        WALL: wall,
        DIAMETER: np.broadcast_to(line.outside_diameter_mm, count),
        YIELD: features.smys_mpa,
        # One that is not known is not used either.
        TENSILE: np.nan_to_num(features.smts_mpa),
        PRESSURE: features.pressure_mpa,
        RATE: np.nan_to_num(features.corrosion_rate_mm_per_year),
        LENGTH_GROWTH: features.length_growth_mm_per_year,
        MODEL_ERROR: np.broadcast_to(1.0, count),
    }
    variables = {name: _variable(entries.get(name), values) for name, values in nominal.items()}
    if DEPTH not in entries:
        variables[DEPTH] = Variable.of("normal", nominal[DEPTH], sizing_deviation(line) * wall)
    return variables


def _entries(line: ReliabilitySettings) -> dict[str, Distribution]:
    entries = {
        row["variable"]: Distribution.parse(
            {"distribution": row["distribution"]}
            | {key: float(row[key]) for key in ("mean_ratio", "coefficient_of_variation")}
        )
        for row in read_table("metal-loss/variable_sets")
        if row["variable_set"] == line.variable_set
    }
    return entries | {str(name): entry for name, entry in line.variables.items()}


def _variable(entry: Distribution | None, nominal: Floats) -> Variable:
    if entry is None:
        return Variable.of("fixed", nominal, np.broadcast_to(0.0, len(nominal)))
    ratio = 1 if entry.mean_ratio is None else entry.mean_ratio
    mean = ratio * nominal if entry.mean is None else np.full_like(nominal, entry.mean)
    deviation = (entry.standard_deviation or 0) + (entry.coefficient_of_variation or 0) * mean
    return Variable.of(entry.distribution, mean, deviation)
