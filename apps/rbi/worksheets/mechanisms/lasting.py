"""The factors that no inspection lowers: hydrogen attack, brittle fracture, embrittlement and fatigue."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.worksheet import Writer
from apps.equipment.labels.damage import SUSCEPTIBILITIES
from apps.rbi.worksheets.mechanisms import facts
from pressureguard.engine.rbi.probability.mechanisms.brittle import PROVEN_WALL_MM, THIN_WALL_MM

_COLDEST = ("θmin", gettext_lazy("Lowest metal temperature"), "minimum_temperature_c")
_REFERENCE = ("θref", gettext_lazy("Reference temperature"), "reference_temperature_c")
_MARGIN = ("M", gettext_lazy("Temperature margin"), "margin_c")
_BASE = ("DFb", gettext_lazy("Base damage factor"), "base_value")
HTHA_FIGURES = (
    ("θ", gettext_lazy("Metal temperature"), "temperature_c"),
    _MARGIN,
    ("Su", gettext_lazy("Susceptibility"), "susceptibility"),
)
FIGURES_885F = (_COLDEST, _REFERENCE, _MARGIN)
TOUGHNESS_FIGURES = (
    *FIGURES_885F,
    ("g", gettext_lazy("Governing thickness"), "governing_thickness_mm"),
    _BASE,
    ("FSE", gettext_lazy("Service factor"), "service_factor"),
)
SIGMA_FIGURES = (_COLDEST,)
FATIGUE_FIGURES = (_BASE, ("F", gettext_lazy("Adjustments"), "adjustment_factor"))

_SYMBOLS = {"minimum_temperature_c": "θ_min", "transition_shift_c": "θ_shift"}
_ADJUSTMENTS = {
    "corrective_action_factor": ("F_CA", gettext_lazy("Factor for the action taken")),
    "fittings_factor": ("F_PC", gettext_lazy("Factor for the number of fittings")),
    "supports_factor": ("F_CP", gettext_lazy("Factor for the supports")),
    "branch_design_factor": ("F_JB", gettext_lazy("Factor for the design of the branches")),
    "branch_size_factor": ("F_BD", gettext_lazy("Factor for the size of the branches")),
}


def _start(w: Writer, symbols: dict[str, str]) -> None:
    w.sheet.note = _("No inspection lowers this damage factor: only a change of material, design or operation does.")
    facts.write_facts(w, w.prefix, symbols)


def write_htha(w: Writer, suffix: str) -> None:
    _start(w, {"hydrogen_partial_pressure_abs_mpa": "p_H2", "nelson_temperature_c": "θ_N"})
    facts.write_temperature(w)
    w.derived("margin_c", _("Temperature margin"), "M = θ_N − θ")
    why, when = _htha_rule(w)
    w.word("susceptibility", _("Susceptibility"), SUSCEPTIBILITIES[w["susceptibility"]], why, when=when)
    why = _("5000 for a high susceptibility, 2000 for a medium one, 100 for a low one.")
    w.given("value", _("Damage factor"), f"DF_{suffix}", why)


def _htha_rule(w: Writer) -> tuple[str, str]:
    """The rule that decided, in words and as a condition."""
    hot, rich = w["threshold_temperature_c"], w["threshold_pressure_abs_mpa"]
    match w["susceptibility_basis"]:
        case "damage":
            return _("Any attack that was found makes the susceptibility high."), ""
        case "below_threshold":
            why = _("Too cool, or too little hydrogen, for any attack.")
            return why, f"θ ≤ {hot:g}" if w["temperature_c"] <= hot else f"p_H2 ≤ {rich:g}"
        case "steel":
            return _("Carbon and C-½Mo steel are attacked above both thresholds."), f"θ > {hot:g}, p_H2 > {rich:g}"
    high, medium, low = (f"{w['margin_limits_c'][level]:g}" for level in ("high", "medium", "low"))
    bands = {"high": f"M ≤ {high}", "medium": f"{high} < M ≤ {medium}", "low": f"{medium} < M ≤ {low}"}
    return _("By the margin under the Nelson curve."), bands.get(w["susceptibility"], f"M > {low}")


def write_toughness(w: Writer, suffix: str) -> None:
    _start(w, _SYMBOLS | {"reference_temperature_c": "θ_ref", "governing_thickness_mm": "g"})
    facts.write_pwht(w)
    if w["reference_temperature_rows"]:
        table = f"reference_temperature ({w['steel']}, {w['exemption_curve']})"
        reference = facts.read_curve(w, "reference_temperature_rows", table, "YS", "θ_ref")
        w.derived("reference_temperature_c", _("Reference temperature"), f"θ_ref = {reference}")
    if w["input.governing_thickness_mm"] is None:
        w.given("governing_thickness_mm", _("Governing thickness"), "g", _("The furnished thickness."))
    shift = "" if w["input.transition_shift_c"] is None else " − θ_shift"
    w.derived("margin_c", _("Temperature margin"), f"M = θ_min − θ_ref{shift}")
    table = f"brittle_factor ({'pwht' if w['pwht'] else 'as_welded'})"
    base = facts.read_grid(w, "base_value_cells", table, ("M", "g"), "F")
    w.derived("base_value", _("Base damage factor"), f"DF_b = {base}")
    why = {
        "thin_wall": _("A wall of at most {limit} mm.").format(limit=formats.exact(THIN_WALL_MM)),
        "proven_service": _("Proven in service, and at most {limit} mm thick.").format(
            limit=formats.exact(PROVEN_WALL_MM)
        ),
    }.get(w["service_factor_basis"], _("No credit for a thin wall or for proven service."))
    w.given("service_factor", _("Service factor"), "F_SE", why)
    w.derived("value", _("Damage factor"), f"DF_{suffix} = DF_b × F_SE")


def write_885f(w: Writer, suffix: str) -> None:
    _start(w, _SYMBOLS | {"reference_temperature_c": "θ_ref"})
    w.derived("margin_c", _("Temperature margin"), "M = θ_min − θ_ref")
    if w["value_rows"]:
        factor = facts.read_curve(w, "value_rows", "embrittlement_885f_factor", "M", "F")
        w.derived("value", _("Damage factor"), f"DF_{suffix} = {factor}")
    else:
        w.given("value", _("Damage factor"), f"DF_{suffix}", _("Above the table's margins, the steel is ductile."))


def write_sigma(w: Writer, suffix: str) -> None:
    _start(w, _SYMBOLS | {"sigma_percent": "σ"})
    level = w["sigma_level"]
    when = {"low": "σ < 5", "medium": "5 ≤ σ < 10", "high": "σ ≥ 10"}[level]
    w.word(
        "sigma_level", _("Level of sigma phase"), SUSCEPTIBILITIES[level], _("Selects the table's column."), when=when
    )
    factor = facts.read_curve(w, "value_rows", f"sigma_factor ({level})", "θ_min", "F")
    w.derived("value", _("Damage factor"), f"DF_{suffix} = {factor}")


def write_fatigue(w: Writer, suffix: str) -> None:
    _start(w, {})
    source = _("The method's value for the answer above.")
    w.given("failures_value", _("Value for past failures"), "D_PF", source)
    w.given("shaking_value", _("Value for shaking"), "D_AS", source)
    w.given("shaking_duration_factor", _("Factor for the time spent shaking"), "F_AS", source)
    w.given("cyclic_source_value", _("Value for the source of vibration"), "D_CF", source)
    w.derived("base_value", _("Base damage factor"), "DF_b = max(D_PF, D_AS × F_AS, D_CF)")
    for path, (symbol, label) in _ADJUSTMENTS.items():
        w.given(path, label, symbol, source)
    product = " × ".join(symbol for symbol, _label in _ADJUSTMENTS.values())
    w.derived("adjustment_factor", _("Adjustments"), f"F = {product}")
    w.derived("value", _("Damage factor"), f"DF_{suffix} = DF_b × F")
