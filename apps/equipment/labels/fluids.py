from django.utils.translation import gettext_lazy as _

FLUIDS = {
    "c1-c2": _("C1-C2: methane, ethane, ethylene, LNG, fuel gas"),
    "c3-c4": _("C3-C4: propane, butane, LPG"),
    "c5": _("C5: pentane"),
    "c6-c8": _("C6-C8: gasoline, naphtha, heptane"),
    "c9-c12": _("C9-C12: diesel, kerosene"),
    "c13-c16": _("C13-C16: jet fuel, atmospheric gas oil"),
    "c17-c25": _("C17-C25: gas oil, typical crude"),
    "c25+": _("C25+: residuum, heavy crude, lube oil"),
    "water": _("Water"),
    "steam": _("Steam"),
    "acid_caustic": _("Acid or caustic (splash only)"),
    "hydrogen": _("Hydrogen"),
    "hydrogen_sulfide": _("Hydrogen sulfide (H₂S)"),
    "pyrophoric": _("Pyrophoric: ignites in air"),
    "aromatics": _("Aromatics: benzene, toluene, xylene, cumene"),
    "styrene": _("Styrene"),
    "methanol": _("Methanol"),
    "carbon_monoxide": _("Carbon monoxide (CO)"),
    "diethyl_ether": _("Diethyl ether"),
    "propylene_oxide": _("Propylene oxide"),
    "ethoxyethyl_acetate": _("Ethoxyethyl acetate"),
    "ethoxyethanol": _("Ethoxyethanol"),
    "ethylene_glycol": _("Ethylene glycol"),
    "ethylene_oxide": _("Ethylene oxide"),
    "hydrogen_fluoride": _("Hydrogen fluoride (HF)"),
    "ammonia": _("Ammonia (NH₃)"),
    "chlorine": _("Chlorine (Cl₂)"),
    "hydrogen_chloride": _("Hydrogen chloride (HCl)"),
    "nitric_acid": _("Nitric acid (HNO₃)"),
    "nitrogen_dioxide": _("Nitrogen dioxide (NO₂)"),
    "phosgene": _("Phosgene"),
    "toluene_diisocyanate": _("Toluene diisocyanate (TDI)"),
    "aluminum_chloride": _("Aluminium chloride (AlCl₃)"),
}
PHASES = {"gas": _("Gas"), "liquid": _("Liquid")}
DETECTION = {
    "a": _("A: instruments detect the loss from process conditions"),
    "b": _("B: well-placed leak detectors"),
    "c": _("C: sight, cameras or marginal coverage"),
}
ISOLATION = {
    "a": _("A: automatic"),
    "b": _("B: by an operator, from a safe place"),
    "c": _("C: manual valves"),
}
MITIGATION = {
    "none": _("No system"),
    "blowdown": _("Inventory blowdown (needs isolation A or B)"),
    "deluge": _("Fire water deluge and monitors"),
    "monitors": _("Fire water monitors only"),
    "foam": _("Foam spray"),
}
MONITORED_CORROSION = {
    "hydrochloric_acid": _("Hydrochloric acid"),
    "sulfidic_naphthenic": _("Sulfidic or naphthenic acid, at high temperature"),
    "h2s_h2": _("H₂S and H₂, at high temperature"),
    "sulfuric_acid_low_velocity": _("Sulfuric acid, low velocity"),
    "sulfuric_acid_high_velocity": _("Sulfuric acid, high velocity"),
    "hydrofluoric_acid": _("Hydrofluoric acid"),
    "sour_water_low_velocity": _("Sour water, low velocity"),
    "sour_water_high_velocity": _("Sour water, high velocity"),
    "amine_low_velocity": _("Amine, low velocity"),
    "amine_high_velocity": _("Amine, high velocity"),
    "other": _("Other, CO₂ included (earns no credit)"),
}
