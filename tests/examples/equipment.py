from apps.core.services import record_save
from apps.equipment.models import DamageFacts, Material, MaterialStrength, Toxic

PAGES = {
    **dict.fromkeys(["location-add", "location-edit", "location-delete"], "inspector"),
    **dict.fromkeys(["equipment-copy", "equipment-retire", "equipment-service", "component-replace"], "engineer"),
}


def add(vessel, actor):
    record_save(actor=actor, record=Toxic(loop=vessel.loop, chemical="ammonia", mass_fraction=0.1))
    steel = {"name": "A42 CP", "family": "carbon_steel", "tensile_strength_mpa": 410, "reference": "Certificate"}
    material = record_save(actor=actor, record=Material(organisation=vessel.site.organisation, **steel))
    strength = MaterialStrength(material=material, temperature_c=100, yield_strength_mpa=220, reference="Certificate")
    record_save(actor=actor, record=strength)
    record_save(actor=actor, record=DamageFacts(equipment=vessel, mechanism="caustic_cracking", susceptibility="none"))
