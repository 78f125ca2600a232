"""The penalty for the quantity of flammable or unstable material."""

from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.dow import curves
from pressureguard.engine.safety.dow.inputs import UNLESS_ENTERED, DowInput
from pressureguard.engine.safety.dow.items import Score
from pressureguard.engine.safety.dow.materials import CLASS_1_BELOW_C, UNSTABLE_FROM, Component, Contents
from pressureguard.engine.safety.dow.warnings import raised
from pressureguard.engine.tables import recalled_warnings

_KG_PER_MILLION_LB, _GJ_PER_BILLION_BTU = 453_592.37, 1055.056
_LIGHT_BELOW_KG_PER_M3 = 160.2
_COMBUSTIBLE_BELOW_C = 60
_UNSTABLE_MULTIPLIER = 6


def quantity(unit: DowInput, contents: Contents) -> Score:
    if unit.inventory_kg is None:
        raise refusal("inventory_kg", UNLESS_ENTERED)
    ignites = contents.burns and (
        unit.is_solid or contents.above_flash or contents.flash_point_c < _COMBUSTIBLE_BELOW_C
    )
    if not unit.inventory_kg or not (ignites or contents.unstable):
        return Score(0.0)
    working, warnings = (_solid if unit.is_solid else _fluid)(unit, contents, unit.inventory_kg)
    curve, chart_value = working["curve"], working["chart_value"]
    if not chart_value:
        return Score(0.0, warnings=warnings)
    lowest, highest = curves.quantity_range(curve)
    warnings += raised(quantity_held_at_top=chart_value > highest)
    warnings += recalled_warnings(curves.QUANTITY_TABLE, curves.QUANTITY_CURVES[curve])
    working |= {"inventory_kg": unit.inventory_kg, "held_chart_value": min(max(chart_value, lowest), highest)}
    return Score(float(curves.quantity_penalty(curve, chart_value)), working, warnings)


def _solid(unit: DowInput, contents: Contents, mass_kg: float) -> tuple[Json, list[Json]]:
    if contents.unstable:
        curve, multiplier = "solid_light", _UNSTABLE_MULTIPLIER
    elif unit.bulk_density_kg_per_m3 is None:
        raise refusal("bulk_density_kg_per_m3", UNLESS_ENTERED)
    else:
        curve, multiplier = "solid_light" if unit.bulk_density_kg_per_m3 < _LIGHT_BELOW_KG_PER_M3 else "solid_dense", 1
    working = {
        "curve": curve,
        "heat_of_combustion_mj_per_kg": None,
        "energy_gj": None,
        "chart_value": multiplier * mass_kg / _KG_PER_MILLION_LB,
        "mass_multiplier": multiplier,
    }
    return working, raised(solid_quantity_unverified=True)


def _fluid(unit: DowInput, contents: Contents, mass_kg: float) -> tuple[Json, list[Json]]:
    parts = contents.components
    if unknown := [index for index, each in enumerate(parts) if each.heat_of_combustion_mj_per_kg is None]:
        raise InputError(Problem(("materials", i, "heat_of_combustion_mj_per_kg"), UNLESS_ENTERED) for i in unknown)
    heats = [_heat(each) for each in parts]
    heat = sum(each.mass_fraction * its_heat for each, its_heat in zip(parts, heats, strict=True))
    energy = mass_kg * heat / 1000
    working = {
        "curve": _fluid_curve(unit, contents),
        "heat_of_combustion_mj_per_kg": heat,
        "energy_gj": energy,
        "chart_value": energy / _GJ_PER_BILLION_BTU,
        "component_heats_mj_per_kg": heats,
    }
    unstable = [each for each in parts if each.reactivity_rating >= UNSTABLE_FROM]
    return working, raised(
        heat_of_decomposition_not_given=any(each.heat_of_decomposition_mj_per_kg is None for each in unstable),
        decomposition_factor_unverified=heats != [each.heat_of_combustion_mj_per_kg for each in parts],
    )


def _heat(component: Component) -> float:
    decomposition = component.heat_of_decomposition_mj_per_kg if component.reactivity_rating >= UNSTABLE_FROM else None
    return max(component.heat_of_combustion_mj_per_kg or 0.0, _UNSTABLE_MULTIPLIER * (decomposition or 0.0))


def _fluid_curve(unit: DowInput, contents: Contents) -> str:
    if unit.inventory_location == "process":
        return "process"
    if contents.above_boiling:
        return "storage_liquefied_gas"
    return "storage_class_1" if contents.flash_point_c < CLASS_1_BELOW_C else "storage_class_2"
