"""Dow's Fire and Explosion Index (7th edition, 1994) of one process unit, its probable loss, and its improvements."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.safety.dow.analysis import analyse, ranking_key
from pressureguard.engine.safety.dow.inputs import SUBSTANCES, DowInput
from pressureguard.engine.safety.dow.items import CREDITS, PENALTIES
from pressureguard.engine.safety.dow.warnings import WARNINGS

__all__ = ["CREDITS", "PENALTIES", "SCOPE", "SUBSTANCES", "WARNINGS", "DowInput", "calculate", "ranking_key"]

SCOPE = gettext_noop(
    "The index is a relative ranking for property loss. Its radius is neither a safety distance for people nor the "
    "reach of a physical effect. Credits lower the losses, never the index. Components that react with each other "
    "need a tested material factor."
)


def calculate(data: Json) -> Json:
    return analyse(DowInput.parse(data))
