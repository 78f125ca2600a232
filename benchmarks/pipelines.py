"""From a vendor's file to the dig list and ten years of probabilities, and their pages; then ten times the defects.

python -m benchmarks.pipelines [DEFECTS]
"""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.harness import Measure, installation, judge, measured
from benchmarks.inspection_runs import bring
from pressureguard.engine.pipelines.matching.generator import Scenario, generate_runs

METRES_A_DEFECT = 0.6
# The generator's tool misses some, and the count must not fall short.
SPARE = 1.06
# A million defects and their welds are more than one upload may hold.
MOST_DEFECTS = 800_000
PIPE = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 7.13, "grade": "x52", "maop_mpa": 5}
# The pages of each kind of study, after its overview.
PAGES = {
    "metal-loss": ("dig-list/", "features/?sort=-erf", "along/", "feature/7/"),
    "metal-loss-reliability": (
        *("repairs/", "kilometres/", "along/", "along/?from_m=1000&to_m=2000&year=5"),
        *("features/?sort=-probability_at_horizon", "kilometre/0/", "feature/7/"),
        "feature/7/?solver=importance_sampling",
    ),
}


def write_file(count: int, path: Path) -> None:
    from apps.pipelines.runs.vendor_files import vendor_csv

    path.write_bytes(
        vendor_csv(generate_runs(Scenario(defect_count=int(SPARE * count), length_m=count * METRES_A_DEFECT)).later)
    )


def study(user: Any, line: Any, kind: str) -> None:
    from apps.core.services import record_save
    from apps.jobs.runner import job_run
    from apps.studies.models import Study
    from apps.studies.running import study_run

    parameters = {"run": line.runs.get().pk, "depth_tolerance_percent": 10}
    draft = record_save(actor=user, record=Study.about(line, kind, name=kind, parameters=parameters))
    job_run(study_run(actor=user, study=draft).pk)
    draft.refresh_from_db()
    assert draft.latest, draft.refusals


def browse(user: Any, line: Any) -> None:
    """Each page twice: with no column in memory, and again. The templates and the chart library are loaded before."""
    from django.test import Client

    from apps.studies import columns
    from apps.studies.models import studies_of

    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    client.get(line.runs.get().get_absolute_url())

    def seconds(address: str) -> float:
        start = time.perf_counter()
        assert client.get(address).status_code == 200, address
        return time.perf_counter() - start

    for kind, pages in PAGES.items():
        revision: Any = studies_of(line, kind).get().latest
        print(f"  {kind}: {revision.summary['defect_count']} defects. {revision.headline}")
        addresses = {"overview": revision.get_absolute_url()}
        addresses |= {page: revision.page_url("page").removesuffix("page/") + page for page in pages}
        for name, address in addresses.items():
            columns._kept.clear()
            print(f"    {name:42} first {seconds(address):5.2f} s, again {seconds(address):5.2f} s", flush=True)


def from_file_to_results(user: Any, line: Any, path: Path) -> Measure:
    steps: dict[str, Callable[[], object]] = {
        "upload, preview and save": partial(bring, user, line, path),
        "dig list": partial(study, user, line, "metal-loss"),
        "ten years of probabilities": partial(study, user, line, "metal-loss-reliability"),
    }
    taken = []
    for name, step in steps.items():
        taken.append(measured(step))
        print(f"{line.runs.get().defect_count:9} defects, {name:28} {taken[-1]}", flush=True)
    return Measure(sum(each.seconds for each in taken), max(each.peak_mb for each in taken))


def main(count: int) -> None:
    with installation(), tempfile.TemporaryDirectory() as scratch:
        from django.conf import settings

        from apps.accounts.models import Site, User
        from apps.accounts.services import organisation_found
        from apps.pipelines.models import Pipeline

        user, path = User.objects.create(email="engineer@example.com", name="Engineer"), Path(scratch) / "later.csv"
        site = Site.objects.create(organisation=organisation_found(user=user, name="Operator"), name="Site")
        # As in a server that is already running.
        import_module(settings.ROOT_URLCONF)
        totals, largest = {}, min(10 * count, MOST_DEFECTS)
        for size in dict.fromkeys((count, largest // 10, largest)):
            # The run's odometer drifts, and must stay on the line.
            length = 1.02 * size * METRES_A_DEFECT + 200
            line = Pipeline.objects.create(
                site=site, tag=str(size), length_m=length, corrosion_rate_mm_per_year=0.14, **PIPE
            )
            measured(partial(write_file, size, path))
            totals[size] = from_file_to_results(user, line, path)
            whole = f"in all, from {path.stat().st_size / 2**20:.1f} MB"
            print(f"{line.runs.get().defect_count:9} defects, {whole:28} {totals[size]}", flush=True)
            if size == count:
                print(f"  the pages, in all: {measured(partial(browse, user, line))}", flush=True)
    judge("Seconds from the file to both results", totals[count].seconds, 60 * count / 100_000)
    judge("Peak MB", totals[count].peak_mb, 1024)
    judge(f"From {largest // 10} to {largest} defects", totals[largest].seconds / totals[largest // 10].seconds, 12)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
