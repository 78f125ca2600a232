"""The fluid, its flux through a hole, and the factors that all four holes share."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.worksheet import Writer, table_row
from apps.equipment.labels.fluids import DETECTION, FLUIDS, ISOLATION, MITIGATION, PHASES
from pressureguard.engine.rbi.consequence.flow import ATMOSPHERE_PA, GAS_CONSTANT_J_PER_MOL_K

RELEASE_TYPES = {"continuous": gettext_lazy("Continuous"), "instantaneous": gettext_lazy("Instantaneous")}
_CURVES = {
    ("component", "not_likely"): gettext_lazy("Damage curve without autoignition: {release}"),
    ("component", "likely"): gettext_lazy("Damage curve with autoignition: {release}"),
    ("injury", "not_likely"): gettext_lazy("Injury curve without autoignition: {release}"),
    ("injury", "likely"): gettext_lazy("Injury curve with autoignition: {release}"),
}
_HEAT_CAPACITIES = {
    "cubic": "c_a + c_b × T_K + c_c × T_K² + c_d × T_K³",
    "hyperbolic": "(c_a + c_b × (c_c / T_K / sinh(c_c / T_K))² + c_d × (c_e / T_K / cosh(c_e / T_K))²) / 1000",
}
_GAS_REGIMES = {
    "sonic": (gettext_lazy("Sonic"), "P_abs > P_t", "k × (2 / (k + 1))^((k + 1) / (k − 1))"),
    "subsonic": (
        gettext_lazy("Subsonic"),
        "P_abs ≤ P_t",
        "2 × k / (k − 1) × (P_atm / P_abs)^(2 / k) × (1 − (P_atm / P_abs)^((k − 1) / k))",
    ),
}


def write_flux(w: Writer) -> None:
    w.word("fluid", _("Representative fluid"), FLUIDS[w["fluid"]], _("From the records."))
    w.word("stored_phase", _("Stored phase"), PHASES[w["stored_phase"]], _("Selects the flow equation."))
    final = _("Selects the area curves. Liquid only if it is stored as a liquid and stays one in the open.")
    w.word("final_phase", _("Phase once released"), PHASES[w["final_phase"]], final)
    w.entered("operating_pressure_mpa", _("Operating pressure"), "P_op")
    w.entered("operating_temperature_c", _("Operating temperature"), "θ_op")
    w.given("discharge_coefficient", _("Discharge coefficient"), "C_d", _("The method's value for the stored phase."))
    if w["flow_regime"] == "liquid":
        _property(w, "liquid_density_kg_per_m3", _("Liquid density"), "ρ")
        flux = "C_d × √(2 × ρ × P_op × 1e6)"
    else:
        _heat_capacity_ratio(w)
        _gas_regime(w)
        flux = "C_d × P_abs × 1e6 × √(M × ψ / (1000 × R × T_K))"
    w.derived("mass_flux_kg_per_s_m2", _("Mass flux"), f"G = {flux}")
    w.derived("maximum_feed_rate_kg_per_s", _("Largest feed"), "W_max = G × 0.03245", _("The flow of an 8-inch hole."))
    w.entered("component_mass_kg", _("Mass in the component"), "m_comp")
    w.entered("inventory_mass_kg", _("Mass between isolation valves"), "m_inv")


def _property(w: Writer, path: str, label: str, symbol: str) -> None:
    source = table_row("fluids", w["fluid"]) if w["input"].get(path) is None else _("From the records.")
    w.given(path, label, symbol, source)


def _heat_capacity_ratio(w: Writer) -> None:
    _property(w, "molar_mass_kg_per_kmol", _("Molar mass"), "M")
    w.derived("temperature_k", _("Absolute temperature"), "T_K = θ_op + 273.15", unit="K")
    unit = "J/(mol·K)"
    w.given("gas_constant", _("Gas constant"), "R", _("A constant."), value=GAS_CONSTANT_J_PER_MOL_K, unit=unit)
    ratio = "heat_capacity_ratio", _("Heat capacity ratio")
    if not (fit := w["heat_capacity_constants"]):
        w.entered(*ratio, "k")
        return
    constants = {f"c_{letter}": fit[letter] for letter in "abcde" if letter in fit}
    w.row("heat_capacity_constants", _("Heat capacity constants"), constants, table_row("fluids", w["fluid"]))
    equation = f"C_p = max({_HEAT_CAPACITIES[fit['equation']]}, 2.5 × R)"
    w.derived("heat_capacity_j_per_mol_k", _("Heat capacity"), equation, unit=unit)
    w.derived(*ratio, "k = C_p / (C_p − R)")


def _gas_regime(w: Writer) -> None:
    w.given("atmosphere_mpa", _("Atmospheric pressure"), "P_atm", _("A constant."), value=ATMOSPHERE_PA / 1e6)
    # Under other paths, or they would also be shown in bar, which everywhere else means gauge.
    absolute, transition = w["absolute_pressure_mpa"], w["transition_absolute_pressure_mpa"]
    w.derived("absolute_mpa", _("Absolute pressure"), "P_abs = P_op + P_atm", value=absolute)
    equation = "P_t = P_atm × ((k + 1) / 2)^(k / (k − 1))"
    w.derived("transition_mpa", _("Absolute pressure for sonic flow"), equation, value=transition)
    name, condition, term = _GAS_REGIMES[w["flow_regime"]]
    w.word("flow_regime", _("Flow"), name, when=condition)
    w.derived("gas_flow_term", _("Flow term"), f"ψ = {term}")


def write_factors(w: Writer) -> None:
    w.word("detection", _("Detection"), w["detection"].upper(), DETECTION[w["detection"]])
    w.word("isolation", _("Isolation"), w["isolation"].upper(), ISOLATION[w["isolation"]])
    row = table_row("detection_isolation", w["detection"], w["isolation"])
    w.given("detection_isolation_factor", _("Reduction by detection and isolation"), "f_di", row)
    if w["flammable_constants"]:
        _fire(w)
    if acid := w["acid_constants"]:
        row = table_row("acid_caustic_constants", acid["pressure_class"])
        w.row("acid_constants", _("Splash curve"), {"a": acid["a_m2"], "b": acid["b"]}, row)
    _evaporation(w)
    frequencies = {f"gff_{number}": hole["frequency_per_year"] for number, hole in enumerate(w["holes"], 1)}
    row = table_row("generic_failure_frequency", w["type"])
    w.row("frequencies", _("Frequencies of the four holes"), frequencies, row, _("/yr"))
    w.derived("total_frequency_per_year", _("Their sum"), f"gff_sum = {' + '.join(frequencies)}")


def _fire(w: Writer) -> None:
    source = f"{MITIGATION[w['mitigation']]}. {table_row('mitigation', w['mitigation'])}"
    w.given("mitigation_factor", _("Reduction of fire areas by mitigation"), "f_mit", source)
    _property(w, "autoignition_temperature_c", _("Autoignition temperature"), "AIT")
    blend = "autoignition_blend", _("Weight of autoignition")
    if w.known("AIT"):
        w.derived(*blend, "f_ait = min(max((θ_op − AIT + 55.6) / 111.2, 0), 1)")
    else:
        w.given(*blend, "f_ait", _("The fluid ignites in air."))
    for number, curve in enumerate(w["flammable_constants"], 1):
        label = _CURVES[curve["target"], curve["autoignition"]].format(
            release=RELEASE_TYPES[curve["release_type"]].lower()
        )
        ignition = "not_likely" if curve["substituted"] else curve["autoignition"]
        source = table_row(
            "flammable_constants", w["fluid"], w["final_phase"], curve["target"], curve["release_type"], ignition
        )
        if curve["substituted"]:
            source += " " + _("The table has no row with autoignition.")
        w.row(f"curve.{number}", label, {f"a_{number}": curve["a_m2"], f"b_{number}": curve["b"]}, source)


def _evaporation(w: Writer) -> None:
    evaporated = "evaporated_fraction", _("Share of a spill that evaporates")
    if w["final_phase"] == "gas":
        w.given(*evaporated, "f_ev", _("The fluid is a gas once released."))
        return
    _property(w, "normal_boiling_point_c", _("Normal boiling point"), "NBP")
    w.derived("evaporation_boiling_point_f", _("Boiling point in Fahrenheit"), "X = 1.8 × NBP + 32", unit="°F")
    if w.known("X"):
        fit = "−7.1408 + 8.5827e-3 × X − 3.5594e-6 × X² + 2331.1 / X − 203545 / X²"
        w.derived(*evaporated, f"f_ev = min(max({fit}, 0), 1)")
    else:
        w.given(*evaporated, "f_ev", _("The fluid boils below 93 °C."))
