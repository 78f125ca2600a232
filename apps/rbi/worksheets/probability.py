"""Strength, the mechanisms, and the probability of failure that they add up to."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.warnings import notices
from apps.core.worksheet import Worksheet, Writer, between, table_row
from apps.equipment.labels.corrosion import EXTENTS, MECHANISMS
from apps.rbi.worksheets.combination import symbol_of, total_equation, wall_equation
from apps.rbi.worksheets.mechanisms import LAYOUTS
from pressureguard.engine.inputs import Json

_RULES = {
    "external": gettext_lazy("Outside damage adds to thinning, unless both are local."),
    "cracking": gettext_lazy("Of the cracking from inside, the largest factor counts."),
    "brittle": gettext_lazy("A factor of brittleness counts only above 1."),
}


def write_probability(book: Worksheet, study: Json, component: Json, result: Json) -> None:
    values = component | result | {"management_sections": study.get("management_sections")}
    _strength(book.sheet("strength", _("Strength"), values))
    # In the layouts' order: a database need not keep that of a stored object's keys.
    declared = {name: result["damage_factors"][name] for name in LAYOUTS if name in result["damage_factors"]}
    applying = {name: found for name, found in declared.items() if found.get("applicable", True)}
    for name, found in declared.items():
        context = {"input": component["mechanisms"][name], "component": component, "date": result["date"]}
        sheet = book.sheet(name, MECHANISMS[name], found | context)
        if name in applying:
            LAYOUTS[name].write(sheet, LAYOUTS[name].suffix)
        else:
            why = notices(
                {**each, "mechanism": MECHANISMS[name]} for each in result["warnings"] if each.get("mechanism") == name
            )
            source = " ".join(notice.text for notice in why)
            sheet.given("value", _("Does not apply"), symbol_of("DF", name), source)
    total = book.sheet("probability", _("Probability of failure"), values)
    _total(total, applying)
    _remaining_wall(total, applying)
    _management(total, is_given=study.get("management_factor") is not None)
    _probability(total)


def _strength(w: Writer) -> None:
    w.derived("minimum_thickness_mm", _("Minimum thickness"), "t_min = t_r")
    w.entered("yield_strength_mpa", _("Yield strength"), "YS")
    w.entered("tensile_strength_mpa", _("Tensile strength"), "TS")
    w.derived("flow_stress_mpa", _("Flow stress"), "FS = 1.1 × E × (YS + TS) / 2")
    w.given("shape_factor", _("Shape factor"), "α", _("Set by the geometry."))


def _total(w: Writer, applying: Json) -> None:
    for name, found in applying.items():
        if "extent" in found and len(applying) > 1:
            label = _("Extent: {mechanism}").format(mechanism=MECHANISMS[name])
            w.word(f"extent.{name}", label, EXTENTS[found["extent"]])
    factors = {name: found["value"] for name, found in applying.items()}
    groups = {w["mechanism_groups"][name] for name in applying}
    rule = " ".join(str(text) for group, text in _RULES.items() if group in groups)
    equation = f"DF = {total_equation('DF', factors, w.values)}"
    w.derived("damage_factors.total", _("Total damage factor"), equation, rule, key="damage-factor")
    w.word("governing", _("Governing mechanism"), MECHANISMS[w["governing_mechanism"]], _("The largest factor."))
    _category(
        w, "damage_factor_category", _("Damage factor category"), between("DF", w["damage_factor_category_limits"])
    )


def _remaining_wall(w: Writer, applying: Json) -> None:
    losses = {name: found["wall_loss_mm"] for name, found in applying.items() if "wall_loss_mm" in found}
    w.given(
        "starting_thickness_mm", _("Starting thickness"), "t_0", _("The thinnest of the mechanisms' starting walls.")
    )
    w.derived("wall_loss_mm", _("Total wall lost"), f"Δt_total = {wall_equation('Δt', losses, w.values)}")
    equation = "t_rem = max(t_0 − Δt_total, 0)"
    w.derived("remaining_thickness_mm", _("Predicted wall"), equation, key="remaining-thickness")
    if w["below_minimum_thickness"]:
        w.word("wall", _("Against the minimum"), _("Below minimum"), when="t_rem < t_min")
    else:
        w.word("wall", _("Against the minimum"), _("Not below minimum"), when="t_rem ≥ t_min")


def _management(w: Writer, *, is_given: bool) -> None:
    score, factor = ("management_score", _("Management score")), ("management_factor", _("Management factor"))
    if weights := w["management_weights_percent"]:
        names = dict(enumerate(weights, 1))
        source = table_row("management_weights", *weights)
        w.row(
            "weights", _("Weights of the audit's sections"), {f"u_{n}": weights[names[n]] for n in names}, source, "%"
        )
        scores = {f"s_{n}": w["management_sections"][names[n]] for n in names}
        w.row("sections", _("Scores of those sections"), scores, _("From the records."), "%")
        w.derived(*score, f"MS = ({' + '.join(f'u_{n} × s_{n}' for n in names)}) / 100", unit="%")
    else:
        w.entered(*score, "MS", unit="%")
    if w.known("MS"):
        w.derived(*factor, "F_MS = 2.38 × exp(−0.012 × MS)")
    else:
        w.given(*factor, "F_MS", _("From the records.") if is_given else _("No audit is on record."))


def _probability(w: Writer) -> None:
    row = table_row("generic_failure_frequency", w["type"])
    w.given("generic_failure_frequency_per_year", _("Generic failure frequency"), "gff", row)
    w.derived("pof_per_year", _("Probability of failure"), "PoF = gff × DF × F_MS", key="pof")
    _category(w, "pof_category", _("Probability category"), between("PoF", w["pof_category_limits_per_year"]))


def _category(w: Writer, path: str, label: str, condition: str) -> None:
    w.word(path, label, str(w[path]), table_row("probability_categories", w[path]), when=condition)
