"""What matters most: how far each uncertain input, moved alone, moves the date."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Integers, iso_date
from pressureguard.engine.dates import add_months
from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.batches import collector_paused
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.planning.plan import Fleet, Forecast
from pressureguard.engine.rbi.scenarios.doubts import Doubt, management_doubts, own_doubts, shared_doubts
from pressureguard.engine.rbi.scenarios.outlook import next_inspection
from pressureguard.engine.rbi.scenarios.studies import Wording, accepted, each_run, spelt_out

# The longest plan there is: a crossing just after the plan's end must still be seen to move.
HORIZON_YEARS = 30
SIDES = ("low", "high")


class _Trial(NamedTuple):
    """Components do not affect one another, so a trial on one of them runs that one alone."""

    component: str | None
    doubt: Doubt
    studies: list[Json]


class _Figures(NamedTuple):
    """Of each component: the day on which it first passes a target, and its share of the limit, or NaN."""

    target_days: Integers
    shares: Floats

    def with_one(self, position: int, own: "_Figures") -> "_Figures":
        days, shares = self.target_days.copy(), self.shares.copy()
        days[position], shares[position] = own.target_days[0], own.shares[0]
        return _Figures(days, shares)


def sensitivity(given: Json, result: Json, wording: Wording = str) -> Json:
    """`inputs` come in falling order of effect: on the next inspection, then on the target date, then on the risk.

    `target_date` looks as far as `horizon_date`. `limit_share` is the worst component's damage factor at the end of
    the plan, without it, over the allowed one: it still moves when the dates cannot.
    """
    study: Json = spelt_out(given) | {"plan_years": HORIZON_YEARS, "planned_date": None}
    trials = list(_trials(study, result))
    studies = [study, *(each for trial in trials for each in trial.studies)]
    with collector_paused():
        first, *others = each_run(studies, lambda valid: _figures(valid, end=len(result["dates"]) - 1))
    base, results = accepted(first), iter(others)
    standing = _standing(base, result)
    horizon = add_months(date.fromisoformat(study["rbi_date"]), 12 * HORIZON_YEARS).isoformat()
    positions = {each["name"]: position for position, each in enumerate(study["components"])}
    rows = []
    for name, doubt, _studies in trials:
        row = {"component": name, "path": list(doubt.path), "value": doubt.value}
        for side in SIDES:
            found = next(results)
            if isinstance(found, InputError):
                row[side] = dict.fromkeys(standing) | {"refusal": wording(found.problems[0])}
            else:
                figures = base.with_one(positions[name], found) if name else found
                row[side] = _standing(figures, result) | {"refusal": None}
            row[side]["value"] = getattr(doubt, side)
        rows.append(row | _swings([standing, *(row[side] for side in SIDES if not row[side]["refusal"])], horizon))
    rows.sort(key=lambda row: [-row[key] for key in ("next_inspection_days", "target_days", "risk_ratio")])
    return standing | {"horizon_date": horizon, "inputs": rows}


def _trials(study: Json, result: Json) -> Iterator[_Trial]:
    components = study["components"]
    for component, found in zip(components, result["components"], strict=True):
        for doubt in own_doubts(component, found):
            tried = [_with(component, doubt.path, getattr(doubt, side)) for side in SIDES]
            yield _Trial(component["name"], doubt, [study | {"components": [each]} for each in tried])
    shared = [{doubt.path: doubt for doubt in shared_doubts(each)} for each in components]
    # The values shown are those of the governing component, where it has the key.
    governing = [
        own for own, each in zip(shared, components, strict=True) if each["name"] == result["governing_component"]
    ]
    shown = {path: doubt for own in (*reversed(shared), *governing) for path, doubt in own.items()}
    for path, doubt in shown.items():
        sides = [
            [
                _with(each, path, getattr(own[path], side)) if path in own else each
                for each, own in zip(components, shared, strict=True)
            ]
            for side in SIDES
        ]
        yield _Trial(None, doubt, [study | {"components": each} for each in sides])
    for doubt in management_doubts(study):
        yield _Trial(None, doubt, [_with(study, doubt.path, getattr(doubt, side)) for side in SIDES])


def _with(holder: Json, path: Sequence[str], value: Any) -> Json:
    """A copy with one value changed. A rate that is given takes the place of the CO2 estimate."""
    key, *deeper = path
    if key == "corrosion_rate_mm_per_year":
        holder = {name: each for name, each in holder.items() if name != "co2"}
    return holder | {key: _with(holder[key], deeper, value) if deeper else value}


def _figures(studies: Sequence[RbiInput], end: int) -> list[_Figures]:
    """`end` is the position of the plan's last date. No inspection is chosen, and no worksheet built."""
    fleet = Fleet(studies)
    forecast = Forecast(fleet)
    is_limited = np.isfinite(forecast.allowed) & (forecast.allowed > 0)
    shares = forecast.projection.damage_factor[end] / np.where(is_limited, forecast.allowed, np.nan)
    return [_Figures(forecast.target.day[span], shares[span]) for span in fleet.spans]


def _standing(figures: _Figures, result: Json) -> Json:
    target, share = iso_date(int(figures.target_days.min())), float(np.fmax.reduce(figures.shares))
    due, basis = next_inspection(result, target)
    return {
        "target_date": target,
        "next_inspection_date": due,
        "next_inspection_basis": basis,
        "limit_share": None if np.isnan(share) else share,
    }


def _swings(standings: Sequence[Json], horizon: str) -> Json:
    """From the least to the most, the value in use included. No crossing counts as one on the horizon."""

    def days(key: str) -> int:
        found = [date.fromisoformat(each[key] or horizon) for each in standings]
        return (max(found) - min(found)).days

    shares = [each["limit_share"] for each in standings if each["limit_share"]] or [1.0]
    return {
        "next_inspection_days": days("next_inspection_date"),
        "target_days": days("target_date"),
        "risk_ratio": max(shares) / min(shares),
    }
