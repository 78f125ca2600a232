"""The partial safety factors of DNV-RP-F101 Part A, for internal pressure."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from scipy.special import ndtri

from pressureguard.engine.columns import Floats
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import ABOVE_TO
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings, LineSettings
from pressureguard.engine.tables import read_table, recalled_warnings, rows_by

_DEPTH_FACTORS = "metal-loss/dnv_depth_factor"
_LARGEST_DEVIATION = 0.16


@dataclass(frozen=True)
class PartialFactors:
    depth_standard_deviation: float
    gamma_m: float
    gamma_d: float
    epsilon_d: float

    def factored(self, x: Floats) -> Floats:
        return self.gamma_d * (x + self.epsilon_d * self.depth_standard_deviation)

    def unfactored(self, y: Floats) -> Floats:
        return y / self.gamma_d - self.epsilon_d * self.depth_standard_deviation


def sizing_deviation(line: LineSettings) -> float:
    """The standard deviation of a reported depth, as a share of the wall."""
    return line.depth_tolerance_percent / 100 / float(ndtri(0.5 + line.sizing_confidence / 2))


def partial_factors(line: AssessmentSettings) -> tuple[PartialFactors, list[Json]]:
    """The factors, and the warning if they rest on an unverified row."""
    basis = sqrt(2) if line.sizing_basis == "absolute" else 1
    a = sizing_deviation(line) * basis
    if not 0 < a <= _LARGEST_DEVIATION:
        per_percent = sizing_deviation(line.model_copy(update={"depth_tolerance_percent": 1})) * basis
        raise refusal(
            "depth_tolerance_percent", ABOVE_TO, low=0, high=int(100 * _LARGEST_DEVIATION / per_percent) / 100
        )
    rows = [row for row in read_table(_DEPTH_FACTORS) if row["safety_class"] == line.safety_class]
    row = [row for row in rows if float(row["standard_deviation_from"]) <= a][-1]
    model_row = rows_by("metal-loss/dnv_model_factor", "safety_class")[line.safety_class]
    factors = PartialFactors(
        depth_standard_deviation=a,
        gamma_m=float(model_row[f"gamma_m_{line.sizing_basis}"]),
        gamma_d=float(row["c0"]) + float(row["c1"]) * a + float(row["c2"]) * a**2,
        epsilon_d=0.0 if a <= 0.04 else max(0.0, -1.33 + 37.5 * a - 104.2 * a**2),
    )
    return factors, recalled_warnings(_DEPTH_FACTORS, row)


def derated_strength(smts_mpa: Floats, temperature_c: float) -> Floats:
    return 0.96 * (smts_mpa - float(np.interp(temperature_c, (50, 100, 200), (0, 30, 70))))
