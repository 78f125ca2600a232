"""What a reader must know before relying on the index or the losses."""

from collections.abc import Iterator

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.safety.dow.curves import HIGHEST_HAZARDS_FACTOR, OUTAGE_CURVES, OUTAGE_RANGE, OUTAGE_TABLE
from pressureguard.engine.safety.dow.inputs import SUBSTANCES, SUBSTANCES_TABLE, DowInput
from pressureguard.engine.safety.dow.items import PENALTIES
from pressureguard.engine.safety.dow.materials import Contents, flammability_of
from pressureguard.engine.tables import recalled_warnings

WARNINGS = {
    "hazards_factor_capped": gettext_noop(
        "The unit hazards factor is capped at 8. That the cap also holds for the index and the radius is unverified, "
        "so their uncapped values are given too."
    ),
    "material_factor_raised": gettext_noop(
        "The material factor is raised because the temperature is above 60 °C. This is the cautious reading of an "
        "unverified rule: enter the material factor to replace it."
    ),
    "minor_component_passed_over": gettext_noop(
        "A component has a higher material factor than the one used, but is under 5 % of the mass. That limit is "
        "unverified."
    ),
    "governing_material_does_not_burn": gettext_noop(
        "The governing material does not burn, but another component does. The penalties follow the governing "
        "material: check those for pressure, quantity and fired equipment."
    ),
    "flammability_rating_low": gettext_noop(
        "The flammability rating is lower than the flash and boiling points would give. Check it."
    ),
    "liquid_above_boiling_point": gettext_noop(
        "The liquid is above the boiling point of its governing material, so it is treated as a liquefied gas. For a "
        "mixture, check that boiling point."
    ),
    "small_inventory": gettext_noop("The inventory is below 500 kg. The index overstates the hazard of small units."),
    "penalty_below_computed": gettext_noop(
        "An entered penalty is lower than the one computed from the unit's data. The worksheet shows both."
    ),
    "pressure_adjustment_unverified": gettext_noop(
        "The pressure penalty is adjusted for the state of the fluid or for the relief setting, by unverified rules."
    ),
    "quantity_held_at_top": gettext_noop(
        "The quantity is beyond the end of its curve, so its penalty is held at the curve's highest value."
    ),
    "solid_quantity_unverified": gettext_noop(
        "The scale and the upper limit of the quantity curves for solids are unverified, as is the factor of 6 for an "
        "unstable solid."
    ),
    "heat_of_decomposition_not_given": gettext_noop(
        "An unstable component has no heat of decomposition, so only its heat of combustion counts. The quantity "
        "penalty may be too low."
    ),
    "decomposition_factor_unverified": gettext_noop(
        "An unstable component counts for 6 times its heat of decomposition. That factor is unverified."
    ),
    "fired_equipment_rule_unverified": gettext_noop(
        "The fired-equipment penalty rests on an unverified rule: its floor of 0.1, its value of 1 for the heater "
        "itself, or its halving for a pressure burner."
    ),
    "drainage_credit_with_penalty": gettext_noop(
        "A drainage credit is claimed, although the full drainage penalty says that a spill stays around the equipment."
    ),
    "equipment_value_not_given": gettext_noop(
        "No value is given for the equipment, so the property damage and the total loss are not estimated."
    ),
    "interruption_not_counted": gettext_noop(
        "No production value is given, so the total loss leaves out the business interruption."
    ),
    "outage_beyond_chart": gettext_noop(
        "The property damage is outside 0.1 to 100 million dollars of 1986, so the outage curves are extrapolated."
    ),
    "escalation_since_1986_not_given": gettext_noop(
        "The escalation since 1986 is 1, so the curves read today's dollars as those of 1986 and give a longer outage."
    ),
    "outage_basis_unverified": gettext_noop(
        "That the outage curves are in dollars of 1986 is unverified, as is the slope of the lower curve."
    ),
    "improvement_without_effect": gettext_noop(
        "This improvement changes neither the index nor the loss. An entered penalty, for one, does not follow the "
        "unit's data."
    ),
}
_SMALL_BELOW_KG = 500
# The form is filled in to two decimals.
_SAME_PENALTY = 0.005


def raised(**applying: object) -> list[Json]:
    return [{"code": code} for code, applies in applying.items() if applies]


def unit_warnings(unit: DowInput, contents: Contents, result: Json) -> Iterator[Json]:
    """All but those that a single line of the form carries."""
    shortfalls = [(line["computed_value"] or 0) - line["value"] for line in result["penalty_lines"]]
    keeps_spills = result["penalties"]["drainage"] == PENALTIES["drainage"].maximum
    yield from raised(
        hazards_factor_capped=result["unit_hazards_factor_uncapped"] > HIGHEST_HAZARDS_FACTOR + ROUNDING,
        small_inventory=unit.inventory_kg is not None and unit.inventory_kg < _SMALL_BELOW_KG,
        penalty_below_computed=max(shortfalls) > _SAME_PENALTY,
        drainage_credit_with_penalty=keeps_spills and result["credits"]["drainage"] < 1,
    )
    yield from _of_materials(unit, contents)
    yield from _of_losses(unit, result)


def _of_materials(unit: DowInput, contents: Contents) -> Iterator[Json]:
    governing, parts, is_computed = contents.governing, contents.components, not contents.is_factor_entered
    highest = max(each.material_factor for each in parts)
    yield from raised(
        material_factor_raised=is_computed and governing.material_factor > governing.ambient_material_factor,
        minor_component_passed_over=is_computed and highest > governing.material_factor,
        governing_material_does_not_burn=not contents.burns and any(each.flammability_rating for each in parts),
        liquid_above_boiling_point=unit.is_liquid and contents.above_boiling,
    )
    for each in parts:
        derived = 0 if each.flash_point_c is None else flammability_of(each.flash_point_c, each.boiling_point_c)
        found = raised(flammability_rating_low=not unit.is_solid and derived > each.ambient_flammability_rating)
        if each.substance:
            found += recalled_warnings(SUBSTANCES_TABLE, SUBSTANCES[each.substance])
        yield from (warning | {"component": each.name} for warning in found)


def _of_losses(unit: DowInput, result: Json) -> list[Json]:
    if (damage := result["property_damage_1986_musd"]) is None:
        return raised(equipment_value_not_given=unit.inventory_value_usd or unit.production_value_usd_per_month)
    used = [OUTAGE_CURVES[curve]] if (curve := result["outage_curve"]) else []
    return raised(
        interruption_not_counted=result["business_interruption_usd"] is None,
        outage_beyond_chart=not OUTAGE_RANGE[0] <= damage <= OUTAGE_RANGE[1],
        escalation_since_1986_not_given=unit.escalation_since_1986 == 1,
        outage_basis_unverified=True,
    ) + recalled_warnings(OUTAGE_TABLE, *used)
