"""The methods by name."""

from importlib import import_module
from typing import Any

from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import ONE_OF

# Each module has `calculate(data) -> result`. It is imported on first use, so that one method does not load them all.
METHODS = {
    "thickness": "pressureguard.engine.rbi.thickness",
    "rbi-probability": "pressureguard.engine.rbi.probability",
    "rbi-consequence": "pressureguard.engine.rbi.consequence",
    "rbi": "pressureguard.engine.rbi.planning",
    "metal-loss": "pressureguard.engine.pipelines.metal_loss",
    "metal-loss-reliability": "pressureguard.engine.pipelines.reliability",
    "hydraulics": "pressureguard.engine.pipelines.hydraulics",
    "pipeline-risk": "pressureguard.engine.pipelines.line_risk",
    "dow-fei": "pressureguard.engine.safety.dow",
    "effects": "pressureguard.engine.safety.effects",
}


def calculate(method: str, data: dict[str, Any]) -> Json:
    """Run one method: a JSON-shaped dict in, a JSON-shaped dict out. Raises InputError on bad input."""
    if method not in METHODS:
        raise InputError([Problem(("method",), ONE_OF, {"expected": ", ".join(METHODS)})])
    result: Json = import_module(METHODS[method]).calculate(data)
    return result
