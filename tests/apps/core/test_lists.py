import csv
import io
from datetime import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from apps.equipment.services import equipment_copy
from tests.plant import assess, change

SITE_LISTS = ["equipment", "units", "loops", "inspections", "assessments", "jobs", "history"]
EQUIPMENT_LISTS = ["components", "thickness", "readings", "inspections", "assessments", "history"]


def sheet_of(response):
    return load_workbook(io.BytesIO(response.content)).active


def test_every_list_sorts_by_every_column_and_exports_its_rows(assessment, auditor, signed_in):
    client, vessel = signed_in(auditor), assessment.equipment
    lists = [vessel.site.url(name) for name in SITE_LISTS] + [vessel.url(name) for name in EQUIPMENT_LISTS]
    for address in [*lists, vessel.site.organisation.url("detail"), vessel.site.organisation.url("members")]:
        table = client.get(address).context["table"]
        for column in (each.name for each in table.columns if each.orderable):
            assert len(client.get(address, {"sort": f"-{column}"}).context["table"].rows) == len(table.rows)
        assert sheet_of(client.get(address, {"export": "xlsx"})).max_row == len(table.rows) + 1
        assert client.get(address, {"q": "no such thing"}).context["table"].paginator.count == 0


def test_exports_hold_numbers_and_dates_as_such(vessel, auditor, signed_in):
    rows = list(sheet_of(signed_in(auditor).get(vessel.url("readings"), {"export": "xlsx"})).values)
    assert rows[0][:5] == ("Equipment", "Component", "Location", "Date", "Thickness (mm)")
    assert rows[1][:5] == ("D-101", "Shell", "S-1", datetime(2020, 1, 1), 19.2)


def test_french_csv_opens_in_french_excel(vessel, auditor, signed_in):
    content = signed_in(auditor, "fr").get(vessel.url("readings"), {"export": "csv"}).content
    assert content.startswith(b"\xef\xbb\xbf")
    assert b"Shell;S-1;01/01/2020;19,2;" in content


def test_text_never_becomes_a_formula(vessel, engineer, signed_in):
    change(vessel, engineer, name="=1+1")
    client, address = signed_in(engineer), vessel.site.url("equipment")
    cell = sheet_of(client.get(address, {"export": "xlsx"}))["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert list(csv.reader(client.get(address, {"export": "csv"}).text.splitlines()))[1][1] == "'=1+1"


@pytest.mark.parametrize("query", [{"page": "99"}, {"page": "x"}, {"page": "-1"}, {"sort": "nothing"}, {"q": "\0"}])
def test_a_mistyped_address_still_gives_the_list(vessel, auditor, signed_in, query):
    assert signed_in(auditor).get(vessel.site.url("equipment"), query).status_code == 200


def test_queries_do_not_grow_with_the_plant(assessment, engineer, signed_in):
    client, vessel = signed_in(engineer), assessment.equipment

    def counts():
        found = {}
        for name in ["detail", *SITE_LISTS]:
            with CaptureQueriesContext(connection) as queries:
                client.get(vessel.site.url(name))
            found[name] = len(queries)
        return found

    counts()
    before = counts()
    for tag in ("D-102", "D-103"):
        twin = equipment_copy(actor=engineer, original=vessel, tag=tag, unit=vessel.unit, in_service_date="2020-01-01")
        assess(twin, engineer)
    # The first reader after a change brings the stored legal dates up to date.
    counts()
    assert counts() == before


def test_search_ignores_the_case_of_accented_letters(vessel, engineer, signed_in):
    change(vessel, engineer, name="SÉPARATEUR (HP)")
    table = signed_in(engineer).get(vessel.site.url("equipment"), {"q": "séparateur (h"}).context["table"]
    assert len(table.rows) == 1


def test_a_search_with_digits_still_ignores_case_and_looks_in_every_column(vessel, engineer, signed_in):
    client, parts = signed_in(engineer), list(vessel.components.all())
    vessel.components.filter(pk=parts[0].pk).update(description="Drawing Ab_77-x")

    def found(text):
        return {row.record for row in client.get(vessel.site.url("components"), {"q": text}).context["table"].page}

    assert found("aB_77-X") == {parts[0]}
    assert found(vessel.tag.swapcase()) == set(parts)
    assert found("_77-y") == found("b_7_") == set()
