"""What a wall must hold and how strong it is: minimum thickness, flow stress and strength ratio."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, field_floats, flags, floats, nullable
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.walls import pressure_thickness, walls_of

SHAPE_FACTORS = {
    "cylinder": 2.0,
    "nozzle": 2.0,
    "pipe": 2.0,
    "sphere": 4.0,
    "hemispherical_head": 4.0,
    "elliptical_head": 1.13,
    "torispherical_head": 1.13,
}


def flow_stress(yield_strength_mpa: Floats, tensile_strength_mpa: Floats, joint_efficiency: Floats) -> Floats:
    """FS = 1.1 E (YS + TS) / 2, in MPa (API RP 581 part 2, thinning)."""
    return 1.1 * joint_efficiency * (yield_strength_mpa + tensile_strength_mpa) / 2


class Strength(NamedTuple):
    """NaN marks what a component's way of working does not use."""

    flow_stress_mpa: Floats
    outside_diameter_mm: Floats
    pressure_thickness_mm: Floats
    structural_thickness_mm: Floats
    minimum_thickness_mm: Floats
    shape_factor: Floats
    # The wall at which the stress equals the flow stress: the strength ratio is this over the starting wall.
    flow_thickness_mm: Floats


def strength_of(components: Sequence[BareComponent]) -> Strength:
    efficiency = field_floats(components, "joint_efficiency")
    pressure = field_floats(components, "design_pressure_mpa")
    diameter = field_floats(components, "inside_diameter_mm")
    shapes = [each.shape for each in components]
    walls = walls_of(
        shapes,
        inside_diameter_mm=diameter,
        furnished_thickness_mm=field_floats(components, "furnished_thickness_mm"),
        strength_mpa=field_floats(components, "allowable_stress_mpa") * efficiency,
        pipe_y_coefficient=field_floats(components, "pipe_y_coefficient"),
    )
    given = field_floats(components, "minimum_thickness_mm")
    computed = np.isnan(given)
    for_pressure = np.where(computed, pressure_thickness(walls, pressure), np.nan)
    structural = np.where(computed, field_floats(components, "structural_thickness_mm"), np.nan)
    minimum = np.where(computed, np.maximum(for_pressure, structural), given)
    yield_strength = field_floats(components, "yield_strength_mpa")
    flow = flow_stress(yield_strength, field_floats(components, "tensile_strength_mpa"), efficiency)
    by_pressure = flags(each.strength_ratio_form == "pressure" for each in components)
    alpha = np.where(by_pressure, floats([SHAPE_FACTORS[each] for each in shapes]), np.nan)
    load_n_per_mm = np.where(by_pressure, pressure * diameter / alpha, walls.strength_mpa * minimum)
    return Strength(flow, walls.outside_diameter_mm, for_pressure, structural, minimum, alpha, load_n_per_mm / flow)


def strength_columns(components: Sequence[BareComponent], strength: Strength) -> Json:
    """The columns of a result that say where the minimum thickness and the strength ratio come from."""
    given = np.isnan(strength.pressure_thickness_mm)
    structural = strength.structural_thickness_mm > strength.pressure_thickness_mm
    return {
        "geometry": [each.shape for each in components],
        "outside_diameter_mm": nullable(strength.outside_diameter_mm),
        "pipe_y_coefficient": [
            each.pipe_y_coefficient if each.shape == "pipe" and each.minimum_thickness_mm is None else None
            for each in components
        ],
        "pressure_thickness_mm": nullable(strength.pressure_thickness_mm),
        "structural_thickness_mm": nullable(strength.structural_thickness_mm),
        "minimum_thickness_mm": strength.minimum_thickness_mm,
        "minimum_thickness_basis": np.select([given, structural], ["given", "structural"], "pressure"),
        "flow_stress_mpa": strength.flow_stress_mpa,
        "strength_ratio_form": [each.strength_ratio_form for each in components],
        "shape_factor": nullable(strength.shape_factor),
    }
