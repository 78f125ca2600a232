"""The guide's charts as points to draw, and where a unit stands on each."""

import numpy as np

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.dow import curves
from pressureguard.engine.tables import read_table

_POINTS = 29
_HIGHEST_INDEX = 320


def _quantity_chart(curve: str) -> str:
    return f"quantity_{curve.partition('_')[0]}"


def _series(x: Floats, y: Floats) -> Json:
    return {"x": x.tolist(), "y": y.tolist()}


def chart_curves() -> Json:
    """{chart: {curve: {x, y}}}, the same for every unit."""
    steps = [float(row["pressure_psig"]) for row in read_table(curves.HIGH_PRESSURE_TABLE)]
    # The last two points show the step above the table.
    pressures = floats([*np.linspace(0, steps[0], _POINTS), *steps[1:], steps[-1] + 1, 1.2 * steps[-1]])
    pressures = pressures * curves.MPA_PER_PSI
    distances, indices = np.linspace(0, curves.FIRED_REACH_M, _POINTS), floats([0, _HIGHEST_INDEX])
    hazards, damages = (
        np.linspace(1, curves.HIGHEST_HAZARDS_FACTOR, _POINTS),
        np.geomspace(*curves.OUTAGE_RANGE, _POINTS),
    )
    charts: Json = {"pressure": {"liquid": _series(pressures, curves.pressure_penalty(pressures))}}
    for name in curves.QUANTITY_CURVES:
        values = np.geomspace(*curves.quantity_range(name), _POINTS)
        charts.setdefault(_quantity_chart(name), {})[name] = _series(values, curves.quantity_penalty(name, values))
    return charts | {
        "fired_equipment": {
            name: _series(distances, curves.fired_equipment_curve(name, distances)) for name in curves.FIRED_CURVES
        },
        "radius": {"radius": _series(indices, indices * curves.RADIUS_M_PER_POINT)},
        "damage_factor": {
            f"{factor:g}": _series(hazards, curves.damage_factor(factor, hazards)) for factor in curves.damage_curves()
        },
        "outage": {name: _series(damages, curves.outage_days(name, damages)) for name in curves.OUTAGE_CURVES},
    }


def chart_points(result: Json) -> Json:
    """{chart: {curve, x, y}} for the charts that were read. `y` is the reading, before any multiplier or floor."""
    working = {line["key"]: line["working"] for line in result["penalty_lines"]}
    points = {}
    if read := working["pressure"]:
        points["pressure"] = "liquid", read["pressure_mpa"], read["operating_penalty"]
    if read := working["quantity"]:
        points[_quantity_chart(read["curve"])] = read["curve"], read["chart_value"], result["penalties"]["quantity"]
    if "curve" in (read := working["fired_equipment"]):
        points["fired_equipment"] = read["curve"], read["distance_m"], read["curve_penalty"]
    points["radius"] = "radius", result["fire_explosion_index"], result["exposure_radius_m"]
    points["damage_factor"] = f"{result['material_factor']:g}", result["unit_hazards_factor"], result["damage_factor"]
    # A damage of 0 has no place on logarithmic axes.
    if result["outage_curve"] and result["property_damage_1986_musd"]:
        points["outage"] = result["outage_curve"], result["property_damage_1986_musd"], result["outage_days"]
    return {chart: {"curve": curve, "x": x, "y": y} for chart, (curve, x, y) in points.items()}
