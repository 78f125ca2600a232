import csv
import io
from datetime import datetime

import openpyxl
import pytest

from tests.apps.plans.builders import plan_of, redrafted, thin_shell
from tests.plant import change


def addresses(plan):
    return [plan.equipment.site.url("plans"), plan.equipment.url("plans"), plan.url("detail")]


@pytest.mark.parametrize("role", ["administrator", "engineer", "inspector", "manager", "auditor"])
def test_every_role_reads_and_exports(request, assessment, signed_in, role):
    client = signed_in(request.getfixturevalue(role))
    for address in addresses(assessment.plan):
        assert "Revision 1" in client.get(address).text
        assert "Draft" in client.get(f"{address}?export=csv").text


def test_an_outsider_finds_nothing(assessment, outsider, signed_in):
    client, pages = signed_in(outsider), [*addresses(assessment.plan), assessment.plan.url("pdf")]
    assert {client.get(address + query).status_code for address in pages for query in ("", "?export=csv")} == {404}


def test_the_inspector_reads_where_and_how_in_plain_words(vessel, engineer, inspector, signed_in):
    thin_shell(vessel, engineer, 17)
    page = signed_in(inspector).get(plan_of(vessel, engineer).url("detail")).text
    assert "General thinning, grade A" in page
    assert "Look first at S-1: 17 mm on 2024-01-01." in page
    assert "more than 50\N{NO-BREAK SPACE}%" in page
    assert "damage-review/inspection_effectiveness" in page
    assert "damage factor" not in page.lower()


def test_a_changed_record_marks_the_plan_stale_and_leaves_its_tasks(assessment, vessel, engineer, signed_in):
    change(vessel.components.get(name="N1"), engineer, name="Outlet")
    client = signed_in(engineer)
    page = client.get(assessment.plan.url("detail")).text
    assert "Stale: the records have changed" in page
    assert "First thickness measurement · N1" in page
    assert "Draft, stale" in client.get(vessel.url("plans")).text
    assert "Draft, stale" in client.get(assessment.plan.url("detail") + "?export=csv").text


def test_a_superseded_plan_leads_to_the_current_one(assessment, vessel, engineer, signed_in):
    current = redrafted(vessel, engineer)
    page = signed_in(engineer).get(assessment.plan.url("detail")).text
    assert "Superseded: do not work from this plan." in page
    assert f'href="{current.url("detail")}"' in page
    assert "Overdue" not in page


def test_the_list_filters_and_sorts(assessment, vessel, engineer, signed_in):
    redrafted(vessel, engineer)
    client = signed_in(engineer)

    def revisions(query):
        text = client.get(f"{vessel.site.url('plans')}?export=csv&{query}").content.decode("utf-8-sig")
        return [(row["Plan"], row["Tasks"]) for row in csv.DictReader(io.StringIO(text))]

    assert revisions("status=draft") == [("1", "5")]
    assert revisions("q=X-9") == []
    assert revisions("sort=revision") == [("1", "5")] * 2
    for column in ("equipment", "status", "first_due_date", "risk", "task_count", "date"):
        assert len(revisions(f"sort=-{column}")) == 2


def test_tasks_export_to_excel_with_real_dates(el_merk_assessment, inspector, signed_in):
    response = signed_in(inspector).get(el_merk_assessment.plan.url("detail") + "?export=xlsx")
    headings, *rows = openpyxl.load_workbook(io.BytesIO(response.content)).active.values
    task = next(dict(zip(headings, row, strict=True)) for row in rows if "Risk-based inspection" in row)
    assert (task["Components"], task["Due date"]) == ("CN3A", datetime(2025, 5, 28))
    assert "Holiday test of the lining (100\N{NO-BREAK SPACE}%)" in task["What to do"]
