"""The hazards that seed a line's HAZID worksheet."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.tables import read_table

_NAMES = {
    "external_corrosion": gettext_noop("External corrosion"),
    "internal_corrosion": gettext_noop("Internal corrosion"),
    "erosion": gettext_noop("Erosion"),
    "cracking": gettext_noop("Cracking"),
    "manufacturing_defect": gettext_noop("Manufacturing defect in pipe or equipment"),
    "construction_defect": gettext_noop("Construction defect in a weld or the coating"),
    "overpressure": gettext_noop("Accidental overpressure"),
    "hot_tap_error": gettext_noop("Hot tap made in error"),
    "block_valve_leak": gettext_noop("Leak at a block valve"),
    "pig_trap_leak": gettext_noop("Leak at a pig trap"),
    "third_party_works": gettext_noop("Excavation, drilling, farming or drainage works"),
    "sabotage": gettext_noop("Sabotage or vandalism"),
    "domino_with_site": gettext_noop("Domino effect to or from an industrial site"),
    "domino_with_pipeline": gettext_noop("Domino effect to or from a parallel pipeline"),
    "leak_near_road": gettext_noop("Leak near a road"),
    "leak_near_flare": gettext_noop("Leak near a flare"),
    "leak_near_power_line": gettext_noop("Leak near a high-voltage line"),
    "earthquake": gettext_noop("Earthquake"),
    "sandstorm": gettext_noop("Sandstorm"),
    "flood": gettext_noop("Flood or heavy rain"),
    "landslide": gettext_noop("Landslide"),
    "bank_erosion": gettext_noop("Bank erosion"),
    "lightning": gettext_noop("Lightning"),
    "asphyxia_or_toxicity": gettext_noop("Asphyxia or toxicity"),
}


def hazard_checklist() -> list[Json]:
    """`name` is in English, for the caller to translate."""
    rows = read_table("pipeline-risk/hazard_checklist")
    return [{"group": row["group"], "hazard": row["hazard"], "name": _NAMES[row["hazard"]]} for row in rows]
