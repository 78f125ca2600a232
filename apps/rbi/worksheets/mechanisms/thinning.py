"""Thinning, with its liner and cladding."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.worksheet import Writer, greatest, table_row
from apps.equipment.labels.corrosion import HOT_SPOTS, LINER_CONDITIONS
from apps.rbi.worksheets.mechanisms import co2, corrosion

_RATE_SOURCES = {
    "measured": gettext_lazy("Measured: the rate used at the governing location."),
    "estimated": gettext_lazy(
        "Not measured: the loop's estimate, or the site's least rate if that is above the estimate in use."
    ),
    "co2": gettext_lazy("Not measured: estimated from the CO₂, in the form of NORSOK M-506."),
    "chosen": gettext_lazy("Chosen by an engineer, whose reason is among the assessment's warnings."),
}
_CONFIDENCE_SOURCES = {
    "measured": gettext_lazy("A measured rate earns medium confidence, or high from three surveys."),
    **dict.fromkeys(("estimated", "co2"), gettext_lazy("An estimated rate earns low confidence.")),
    "chosen": gettext_lazy("Stated with the chosen rate, or else low."),
}
_MONITORING_METHODS = {
    "process_variables": gettext_lazy("process variables"),
    "probes": gettext_lazy("probes"),
    "coupons": gettext_lazy("coupons"),
}


def write(w: Writer, suffix: str) -> None:
    basis = "co2" if w["input.co2"] else w["component.rate_basis"]
    corrosion.start(w)
    if credits := [*_liner(w), *_cladding(w)]:
        corrosion.exposure(w, greatest(credits))
    else:
        corrosion.exposure(w, "0", _("No liner or cladding is credited. Only an estimated rate takes such a credit."))
    rate = "corrosion_rate_mm_per_year", _("Corrosion rate")
    if basis == "measured":
        w.derived(*rate, "C_r = CR", _RATE_SOURCES[basis], key="thinning-rate")
    elif basis == "co2":
        co2.write(w)
        w.derived(*rate, f"C_r = {co2.RATE}", _RATE_SOURCES[basis], key="thinning-rate")
    else:
        w.given(*rate, "C_r", _RATE_SOURCES[basis], key="thinning-rate")
    corrosion.limit_state(w, suffix, str(_CONFIDENCE_SOURCES[basis]))
    w.given("injection_point_factor", _("Injection point"), "F_IP", HOT_SPOTS[w["input.injection_point"] or "none"])
    w.given("dead_leg_factor", _("Dead leg"), "F_DL", HOT_SPOTS[w["input.dead_leg"] or "none"])
    w.given("monitoring_factor", _("Online monitoring"), "F_OM", _monitoring(w))
    w.derived("value", _("Damage factor"), f"DF_{suffix} = max(DF_b × F_IP × F_DL / F_OM, 0.1)")


def _liner(w: Writer) -> list[str]:
    """Returns the symbol of its credit, if there is a liner."""
    if not (liner := w["input.liner"]):
        return []
    w.entered("liner_installed_date", _("Liner fitted"), "d_L")
    if liner.get("life_years") is None:
        w.given("liner_life_years", _("Liner's shortest life"), "L_L", table_row("liner_types", liner["type"]))
    else:
        w.entered("liner_life_years", _("Liner's life"), "L_L")
    w.derived("liner_age_years", _("Liner's age"), "T_L = max(d − d_L, 0) / 365.25")
    w.given("liner_condition_factor", _("Liner's condition"), "F_LC", LINER_CONDITIONS[liner["condition"]])
    monitored = _("Monitored.") if liner.get("monitored") else _("Not monitored.")
    w.given("liner_monitoring_factor", _("Liner's monitoring"), "F_LM", monitored)
    left = "liner_remaining_years", _("Liner's remaining life")
    if w["liner_installed_date"] > w["date"]:
        w.given(*left, "RL_L", _("It is not fitted yet."))
    else:
        w.derived(*left, "RL_L = max(L_L − T_L, 0) / F_LC × F_LM")
    credit = "T_liner = max(min(RL_L, (d − max(d_L, d_0)) / 365.25), 0)"
    w.derived(
        "liner_credit_years", _("Credit for the liner"), credit, _("Never more than the time it has covered the wall.")
    )
    return ["T_liner"]


def _cladding(w: Writer) -> list[str]:
    if not w["input.cladding"]:
        return []
    w.entered("input.cladding.thickness_mm", _("Cladding's thickness"), "t_c")
    w.entered("cladding_thickness_date", _("Date of that thickness"), "d_c")
    w.entered("input.cladding.corrosion_rate_mm_per_year", _("Cladding's corrosion rate"), "C_c")
    if not w["input.cladding.thickness_mm"]:
        credit, why = "0", _("No cladding is left.")
    elif w["cladding_life_years"] is None:
        credit, why = "T", _("The cladding does not corrode.")
    else:
        w.derived("cladding_life_years", _("Cladding's life"), "L_c = t_c / C_c")
        credit, why = "min(max((d_c − d_0) / 365.25 + L_c, 0), T)", ""
    w.derived("cladding_credit_years", _("Credit for the cladding"), f"T_clad = {credit}", why)
    return ["T_clad"]


def _monitoring(w: Writer) -> str:
    monitoring = w["input.online_monitoring"] or {}
    methods = [str(label) for name, label in _MONITORING_METHODS.items() if monitoring.get(name)]
    if not methods:
        return _("Not monitored.")
    best = _("The best entry for: {methods}.").format(methods=", ".join(methods))
    return f"{table_row('online_monitoring', monitoring['mechanism'])} {best}"
