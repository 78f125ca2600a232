"""What an accepted schedule asks of the inspector: grade A in March 2026, and the legal inspection in March 2028."""

# ruff: noqa: F811

from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.accounts.models import Site
from apps.compliance import article_46
from apps.core.services import record_save
from apps.equipment.labels.corrosion import CRACKING
from apps.equipment.models import Unit
from apps.equipment.models.damage import DamageFacts
from apps.inspections.models import Inspection
from apps.plans.adjusting import task_adjust
from apps.plans.completing import is_judged, shortfalls, task_complete, tasks_answered
from apps.plans.models import Plan, Task
from apps.plans.queries import task_dues
from apps.shutdowns.accepting import acceptance_obstacles, left_outside
from apps.shutdowns.models import Shutdown
from tests.apps.plans.builders import approved, plan_of, task_of
from tests.apps.plans.conftest import draft, july_2025  # noqa: F401
from tests.apps.shutdowns.test_schedules import accept, booked, plan, planned  # noqa: F401
from tests.plant import change

FIRST, SECOND = date(2026, 3, 1), date(2028, 3, 1)


@pytest.fixture
def accepted(plan, site, engineer):
    change(Shutdown.objects.get(name="First"), engineer, end_date=date(2026, 3, 21))
    change(Shutdown.objects.get(name="=Second"), engineer, end_date=date(2028, 5, 20))
    accept(planned(site, engineer), engineer)
    return Plan.objects.get(pk=plan.pk)


@pytest.fixture
def travel(monkeypatch):
    return lambda day: monkeypatch.setattr(timezone, "localdate", lambda *_given: day)


def work_of(plan):
    tasks = plan.tasks.filter(kind__in=Task.SCHEDULED, is_dropped=False)
    return [
        (each.kind, each.mechanism, each.grade, each.components, each.planned_date, each.due_date) for each in tasks
    ]


def test_a_visit_names_its_techniques_and_outlasts_a_new_assessment(accepted, vessel, engineer, signed_in):
    """The legal visit is due on the legal date, which comes before its shutdown ends."""
    end = date(2026, 3, 21)
    assert work_of(accepted) == [
        ("shutdown", "thinning", "a", ["Shell", "N1"], FIRST, end),
        ("shutdown", "external_corrosion", "a", ["N1"], FIRST, end),
        ("shutdown_regulation", "", "", [], SECOND, date(2028, 5, 1)),
    ]
    visit = task_of(accepted, "shutdown")
    assert visit.options == task_of(accepted, "risk").options != []
    page = signed_in(engineer).get(accepted.get_absolute_url()).text
    assert "Schedule 1 puts this work in “First”, which starts on 2026-03-01." in page
    assert "adjustments</h2>" not in page

    task_adjust(actor=engineer, task=visit, reason="It is opened", option_number=1)
    change(vessel.components.get(name="Shell"), engineer, name="Barrel")
    later = plan_of(vessel, engineer)
    assert work_of(later) == [("shutdown", "thinning", "a", ["Barrel", "N1"], FIRST, end), *work_of(accepted)[1:]]
    assert (task_of(later, "shutdown").options, task_of(later, "shutdown").option_number) == (visit.options, 1)
    assert [task_of(later, kind).planned_date for kind in ("risk", "regulation")] == [FIRST, SECOND]

    task_adjust(actor=engineer, task=task_of(later, "shutdown"), reason="No scaffold", is_dropped=True)
    assert task_of(later, "risk").planned_date is None
    legal = task_of(later, "shutdown_regulation")
    with pytest.raises(ValidationError, match="cannot be deferred: 2028-05-01"):
        task_adjust(actor=engineer, task=legal, reason="Later", due_date=date(2028, 5, 2))


def test_a_visit_is_closed_only_by_work_of_its_time_and_kind(accepted, vessel, engineer, manager, quick, travel):
    approved(accepted, engineer, manager)
    visit, legal = task_of(accepted, "shutdown"), task_of(accepted, "shutdown_regulation")
    with pytest.raises(ValidationError, match="from 2025-09-01 on"):
        task_complete(actor=engineer, task=visit, date=date(2025, 7, 1), coverage={"spot_ut_percent": 100})

    travel(date(2026, 3, 10))
    assert not Task.objects.get(pk=visit.pk).is_overdue
    with pytest.raises(ValidationError, match="at least one share"):
        task_complete(actor=engineer, task=visit, date=FIRST)
    done = task_complete(actor=engineer, task=visit, date=FIRST, coverage={"spot_ut_percent": 30})
    assert "where A was asked" in shortfalls(done)[0]
    early = Inspection(equipment=vessel, date=FIRST, kind="regulatory", signed_date=FIRST, inspector="Service")
    record_save(actor=engineer, record=early)
    assert [task.kind for task, _lacks in tasks_answered(early)] == ["regulation"]

    # The visit that is done is not asked for again, and the one to come is no new demand of the assessment.
    later = plan_of(vessel, engineer, date(2026, 3, 10))
    assert [each[:2] for each in work_of(later)] == [("shutdown", "external_corrosion"), ("shutdown_regulation", "")]
    assert not accepted.tasks.filter(kind__in=Task.SCHEDULED).exclude(reassessed_date=None).exists()

    travel(SECOND)
    with pytest.raises(ValidationError, match="signed report"):
        task_complete(actor=engineer, task=legal, date=SECOND)
    report = Inspection(equipment=vessel, date=SECOND, kind="regulatory", signed_date=SECOND, inspector="Service")
    record_save(actor=engineer, record=report)
    assert task_complete(actor=engineer, task=legal, inspection=report).completed_date == SECOND


def test_planning_again_leaves_a_shutdown_that_has_begun(accepted, site, engineer, travel):
    travel(FIRST)
    accept(planned(site, engineer), engineer)
    assert booked(accepted) == ["2026-03-01", "2028-03-01"]
    assert task_of(accepted, "risk").planned_date == FIRST


def test_accepting_names_the_inspections_that_no_visit_does(plan, site, engineer, signed_in):
    assert left_outside(planned(site, engineer)) == []
    change(Shutdown.objects.get(name="First"), engineer, inspection_hours=0)
    page = signed_in(engineer).get(planned(site, engineer).url("accept")).text
    assert f"than this schedule gives: D-101 ({task_of(plan).due_date})" in page


def test_a_schedule_does_not_outlast_article_46_nor_a_change_of_unit(plan, site, vessel, engineer, monkeypatch):
    plan_of(change(vessel, engineer, article_46=True), engineer)
    with monkeypatch.context() as patch:
        patch.setattr(article_46, "is_in_force", lambda _dossier: True)
        schedule = planned(site, engineer)
        assert acceptance_obstacles(schedule) == []
    assert ["no longer in force for: D-101" in each for each in acceptance_obstacles(schedule)] == [True]
    schedule = planned(site, engineer)
    Unit.objects.update(name="Another")
    assert "changed since the schedule was made: D-101" in acceptance_obstacles(schedule)[0]


def test_a_visit_for_cracking_without_criteria_is_named_on_the_calendar(
    plan,
    site,
    vessel,
    engineer,
    manager,
    quick,
):
    facts = DamageFacts(equipment=vessel, mechanism="sulfide_stress_cracking", susceptibility="high")
    record_save(actor=engineer, record=facts)
    cracked = plan_of(vessel, engineer)
    accept(planned(site, engineer), engineer)
    approved(Plan.objects.get(pk=cracked.pk), engineer, manager)
    visit = cracked.tasks.get(kind="shutdown", mechanism=facts.mechanism)
    assert is_judged(visit)
    [title] = [each.title for each in task_dues(site) if each.key == f"task-{visit.pk}"]
    assert str(CRACKING[facts.mechanism]) in title


def test_another_organisation_can_neither_plan_nor_lend_a_unit(plan, site, engineer, outsider, api):
    schedule, stranger = planned(site, engineer), api(outsider)
    own = Site.objects.create(organisation=outsider.memberships.get().organisation, name="Theirs")
    window = {"name": "Theirs", "start_date": "2027-01-01", "inspection_hours": 1}
    for route, values, key in (
        ("shutdowns", window | {"site": site.pk}, "site"),
        ("shutdowns", window | {"site": own.pk, "units": [site.units.get().pk]}, "units"),
        ("shutdown-schedules", {"site": site.pk}, "site"),
    ):
        assert list(stranger.post(f"/api/v1/{route}/", values, format="json").json()) == [key]
    assert stranger.post(f"/api/v1/shutdown-schedules/{schedule.pk}/accept/").status_code == 404
    sister = Site.objects.create(organisation=site.organisation, name="Sister")
    lent = window | {"site": sister.pk, "units": [site.units.get().pk]}
    assert list(api(engineer).post("/api/v1/shutdowns/", lent, format="json").json()) == ["units"]
