"""What a case comes to over the assessment's own plan period, in one shape for the baseline and for a scenario."""

from bisect import bisect_left
from collections.abc import Sequence

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.matrix import RISK_LEVELS
from pressureguard.engine.rbi.planning.equipment_results import OUTCOMES
from pressureguard.engine.rbi.scenarios.curves import columns, curve, until

# Seen from a later day of work, these would speak of dates that are not yet passed.
_OVERDUE = ("inspection_overdue", "requalification_overdue")


def outlook(after: Json, before: Json | None = None) -> Json:
    """`after` is the result from the day of the work. `before`, if that is a later day, is the one until then."""
    first = before or after
    pairs = zip(after["components"], first["components"], strict=True)
    components = [_component(after, new, before, old) for new, old in pairs]
    governing, lapsing = earliest(components, "target_date"), earliest(components, "holds_until")
    cap = before and before["maximum_interval_due_date"]
    cap = cap if cap and cap < after["rbi_date"] else after["maximum_interval_due_date"]
    dates = {
        "rbi_date": first["rbi_date"],
        "plan_date": first["plan_date"],
        "regulation": after["regulation"],
        "maximum_interval_due_date": cap,
    }
    due, basis = next_inspection(dates, governing.get("target_date"))
    warnings = after["warnings"]
    if before:
        dates["regulation"] = after["regulation"] and after["regulation"] | {
            code: before["regulation"][code] for code in _OVERDUE
        }
        warnings = [each for each in warnings if each["code"] not in _OVERDUE]
        warnings += [each for each in before["warnings"] if each not in warnings]
    return dates | {
        "target_date": governing.get("target_date"),
        "governing_component": governing.get("name"),
        "governing_criterion": governing.get("governing_criterion"),
        "next_inspection_date": due,
        "next_inspection_basis": basis,
        "outcome": max((each["outcome"] for each in components), key=OUTCOMES.index),
        "holds_until": lapsing.get("holds_until"),
        "holds_until_component": lapsing.get("name"),
        "holds_until_criterion": lapsing.get("holds_until_criterion"),
        "risk_level": first["risk_level"],
        "risk_level_at_plan_date": max((each["risk_level_at_plan_date"] for each in components), key=RISK_LEVELS.index),
        "components": components,
        "warnings": warnings,
    }


def next_inspection(result: Json, target_date: str | None) -> tuple[str, str]:
    """The date and its basis, had the risk asked for `target_date`."""
    candidates = {
        "regulation": (result["regulation"] or {}).get("inspection_due_date"),
        "risk": target_date,
        "maximum_interval": result["maximum_interval_due_date"],
        "plan_end": result["plan_date"],
    }
    return min(((day, basis) for basis, day in candidates.items() if day), key=lambda each: each[0])


def earliest(components: Sequence[Json], key: str) -> Json:
    return min((each for each in components if each[key]), key=lambda each: each[key], default={})


def _component(after: Json, new: Json, before: Json | None, old: Json) -> Json:
    day, end = after["rbi_date"], (before or after)["plan_date"]

    def ruling(key: str) -> Json:
        """The work cannot undo a date that precedes it, and a date after the plan does not count."""
        if before and old[key] and old[key] < day:
            return old
        return new if new[key] and new[key] <= end else {}

    def series(side: str) -> Json:
        start = until(curve(before, old, side), day) if before else []
        return columns(start + until(curve(after, new, side), end))

    crossing, lapse = ruling("target_date"), ruling("holds_until")
    inspections = crossing.get("inspections", {}) if crossing or new["target_date"] else new["inspections"]
    return {
        "name": new["name"],
        "outcome": "mitigate" if lapse else "inspect" if crossing or inspections else "acceptable",
        "target_date": crossing.get("target_date"),
        "governing_criterion": crossing.get("governing_criterion"),
        "holds_until": lapse.get("holds_until"),
        "holds_until_criterion": lapse.get("holds_until_criterion"),
        "inspections": inspections,
        "minimum_thickness_mm": new["probability"]["minimum_thickness_mm"],
        "risk_level_at_plan_date": new["without_plan"]["risk_level"][bisect_left(after["dates"], end)],
        "without_plan": series("without_plan"),
        "with_plan": series("with_plan"),
    }
