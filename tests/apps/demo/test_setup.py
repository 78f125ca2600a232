from datetime import date

from apps.accounts.models import Membership, Site, User
from apps.dashboard.equipment_list import in_state
from apps.demo import invented, loading, services
from apps.demo.accounts import accounts_create, sign_ins
from apps.jobs.models import Job
from apps.rbi.labels import RISK_LEVELS
from apps.rbi.models import Assessment
from apps.studies.models import StudyRevision


def tags(site, state):
    return sorted(site.equipment.filter(in_state("")).filter(in_state(state)).values_list("tag", flat=True))


def test_the_demo_fills_the_dashboard_in_any_year(db, monkeypatch):
    monkeypatch.setattr("django.utils.timezone.localdate", lambda *_moment: date(2032, 2, 29))
    services.demo_load()
    # As a run that was killed half-way leaves it.
    Job.objects.filter(pk=services.unfinished_jobs()[0]).update(state=Job.State.RUNNING, attempts=1)
    services.jobs_finish(services.unfinished_jobs())

    assert set(Job.objects.values_list("state", flat=True)) == {Job.State.SUCCEEDED}
    assert (
        list(StudyRevision.objects.filter(study__kind__startswith="metal-loss").values_list("is_stale", flat=True))
        == [False] * 4
    )
    el_merk, plant = Site.objects.filter(pipelines=None)
    assert Assessment.objects.within(el_merk).get().rbi_date == loading.EL_MERK_DATE
    assert (el_merk.is_invented, plant.is_invented, plant.equipment.count()) == (False, True, 40)
    assessed = Assessment.objects.within(plant)
    assert set(assessed.values_list("risk_level", flat=True)) == set(RISK_LEVELS)
    assert len(set(assessed.values_list("probability_category", "consequence_category"))) >= 14
    assert 3 <= len(tags(plant, "overdue")) <= 7
    assert tags(plant, "stale") == ["E-101", "P-401", "V-301"]
    assert tags(plant, "unassessed") == ["F-301"]
    assert plant.equipment.exclude(retired_date=None).get().tag == "V-104"


def test_the_invented_plant_is_the_same_each_time_with_two_to_four_campaigns():
    plant = invented.plant(date(2040, 12, 31))
    assert plant == invented.plant(date(2040, 12, 31))
    walls = [component for equipment in plant["equipment"] for component in equipment["components"]]
    assert {len(place["readings"]) for wall in walls for place in wall["locations"]} == {2, 3, 4}


def test_sign_ins_follow_a_new_address_and_leave_out_a_removed_member(db):
    _organisation, engineer = accounts_create()
    User.objects.filter(pk=engineer.pk).update(email="mine@example.com")
    Membership.objects.filter(role="auditor").delete()

    printed = {each.role: each for each in sign_ins()}
    assert list(printed) == ["administrator", "engineer", "inspector", "manager"]
    assert printed["engineer"].email == "mine@example.com"
    assert engineer.check_password(printed["engineer"].password)
    assert len({each.password for each in printed.values()}) == 4
