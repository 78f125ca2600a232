"""A throwaway installation on PostgreSQL, and the measuring of one piece of work in it."""

import multiprocessing
import os
import resource
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pressureguard.cli.startup import django_start, migrate
from scripts.servers import postgresql


class Measure(NamedTuple):
    seconds: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.seconds:7.2f} s {self.peak_mb:6.0f} MB"


@contextmanager
def installation() -> Iterator[None]:
    """Import models inside the block."""
    with postgresql() as database_url, tempfile.TemporaryDirectory() as folder:
        os.environ.update(PRESSUREGUARD_DATA_DIR=folder, DATABASE_URL=database_url, REDIS_URL="")
        django_start()
        migrate()
        print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}", flush=True)
        yield


def measured(work: Callable[[], object]) -> Measure:
    """In a process of its own. The peak is that process's plus its largest child's, as if they came together."""
    from django.db import connection

    connection.close()
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run() -> None:
        start = time.perf_counter()
        work()
        peaks = (resource.getrusage(whose).ru_maxrss for whose in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        sender.send(Measure(time.perf_counter() - start, sum(peaks) / 1024))

    process = context.Process(target=run)
    process.start()
    process.join()
    if process.exitcode:
        raise SystemExit("The work failed.")
    result: Measure = receiver.recv()
    return result


def tidy() -> None:
    """As PostgreSQL does by itself a minute after many rows are written, which would be in the middle of the work."""
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def judge(what: str, value: float, most: float) -> None:
    print(f"{what}: {value:.2f}, target at most {most:g}: {'met' if value <= most else 'MISSED'}", flush=True)
