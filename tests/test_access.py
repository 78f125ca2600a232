"""Every page and API route that names a record, tried as each kind of visitor. New ones join unasked."""

import pytest
from django.apps import apps

from apps.core.models import Change
from pressureguard.api_urls import VIEWSETS
from tests.examples import LEAST_ROLES
from tests.pages import first_of, record_pages

# Unless the examples of its app say otherwise, a page with such a name is an engineer's and any other is open to all.
WRITING = ("add", "edit", "delete", "assess")
ROLES = ["auditor", "manager", "inspector", "engineer", "administrator"]


@pytest.fixture
def pages(quick, one_of_each):
    return record_pages()


def may_open(role, name):
    least = LEAST_ROLES.get(name, "engineer" if name.endswith(WRITING) else "auditor")
    return role in least if isinstance(least, set) else ROLES.index(role) >= ROLES.index(least)


@pytest.mark.parametrize("role", ROLES)
def test_each_role_opens_its_pages_and_no_others(request, pages, signed_in, role):
    client = signed_in(request.getfixturevalue(role))
    assert {name: client.get(address).status_code for name, address in pages.items()} == {
        name: 200 if may_open(role, name) else 403 for name in pages
    }
    assert {client.post(address).status_code for name, address in pages.items() if not may_open(role, name)} <= {403}


def test_another_organisation_finds_nothing(pages, outsider, signed_in):
    client = signed_in(outsider)
    assert {method(address).status_code for address in pages.values() for method in (client.get, client.post)} == {404}
    assert "D-101" not in client.get("/search/?q=D-1").text


def test_a_stranger_is_asked_to_sign_in(pages, client):
    for address in [*pages.values(), "/", "/search/", "/profile/", "/organisations/add/"]:
        assert client.get(address)["Location"].startswith("/accounts/login/")


def test_api_shows_records_to_members_alone(one_of_each, auditor, outsider, api, client):
    member, rival = api(auditor), api(outsider)
    for prefix, viewset in VIEWSETS.items():
        own = first_of(viewset.serializer_class.Meta.model)
        if prefix.endswith("-results"):  # The revisions of one kind of study.
            own = member.get(f"/api/v1/{prefix}/").json()["results"][0]["id"]
        assert member.get(f"/api/v1/{prefix}/{own}/").status_code == 200
        assert rival.get(f"/api/v1/{prefix}/{own}/").status_code == 404
        assert own not in [each["id"] for each in rival.get(f"/api/v1/{prefix}/").json()["results"]]
        assert client.get(f"/api/v1/{prefix}/").status_code == 401
        for action in viewset.get_extra_actions():
            for method in action.mapping:
                assert getattr(rival, method)(f"/api/v1/{prefix}/{own}/{action.url_path}/").status_code == 404


@pytest.mark.parametrize("role", ["auditor", "manager"])
def test_readers_change_nothing_through_the_api(request, one_of_each, api, role):
    client, entries = api(request.getfixturevalue(role)), Change.objects.count()
    for prefix, viewset in VIEWSETS.items():
        address = f"/api/v1/{prefix}/{first_of(viewset.serializer_class.Meta.model)}/"
        assert {client.patch(address, {}).status_code, client.delete(address).status_code} <= {403, 405}
    equipment = first_of(apps.get_model("equipment.Equipment"))
    assert client.post("/api/v1/assessments/", {"equipment": equipment}).status_code == 403
    assert client.post("/api/v1/inspections/", {"equipment": equipment, "date": "2024-01-01"}).status_code == 403
    assert client.post(f"/api/v1/equipment/{equipment}/copy/", {"tag": "X"}).status_code == 403
    assert Change.objects.count() == entries
