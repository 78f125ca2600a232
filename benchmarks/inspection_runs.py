"""Import two generated in-line inspection runs, compare them and open their pages; then ten times the rows.

python -m benchmarks.inspection_runs [ROWS]
"""

import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.harness import installation, judge, measured
from pressureguard.engine.pipelines.matching.comparison import compare_runs
from pressureguard.engine.pipelines.matching.generator import GeneratedRuns, Scenario, generate_runs

YEARS = {"earlier": 2018, "later": 2023}
# The rest are welds and fittings.
SHARE_OF_DEFECTS, METRES_A_ROW = 0.95, 0.6
HARDER: dict[str, dict[str, Any]] = {
    "as generated": {},
    "no patches": {"patch_share": 0},
    "only patches": {"patch_share": 1},
    "three times the error of each joint": {"joint_axial_noise_m": 0.06, "joint_clock_noise_hours": 0.36},
    "twice the error of each position": {"axial_noise_m": 0.02, "clock_noise_hours": 0.12},
}


def runs_of(rows: int, **changes: Any) -> GeneratedRuns:
    return generate_runs(Scenario(defect_count=int(rows * SHARE_OF_DEFECTS), length_m=rows * METRES_A_ROW, **changes))


def print_accuracy(rows: int) -> None:
    for name, changes in HARDER.items():
        runs = runs_of(rows, **changes)
        wall, truth = runs.later.defects.wall_thickness_mm, runs.earlier_row
        found = compare_runs(runs.earlier, runs.later, years=5, outside_diameter_mm=609.6, wall_thickness_mm=wall).later
        is_made, is_right = found["earlier_row"] >= 0, found["earlier_row"] == truth
        is_false = is_made & ~is_right
        print(
            f"{name}: {is_right[truth >= 0].mean():.1%} of the true pairs found, {is_false.sum() / is_made.sum():.1%} "
            f"false, of which {found['is_doubtful'][is_false].sum() / max(is_false.sum(), 1):.0%} marked doubtful"
        )


def write_files(rows: int, folder: Path) -> None:
    from apps.pipelines.runs.vendor_files import vendor_csv

    runs = runs_of(rows)
    for side in YEARS:
        (folder / f"{side}.csv").write_bytes(vendor_csv(getattr(runs, side)))


def bring(user: Any, line: Any, path: Path) -> None:
    from django.core.files import File

    from apps.imports.services import import_request, import_upload
    from apps.jobs.runner import job_run

    answers = {"pipeline": str(line.pk), "inspection_date": f"{YEARS[path.stem]}-06-01"}
    with path.open("rb") as file:
        source = import_upload(
            actor=user, scope=line.site, kind="anomalies", file=File(file, path.name), answers=answers
        )
    job_run(import_request(actor=user, source=source, confirmed=True).pk)
    assert line.runs.filter(source=source).exists()


def compare(user: Any, line: Any) -> None:
    from apps.pipelines.comparisons.services import comparison_create

    later, earlier = line.runs.all()
    assert comparison_create(actor=user, earlier=earlier, later=later)


def browse(user: Any, line: Any) -> None:
    """Four pages, the first of which also loads the templates and starts the chart library."""
    from django.test import Client

    client, run = Client(headers={"Host": "localhost"}), line.runs.first()
    client.force_login(user)
    matched = f"{line.comparisons.get().url('matched')}?sort=-corrosion_rate_mm_per_year"
    for address in (
        run.get_absolute_url(),
        f"{run.url('defects')}?sort=-depth_percent",
        f"{run.url('defects')}?q=77",
        matched,
    ):
        assert client.get(address).status_code == 200


def main(rows: int) -> None:
    print_accuracy(min(rows, 20_000))
    with installation(), tempfile.TemporaryDirectory() as scratch:
        from apps.accounts.models import Site, User
        from apps.accounts.services import organisation_found
        from apps.pipelines.models import Pipeline

        user, folder = User.objects.create(email="engineer@example.com", name="Engineer"), Path(scratch)
        site = Site.objects.create(organisation=organisation_found(user=user, name="Operator"), name="Site")
        pipe = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 7.13, "grade": "x52", "maop_mpa": 6}
        taken = {}
        for size in (rows, 10 * rows):
            line = Pipeline.objects.create(site=site, tag=str(size), length_m=size * METRES_A_ROW, **pipe)
            measured(partial(write_files, size, folder))
            steps: dict[str, Callable[[], object]] = {
                **{f"preview and save, {side}": partial(bring, user, line, folder / f"{side}.csv") for side in YEARS},
                "compare": partial(compare, user, line),
                "four pages": partial(browse, user, line),
            }
            for name, step in steps.items():
                taken[size, name] = measured(step)
                print(f"{size:9} rows, {name:26} {taken[size, name]}", flush=True)
    judge("Seconds to preview and save", taken[rows, "preview and save, later"].seconds, 15)
    for name in ("preview and save, later", "compare"):
        judge(f"Ten times the rows, {name}", taken[10 * rows, name].seconds / taken[rows, name].seconds, 12)
    judge("Peak MB", max(each.peak_mb for each in taken.values()), 1024)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
