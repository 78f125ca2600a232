"""The failure pressure of blunt metal loss under internal pressure, in mm and MPa.

Every model is Pf = P0 n/d: P0 is the failure pressure of sound pipe, and the brackets n and d depend on the relative
depth x = depth/t and the length parameter z = L²/(D t).
"""

from collections.abc import Callable
from typing import Literal

import numpy as np

from pressureguard.engine.columns import Floats, Mask

Model = Literal["b31g", "modified_b31g", "effective_area", "dnv_rp_f101", "dnv_rp_f101_part_a", "shell_92", "pcorrc"]
FlowStress = Literal["smys_times_1_1", "smys_plus_69", "mean_smys_smts"]

B31G_FAMILY = ("b31g", "modified_b31g", "effective_area")
DNV = ("dnv_rp_f101", "dnv_rp_f101_part_a")
B31G_LONG, _MODIFIED_LONG = 20, 50

# Strength = a yield + b tensile + c. Without a flow stress, the models use the tensile strength.
STRENGTH_TERMS: dict[FlowStress | None, tuple[float, float, float]] = {
    "smys_times_1_1": (1.1, 0, 0),
    "smys_plus_69": (1, 0, 68.95),
    "mean_smys_smts": (0.5, 0.5, 0),
    None: (0, 1, 0),
}


def depth_range_percent(model: Model) -> int:
    return 80 if model in B31G_FAMILY else 85


def strength(rule: FlowStress | None, yield_mpa: Floats, tensile_mpa: Floats) -> Floats:
    """Uncapped. A strength that the rule does not use may be NaN."""
    a, b, c = STRENGTH_TERMS[rule]
    return np.asarray((a * yield_mpa if a else 0) + (b * tensile_mpa if b else 0) + c)


def hoop_diameter(model: Model, diameter: Floats | float, wall: Floats) -> Floats | float:
    return diameter - wall if model in DNV else diameter


def sound_pressure(model: Model, diameter: Floats | float, wall: Floats, strength_mpa: Floats) -> Floats:
    """P0."""
    return (1.8 if model == "shell_92" else 2) * wall * strength_mpa / hoop_diameter(model, diameter, wall)


def is_long(model: Model, z: Floats) -> Mask:
    """Which branch applies, in the two models that have two."""
    return z > (B31G_LONG if model == "b31g" else _MODIFIED_LONG)


def folias_factor(model: Model, z: Floats, long: Mask) -> Floats:
    """M. It is infinite where the model has none, which makes d = 1."""
    if model == "b31g":
        return np.where(long, np.inf, np.sqrt(1 + 0.8 * z))
    if model in B31G_FAMILY:
        return np.where(long, 0.032 * z + 3.3, np.sqrt(np.maximum(1 + z * (0.6275 - 0.003375 * z), 1)))
    if model == "pcorrc":
        return np.full_like(z, np.inf)
    return np.asarray(np.sqrt(1 + (0.805 if model == "shell_92" else 0.31) * z))


def area_factor(model: Model, long: Mask) -> Floats | float:
    """k: the area lost over depth x length. Without a profile, `effective_area` falls back on the modified B31G."""
    if model == "b31g":
        return np.where(long, 1, 2 / 3)
    return 0.85 if model in B31G_FAMILY else 1.0


def brackets(model: Model, x: Floats, z: Floats, long: Mask) -> tuple[Floats, Floats]:
    """n and d. They hold beyond x = 1, so that a limit state keeps its slope there."""
    if model == "pcorrc":
        n = 1 + x * np.expm1(-0.157 * np.sqrt(2 * z / np.maximum(1 - x, 1e-12)))
        return n, np.ones_like(n)
    lost = area_factor(model, long) * x
    return 1 - lost, 1 - lost / folias_factor(model, z, long)


def remaining_strength(model: Model, x: Floats, z: Floats) -> Floats:
    """Pf/P0, which is 0 through the wall."""
    is_through = x >= 1
    n, d = brackets(model, np.where(is_through, 0, x), z, is_long(model, z))
    return np.where(is_through, 0, n / d)


def critical_loss(load: Floats, folias: Floats) -> Floats:
    """The k x at which Pf/P0 = load, and 0 if sound pipe cannot bear it."""
    holds = load < 1
    load = np.where(holds, load, 0)
    return np.where(holds, (1 - load) / (1 - load / folias), 0)


def critical_depth(model: Model, load: Floats, z: Floats) -> Floats:
    """The x at which Pf/P0 = load. It is not capped at 1."""
    long = is_long(model, z)
    if model == "pcorrc":
        return first_true(lambda x: brackets(model, x, z, long)[0] <= load, 1, 40)
    return critical_loss(load, folias_factor(model, z, long)) / area_factor(model, long)


def first_true(holds: Callable[[Floats], Mask], high: float, halvings: int) -> Floats:
    """The least value from 0 to `high` at which a condition starts to hold for good, or infinity."""
    at_once, ever = holds(np.zeros(())), holds(np.full((), float(high)))
    low = np.zeros(ever.shape)
    for _ in range(halvings):
        high /= 2
        low += high * ~holds(low + high)
    return np.where(at_once, 0, np.where(ever, low + high, np.inf))
