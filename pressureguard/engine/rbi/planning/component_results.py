"""From the arrays of a plan to each component's part of the result."""

from collections.abc import Mapping

import numpy as np

from pressureguard.engine.columns import NEVER, Floats, Mask, finite_or_null, flags, iso_dates, nullable, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.categories import POF
from pressureguard.engine.rbi.matrix import risk_level
from pressureguard.engine.rbi.planning.choice import Choice
from pressureguard.engine.rbi.planning.inputs import UPPER_LIMITS
from pressureguard.engine.rbi.planning.plan import Fleet, Forecast, Plan
from pressureguard.engine.rbi.probability.limit_state import GRADES
from pressureguard.engine.rbi.probability.mechanisms.inspections import NO_INSPECTION
from pressureguard.engine.rbi.probability.results import results_of

_CONSEQUENCE_CATEGORIES = "abcde"
_LEVELS = np.array([[risk_level(row, column) for column in _CONSEQUENCE_CATEGORIES] for row in range(1, 6)], object)


def component_results(fleet: Fleet, forecast: Forecast, plan: Plan) -> list[Json]:
    inspections = _inspections(fleet, plan.choice)
    reasons = _reasons(fleet, plan.choice, inspections)
    needs_inspection = (forecast.target.day != NEVER) | flags(map(bool, inspections))
    return records(
        {
            "name": [each.name for each in fleet.components],
            "probability": results_of(forecast.projection, fleet.managements),
            "consequence": forecast.consequences,
            "without_plan": _series(fleet, forecast, forecast.projection.damage_factor),
            "with_plan": _series(fleet, forecast, plan.damage_factor),
            **_target_columns(fleet, forecast),
            **_owners_cap_columns(plan),
            "at_plan_date": _at_plan_date(plan),
            "best_damage_factor": nullable(plan.choice.best),
            "goal_damage_factor": nullable(plan.choice.goal),
            "inspections": inspections,
            "inspection_reasons": reasons,
            "damage_factors_with_lesser_grade": _with_lesser_grade(plan.choice, reasons),
            "at_planned_date": _at_planned_date(plan),
            "outcome": np.select(
                [plan.holds_until.day != NEVER, needs_inspection], ["mitigate", "inspect"], "acceptable"
            ),
            "holds_until": iso_dates(plan.holds_until.day),
            "holds_until_criterion": plan.holds_until.name,
        }
    )


def _series(fleet: Fleet, forecast: Forecast, damage_factor: Floats) -> list[Json]:
    quantities = forecast.risks.quantities(damage_factor)
    categories = POF.rank(quantities["pof"]) + 1
    columns = [_CONSEQUENCE_CATEGORIES.index(each["categories"]["overall"]) for each in forecast.consequences]
    by_date = {UPPER_LIMITS[name]: values for name, values in quantities.items()} | {
        "pof_category": categories,
        "remaining_thickness_mm": forecast.projection.remaining_thickness_mm,
        "risk_level": _LEVELS[categories - 1, columns],
    }
    series = records({key: values.T for key, values in by_date.items()})
    for one, dates, consequence in zip(series, fleet.per_component(fleet.dates), forecast.consequences, strict=True):
        if len(dates) < len(damage_factor):
            one.update({key: values[: len(dates)] for key, values in one.items()})
        if consequence["financial"] is None:
            one[UPPER_LIMITS["financial_risk"]] = [None] * len(dates)
    return series


def _target_columns(fleet: Fleet, forecast: Forecast) -> Json:
    is_set = {name: ~np.isnan(limit) for name, limit in forecast.risks.limits.items()}
    allowed = {name: finite_or_null(each) for name, each in forecast.allowed_by_criterion.items()}
    crossings = {name: iso_dates(days) for name, days in forecast.crossings.items()}
    return {
        "crossings": _sparse_records(crossings, is_set),
        "thickness_margin_mm": forecast.margin_mm,
        "thickness_margin_basis": [
            "half_life" if each.thickness_margin_mm is None else "given" for each in fleet.targets
        ],
        "thickness_limit_mm": forecast.thickness_limit_mm,
        "target_date": iso_dates(forecast.target.day),
        "governing_criterion": forecast.target.name,
        "allowed_damage_factors": _sparse_records(allowed, is_set),
        "allowed_damage_factor": finite_or_null(forecast.allowed),
    }


def _sparse_records(columns: Json, kept: Mapping[str, Mask]) -> list[Json]:
    """As `records`, but a key listed in `kept` is there only for the components flagged."""
    found = records(columns)
    for key in kept.keys() & columns.keys():
        for row in np.flatnonzero(~kept[key]).tolist():
            del found[row][key]
    return found


def _owners_cap_columns(plan: Plan) -> Json:
    caps = [cap for schedule in plan.schedules for cap in schedule.owners_caps]
    return {
        "maximum_interval_start_date": [cap and cap.start.isoformat() for cap in caps],
        "maximum_interval_due_date": [cap and cap.due.isoformat() for cap in caps],
    }


def _at_plan_date(plan: Plan) -> list[Json]:
    applies = {name: member.applies for name, member in plan.ends.batch.members.items()}

    def last(by_mechanism: Mapping[str, Floats]) -> list[Json]:
        return _sparse_records({name: values[-1] for name, values in by_mechanism.items()}, applies)

    return records(
        {
            "damage_factors_without_plan": last(plan.ends.factors),
            "damage_factors_with_plan": last(plan.factors_at_ends),
            "wall_losses_mm": last(plan.ends.wall_losses_mm),
            "governing_mechanism": plan.ends.governing(-1),
        }
    )


def _at_planned_date(plan: Plan) -> list[Json]:
    return records(
        {
            "damage_factor_without_plan": plan.ends.damage_factor[0],
            "damage_factor_with_plan": plan.damage_factor_at_ends[0],
            "remaining_thickness_mm": plan.ends.remaining_thickness_mm[0],
        }
    )


def _inspections(fleet: Fleet, choice: Choice) -> list[Json]:
    grades = choice.by_mechanism
    chosen = _sparse_records(
        {name: np.array(GRADES)[each] for name, each in grades.items()},
        {name: each != NO_INSPECTION for name, each in grades.items()},
    )
    # An engineer's own choice is kept whole, even for a mechanism that is out of its temperature range.
    return [dict(each.planned_inspections or found) for each, found in zip(fleet.components, chosen, strict=True)]


def _with_lesser_grade(choice: Choice, reasons: list[Json]) -> list[Json]:
    """Only for the grades that the search chose."""
    totals = records(dict(zip(choice.mechanisms, choice.with_lesser_grade, strict=True)))
    return [
        {name: found[name] for name, reason in own.items() if reason == "risk"}
        for found, own in zip(totals, reasons, strict=True)
    ]


def _reasons(fleet: Fleet, choice: Choice, inspections: list[Json]) -> list[Json]:
    reasons = np.select([choice.for_thickness, choice.to_confirm], ["thickness", "confirm_damage"], "risk")
    computed = records(dict(zip(choice.mechanisms, reasons, strict=True)))
    return [
        {name: "given" if component.planned_inspections else found[name] for name in asked}
        for component, found, asked in zip(fleet.components, computed, inspections, strict=True)
    ]
