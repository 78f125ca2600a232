"""An equipment's result: the worst of its components, never their sum."""

from collections.abc import Iterator, Sequence

from pressureguard.engine.columns import iso_date
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.matrix import RISK_LEVELS, risk_level
from pressureguard.engine.rbi.planning import remedies
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.planning.schedule import Schedule, projection_days
from pressureguard.engine.regulations import decree_21_261

OUTCOMES = ("acceptable", "inspect", "mitigate")

WARNINGS = {
    "planned_after_due": gettext_noop(
        "The inspection is planned for {planned_date}, but is due by {due_date}. The outcome does not cover "
        "the time in between: bring the inspection forward."
    ),
    "no_risk_limit": gettext_noop(
        "No target limits the damage factor, because the consequence behind each one is nil. Add a target on "
        "the damage factor or the probability of failure."
    ),
    **remedies.WARNINGS,
} | decree_21_261.WARNINGS


def equipment_result(study: RbiInput, schedule: Schedule, components: list[Json]) -> Json:
    if study.risk_matrix:
        _recolour(components, study.risk_matrix)
    governing, first_to_lapse = _earliest(components, "target_date"), _earliest(components, "holds_until")
    legal = decree_21_261.legal_dates(study.regulation, study.rbi_date) if study.regulation else None
    dates = [iso_date(day) for day in projection_days(study.rbi_date, study.plan_years)]
    return {
        "name": study.name,
        "rbi_date": dates[0],
        "plan_date": dates[-1],
        "dates": dates,
        "target_date": governing.get("target_date"),
        "governing_component": governing.get("name"),
        "governing_criterion": governing.get("governing_criterion"),
        "maximum_interval_due_date": _earliest(components, "maximum_interval_due_date").get(
            "maximum_interval_due_date"
        ),
        "next_inspection_date": schedule.next_inspection_date.isoformat(),
        "next_inspection_basis": schedule.basis,
        "planned_date": schedule.planned_date.isoformat(),
        "outcome": max((each["outcome"] for each in components), key=OUTCOMES.index),
        "risk_level": _worst_level(components, 0),
        "risk_level_at_plan_date": _worst_level(components, -1),
        **({"risk_matrix": study.risk_matrix} if study.risk_matrix else {}),
        "holds_until": first_to_lapse.get("holds_until"),
        "holds_until_component": first_to_lapse.get("name"),
        "holds_until_criterion": first_to_lapse.get("holds_until_criterion"),
        "regulation": legal,
        "components": components,
        "warnings": [*_date_warnings(study, schedule, legal), *_component_warnings(components)],
    }


def _recolour(components: Sequence[Json], matrix: dict[str, str]) -> None:
    for each in components:
        column = each["consequence"]["categories"]["overall"]
        levels = {row: risk_level(row, column, matrix) for row in range(1, 6)}
        for series in (each["without_plan"], each["with_plan"]):
            series["risk_level"] = [levels[row] for row in series["pof_category"]]


def _earliest(components: Sequence[Json], key: str) -> Json:
    """The component with the earliest date under `key`, the first on a tie. Empty if none has one."""
    return min((each for each in components if each[key]), key=lambda each: each[key], default={})


def _worst_level(components: Sequence[Json], position: int) -> str:
    return str(max((each["without_plan"]["risk_level"][position] for each in components), key=RISK_LEVELS.index))


def _date_warnings(study: RbiInput, schedule: Schedule, legal: Json | None) -> Iterator[Json]:
    if legal:
        yield from decree_21_261.legal_warnings(legal)
    planned, due = schedule.planned_date, schedule.next_inspection_date
    if planned > max(study.rbi_date, due):
        yield {"code": "planned_after_due", "planned_date": planned.isoformat(), "due_date": due.isoformat()}


def _component_warnings(components: Sequence[Json]) -> Iterator[Json]:
    for each in components:
        for warning in (
            *each["probability"]["warnings"],
            *each["consequence"]["warnings"],
            *remedies.remedy_warnings(each),
        ):
            yield warning | {"component": each["name"]}
        if each["allowed_damage_factor"] is None:
            yield {"code": "no_risk_limit", "component": each["name"]}
