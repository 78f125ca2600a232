"""The facts in which two spelt-out inputs differ."""

from collections.abc import Iterator
from typing import Any

from pressureguard.engine.inputs import Json

# None of these is a fact about the equipment.
_NOT_FACTS = ("name", "rbi_date", "plan_years", "planned_date", "components")


def differences(before: Json, after: Json) -> list[Json]:
    """Each with its `component` (None for the equipment), the `path` of its key, and its value `before` and `after`.

    None stands for a key that is absent. Only components that both have are looked into.
    """
    later = {each["name"]: each for each in after["components"]}
    facts = [{key: value for key, value in side.items() if key not in _NOT_FACTS} for side in (before, after)]
    pairs = [(each["name"], each, later[each["name"]]) for each in before["components"] if each["name"] in later]
    return [
        {"component": name, "path": path, "before": was, "after": now}
        for name, old, new in [*pairs, (None, facts[0], facts[1])]
        for path, was, now in _leaves([], old, new)
    ]


def _leaves(path: list[str], old: Any, new: Any) -> Iterator[tuple[list[str], Any, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _leaves([*path, key], old.get(key), new.get(key))
    elif old != new:
        yield path, old, new
