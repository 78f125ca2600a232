"""The plan is frozen, but the law and the wall move on."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.calendars.entries import entries_of
from apps.compliance.models import Alteration, SafetyDevice
from apps.core.models import Change
from apps.core.services import record_delete
from apps.inspections.models import Inspection
from apps.jobs.models import Job
from apps.jobs.periodic import PERIODIC
from apps.plans.assigning import task_assign
from apps.plans.completing import task_complete
from apps.plans.deferring import deferral_approve, deferral_request
from apps.plans.models import Task
from apps.plans.queries import open_tasks
from apps.rbi.models import Assessment
from apps.reports.documents.work_pack import work_pack
from apps.reports.printing import document_of
from tests import sheets
from tests.apps.compliance.test_compliance import add, authorize, record_test
from tests.apps.plans.builders import add_reading, approved, plan_of, risky_plan, task_of
from tests.plant import PASSWORD, change

DONE, LEGAL_DAY = date(2025, 6, 20), date(2028, 5, 1)


def requested(plan, inspector, day=LEGAL_DAY):
    return deferral_request(actor=inspector, task=task_of(plan), to_date=day, reason="Shutdown")


def assessed_dates(site):
    return {each.key.rpartition("-")[2] for each in entries_of(site) if each.source == "assessments"}


def test_a_legal_task_is_closed_only_while_its_signed_report_stands(in_force, vessel, engineer, inspector):
    inspection = add(inspector, Inspection, equipment=vessel, date=DONE, kind="regulatory")
    with pytest.raises(ValidationError, match="not signed"):
        task_complete(actor=inspector, task=task_of(in_force, "regulation"), inspection=inspection)
    change(inspection, inspector, inspector="Inspector", signed_date=DONE)
    task_complete(actor=inspector, task=task_of(in_force, "regulation"), inspection=inspection)
    change(vessel, engineer, manufacturer="Works")
    assert task_of(in_force, "regulation").completed_date == DONE
    change(inspection, engineer, kind="other", change_reason="It was a patrol")
    task = task_of(in_force, "regulation")
    assert (task.is_open, task.inspection) == (True, None)
    assert "no longer meets" in Change.objects.of(task).first().reason


def test_a_failed_requalification_closes_nothing(in_force, vessel, engineer):
    change(vessel, engineer, works_test_pressure_mpa=3)
    signed = {"inspector": "Inspector", "signed_date": DONE}
    inspection = add(engineer, Inspection, equipment=vessel, date=DONE, kind="requalification", **signed)
    record_test(vessel, engineer, date=DONE, result="failed", report_sent_date=None)
    with pytest.raises(ValidationError, match="does not move"):
        task_complete(actor=engineer, task=task_of(in_force, "requalification"), inspection=inspection)


def test_a_modification_brings_the_requalification_forward(in_force, vessel, engineer, inspector, signed_in):
    task = task_assign(actor=engineer, task=task_of(in_force, "requalification"), assignee=inspector)
    alteration = add(engineer, Alteration, equipment=vessel, kind="modification", date=DONE)
    found = open_tasks(vessel).get(pk=task.pk)
    assert (found.due, found.due_date, found.is_overdue) == (DONE, date(2035, 5, 1), True)
    overdue = signed_in(inspector).get(f"{vessel.site.url('tasks')}?progress=overdue").context["table"].data
    assert task in list(overdue)
    assert "The legal date in force is 2025-06-20" in document_of("work_pack", inspector.memberships.get()).html()
    assert "Brought forward" not in document_of("plan", in_force).html()
    record_delete(actor=engineer, record=alteration)
    assert task_of(in_force, "requalification").current_due_date == date(2035, 5, 1)


def test_tasks_and_deferrals_follow_a_lapse_of_article_46(july_2025, monkeypatch, vessel, engineer, manager, inspector):
    authorize(vessel.site, engineer, date(2025, 12, 31))
    plan = approved(risky_plan(change(vessel, engineer, article_46=True), engineer), engineer, manager)
    deferral = requested(plan, inspector, LEGAL_DAY + timedelta(days=1))
    later = timezone.now() + timedelta(days=200)
    monkeypatch.setattr(timezone, "now", lambda: later)
    with pytest.raises(ValidationError, match="legal date of 2028-05-01"):
        deferral_approve(actor=manager, deferral=deferral, password=PASSWORD)
    PERIODIC["tasks"].run(later.date())
    assert task_of(plan, "regulation").current_due_date == LEGAL_DAY


def test_a_legal_date_that_comes_closer_ends_a_deferral(in_force, vessel, engineer, manager, inspector):
    deferral_approve(actor=manager, deferral=requested(in_force, inspector), password=PASSWORD)
    add(engineer, Alteration, equipment=vessel, kind="modification", date=DONE)
    assert task_of(in_force).deferred_date is None


def test_deferrals_that_stand_are_checked_in_a_fixed_number_of_queries(in_force, vessel):
    def queries(tasks):
        tasks.update(deferred_date=DONE)
        with CaptureQueriesContext(connection) as made:
            PERIODIC["tasks"].run(timezone.localdate())
        assert not tasks.exclude(deferred_date=DONE).exists()
        return len(made)

    tasks = in_force.tasks.exclude(kind__in=Task.LEGAL)
    assert tasks.count() > 2
    assert queries(tasks.filter(pk=task_of(in_force).pk)) == queries(tasks)


def test_the_nightly_run_leaves_a_request_to_defer_open_to_approval(in_force, vessel, engineer, inspector):
    change(vessel.site, engineer, reassess_after_days=1)
    Assessment.objects.update(software_version="0.0")
    requested(in_force, inspector)
    PERIODIC["assessments"].run(timezone.localdate())
    assert not Job.objects.filter(is_automatic=True).exists()
    change(vessel, engineer, operating_temperature_c=80)
    PERIODIC["assessments"].run(timezone.localdate())
    assert Job.objects.filter(is_automatic=True).exists()


def test_a_much_worse_wall_ends_a_deferral(in_force, vessel, engineer, manager, inspector, signed_in):
    task = task_assign(actor=engineer, task=task_of(in_force), assignee=inspector)
    deferral_approve(actor=manager, deferral=requested(in_force, inspector), password=PASSWORD)
    assert assessed_dates(vessel.site) == set()
    # 3 mm lost in 18 months leaves 1.9 mm above the minimum: less than a year.
    add_reading(vessel, engineer, "S-1", date(2025, 6, 25), 13)
    needed = plan_of(vessel, engineer, date(2025, 7, 1)).assessment.result["target_date"]
    assert task_of(in_force).deferred_date is None
    assert task.deferrals.get().state == "cut_back"
    assert "reaches its minimum" in Change.objects.of(task).first().reason
    for address in (task.get_absolute_url(), vessel.site.organisation.url("work"), vessel.site.url("tasks")):
        assert f"Now needed by {needed}" in signed_in(inspector).get(address).text
    assert f"asks for this work by {needed}" in document_of("work_pack", inspector.memberships.get()).html()


def test_a_worse_wall_cuts_a_deferral_back(in_force, vessel, engineer, manager, inspector):
    deferral_approve(actor=manager, deferral=requested(in_force, inspector), password=PASSWORD)
    # 1.8 mm lost in 541 days: the 3.105 mm left above the minimum last 933 days.
    add_reading(vessel, engineer, "S-1", date(2025, 6, 25), 14.2)
    plan_of(vessel, engineer, date(2025, 7, 1))
    assert date(2028, 1, 10) < task_of(in_force).deferred_date < date(2028, 1, 14)


def test_work_that_is_still_due_stays_on_the_calendar(in_force, vessel, engineer, inspector):
    with pytest.raises(ValidationError, match="no credit"):
        task_complete(actor=inspector, task=task_of(in_force), date=DONE, coverage={"spot_ut_percent": 0})
    task_complete(actor=inspector, task=task_of(in_force), date=DONE, coverage={"spot_ut_percent": 30})
    add_reading(vessel, engineer, "S-1", DONE, 14.9)
    task_complete(actor=inspector, task=task_of(in_force, "thickness"), date=DONE)
    plan_of(vessel, engineer, date(2025, 7, 1))
    assert {"risk", "thickness"} <= assessed_dates(vessel.site)


def test_a_completed_sheet_offers_to_close_its_task(in_force, vessel, inspector, signed_in):
    sheet = sheets.complete(sheets.draft(vessel, inspector, "internal", {"date": "20/06/2025"}), inspector)
    client, address = signed_in(inspector), task_of(in_force).url("complete")
    assert f'action="{address}"' in client.get(sheet.get_absolute_url()).text
    client.post(address, {"inspection": sheet.inspection_id})
    assert task_of(in_force).completed_date == DONE
    assert address not in client.get(sheet.get_absolute_url()).text


def test_the_plan_prints_the_safety_devices_in_place(draft, vessel, engineer):
    assert "No safety device is on record" in document_of("plan", draft).html()
    add(engineer, SafetyDevice, equipment=vessel, tag="PSV-1", set_pressure_mpa=1.5)
    add(engineer, SafetyDevice, equipment=vessel, tag="PSV-0", retired_date=DONE)
    html = document_of("plan", draft).html()
    assert ("PSV-1" in html, "PSV-0" in html) == (True, False)


def test_a_task_and_its_work_pack_say_when_their_figures_are_old(in_force, vessel, engineer, inspector, signed_in):
    task_assign(actor=engineer, task=task_of(in_force), assignee=inspector)

    def texts():
        pack = work_pack(inspector.memberships.get()).html()
        return pack, signed_in(inspector).get(task_of(in_force).get_absolute_url()).text

    assert not any("figures here" in each for each in texts())
    add_reading(vessel, engineer, "S-1", DONE, 15.5)
    assert all("those of the plan of 2025-06-01" in each for each in texts())
    add_reading(vessel, engineer, "S-2", DONE, 9)
    assert all("Ask the engineer before you start" in each for each in texts())


def test_a_manager_sees_on_their_dashboard_that_a_deferral_waits(in_force, inspector, manager, signed_in):
    requested(in_force, inspector)
    assert "To approve · Operator · 1" in signed_in(manager).get("/dashboard/").text
    assert "To approve · Operator" not in signed_in(inspector).get("/dashboard/").text
