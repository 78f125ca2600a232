"""Features: lone defects, and clusters of defects that interact."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Floats, Integers, Mask
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss.columns import DefectColumns
from pressureguard.engine.pipelines.metal_loss.defects import Defects, read_defects
from pressureguard.engine.pipelines.metal_loss.inputs import LineSettings
from pressureguard.engine.pipelines.metal_loss.interaction import first_members
from pressureguard.engine.pipelines.metal_loss.models import depth_range_percent


@dataclass(frozen=True)
class Features:
    """One entry a feature, in the order of their first defects, with the sizes as reported."""

    id: NDArray[np.object_]
    first_defect: Integers
    defect_count: Integers
    distance_m: Floats
    depth_percent: Floats
    length_mm: Floats
    wall_thickness_mm: Floats
    smys_mpa: Floats
    smts_mpa: Floats
    pressure_mpa: Floats
    corrosion_rate_mm_per_year: Floats
    length_growth_mm_per_year: Floats
    has_opposite_surfaces: Mask
    profiles: dict[int, Floats]
    defects: Defects
    feature_of_defect: Integers

    def __len__(self) -> int:
        return len(self.id)

    def members(self, feature: int) -> Integers:
        """The rows of a feature's defects."""
        return np.flatnonzero(self.feature_of_defect == feature)

    def defect_ids(self) -> list[list[str]]:
        ids = self.defects.id[np.argsort(self.feature_of_defect, kind="stable")].tolist()
        return [ids[start:stop] for start, stop in pairwise([0, *np.cumsum(self.defect_count).tolist()])]


def find_features(line: LineSettings, columns: DefectColumns) -> Features:
    defects = read_defects(line, columns)
    leader = first_members(defects, line.interaction_rule, line.outside_diameter_mm)
    leads = leader == np.arange(len(leader))
    first, feature = np.flatnonzero(leads), (np.cumsum(leads) - 1)[leader]
    others = np.flatnonzero(~leads)

    def over_members(pick: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        picked = values[first]
        pick.at(picked, feature[others], values[others])
        return picked

    def both_surfaces(values: Floats) -> Floats:
        """The greatest outside plus the greatest inside, and NaN if no member has a value."""
        inside = over_members(np.fmax, np.where(defects.is_internal, values, np.nan))
        outside = over_members(np.fmax, np.where(defects.is_internal, np.nan, values))
        return np.where(np.isnan(inside), outside, inside + np.nan_to_num(outside))

    distance = over_members(np.fmin, defects.distance_m)
    reach = np.nan_to_num(1000 * (defects.distance_m - distance[feature])) + defects.length_mm
    return Features(
        id=defects.id[first],
        first_defect=first,
        defect_count=np.bincount(feature),
        distance_m=distance,
        depth_percent=np.minimum(both_surfaces(defects.depth_percent), 100),
        length_mm=over_members(np.fmax, reach),
        wall_thickness_mm=over_members(np.fmin, defects.wall_thickness_mm),
        smys_mpa=over_members(np.fmin, defects.smys_mpa),
        smts_mpa=over_members(np.fmin, defects.smts_mpa),
        pressure_mpa=over_members(np.fmax, defects.pressure_mpa),
        corrosion_rate_mm_per_year=both_surfaces(defects.corrosion_rate_mm_per_year),
        length_growth_mm_per_year=over_members(np.fmax, defects.length_growth_mm_per_year),
        has_opposite_surfaces=over_members(np.logical_or, defects.is_internal != defects.is_internal[leader]),
        profiles={int(feature[row]): profile for row, profile in defects.profiles.items()},
        defects=defects,
        feature_of_defect=feature,
    )


def member_columns(features: Features, columns: DefectColumns, feature: int) -> DefectColumns:
    """The defects of one feature. Alone, they give that feature again."""
    if not 0 <= feature < len(features):
        raise IndexError(f"There is no feature {feature}.")
    rows = features.members(feature)
    return {key: [column[row] for row in rows] for key, column in columns.items()} | {"id": features.defects.id[rows]}


def blocks(count: int, size: int) -> Iterator[slice]:
    """Arrays are worked in pieces that stay in the processor's cache, which also bounds the memory."""
    return (slice(start, start + size) for start in range(0, count, size))


def flag_lists(flags: Mapping[str, Mask]) -> list[list[str]]:
    """For each feature, the codes that are raised, in alphabetical order."""
    codes = sorted(flags)
    rows = zip(*(flags[code].tolist() for code in codes), strict=True)
    return [[code for code, is_raised in zip(codes, row, strict=True) if is_raised] for row in rows]


def range_flags(line: LineSettings, depth_percent: Floats, smys_mpa: Floats) -> dict[str, Mask]:
    return {
        "depth_beyond_model_range": depth_percent > depth_range_percent(line.model),
        "grade_beyond_model_range": smys_mpa > (556 if line.uses_tensile_strength else 486),
    }


def pressure_warnings(line: LineSettings, features: Features) -> list[Json]:
    return [{"code": "pressure_below_maop"}] if features.pressure_mpa.min() < line.maop_mpa - ROUNDING else []
