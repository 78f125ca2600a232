"""The range of an input, read from its model so that forms and messages state the same one."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import BaseModel

from pressureguard.engine import messages


@dataclass(frozen=True)
class Limits:
    low: float | None = None
    high: float | None = None
    low_excluded: bool = False
    high_excluded: bool = False

    def admit(self, value: float) -> bool:
        too_low = self.low is not None and (value <= self.low if self.low_excluded else value < self.low)
        too_high = self.high is not None and (value >= self.high if self.high_excluded else value > self.high)
        return not (too_low or too_high)

    @property
    def template(self) -> str:
        """The sentence that states the range, with the places {low} and {high}."""
        if self.high is None:
            return messages.ABOVE if self.low_excluded else messages.AT_LEAST
        if self.low is None or self.high_excluded:
            return messages.BELOW if self.high_excluded else messages.AT_MOST
        return messages.ABOVE_TO if self.low_excluded else messages.FROM_TO


@cache
def _schema(model: type[BaseModel]) -> dict[str, Any]:
    return model.model_json_schema()


def _without_null(root: dict[str, Any], node: dict[str, Any]) -> dict[str, Any]:
    node = next((option for option in node.get("anyOf", [node]) if option.get("type") != "null"), node)
    return root["$defs"][node["$ref"].rsplit("/", 1)[1]] if "$ref" in node else node


def _schema_at(model: type[BaseModel], path: tuple[str | int, ...]) -> dict[str, Any]:
    root = node = _schema(model)
    for part in path:
        if isinstance(part, int):
            node = node["items"]
        else:
            node = node["properties"][part] if "properties" in node else node["additionalProperties"]
        node = _without_null(root, node)
    return node


def limits_of(model: type[BaseModel], *path: str | int) -> Limits:
    """The range of the number at `path` inside `model`. Raises KeyError if there is no such key."""
    node = _schema_at(model, path)
    return Limits(
        low=node.get("exclusiveMinimum", node.get("minimum")),
        high=node.get("exclusiveMaximum", node.get("maximum")),
        low_excluded="exclusiveMinimum" in node,
        high_excluded="exclusiveMaximum" in node,
    )


def choices_of(model: type[BaseModel], *path: str | int) -> list[str]:
    """The words allowed at `path` inside `model`."""
    node = _schema_at(model, path)
    return list(node["enum"]) if "enum" in node else [node["const"]]
