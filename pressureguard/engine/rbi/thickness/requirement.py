"""The thickness that a wall must keep."""

from pressureguard.engine.columns import nullable
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.thickness.inputs import MonitoredComponent
from pressureguard.engine.rbi.walls import Walls, pressure_thickness, walls_of

_BARLOW = 0.0
_MINIMUM_AGREEMENT = 0.99
_UNKNOWN = float("nan")


def wall_of(component: MonitoredComponent) -> Walls:
    """A batch of one wall. Unless the design data are complete, every pressure figure from it is NaN."""
    strength = component.strength_mpa if component.design_pressure_mpa else None
    return walls_of(
        [component.shape],
        inside_diameter_mm=[component.inside_diameter_mm or _UNKNOWN],
        furnished_thickness_mm=[component.furnished_thickness_mm],
        strength_mpa=[strength or _UNKNOWN],
        pipe_y_coefficient=_BARLOW,
    )


def requirement(component: MonitoredComponent, wall: Walls) -> Json:
    [for_pressure] = nullable(pressure_thickness(wall, component.design_pressure_mpa or _UNKNOWN))
    if component.minimum_thickness_mm is not None:
        required, basis = component.minimum_thickness_mm, "given"
    elif for_pressure is not None and for_pressure >= component.structural_thickness_mm:
        required, basis = for_pressure, "pressure"
    else:
        required, basis = component.structural_thickness_mm, "structural"
    return {
        "code": component.code,
        "geometry": component.shape,
        "outside_diameter_mm": nullable(wall.outside_diameter_mm)[0],
        "effective_stress_mpa": component.strength_mpa,
        "pressure_thickness_mm": for_pressure,
        "structural_thickness_mm": component.structural_thickness_mm,
        "required_thickness_mm": required,
        "required_basis": basis,
        "warnings": _warnings(component.furnished_thickness_mm, required, for_pressure),
    }


def _warnings(furnished_mm: float, required_mm: float, for_pressure_mm: float | None) -> list[Json]:
    warnings: list[Json] = []
    if furnished_mm < required_mm:
        warnings.append(warning("furnished_below_required", furnished_mm=furnished_mm, required_mm=required_mm))
    if for_pressure_mm is not None and required_mm < _MINIMUM_AGREEMENT * for_pressure_mm:
        warnings.append(
            warning("minimum_below_pressure_thickness", minimum_mm=required_mm, calculated_mm=for_pressure_mm)
        )
    return warnings


def warning(code: str, **figures: float) -> Json:
    """The figures go into a sentence, so they are rounded."""
    return {"code": code} | {name: float(f"{value:.5g}") for name, value in figures.items()}
