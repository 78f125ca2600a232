"""Why the risk changed: a walk from one input to the other, a fact at a time.

Each step is measured from the one before, so the steps add up to the whole change whatever the facts do together.
"""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from itertools import chain, tee
from typing import Any

from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning import assess
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS
from pressureguard.engine.rbi.scenarios.differences import differences
from pressureguard.engine.rbi.scenarios.studies import Wording, each_run, spelt_out

# Keys that make sense only together, or of which one is worked out from the others.
_TOGETHER = {
    "design": (
        *("design_pressure_mpa", "minimum_thickness_mm", "structural_thickness_mm", "furnished_thickness_mm"),
        *("allowable_stress_mpa", "yield_strength_mpa", "tensile_strength_mpa", "joint_efficiency"),
        *("geometry", "inside_diameter_mm"),
    ),
    "reading": ("last_thickness_mm", "last_thickness_date"),
    "rate": ("corrosion_rate_mm_per_year", "co2"),
    "confidence": ("confidence", "prior_probabilities"),
    "management": ("management_score", "management_sections", "management_factor"),
    "fluid": ("fluid", "stored_phase", "heat_capacity_ratio", "molar_mass_kg_per_kmol", "liquid_density_kg_per_m3"),
    "mass": ("component_mass_kg", "inventory_mass_kg"),
    "regulation": ("regulation",),
}
_TOPICS = {key: topic for topic, keys in _TOGETHER.items() for key in keys}
_ORDER = (
    "design",
    "reading",
    "rate",
    "confidence",
    "inspections",
    "",
    "management",
    "consequence",
    "targets",
    "regulation",
)
_DATES = ("target_date", "next_inspection_date", "next_inspection_basis")
# Less than this is the rounding of another processor, not another method.
_SAME = 1e-9
_MOST_OWN_STEPS = 8


def compare(earlier: Json, later: Json, renamed: Mapping[str, str] | None = None, wording: Wording = str) -> Json:
    """Each is an `input` with the `result` stored for it. `renamed` maps a component's earlier name to its later one.

    A state gives each quantity on its own date, without the plan: of the worst component, and of each one.
    """
    before, after = spelt_out(earlier["input"]), spelt_out(later["input"])
    renamed = _rename(before, renamed or {})
    causes, studies = tee(_walk(before, after))
    start = _state(earlier["result"], [each["name"] for each in before["components"]])
    walked = zip((cause for cause, _study in causes), each_run((each for _, each in studies), assess), strict=True)
    steps: list[Json] = []
    refusals: list[str] = []
    waiting, last = [], start
    for cause, result in chain(walked, [(_cause("software_later"), later["result"])]):
        waiting.append(cause)
        if isinstance(result, InputError):
            # No figure exists for this state, so its cause shares one with the next.
            refusals += map(wording, result.problems)
            continue
        state = _state(result)
        if len(waiting) > 1 or not cause["kind"].startswith("software") or not _agree(last, state):
            steps.append({"causes": waiting, "refusals": list(dict.fromkeys(refusals)), "state": state})
            last = state
        waiting, refusals = [], []
    for previous, step in zip([start, *(each["state"] for each in steps)], steps, strict=False):
        step["change"] = _change(previous["worst"], step["state"]["worst"])
    end = _state(later["result"])
    whole = _change(start["worst"], end["worst"])
    return {"before": start, "after": end, "change": whole, "steps": steps, "renamed": renamed}


def _rename(study: Json, names: Mapping[str, str]) -> dict[str, str]:
    """Gives the names that changed. If one was taken over from another component, all are matched by name instead."""
    later = {each["name"]: names.get(each["name"], each["name"]) for each in study["components"]}
    if len(set(later.values())) < len(later):
        return {}
    for component in study["components"]:
        component["name"] = later[component["name"]]
    return {old: new for old, new in later.items() if old != new}


def _change(before: Json, after: Json) -> Json:
    return {key: None if None in (before[key], after[key]) else after[key] - before[key] for key in before}


def _state(result: Json, names: list[str] | None = None) -> Json:
    names = names or [each["name"] for each in result["components"]]
    components = {
        name: {key: each["without_plan"][key][0] for key in UPPER_LIMITS.values()}
        for name, each in zip(names, result["components"], strict=True)
    }
    columns = {key: [each[key] for each in components.values()] for key in UPPER_LIMITS.values()}
    worst = {key: None if None in values else max(values) for key, values in columns.items()}
    return {"worst": worst, "components": components} | {key: result[key] for key in _DATES}


def _agree(one: Json, other: Json) -> bool:
    pairs = (
        (value or 0, other["components"][name][key] or 0)
        for name, values in one["components"].items()
        for key, value in values.items()
    )
    return all(one[key] == other[key] for key in _DATES) and all(abs(a - b) <= _SAME * abs(a) for a, b in pairs)


def _cause(kind: str, **details: Any) -> Json:
    return {"kind": kind, "components": [], "differences": []} | details


def _walk(before: Json, after: Json) -> Iterator[tuple[Json, Json]]:
    """Each cause, with the input once it and all those before it have acted. The last input is `after`."""
    # The day booked for the inspection changes no risk without the plan, and may lie before the later date.
    study: Json = deepcopy(before) | {"planned_date": None}
    yield _cause("software_earlier"), deepcopy(study)
    # Time passes first: a fact of the later assessment may be dated after the earlier one.
    for kind, key in (("time", "rbi_date"), ("plan_period", "plan_years")):
        if before.get(key) != after.get(key):
            study[key] = after.get(key)
            moved = {"component": None, "path": [key], "before": before.get(key), "after": after.get(key)}
            yield _cause(kind, differences=[moved]), deepcopy(study)
    old, new = ({each["name"]: each for each in side["components"]} for side in (before, after))
    facts = differences(before, after)
    replaced = [name for name in old if name in new and _is_replaced(old[name], new[name], before["rbi_date"])]
    for names in _in_steps(replaced):
        own = [each for each in facts if _is_of_wall(each, names)]
        facts = [each for each in facts if not _is_of_wall(each, names)]
        yield _cause("replaced", components=names, differences=own), _changed(study, own)
    for names in _in_steps([name for name in old if name not in new]):
        study["components"] = [each for each in study["components"] if each["name"] not in names]
        yield _cause("removed", components=names), deepcopy(study)
    by_topic: dict[tuple[str, ...], list[Json]] = {}
    for fact in sorted(facts, key=_rank):
        by_topic.setdefault(_topic(fact["path"]), []).append(fact)
    for together in by_topic.values():
        named = [name for name in dict.fromkeys(each["component"] for each in together) if name]
        yield _cause("facts", components=named, differences=together), _changed(study, together)
    for names in _in_steps([name for name in new if name not in old]):
        study["components"] += [new[name] for name in names]
        yield _cause("added", components=names), deepcopy(study)


def _in_steps(names: list[str]) -> list[list[str]]:
    """Each step runs the whole equipment, so many components share one."""
    return [names] if len(names) > _MOST_OWN_STEPS else [[name] for name in names]


def _is_of_wall(fact: Json, names: list[str]) -> bool:
    return fact["component"] in names and fact["path"][0] != "consequence"


def _is_replaced(old: Json, new: Json, assessed: str) -> bool:
    """It entered service after the old wall was last measured, or else assessed. Any other new date is a correction."""
    return bool(new["in_service_date"] > old.get("last_thickness_date", assessed))


def _topic(path: list[str]) -> tuple[str, ...]:
    for depth, key in enumerate(path):
        if key in _TOPICS:
            return ("reading",) if _TOPICS[key] == "reading" else (*path[:depth], _TOPICS[key])
    return tuple(path)


def _rank(fact: Json) -> int:
    topic = _topic(fact["path"])
    return _ORDER.index(next((part for part in topic if part in _ORDER), ""))


def _changed(study: Json, facts: list[Json]) -> Json:
    """Writes the facts into `study`, and gives a copy of it."""
    components = {each["name"]: each for each in study["components"]}
    for fact in facts:
        holder = components[fact["component"]] if fact["component"] else study
        *parents, key = fact["path"]
        for parent in parents:
            holder = holder[parent]
        if fact["after"] is None:
            del holder[key]
        else:
            holder[key] = fact["after"]
    return deepcopy(study)
