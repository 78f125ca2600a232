"""Warnings as sentences, each once, with the components that it concerns."""

from collections.abc import Container, Iterable, Mapping
from typing import Any, NamedTuple

from apps.core import formats
from pressureguard.engine.warnings import warning_templates


class Notice(NamedTuple):
    code: str
    text: str
    components: list[str]
    urgent: bool


def notices(
    warnings: Iterable[Mapping[str, Any]], templates: Mapping[str, str] | None = None, urgent: Container[str] = ()
) -> list[Notice]:
    """`templates` words the codes that are not the engine's. Those in `urgent` come first."""
    known = {**warning_templates(), **(templates or {})}
    found: dict[str, Notice] = {}
    for warning in warnings:
        text = formats.fill(known[warning["code"]], warning)
        notice = found.setdefault(text, Notice(warning["code"], text, [], warning["code"] in urgent))
        if (component := warning.get("component")) and component not in notice.components:
            notice.components.append(component)
    return sorted(found.values(), key=lambda notice: not notice.urgent)
