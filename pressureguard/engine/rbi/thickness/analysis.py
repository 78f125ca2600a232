"""The steps of the thickness analysis in their order, and what they say of the whole component."""

from typing import Any

import numpy as np

from pressureguard.engine.columns import ROUNDING, Floats, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.thickness import flags, locations
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput
from pressureguard.engine.rbi.thickness.life import STATUSES, Life, life_of
from pressureguard.engine.rbi.thickness.rates import rates_of
from pressureguard.engine.rbi.thickness.requirement import requirement, wall_of, warning
from pressureguard.engine.rbi.thickness.surveys import Readings, readings_of, surveys_of
from pressureguard.engine.regulations.api_510_570 import maximum_intervals
from pressureguard.engine.tables import read_table, recalled_warnings

_OF_GOVERNING = (
    "corrosion_rate_mm_per_year",
    "remaining_life_years",
    "remaining_life_at_date_years",
    "retirement_date",
)
_LEAST_OF_ALL = ("next_measurement_date", "mawp_mpa", "mawp_at_date_mpa", "projected_mawp_mpa")
_MAWP_AGREEMENT = 0.999


def analyse(given: ThicknessInput) -> Json:
    component = given.component
    wall = wall_of(component)
    result = requirement(component, wall)
    maximum = maximum_intervals(component.code, component.piping_class)
    readings = readings_of(given)
    surveys = surveys_of(readings, component.in_service_date.toordinal())
    rates = rates_of(given, surveys)
    last_mm = surveys.thickness_mm[surveys.last]
    life = life_of(
        given,
        last_day=surveys.service_day[surveys.last],
        allowance_mm=last_mm - result["required_thickness_mm"],
        rate=rates.governing,
        code_maximum_years=maximum.thickness_years,
    )
    raised = flags.flags_of(given, readings, surveys, rates)
    rows = records(
        {
            **locations.survey_columns(readings, surveys),
            **locations.loss_columns(component.furnished_thickness_mm, last_mm, life),
            **locations.rate_columns(rates),
            **locations.life_columns(life),
            **locations.pressure_columns(given, wall, surveys, rates.governing, life),
            "flags": flags.by_location(raised, readings, surveys),
        }
    )
    result |= {"code_maximum_interval_years": maximum.thickness_years, "reading_flags": flags.by_reading(raised)}
    result["loss_class_edges_percent"] = list(locations.LOSS_EDGES_PERCENT)
    result |= _overall(rows, last_mm, life) | _left_out(readings, rows) | {"locations": rows}
    result["warnings"] += _warnings(result, component.design_pressure_mpa) + maximum.warnings
    return result


def _governing(last_mm: Floats, life: Life) -> tuple[int, str]:
    """The first location wins a tie."""
    if life.is_below_minimum.any():
        return int(last_mm.argmin()), "below_minimum"
    left = life.years - life.elapsed_years
    if np.isnan(left).all():
        return int(last_mm.argmin()), "thinnest"
    return int((left <= np.fmin.reduce(left) + ROUNDING).argmax()), "least_life"


def _overall(rows: list[Json], last_mm: Floats, life: Life) -> Json:
    def known(key: str) -> list[Any]:
        return [row[key] for row in rows if row[key] is not None]

    index, basis = _governing(last_mm, life)
    return {
        "status": min(set(life.status), key=STATUSES.index),
        "governing_location": rows[index]["location"],
        "governing_basis": basis,
        **{key: rows[index][key] for key in _OF_GOVERNING},
        **{key: min(known(key), default=None) for key in _LEAST_OF_ALL},
        "thinnest_mm": float(last_mm.min()),
        "maximum_corrosion_rate_mm_per_year": max(known("corrosion_rate_mm_per_year")),
    }


def _left_out(readings: Readings, rows: list[Json]) -> Json:
    usable = {row["location"] for row in rows}
    return {
        "set_aside_readings": np.flatnonzero(readings.is_set_aside).tolist(),
        "unusable_locations": [name for name in readings.names if name not in usable],
    }


def _warnings(result: Json, design_mpa: float | None) -> list[Json]:
    warnings: list[Json] = []
    projected = result["projected_mawp_mpa"]
    if projected is not None and design_mpa is not None and projected < _MAWP_AGREEMENT * design_mpa:
        warnings.append(warning("projected_mawp_below_design", projected_mpa=projected, design_mpa=design_mpa))
    if flagged := {flag["index"] for flag in result["reading_flags"]}:
        warnings.append({"code": "readings_flagged", "count": len(flagged)})
    return warnings + recalled_warnings(locations.LOSS_TABLE, *read_table(locations.LOSS_TABLE))
