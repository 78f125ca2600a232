"""Steady flow of one liquid through a line with pump stations: losses, pressures and the duty of the pumps."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.hydraulics.analysis import analyse
from pressureguard.engine.pipelines.hydraulics.inputs import HydraulicsInput
from pressureguard.engine.pipelines.hydraulics.loads import pressure_at, profile_of
from pressureguard.engine.pipelines.hydraulics.warnings import URGENT, WARNINGS

__all__ = ["SCOPE", "URGENT", "WARNINGS", "calculate", "pressure_at", "profile_of"]

SCOPE = gettext_noop(
    "One Newtonian liquid at one temperature, in steady flow. Not covered: surge, batches, heated or waxy crude, drag "
    "reducers, loops, branches, unlike pumps in one set, the effect of viscosity on pump curves, losses inside a "
    "station, and pressure passed on from one section to the next."
)


def calculate(data: Json) -> Json:
    return analyse(HydraulicsInput.parse(data))
