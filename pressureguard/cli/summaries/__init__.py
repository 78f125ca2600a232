"""A result as a few lines of text for a terminal."""

from collections.abc import Callable

from pressureguard.cli.summaries import defects, lines, rbi, safety
from pressureguard.engine.inputs import Json
from pressureguard.engine.warnings import warning_templates

_SUMMARIES: dict[str, Callable[[Json], list[str]]] = {
    "thickness": rbi.thickness,
    "rbi-consequence": rbi.consequence,
    "rbi-probability": rbi.probability,
    "rbi": rbi.study,
    "metal-loss": defects.metal_loss,
    "metal-loss-reliability": defects.reliability,
    "hydraulics": lines.hydraulics,
    "pipeline-risk": lines.line_risk,
    "dow-fei": safety.dow,
    "effects": safety.effects,
}


def summary(method: str, result: Json) -> str:
    blocks = _SUMMARIES[method](result)
    if result["warnings"]:
        blocks.insert(1, "\n".join(["Warnings", *(f"- {_sentence(warning)}" for warning in result["warnings"])]))
    return "\n\n".join(blocks)


def _sentence(warning: Json) -> str:
    figures = {name: f"{value:g}" if isinstance(value, float) else value for name, value in warning.items()}
    sentence = warning_templates()[warning["code"]].format(**figures)
    return f"{warning['component']}: {sentence}" if warning.get("component") else sentence
