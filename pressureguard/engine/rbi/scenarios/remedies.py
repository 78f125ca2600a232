"""The usual remedies, tried on the components for which inspection is not enough."""

from collections.abc import Iterator, Sequence
from math import ceil

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.scenarios.studies import spelt_out
from pressureguard.engine.rbi.scenarios.trial import outlooks, variants

_THICKER = (1.25, 1.5, 2.0)
_THICKEST_MM = 500
_PRESSURE_KEPT = (0.9, 0.8, 0.7, 0.6, 0.5)
_LINING = {"type": "alloy_strip", "life_years": 15}
_BEST_PROTECTION = {"detection": "a", "isolation": "a"}
_SHOWN = ("outcome", "next_inspection_date", "next_inspection_basis", "holds_until", "holds_until_component")


def remedies(given: Json, result: Json, walls: Sequence[Json] = ()) -> list[Json]:
    """One of each kind, done on the day of the assessment: the mildest that is enough, or else the strongest tried.

    Empty unless the outcome is `mitigate`.
    """
    names = [each["name"] for each in result["components"] if each["outcome"] == "mitigate"]
    if not names:
        return []
    study = spelt_out(given)
    kinds, scenarios = zip(*_candidates(study, names), strict=True)
    found: dict[str, Json] = {}
    for kind, scenario, tried in zip(kinds, scenarios, outlooks(variants(study, scenarios, walls)), strict=True):
        if not found.get(kind, {}).get("is_enough"):
            verdict = {"is_enough": tried["outcome"] != "mitigate"} | {key: tried[key] for key in _SHOWN}
            found[kind] = {"kind": kind, "components": names, "scenario": scenario, **verdict}
    if found["replace"]["is_enough"]:
        found.pop("replace_thicker", None)
    return sorted(found.values(), key=lambda each: not each["is_enough"])


def _candidates(study: Json, names: list[str]) -> Iterator[tuple[str, Json]]:
    """Within a kind, from the mildest."""
    chosen = [each for each in study["components"] if each["name"] in names]
    yield "inspect", {"inspections": [{"components": names, "effectiveness": "a"}]}
    if any(each["consequence"][key] != best for each in chosen for key, best in _BEST_PROTECTION.items()):
        yield "protect", {"protection": dict(_BEST_PROTECTION)}
    yield "reline", {"linings": [{"components": names, **_LINING}]}
    if designs := [each["design_pressure_mpa"] for each in chosen if "design_pressure_mpa" in each]:
        for share in _PRESSURE_KEPT:
            yield "derate", {"derating": {"design_pressure_mpa": float(f"{share * min(designs):.3g}")}}
    yield "replace", {"replacements": [{"components": names}]}
    for factor in _THICKER:
        walls = {each["name"]: min(ceil(factor * each["furnished_thickness_mm"]), _THICKEST_MM) for each in chosen}
        thicker = [{"components": [name], "furnished_thickness_mm": wall} for name, wall in walls.items()]
        yield "replace_thicker", {"replacements": thicker}
