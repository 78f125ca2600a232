"""An equipment's dates: those of the projection, and that of its next inspection."""

from datetime import date
from functools import lru_cache
from typing import NamedTuple

from pressureguard.engine.dates import add_months
from pressureguard.engine.rbi.planning.inputs import PlannedComponent, RbiInput
from pressureguard.engine.regulations.decree_21_261 import inspection_period

STEP_MONTHS = 6


class OwnersCap(NamedTuple):
    start: date
    due: date


class Schedule(NamedTuple):
    next_inspection_date: date
    basis: str
    planned_date: date
    owners_caps: list[OwnersCap | None]


@lru_cache(maxsize=1024)
def projection_days(rbi_date: date, plan_years: int) -> tuple[int, ...]:
    """Every half year, each counted from the first so that a short month does not shift the later ones."""
    return tuple(add_months(rbi_date, months).toordinal() for months in range(0, 12 * plan_years + 1, STEP_MONTHS))


def schedule_of(study: RbiInput, target_date: date | None) -> Schedule:
    """`target_date` is the earliest crossing of any component."""
    interval = study.targets.maximum_interval_years
    caps = [_owners_cap(each, study.rbi_date, interval) if interval else None for each in study.components]
    # In the order that settles a tie.
    candidates = {
        "regulation": inspection_period(study.regulation).due if study.regulation else None,
        "risk": target_date,
        "maximum_interval": min((cap.due for cap in caps if cap), default=None),
        "plan_end": study.plan_date,
    }
    basis, due = min(((name, day) for name, day in candidates.items() if day), key=lambda candidate: candidate[1])
    return Schedule(due, basis, study.planned_date or max(due, study.rbi_date), caps)


def _owners_cap(component: PlannedComponent, rbi_date: date, interval_years: int) -> OwnersCap:
    start = component.mechanisms.thinning.last_effective_inspection(component.in_service_date, rbi_date)
    return OwnersCap(start, add_months(start, 12 * interval_years))
