"""One hole, from its diameter to its areas. What is averaged later carries the hole's number in its symbol."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.worksheet import Writer, greatest, table_row
from apps.equipment.labels.fluids import FLUIDS
from apps.rbi.worksheets.fluid import RELEASE_TYPES
from pressureguard.engine.inputs import Json

HOLES = {
    "small": gettext_lazy("Small hole"),
    "medium": gettext_lazy("Medium hole"),
    "large": gettext_lazy("Large hole"),
    "rupture": gettext_lazy("Rupture"),
}
# The result's name for each target, its subscript, and the number of its first curve.
_FIRES = (
    (
        *("component_damage", "cmd", 1),
        gettext_lazy("Damage area without autoignition"),
        gettext_lazy("Damage area with autoignition"),
        gettext_lazy("Damage area"),
    ),
    (
        *("flammable_injury", "fire", 5),
        gettext_lazy("Fire injury area without autoignition"),
        gettext_lazy("Fire injury area with autoignition"),
        gettext_lazy("Fire injury area"),
    ),
)


def write_hole(w: Writer, n: int) -> None:
    _release(w, n)
    if w["flammable_constants"]:
        _fire(w, n)
    if w["toxics"]:
        w.derived("toxic_duration_s", _("Toxic exposure"), "τ_tox = min(3600, m / W, τ_max)")
        areas = [_toxic(w, position, toxic) for position, toxic in enumerate(w["toxics"])]
        w.derived("toxic_injury_area_m2", _("Toxic area"), f"CA_tox{n} = {greatest(areas)}")
    scalding = "nonflammable_injury_area_m2", _("Steam or acid area")
    if w["steam_blend"] is not None:
        w.derived("steam_blend", _("Weight of the instantaneous curve"), "s = min(W_a / 25.2, 1)")
        w.derived(*scalding, f"CA_nf{n} = s × 9.744 × m^0.6384 + (1 − s) × 0.123 × W_a")
    elif w["acid_constants"]:
        w.derived(*scalding, f"CA_nf{n} = 0.2 × a × W_a^b")
    if w["spill_volume_m3"]:
        w.derived("spill_volume_m3", _("Spill"), f"V_{n} = m × (1 − f_ev) / ρ")


def _release(w: Writer, n: int) -> None:
    w.derived("weight", _("Weight in the averages"), f"w_{n} = gff_{n} / gff_sum")
    w.given("nominal_diameter_mm", _("Nominal diameter"), "D_n", table_row("hole_sizes", w["size"]))
    w.derived("diameter_mm", _("Diameter"), "D_h = min(D_n, D)")
    w.derived("hole_area_m2", _("Area of the hole"), "A = π × (D_h / 1000)² / 4")
    w.derived("release_rate_kg_per_s", _("Release rate"), "W = G × A")
    w.derived("added_mass_kg", _("Mass fed in three minutes"), "m_add = 180 × min(W, W_max)")
    available = "min(m_comp + m_add, m_inv)" if w.known("m_inv") else "m_comp + m_add"
    w.derived("available_mass_kg", _("Available mass"), f"m_av = {available}")
    if w["release_type"] == "instantaneous":
        condition = "D_h > 6.4, W > 25.2"
    else:
        condition = "D_h ≤ 6.4" if w["diameter_mm"] <= w["holes.0.nominal_diameter_mm"] else "W ≤ 25.2"
    w.word("release_type", _("Release type"), RELEASE_TYPES[w["release_type"]], when=condition)
    w.derived("adjusted_rate_kg_per_s", _("Rate after detection and isolation"), "W_a = W × (1 − f_di)")
    row = table_row("detection_isolation", w["detection"], w["isolation"])
    w.given("maximum_duration_s", _("Longest duration"), "τ_max", row)
    w.derived("duration_s", _("Duration"), "τ = min(m_av / W_a, τ_max)")
    w.derived("released_mass_kg", _("Mass released"), "m = W_a × τ")


def _fire(w: Writer, n: int) -> None:
    efficiency = "energy_efficiency", _("Energy efficiency")
    if w["energy_efficiency"] == 1:
        w.given(*efficiency, "eff", _("No correction up to 4536 kg."))
    else:
        w.derived(*efficiency, "eff = 4 × log10(2.205 × m) − 15")
    blend = "instantaneous_blend", _("Weight of the instantaneous curve")
    if w["release_type"] == "instantaneous":
        w.given(*blend, "f_ic", _("The release is instantaneous."))
    elif w["fluid_type"]:
        w.given(*blend, "f_ic", _("A continuous release of a type 1 fluid is not blended."))
    else:
        w.derived(*blend, "f_ic = min(W_a / 25.2, 1)")
    for name, subscript, first, cold, hot, blended in _FIRES:
        for case, symbol, label, i in (
            ("no_autoignition", "CA_na", cold, first),
            ("autoignition", "CA_ai", hot, first + 1),
        ):
            curves = f"(1 − f_ic) × a_{i} × W_a^b_{i} + f_ic × a_{i + 2} × m^b_{i + 2} / eff"
            w.derived(f"{name}_{case}_area_m2", label, f"{symbol} = ({curves}) × (1 − f_mit)")
        w.derived(f"{name}_area_m2", blended, f"CA_{subscript}{n} = f_ait × CA_ai + (1 − f_ait) × CA_na")


def _toxic(w: Writer, position: int, toxic: Json) -> str:
    """Returns the symbol of this chemical's area."""
    at, area, chemical = f"toxics.{position}", f"CA_t{position + 1}", FLUIDS[toxic["chemical"]]
    is_listed = any(each["chemical"] == toxic["chemical"] for each in w["input"].get("toxics") or ())
    source = _("From the records.") if is_listed else _("The fluid itself is toxic.")
    w.given(f"{at}.mass_fraction", _("Mass fraction: {chemical}").format(chemical=chemical), "x", source)
    _curves(w, at, toxic)
    if toxic["rule"] == "continuous":
        w.derived(f"{at}.curve_rate_kg_per_s", _("Toxic rate"), "X = x × W")
    elif toxic["rule"] == "instantaneous":
        w.derived(f"{at}.mass_kg", _("Toxic mass"), "X = x × m")
    else:
        # The first curve outlasts the exposure only when it is the shortest in the table.
        why = _("The table has no curve for a sudden release, so the mass is spread over time.")
        w.derived(f"{at}.curve_rate_kg_per_s", _("Toxic rate"), "X = x × m / max(τ_tox, τ_1)", why)
    for j in range(1, len(toxic["curves"]) + 1):
        w.derived(
            f"{at}.curves.{j - 1}.area_m2", _("Area on curve {number}").format(number=j), f"A_{j} = e_{j} × X^f_{j}"
        )
    between = "A_1 + (A_2 − A_1) × (τ_tox − τ_1) / (τ_2 − τ_1)" if len(toxic["curves"]) == 2 else "A_1"
    w.derived(f"{at}.area_m2", _("Area: {chemical}").format(chemical=chemical), f"{area} = {between}")
    return area


def _curves(w: Writer, at: str, toxic: Json) -> None:
    for j, curve in enumerate(toxic["curves"], 1):
        seconds = curve["duration_s"]
        values = {f"e_{j}": curve["e_m2"], f"f_{j}": curve["f"]} | ({f"τ_{j}": seconds} if seconds else {})
        row = toxic["chemical"], curve["phase"], f"{seconds / 60:g} min" if seconds else "instantaneous"
        label = _("Toxic curve {number}").format(number=j)
        w.row(f"{at}.curves.{j - 1}", label, values, table_row("toxic_constants", *row), "s" if seconds else "")
