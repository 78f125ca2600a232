"""One state of a unit, from its materials to its total loss."""

from collections.abc import Iterable, Mapping
from math import floor, pi, prod

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.dow import curves
from pressureguard.engine.safety.dow.charts import chart_points
from pressureguard.engine.safety.dow.credits import credit_lines
from pressureguard.engine.safety.dow.inputs import DowInput
from pressureguard.engine.safety.dow.items import Line
from pressureguard.engine.safety.dow.losses import losses
from pressureguard.engine.safety.dow.materials import Contents
from pressureguard.engine.safety.dow.penalties import penalty_lines
from pressureguard.engine.safety.dow.warnings import unit_warnings
from pressureguard.engine.tables import read_table

_CREDIT_GROUPS = ("process_control", "material_isolation", "fire_protection")
_DETAILS = {
    "pressure": ("operating_penalty", "relief_set_penalty", "material_multiplier"),
    "quantity": ("curve", "heat_of_combustion_mj_per_kg", "energy_gj", "chart_value"),
}


def worksheet(unit: DowInput) -> Json:
    contents = Contents(unit)
    penalties, credits = penalty_lines(unit, contents), credit_lines(unit)
    general, special = (1 + sum(_values(penalties, group)) for group in ("general", "special"))
    exposure = _exposure(contents.material_factor, general * special, unit.equipment_radius_m)
    by_group = {f"{group}_credit": prod(_values(credits, group)) for group in _CREDIT_GROUPS}
    credit = prod(by_group.values())
    result = {
        "name": unit.name,
        **contents.results(),
        "penalties": {key: line.score.value for key, line in penalties.items()},
        "penalty_lines": [line.result(unit.penalty_notes.get(key)) for key, line in penalties.items()],
        **{f"{key}_detail": _detail(penalties[key].score.working, names) for key, names in _DETAILS.items()},
        "general_hazards_factor": general,
        "special_hazards_factor": special,
        **exposure,
        "credits": {key: line.score.value for key, line in credits.items()},
        "credit_lines": [line.result(unit.credit_notes.get(key)) for key, line in credits.items()],
        **by_group,
        "loss_control_credit": credit,
        **losses(unit, exposure["exposure_area_m2"], exposure["damage_factor"], credit),
    }
    of_lines = [each for line in (*penalties.values(), *credits.values()) for each in line.score.warnings]
    warnings = [*unit_warnings(unit, contents, result), *of_lines]
    distinct = [each for index, each in enumerate(warnings) if each not in warnings[:index]]
    return result | {"chart_points": chart_points(result), "warnings": distinct}


def _values(lines: Mapping[str, Line], group: str) -> list[float]:
    return [line.score.value for line in lines.values() if line.item.group == group]


def _detail(working: Json, names: Iterable[str]) -> Json | None:
    return {name: working[name] for name in names} if working else None


def _exposure(material_factor: float, uncapped: float, equipment_radius_m: float) -> Json:
    hazards = min(uncapped, curves.HIGHEST_HAZARDS_FACTOR)
    index = material_factor * hazards
    radius = curves.RADIUS_M_PER_POINT * index
    area = pi * (radius + equipment_radius_m) ** 2
    return {
        "unit_hazards_factor": hazards,
        "unit_hazards_factor_uncapped": uncapped,
        "fire_explosion_index": index,
        "fire_explosion_index_uncapped": material_factor * uncapped,
        "degree_of_hazard": degree_of_hazard(index),
        "exposure_radius_m": radius,
        "exposure_radius_uncapped_m": curves.RADIUS_M_PER_POINT * material_factor * uncapped,
        "exposure_radius_from_centre_m": radius + equipment_radius_m,
        "exposure_area_m2": area,
        "exposure_volume_m3": area * radius,
        "damage_factor": float(curves.damage_factor(material_factor, hazards)),
    }


def degree_of_hazard(index: float) -> str:
    """The bands are of whole numbers, so the index is first rounded, half up."""
    rounded, rows = floor(index + 0.5 + ROUNDING), read_table("dow-fei/degree_of_hazard")
    return [row["degree_of_hazard"] for row in rows if int(row["rounded_index_from"]) <= rounded][-1]
