"""The estimate of the thinning rate from CO₂."""

from django.utils.translation import gettext as _

from apps.core.worksheet import Writer
from apps.equipment.models.damage import CO2
from apps.rbi.worksheets.mechanisms import facts

RATE = "C_CO2 × F_red"
_SYMBOLS = {
    "co2_mole_percent": "y",
    "ph": "pH",
    "wall_shear_stress_pa": "τ",
    "velocity_m_per_s": "v_m",
    "density_kg_per_m3": "ρ_m",
    "viscosity_pa_s": "μ_m",
    "roughness_mm": "ε",
    "glycol_weight_percent": "G",
    "inhibitor_efficiency_percent": "η",
}


def write(w: Writer) -> None:
    """Defines the symbols of RATE."""
    facts.write_facts(w, CO2, _SYMBOLS, "input.co2")
    w.entered("input.co2.pressure_mpa", _("Operating pressure"), "p_g")
    is_own = w["input.co2.temperature_c"] is not None
    path = "input.co2.temperature_c" if is_own else "component.operating_temperature_c"
    w.given(path, _("Metal temperature"), "θ_m", _("From the records.") if is_own else _("The operating temperature."))
    w.derived("co2.temperature_c", _("Temperature of the model"), "θ = max(θ_m, 20)")
    w.derived("co2.total_pressure_bar", _("Absolute pressure"), "p = 10 × p_g + 1.01325", unit="bar")
    w.derived("co2.partial_pressure_bar", _("Partial pressure of CO₂"), "p_CO2 = p × y / 100", unit="bar")
    fugacity = "f = p_CO2 × 10^(min(p, 250) × (0.0031 − 1.4 / (θ + 273.15)))"
    w.derived("co2.fugacity_bar", _("Fugacity of CO₂"), fugacity, unit="bar")
    if w["input.co2.ph"] is None:
        ph = "pH = 2.8686 + 0.7931 × log10(1.8 × θ + 32) − 0.57 × log10(14.5038 × p_CO2)"
        w.derived("co2.ph", _("pH of condensed water"), ph)
    if w["input.co2.wall_shear_stress_pa"] is None:
        _shear(w)
    factor = facts.read_grid(w, "co2.temperature_ph_cells", "co2_temperature_ph", ("θ", "pH"), "K")
    w.derived("co2.temperature_ph_factor", _("Factor for temperature and pH"), f"K = {factor}")
    bare = "C_CO2 = K × f^0.62 × (min(max(τ, 1), 150) / 19)^(0.146 + 0.0324 × log10(f))"
    w.derived("co2.base_rate_mm_per_year", _("Rate without glycol or inhibitor"), bare)
    reduction = "F_red = min(max((1 − G / 100)^1.6, 0.008), 1 − η / 100)"
    w.derived("co2.reduction_factor", _("Reduction by glycol or inhibitor"), reduction)


def _shear(w: Writer) -> None:
    w.entered("component.inside_diameter_mm", _("Inside diameter"), "D_m")
    w.derived("co2.reynolds", _("Reynolds number"), "Re = ρ_m × v_m × D_m / 1000 / μ_m")
    shear = "τ = 0.001375 × (1 + (20000 × ε / D_m + 1000000 / Re)^0.33) × ρ_m × v_m² / 2"
    w.derived("co2.wall_shear_stress_pa", _("Wall shear stress"), shear)
