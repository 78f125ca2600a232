"""The working of a thickness analysis."""

from apps.core.worksheet import Sheet
from pressureguard.engine.inputs import Json


def thickness_sheets(given: Json, result: Json, location: str | None) -> list[Sheet]:
    return []
