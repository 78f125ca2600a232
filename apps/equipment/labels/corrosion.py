from django.utils.translation import gettext_lazy as _

WALL_LOSS = {
    "thinning": _("Thinning"),
    "external_corrosion": _("External corrosion"),
    "cui": _("Corrosion under insulation"),
}
CRACKING = {
    "external_chloride_cracking": _("External chloride cracking"),
    "cui_chloride_cracking": _("Chloride cracking under insulation"),
    "caustic_cracking": _("Caustic cracking"),
    "amine_cracking": _("Amine cracking"),
    "sulfide_stress_cracking": _("Sulfide stress cracking"),
    "hic_sohic_h2s": _("Hydrogen-induced cracking in wet H₂S"),
    "carbonate_cracking": _("Alkaline carbonate cracking"),
    "polythionic_cracking": _("Polythionic acid cracking"),
    "chloride_cracking": _("Chloride cracking"),
    "hsc_hf": _("Hydrogen stress cracking in HF"),
    "hic_sohic_hf": _("Hydrogen-induced cracking in HF"),
}
# Those that an inspection is graded for. No inspection lowers the factor of any other.
GRADED = WALL_LOSS | CRACKING
MECHANISMS = GRADED | {
    "htha": _("High-temperature hydrogen attack"),
    "brittle_fracture": _("Brittle fracture"),
    "low_alloy_embrittlement": _("Low-alloy steel embrittlement"),
    "embrittlement_885f": _("475 °C (885 °F) embrittlement"),
    "sigma_embrittlement": _("Sigma-phase embrittlement"),
    "mechanical_fatigue": _("Vibration fatigue of piping"),
}
OUTSIDES = {
    "bare": _("Bare or painted"),
    "insulated": _("Insulated"),
    "immune": _("Does not rust (stainless)"),
}
EXTENTS = {"general": _("General"), "local": _("Local")}
CONFIDENCES = {
    "low": _("Low: from tables or literature"),
    "medium": _("Medium: from tests, coupons or a first survey"),
    "high": _("High: from repeated field readings"),
}
HOT_SPOTS = {
    "none": _("None"),
    "inspected": _("Yes, with a highly effective local inspection"),
    "not_inspected": _("Yes, without such an inspection"),
}
DRIVERS = {
    "severe": _("Severe: wet over 60 percent of the time"),
    "moderate": _("Moderate: wet 30 to 60 percent of the time"),
    "mild": _("Mild: wet under 30 percent of the time"),
    "dry": _("Dry: hardly ever wet"),
}
COATING_QUALITIES = {
    "none": _("None, or primer only"),
    "medium": _("Medium: lasts 5 years"),
    "high": _("High: lasts 15 years"),
}
RATINGS = {
    "below_average": _("Below average"),
    "average": _("Average"),
    "above_average": _("Above average"),
}
INSULATION_TYPES = {
    "unknown": _("Unknown"),
    "mineral_wool": _("Mineral wool"),
    "water_resistant_mineral_wool": _("Water-resistant mineral wool"),
    "fiberglass": _("Fibreglass"),
    "type_e_fiberglass": _("Type E fibreglass"),
    "calcium_silicate": _("Calcium silicate"),
    "cellular_glass": _("Cellular glass"),
    "expanded_perlite": _("Expanded perlite"),
    "flexible_aerogel": _("Flexible aerogel"),
    "microporous_blanket": _("Microporous blanket"),
    "intumescent_coating": _("Intumescent coating"),
    "cementitious_coating": _("Cementitious coating"),
    "asbestos": _("Asbestos"),
}
LINER_TYPES = {
    "organic_low": _("Organic, sprayed, up to 1 mm (1 to 3 years)"),
    "organic_medium": _("Organic, filled, up to 2 mm (3 to 5 years)"),
    "organic_high": _("Organic, reinforced, 2 mm or more (5 to 10 years)"),
    "alloy_strip": _("Alloy strip (5 to 15 years)"),
    "refractory": _("Refractory or ceramic (1 to 5 years)"),
    "glass": _("Glass (5 to 10 years)"),
    "acid_brick": _("Acid brick (10 to 20 years)"),
}
LINER_CONDITIONS = {"good": _("Good"), "average": _("Average"), "poor": _("Poor")}
