"""An assessment's risk over time in about a kilobyte, and many of those read at one date.

A curve is one component's row of floats: the columns below, then its probability of failure at each half year without
the plan, then with it. The consequence does not change with time, so each risk is that probability times a constant.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from math import nan
from typing import Any, NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, Mask
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.matrix import CONSEQUENCES, RISK_LEVELS, STANDARD
from pressureguard.engine.rbi.planning.schedule import projection_days

MEASURES = ("financial_risk", "area_risk", "safety_risk")
# SHARE_LEFT is the probability just after the planned inspection over that just before.
START_DAY, PLANNED_DAY, NUMBER, CATEGORY, SHARE_LEFT = range(5)
CONSEQUENCE_COLUMNS = slice(5, 8)
_HEAD = 8
_FLOAT = np.dtype("<f8")


def colours_of(matrix: Mapping[str, str] | None) -> str:
    """A digit for each cell: its level."""
    return "".join(str(RISK_LEVELS.index((matrix or STANDARD)[cell])) for cell in STANDARD)


def packed(result: Json) -> dict[str, Any]:
    """The fields of a RiskProfile. It leaves out the components that are never the worst."""
    components = result["components"]
    days = [date.fromisoformat(result[key]).toordinal() for key in ("rbi_date", "planned_date")]
    rows = np.array([_row(each, number, days) for number, each in enumerate(components, 1)], _FLOAT)
    kept = _ever_worst(rows)
    return {
        "plan_years": len(result["dates"]) // 2,
        "colours": colours_of(result.get("risk_matrix")),
        "curves": rows[kept].tobytes(),
        "components": [components[row]["name"] for row in kept],
        "mechanisms": ",".join(
            components[row][when]["governing_mechanism"] for row in kept for when in ("probability", "at_plan_date")
        ),
    }


def _row(component: Json, number: int, days: list[int]) -> list[float]:
    consequence, planned = component["consequence"], component["at_planned_date"]
    before, after = planned["damage_factor_without_plan"], planned["damage_factor_with_plan"]
    return [
        *days,
        number,
        CONSEQUENCES.index(consequence["categories"]["overall"]),
        after / before if before else 1,
        consequence["financial"]["total_usd"] if consequence["financial"] else nan,
        consequence["area_m2"],
        consequence["injuries"],
        *component["without_plan"]["pof_per_year"],
        *component["with_plan"]["pof_per_year"],
    ]


def _ever_worst(rows: Floats) -> list[int]:
    """At some half year, or just after the inspection: by one of the risks, or in the matrix whatever its colours."""
    without_plan = np.hsplit(rows[:, _HEAD:], 2)[0]
    days = projection_days(date.fromordinal(int(rows[0, START_DAY])), without_plan.shape[1] // 2)
    step, part = divmod(np.interp(rows[0, PLANNED_DAY], days, range(len(days))), 1)
    inspected = _between(without_plan[:, int(step)], without_plan[:, int(step + (part > 0))], part)
    pof = np.column_stack([rows[:, _HEAD:], inspected * rows[:, SHARE_LEFT]])
    risks = np.nan_to_num(rows[:, CONSEQUENCE_COLUMNS], nan=1)[:, :, None] * pof[:, None, :]
    worst = set(risks.argmax(axis=0).ravel().tolist())
    # No matrix ranks a component above one whose probability and consequence are both as great.
    order = np.argsort(-rows[:, CATEGORY], kind="stable")
    for category in set(rows[:, CATEGORY].tolist()):
        rivals = order[rows[order, CATEGORY] >= category]
        worst.update(rivals[pof[rivals].argmax(axis=0)].tolist())
    return sorted(worst)


class Moment(NamedTuple):
    """Curves at one date. `starts` is the first curve of each assessment. Outside its period a curve means nothing."""

    starts: Integers
    head: Floats
    without_plan: Floats
    with_plan: Floats
    end_days: Integers
    is_within: Mask
    is_nearer_end: Mask


def moment_of(curves: Sequence[bytes], plan_years: Sequence[int], day: date) -> Moment:
    """Linear between half years, as the engine's crossings are, with the inspection's step on its own day."""
    years = np.array(plan_years, int)
    counts = np.array([len(each) for each in curves], int) // (_width(years) * _FLOAT.itemsize)
    years = np.repeat(years, counts)
    values, first = np.frombuffer(b"".join(curves), _FLOAT), np.cumsum(_width(years)) - _width(years)
    head = values[first[:, None] + np.arange(_HEAD)]
    today, planned = day.toordinal(), head[:, PLANNED_DAY]
    step, left, right, end = _steps(head[:, START_DAY].astype(int), years, today)
    without_plan, with_plan = first + _HEAD + step, first + _HEAD + 2 * years + 1 + step

    def untouched(when: Any) -> Floats:
        return _between(values[without_plan], values[without_plan + 1], (when - left) / (right - left))

    since = np.maximum(left, planned)
    start = np.where(planned >= left, untouched(planned) * head[:, SHARE_LEFT], values[with_plan])
    inspected = _between(start, values[with_plan + 1], (today - since) / np.maximum(right - since, 1))
    return Moment(
        starts=np.cumsum(counts) - counts,
        head=head,
        without_plan=untouched(today),
        with_plan=np.where(today >= planned, inspected, untouched(today)),
        end_days=end,
        is_within=(head[:, START_DAY] <= today) & (today <= end),
        is_nearer_end=step >= years,
    )


def _width(plan_years: Integers) -> Integers:
    return _HEAD + 2 * (2 * plan_years + 1)


def _between(first: Floats, last: Floats, part: Any) -> Floats:
    values: Floats = first + (last - first) * part
    return values


def _steps(start_days: Integers, plan_years: Integers, day: int) -> Integers:
    """For each curve: the half year that holds `day`, its two ends, and the end of the period."""
    periods, which = np.unique(start_days * 100 + plan_years, return_inverse=True)
    found = []
    for start, years in (divmod(each, 100) for each in periods.tolist()):
        days = projection_days(date.fromordinal(start), years)
        step = sum(each <= day for each in days[1:-1])
        found.append((step, days[step], days[step + 1], days[-1]))
    steps: Integers = np.array(found, int).reshape(-1, 4)[which].T
    return steps
