"""The steps of the thickness analysis in their order, and what they say of the whole component."""

from collections.abc import Sequence
from itertools import pairwise, product
from operator import itemgetter
from typing import Any

import numpy as np

from pressureguard.engine.columns import ROUNDING, Mask, floats, records
from pressureguard.engine.errors import InputError, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.quantities import THICKEST_CREDIBLE
from pressureguard.engine.rbi.thickness import flags, locations
from pressureguard.engine.rbi.thickness.inputs import ThicknessInput
from pressureguard.engine.rbi.thickness.life import STATUSES, life_of
from pressureguard.engine.rbi.thickness.parts import parts_of
from pressureguard.engine.rbi.thickness.rates import rates_of
from pressureguard.engine.rbi.thickness.repairs import repair_warnings
from pressureguard.engine.rbi.thickness.requirement import requirements, walls, warning
from pressureguard.engine.rbi.thickness.surveys import readings_of, surveys_of
from pressureguard.engine.rbi.walls import Walls
from pressureguard.engine.regulations.api_510_570 import maximum_intervals
from pressureguard.engine.tables import read_table, recalled_warnings

ALL_SET_ASIDE = gettext_noop(
    "must include at least one no thicker than {high} mm, 1.5 times the furnished thickness: check their unit"
)

_OF_GOVERNING = (
    "corrosion_rate_mm_per_year",
    "remaining_life_years",
    "remaining_life_at_date_years",
    "retirement_date",
)
_LEAST_OF_ALL = ("next_measurement_date", "mawp_mpa", "mawp_at_date_mpa", "projected_mawp_mpa")
_MAWP_AGREEMENT = 0.999


def analyse(inputs: Sequence[ThicknessInput]) -> list[Json | InputError]:
    """Each input's result or refusal, from one pass over all their readings."""
    if not inputs:
        return []
    components = [each.component for each in inputs]
    parts, wall = parts_of(inputs), walls(components)
    results = requirements(components, wall)
    maxima = [maximum_intervals(each.code, each.piping_class) for each in components]
    readings = readings_of(inputs, parts)
    if readings.is_set_aside.all():
        return [_all_set_aside(each) for each in inputs]
    surveys = surveys_of(readings, parts)
    rates = rates_of(parts, surveys)
    raised = flags.flags_of(inputs, parts, readings, surveys, rates)
    surveys, rates = surveys.only(surveys.is_in_place), rates.only(surveys.is_in_place)
    last_mm, part = surveys.thickness_mm[surveys.last], surveys.part[surveys.last]
    at_location = parts.at(part)
    life = life_of(
        at_location,
        last_day=surveys.service_day[surveys.last],
        allowance_mm=last_mm - floats(each["required_thickness_mm"] for each in results)[part],
        rate=rates.governing,
        code_maximum_years=floats(each.thickness_years for each in maxima)[part],
    )
    of_repairs = locations.repair_columns(surveys, rates) if any(each.repairs for each in inputs) else {}
    wall = Walls._make(column[part] for column in wall)
    rows = records(
        {
            **locations.survey_columns(readings, surveys),
            **locations.loss_columns(at_location.furnished_mm, last_mm, life),
            **locations.rate_columns(rates),
            **of_repairs,
            **locations.life_columns(life),
            **locations.pressure_columns(at_location, wall, surveys, rates.governing, life),
            "flags": flags.by_location(raised, readings, surveys),
        }
    )
    edges = np.searchsorted(part, np.arange(len(inputs) + 1)).tolist()
    of_classes = recalled_warnings(locations.LOSS_TABLE, *read_table(locations.LOSS_TABLE))
    found: list[Json | InputError] = []
    for given, result, maximum, start, (first, end) in zip(
        inputs, results, maxima, readings.starts.tolist(), pairwise(edges), strict=True
    ):
        if not (own := rows[first:end]):
            found.append(_all_set_aside(given))
            continue
        for row, key in product(own, () if given.repairs else of_repairs):
            del row[key]
        read = slice(start, start + len(given.readings))
        result["code_maximum_interval_years"] = maximum.thickness_years
        result["reading_flags"] = flags.by_reading(raised[read])
        result["loss_class_edges_percent"] = list(locations.LOSS_EDGES_PERCENT)
        result |= _overall(own) | _left_out(given, readings.is_set_aside[read], own) | {"locations": own}
        result["warnings"] += _warnings(result, given.component.design_pressure_mpa) + list(map(dict, of_classes))
        result["warnings"] += maximum.warnings + repair_warnings(given, own)
        found.append(result)
    return found


def flags_alone(given: ThicknessInput) -> list[Json]:
    parts = parts_of([given])
    readings = readings_of([given], parts)
    surveys = surveys_of(readings, parts)
    raised = flags.flags_of([given], parts, readings, surveys, rates_of(parts, surveys))
    return flags.in_context(raised, readings, surveys)


def _all_set_aside(given: ThicknessInput) -> InputError:
    return refusal("readings", ALL_SET_ASIDE, high=THICKEST_CREDIBLE * given.component.furnished_thickness_mm)


def _governing(rows: list[Json], status: str, thinnest: Json) -> tuple[Json, str]:
    """The first location wins a tie."""
    if status == "below_minimum":
        return thinnest, "below_minimum"
    key = "remaining_life_at_date_years"
    if not (wearing := [row for row in rows if row[key] is not None]):
        return thinnest, "thinnest"
    least = min(row[key] for row in wearing)
    return next(row for row in wearing if row[key] <= least + ROUNDING), "least_life"


def _overall(rows: list[Json]) -> Json:
    def known(key: str) -> list[Any]:
        return [row[key] for row in rows if row[key] is not None]

    status, thinnest = min(known("status"), key=STATUSES.index), min(rows, key=itemgetter("last_thickness_mm"))
    governing, basis = _governing(rows, status, thinnest)
    return {
        "status": status,
        "governing_location": governing["location"],
        "governing_basis": basis,
        **{key: governing[key] for key in _OF_GOVERNING},
        **{key: min(known(key), default=None) for key in _LEAST_OF_ALL},
        "thinnest_mm": thinnest["last_thickness_mm"],
        "maximum_corrosion_rate_mm_per_year": max(known("corrosion_rate_mm_per_year")),
    }


def _left_out(given: ThicknessInput, is_set_aside: Mask, rows: list[Json]) -> Json:
    usable = {row["location"] for row in rows}
    names = dict.fromkeys(each.location for each in given.readings)
    return {
        "set_aside_readings": is_set_aside.nonzero()[0].tolist(),
        "unusable_locations": [name for name in names if name not in usable],
    }


def _warnings(result: Json, design_mpa: float | None) -> list[Json]:
    warnings: list[Json] = []
    projected = result["projected_mawp_mpa"]
    if projected is not None and design_mpa is not None and projected < _MAWP_AGREEMENT * design_mpa:
        warnings.append(warning("projected_mawp_below_design", projected_mpa=projected, design_mpa=design_mpa))
    if flagged := {flag["index"] for flag in result["reading_flags"]}:
        warnings.append({"code": "readings_flagged", "count": len(flagged)})
    return warnings
