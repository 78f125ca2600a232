"""The example sites' damage reviews."""

from apps.accounts.models import Site
from apps.core.rights import Actor
from apps.core.services import record_save
from apps.demo.damage import damage_load, steel_load
from apps.equipment.models import Equipment
from apps.reviews.models import Exposure
from apps.reviews.services import decision_make, proposals_accept

_PUBLISHED = "As in the published study."
# The mechanism, the decision and its reason. The study is silent on the others, which stay undecided.
_EL_MERK = (
    ("co2_corrosion", "active", _PUBLISHED),
    ("sour_water_corrosion", "dismissed", "The published study screens it in, then drops it. H₂S is 1.6 ppmv."),
)
_ANSWERS = (
    *("free_water", "stagnant_water", "cooling_water", "solids", "co2", "h2s", "hydrogen", "oxygen"),
    *("hcl", "hf", "sulfuric_acid", "caustic", "amine", "sulfur_in_oil", "sulfur_compounds"),
)
# Whatever is neither here nor shown by the loop's chemistry is absent.
_STREAMS: dict[str, dict[str, float]] = {
    "Wet gas": {"free_water": True, "ph": 5.2, "chloride_mg_per_l": 300},
    "Sour gas": {"free_water": True, "ph": 4.8, "chloride_mg_per_l": 300, "h2s_in_water_mg_per_l": 1400},
    "Crude": {"stagnant_water": True, "solids": True, "co2": True, "sulfur_in_oil": True, "ph": 6.2},
    "Water": {"stagnant_water": True, "oxygen": True},
}
# Left without a review, to be tried by hand.
_UNREVIEWED = ("V-104", "E-302", "F-501")


def reviews_load(*, actor: Actor, el_merk: Site, plant: Site) -> None:
    """Call it before the sites are assessed."""
    el_merk_review(actor, el_merk.equipment.get())
    for loop in plant.loops.all():
        for name, value in _STREAMS.get(loop.name, {}).items():
            setattr(loop, name, value)
        stream = loop.stream()
        for name in set(_ANSWERS) - set(stream.implied()):
            setattr(loop, name, bool(getattr(stream, name)))
        record_save(actor=actor, record=loop)
    for equipment in plant.equipment.all():
        _invented_review(actor, equipment)


def el_merk_review(actor: Actor, vessel: Equipment) -> None:
    """Its process facts are in the fixture. The study gives no minimum design temperature."""
    record_save(actor=actor, record=Exposure(equipment=vessel, soil_contact=False))
    for mechanism, state, reason in _EL_MERK:
        decision_make(actor=actor, equipment=vessel, mechanism=mechanism, state=state, reason=reason)
    # The study puts both on the same metal, which is either bare or insulated.
    for mechanism, outside in (("external_corrosion", "bare"), ("cui", "insulated")):
        walls = list(vessel.components.filter(outside=outside))
        decision_make(
            actor=actor, equipment=vessel, mechanism=mechanism, state="active", reason=_PUBLISHED, components=walls
        )
    body = list(vessel.components.filter(kind__in=["shell", "head"]))
    decision_make(actor=actor, equipment=vessel, mechanism="mic", state="potential", reason=_PUBLISHED, components=body)


def _invented_review(actor: Actor, equipment: Equipment) -> None:
    steel_load(actor, equipment)
    if not equipment.material_family:
        equipment.material_family = "carbon_steel"
        record_save(actor=actor, record=equipment)
    if equipment.tag in _UNREVIEWED:
        return
    exposure = Exposure(
        equipment=equipment,
        minimum_design_temperature_c=-29,
        lowest_upset_temperature_c=-42 if equipment.loop and equipment.loop.name == "LPG" else -5,
        soil_contact=False,
        vibration=False if equipment.is_piping else None,
    )
    record_save(actor=actor, record=exposure)
    proposals_accept(actor=actor, equipment=equipment)
    damage_load(actor, equipment)
