from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.core.services import record_delete, record_save
from apps.equipment.models import CorrosionLoop, Equipment
from apps.equipment.services import equipment_copy
from apps.rbi.models import Assessment
from apps.rbi.to_review import causes_of, review_answer, to_review
from apps.windows.models import Sample
from tests.apps.windows.builders import make_window, record
from tests.forms import errors_of, submit
from tests.importing import imported, withdrawn
from tests.plant import assess, change


def causes(vessel):
    """The list's query and the page's must agree."""
    found = causes_of(Assessment.objects.get(standing__equipment=vessel))
    assert Equipment.objects.filter(to_review(), pk=vessel.pk).exists() == bool(found)
    return found


def answer(actor, vessel):
    keys = [each.key for each in causes(vessel)]
    review_answer(actor=actor, equipment=[vessel], keys=keys, conclusion="still_valid", reason="No loss was measured.")


def assessed_copy(vessel, engineer, tag, since=date(2016, 1, 1)):
    copy = equipment_copy(actor=engineer, original=vessel, tag=tag, unit=vessel.unit, in_service_date=since)
    return assess(copy, engineer).equipment


@pytest.mark.parametrize(
    ("values", "says"),
    [
        ({0: 91, 1: 50}, ["a critical excursion from 2025-07-01\xa001:00, with a peak of 91\xa0°C"]),
        ({0: 61, 9: 50}, ["outlasted"]),
        ({0: 61}, ["outlasted"]),
        ({0: 61, 1: 50, 2: 61, 3: 50, 4: 61, 5: 50}, ["three in 12 months"]),
        ({0: 61, 8: 50, 9: 61, 10: 50, 11: 57}, []),
    ],
)
def test_what_marks_an_assessment(assessment, window, inspector, values, says):
    record(inspector, window, values)
    found = causes(assessment.equipment)
    assert all(text in cause.message for text, cause in zip(says, found, strict=True))
    assert not Assessment.objects.get().is_stale


def test_an_open_excursion_marks_when_its_time_runs_out_with_no_new_sample(assessment, window, inspector, monkeypatch):
    now = timezone.now()
    record_save(actor=inspector, record=Sample(window=window, taken_at=now - timedelta(hours=7), value=61))
    assert causes(assessment.equipment) == []
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(hours=2))
    assert len(causes(assessment.equipment)) == 1


def test_the_mark_reaches_a_component_on_a_loop_of_its_own_and_nothing_else(assessment, engineer):
    vessel = assessment.equipment
    other = assessed_copy(vessel, engineer, "D-102")
    water = record_save(actor=engineer, record=CorrosionLoop(site=vessel.site, name="Water"))
    change(vessel.components.get(name="N1"), engineer, loop=water)
    record(engineer, make_window(engineer, loop=water), {0: 95})
    assert (len(causes(vessel)), len(causes(other))) == (1, 0)
    record(engineer, make_window(engineer, equipment=other), {0: 95})
    assert (len(causes(vessel)), len(causes(other))) == (1, 1)


def test_equipment_retired_or_not_yet_in_service_is_not_marked(assessment, window, engineer):
    later = assessed_copy(assessment.equipment, engineer, "D-102", date(2025, 8, 1))
    record(engineer, window, {0: 95, 1: 50})
    retired = change(assessment.equipment, engineer, retired_date=date(2025, 9, 1))
    assert causes(later) == causes(retired) == []


def test_only_an_answer_clears_it_and_worse_news_brings_it_back(assessment, window, engineer):
    vessel = assessment.equipment
    record(engineer, window, {0: 95})
    assess(vessel, engineer)
    assert (len(causes(vessel)), causes_of(Assessment.objects.get(pk=assessment.pk))) == (1, [])
    answer(engineer, vessel)
    record(engineer, window, {2: 93, 3: 50})
    assert causes(vessel) == []
    record(engineer, window, {1: 120})
    assert "peak of 120" in causes(vessel)[0].message
    assert "peak of 95" in str(vessel.review_answers.get().causes.get())


def test_only_an_engineer_with_a_reason_takes_back_a_sample_beyond_a_limit(window, inspector, engineer, api, signed_in):
    beyond, inside = record(inspector, window, {0: 950, 1: 50})
    address = f"/api/v1/samples/{beyond.pk}/"
    for edit in ({"value": 50}, {"taken_at": "2010-01-01T00:00:00Z"}):
        assert "Only an engineer" in api(inspector).patch(address, edit | {"change_reason": "A slip"}).text
        assert list(api(engineer).patch(address, edit).json()) == ["change_reason"]
    assert api(inspector).delete(address).status_code == api(engineer).delete(address).status_code == 400
    assert errors_of(submit(signed_in(inspector), beyond.url("delete"), change_reason="A slip"))
    assert list(errors_of(submit(signed_in(engineer), beyond.url("edit"), value="50"))) == ["change_reason"]
    assert api(inspector).patch(address, {"note": "A slip"}).json()["value"] == 950
    assert api(inspector).delete(f"/api/v1/samples/{inside.pk}/").status_code == 204
    submit(signed_in(engineer), beyond.url("delete"), change_reason="A slip")
    assert not window.samples.exists()


def deleted(window, engineer):
    record_delete(actor=engineer, record=window.samples.get(value=95), reason="A slip")


def corrected(window, engineer):
    sample = window.samples.get(value=95)
    sample.value = 61
    record_save(actor=engineer, record=sample, reason="A slip")


def widened(window, engineer):
    change(window, engineer, critical_high=100)


@pytest.mark.parametrize("undo", [deleted, corrected, widened])
def test_a_cause_outlives_its_excursion_until_it_is_answered(assessment, window, engineer, undo):
    record(engineer, window, {0: 95, 1: 50})
    undo(window, engineer)
    change(window, engineer, sampling_interval_hours=12)
    [cause] = causes(assessment.equipment)
    assert "peak of 95\xa0°C, called for a review before" in cause.message
    assert not window.excursions.filter(level="critical", is_withdrawn=False).exists()
    answer(engineer, assessment.equipment)
    assert causes(assessment.equipment) == []


def test_a_limit_put_back_raises_no_second_cause(assessment, window, engineer):
    record(engineer, window, {0: 95, 1: 50})
    widened(window, engineer)
    change(window, engineer, critical_high=90)
    assert ["a critical excursion" in each.message for each in causes(assessment.equipment)] == [True]


def test_a_withdrawn_import_takes_its_cause_with_it(assessment, window, engineer):
    source = imported(engineer, window.site, "samples", "Date,TI-1\n2025-07-01 10:00,95\n")
    assert len(causes(assessment.equipment)) == 1
    withdrawn(engineer, source)
    assert causes(assessment.equipment) == []


def test_the_mark_shows_everywhere_until_one_form_answers_for_the_loop(assessment, window, engineer, signed_in):
    vessel, site, client = assessment.equipment, window.site, signed_in(engineer)
    other = assessed_copy(vessel, engineer, "D-102")
    record(engineer, window, {0: 95, 1: 50})
    for page in (vessel, assessment, assessment.plan):
        assert "a critical excursion" in client.get(page.get_absolute_url()).text
    assert client.get(site.get_absolute_url()).context["to_review_count"] == 2
    assert client.get(site.url("equipment"), {"state": "review"}).text.count('stale">To review') == 2
    assert "Current · To review" in client.get(site.url("assessments")).text

    assert list(errors_of(submit(client, vessel.url("answer"), conclusion="still_valid"))) == ["reason"]
    refused = submit(client, vessel.url("answer"), conclusion="reassessed", reason="Done")
    assert "Assess it first" in errors_of(refused)["conclusion"]
    submit(client, vessel.url("answer"), conclusion="still_valid", reason="Brief", others=[other.pk])
    assert causes(vessel) == causes(other) == []
    assert "a critical excursion" in client.get(other.url("answers")).text


def test_a_program_reads_and_answers_the_causes(assessment, window, engineer, inspector, api):
    record(engineer, window, {0: 95, 1: 50, 2: 96, 3: 50})
    current, client = assess(assessment.equipment, engineer), api(engineer)
    [listed] = client.get("/api/v1/assessments/?is_to_review=true").json()["results"]
    assert (listed["id"], listed["is_to_review"]) == (current.pk, True)
    seen, unseen = client.get(f"/api/v1/assessments/{current.pk}/").json()["review_causes"]
    address = f"/api/v1/equipment/{current.equipment_id}/answer/"
    asked = {"causes": [seen["key"]], "conclusion": "reassessed", "reason": "Rate raised"}
    assert api(inspector).post(address, asked).status_code == 403
    assert client.post(address, asked).json()["causes"][0]["message"] == seen["message"]
    assert list(client.post(address, asked).json()) == ["causes"]
    assert [each.key for each in causes(current.equipment)] == [unseen["key"]]


def test_lists_make_no_more_queries_for_more_rows(assessment, window, engineer, signed_in):
    client, site = signed_in(engineer), window.site

    def queries():
        with CaptureQueriesContext(connection) as made:
            for page in ("detail", "equipment", "assessments", "windows", "excursions"):
                client.get(site.url(page))
            client.get(window.url("samples"))
        return len(made)

    record(engineer, window, {0: 95, 1: 50})
    queries()
    before = queries()
    other = assessed_copy(assessment.equipment, engineer, "D-102")
    record(engineer, make_window(engineer, equipment=other), {0: 95})
    record(engineer, window, {2: 95, 3: 50})
    # The first reader after a change brings the stored calendar up to date.
    queries()
    assert queries() == before


def test_process_data_that_alter_the_screening_mark_until_undone_answered_or_assessed(vessel, engineer, signed_in):
    change(vessel, engineer, material_family="carbon_steel")
    change(vessel.loop, engineer, free_water=True, co2=False, ph=5)
    assess(vessel, engineer)
    change(vessel.loop, engineer, description="Wet")
    assert causes(vessel) == []
    change(vessel.loop, engineer, co2=True)
    page = signed_in(engineer).get(vessel.get_absolute_url()).text
    assert "CO2 corrosion: the screening went from “Does not apply” to “Applies” on " in page
    change(vessel.loop, engineer, co2=False)
    assert causes(vessel) == []
    change(vessel.loop, engineer, co2=True)
    assess(vessel, engineer)
    assert causes(vessel) == []
    change(vessel.loop, engineer, co2=False)
    answer(engineer, vessel)
    change(vessel.loop, engineer, description="Dry")
    assert causes(vessel) == []
