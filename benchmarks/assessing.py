"""A site from PostgreSQL to stored assessments and draft plans, on real Celery workers, and what that takes on disk."""

import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from benchmarks.harness import Measure, installation, judge, tidy
from scripts.processes import Process, environment, running
from scripts.servers import redis


@contextmanager
def workers(count: int, redis_url: str) -> Iterator[list[Process]]:
    settings = {"DATABASE_URL": os.environ["DATABASE_URL"], "REDIS_URL": redis_url}
    variables = environment(Path(os.environ["PRESSUREGUARD_DATA_DIR"]), **settings)
    command = [sys.executable, "-m", "pressureguard", "worker", "--concurrency", "1"]
    with ExitStack() as stack:
        started = [stack.enter_context(running(command, env=variables)) for _number in range(count)]
        for each in started:
            each.wait_for("ready")
        yield started


def peak_mb(worker: Process) -> float:
    """Of the worker and of its child, which runs the jobs, as if they came together."""
    pid = worker.child.pid
    family = [pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
    statuses = (Path(f"/proc/{each}/status").read_text() for each in family)
    return sum(int(re.findall(r"VmHWM:\s*(\d+)", each)[0]) for each in statuses) / 1024


def database_kb() -> float:
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_database_size(current_database())")
        return float(cursor.fetchone()[0] / 1024)


def run(title: str, user: Any, site: Any, pool: list[Process], expected: str = "assessments") -> Measure:
    from apps.jobs.models import Job
    from apps.jobs.periodic import upkeep_run
    from apps.rbi.job import assessment_request

    # The calendar of a plant that was just generated is no part of a run. Keeping it up during the run is.
    upkeep_run()
    tidy()
    size, start = database_kb(), time.perf_counter()
    job = assessment_request(actor=user, subject=site)
    while Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).exists():
        if any(each.child.poll() is not None for each in pool):
            raise SystemExit("A worker has ended.")
        time.sleep(0.2)
    found = Measure(time.perf_counter() - start, max(map(peak_mb, pool)))
    job.refresh_from_db()
    if len(job.result[expected]) != (count := site.equipment.count()):
        raise SystemExit(f"{job.status_text} {job.result['failures'][:1]}")
    each = f"{1000 * found.seconds / count:5.1f} ms and {(database_kb() - size) / count:5.1f} kB an equipment"
    print(f"{count:6} equipment, {title:28} {found} {each}", flush=True)
    return found


def main(count: int) -> None:
    with installation(), redis() as redis_url:
        from django.conf import settings

        from benchmarks.plant import operator, plant_create

        settings.REDIS_URL = settings.CELERY_BROKER_URL = redis_url
        user, organisation = operator()
        first, second = (plant_create(actor=user, organisation=organisation, equipment=count) for _twin in range(2))
        with workers(2, redis_url) as pool:
            two = run("two workers", user, second, pool)
            run("again with nothing changed", user, second, pool, "unchanged")
        with workers(1, redis_url) as pool:
            one = run("one worker", user, first, pool)
            large = plant_create(actor=user, organisation=organisation, equipment=10 * count)
            tenfold = run("one worker", user, large, pool)
        judge("Seconds for 1,000 equipment on one worker", 1000 * one.seconds / count, 30)
        judge("Two workers, times as long", two.seconds / one.seconds, 1 / 1.5)
        judge("Ten times the plant, times as long", tenfold.seconds / one.seconds, 12)
        judge("A worker's peak, MB", tenfold.peak_mb, 1024)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
