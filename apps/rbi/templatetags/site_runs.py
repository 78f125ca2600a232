from typing import Any

from django import template

from pressureguard.engine.inputs import Json

register = template.Library()


@register.filter
def by_obstacle(failures: list[Json]) -> list[Json]:
    """Each thing to mend once, with the tags that it stops. What stops the most comes first."""
    found: dict[tuple[Any, ...], Json] = {}
    for failure in failures:
        for each in failure["obstacles"]:
            entry = found.setdefault((each["url"], each["message"]), each | {"tags": []})
            entry["tags"].append(failure["tag"])
    return sorted(found.values(), key=lambda entry: -len(entry["tags"]))
