"""The guide's charts as equations. Each serves both the unit's own point and the curve drawn under it."""

from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.tables import Row, read_table, rows_by

HIGH_PRESSURE_TABLE = "dow-fei/high_pressure_penalty"
QUANTITY_TABLE, OUTAGE_TABLE = "dow-fei/quantity_curves", "dow-fei/outage_curves"
QUANTITY_CURVES, OUTAGE_CURVES = rows_by(QUANTITY_TABLE, "curve"), rows_by(OUTAGE_TABLE, "curve")

MPA_PER_PSI = 0.006894757
# 0.84 ft for each point of the index.
RADIUS_M_PER_POINT = 0.256032
HIGHEST_HAZARDS_FACTOR = 8.0
# 210 ft, where the fitted curves end.
FIRED_REACH_M, FIRED_FLOOR = 64.008, 0.1
FIRED_CURVES = {
    "above_flash_point": (0, -3.3243, 3.75127, -1.42523),
    "above_boiling_point": (0, -0.3745, -2.70212, 2.09171),
}
# The damage, in millions of 1986 dollars, that the outage chart covers.
OUTAGE_RANGE = (0.1, 100)
_PRESSURE_CUBIC, _BEYOND_PRESSURE_TABLE = (0.16109, 1.61503, -1.42879, 0.5172), 1.5

Values = Floats | float


def _column(table: str, name: str) -> Floats:
    return floats(float(row[name]) for row in read_table(table))


def _coefficients(row: Row) -> list[float]:
    return [float(row[name]) for name in ("c0", "c1", "c2", "c3", "c4") if name in row]


def psig(pressure_mpa: Values) -> Floats:
    """Rounded, so that a pressure converted from a row of the table falls on that row."""
    return np.asarray(np.round(pressure_mpa / MPA_PER_PSI, 6))


def pressure_penalty(pressure_mpa: Values) -> Floats:
    """For a flammable liquid: a cubic in psig up to 1000, then the table up to 10,000, then 1.5."""
    pressure, steps = psig(pressure_mpa), _column(HIGH_PRESSURE_TABLE, "pressure_psig")
    tabulated = np.interp(pressure, steps, _column(HIGH_PRESSURE_TABLE, "penalty"), right=_BEYOND_PRESSURE_TABLE)
    return np.where(pressure <= steps[0], polyval(pressure / 1000, _PRESSURE_CUBIC), tabulated)


def pressure_rows(pressure_mpa: float) -> list[Row]:
    """The rows of the table that weigh in the penalty at this pressure."""
    rows, steps = read_table(HIGH_PRESSURE_TABLE), _column(HIGH_PRESSURE_TABLE, "pressure_psig")
    weights = (np.interp(psig(pressure_mpa), steps, each, left=0, right=0) for each in np.eye(len(rows)))
    return [row for row, weight in zip(rows, weights, strict=True) if weight]


def quantity_range(curve: str) -> tuple[float, float]:
    row = QUANTITY_CURVES[curve]
    return 10 ** float(row["log10_x_minimum"]), 10 ** float(row["log10_x_maximum"])


def quantity_penalty(curve: str, chart_value: Values) -> Floats:
    """From 10⁹ Btu of a fluid or 10⁶ lb of a solid. Held within the curve's range: past it the fits turn down."""
    held = np.clip(chart_value, *quantity_range(curve))
    return np.asarray(10 ** polyval(np.log10(held), _coefficients(QUANTITY_CURVES[curve])))


def fired_equipment_curve(curve: str, distance_m: Values) -> Floats:
    """Before any halving for a pressure burner, and before the floor."""
    reach = np.minimum(distance_m / FIRED_REACH_M, 1)
    return np.where(reach < 1, 10 ** polyval(reach, FIRED_CURVES[curve]), FIRED_FLOOR)


@cache
def damage_curves() -> dict[float, list[float]]:
    """The cubic in the unit hazards factor, for each of the nine material factors."""
    return {float(row["material_factor"]): _coefficients(row) for row in read_table("dow-fei/damage_factor_curves")}


def damage_factor(material_factor: float, hazards_factor: Values) -> Floats:
    """Linear between two curves, which comes to interpolating their coefficients."""
    curves = damage_curves()
    cubic = [np.interp(material_factor, list(curves), each) for each in zip(*curves.values(), strict=True)]
    return np.asarray(polyval(hazards_factor, cubic))


def outage_days(curve: str, damage_1986_musd: Values) -> Floats:
    row = OUTAGE_CURVES[curve]
    return np.asarray(10 ** float(row["intercept"]) * np.power(damage_1986_musd, float(row["slope"])))
