"""How far a flammable cloud keeps a concentration, given as a fraction by volume."""

from math import log10, pi, sqrt

import numpy as np

from pressureguard.engine.columns import Floats
from pressureguard.engine.safety.effects.air import AIR_MOLAR_MASS, GRAVITY, Air
from pressureguard.engine.safety.effects.flames import HORIZONTAL_BELOW_DEG
from pressureguard.engine.tables import read_table

DENSE_CONCENTRATIONS = (0.002, 0.1)
HIGHEST_ALPHA = 1


def ground_factor(angle_deg: float) -> int:
    """A jet along the ground draws in air from above only."""
    return 2 if angle_deg < HORIZONTAL_BELOW_DEG else 1


def jet_reach(
    concentration: Floats | float, mass_flow: float, velocity: float, molar_mass: float, air: Air, ground: int
) -> Floats:
    """Along the jet: G 5.4 sqrt(4 m/(π ρa u))/Y, with Y the fraction by mass and u no faster than sound."""
    by_mass = concentration * molar_mass / (concentration * molar_mass + AIR_MOLAR_MASS * (1 - concentration))
    return np.asarray(ground * 5.4 * sqrt(4 * mass_flow / (pi * air.density * velocity)) / by_mass)


def reduced_gravity(vapour_density: float, air: Air) -> float:
    return GRAVITY * (vapour_density / air.density - 1)


def dense_alpha(gravity: float, volume_flow: float, wind_speed: float) -> float:
    """Britter and McQuaid's 0.2 log10(g0² V/u⁵)."""
    return float(0.2 * np.log10(gravity**2 * volume_flow / wind_speed**5))


def warmed_concentration(concentration: Floats, temperature_k: float, air: Air) -> Floats:
    """The concentration to look up for a vapour that is not at the air's temperature."""
    return np.asarray(concentration / (concentration + (1 - concentration) * air.temperature_k / temperature_k))


def dense_beta(alpha: float, concentration: Floats) -> Floats:
    """The distance is 10^β sqrt(V/u). β is linear in the logarithm of the concentration between the curves."""
    curves: dict[float, float] = {}
    for row in read_table("effects/dense_plume"):
        if alpha <= float(row["alpha_up_to"]):
            beta = float(row["slope"]) * alpha + float(row["intercept"])
            curves.setdefault(log10(float(row["concentration_ratio"])), beta)
    logs = sorted(curves)
    return np.asarray(np.interp(np.log10(concentration), logs, [curves[each] for each in logs]))
