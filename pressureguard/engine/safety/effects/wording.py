"""The sentences of `effects`, by the codes that a result holds, and the limits that its warnings state."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop

IDEAL_UP_TO_MPA, LARGEST_JET_KG_PER_S, LARGEST_POOL_M, LONGEST_JET_CLOUD_M = 2, 100, 50, 200

SCOPE = gettext_noop(
    "Screening models for flat, open ground. Not covered: toxic clouds, hydrogen, two-phase flow in pipes, "
    "blowdown over time, pool evaporation, explosions inside equipment, fragments, terrain, obstacles and "
    "atmospheric stability."
)

MODELS = {
    "gas_orifice": gettext_noop("Isentropic flow of gas through a hole"),
    "liquid_orifice": gettext_noop("Bernoulli flow of liquid through a hole"),
    "chamberlain": gettext_noop("Chamberlain's jet flame, radiating from 20 points"),
    "stephens": gettext_noop("Stephens' crater fire of a severed gas line"),
    "yellow_book_pool": gettext_noop("Yellow Book pool fire, as a tilted cylinder"),
    "yellow_book_fireball": gettext_noop("Yellow Book fireball"),
    "multi_energy": gettext_noop("Multi-energy method"),
    "tnt": gettext_noop("TNT equivalence, at ground level"),
    "vessel_burst": gettext_noop("Energy of expansion and superheat, on the TNT curve"),
    "free_jet": gettext_noop("Dilution of a momentum jet"),
    "britter_mcquaid": gettext_noop("Britter and McQuaid's dense plume"),
}

MEANINGS = {
    "irreversible_effects": gettext_noop("Irreversible effects on people"),
    "escape_possible": gettext_noop("Escape is possible in work clothes"),
    "first_lethal_effects": gettext_noop("First lethal effects"),
    "significant_lethal_effects": gettext_noop("Significant lethal effects"),
    "significant_lethal_effects_and_domino": gettext_noop(
        "Significant lethal effects; domino effects on unprotected plant"
    ),
    "serious_harm": gettext_noop("Serious harm to people outdoors"),
    "damage_to_protected_plant": gettext_noop("Damage to protected plant"),
    "immediate_death": gettext_noop("Immediate death"),
    "broken_glass": gettext_noop("Injury from broken glass"),
    "first_structural_damage": gettext_noop("First structural damage"),
    "severe_structural_damage": gettext_noop("Severe structural damage"),
    "lfl": gettext_noop("Lower flammable limit: everyone inside is taken to die"),
    "half_lfl": gettext_noop("Half the lower flammable limit: the distance for siting"),
    "ufl": gettext_noop("Upper flammable limit"),
}

WARNINGS = {
    "ideal_gas_assumed": gettext_noop(
        "The compressibility factor is 1 above 2 MPa. For methane at 7 to 10 MPa the flow is then 5 to 8 % too low, "
        "and more at higher pressures."
    ),
    "liquid_flashes": gettext_noop(
        "The liquid flashes, so the flow is an upper bound. Spray and rain-out are not modelled."
    ),
    "flash_not_checked": gettext_noop("A property of the liquid is missing, so it is not known whether it flashes."),
    "liquid_jet_fire": gettext_noop("The jet fire is fed by a liquid, and its correlations are for gas."),
    "jet_beyond_trials": gettext_noop("The jet fire burns over 100 kg/s, beyond the trials behind its correlations."),
    "pool_beyond_trials": gettext_noop("The pool is over 50 m across, beyond the trials behind its correlations."),
    "horizontal_jet": gettext_noop(
        "For a horizontal jet, distances may be 25 % shorter than other tools give. Impingement and lift-off are not "
        "modelled. Try still air too."
    ),
    "short_rupture_exposure": gettext_noop(
        "An exposure under 60 s understates deaths from a rupture: the model takes an averaged flow and has no "
        "initial fireball."
    ),
    "blast_near_field": gettext_noop(
        "Results nearer than {distance} m are in the near field, where the blast curve is unreliable."
    ),
    "blast_far_field": gettext_noop("Results farther than {distance} m extend the blast curve beyond its end."),
    "tnt_for_a_cloud": gettext_noop("TNT overstates the blast close to a cloud."),
    "cloud_drift": gettext_noop("Distances run from the centre of the cloud. Add its drift from the leak."),
    "jet_cloud_beyond_model": gettext_noop(
        "The gas is heavier than air, or its cloud passes 200 m. The jet model ignores buoyancy, slumping and wind."
    ),
    "jet_fire_unverified": gettext_noop(
        "Unverified in the jet fire: the weights of its points, its tilt in a strong wind, and the radiative fraction "
        "of a horizontal jet or a heavy fuel."
    ),
    "rupture_fire_unverified": gettext_noop(
        "Unverified in the rupture fire: the factors 0.62, 0.33, 0.35 and 0.2. Together they give the published "
        "impact radius within 1 %."
    ),
    "jet_cloud_unverified": gettext_noop("Unverified in the jet's dilution: the constant 5.4."),
    "superheat_unverified": gettext_noop(
        "Unverified in the burst: that 14 % of the liquid's superheat goes into the blast."
    ),
    "burns_unverified": gettext_noop(
        "Unverified in the harm from heat: that 35 kW/m² always kills, the usual exposure of 20 s, and the formula "
        "for the water in the air."
    ),
}


def raised(**applying: object) -> list[Json]:
    return [{"code": code} for code, applies in applying.items() if applies]
