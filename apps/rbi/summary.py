"""What the pages of an assessment show of it."""

from typing import Any

from apps.equipment.labels.corrosion import MECHANISMS
from apps.rbi import labels
from apps.rbi.deadlines import deadlines
from apps.rbi.matrix import risk_rank
from apps.rbi.models import Assessment
from apps.rbi.verdict import verdict_of
from pressureguard.engine.inputs import Json

_OUTSIDE = ("external_corrosion", "cui")


def headlines(assessment: Assessment) -> dict[str, Any]:
    return {
        "assessment": assessment,
        "verdict": verdict_of(assessment),
        "deadlines": deadlines(assessment.result, assessment.thickness),
        "notices": assessment.notices(),
    }


def component_rows(assessment: Assessment) -> list[Json]:
    """The components that pass a target first, then the riskiest. `number` is the place in the input, from 1."""
    pairs = zip(assessment.result["components"], assessment.thickness, strict=True)
    rows = [component_row(component, wall, number) for number, (component, wall) in enumerate(pairs, 1)]
    rows.sort(key=risk_rank, reverse=True)
    return sorted(rows, key=lambda row: row["target_date"] or "never")


def component_row(component: Json, wall: Json, number: int) -> Json:
    level, criterion = component["without_plan"]["risk_level"][0], component["governing_criterion"]
    probability, consequence = (
        component["probability"]["pof_category"],
        component["consequence"]["categories"]["overall"],
    )
    factors = component["probability"]["damage_factors"]
    return component | {
        "number": number,
        "level": level,
        "level_label": labels.RISK_LEVELS[level],
        "cell": f"{probability}{consequence.upper()}",
        "outcome_label": labels.OUTCOMES[component["outcome"]],
        "criterion_label": labels.CRITERIA[criterion] if criterion else "",
        "mechanism_label": MECHANISMS[component["probability"]["governing_mechanism"]],
        "grades": [(MECHANISMS[name], grade.upper()) for name, grade in component["inspections"].items()],
        "outside_rate": max(
            (factors[name].get("corrosion_rate_mm_per_year", 0) for name in _OUTSIDE if name in factors),
            default=None,
        ),
        "rate_basis": wall["rate_basis"],
        "rate_basis_label": labels.RATE_BASES[wall["rate_basis"]],
        "never_measured": not wall["input"]["readings"],
    }


def bars(values: dict[Any, float]) -> list[Json]:
    """Labelled values as shares of the largest."""
    largest = max(values.values()) or 1
    return [
        {"label": label, "value": value, "percent": round(100 * value / largest), "largest": value == largest}
        for label, value in values.items()
    ]


def damage_bars(component: Json) -> list[Json]:
    factors = component["probability"]["damage_factors"]
    return bars({label: factors[name]["value"] for name, label in MECHANISMS.items() if name in factors})


def cost_bars(component: Json) -> list[Json]:
    costs = component["consequence"]["financial"]
    return bars({label: costs[key] for key, label in labels.COSTS.items()}) if costs else []
