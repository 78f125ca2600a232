from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.core.models import Change
from apps.plans.adjusting import task_adjust
from apps.reports.documents.plan import plan_document
from tests.apps.plans.builders import redrafted, task_of


def test_what_an_adjustment_may_not_do(draft, engineer, auditor):
    for kind, values, refusal in [
        ("regulation", {"due_date": date(2028, 5, 2)}, "legal date cannot be deferred: 2028-05-01"),
        ("requalification", {"is_dropped": True}, "cannot be dropped"),
        ("thickness", {"due_date": date(2028, 4, 1)}, "Only a risk-based date"),
        ("risk", {"due_date": date(2028, 5, 2)}, "legal date of 2028-05-01"),
        ("risk", {"due_date": date(2025, 5, 31)}, "before the date of the plan"),
        ("risk", {"option_number": 9}, "no such option"),
        ("risk", {"assignee": auditor}, "role allows this work"),
        ("risk", {"instructions": "Slowly", "reason": " "}, "required"),
        ("risk", {}, "Nothing was changed"),
    ]:
        with pytest.raises(ValidationError, match=refusal):
            task_adjust(actor=engineer, task=task_of(draft, kind), **{"reason": "Shutdown"} | values)
    for day in (date(2027, 1, 1), date(2028, 5, 1)):
        task = task_adjust(actor=engineer, task=task_of(draft, "regulation"), due_date=day, reason="Shutdown")
    assert (task.due_date, task.computed_date, task.added_risk) == (date(2028, 5, 1), None, None)


def test_a_later_risk_date_is_saved_only_once_its_risk_was_shown(draft, engineer, signed_in):
    task, client = task_of(draft), signed_in(engineer)
    typed = {"due_date": "01/05/2028", "option_number": 2, "reason": "Shutdown", "seen_adjustments": 0}
    assert "Confirm with this added risk" in client.post(task.url("adjust"), typed).text
    assert task_of(draft).due_date == task.due_date
    client.post(task.url("adjust"), typed | {"seen_risk": "2028-05-01"})
    assert Change.objects.of(task).get().after == {"due_date": "2028-05-01", "option_number": 2}
    for text in (client.get(draft.url("detail")).text, plan_document(draft).html()):
        assert f"Moved from {task.due_date}, the assessment&#x27;s date, to 2028-05-01." in text
        assert "The added risk is" in text
        assert "Ultrasonic scan of the surface" not in text
    late = client.post(task.url("adjust"), typed | {"instructions": "Mine"}).text
    assert ("adjusted this task while you were editing (Shutdown)" in late, "Mine" in late) == (True, True)


def test_a_new_draft_keeps_assignees_and_added_tasks_and_points_to_the_rest(
    draft, vessel, engineer, inspector, api, signed_in
):
    client, added = api(engineer), {"due_date": "2026-01-05", "instructions": "Check the skirt", "reason": "Rust"}
    address = f"/api/v1/plans/{draft.pk}/add-task/"
    assert list(client.post(address, added | {"components": ["Lid"]}).json()) == ["components"]
    assert client.post(address, added | {"components": ["Shell"], "technique": "vt"}).status_code == 201
    client.post(f"/api/v1/tasks/{task_of(draft).pk}/adjust/", {"is_dropped": True, "reason": "To be replaced"})
    assert task_of(draft).added_risk["to_date"] == "2035-06-01"
    task_adjust(actor=engineer, task=task_of(draft, "thickness"), assignee=inspector, reason="On site")
    plan = redrafted(vessel, engineer)
    assert (task_of(plan, "thickness").assignee, task_of(plan, "added").components) == (inspector, ["Shell"])
    assert not task_of(plan).is_dropped
    assert f"{draft.url('detail')}#adjustments" in signed_in(engineer).get(plan.url("detail")).text
