"""The minimum thickness of a wall whose pressure or thickness changes."""

from math import isnan, nan

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.quantities import STRUCTURAL_THICKNESS_MM, TYPES
from pressureguard.engine.rbi.walls import pressure_thickness, walls_of

# A minimum entered from a design file is rounded. Further above the formula than this, another load sets it.
_ROUNDED_UP = 1.02


def minimum_after(component: Json, changes: Json, structural_mm: float | None = None) -> Json:
    """The key to update. Empty where the component states no minimum, since `rbi` then works it out."""
    if (minimum := component.get("minimum_thickness_mm")) is None:
        return {}
    old, new = _for_pressure(component), _for_pressure(component | changes)
    if isnan(old):
        return {}
    if minimum > _ROUNDED_UP * old:
        return {"minimum_thickness_mm": max(minimum, new)}
    if structural_mm is None:
        structural_mm = component.get("structural_thickness_mm", STRUCTURAL_THICKNESS_MM)
    return {"minimum_thickness_mm": max(minimum * (new / old), min(structural_mm, minimum))}


def _for_pressure(component: Json) -> float:
    """As `thickness` works it out, with Barlow's formula for a pipe. NaN without a design pressure."""
    usual = "pipe" if TYPES[component["type"]]["equipment_type"] == "pipe" else "cylinder"
    wall = walls_of(
        [component.get("geometry") or usual],
        inside_diameter_mm=[component["inside_diameter_mm"]],
        furnished_thickness_mm=[component["furnished_thickness_mm"]],
        strength_mpa=[component["allowable_stress_mpa"] * component["joint_efficiency"]],
        pipe_y_coefficient=0.0,
    )
    return float(pressure_thickness(wall, component.get("design_pressure_mpa") or nan)[0])
