import pytest
from django.core.management import call_command

from apps.accounts.models import Membership, Organisation
from apps.core.models import Change
from apps.demo.loading import site_load
from apps.jobs.runner import job_run
from tests.plant import small_site


def post(client, prefix, **values):
    response = client.post(f"/api/v1/{prefix}/", values)
    assert response.status_code in (201, 202), response.json()
    return response.json()["id"]


def test_a_program_describes_a_vessel_and_has_it_assessed(organisation, engineer, api):
    client, plant = api(engineer), small_site()
    site = post(client, "sites", organisation=organisation.pk, **plant["site"])
    links = {
        "unit": post(client, "units", site=site, **plant["units"][0]),
        "loop": post(client, "loops", site=site, **plant["loops"][0]),
    }
    values = plant["equipment"][0]
    shell, [inspection] = values.pop("components")[0], values.pop("inspections")
    equipment = post(client, "equipment", **values | links)
    [missing] = client.get(f"/api/v1/equipment/{equipment}/checklist/").json()
    assert missing["message"].startswith("Add its components")

    del shell["locations"]
    location = post(client, "locations", component=post(client, "components", equipment=equipment, **shell), name="S-1")
    post(client, "readings", location=location, date="2020-01-01", thickness_mm=19.2)
    post(client, "inspections", equipment=equipment, **inspection)
    [wall] = client.get(f"/api/v1/equipment/{equipment}/thickness/").json()["components"]
    assert wall["result"]["corrosion_rate_mm_per_year"] == pytest.approx(0.8 / 4)

    job = post(client, "assessments", equipment=equipment, rbi_date="2025-06-01")
    job_run(job)
    [made] = client.get(f"/api/v1/jobs/{job}/").json()["result"]["assessments"]
    assessment = client.get(f"/api/v1/assessments/{made}/").json()
    assert assessment["result"]["regulation"]["inspection_due_date"] == "2027-01-01"
    assert (assessment["is_current"], assessment["is_stale"]) == (True, False)
    assert [each["id"] for each in client.get(f"/api/v1/assessments/?site={site}").json()["results"]] == [made]


@pytest.mark.parametrize(
    ("values", "key", "says"),
    [
        ({"design_pressure_mpa": 460}, "design_pressure_mpa", "above 0 and at most 100\xa0MPa"),
        ({"design_pressure_mpa": "NaN"}, "design_pressure_mpa", "number"),
        ({"joint_efficiency": True}, "joint_efficiency", "number"),
        ({"design_presure_mpa": 2}, "design_presure_mpa", "not a known key"),
        ({"operating_pressure_mpa": 15}, "operating_pressure_mpa", "bar and MPa"),
        ({"works_test_date": "2199-01-01"}, "works_test_date", "future"),
        ({"kind": "tank"}, "kind", "valid choice"),
        ({"unit": 10**30}, "unit", "does not exist"),
    ],
)
def test_bad_values_are_refused_by_key(vessel, engineer, api, values, key, says):
    response = api(engineer).patch(f"/api/v1/equipment/{vessel.pk}/", values)
    assert response.status_code == 400
    assert says in response.json()[key][0]


@pytest.mark.parametrize("values", [{"grades": {"thining": "a"}}, {"grades": {"cui": "z"}}, {"techniques": ["guess"]}])
def test_a_misspelt_grade_or_technique_is_refused(vessel, inspector, api, values):
    response = api(inspector).post("/api/v1/inspections/", {"equipment": vessel.pk, "date": "2024-05-01", **values})
    assert (response.status_code, list(response.json())) == (400, list(values))


def test_a_twin_name_is_refused_by_key(vessel, engineer, api):
    response = api(engineer).post("/api/v1/equipment/", {"unit": vessel.unit_id, "tag": "D-101", "kind": "drum"})
    assert (response.status_code, list(response.json())) == (400, ["tag"])


def test_ids_of_another_organisation_are_refused_in_bodies(vessel, outsider, api):
    client = api(outsider)
    assert list(client.post("/api/v1/units/", {"site": vessel.site_id, "name": "Mine"}).json()) == ["site"]
    assert list(client.post("/api/v1/assessments/", {"equipment": vessel.pk}).json()) == ["equipment"]


def test_a_member_of_two_organisations_cannot_link_or_move_records_between_them(vessel, engineer, outsider, api):
    rival = Organisation.objects.get(name="Competitor")
    theirs = site_load(actor=outsider, organisation=rival, description=small_site()).equipment.get()
    Membership.objects.create(organisation=rival, user=engineer, role="engineer")
    client, address = api(engineer), f"/api/v1/equipment/{vessel.pk}/"
    assert list(client.patch(address, {"loop": theirs.loop_id}).json()) == ["loop"]
    assert list(client.patch(address, {"unit": theirs.unit_id, "loop": None, "tag": "X"}).json()) == ["unit"]
    graded = {"covers_all": False, "components": [theirs.components.first().pk]}
    assert list(client.patch(f"/api/v1/inspections/{vessel.inspections.get().pk}/", graded).json()) == ["components"]


def test_a_write_is_in_the_history_with_its_reason(vessel, engineer, api):
    api(engineer).patch(f"/api/v1/units/{vessel.unit_id}/", {"people": 4, "change_reason": "New shift"})
    entry = Change.objects.first()
    assert (entry.user, entry.after, entry.reason) == (engineer, {"people": 4}, "New shift")


def test_readings_are_filtered_by_any_ancestor(vessel, auditor, api):
    client, nozzle = api(auditor), vessel.components.get(name="N1")
    assert client.get(f"/api/v1/readings/?equipment={vessel.pk}&date=2024-01-01").json()["count"] == 2
    assert client.get(f"/api/v1/readings/?component={nozzle.pk}").json()["count"] == 0
    assert client.get("/api/v1/readings/?equipment=x").status_code == 400


def test_schema_is_valid_and_served(client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/readings/{id}/" in client.get("/api/v1/schema/?format=json").json()["paths"]


@pytest.mark.parametrize("query", ["readings/?equipment_id=1", "changes/?site_id=1", f"jobs/?site={10**30}"])
def test_a_misspelt_or_impossible_filter_is_refused(auditor, api, query):
    assert api(auditor).get(f"/api/v1/{query}").status_code == 400


@pytest.mark.parametrize("body", ['{"\\ud800": 1}', '{"kind": "\\ud800"}', "[" * 100_000, "[]", "{"], ids=range(5))
def test_a_malformed_body_is_refused(vessel, engineer, api, body):
    response = api(engineer).patch(f"/api/v1/equipment/{vessel.pk}/", body, content_type="application/json")
    assert response.status_code == 400


def test_a_wall_is_replaced(vessel, engineer, auditor, api):
    address = f"/api/v1/components/{vessel.components.first().pk}/replace/"
    asked = {"date": "2025-01-01", "furnished_thickness_mm": 22}
    assert api(auditor).post(address, asked).status_code == 403
    assert list(api(engineer).post(address, asked | {"furnished_thickness_mm": 900}).json()) == [
        "furnished_thickness_mm"
    ]
    new = api(engineer).post(address, asked).json()
    assert (new["name"], new["in_service_date"], vessel.components.count()) == ("Shell", "2025-01-01", 3)
