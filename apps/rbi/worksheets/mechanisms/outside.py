"""External corrosion and corrosion under insulation."""

from django.utils.translation import gettext as _

from apps.core.worksheet import Writer, table_row
from apps.equipment.labels.corrosion import COATING_QUALITIES, DRIVERS, RATINGS
from apps.rbi.worksheets.mechanisms import corrosion, facts


def write_bare(w: Writer, suffix: str) -> None:
    _write(w, suffix, "external_corrosion_rate")


def write_insulated(w: Writer, suffix: str) -> None:
    _write(w, suffix, "cui_rate")


def _write(w: Writer, suffix: str, table: str) -> None:
    corrosion.start(w)
    write_coating(w)
    rate = "corrosion_rate_mm_per_year", _("Corrosion rate")
    if w["base_rate_rows"]:
        _base_rate(w, table)
        w.derived(*rate, f"C_r = {' × '.join(['C_b', *_factors(w)])}")
    else:
        w.given(*rate, "C_r", _("From the records. A given rate takes no table and no factor."))
    corrosion.limit_state(w, suffix)
    w.derived("value", _("Damage factor"), f"DF_{suffix} = DF_b")


def write_coating(w: Writer) -> None:
    if not (coating := w["input.coating"]):
        corrosion.exposure(w, "0", _("No coating is credited."))
        return
    w.entered("coating_installed_date", _("Coating applied"), "d_c")
    source = COATING_QUALITIES[coating["quality"]] if coating.get("life_years") is None else _("From the records.")
    w.given("coating_life_years", _("Coating's life"), "L_c", source)
    if w["coating_failed"]:
        w.entered("input.coating.found_failed_date", _("Coating found failed"), "d_f")
        corrosion.exposure(w, "0", _("A coating that was found failed earns no credit."))
    else:
        overlap = "max(min(d, d_c + 365.25 × L_c) − max(d_c, d_0), 0) / 365.25"
        corrosion.exposure(w, overlap, _("The part of the coating's life that falls after the start."))


def _base_rate(w: Writer, table: str) -> None:
    facts.write_temperature(w)
    w.word("driver", _("Exposure to water"), DRIVERS[w["input.driver"]], _("Selects the table's column."))
    for number, (temperature, rate) in enumerate(w["base_rate_rows"], 1):
        values = {f"θ_{number}": temperature, f"C_{number}": rate}
        source = table_row(table, f"{temperature:g} °C")
        w.row(f"base_rate_rows.{number}", _("Tabulated temperature and rate"), values, source, _("mm/yr"))
    rate = "C_1 + (C_2 − C_1) × (θ − θ_1) / (θ_2 − θ_1)" if len(w["base_rate_rows"]) == 2 else "C_1"
    w.derived("base_rate_mm_per_year", _("Base rate"), f"C_b = {rate}")


def _factors(w: Writer) -> list[str]:
    """Returns the symbols of those that this mechanism has."""
    insulation = table_row("insulation_factor", w["input.insulation_type"] or "unknown")
    w.given("insulation_factor", _("Insulation type"), "F_INS", insulation)
    w.given("complexity_factor", _("Complexity"), "F_CM", RATINGS[w["input.complexity"] or "average"])
    condition = RATINGS[w["input.insulation_condition"] or "average"]
    w.given("insulation_condition_factor", _("Insulation condition"), "F_IC", condition)
    if w["input.water_traps"] or w["input.soil_or_water_interface"]:
        design = _("Water can pool, or the wall enters soil or water.")
    else:
        design = _("Water cannot pool, and the wall does not enter soil or water.")
    w.given("design_factor", _("Design"), "F_EQ", design)
    return w.known("F_INS", "F_CM", "F_IC", "F_EQ")
