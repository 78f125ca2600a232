"""The dashboard, the lists and an equipment's page on a site of 10,000 equipment and 1,000,000 readings.

Only a sample of the equipment is really assessed. Its assessments, plans and history are then copied in the database
onto the rest, and four plans in five are marked approved there.
"""

import sys
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from random import Random
from typing import Any

import numpy as np

from benchmarks.harness import installation, judge, tidy

_SAMPLE = 200
_ROUNDS = 20
_TARGET_MS = 200
_SITE_PAGES = {
    "detail": [""],
    "equipment": ["", "sort=-risk", "state=overdue&sort=due_date", "q=D-01", "page=100"],
    "components": ["", "q=D-01", "page=100"],
    "readings": ["", "q=D-01", "page=100"],
    "assessments": ["", "sort=-risk", "page=100"],
    "plans": ["", "status=approved", "page=100"],
    "tasks": ["", "page=100"],
    "compliance": ["", "show=overdue", "sort=regulation"],
    "calendar": ["", "state=overdue", "sort=tag", "page=100"],
    "timeline": [""],
    "risk": ["", "date={later}&plans=all"],
    "risk-ranking": ["", "date={later}&cell=3D&side=with_plans", "sort=tag&page=100"],
    "risk-groups": ["by=loop"],
}


def site_build(count: int) -> None:
    from django.utils import timezone, translation

    from apps.calendars.storing import stored_dues
    from apps.compliance.listing import listing_refresh
    from apps.jobs.runner import job_run
    from apps.jobs.services import job_enqueue
    from apps.plans.models import Plan
    from apps.rbi.job import KIND, job_arguments
    from benchmarks.plant import operator, plant_create

    user, organisation = operator()
    site = plant_create(actor=user, organisation=organisation, equipment=count)
    sample = min(_SAMPLE, count)
    ids = list(site.equipment.order_by("pk").values_list("pk", flat=True)[:sample])
    arguments = job_arguments(ids, timezone.localdate(), None, is_site=True)
    job_run(job_enqueue(actor=user, site=site, kind=KIND, subject=str(site), arguments=arguments).pk)
    approved = [pk for pk in Plan.objects.values_list("pk", flat=True) if pk % 5]
    Plan.objects.filter(pk__in=approved).update(state=Plan.State.APPROVED, approved_at=site.created_at)
    _copy_sample(sample, count // sample - 1)
    tidy()
    start = time.perf_counter()
    listing_refresh(site)
    with translation.override("en"):
        stored_dues(site)
    print(f"The compliance list and one language's calendar, from nothing: {time.perf_counter() - start:.1f} s")
    tidy()


def _copy_sample(sample: int, copies: int) -> None:
    from django.core.management.color import no_style
    from django.db import connection, transaction
    from django.db.models import Max

    from apps.calendars.models import AssessedDate
    from apps.core.models import Change
    from apps.plans.models import Plan, Task
    from apps.rbi.models import Assessment, Standing
    from apps.risk.models import RiskProfile

    models: list[Any] = [Assessment, Plan, Task, AssessedDate, Change, RiskProfile, Standing]
    last = {model: model.objects.aggregate(last=Max("pk"))["last"] for model in models}
    strides = {"equipment_id": sample, "assessment_id": last[Assessment], "plan_id": last[Plan]}
    with transaction.atomic(), connection.cursor() as cursor:
        Standing.objects.filter(pk__gt=sample, pk__lte=sample * (copies + 1)).delete()
        for model in models:
            steps, table = strides | {"id": last[model]}, model._meta.db_table
            columns = [each.column for each in model._meta.concrete_fields]
            values = ", ".join(f'"{name}" + copy * {steps[name]}' if name in steps else f'"{name}"' for name in columns)
            names = ", ".join(f'"{name}"' for name in columns)
            only = f"WHERE equipment_id <= {sample}" if "equipment_id" in columns else ""
            cursor.execute(
                f"INSERT INTO {table} ({names}) SELECT {values} FROM generate_series(1, {copies}) copy, {table} {only}"
            )
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def pages() -> Iterator[tuple[str, Callable[[], str]]]:
    """Each page's name, and what gives its address. An equipment's page is that of another equipment each time."""
    from django.urls import reverse
    from django.utils import timezone

    from apps.accounts.models import Site

    site, later = Site.objects.get(), f"{timezone.localdate().year + 5}-06-01"
    for page, queries in _SITE_PAGES.items():
        for query in queries:
            address = f"{site.url(page)}?{query.format(later=later)}".removesuffix("?")
            yield address, address.__str__
    yield reverse("personal-dashboard"), lambda: reverse("personal-dashboard")
    ids, random = list(site.equipment.values_list("pk", flat=True)), Random(1)
    yield "/equipment/N/", lambda: reverse("equipment-detail", args=[random.choice(ids)])


def browser() -> Any:
    from django.test import Client

    from apps.accounts.models import User

    import_module("pressureguard.wsgi")
    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.get())
    return client


def measure(rounds: int) -> None:
    """The whole request inside the server, with no network. A record is edited before every fifth."""
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from apps.accounts.models import User
    from apps.core.services import record_save
    from apps.equipment.models import Equipment

    client, user, slowest = browser(), User.objects.get(), 0.0

    def timed(address: str) -> float:
        start = time.perf_counter()
        if (status := client.get(address).status_code) != 200:
            raise SystemExit(f"{address} answered {status}.")
        return 1000 * (time.perf_counter() - start)

    print(f"{'Page':68} first  median   95th  queries")
    for name, address in pages():
        first, times = timed(address()), []
        for number in range(rounds):
            if number % 5 == 0:
                equipment = Equipment.objects.get(pk=number + 1)
                equipment.notes = f"Edited before {name}"
                record_save(actor=user, record=equipment)
            times.append(timed(address()))
        with CaptureQueriesContext(connection) as queries:
            timed(address())
        median, high = np.percentile(times, [50, 95])
        slowest = max(slowest, high)
        print(f"{name:66} {first:7.0f} {median:7.0f} {high:6.0f} {len(queries):8}", flush=True)
    judge("The slowest page's 95th centile, ms", slowest, _TARGET_MS)


def main(count: int) -> None:
    with installation():
        site_build(count)
        measure(_ROUNDS)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
