import io
import json
from datetime import date

import numpy as np
import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.core.models import StoredFile
from apps.imports.models import Import
from apps.jobs.models import Job
from apps.pipelines.comparisons.services import previous_depths
from apps.pipelines.models import InspectionRun, RunComparison
from apps.pipelines.runs.services import run_create
from apps.pipelines.runs.storage import listing_of
from apps.pipelines.runs.vendor_files import vendor_csv, vendor_xlsx
from pressureguard.engine.pipelines.matching.generator import Scenario, generate_runs
from tests.commands import Installation
from tests.examples.pipelines import line_of
from tests.forms import errors_of, submit
from tests.importing import counts, finished, having, imported, previewed, upload_of, withdrawn

RUNS = generate_runs(Scenario(seed=3, defect_count=150, length_m=1500, patch_share=0))
LISTING = """Inspection date: 2024-03-14
Id;Distance [m];Event;Depth [mm];Length [mm];Clock
9;100;Weld;;;
10;104;=Corrosion;4.76;40;03:00
2;900;Corrosion;1.426;40;
3;905;Crack;1;40;
4;906;Corrosion;deep;40;
"""


@pytest.fixture
def line(site, engineer):
    return line_of(site, engineer)


def column(response, name):
    place = [each.name for each in response.context["listed"]].index(name)
    return [cells[place].value for _address, cells in response.context["rows"]]


def test_a_run_from_upload_to_withdrawal(line, engineer, signed_in):
    client = signed_in(engineer)
    preview = submit(client, f"{line.url('runs')}add/", file=upload_of(LISTING, "tally.csv")).url
    source = Import.objects.get()
    assert (having(source, "assumed"), line.runs.count()) == (["inspection_date"], 2)
    assert ["Crack", "1", "Not assessed"] in source.preview["groups"]
    submit(client, preview, save="", confirmed="on")
    assert finished(Job.objects.get()).state == "succeeded"

    run = line.runs.get(name="tally")
    assert run.get_absolute_url() in client.get(preview).text
    assert (run.inspection_date, run.defect_count, run.not_assessed_count, run.rejected_count) == (
        date(2024, 3, 14),
        2,
        1,
        1,
    )
    defects = listing_of(run).defects
    assert defects.depth_percent.tolist() == [50, 20], "on the wall of the segment, then on that of the line"
    assert defects.source_line.tolist() == [4, 5]
    assert "could not be read" in client.get(run.get_absolute_url()).text
    assert column(client.get(run.url("not-assessed")), "kind") == ["Crack"]
    for query, ids in {
        "sort=id": ["2", "10"],
        "sort=-clock_position": ["10", "2"],
        "minimum_depth_percent=20,5": ["10"],
    }.items():
        assert column(client.get(f"{run.url('defects')}?{query}"), "id") == ids
    assert "Enter a number" in client.get(f"{run.url('defects')}?from_m=far").text
    assert ",'=Corrosion," in client.get(f"{run.url('defects')}?export=csv&to_m=500").text

    again = previewed(engineer, line.site, "anomalies", LISTING, "copy.csv")
    assert (counts(again), counts(again, "known")) == ({}, {"Inspection runs": 1})
    assert submit(client, run.url("edit"), vendor="Named since").status_code == 302
    assert withdrawn(engineer, source).state == "succeeded"
    assert not InspectionRun.objects.filter(pk=run.pk).exists()
    assert not StoredFile.objects.filter(pk=run.listing_file_id).exists()


def test_a_run_must_fit_its_line_and_may_start_at_a_station(line, engineer):
    station = line.stations.create(name="PS2", distance_m=1000)
    too_long = previewed(engineer, line.site, "anomalies", LISTING.replace("[m]", "[km]"))
    assert "the line ends at 2000" in too_long.preview["problems"][0]
    assert having(previewed(engineer, line.site, "anomalies", LISTING, inspection_date="2024-03-14"), "assumed") == [
        "start"
    ]
    future = previewed(engineer, line.site, "anomalies", LISTING, inspection_date="2199-01-01")
    assert "future" in future.preview["problems"][0]
    run = imported(engineer, line.site, "anomalies", LISTING, start=str(station.pk)).record_made()
    assert listing_of(run).defects.distance_m.tolist() == [1104, 1900]


def test_two_sheets_are_compared(line, engineer, auditor, signed_in, api):
    book = vendor_xlsx({"2015": RUNS.earlier, "2020": RUNS.later}, "us")
    earlier, later = (
        imported(
            engineer, line.site, "anomalies", book, "ili.xlsx", sheet=year, inspection_date=f"{year}-01-01"
        ).record_made()
        for year in ("2015", "2020")
    )
    client, address = signed_in(engineer), f"{line.url('comparisons')}add/"
    assert list(errors_of(submit(client, address, earlier=later.pk, later=earlier.pk))) == ["later"]
    pair = {"earlier": earlier.pk, "later": later.pk}
    assert api(auditor).post("/api/v1/run-comparisons/", pair).status_code == 403
    job = finished(Job.objects.get(pk=api(engineer).post("/api/v1/run-comparisons/", pair).json()["id"]))
    comparison = RunComparison.objects.get(pk=job.presented_result["comparison"])

    true_depths = np.r_[RUNS.earlier.defects.depth_percent, np.nan][RUNS.earlier_row]
    assert previous_depths(comparison) == pytest.approx(true_depths, nan_ok=True)
    route = f"/api/v1/run-comparisons/{comparison.pk}"
    fastest = api(auditor).get(f"{route}/matched/?sort=-corrosion_rate_mm_per_year&page_size=1").json()
    gain = np.nanmax(RUNS.later.defects.depth_percent - true_depths)
    assert fastest["count"] == (RUNS.earlier_row >= 0).sum()
    assert fastest["results"][0]["corrosion_rate_mm_per_year"] == pytest.approx(gain / 100 * 7.13 / 5, rel=1e-3)
    for query in ("depth=1", "sort=depth", "from_m=far"):
        assert api(auditor).get(f"{route}/new/?{query}").status_code == 400
    sheets = openpyxl.load_workbook(io.BytesIO(client.get(comparison.url("excel")).content))
    assert sheets["Only in the later run"].max_row - 1 == (RUNS.earlier_row < 0).sum()
    assert client.get(f"{line.url('comparisons')}?sort=-rate&export=xlsx").status_code == 200

    assert (
        "Delete the comparisons"
        in errors_of(submit(client, later.url("edit"), inspection_date="2021-01-01"))["inspection_date"]
    )
    assert withdrawn(engineer, later.source).state == "failed"
    submit(client, address, **pair)
    assert finished(Job.objects.latest("pk")).address == comparison.get_absolute_url(), (
        "asked again, it is the same one"
    )


def test_a_run_without_welds_is_refused_by_name(line, engineer, signed_in):
    bare = imported(engineer, line.site, "anomalies", LISTING, "bare.csv").record_made()
    client = signed_in(engineer)
    address = submit(client, f"{line.url('comparisons')}add/", earlier=line.runs.last().pk, later=bare.pk).url
    assert finished(Job.objects.latest("pk")).state == "failed"
    assert "The run “bare” lists no girth welds" in client.get(address).text


def test_a_list_takes_as_many_queries_for_any_number_of_rows(line, engineer, signed_in):
    run = InspectionRun(pipeline=line, name="Longer", inspection_date=date(2024, 1, 1))
    client, taken = signed_in(engineer), []
    client.get(line.get_absolute_url())
    for each in (line.runs.first(), run_create(actor=engineer, run=run, listing=RUNS.later)):
        with CaptureQueriesContext(connection) as queries:
            response = client.get(f"{each.url('defects')}?page=2")
        taken.append(len(queries))
    assert (taken[0], column(response, "id")) == (taken[1], [str(each) for each in range(51, 101)])


def test_the_command_reads_a_listing_with_no_database(tmp_path):
    (file := tmp_path / "run.csv").write_bytes(vendor_csv(RUNS.later, "us"))
    result = json.loads(Installation(tmp_path / "data").run("read", "anomalies", file, "--json").stdout)
    assert [each["depth_percent"] for each in result["rows"]] == RUNS.later.defects.depth_percent.tolist()
    assert len(result["skipped"]) == len(RUNS.later.welds) + len(RUNS.later.others)
    assert [each["code"] for each in result["warnings"]] == ["not_assessed"]
