"""An organisation's own matrix and targets."""

from datetime import date

import pytest

from apps.core.models import Change
from apps.rbi.models import Standing
from pressureguard.engine import InputError, calculate
from pressureguard.engine.rbi.matrix import STANDARD
from tests.forms import errors_of, submit
from tests.plant import assess, change

ALL_HIGH = dict.fromkeys(STANDARD, "high")


def typed(matrix):
    return {f"risk_matrix_{cell}": level for cell, level in matrix.items()}


def is_stale(equipment):
    return Standing.objects.get(equipment=equipment).is_stale


def test_a_new_matrix_colours_the_next_assessment_and_not_the_last(assessment, administrator, signed_in, quick):
    vessel, client = assessment.equipment, signed_in(administrator)
    organisation = vessel.site.organisation
    address = organisation.url("edit-criteria")
    assert submit(client, address, **typed(STANDARD)).status_code == 302
    assert not is_stale(vessel)
    refused = submit(client, address, **typed(ALL_HIGH | {"5e": "low"}))
    assert "cell 5E under cell 4E" in errors_of(refused)["risk_matrix"]

    assert submit(client, address, **typed(ALL_HIGH)).status_code == 302
    assert is_stale(vessel)
    [difference] = Change.objects.of(organisation).first().differences()
    assert difference.after.startswith("1A High, 1B High")
    assert 'title="1A · Low' in client.get(assessment.get_absolute_url()).text
    assert "1 equipment was assessed with others" in client.get(vessel.site.get_absolute_url()).text

    again = assess(vessel, administrator, date(2025, 6, 1))
    assert (assessment.risk_level, again.risk_level) == ("medium", "high")
    assert again.next_inspection_date == assessment.next_inspection_date
    assert {*again.result["components"][1]["with_plan"]["risk_level"]} == {"high"}
    assert 'title="1A · High' in client.get(again.get_absolute_url()).text
    with pytest.raises(InputError, match="risk_matrix must give each cell"):
        calculate("rbi", again.input | {"risk_matrix": {"1a": "low"}})

    submit(client, address, **typed(ALL_HIGH), is_standard="on")
    organisation.refresh_from_db()
    assert organisation.risk_matrix is None
    assert 'title="1A · High' in client.get(again.get_absolute_url()).text


def test_a_site_inherits_the_targets_that_it_leaves_blank(assessment, administrator, engineer, api, signed_in):
    vessel = assessment.equipment
    organisation = vessel.site.organisation
    address = f"/api/v1/organisations/{organisation.pk}/"
    assert api(engineer).patch(address, {"target_damage_factor": 5}).status_code == 403
    client = api(administrator)
    for bad in ({"1a": "low"}, "high", 3, ALL_HIGH | {"1a": "red"}, ALL_HIGH | {"1a": []}):
        assert list(client.patch(address, {"risk_matrix": bad}, format="json").json()) == ["risk_matrix"]
    assert client.patch(address, {"target_damage_factor": 5, "name": "Renamed"}).status_code == 200
    assert not is_stale(vessel)
    change(organisation, administrator, target_area_risk_m2_per_year=2)
    assert is_stale(vessel)
    targets = assess(vessel, engineer).input["targets"]
    assert targets == {"damage_factor": 100, "area_risk_m2_per_year": 2, "financial_risk_usd_per_year": 50_000}
    assert "from Renamed" in signed_in(engineer).get(vessel.site.url("settings")).text
