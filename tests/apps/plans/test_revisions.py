from datetime import date

from apps.core.models import Change
from apps.plans.models import Plan
from tests.apps.plans.builders import redrafted
from tests.plant import assess


def test_a_new_assessment_supersedes_the_draft(assessment, vessel, engineer):
    redrafted(vessel, engineer)
    assert list(vessel.plans.values_list("revision", "state")) == [(1, "draft"), (1, "superseded")]
    history = Change.objects.within(vessel).filter(record_type="plans.plan").order_by("pk")
    assert [(each.record_name, each.action, each.after["state"], each.user) for each in history] == [
        ("Revision 1", "created", "draft", engineer),
        ("Revision 1", "changed", "superseded", engineer),
        ("Revision 1", "created", "draft", engineer),
    ]


def test_revisions_are_counted_for_each_equipment(assessment, el_merk_assessment):
    assert list(Plan.objects.values_list("revision", "state")) == [(1, "draft")] * 2


def test_assessing_an_earlier_day_drafts_nothing(assessment, vessel, engineer):
    assess(vessel, engineer, date(2024, 6, 1))
    assert list(vessel.plans.values_list("assessment", "state")) == [(assessment.pk, "draft")]
