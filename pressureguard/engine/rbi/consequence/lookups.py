"""The tables of the consequence method, read once into the shapes that its equations take."""

from collections.abc import Collection, Mapping
from functools import cache
from typing import NamedTuple

from pressureguard.engine.rbi.quantities import FREQUENCY_TABLE, TYPES
from pressureguard.engine.tables import Row, read_table, recalled_warnings

_TABLES_READ = {FREQUENCY_TABLE}


def rows_of(name: str) -> tuple[Row, ...]:
    """The rows of one of this method's tables, which from then on is watched for unverified rows."""
    _TABLES_READ.add(f"rbi-consequence/{name}")
    return read_table(f"rbi-consequence/{name}")


def number(cell: str, empty: float = float("nan")) -> float:
    return float(cell) if cell else empty


class Fluid(NamedTuple):
    fluid_type: int
    stored_phases: list[str]
    ambient_phase: str
    molar_mass_kg_per_kmol: float
    liquid_density_kg_per_m3: float
    normal_boiling_point_c: float
    autoignition_temperature_c: float  # NaN where the table has none
    cp_equation: str
    cp_constants: tuple[float, ...]


def _fluid(row: Row) -> Fluid:
    return Fluid(
        fluid_type=int(row["fluid_type"]),
        stored_phases=row["stored_phases"].split(),
        ambient_phase=row["ambient_phase"],
        molar_mass_kg_per_kmol=float(row["molar_mass_kg_per_kmol"]),
        liquid_density_kg_per_m3=float(row["liquid_density_kg_per_m3"]),
        normal_boiling_point_c=float(row["normal_boiling_point_c"]),
        autoignition_temperature_c=number(row["autoignition_temperature_c"]),
        cp_equation=row["cp_equation"],
        cp_constants=tuple(number(row[f"cp_{letter}"]) for letter in "abcde"),
    )


HOLE_DIAMETERS_MM = {row["size"]: float(row["diameter_mm"]) for row in rows_of("hole_sizes")}


def _by_hole(row: Row, column: str, scale: float = 1) -> tuple[float, ...]:
    return tuple(scale * float(row[f"{size}_{column}"]) for size in HOLE_DIAMETERS_MM)


FLUIDS = {row["fluid"]: _fluid(row) for row in rows_of("fluids")}
CHEMICALS = list(dict.fromkeys(row["chemical"] for row in rows_of("toxic_constants")))
MITIGATION_FACTORS = {row["mitigation"]: float(row["reduction_factor"]) for row in rows_of("mitigation")}
MATERIAL_FACTORS = {row["material"]: float(row["cost_factor"]) for row in rows_of("material_cost_factors")}
REPAIR_COSTS_USD = {row["component_type"]: _by_hole(row, "repair_usd") for row in rows_of("component_costs")}
OUTAGE_DAYS = {row["component_type"]: _by_hole(row, "outage_days") for row in rows_of("component_costs")}

FREQUENCIES_PER_YEAR = {name: _by_hole(row, "per_year") for name, row in TYPES.items()}
TANK_TYPES = [name for name, row in TYPES.items() if row["equipment_type"] == "tank"]

_SYSTEM_ROWS = {(row["detection"], row["isolation"]): row for row in rows_of("detection_isolation")}
RATE_REDUCTIONS = {classes: float(row["reduction_factor"]) for classes, row in _SYSTEM_ROWS.items()}
MAXIMUM_DURATIONS_S = {classes: _by_hole(row, "max_duration_min", 60) for classes, row in _SYSTEM_ROWS.items()}


@cache
def _recalled_rows() -> dict[str, list[Row]]:
    found = {name: [row for row in read_table(name) if recalled_warnings(name, row)] for name in sorted(_TABLES_READ)}
    return {name: rows for name, rows in found.items() if rows}


def table_warnings(choices: Mapping[str, Collection[str]]) -> list[dict[str, str]]:
    """Warn of the unverified rows that a case can have used. `choices` holds its words for each key column."""
    warnings = []
    for name, rows in _recalled_rows().items():
        used = (row for row in rows if all(row[column] in choices[column] for column in choices.keys() & row.keys()))
        warnings += recalled_warnings(name, *used)
    return warnings
