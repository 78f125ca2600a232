"""The fire and explosion index, and physical effects."""

from pressureguard.cli.summaries.text import fact_table, listing, shown, words
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.dow import SCOPE as DOW_SCOPE
from pressureguard.engine.safety.effects import MEANINGS, MODELS
from pressureguard.engine.safety.effects import SCOPE as EFFECTS_SCOPE


def dow(result: Json) -> list[str]:
    def capped(key: str, uncapped: str, unit: str = "") -> str:
        note = f" ({shown(result[uncapped], unit)} uncapped)" if result[uncapped] > result[key] else ""
        return shown(result[key], unit) + note

    facts = {
        "Unit": result["name"],
        "Fire and explosion index": capped("fire_explosion_index", "fire_explosion_index_uncapped"),
        "Degree of hazard": result["degree_of_hazard"],
        "Governing material": result["governing_material"],
        "Material factor": f"{shown(result['material_factor'])} ({result['material_factor_origin']})",
        "General hazards, F1": result["general_hazards_factor"],
        "Special hazards, F2": result["special_hazards_factor"],
        "Unit hazards, F3": capped("unit_hazards_factor", "unit_hazards_factor_uncapped"),
        "Exposure radius": capped("exposure_radius_m", "exposure_radius_uncapped_m", "m"),
        "Damage factor": result["damage_factor"],
        "Loss control credit": result["loss_control_credit"],
        "Value exposed": shown(result["exposure_value_usd"], "USD"),
        "Probable damage": shown(result["actual_property_damage_usd"], "USD"),
        "Outage": shown(result["outage_days"], "days"),
        "Business interruption": shown(result["business_interruption_usd"], "USD"),
        "Total loss": shown(result["total_loss_usd"], "USD"),
    }
    listings = (
        [_dow_line("Penalty", each) for each in result["penalty_lines"] if each["value"] or each["computed_value"]],
        [_dow_line("Credit", each) for each in result["credit_lines"] if each["value"] < 1],
        [_dow_improvement(each) for each in result["improvements"]],
    )
    return [fact_table(facts), *(listing(rows) for rows in listings if rows), DOW_SCOPE]


def _dow_line(heading: str, line: Json) -> Json:
    origin = words(line["option"] or line["origin"])
    if line["origin"] == "entered" and line["computed_value"]:
        origin += f", in place of {shown(line['computed_value'])}"
    return {heading: words(line["key"]), "Value": line["value"], "From": origin}


def _dow_improvement(after: Json) -> Json:
    return {
        "Improvement": after["name"],
        "Index": after["fire_explosion_index"],
        "Credit": after["loss_control_credit"],
        "Total loss (USD)": after["total_loss_usd"],
        "Reduction (USD)": after["loss_reduction_usd"],
        "Cost (USD)": after["cost_usd"],
        "Reduction / cost": after["loss_reduction_per_cost"],
    }


_SOURCE_TERM = {
    "mass_flow_kg_per_s": ("Mass flow", "kg/s"),
    "jet_velocity_m_per_s": ("Jet velocity", "m/s"),
    "flash_fraction": ("Flash fraction", ""),
    "pool_diameter_m": ("Pool diameter", "m"),
    "flame_length_m": ("Flame length", "m"),
    "radius_m": ("Radius", "m"),
    "radiated_power_kw": ("Radiated power", "kW"),
    "surface_emissive_power_kw_per_m2": ("Emissive power", "kW/m2"),
    "potential_impact_radius_m": ("Potential impact radius", "m"),
    "exposure_time_s": ("Exposure", "s"),
    "energy_mj": ("Energy", "MJ"),
    "tnt_mass_kg": ("TNT mass", "kg"),
}
_THRESHOLD_UNITS = {"heat_flux": "kW/m2", "thermal_dose": "tdu", "overpressure": "mbar", "concentration": "by volume"}
_TARGET_COLUMNS = {
    "distance_m": "Target (m)",
    "heat_flux_kw_per_m2": "Flux (kW/m2)",
    "thermal_dose_tdu": "Dose (tdu)",
    "overpressure_mbar": "Overpressure (mbar)",
    "lethality": "Lethality",
}


def effects(result: Json) -> list[str]:
    facts = {"Model": MODELS[result["model"]]}
    facts |= {label: shown(result[key], unit) for key, (label, unit) in _SOURCE_TERM.items() if key in result}
    zones = [
        _zone(shown(each["threshold"], _THRESHOLD_UNITS[each["quantity"]]), each) for each in result["contours"]
    ] + [_zone(f"{100 * each['lethality']:g} % die", each) for each in result.get("lethality_distances", [])]
    targets = [{_TARGET_COLUMNS[key]: value for key, value in each.items()} for each in result.get("targets", [])]
    return [fact_table(facts), *(listing(rows) for rows in (zones, targets) if rows), EFFECTS_SCOPE]


def _zone(threshold: str, zone: Json) -> Json:
    meaning = MEANINGS.get(zone.get("meaning", ""), "")
    return {"Threshold": threshold, "Distance (m)": zone["distance_m"] or "not reached", "Meaning": meaning}
