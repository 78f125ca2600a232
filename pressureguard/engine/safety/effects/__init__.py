"""How far the heat, blast or flammable cloud of one release reaches. Screening models for flat, open ground."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.effects.analysis import analyse
from pressureguard.engine.safety.effects.extremes import finite_result
from pressureguard.engine.safety.effects.inputs import EffectsInput
from pressureguard.engine.safety.effects.wording import MEANINGS, MODELS, SCOPE, WARNINGS

__all__ = ["MEANINGS", "MODELS", "SCOPE", "WARNINGS", "EffectsInput", "calculate"]


def calculate(data: Json) -> Json:
    return finite_result(analyse, EffectsInput.parse(data))
