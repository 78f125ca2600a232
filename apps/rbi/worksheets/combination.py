"""How the mechanisms make one damage factor, as an equation in their symbols."""

from collections.abc import Mapping

from apps.core.worksheet import greatest
from apps.rbi.worksheets.mechanisms import LAYOUTS
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.probability.groups import BRITTLE_PAIR


def symbol_of(stem: str, mechanism: str) -> str:
    return f"{stem}_{LAYOUTS[mechanism].suffix}"


def wall_equation(stem: str, values: Mapping[str, float], probability: Json) -> str:
    """Thinning with the outside mechanisms that have a value: a sum, unless both are local."""
    outside = [name for name in values if probability["mechanism_groups"][name] == "external"]
    adds = {name: probability["damage_factors"][name]["adds_to_thinning"] for name in outside}
    together = [symbol_of(stem, name) for name in outside if adds[name]]
    added = symbol_of(stem, "thinning") + (f" + {greatest(together)}" if together else "")
    return greatest([added, *(symbol_of(stem, name) for name in outside if not adds[name])])


def total_equation(stem: str, factors: Mapping[str, float], probability: Json) -> str:
    """The wall's factor, plus the largest of each other group."""
    groups: dict[str, list[str]] = {}
    for name, factor in factors.items():
        group = probability["mechanism_groups"][name]
        if group not in ("thinning", "external") and (group != "brittle" or factor > 1):
            groups.setdefault(group, []).append(name)
    others = (_group_equation(stem, names) for names in groups.values())
    return " + ".join([wall_equation(stem, factors, probability), *others])


def _group_equation(stem: str, names: list[str]) -> str:
    pair = " + ".join(symbol_of(stem, name) for name in names if name in BRITTLE_PAIR)
    return greatest([*filter(None, [pair]), *(symbol_of(stem, name) for name in names if name not in BRITTLE_PAIR)])
