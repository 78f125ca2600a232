"""A site's run: batches, what it takes and stores, cancelling, the nightly run and the command."""

import csv
import io
import json
import zlib
from datetime import date, timedelta
from importlib import import_module
from itertools import groupby

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.compliance.models import Anomaly
from apps.core.models import Change
from apps.equipment.models import Component, Equipment
from apps.equipment.services import equipment_copy
from apps.fieldwork.models import FieldSheet, Finding
from apps.inspections.models import Reading
from apps.jobs.embedded import _next_job
from apps.jobs.models import Batch, Job
from apps.jobs.runner import job_advance, job_run
from apps.jobs.services import job_run_again, jobs_sweep
from apps.plans.models import Plan, Task
from apps.plans.workflow import plan_submit
from apps.rbi import services
from apps.rbi.job import assessment_request
from apps.rbi.models import Assessment, Standing
from apps.rbi.nightly import nightly_queue
from apps.risk.models import RiskProfile
from benchmarks.plant import plant_create
from tests.plant import assess, change, run_assessment
from tests.sheets import complete, draft

TODAY = timezone.localdate


@pytest.fixture
def trio(vessel, engineer, settings):
    """A-1, B-1 and D-101, in batches of one."""
    settings.ASSESSMENT_BATCH_EQUIPMENT = 1
    copies = [
        equipment_copy(actor=engineer, original=vessel, tag=tag, unit=vessel.unit, in_service_date=date(2020, 1, 1))
        for tag in ("A-1", "B-1")
    ]
    return [*copies, vessel]


def reloaded(record):
    return type(record).objects.get(pk=record.pk)


def tags_of(job):
    return sorted(Equipment.objects.filter(pk__in=job.arguments["equipment"]).values_list("tag", flat=True))


def statements(site, actor, day=None):
    """SQLite cuts a long insert into several, which count as one."""
    with CaptureQueriesContext(connection) as queries:
        job = run_assessment(site, actor, day)
    assert job.state == "succeeded", job.presented_result
    heads = groupby(each["sql"].partition(" VALUES")[0] for each in queries)
    return sum(1 if head.startswith("INSERT") else len(list(alike)) for head, alike in heads)


def complicate(site, actor, sheet):
    """Gives every equipment each thing that calls for a further look-up."""
    today, other_loop = TODAY(), site.loops.last()
    site.equipment.update(allowable_stress_origin="library", article_46=True, kind="drum", piping_class="")
    Component.objects.within(site).filter(name__in=("Shell 1", "Spool 1")).update(loop=other_loop)
    for each in site.equipment.all():
        reading = Reading.objects.within(each).latest("date", "pk")
        Reading.objects.filter(pk=reading.pk).update(thickness_mm=1.2)
        Anomaly.objects.create(equipment=each, kind="thin_wall", found_date=today, notified_date=today)
        sheet.pk, sheet.equipment, sheet.inspection = None, each, each.inspections.first()
        sheet.reading_ids = {"1": reading.pk}
        FieldSheet.objects.bulk_create([sheet])
        Finding.objects.create(equipment=each, sheet=sheet, description="Leak", is_critical=True, owner=actor)


def test_queries_grow_with_batches_and_not_with_equipment(vessel, organisation, engineer):
    sheet, counts = complete(draft(vessel, engineer, "external"), engineer), []
    for size in (2, 5):
        site = plant_create(actor=engineer, organisation=organisation, equipment=size, readings=20 * size)
        complicate(site, engineer, sheet)
        first = statements(site, engineer, TODAY() - timedelta(days=1))
        Plan.objects.within(site).update(state="approved", approved_at=timezone.now())
        Task.objects.within(site).update(assignee=engineer)
        counts.append((first, statements(site, engineer), statements(site, engineer)))
    assert counts[0] == counts[1]
    assert [count <= most for count, most in zip(counts[0], (120, 140, 90), strict=True)] == [True] * 3, counts


def test_a_batch_gives_what_each_equipment_gives_alone(organisation, engineer):
    together, apart = (plant_create(actor=engineer, organisation=organisation, equipment=3) for _twin in range(2))
    run_assessment(together, engineer)
    for each in apart.equipment.all():
        alone, among = assess(each, engineer), Assessment.objects.get(equipment__site=together, equipment__tag=each.tag)
        assert (alone.input, alone.thickness, alone.cautions) == (among.input, among.thickness, among.cautions)
        assert (alone.due_date, alone.riskiest_component) == (among.due_date, among.riskiest_component)
        assert alone.worst_pof_per_year == pytest.approx(among.worst_pof_per_year, rel=1e-12)


def test_nothing_new_is_stored_until_something_changes(vessel, engineer, signed_in, monkeypatch):
    first, client = assess(vessel, engineer), signed_in(engineer)
    change(change(vessel.unit, engineer, people=9), engineer, people=2)
    entries = Change.objects.count()
    assert reloaded(first).is_stale
    assert run_assessment(vessel.site, engineer).result["unchanged"] == [first.pk]
    assert (reloaded(first).is_stale, first.changed_facts().count()) == (False, 0)
    assert (Assessment.objects.count(), Plan.objects.count(), Change.objects.count()) == (1, 1, entries)
    assert "no new one was stored" in client.get(run_assessment(vessel, engineer).address, follow=True).text
    page = client.post(vessel.site.url("assess"), follow=True).text
    assert ("nothing to do" in page, "Nothing was saved" in page) == (True, False)

    change(vessel, engineer, manufacturer="Another")
    second = assess(vessel, engineer)
    change(vessel, engineer, manufacturer="")
    third = assess(vessel, engineer)
    monkeypatch.setattr("apps.rbi.storing.__version__", "99")
    assert len({first, second, third, assess(vessel, engineer)}) == 4


def test_progress_time_left_cancelling_and_running_the_rest(trio, site, engineer, manager, signed_in, api):
    client = signed_in(engineer)
    client.post(site.url("assess"))
    job, passed_on = Job.objects.get(), []
    assert job_advance(job.pk, passed_on.append)
    assert passed_on == [job.pk]
    Job.objects.update(started_at=timezone.now() - timedelta(seconds=100))
    assert 200 <= api(manager).get(f"/api/v1/jobs/{job.pk}/").json()["seconds_left"] < 210
    assert "about 3 minutes left" in client.get(job.get_absolute_url()).text

    alone = assessment_request(actor=engineer, subject=trio[2])
    assert _next_job() == alone.pk
    assert api(manager).post(f"/api/v1/jobs/{alone.pk}/cancel/").status_code == 403
    assert api(engineer).post(f"/api/v1/jobs/{alone.pk}/cancel/").json()["state"] == "cancelled"
    assert api(engineer).post(f"/api/v1/jobs/{alone.pk}/cancel/").status_code == 400
    assert _next_job() == job.pk

    client.post(job.get_absolute_url(), {"cancel": ""})
    job_run(job.pk)
    assert (reloaded(job).state, Assessment.objects.count(), Batch.objects.count()) == ("cancelled", 1, 0)
    assert "Cancelled by Engineer" in client.get(job.get_absolute_url()).text
    client.post(job.get_absolute_url())
    assert tags_of(Job.objects.get(state="queued")) == ["B-1", "D-101"]


def test_running_again_on_a_later_day_takes_that_day_unless_a_date_was_chosen(vessel, engineer):
    change(vessel, engineer, design_pressure_mpa=None)
    asked, chosen = TODAY() - timedelta(days=3), TODAY() - timedelta(days=9)
    for day in (asked, chosen):
        run_assessment(vessel, engineer, day)
    Job.objects.update(created_at=timezone.now() - timedelta(days=3))
    again = [job_run_again(actor=engineer, job=each) for each in Job.objects.order_by("pk")]
    assert [each.arguments["rbi_date"] for each in again] == [TODAY().isoformat(), chosen.isoformat()]


def test_what_an_earlier_version_stored_still_opens_and_is_given_its_columns(vessel, engineer):
    assessment = assess(vessel, engineer, TODAY(), planned_date=TODAY() + timedelta(days=200))
    columns = [each.name for each in Assessment._meta.fields if each.name.startswith(("worst_", "chosen_"))]
    stored, profile = Assessment.objects.values(*columns).get(), RiskProfile.objects.values().get()
    with connection.cursor() as cursor:
        for name in ("input", "result"):
            packed = zlib.compress(json.dumps(getattr(assessment, name)).encode())
            cursor.execute(f"UPDATE rbi_assessment SET {name} = %s", [packed])
    Assessment.objects.update(**dict.fromkeys(columns))
    RiskProfile.objects.all().delete()
    import_module("apps.rbi.migrations.0004_fill_worst_risks").copy_from_documents(apps, None)
    import_module("apps.risk.migrations.0001_initial").fill(apps, None)
    assert reloaded(assessment).result == assessment.result
    assert (Assessment.objects.values(*columns).get(), RiskProfile.objects.values().get()) == (stored, profile)


def test_a_lost_batch_is_run_again_and_one_that_keeps_killing_its_worker_is_given_up(trio, site, engineer, monkeypatch):
    engine, deaths = services.calculate_many, ["A-1", "B-1", "B-1", "B-1"]

    def mortal(inputs):
        inputs = list(inputs)
        if inputs and inputs[0]["name"] in deaths:
            deaths.remove(inputs[0]["name"])
            raise SystemExit
        return engine(inputs)

    monkeypatch.setattr(services, "calculate_many", mortal)
    job = assessment_request(actor=engineer, subject=site)
    while deaths:
        with pytest.raises(SystemExit):
            job_run(job.pk)
        Batch.objects.update(heard_at=timezone.now() - timedelta(hours=1))
        jobs_sweep()
    job_run(job.pk)
    [failure] = reloaded(job).presented_result["failures"]
    assert (failure["tag"], "interrupted three times" in failure["obstacles"][0]["message"]) == ("B-1", True)
    assert sorted(Assessment.objects.values_list("equipment__tag", flat=True)) == ["A-1", "D-101"]


def test_records_that_keep_changing_stop_their_equipment_alone(trio, site, engineer, monkeypatch, settings):
    engine, masses = services.calculate_many, iter(range(100, 200))

    def restless(inputs):
        change(trio[0], engineer, component_mass_kg=next(masses))
        return engine(inputs)

    monkeypatch.setattr(services, "calculate_many", restless)
    settings.ASSESSMENT_BATCH_EQUIPMENT = 3
    result = run_assessment(site, engineer).presented_result
    assert (len(result["assessments"]), [each["tag"] for each in result["failures"]]) == (2, ["A-1"])
    assert "kept changing" in result["failures"][0]["obstacles"][0]["message"]


def test_the_summary_says_once_what_to_mend_and_exports_each_equipment(trio, site, engineer, auditor, signed_in):
    loop = change(trio[0].loop, engineer, fluid="")
    change(trio[1], engineer, design_pressure_mpa=None)
    job, client = run_assessment(site, engineer), signed_in(engineer)
    page = client.get(job.get_absolute_url()).text
    assert (page.count("Representative fluid is required."), "stops A-1, B-1, D-101" in page) == (1, True)
    link = f'href="{loop.url("edit")}?next='
    assert [link in each.get(job.url("failures")).text for each in (client, signed_in(auditor))] == [True, False]
    text = client.get(job.url("failures"), {"export": "csv", "q": "B-", "sort": "message"}).content.decode("utf-8-sig")
    assert [row[:4] for row in csv.reader(io.StringIO(text))][1:] == [
        ["B-1", "Stabiliser", "Design pressure is required.", "Equipment B-1"],
        ["B-1", "Stabiliser", "Representative fluid is required.", "Corrosion loop Condensate"],
    ]


def night():
    """The tags that it takes."""
    before = Job.objects.count()
    for _twice in range(2):
        nightly_queue(TODAY())
    if Job.objects.count() == before:
        return []
    job = Job.objects.get(state="queued")
    job_run(job.pk)
    return tags_of(job)


def test_the_nightly_run_takes_what_is_outdated_in_the_name_of_the_software(trio, site, engineer):
    first, second, vessel = trio
    assert night() == []
    change(site, engineer, reassess_after_days=30)
    change(first, engineer, design_pressure_mpa=None)
    shutdown = TODAY() + timedelta(days=200)
    assess(second, engineer, TODAY() - timedelta(days=30), planned_date=shutdown)
    assess(vessel, engineer, TODAY() - timedelta(days=29))
    assert (night(), night()) == (["A-1", "B-1"], [])
    made = Assessment.objects.get(standing__equipment=second)
    assert (made.rbi_date, made.result["planned_date"]) == (TODAY(), shutdown.isoformat())
    assert (made.created_by.name, made.created_by.is_active, made.created_by.roles) == ("PressureGuard", False, {})

    change(first, engineer, design_pressure_mpa=2)
    change(second, engineer, operating_temperature_c=80)
    assert night() == ["A-1", "B-1"]

    plan_submit(actor=engineer, plan=Standing.objects.get(pk=vessel.pk).assessment.plan)
    Assessment.objects.exclude(equipment=first).update(software_version="0.0")
    assert night() == ["B-1"]


def test_the_command_assesses_what_is_outdated_and_fails_if_some_was_not(trio, site, engineer, auditor):
    def command(*words):
        said = io.StringIO()
        call_command("assess", *words, stdout=said)
        return said.getvalue()

    assert "North plant: 3 assessed" in command("north plant", "--user", engineer.email)
    assert set(Assessment.objects.values_list("created_by", flat=True)) == {engineer.pk}
    assert "nothing to do" in command()
    assert "North plant: 3 unchanged" in command(str(site.pk), "--all")
    change(trio[0], engineer, design_pressure_mpa=None)
    for words, refusal in [
        ([], "not assessed"),
        (["South"], "names 0 sites"),
        (["--date", "2199-01-01"], "future"),
        (["North plant", "--user", auditor.email], "names 0 sites"),
    ]:
        with pytest.raises(CommandError, match=refusal):
            command(*words)
