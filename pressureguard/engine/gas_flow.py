"""An ideal gas through a hole and along a line. log1p and expm1 stay exact as k or the pressure ratio nears 1."""

import numpy as np

from pressureguard.engine.columns import Floats


def choking_ratio(k: Floats | float) -> Floats:
    """Upstream over downstream absolute pressure, above which the flow is sonic: ((k + 1)/2)^(k/(k - 1))."""
    return np.asarray(np.exp(k / (k - 1) * np.log1p((k - 1) / 2)))


def sonic_term(k: Floats | float) -> Floats:
    """k (2/(k + 1))^((k + 1)/(k - 1)), dimensionless. The mass flux is sqrt(P ρ x term)."""
    return np.asarray(k * np.exp(-(k + 1) / (k - 1) * np.log1p((k - 1) / 2)))


def expansion_term(k: Floats | float, gauge_over_ambient: Floats | float) -> Floats:
    """2k/(k - 1) (1 - r^((k - 1)/k)), with r ambient over absolute pressure. The velocity is sqrt(RT/M x term)."""
    return np.asarray(2 * k / (k - 1) * -np.expm1(-(k - 1) / k * np.log1p(gauge_over_ambient)))


def subsonic_term(k: Floats | float, gauge_over_ambient: Floats | float) -> Floats:
    """r^(2/k) times the expansion term, in the place of the sonic term."""
    return np.asarray(np.exp(-2 / k * np.log1p(gauge_over_ambient)) * expansion_term(k, gauge_over_ambient))


def line_pressure(inlet_abs: float, outlet_abs: float, share_of_length: Floats | float) -> Floats:
    """The absolute pressure in steady flow, sqrt(P1² - (P1² - P2²) x/L), in the unit of the two ends."""
    return np.asarray(np.sqrt(inlet_abs**2 - (inlet_abs**2 - outlet_abs**2) * np.clip(share_of_length, 0, 1)))
