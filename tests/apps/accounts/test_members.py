import re

import pytest
from django.utils import timezone

from apps.accounts.models import ApiToken, Invitation, User
from apps.core.models import Change
from tests.forms import errors_of, submit
from tests.plant import PASSWORD, make_user


@pytest.fixture
def link(organisation, administrator, signed_in, mailoutbox, django_capture_on_commit_callbacks):
    """The link in an invitation of guest@example.com as an inspector."""
    with django_capture_on_commit_callbacks(execute=True):
        submit(signed_in(administrator), organisation.url("invite"), email="Guest@example.com", role="inspector")
    assert mailoutbox[0].to == ["guest@example.com"]
    return re.search(r"http://\S+", mailoutbox[0].body)[0]


def test_a_newcomer_joins_with_the_invited_address_and_role(link, organisation, client):
    client.get(link)
    typed = {"name": "Guest", "email": "other@example.com", "password1": PASSWORD, "password2": PASSWORD}
    client.post("/accounts/signup/", typed)
    assert User.objects.get(email="guest@example.com").roles == {organisation.pk: "inspector"}
    assert client.get(link).status_code == 404


def test_an_existing_user_joins_by_confirming(link, organisation, signed_in):
    guest = make_user("guest")
    client = signed_in(guest)
    client.get(link)
    assert not guest.memberships.exists()
    client.post(link)
    assert guest.roles == {organisation.pk: "inspector"}


def test_the_link_serves_no_other_address(link, organisation, outsider, signed_in):
    assert "another e-mail address" in signed_in(outsider).post(link).text
    assert not organisation.memberships.filter(user=outsider).exists()


def test_the_address_alone_opens_nothing(link, organisation, client):
    typed = {"name": "G", "email": "guest@example.com", "password1": PASSWORD, "password2": PASSWORD}
    client.post("/accounts/signup/", typed | {"organisation": "Mine", "site": "Mine"})
    assert organisation.pk not in User.objects.get(email="guest@example.com").roles


def test_an_expired_link_is_refused_and_its_secret_was_never_stored(link, client):
    secret = link.split("/")[-2]
    assert secret not in str([list(Invitation.objects.values()), list(Change.objects.values())])
    Invitation.objects.update(expires_at=timezone.now())
    assert client.get(link).status_code == 404


def test_the_last_administrator_stays(organisation, administrator, signed_in):
    client, membership = signed_in(administrator), organisation.memberships.get()
    assert "administrator first" in errors_of(submit(client, membership.url("edit"), role="auditor"))["role"]
    assert "administrator first" in errors_of(submit(client, membership.url("delete")))["__all__"]


def test_a_removed_member_loses_pages_and_api_at_once(vessel, administrator, inspector, signed_in, api):
    browser, program = signed_in(inspector), api(inspector)
    submit(signed_in(administrator), inspector.memberships.get().url("delete"))
    assert browser.get(vessel.get_absolute_url()).status_code == 404
    assert program.get("/api/v1/equipment/").json()["count"] == 0


def test_a_token_is_shown_once_and_works_until_revoked(engineer, outsider, signed_in, client):
    browser = signed_in(engineer)
    secret = browser.post("/profile/", {"token-name": "Script"}).context["new_token"]
    bearer, token = {"Authorization": f"Bearer {secret}"}, ApiToken.objects.get()
    assert secret not in browser.get("/profile/").text + token.digest
    assert signed_in(outsider).post(f"/profile/tokens/{token.pk}/revoke/").status_code == 404
    assert client.get("/api/v1/sites/", headers=bearer).status_code == 200
    browser.post(f"/profile/tokens/{token.pk}/revoke/")
    assert client.get("/api/v1/sites/", headers=bearer).status_code == 401
