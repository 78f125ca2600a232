"""The defects of a study as they are stored, and as the engine takes them.

Stored, each has the engine's keys and also `run_row`, `source_line`, `joint`, `weld_distance_m`, `ground_elevation_m`
and `is_measured`. Columns named `profile/...` hold the river bottoms, `not_assessed/...` the other anomalies,
and `ground/...` the elevation profile.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Integers
from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss.inputs import Defect

Arrays = dict[str, NDArray[Any]]
Stored = Mapping[str, NDArray[Any]]
Profiles = dict[int, list[Json]]
_POINT = ("position_mm", "depth_mm")


def profile_columns(profiles: Profiles) -> Arrays:
    """`profiles` are by `run_row`."""
    points = [(row, point) for row, each in profiles.items() for point in each]
    sizes = {f"profile/{key}": np.array([point[key] for _row, point in points], np.float64) for key in _POINT}
    return {"profile/run_row": np.array([row for row, _point in points]), **sizes} if points else {}


def engine_columns(stored: Stored, rows: Integers | None = None) -> dict[str, Any]:
    """From `Gathered.columns` or `revision.input_columns`: all the defects, or those at `rows`."""
    names, chosen = set(stored), slice(None) if rows is None else rows
    columns: dict[str, Any] = {key: stored[key][chosen] for key in Defect.model_fields if key in names}
    if "profile/run_row" not in names:
        return columns
    profiles: Profiles = {}
    for row, *point in zip(*(stored[f"profile/{key}"].tolist() for key in ("run_row", *_POINT)), strict=True):
        profiles.setdefault(row, []).append(dict(zip(_POINT, point, strict=True)))
    run_rows = stored["run_row"][chosen]
    depths = np.where(np.isin(run_rows, list(profiles)), np.nan, columns["depth_percent"])
    return columns | {"profile": [profiles.get(row) for row in run_rows.tolist()], "depth_percent": depths}


def defect_path(stored: Stored, row: int, key: str | int) -> tuple[str, int, str, str]:
    """Names a defect in a refusal by what its user can find: its line in the file, and its id."""
    return "defects", int(stored["source_line"][row]), str(stored["id"][row]), str(key)


@contextmanager
def refused_by_line(stored: Stored) -> Iterator[None]:
    """Around a call of the engine on `engine_columns(stored)`."""

    def named(problem: Problem) -> Problem:
        match problem.path:
            case ("defects", int(row), key, *_rest):
                return replace(problem, path=defect_path(stored, row, key))
        return problem

    try:
        yield
    except InputError as error:
        raise InputError(map(named, error.problems)) from error
