"""The pressure at any place, read from a result: the load on a defect."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.hydraulics.inputs import MILLIMETRE

OFF_THE_PROFILE = gettext_noop("must be on the hydraulic profile, from 0 to {length} m: {distance} m is not")


def profile_of(result: Json) -> dict[str, NDArray[Any]]:
    """`pressure_profile` as columns. NaN stands for null."""
    rows = result["pressure_profile"]
    return {key: floats(row[key] for row in rows) for key in rows[0]} | {
        "section": np.array([row["section"] for row in rows])
    }


def pressure_at(
    result: Json, distances_m: ArrayLike, *, blocked: bool = False, elevations_m: ArrayLike | None = None
) -> Floats:
    """MPa gauge in the full line, flowing or `blocked`. Raises InputError for a distance off the profile.

    At a station it is the higher of arrival and discharge. A place that lies below the profile gets the extra head. One
    that lies above gets no credit, so that a survey on another datum cannot lower a load. An elevation may be NaN.
    """
    distances, profile = np.asarray(distances_m, dtype=np.float64), profile_of(result)
    if (is_off := ~((distances >= -MILLIMETRE) & (distances <= result["length_m"] + MILLIMETRE))).any():
        first = float(distances[is_off][0])
        raise refusal("distance_m", OFF_THE_PROFILE, length=result["length_m"], distance=f"{first:.10g}")
    found, known = np.full(distances.shape, -np.inf), profile["blocked_pressure_mpa" if blocked else "pressure_mpa"]
    for index, section in enumerate(result["sections"]):
        nodes = profile["section"] == index
        inside = (distances >= section["start_m"] - MILLIMETRE) & (distances <= section["end_m"] + MILLIMETRE)
        here = np.interp(distances[inside], profile["distance_m"][nodes], known[nodes])
        found[inside] = np.maximum(found[inside], here)
    if elevations_m is None:
        return found
    ground = np.interp(distances, profile["distance_m"], profile["elevation_m"])
    depth = np.fmax(ground - np.asarray(elevations_m, dtype=np.float64), 0)
    return np.asarray(found + result["specific_weight_mpa_per_m"] * depth)
