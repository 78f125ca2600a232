"""Work that comes back every day or week. An app registers its own when it starts.

The scheduler and the server's job thread both call `periodic_run_due` often; the database decides who runs what.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.utils import timezone

from apps.core.origins import Origin, coming_from
from apps.jobs.models import PeriodicRun

RETRY_AFTER = timedelta(minutes=30)
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Periodic:
    """`run` gets the first day of the period. It is called again if it fails or outlasts `RETRY_AFTER`, so it must not
    repeat what it has done; long work should queue jobs. `hour` is local; `weekday` is 0 for Monday, None for daily.
    """

    run: Callable[[date], None]
    hour: int
    weekday: int | None = None

    def period_at(self, moment: datetime) -> date:
        day = (timezone.localtime(moment) - timedelta(hours=self.hour)).date()
        return day if self.weekday is None else day - timedelta(days=(day.weekday() - self.weekday) % 7)


PERIODIC: dict[str, Periodic] = {}
# Called every few seconds, and in several processes at once. Each costs next to nothing when it has nothing to do.
UPKEEP: list[Callable[[], None]] = []


def upkeep_run() -> None:
    for work in UPKEEP:
        try:
            work()
        except Exception:
            logger.exception("Some upkeep failed, and will be tried again")


def periodic_run_due(now: datetime | None = None) -> None:
    """A server that was off at the hour catches up on the present period, and on no earlier one."""
    now = now or timezone.now()
    for name, work in PERIODIC.items():
        period = work.period_at(now)
        run, is_new = PeriodicRun.objects.get_or_create(name=name, period_date=period, defaults={"claimed_at": now})
        if not (is_new or _reclaim(run, now)):
            continue
        try:
            with coming_from(Origin.JOB):
                work.run(period)
        except Exception:
            logger.exception("The periodic work %s failed, and will be tried again", name)
        else:
            PeriodicRun.objects.filter(pk=run.pk).update(finished_at=timezone.now())


def _reclaim(run: PeriodicRun, now: datetime) -> bool:
    if run.finished_at or now < run.claimed_at + RETRY_AFTER:
        return False
    return PeriodicRun.objects.filter(pk=run.pk, claimed_at=run.claimed_at).update(claimed_at=now) == 1
