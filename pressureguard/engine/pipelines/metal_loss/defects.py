"""Each defect with its own wall, strengths, pressure and growth, the line's standing in for what it leaves blank."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats, Mask
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.messages import FROM_TO, REQUIRED, gettext_noop
from pressureguard.engine.pipelines.metal_loss.columns import NUMBER_KEYS, DefectColumns, Reader
from pressureguard.engine.pipelines.metal_loss.inputs import BELOW_YIELD, GRADES, LineSettings
from pressureguard.engine.pipelines.metal_loss.pressures import pressure_along
from pressureguard.engine.tables import rows_by

ONE_DEPTH = gettext_noop("or depth_mm or profile is required, and only one of them")
LINE_OR_DEFECT = gettext_noop("is required, for the line or for every defect")
STRENGTH_NEEDED = gettext_noop("or a grade is required, for the line or for every defect")
THROUGH_WALL = gettext_noop("must have no depth_mm above the wall thickness, {high} mm")
OFF_PROFILE = gettext_noop("must lie on the pressure profile, from 0 to {high} m")
NO_PRESSURE = gettext_noop("gives no pressure above 0 at {distance} m")
DATE_NEEDED = gettext_noop("is required when a defect has a previous depth")


@dataclass(frozen=True)
class Defects:
    """NaN stands for a distance, clock position, tensile strength or corrosion rate that is not known."""

    id: NDArray[np.object_]
    distance_m: Floats
    clock_hours: Floats
    is_internal: Mask
    depth_percent: Floats
    length_mm: Floats
    width_mm: Floats
    wall_thickness_mm: Floats
    smys_mpa: Floats
    smts_mpa: Floats
    pressure_mpa: Floats
    corrosion_rate_mm_per_year: Floats
    length_growth_mm_per_year: Floats
    profiles: dict[int, Floats]


def read_defects(line: LineSettings, columns: DefectColumns) -> Defects:
    reader = Reader(columns)
    given = {key: reader.numbers(key) for key in NUMBER_KEYS}
    ids, clock, profiles = reader.ids(), reader.clock_hours(), reader.profiles()
    grades, surfaces = reader.words("grade"), reader.words("surface")
    reader.stop_if_refused()

    wall, diameter = _filled(given["wall_thickness_mm"], line.wall_thickness_mm), line.outside_diameter_mm
    _require(reader, wall, "wall_thickness_mm", LINE_OR_DEFECT)
    reader.refuse(wall > diameter / 4, "wall_thickness_mm", FROM_TO, low=1, high=diameter / 4)
    reader.refuse(given["width_mm"] > np.pi * diameter, "width_mm", FROM_TO, low=0, high=np.pi * diameter)
    smys, smts = _strength(line, given, grades, "smys_mpa"), _strength(line, given, grades, "smts_mpa")
    _require(reader, smys, "smys_mpa", STRENGTH_NEEDED)
    if line.uses_tensile_strength:
        _require(reader, smts, "smts_mpa", STRENGTH_NEEDED)
    reader.refuse(smts < smys, "smts_mpa", BELOW_YIELD)
    depth, length = _sizes(reader, given, profiles, wall)
    pressure = _pressures(reader, line, given)
    reader.stop_if_refused()
    return Defects(
        id=ids,
        distance_m=given["distance_m"],
        clock_hours=clock,
        is_internal=surfaces.get("internal", np.zeros(reader.count, dtype=bool)),
        depth_percent=depth,
        length_mm=length,
        width_mm=_filled(given["width_mm"], 0),
        wall_thickness_mm=wall,
        smys_mpa=smys,
        smts_mpa=smts,
        pressure_mpa=pressure,
        corrosion_rate_mm_per_year=_rates(line, given, depth, wall),
        length_growth_mm_per_year=_filled(given["length_growth_mm_per_year"], line.length_growth_mm_per_year),
        profiles=profiles,
    )


def _require(reader: Reader, values: Floats, key: str, template: str) -> None:
    """What every defect lacks is asked of the line."""
    if np.isnan(values).all():
        reader.problems.append(Problem((key,), template))
    else:
        reader.refuse(np.isnan(values), key, template)


def _filled(values: Floats, default: Floats | float | None) -> Floats:
    return values if default is None else np.where(np.isnan(values), default, values)


def _strength(
    line: LineSettings, given: dict[str, Floats], grades: dict[str, Mask], key: Literal["smys_mpa", "smts_mpa"]
) -> Floats:
    values = given[key].copy()
    for grade, rows in grades.items():
        values[rows & np.isnan(values)] = float(rows_by(GRADES, "grade")[grade][key])
    return _filled(values, line.strength(key))


def _sizes(
    reader: Reader, given: dict[str, Floats], profiles: dict[int, Floats], wall: Floats
) -> tuple[Floats, Floats]:
    """The depth in % of the wall, and the length."""
    deepest, length = np.full(reader.count, np.nan), given["length_mm"].copy()
    for row, (positions, depths) in profiles.items():
        deepest[row], length[row] = depths.max(), positions[-1] - positions[0]
    blanks = np.isnan([given["depth_percent"], given["depth_mm"], deepest]).sum(axis=0)
    reader.refuse(blanks != 2, "depth_percent", ONE_DEPTH)
    reader.refuse(given["depth_mm"] > wall, "depth_mm", FROM_TO, low=0, high=wall)
    reader.refuse(deepest > wall, "profile", THROUGH_WALL, high=wall)
    reader.refuse(np.isnan(length), "length_mm", REQUIRED)
    return _filled(given["depth_percent"], _filled(given["depth_mm"], deepest) / wall * 100), length


def _pressures(reader: Reader, line: LineSettings, given: dict[str, Floats]) -> Floats:
    profile, own, distance = line.pressure_profile, given["pressure_mpa"], given["distance_m"]
    if profile is None:
        return _filled(own, line.maop_mpa)
    needs_profile = np.isnan(own)
    is_off = ~(distance <= profile.length_m + ROUNDING)
    reader.refuse(needs_profile & is_off, "distance_m", OFF_PROFILE, high=profile.length_m)
    if profile.fluid == "liquid":
        reader.refuse(needs_profile & np.isnan(given["elevation_m"]), "elevation_m", REQUIRED)
    reader.stop_if_refused()
    pressure = _filled(own, pressure_along(line, profile, distance, given["elevation_m"]))
    if (is_slack := pressure <= 0).any():
        raise refusal("pressure_profile", NO_PRESSURE, distance=float(distance[is_slack][0]))
    return pressure


def _rates(line: LineSettings, given: dict[str, Floats], depth_percent: Floats, wall: Floats) -> Floats:
    """A measured rate is never below the line's, because sizing noise makes defects appear to shrink."""
    rates, previous = given["corrosion_rate_mm_per_year"], given["previous_depth_percent"]
    if not np.isnan(previous).all():
        latest, earlier = line.inspection_date, line.previous_inspection_date
        if latest is None or earlier is None:
            dates = {"inspection_date": latest, "previous_inspection_date": earlier}
            raise InputError(Problem((key,), DATE_NEEDED) for key, day in dates.items() if day is None)
        measured = (depth_percent - previous) / 100 * wall / ((latest - earlier).days / DAYS_PER_YEAR)
        rates = _filled(rates, np.maximum(measured, line.corrosion_rate_mm_per_year or 0))
    return _filled(rates, line.corrosion_rate_mm_per_year)
