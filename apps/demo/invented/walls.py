"""The components of an invented equipment, each as thick as its pressure and corrosion allowance ask."""

from math import ceil
from typing import NamedTuple

from apps.demo.invented.catalogue import Entry
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.walls import pressure_thickness, walls_of

PLATE: Json = {
    "material": "SA-516 70",
    "allowable_stress_mpa": 138,
    "yield_strength_mpa": 240,
    "tensile_strength_mpa": 485,
}
PIPE: Json = {
    "material": "SA-106 B",
    "allowable_stress_mpa": 118,
    "yield_strength_mpa": 220,
    "tensile_strength_mpa": 415,
}
# Under this a wall is too flimsy to weld and handle, whatever the pressure.
THINNEST_MM = 4
PIPE_Y_COEFFICIENT = 0.4


class Part(NamedTuple):
    name: str
    kind: str
    geometry: str
    locations: tuple[str, ...]
    type: str = ""


_SHELL = Part("Shell", "shell", "cylinder", ("S-1", "S-2"))
_NOZZLE = Part("N1", "nozzle", "nozzle", ("N1",))
_VESSEL = (_SHELL, Part("Heads", "head", "elliptical_head", ("H-1",)), _NOZZLE)
_PARTS = {
    "piping": (Part("Straight run", "pipe", "pipe", ("P-1",)), Part("Elbows", "pipe", "pipe", ("E-1", "E-2"))),
    "exchanger_shell": (_SHELL, Part("Shell cover", "head", "elliptical_head", ("H-1",)), _NOZZLE),
    "column": (
        Part("Top shell", "shell", "cylinder", ("T-1",), "coltop"),
        Part("Bottom shell", "shell", "cylinder", ("B-1", "B-2"), "colbtm"),
        Part("Bottom head", "head", "elliptical_head", ("H-1",), "colbtm"),
        _NOZZLE,
    ),
}


def steel_of(entry: Entry) -> Json:
    return PIPE if entry.is_piping else PLATE


def components(entry: Entry) -> list[Json]:
    return [_component(entry, part) for part in _PARTS.get(entry.kind, _VESSEL)]


def _component(entry: Entry, part: Part) -> Json:
    is_nozzle = part.kind == "nozzle"
    diameter = max(50, 50 * round(entry.diameter_mm / 400)) if is_nozzle else entry.diameter_mm
    steel = PIPE if is_nozzle else steel_of(entry)
    thickness = _furnished_mm(entry, part, diameter, steel["allowable_stress_mpa"])
    return (steel if is_nozzle else {}) | {
        "name": part.name,
        "kind": part.kind,
        "geometry": part.geometry,
        "type": part.type,
        "inside_diameter_mm": round(diameter - 2 * thickness, 1) if entry.is_piping else diameter,
        "furnished_thickness_mm": thickness,
        "outside": entry.outside,
        "locations": [{"name": name} for name in part.locations],
    }


def _furnished_mm(entry: Entry, part: Part, diameter_mm: float, stress_mpa: float) -> int:
    """The thinnest wall, in whole millimetres, that holds the design pressure with its allowance gone."""
    thickness, needed = 0, ceil(THINNEST_MM + entry.allowance_mm)
    # The formula takes the outside diameter, which grows with the wall.
    while thickness < needed:
        thickness = needed
        walls = walls_of(
            [part.geometry],
            inside_diameter_mm=diameter_mm,
            furnished_thickness_mm=thickness,
            strength_mpa=stress_mpa,
            pipe_y_coefficient=PIPE_Y_COEFFICIENT,
        )
        needed = ceil(pressure_thickness(walls, entry.design_mpa).item() + entry.allowance_mm)
    return thickness
