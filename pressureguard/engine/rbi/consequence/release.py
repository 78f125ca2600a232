"""How much leaves each hole, how fast and for how long (API RP 581 Part 3, 4.2 to 4.6)."""

from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Mask, field_floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working

INSTANTANEOUS_RATE_KG_PER_S = 25.2
_FEED_TIME_S = 180
_EIGHT_INCH_HOLE_M2 = 0.03245
_SIZES = np.array(list(lookups.HOLE_DIAMETERS_MM))[:, None]
_DIAMETERS_MM = np.array(list(lookups.HOLE_DIAMETERS_MM.values()))[:, None]


class Release(NamedTuple):
    """A value per hole of each case."""

    rate_kg_per_s: Floats
    adjusted_rate_kg_per_s: Floats
    mass_kg: Floats
    unreduced_duration_s: Floats  # the mass over the rate before any credit for detection and isolation
    is_instantaneous: Mask


def added_mass(rate_kg_per_s: Floats, maximum_feed_kg_per_s: Floats) -> Floats:
    """Three minutes of feed from the rest of the inventory, in kg: 180 min(W, W of an 8-inch hole)."""
    return _FEED_TIME_S * np.minimum(rate_kg_per_s, maximum_feed_kg_per_s)


def leak_duration(available_kg: Floats, rate_kg_per_s: Floats, maximum_s: Floats) -> Floats:
    """min(available/rate, maximum), in s. A vanishing rate gives the maximum."""
    with np.errstate(divide="ignore", over="ignore"):
        duration: Floats = np.minimum(available_kg / rate_kg_per_s, maximum_s)
    return duration


def rate_blend(rate_kg_per_s: Floats) -> Floats:
    """How near a leak is to an instantaneous release, from 0 to 1: min(rate/25.2, 1)."""
    blend: Floats = np.minimum(rate_kg_per_s / INSTANTANEOUS_RATE_KG_PER_S, 1.0)
    return blend


def releases(batch: Batch, flux_kg_per_s_m2: Floats) -> tuple[Release, ShowWorking]:
    diameter_mm = np.minimum(_DIAMETERS_MM, field_floats(batch.cases, "inside_diameter_mm"))
    hole_area = np.pi * (diameter_mm / 1000) ** 2 / 4
    rate, maximum_feed = flux_kg_per_s_m2 * hole_area, flux_kg_per_s_m2 * _EIGHT_INCH_HOLE_M2
    added = added_mass(rate, maximum_feed)
    available = _available_mass(batch, added)
    is_instantaneous = (diameter_mm > _DIAMETERS_MM[0]) & (rate > INSTANTANEOUS_RATE_KG_PER_S)
    reduction, maximum_duration = _detection_and_isolation(batch)
    adjusted_rate = rate * (1 - reduction)
    duration = leak_duration(available, adjusted_rate, maximum_duration)
    # Not rate x duration, whose rounding could carry an inventory of exactly 4536 kg over that threshold.
    mass = np.minimum(available, adjusted_rate * maximum_duration)

    def working() -> Working:
        hole: Json = {
            "size": np.broadcast_to(_SIZES, rate.shape),
            "nominal_diameter_mm": np.broadcast_to(_DIAMETERS_MM, rate.shape),
            "diameter_mm": diameter_mm,
            "hole_area_m2": hole_area,
            "frequency_per_year": batch.frequency_per_year,
            "weight": batch.weight,
            "release_rate_kg_per_s": rate,
            "added_mass_kg": added,
            "available_mass_kg": available,
            "release_type": np.where(is_instantaneous, "instantaneous", "continuous"),
            "adjusted_rate_kg_per_s": adjusted_rate,
            "maximum_duration_s": maximum_duration,
            "duration_s": duration,
            "released_mass_kg": mass,
        }
        case = {"maximum_feed_rate_kg_per_s": maximum_feed, "detection_isolation_factor": reduction}
        return Working(case, hole)

    return Release(rate, adjusted_rate, mass, duration * (1 - reduction), is_instantaneous), working


def _available_mass(batch: Batch, added_kg: Floats) -> Floats:
    held = batch.given.floats("component_mass_kg")
    return np.fmin(held + added_kg, batch.given.floats("inventory_mass_kg"))


def _detection_and_isolation(batch: Batch) -> tuple[Floats, Floats]:
    return (
        batch.given.column(lambda each: lookups.RATE_REDUCTIONS[each.detection, each.isolation]),
        batch.given.column(lambda each: lookups.MAXIMUM_DURATIONS_S[each.detection, each.isolation]),
    )
