"""The usual remedies, tried on the components for which inspection is not enough."""

from collections.abc import Callable, Iterator, Sequence

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS
from pressureguard.engine.rbi.scenarios.studies import spelt_out
from pressureguard.engine.rbi.scenarios.trial import outlooks, variants

_ADDED_MM = (1.5, 3, 6, 9, 12)
_THICKEST_MM = 500
_PRESSURE_KEPT = (0.9, 0.8, 0.7, 0.6, 0.5)
_LINING = {"type": "alloy_strip", "life_years": 15}
_BEST_PROTECTION = {"detection": "a", "isolation": "a"}
_SHOWN = ("outcome", "next_inspection_date", "next_inspection_basis", "holds_until", "holds_until_component")


def remedies(
    given: Json, result: Json, walls: Sequence[Json] = (), basis_of: Callable[[Json], str] | None = None
) -> list[Json]:
    """One of each kind, done on the day of the assessment: the mildest that is enough, or else the strongest tried.

    Empty unless the outcome is `mitigate`. `basis_of` gives an outlook's `next_inspection_basis` anew.
    """
    names = [each["name"] for each in result["components"] if each["outcome"] == "mitigate"]
    if not names:
        return []
    study = spelt_out(given)
    kinds, scenarios = zip(*_candidates(study, names), strict=True)
    found: dict[str, Json] = {}
    for kind, scenario, tried in zip(kinds, scenarios, outlooks(variants(study, scenarios, walls)), strict=True):
        # Its second inspection would fall on the same day, and one visit earns its grade once.
        if kind == "inspect" and tried["outcome"] != "mitigate" and _is_past_a_target(tried, names, study["targets"]):
            continue
        if not found.get(kind, {}).get("is_enough"):
            verdict = {"is_enough": tried["outcome"] != "mitigate"} | {key: tried[key] for key in _SHOWN}
            verdict["planned_after_due"] = any(each["code"] == "planned_after_due" for each in tried["warnings"])
            if basis_of:
                verdict["next_inspection_basis"] = basis_of(tried)
            found[kind] = {"kind": kind, "components": names, "scenario": scenario, **verdict}
    if found["replace"]["is_enough"]:
        found.pop("replace_thicker", None)
    return sorted(found.values(), key=lambda each: not each["is_enough"])


def _is_past_a_target(tried: Json, names: list[str], targets: Json) -> bool:
    """Right after the work, before any planned inspection."""
    series = (each["without_plan"] for each in tried["components"] if each["name"] in names)
    return any(each[key][0] > targets[key] for each in series for key in UPPER_LIMITS.values() if key in targets)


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
    for added in _ADDED_MM:
        if all(each["furnished_thickness_mm"] + added <= _THICKEST_MM for each in chosen):
            yield "replace_thicker", {"replacements": [{"components": names, "added_thickness_mm": added}]}
