"""The example pipeline: OB1 as its thesis prints it, and two generated runs over a stretch of it."""

import json
from datetime import date

from django.utils import timezone

from apps.accounts.models import Organisation, Site
from apps.core.rights import Actor
from apps.core.services import record_save
from apps.core.spreadsheets.understanding import Understanding
from apps.demo.digs import dig_load
from apps.demo.loading import FIXTURES
from apps.pipelines.comparisons.services import comparison_create
from apps.pipelines.models import ElevationProfile, InspectionRun, Pipeline, PumpSet, Segment, Station
from apps.pipelines.runs.reading.listings import run_in
from apps.pipelines.runs.services import run_create
from pressureguard.engine.pipelines.matching.generator import Scenario, generate_runs

GENERATED_YEARS = (2019, 2024)
# The 20 km after SP1Bis, corroding at the rate that the thesis assumes.
SCENARIO = Scenario(
    seed=1, defect_count=2000, start_m=189_829, length_m=20_000, mean_rate_mm_per_year=0.14, later_zero_m=150
)


def ob1_load(*, actor: Actor, organisation: Organisation) -> Pipeline:
    described = json.loads((FIXTURES / "ob1.json").read_text(encoding="utf-8"))
    site = record_save(actor=actor, record=Site(organisation=organisation, **described["site"]))
    line = record_save(actor=actor, record=Pipeline(site=site, **described["pipeline"]))
    record_save(actor=actor, record=ElevationProfile(pipeline=line, **described["profile"]))
    for values in described["segments"]:
        record_save(actor=actor, record=Segment(pipeline=line, **values))
    for values in described["stations"]:
        pump_sets = values.pop("pump_sets")
        station = record_save(actor=actor, record=Station(pipeline=line, **values))
        for pumps in pump_sets:
            record_save(actor=actor, record=PumpSet(station=station, **pumps))
    printed = run_in((FIXTURES / "ob1-defects.csv").read_bytes(), Understanding(timezone.localdate()))
    assert printed
    run_create(actor=actor, run=InspectionRun(pipeline=line, **described["printed_run"]), listing=printed.listing())
    _generated_runs_load(actor, line)
    return line


def _generated_runs_load(actor: Actor, line: Pipeline) -> None:
    generated, runs = generate_runs(SCENARIO), []
    for year, listing in zip(GENERATED_YEARS, (generated.earlier, generated.later), strict=True):
        run = InspectionRun(
            pipeline=line,
            name=f"Generated run {year}",
            inspection_date=date(year, 5, 14),
            is_generated=True,
            technology="magnetic",
            depth_tolerance_percent=10,
            sizing_confidence=0.8,
            notes="Made up by a program, to show a whole run and a comparison. It says nothing of the real line.",
        )
        runs.append(run_create(actor=actor, run=run, listing=listing))
    comparison_create(actor=actor, earlier=runs[0], later=runs[1])
    dig_load(actor, runs[0])
