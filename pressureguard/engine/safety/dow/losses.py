"""From the exposed area to the probable property damage, the outage and the business interruption."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.dow import curves
from pressureguard.engine.safety.dow.inputs import DowInput

# The rest of the original cost is in what a fire leaves, such as roads.
_SHARE_TO_REPLACE = 0.82
_DAYS_PER_MONTH = 30


def losses(unit: DowInput, area_m2: float, damage_factor: float, credit: float) -> Json:
    """What the input does not allow to be known is None."""
    value = base = actual = in_1986 = by_curve = interruption = None
    if (equipment := _equipment_value(unit, area_m2)) is not None:
        value = equipment + unit.inventory_value_usd
        base = value * damage_factor
        actual = base * credit
        in_1986 = actual / 1e6 / unit.escalation_since_1986
        by_curve = {curve: float(curves.outage_days(curve, in_1986)) for curve in curves.OUTAGE_CURVES}
    days, origin = unit.outage_days, "entered"
    if days is None:
        days, origin = (by_curve[unit.outage_curve], "computed") if by_curve else (None, "none")
    if days is not None and (production := unit.production_value_usd_per_month) is not None:
        interruption = days / _DAYS_PER_MONTH * production * unit.fixed_cost_and_profit_fraction
    return {
        "equipment_value_usd": equipment,
        "exposure_value_usd": value,
        "base_property_damage_usd": base,
        "actual_property_damage_usd": actual,
        "property_damage_1986_musd": in_1986,
        "outage_days_by_curve": by_curve,
        "outage_days": days,
        "outage_origin": origin,
        "outage_curve": unit.outage_curve if origin == "computed" else None,
        "business_interruption_usd": interruption,
        "total_loss_usd": None if actual is None else actual + (interruption or 0),
    }


def _equipment_value(unit: DowInput, area_m2: float) -> float | None:
    if unit.original_cost_usd is not None:
        return _SHARE_TO_REPLACE * unit.original_cost_usd * unit.escalation_factor
    if unit.value_density_usd_per_m2 is not None:
        return unit.value_density_usd_per_m2 * area_m2
    return unit.replacement_value_usd
