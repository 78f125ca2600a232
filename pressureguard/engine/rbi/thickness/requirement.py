"""The thickness that a wall must keep."""

from collections.abc import Sequence

from pressureguard.engine.columns import floats, nullable
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.thickness.inputs import MonitoredComponent
from pressureguard.engine.rbi.walls import Walls, pressure_thickness, walls_of

_BARLOW = 0.0
_MINIMUM_AGREEMENT = 0.99


def walls(components: Sequence[MonitoredComponent]) -> Walls:
    """Unless a wall's design data are complete, every pressure figure from it is NaN."""
    return walls_of(
        [each.shape for each in components],
        inside_diameter_mm=floats(each.inside_diameter_mm for each in components),
        furnished_thickness_mm=[each.furnished_thickness_mm for each in components],
        strength_mpa=floats(each.strength_mpa if each.design_pressure_mpa else None for each in components),
        pipe_y_coefficient=_BARLOW,
    )


def requirements(components: Sequence[MonitoredComponent], wall: Walls) -> list[Json]:
    for_pressure = pressure_thickness(wall, floats(each.design_pressure_mpa for each in components))
    return list(map(_requirement, components, nullable(wall.outside_diameter_mm), nullable(for_pressure)))


def _requirement(component: MonitoredComponent, outside_diameter_mm: float | None, for_pressure: float | None) -> Json:
    if component.minimum_thickness_mm is not None:
        required, basis = component.minimum_thickness_mm, "given"
    elif for_pressure is not None and for_pressure >= component.structural_thickness_mm:
        required, basis = for_pressure, "pressure"
    else:
        required, basis = component.structural_thickness_mm, "structural"
    return {
        "code": component.code,
        "geometry": component.shape,
        "outside_diameter_mm": outside_diameter_mm,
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
