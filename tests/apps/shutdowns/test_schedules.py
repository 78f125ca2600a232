"""The small vessel, requalified on 2025-05-01: legally due on 2028-05-01, and its thin shell wants a look before."""

from datetime import date
from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from apps.calendars.entries import entries_of
from apps.core.models import Change
from apps.core.records import ImmutableError
from apps.core.services import record_save
from apps.equipment.models import Equipment
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.plans.models import Plan, Task
from apps.shutdowns.accepting import acceptance_request
from apps.shutdowns.models import Schedule, ScheduleLine, Shutdown
from apps.shutdowns.planning import planning_request
from tests.apps.plans.builders import approved, plan_of, task_of
from tests.apps.plans.conftest import draft, july_2025  # noqa: F401
from tests.plant import change

END = date(2031, 1, 1)


@pytest.fixture
def plan(draft, engineer):  # noqa: F811
    """A legal visit takes 20 h and 4,500 USD at the example rates, and grade A 12 h and 2,200 USD more."""
    for name, day, hours in (("First", "2026-03-01", 24), ("=Second", "2028-03-01", 20)):
        shutdown = Shutdown(site=draft.equipment.site, name=name, start_date=day, inspection_hours=hours)
        record_save(actor=engineer, record=shutdown)
    return draft


def finished(job):
    job_run(job.pk)
    return Job.objects.get(pk=job.pk)


def planned(site, engineer, **options):
    return finished(planning_request(actor=engineer, site=site, end_date=END, **options)).schedule


def accept(schedule, engineer):
    return finished(acceptance_request(actor=engineer, schedule=Schedule.objects.get(pk=schedule.pk)))


def booked(plan):
    return sorted({str(each.planned_date) for each in plan.tasks.filter(kind__in=Task.SCHEDULED, is_dropped=False)})


def test_from_the_form_to_the_draft_plan(plan, site, engineer, signed_in):
    record_save(actor=engineer, record=Equipment(unit=site.units.get(), tag="D-999", name="New", kind="drum"))
    client = signed_in(engineer)
    asked = {"end_date": END, "risk_measure": "financial_risk", "plain_grade": "c", "time_limit_s": "20"}
    assert "at most 600" in client.post(f"/sites/{site.pk}/schedules/add/", asked | {"time_limit_s": 601}).text
    client.post(f"/sites/{site.pk}/schedules/add/", asked)
    schedule = finished(Job.objects.get(kind="plan_shutdowns")).schedule
    line = schedule.lines.get()
    visits = [(each["window"], each["legal"], each["grade"]) for each in line.result["schedule"]["visits"]]
    assert visits == [("First", None, "a"), ("=Second", "regulation", None)]
    assert (schedule.status, schedule.work_hours, schedule.cost_usd, line.rank) == ("optimal", 44, 9700, 1)
    with pytest.raises(ImmutableError):
        schedule.save()

    page = client.get(schedule.get_absolute_url()).text
    for text in ("takes 44\xa0h and 9700\xa0USD", "invented examples", "D-999", "Work in service is not scheduled"):
        assert text in page
    first = Shutdown.objects.get(name="First")
    rows = client.get(schedule.get_absolute_url(), {"shutdown": first.pk, "export": "csv"}).text
    assert "2026-03-01 · First · Grade A" in rows
    assert "<span" not in rows
    assert "D-101" not in client.get(schedule.get_absolute_url(), {"passes": "no", "export": "csv"}).text
    book = CalamineWorkbook.from_filelike(BytesIO(client.get(schedule.url("excel")).content))
    legal = [date(2028, 3, 1), "=Second", "D-101", "Stabiliser", "Regulatory inspection", date(2028, 5, 1)]
    assert book.get_sheet_by_name("Visits").to_python()[2] == [*legal, "", 20, 4500]
    assert book.get_sheet_by_name("Budget ranking").to_python()[1][:5] == [1, "D-101", "Stabiliser", 24, 5200]
    assert [each.title for each in entries_of(site) if each.source == "shutdowns"] == ["First", "=Second"]

    dues = list(plan.tasks.values_list("pk", "due_date"))
    client.post(schedule.url("accept"))
    assert finished(Job.objects.get(kind="accept_schedule")).result["plan_count"] == 1
    assert booked(plan) == ["2026-03-01", "2028-03-01"]
    assert [task_of(plan, kind).planned_date for kind in ("risk", "regulation", "requalification")] == [
        date(2026, 3, 1),
        date(2028, 3, 1),
        None,
    ]
    assert list(plan.tasks.exclude(kind__in=Task.SCHEDULED).values_list("pk", "due_date")) == dues
    assert "Accepted: draft plans" in client.get(schedule.url("history")).text
    with pytest.raises(ValidationError, match="already accepted"):
        accept(schedule, engineer)


def test_an_approved_plan_stays_in_force_and_a_later_schedule_replaces_the_visits(
    plan, site, vessel, engineer, administrator, manager, quick
):
    approved(plan, engineer, manager)
    job = accept(planned(site, administrator), administrator)
    revision = Plan.objects.get(state="draft")
    assert (revision.revision, booked(revision), booked(plan)) == (2, ["2026-03-01", "2028-03-01"], [])
    assert Plan.objects.get(state="approved") == plan
    assert revision.assessment.result == plan.assessment.result
    assert revision.author_ids == {engineer.pk, administrator.pk}
    Job.objects.filter(pk=job.pk).update(state="queued")
    assert (finished(job).state, len(booked(revision))) == ("succeeded", 2)

    approved(revision, engineer, manager)
    change(Shutdown.objects.get(name="First"), engineer, inspection_hours=0)
    accept(planned(site, engineer), engineer)
    assert booked(Plan.objects.get(state="draft", revision=3)) == ["2028-03-01"]
    assert booked(plan_of(vessel, engineer, date(2025, 7, 1))) == ["2028-03-01"]


def test_a_schedule_is_refused_once_its_records_have_moved_on(plan, site, vessel, engineer):
    schedule = planned(site, engineer)
    second = change(Shutdown.objects.get(name="=Second"), engineer, start_date=date(2028, 6, 1))
    with pytest.raises(ValidationError, match="A shutdown has begun, or was added, changed"):
        accept(schedule, engineer)
    change(second, engineer, start_date=date(2028, 3, 1))
    waiting = acceptance_request(actor=engineer, schedule=schedule)
    change(vessel, engineer, operating_temperature_c=75)
    job = finished(waiting)
    assert (job.state, booked(plan)) == ("failed", [])
    assert "D-101" in job.presented_result["problems"][0]
    with pytest.raises(ValidationError, match="Assess the site first"):
        planned(site, engineer)
    plan_of(vessel, engineer)
    with pytest.raises(ValidationError, match="assessed again"):
        accept(schedule, engineer)


def test_when_nothing_fits_the_page_names_the_dates_and_the_hours(plan, site, vessel, engineer, signed_in):
    """Article 46 would put the inspection after the period, but it is only claimed."""
    plan_of(change(vessel, engineer, article_46=True), engineer)
    Shutdown.objects.filter(name="=Second").update(inspection_hours=15)
    schedule = planned(site, engineer)
    page = signed_in(engineer).get(schedule.get_absolute_url()).text
    for text in ("No schedule meets every legal date", "“=Second” is short of 5\xa0h", "2028-05-01", "not in force"):
        assert text in page
    assert signed_in(engineer).get(schedule.url("excel")).status_code == 200
    with pytest.raises(ValidationError, match="found no schedule"):
        accept(schedule, engineer)


def test_the_api(plan, site, engineer, manager, api):
    client, unit = api(engineer), site.units.get()

    def post(prefix, **values):
        return client.post(f"/api/v1/{prefix}/", {"site": site.pk, **values}, format="json")

    window = {"name": "Third", "start_date": "2026-02-20", "inspection_hours": 50, "units": [unit.pk]}
    assert "overlaps “First”" in post("shutdowns", **window, end_date="2026-03-01").json()["start_date"][0]
    assert set(post("shutdowns", **window, end_date="2026-02-19").json()) == {"end_date"}
    assert set(post("shutdowns", **window | {"inspection_hours": -1}).json()) == {"inspection_hours"}
    rate = {"task": "access", "work_hours": 2, "cost_usd": 100}
    assert post("task-rates", **rate).status_code == 201
    assert set(post("task-rates", **rate).json()) == {"task"}
    assert post("task-rates", **rate | {"equipment_kind": "drum", "work_hours": 1}).status_code == 201
    assert Change.objects.filter(record_type="shutdowns.taskrate").count() == 2
    assert set(post("shutdown-schedules", end_date="2025-01-01").json()) == {"end_date"}
    assert set(post("shutdown-schedules", time_limit_s=0).json()) == {"time_limit_s"}
    assert api(manager).post("/api/v1/shutdown-schedules/", {"site": site.pk}).status_code == 403

    job = finished(Job.objects.get(pk=post("shutdown-schedules", end_date=END).json()["id"]))
    address = f"/api/v1/shutdown-schedules/{job.presented_result['schedule']}/"
    assert "access" not in client.get(address).json()["basis"]["example_tasks"]
    [line] = client.get(f"/api/v1/shutdown-schedule-lines/?schedule={job.schedule.pk}").json()["results"]
    assert line["result"]["plain"]["visits"][0]["hours"] == 1 + 8 + 2 * 1
    assert api(manager).post(f"{address}accept/").status_code == 403
    finished(Job.objects.get(pk=client.post(f"{address}accept/").json()["id"]))
    assert client.get("/api/v1/shutdown-schedules/").json()["results"][0]["is_accepted"]


def test_the_planners_refusal_reaches_the_job_page(plan, site, engineer, signed_in):
    Shutdown.objects.bulk_create(
        Shutdown(site=site, name=f"Month {month}", start_date=date(2027, month, 1), inspection_hours=1)
        for month in range(1, 13)
    )
    job = finished(planning_request(actor=engineer, site=site))
    assert "Must stop one unit at most 12 times" in signed_in(engineer).get(job.get_absolute_url()).text


def test_a_thousand_equipment_take_no_more_queries_than_one(plan, site, engineer, signed_in):
    schedule, client = planned(site, engineer), signed_in(engineer)

    def opened():
        with CaptureQueriesContext(connection) as queries:
            return client.get(schedule.get_absolute_url()).text, len(queries)

    client.get(schedule.url("ranking"))
    _page, few = opened()
    line = schedule.lines.values().get() | {"id": None}
    ScheduleLine.objects.bulk_create(ScheduleLine(**line | {"tag": f"E-{number}"}) for number in range(999))
    page, many = opened()
    assert (many, page.count('class="visit-track"')) == (few, 50)
