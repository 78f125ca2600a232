"""What a leak of a component would release, and onto whom."""

from apps.equipment.models import Component
from apps.inspections.analysis import stated
from apps.rbi.inputs.blanks import COSTS
from pressureguard.engine.inputs import Json

_FACTS = (
    *("fluid", "stored_phase", "operating_pressure_mpa", "component_mass_kg", "inventory_mass_kg"),
    *("detection", "isolation", "mitigation"),
    *("liquid_density_kg_per_m3", "molar_mass_kg_per_kmol", "heat_capacity_ratio", "autoignition_temperature_c"),
)


def consequence_input(component: Component) -> Json:
    unit = component.equipment.unit
    given = stated(
        {name: component.fact(name) for name in _FACTS} | {"people": unit.people, "unit_area_m2": unit.area_m2}
    )
    if toxics := component.fact("loop").toxics.all():
        given["toxics"] = [{"chemical": each.chemical, "mass_fraction": each.mass_fraction} for each in toxics]
    if costs := stated({name: component.fact(name) for name in COSTS}):
        adjustments = {name: component.fact(name) for name in ("escalation_factor", "outage_multiplier")}
        given["costs"] = costs | stated(adjustments | {"material": component.fact("repair_material")})
    return given
