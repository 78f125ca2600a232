import pytest

from apps.equipment.services import equipment_copy
from apps.inspections.models import Reading
from apps.rbi.job import assessment_request
from tests.plant import assess, change


@pytest.fixture
def plant(el_merk_assessment, engineer):
    """The slug catcher, overdue and in cell 3E, and a copy that was never assessed."""
    vessel = el_merk_assessment.equipment
    equipment_copy(actor=engineer, original=vessel, tag="V08-1001-2", unit=vessel.unit, in_service_date=None)
    return vessel.site


def tags(response):
    return [row.record.tag for row in response.context["table"].rows]


def test_dashboard_shows_what_is_overdue_stale_unassessed_and_running(plant, engineer, manager, signed_in):
    vessel = change(plant.equipment.first(), engineer, operating_temperature_c=65)
    job = assessment_request(actor=engineer, subject=vessel)
    context = signed_in(manager).get("/", follow=True).context
    assert context["counts"] == {"all": 2, "overdue": 1, "stale": 1, "unassessed": 1}
    assert [list(context[name]) for name in ("overdue", "due_next", "stale", "jobs")] == [[vessel], [], [vessel], [job]]
    assert context["changes"][0].after == {"operating_temperature_c": 65}


def test_a_cell_opens_its_equipment_and_the_unassessed_is_in_none(plant, manager, signed_in):
    client, address = signed_in(manager), plant.url("equipment")
    page = client.get(plant.get_absolute_url()).text
    assert (page.count("?cell="), f'href="{address}?cell=3E"' in page) == (1, True)
    assert tags(client.get(address, {"cell": "3E"})) == ["V08-1001-1"]
    assert tags(client.get(address, {"risk": "low"})) == []
    assert tags(client.get(address, {"state": "unassessed"})) == ["V08-1001-2"]


def test_search_lists_matches_and_opens_a_single_one(plant, inspector, signed_in):
    client = signed_in(inspector)
    assert len(client.get("/search/", {"q": "v08-1001"}).context["matches"]) == 2
    assert client.get("/search/", {"q": "1001-2"})["Location"] == plant.equipment.last().get_absolute_url()
    assert client.get("/search/", {"q": "%"}).context["matches"] == []


def test_an_invented_site_says_so_on_its_pages(vessel, engineer, signed_in):
    client = signed_in(engineer)
    assert "Invented data" not in client.get(vessel.get_absolute_url()).text
    change(vessel.site, engineer, is_invented=True)
    assert "Invented data" in client.get(vessel.get_absolute_url()).text


def test_assessing_again_does_not_clear_a_limit_already_passed(vessel, engineer, signed_in):
    change(vessel.site, engineer, rules="api_510_570", target_damage_factor=0.2)
    assessment = assess(vessel, engineer)
    assert (assessment.due_date, assessment.is_overdue) == (assessment.rbi_date, True)
    assert assessment.plan.tasks.first().is_overdue
    assert list(signed_in(engineer).get(vessel.site.get_absolute_url()).context["overdue"]) == [vessel]


def test_a_reading_below_the_minimum_raises_the_alarm_until_an_assessment_lifts_it(
    assessment, inspector, engineer, signed_in
):
    vessel, client = assessment.equipment, signed_in(inspector)
    reading = change(Reading.objects.get(thickness_mm=18.4), inspector, thickness_mm=8.4)
    assert list(client.get(vessel.site.get_absolute_url()).context["thin"]) == [vessel]
    assert "A wall was found below its minimum" in client.get(vessel.get_absolute_url()).text
    change(reading, inspector, thickness_mm=18.4)
    assess(vessel, engineer, assessment.rbi_date)
    assert list(client.get(vessel.site.get_absolute_url()).context["thin"]) == []
