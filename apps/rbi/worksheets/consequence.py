"""The consequence of failure: the four holes, their averages, the injuries and the cost."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.tables import heading
from apps.core.worksheet import Cell, Table, Worksheet, Writer, between, greatest, table_row, with_defaults
from apps.rbi.labels import COSTS
from apps.rbi.worksheets.fluid import write_factors, write_flux
from apps.rbi.worksheets.holes import HOLES, write_hole
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.consequence.inputs import Consequence, Costs

_NUMBERS = range(1, len(HOLES) + 1)
_RELEASE_COLUMNS = {
    "weight": gettext_lazy("Weight"),
    "diameter_mm": gettext_lazy("Diameter"),
    "release_rate_kg_per_s": gettext_lazy("Release rate"),
    "available_mass_kg": gettext_lazy("Available mass"),
    "duration_s": gettext_lazy("Duration"),
    "released_mass_kg": gettext_lazy("Mass released"),
}
_NO_FIRE = gettext_lazy("The fluid does not burn.")
# Each average: its symbol, its label, and why it is nil when no hole has it.
_MEANS = {
    "component_damage_area_m2": ("CA_cmd", gettext_lazy("Damage area"), _NO_FIRE),
    "flammable_injury_area_m2": ("CA_fire", gettext_lazy("Fire injury area"), _NO_FIRE),
    "toxic_injury_area_m2": ("CA_tox", gettext_lazy("Toxic area"), gettext_lazy("No toxic substance is declared.")),
    "nonflammable_injury_area_m2": (
        "CA_nf",
        gettext_lazy("Steam or acid area"),
        gettext_lazy("The fluid is neither steam nor an acid or caustic."),
    ),
}
_INJURY_CAUSES = {
    "flammable": gettext_lazy("Fire governs."),
    "toxic": gettext_lazy("The toxic release governs."),
    "nonflammable": gettext_lazy("The steam or the splash governs."),
    "none": gettext_lazy("This method gives the fluid no injury area."),
}


def write_consequence(book: Worksheet, component: Json, given: Json, result: Json) -> None:
    values = component | with_defaults(Consequence, given) | result | {"input": given}
    write_flux(book.sheet("release", _("Fluid and flow"), values))
    write_factors(book.sheet("release", _("Factors and curves"), values, folded=True))
    holes = [
        book.sheet(f"hole-{each['size']}", HOLES[each["size"]], values | each, folded=True) for each in result["holes"]
    ]
    for number, hole in enumerate(holes, 1):
        write_hole(hole, number)
    note = _("These areas rank equipment for inspection. They are not safety distances.")
    areas = book.sheet("consequence", _("Areas and injuries"), values, note=note)
    areas.sheet.table = _table(areas, holes)
    _areas(areas)
    _injuries(areas)
    costs = book.sheet("cost", _("Cost of a failure"), result | with_defaults(Costs, given.get("costs") or {}))
    if result["financial"]:
        _spill(costs, given["fluid"])
        _repair(costs, component["type"])
        _costs(costs)
    else:
        costs.word("total", _("Total cost"), formats.BLANK, _("No costs are on record."), key="consequence-cost")


def _table(w: Writer, holes: list[Writer]) -> Table:
    def cell(of: Writer, key: str) -> Cell:
        return Cell(formats.number(of[key]), of.key_of(key))

    means = {key: label for key, (_symbol, label, _why) in _MEANS.items() if w[key]}
    columns = _RELEASE_COLUMNS | means
    rows = [[Cell(hole.sheet.title), *(cell(hole, key) for key in columns)] for hole in holes]
    weighted = [Cell(_("Weighted average")), *(Cell("") for _key in _RELEASE_COLUMNS), *(cell(w, key) for key in means)]
    return Table([_("Hole"), *(heading(label, key) for key, label in columns.items())], [*rows, weighted])


def _mean(stem: str) -> str:
    return " + ".join(f"w_{number} × {stem}{number}" for number in _NUMBERS)


def _areas(w: Writer) -> None:
    for key, (symbol, label, why_nil) in _MEANS.items():
        if w.known(f"{symbol}1"):
            w.derived(key, label, f"{symbol} = {_mean(symbol)}")
        else:
            w.given(key, label, symbol, why_nil)
    cause = _INJURY_CAUSES[w["injury_area_basis"]]
    w.derived("injury_area_m2", _("Injury area"), f"CA_inj = {greatest(['CA_fire', 'CA_tox', 'CA_nf'])}", cause)
    w.derived("area_m2", _("Consequence area"), "CA = max(CA_cmd, CA_inj)", key="consequence-area")
    _category(w, "area", _("Area category"), "CA")


def _injuries(w: Writer) -> None:
    density = "population_density_per_m2", _("Population density")
    w.entered("people", _("People in the unit, on average"), "N_p")
    w.entered("unit_area_m2", _("Area of the unit"), "A_u")
    if w.known("N_p"):
        w.derived(*density, "n_p = N_p / A_u")
    else:
        w.entered(*density, "n_p")
    w.derived("injuries", _("Serious injuries"), "N_inj = CA_inj × n_p", key="consequence-injuries")
    _category(w, "safety", _("Safety category"), "N_inj")


def _spill(w: Writer, fluid: str) -> None:
    spill = "spill_volume_m3", _("Spill")
    if w["spill_volume_m3"]:
        w.derived(*spill, f"V = {_mean('V_')}")
    elif fluid == "water":
        w.given(*spill, "V", _("Water needs no clean-up."))
    else:
        w.given(
            *spill,
            "V",
            _("It all evaporates.") if w["evaporated_fraction"] == 1 else _("It ignites by itself and burns."),
        )


def _repair(w: Writer, component_type: str) -> None:
    tabulated = (
        ("base_repair_usd", "C_h", _("Repair cost of each hole"), _("Average repair cost"), "USD"),
        ("base_outage_days", "O_h", _("Outage for each hole"), _("Average outage"), _("days")),
    )
    for key, stem, each, average, unit in tabulated:
        by_hole = {f"{stem}{number}": hole[key] for number, hole in enumerate(w["holes"], 1)}
        w.row(f"holes.{key}", each, by_hole, table_row("component_costs", component_type), unit)
        w.derived(key, average, f"{stem} = {_mean(stem)}")
    w.given("material_cost_factor", _("Material factor"), "f_mat", table_row("material_cost_factors", w["material"]))
    w.entered("escalation_factor", _("Prices today over those of 2001"), "f_esc")
    w.derived("financial.repair_usd", COSTS["repair_usd"], "FC_rep = C_h × f_mat × f_esc")


def _costs(w: Writer) -> None:
    def part(key: str, equation: str) -> None:
        w.derived(f"financial.{key}", COSTS[key], equation)

    w.entered("equipment_usd_per_m2", _("Value of the unit per area"), "c_eq")
    part("surrounding_usd", "FC_sur = CA_cmd × c_eq")
    w.entered("outage_multiplier", _("Outage multiplier"), "f_out")
    w.derived("financial.component_outage_days", _("Outage to repair the component"), "O_cmp = O_h × f_out")
    w.derived(
        "financial.surrounding_outage_days", _("Outage to rebuild around it"), "O_sur = 10^1.242 × (FC_sur / 1e6)^0.585"
    )
    w.entered("production_usd_per_day", _("Production lost per day"), "c_prod")
    part("production_usd", "FC_prod = (O_cmp + O_sur) × c_prod")
    w.entered("injury_usd", _("Cost of one serious injury"), "c_inj")
    part("injury_usd", "FC_inj = N_inj × c_inj")
    w.entered("cleanup_usd_per_m3", _("Cost of clean-up per volume"), "c_env")
    part("environment_usd", "FC_env = V × c_env")
    total = "FC = FC_rep + FC_sur + FC_prod + FC_inj + FC_env"
    w.derived("financial.total_usd", _("Total cost"), total, key="consequence-cost")
    _category(w, "financial", _("Cost category"), "FC")


def _category(w: Writer, kind: str, label: str, symbol: str) -> None:
    name, condition = w["categories"][kind], between(symbol, w["category_limits"][kind])
    w.word(f"categories.{kind}", label, name.upper(), table_row("consequence_categories", name), when=condition)
