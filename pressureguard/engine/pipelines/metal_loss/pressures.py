"""The steady pressure along a line, in MPa."""

from math import pi

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats
from pressureguard.engine.errors import refusal
from pressureguard.engine.gas_flow import line_pressure
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.hydraulics.friction import friction_factor
from pressureguard.engine.pipelines.hydraulics.inputs import GRAVITY
from pressureguard.engine.pipelines.metal_loss.inputs import LineSettings, PressureProfile

FLOWS_BACKWARDS = gettext_noop("is too high: the liquid would flow towards the inlet")
WALL_FOR_FLOW = gettext_noop("is required for the line when the pressure comes from a flow rate")

_ATMOSPHERE_MPA = 0.101325


def pressure_along(line: LineSettings, profile: PressureProfile, distance_m: Floats, elevation_m: Floats) -> Floats:
    if profile.fluid == "gas":
        inlet, outlet = ((p or 0) + _ATMOSPHERE_MPA for p in (profile.inlet_pressure_mpa, profile.outlet_pressure_mpa))
        return line_pressure(inlet, outlet, distance_m / profile.length_m) - _ATMOSPHERE_MPA
    head = _weight(profile) * (elevation_m - (profile.inlet_elevation_m or 0))
    return profile.inlet_pressure_mpa - _friction_gradient(line, profile) * distance_m - head


def _weight(profile: PressureProfile) -> float:
    """MPa a metre of height."""
    return (profile.density_kg_per_m3 or 0) * GRAVITY / 1e6


def _friction_gradient(line: LineSettings, profile: PressureProfile) -> float:
    """MPa a metre of line, from the two end pressures or by Darcy-Weisbach with Colebrook's factor."""
    if profile.outlet_pressure_mpa is not None:
        rise = (profile.outlet_elevation_m or 0) - (profile.inlet_elevation_m or 0)
        loss = profile.inlet_pressure_mpa - profile.outlet_pressure_mpa - _weight(profile) * rise
        if loss < -ROUNDING:
            raise refusal(("pressure_profile", "outlet_pressure_mpa"), FLOWS_BACKWARDS)
        return loss / profile.length_m
    if not profile.flow_rate_m3_per_hour or not profile.kinematic_viscosity_mm2_per_s:
        return 0.0
    if line.wall_thickness_mm is None:
        raise refusal("wall_thickness_mm", WALL_FOR_FLOW)
    bore = (line.outside_diameter_mm - 2 * line.wall_thickness_mm) / 1000
    speed = profile.flow_rate_m3_per_hour / 3600 / (pi * bore**2 / 4)
    # Any slower is at rest, where the factor would overflow.
    reynolds = max(speed * bore / (profile.kinematic_viscosity_mm2_per_s / 1e6), ROUNDING)
    factor = float(friction_factor("colebrook", np.array(reynolds), np.array(profile.roughness_mm / 1000 / bore)))
    return factor * speed**2 * (profile.density_kg_per_m3 or 0) / (2 * bore) / 1e6
