"""Darcy's friction factor, from the Reynolds number and the roughness over the bore."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Floats

LAMINAR_BELOW, TURBULENT_FROM = 2320, 4000
_NEWTON_STEPS = 5


def colebrook(reynolds: Floats, roughness: Floats) -> Floats:
    """1/√f = -2 log10(r/3.7 + 2.51/(Re √f)), by Newton's method from Haaland's estimate, to the last digit."""
    rough, viscous = roughness / 3.7, 2.51 / reynolds
    root = -1.8 * np.log10(rough**1.11 + 6.9 / reynolds)
    for _step in range(_NEWTON_STEPS):
        inner = rough + viscous * root
        root = root - (root + 2 * np.log10(inner)) / (1 + 2 / np.log(10) * viscous / inner)
    return np.asarray(1 / root**2)


def regime_limits(roughness: Floats) -> tuple[Floats, Floats]:
    """The Reynolds numbers at which smooth flow ends and rough flow starts. Infinite for a smooth pipe."""
    with np.errstate(divide="ignore", over="ignore"):
        return 59.5 / (2 * roughness) ** (8 / 7), (665 - 765 * np.log10(2 * roughness)) / (2 * roughness)


def blasius_altshul(reynolds: Floats, roughness: Floats) -> Floats:
    smooth, mixed = (reynolds < limit for limit in regime_limits(roughness))
    factors = [0.3164 / reynolds**0.25, 0.11 * (roughness + 68 / reynolds) ** 0.25]
    return np.select([smooth, mixed], factors, 0.11 * roughness**0.25)


def friction_factor(model: str, reynolds: Floats, roughness: Floats) -> Floats:
    """In the transition it is the turbulent one, which gives the larger loss. Infinite at rest."""
    turbulent = colebrook if model == "colebrook" else blasius_altshul
    with np.errstate(divide="ignore", over="ignore"):
        laminar = 64 / reynolds
    return np.where(reynolds < LAMINAR_BELOW, laminar, turbulent(np.maximum(reynolds, LAMINAR_BELOW), roughness))


def regimes(model: str, reynolds: Floats, roughness: Floats) -> NDArray[Any]:
    limits: dict[str, Any] = {"laminar": LAMINAR_BELOW, "transitional": TURBULENT_FROM}
    if model == "blasius_altshul":
        limits |= dict(zip(("smooth", "mixed"), regime_limits(roughness), strict=True))
    beyond = "turbulent" if model == "colebrook" else "rough"
    return np.select([reynolds < limit for limit in limits.values()], list(limits), beyond)
