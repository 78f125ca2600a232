from datetime import date

import pytest

from apps.core.records import ImmutableError
from apps.core.services import record_delete, record_save
from apps.equipment.models import Toxic, Unit
from apps.inspections.models import Reading
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.rbi import services
from apps.rbi.models import Assessment
from tests.plant import assess, change, run_assessment


def reloaded(assessment):
    return Assessment.objects.get(pk=assessment.pk)


@pytest.mark.parametrize(
    ("record", "values", "named"),
    [
        (lambda vessel: vessel.site, {"injury_usd": 3e6}, "Cost of an injury"),
        (lambda vessel: vessel.unit, {"people": 9}, "People present"),
        (lambda vessel: vessel.loop, {"fluid": "c5"}, "Representative fluid"),
        (lambda vessel: vessel, {"operating_temperature_c": 90}, "Operating temperature"),
        (lambda vessel: vessel.components.first(), {"outside": "bare"}, "Outside surface"),
        (lambda vessel: vessel.inspections.get(), {"grades": {"thinning": "d"}}, "Grades"),
        (lambda vessel: Reading.objects.first(), {"thickness_mm": 19}, "Thickness"),
    ],
)
def test_a_changed_fact_marks_the_assessment_and_is_named(assessment, engineer, signed_in, record, values, named):
    change(record(assessment.equipment), engineer, **values)
    [fact] = reloaded(assessment).changed_facts()
    assert [each.label for each in fact.differences()] == [named]
    assert f"<li>{named}: <del>" in signed_in(engineer).get(assessment.equipment.get_absolute_url()).text
    assert (reloaded(assessment).input, reloaded(assessment).result) == (assessment.input, assessment.result)


def test_added_and_deleted_facts_mark_it_too(assessment, engineer):
    record_save(actor=engineer, record=Toxic(loop=assessment.equipment.loop, chemical="ammonia", mass_fraction=0.1))
    record_delete(actor=engineer, record=Reading.objects.first())
    assert [each.action for each in reloaded(assessment).changed_facts()] == ["deleted", "created"]


def test_what_it_did_not_use_leaves_it_current(assessment, engineer):
    vessel = assessment.equipment
    change(vessel, engineer, manufacturer="Another")
    change(vessel.site, engineer, name="Renamed")
    change(record_save(actor=engineer, record=Unit(site=vessel.site, name="Elsewhere")), engineer, people=50)
    assert not reloaded(assessment).is_stale


def test_assessing_again_gives_a_current_one_and_supersedes_the_old(assessment, engineer):
    change(assessment.equipment.unit, engineer, people=9)
    job = run_assessment(assessment.equipment.site, engineer, only_outdated=True)
    new = job.assessments.get()
    assert (new.is_current, new.is_stale, reloaded(assessment).is_current) == (True, False, False)
    assert new.input["consequence"]["people"] == 9


def test_an_earlier_date_neither_replaces_a_later_one_nor_hides_newer_readings(vessel, engineer):
    early = assess(vessel, engineer, date(2022, 1, 1))
    assert (early.is_stale, early.changed_facts().count()) == (True, 3)
    late = assess(vessel, engineer, date(2025, 1, 1))
    again = assess(vessel, engineer, date(2022, 1, 1))
    assert (reloaded(late).is_current, again.is_current, again.result) == (True, False, early.result)


def test_a_change_made_while_it_computes_is_not_missed(vessel, engineer, monkeypatch):
    engine = services.calculate_many

    def interrupted(inputs):
        change(vessel.unit, engineer, people=7)
        return engine(inputs)

    monkeypatch.setattr(services, "calculate_many", interrupted)
    assert assess(vessel, engineer).input["consequence"]["people"] == 7


def test_a_job_run_again_after_a_crash_stores_nothing_twice(assessment):
    Job.objects.update(state="queued")
    job_run(assessment.job_id)
    assert (Assessment.objects.count(), Job.objects.get().result["assessments"]) == (1, [assessment.pk])


def test_an_assessment_cannot_be_changed_or_deleted(assessment):
    for attempt in (assessment.save, assessment.delete):
        with pytest.raises(ImmutableError):
            attempt()


def test_assessing_an_old_date_again_does_not_clear_a_later_fact(assessment, engineer):
    change(assessment.equipment, engineer, coating_quality="high", coating_found_failed_date=date(2025, 9, 1))
    assert assess(assessment.equipment, engineer, assessment.rbi_date).is_stale
