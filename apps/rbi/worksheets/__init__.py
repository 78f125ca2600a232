"""A component's worksheet: every number of its assessment with its equation and inputs."""

from apps.core.worksheet import Sheet
from pressureguard.engine.inputs import Json


def component_sheets(given: Json, result: Json, thickness: list[Json], index: int) -> list[Sheet]:
    return []
