"""The flow in each length of uniform pipe, and what that pipe may carry when sound."""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, finite_or_null, floats, nullable, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics.friction import friction_factor, regime_limits, regimes
from pressureguard.engine.pipelines.hydraulics.inputs import GRAVITY, ZONES, HydraulicsInput, Segment
from pressureguard.engine.tables import read_table

SERVICE_MARGIN = 1.1


class Flow(NamedTuple):
    """The gradients are metres of head lost in a metre of pipe."""

    velocity: Floats
    reynolds: Floats
    factor: Floats
    friction_gradient: Floats
    minor_gradient: Floats


class Pipes:
    """The segments as arrays. NaN stands for a value that the input does not allow to be computed."""

    def __init__(self, line: HydraulicsInput) -> None:
        def column(key: str) -> Floats:
            return floats(line.fact(each, key) for each in line.segments)

        self.line, self.length = line, np.diff(line.bounds)
        self.wall, self.loss_coefficient = column("wall_thickness_mm"), column("loss_coefficient")
        self.diameter, self.roughness_mm = column("outside_diameter_mm"), column("roughness_mm")
        self.bore = self.diameter - 2 * self.wall
        self.roughness = self.roughness_mm / self.bore
        self.strength = {key: column(key) for key in ("smys_mpa", "smts_mpa", "design_factor")}
        for key in ("yield_coefficient", "tensile_coefficient"):
            self.strength[key] = floats(_zone_coefficient(line, each, key) for each in line.segments)
        self.stress = allowable_stress(**self.strength)
        self.allowable = 2 * self.wall * (1 - line.wall_tolerance_percent / 100) * self.stress / self.diameter

    def flow(self, rates: Floats | float, rows: slice = slice(None)) -> Flow:
        """The segments `rows` are on the last axis, after those of `rates` (m3/h)."""
        line, bore = self.line, self.bore[rows] / 1000
        velocity = np.asarray(rates)[..., None] / 3600 / (np.pi * bore**2 / 4)
        reynolds = velocity * bore / (line.kinematic_viscosity_mm2_per_s * 1e-6)
        factor = friction_factor(line.friction_model, reynolds, self.roughness[rows])
        velocity_head = velocity**2 / (2 * GRAVITY)
        friction = np.where(velocity_head > 0, factor, 0) * velocity_head / bore
        minor = line.minor_loss_fraction * friction + self.loss_coefficient[rows] * velocity_head / self.length[rows]
        return Flow(velocity, reynolds, factor, friction, minor)

    def results(self) -> list[Json]:
        line, flow = self.line, self.flow(self.line.flow_rate_m3_per_hour)
        has_limits = line.friction_model == "blasius_altshul"
        smooth, rough = (np.where(has_limits, each, np.nan) for each in regime_limits(self.roughness))
        return records(
            {
                "start_m": line.bounds[:-1],
                "end_m": line.bounds[1:],
                "length_m": self.length.round(3),
                "outside_diameter_mm": self.diameter,
                "wall_thickness_mm": self.wall,
                "roughness_mm": self.roughness_mm,
                "loss_coefficient": self.loss_coefficient,
                "inside_diameter_mm": self.bore,
                "velocity_m_per_s": flow.velocity,
                "reynolds_number": flow.reynolds,
                "relative_roughness": self.roughness,
                "regime": regimes(line.friction_model, flow.reynolds, self.roughness),
                "smooth_limit_reynolds": finite_or_null(smooth),
                "rough_limit_reynolds": finite_or_null(rough),
                "friction_factor": finite_or_null(flow.factor),
                "colebrook_friction_factor": finite_or_null(
                    friction_factor("colebrook", flow.reynolds, self.roughness)
                ),
                "friction_loss_m": flow.friction_gradient * self.length,
                "minor_loss_m": flow.minor_gradient * self.length,
                "hydraulic_gradient": flow.friction_gradient + flow.minor_gradient,
                **{key: nullable(column) for key, column in self.strength.items()},
                "allowable_stress_mpa": nullable(self.stress),
                "allowable_pressure_mpa": nullable(self.allowable),
                "service_pressure_limit_mpa": nullable(self.allowable / SERVICE_MARGIN),
            }
        )


def allowable_stress(
    smys_mpa: Floats, smts_mpa: Floats, design_factor: Floats, yield_coefficient: Floats, tensile_coefficient: Floats
) -> Floats:
    """The least of those that apply."""
    by_zone = np.fmin(yield_coefficient * smys_mpa, tensile_coefficient * smts_mpa)
    return np.asarray(np.fmin(by_zone, design_factor * smys_mpa))


def _zone_coefficient(line: HydraulicsInput, segment: Segment, key: str) -> float | None:
    place = (line.product, line.fact(segment, "zone"))
    return next((float(row[key]) for row in read_table(ZONES) if (row["product"], row["zone"]) == place), None)
