"""The words shown for the engine's codes. A test holds each list equal to the engine's own."""

from collections.abc import Mapping
from typing import Any

from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.labels.fluids import FLUIDS

_NAMES = {"mechanism": MECHANISMS, "chemical": FLUIDS, "fluid": FLUIDS}


def with_names(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters of an engine message, with names in the place of codes."""
    return {key: _NAMES[key][value] if key in _NAMES else value for key, value in parameters.items()}
