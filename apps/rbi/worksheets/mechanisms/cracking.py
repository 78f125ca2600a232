"""The eleven cracking mechanisms: a susceptibility, the inspections, and the years since the last good one."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.display import label_of
from apps.core.worksheet import Writer, table_row
from apps.equipment.labels.damage import SUSCEPTIBILITIES
from apps.equipment.models import DamageFacts
from apps.equipment.models.damage import FIELDS, READING_PWHT
from apps.rbi.worksheets.mechanisms import corrosion, facts, outside
from pressureguard.engine.inputs import Json

FIGURES = (
    ("Su", gettext_lazy("Susceptibility"), "susceptibility"),
    ("SVI", gettext_lazy("Severity index"), "severity_index"),
    ("N A/B/C/D", gettext_lazy("Inspections credited"), "inspection_counts"),
    ("DFb", gettext_lazy("Base damage factor"), "base_value"),
    ("Te", gettext_lazy("Time exposed"), "exposure_years"),
    ("FOM", gettext_lazy("Online monitoring"), "monitoring_factor"),
)
_BASES = {
    "cracks_repaired": gettext_lazy("Cracks were found and repaired."),
    "given": gettext_lazy("Set by a specialist."),
    "pwht": gettext_lazy("Heat treatment after welding prevents this cracking."),
    "not_lean": gettext_lazy("Only lean amine cracks the steel."),
}
_SEVERITIES = SUSCEPTIBILITIES | {"moderate": SUSCEPTIBILITIES["medium"]}


def write(w: Writer, suffix: str) -> None:
    facts.write_facts(w, w.prefix, {"naoh_weight_percent": "w"})
    facts.write_temperature(w)
    if w.prefix in READING_PWHT:
        facts.write_pwht(w)
    _susceptibility(w)
    row = table_row("cracking_severity_index", w.prefix, w["susceptibility"])
    w.given("severity_index", _("Severity index"), "S_VI", row)
    _base_value(w)
    _exposure(w)
    w.derived("age_factor", _("Growth with time"), "F_T = max(T_e, 1)^1.1")
    is_watched = "hydrogen_probes" in FIELDS[w.prefix]
    why = (
        _("2 with probes or process variables, 4 with both.")
        if is_watched
        else _("This mechanism earns no such credit.")
    )
    w.given("monitoring_factor", _("Online monitoring"), "F_OM", why)
    w.derived("value", _("Damage factor"), f"DF_{suffix} = min(DF_b × F_T / F_OM, 5000)")


def _cell(cell: Json) -> str:
    return table_row("cracking_susceptibility", cell["table"], cell["row"], cell["column"])


def _susceptibility(w: Writer) -> None:
    if w["curve_rows"]:
        limit = facts.read_curve(w, "curve_rows", "caustic_curve", "w", "θ_c")
        w.derived("curve_temperature_c", _("Temperature from which as-welded steel cracks"), f"θ_c = {limit}")
    if cell := w["environmental_severity_cell"]:
        w.word("environmental_severity", _("Severity of the water"), _SEVERITIES[cell["level"]], _cell(cell))
    cell, steps, level = w["susceptibility_cell"], w["susceptibility_steps"], SUSCEPTIBILITIES[w["susceptibility"]]
    if not steps:
        w.word("susceptibility", _("Susceptibility"), level, _cell(cell) if cell else _BASES[w["susceptibility_basis"]])
        return
    w.word("susceptibility_cell", _("Tabulated susceptibility"), SUSCEPTIBILITIES[cell["level"]], _cell(cell))
    for name in (name for name in FIELDS[w.prefix] if name in steps):
        step = _("One level up") if steps[name] > 0 else _("One level down")
        w.word(f"susceptibility_steps.{name}", label_of(DamageFacts._meta.get_field(name)), step)  # type: ignore[arg-type]
    why = _("The steps are added up, then applied once within the method's scale.")
    w.word("susceptibility", _("Susceptibility"), level, why)


def _base_value(w: Writer) -> None:
    corrosion.list_inspections(w)
    counts = {f"N_{grade.upper()}": w["inspection_counts"][grade] for grade in "abcd"}
    w.row("inspection_counts", _("Inspections credited"), counts, _("Those of the records, from the start of service."))
    why = _("Two D make a C, two C a B and two B an A.")
    w.derived("inspection_points", _("Inspection points"), "N = 8 × N_A + 4 × N_B + 2 × N_C + N_D", why)
    column = w["equivalent_inspection"]
    w.word("equivalent_inspection", _("Equivalent inspections"), "0" if column == "none" else " ".join(column.upper()))
    row = table_row("cracking_base_factor", w["severity_index"], column)
    w.given("base_value", _("Base damage factor"), "DF_b", row)


def _exposure(w: Writer) -> None:
    if w["starting_basis"] == "inspection":
        w.given("starting_date", _("Starting date"), "d_0", _("The last inspection of grade C or better."))
    else:
        w.derived("starting_date", _("Starting date"), "d_0 = d_s", _("No inspection of grade C or better."))
    w.derived("age_years", _("Time since the start"), "T = (d − d_0) / 365.25")
    if "coated" in FIELDS[w.prefix]:
        outside.write_coating(w)
    else:
        w.derived("exposure_years", _("Time exposed"), "T_e = T")
