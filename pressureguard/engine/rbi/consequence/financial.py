"""The spill to clean up and the cost of a failure (API RP 581 Part 3, 4.12)."""

from typing import Any

import numpy as np

from pressureguard.engine.columns import Floats, nullable, records, rows_for
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence import lookups
from pressureguard.engine.rbi.consequence.batch import Batch, ShowWorking, Working
from pressureguard.engine.rbi.consequence.flammable import Fire
from pressureguard.engine.rbi.consequence.release import Release

_VOLATILE_BELOW_C = 93


def fahrenheit(celsius: Floats) -> Floats:
    return 1.8 * celsius + 32


def evaporated_fraction(boiling_point_c: Floats) -> Floats:
    """The share of a spill that evaporates in a day: a fit on the boiling point in °F, which holds from 93 °C."""
    x = fahrenheit(np.maximum(boiling_point_c, _VOLATILE_BELOW_C))
    fit = -7.1408 + 8.5827e-3 * x - 3.5594e-6 * x**2 + 2331.1 / x - 203545 / x**2
    fraction: Floats = np.clip(fit, 0.0, 1.0)
    return fraction


def surrounding_outage(damage_usd: Floats) -> Floats:
    """The days needed to rebuild the surrounding equipment: 10^1.242 (damage / 1 million USD)^0.585."""
    days: Floats = 10**1.242 * (damage_usd / 1e6) ** 0.585
    return days


def spills(batch: Batch, release: Release, fire: Fire) -> tuple[Floats, ShowWorking]:
    """The mean volume left on the ground, in m³. Water needs no clean-up, and a fluid that ignites by itself burns."""
    boiling_point_c = batch.of_fluid("normal_boiling_point_c")
    is_fitted = (batch.final_phases == "liquid") & (boiling_point_c >= _VOLATILE_BELOW_C)
    evaporated = np.where(is_fitted, evaporated_fraction(boiling_point_c), 1.0)
    is_cleaned = (batch.fluid_names != "water") & (fire.autoignition_blend < 1)
    volume = np.where(is_cleaned, release.mass_kg * (1 - evaporated) / batch.liquid_density_kg_per_m3, 0.0)
    mean = batch.mean(volume)

    def working() -> Working:
        case: Json = {
            "normal_boiling_point_c": boiling_point_c,
            "evaporation_boiling_point_f": nullable(np.where(is_fitted, fahrenheit(boiling_point_c), np.nan)),
            "evaporated_fraction": evaporated,
            "spill_volume_m3": mean,
        }
        return Working(case, {"spill_volume_m3": volume})

    return mean, working


def costs(batch: Batch, damage_area_m2: Floats, injuries: Floats, spill_m3: Floats) -> tuple[Floats, ShowWorking]:
    """The total in USD; NaN for a case without costs."""

    def price(name: str) -> Floats:
        return batch.given.column(lambda each: each.costs and getattr(each.costs, name), float)

    repair = rows_for(batch.types, lookups.REPAIR_COSTS_USD)
    outage = rows_for(batch.types, lookups.OUTAGE_DAYS)
    mean_repair, mean_outage = batch.mean(repair), batch.mean(outage)
    material = batch.given.column(lambda each: each.costs and lookups.MATERIAL_FACTORS[each.costs.material], float)
    surrounding = damage_area_m2 * price("equipment_usd_per_m2")
    own_days, other_days = mean_outage * price("outage_multiplier"), surrounding_outage(surrounding)
    parts: dict[str, Any] = {
        "repair_usd": mean_repair * material * price("escalation_factor"),
        "surrounding_usd": surrounding,
        "production_usd": (own_days + other_days) * price("production_usd_per_day"),
        "injury_usd": injuries * price("injury_usd"),
        "environment_usd": spill_m3 * price("cleanup_usd_per_m3"),
    }
    total = np.sum(list(parts.values()), axis=0)

    def working() -> Working:
        rows = records(
            parts | {"total_usd": total, "component_outage_days": own_days, "surrounding_outage_days": other_days}
        )
        case: Json = {
            "base_repair_usd": mean_repair,
            "base_outage_days": mean_outage,
            "material_cost_factor": nullable(material),
            "financial": [row if each.costs else None for row, each in zip(rows, batch.inputs, strict=True)],
        }
        return Working(case, {"base_repair_usd": repair, "base_outage_days": outage})

    return total, working
