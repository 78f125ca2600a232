"""The invented plant's cracking, hydrogen attack and brittle fracture."""

from typing import Any

from apps.core.rights import Actor
from apps.core.services import record_save
from apps.equipment.models import DamageFacts, Equipment

# The plate, the nozzle and their family, where they are not carbon steel.
_STEELS = {"R-301": ("SA-387 11", "SA-335 P11", "cr_mo_1_to_3"), "E-303": ("SA-204 B", "SA-335 P1", "c_half_mo")}
_SOUR: dict[str, dict[str, Any]] = {
    "sulfide_stress_cracking": {"weld_hardness_hb": 190},
    "hic_sohic_h2s": {"steel": "low_sulfur", "process_variables": True},
}
_NORMALISED = {"brittle_fracture": {"exemption_curve": "d"}}
# The sour gas line is left without its facts, to be tried by hand.
_FACTS: dict[str, dict[str, dict[str, Any]]] = {
    "C-201": _SOUR,
    "V-201": _SOUR | {"hic_sohic_h2s": {"steel": "high_sulfur"}},
    "V-203": _SOUR,
    "R-301": {"htha": {"nelson_temperature_c": 530}},
    "E-303": {"htha": {}},
    **dict.fromkeys(("C-402", "V-401", "E-401", "P-401"), _NORMALISED),
    "C-401": {"brittle_fracture": {"reference_temperature_c": -80, "note": "Impact tests of the plates"}},
    "V-402": {"brittle_fracture": {"exemption_curve": "b"}},
}
# The welds of these were searched for cracks whenever they were inspected.
_CRACK_GRADES = {"C-201": "b", "V-201": "c", "V-203": "c"}


def steel_load(actor: Actor, equipment: Equipment) -> None:
    if equipment.tag not in _STEELS:
        return
    equipment.material, of_nozzle, equipment.material_family = _STEELS[equipment.tag]
    record_save(actor=actor, record=equipment)
    for nozzle in equipment.components.filter(kind="nozzle"):
        nozzle.material = of_nozzle
        record_save(actor=actor, record=nozzle)


def damage_load(actor: Actor, equipment: Equipment) -> None:
    for mechanism, facts in _FACTS.get(equipment.tag, {}).items():
        record_save(actor=actor, record=DamageFacts(equipment=equipment, mechanism=mechanism, **facts))
    for inspection in equipment.inspections.all() if equipment.tag in _CRACK_GRADES else ():
        inspection.grades |= dict.fromkeys(_SOUR, _CRACK_GRADES[equipment.tag])
        inspection.techniques = [*inspection.techniques, "ut_angle"]
        record_save(actor=actor, record=inspection, reason="The welds were also searched for cracks.")
