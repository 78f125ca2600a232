"""The one map from the screened mechanisms to the damage factors that model them."""

from pressureguard.engine.rbi.screening.rules import mechanisms

# These eat the wall from a side that neither a loop's estimate nor readings above ground tell of.
_UNSEEN = ("soil_corrosion", "tank_bottom_corrosion")

# Every damage factor but thinning models one screened mechanism.
SCREENED_AS = {
    "external_corrosion": "external_corrosion",
    "cui": "cui",
    "external_chloride_cracking": "external_chloride_scc",
    "cui_chloride_cracking": "cui_chloride_scc",
    "caustic_cracking": "caustic_scc",
    "amine_cracking": "amine_scc",
    "sulfide_stress_cracking": "ssc",
    "hic_sohic_h2s": "hic_sohic_h2s",
    "carbonate_cracking": "carbonate_scc",
    "polythionic_cracking": "polythionic_scc",
    "chloride_cracking": "chloride_scc",
    "hsc_hf": "hsc_hf",
    "hic_sohic_hf": "hic_sohic_hf",
    "htha": "htha",
    "brittle_fracture": "brittle_fracture",
    "low_alloy_embrittlement": "temper_embrittlement",
    "embrittlement_885f": "embrittlement_475c",
    "sigma_embrittlement": "sigma_embrittlement",
    "mechanical_fatigue": "piping_fatigue",
}
# The values are keys of the `mechanisms` in the input of `rbi`. A mechanism that is not here has no damage factor.
DAMAGE_FACTORS = {
    **{name: "thinning" for name, row in mechanisms().items() if row["family"] == "thinning" and name not in _UNSEEN},
    "lining_damage": "thinning",
    **{name: factor for factor, name in SCREENED_AS.items()},
}
LOCALISED = frozenset(name for name, row in mechanisms().items() if row["effectiveness_table"] == "local_thinning")


def removable_factor(mechanism: str) -> str | None:
    """The factor that dismissing `mechanism` takes out of the calculation. Thinning always stays."""
    factor = DAMAGE_FACTORS.get(mechanism)
    return None if factor == "thinning" else factor
