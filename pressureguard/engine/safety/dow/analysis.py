"""The present state of a unit, and each improvement applied to it alone."""

from copy import deepcopy
from dataclasses import replace
from math import inf, isfinite

from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.dow.charts import chart_curves
from pressureguard.engine.safety.dow.inputs import DowInput, Improvement
from pressureguard.engine.safety.dow.warnings import raised
from pressureguard.engine.safety.dow.worksheet import worksheet

_NOTES_OF = {"penalties": "penalty_notes", "credits": "credit_notes"}
_OUTCOMES = ("fire_explosion_index_uncapped", "loss_control_credit", "business_interruption_usd", "total_loss_usd")


def analyse(unit: DowInput) -> Json:
    before = worksheet(unit)
    improvements: list[Json] = []
    problems: list[Problem] = []
    for index, improvement in enumerate(unit.improvements):
        try:
            improvements.append(_compared(improvement, before, worksheet(_changed(unit, improvement.changes))))
        except InputError as error:
            problems += [replace(each, path=("improvements", index, "changes", *each.path)) for each in error.problems]
    if problems:
        raise InputError(problems)
    new_warnings = [
        warning | {"improvement": index, "component": after["name"]}
        for index, after in enumerate(improvements)
        for warning in after["warnings"]
        if warning not in before["warnings"]
    ]
    warnings = before["warnings"] + new_warnings
    return before | {"chart_curves": chart_curves(), "improvements": improvements, "warnings": warnings}


def ranking_key(result: Json) -> tuple[float, float]:
    """Sorts results from the most hazardous down. Capped units tie, so the uncapped index comes second."""
    return -result["fire_explosion_index"], -result["fire_explosion_index_uncapped"]


def _changed(unit: DowInput, changes: Json) -> DowInput:
    """A null is left for the model, which reads it as absent and still refuses it under an unknown key."""
    present = unit.model_dump(exclude={"improvements"}, exclude_none=True)
    merged = present | changes
    for key, notes in _NOTES_OF.items():
        if isinstance(entries := changes.get(key, {}), dict):
            merged[key] = present[key] | entries
        # A note explains the present value, not one that replaces it.
        changed = entries if isinstance(entries, dict) else present[key]
        kept = {item: note for item, note in present[notes].items() if item not in changed}
        if isinstance(added := changes.get(notes, {}), dict):
            merged[notes] = kept | added
    return DowInput.parse(merged)


def _compared(improvement: Improvement, before: Json, after: Json) -> Json:
    totals, cost = (before["total_loss_usd"], after["total_loss_usd"]), improvement.cost_usd
    saving = None if None in totals else totals[0] - totals[1]
    ratio = saving / cost if saving is not None and cost else inf
    is_idle = all(before[key] == after[key] for key in _OUTCOMES)
    return after | {
        "name": improvement.name,
        "cost_usd": cost,
        "changes": deepcopy(improvement.changes),
        "index_reduction": before["fire_explosion_index"] - after["fire_explosion_index"],
        "loss_reduction_usd": saving,
        "loss_reduction_per_cost": ratio if isfinite(ratio) else None,
        "warnings": after["warnings"] + raised(improvement_without_effect=is_idle),
    }
