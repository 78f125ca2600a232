import re

from apps.accounts.models import Site, User
from tests.plant import PASSWORD

FORM = {"name": "Newcomer", "email": "New@example.com", "password1": PASSWORD, "password2": PASSWORD}


def test_signing_up_founds_an_empty_organisation_even_under_a_name_in_use(vessel, client):
    response = client.post("/accounts/signup/", FORM | {"organisation": "Operator", "site": "South"}, follow=True)
    user = User.objects.get(email="new@example.com")
    assert list(user.roles.values()) == ["administrator"]
    assert [site.name for site in Site.objects.visible_to(user)] == ["South"]
    assert "This site has no equipment yet" in response.text
    assert client.get(vessel.get_absolute_url()).status_code == 404


def test_a_weak_password_makes_no_account(db, client):
    typed = FORM | {"organisation": "A", "site": "B", "password1": "password", "password2": "password"}
    assert "too short" in client.post("/accounts/signup/", typed).text
    assert not User.objects.exists()


def test_a_forgotten_password_is_reset_by_mail(engineer, client, mailoutbox):
    client.post("/accounts/password/reset/", {"email": engineer.email})
    link = re.search(r"http://\S+", mailoutbox[0].body)[0]
    client.post(
        client.get(link)["Location"], {"password1": "another long password", "password2": "another long password"}
    )
    assert client.post("/accounts/login/", {"login": engineer.email, "password": PASSWORD}).status_code == 200
    assert (
        client.post("/accounts/login/", {"login": engineer.email, "password": "another long password"}).status_code
        == 302
    )


def test_the_chosen_language_is_kept(engineer, signed_in):
    client = signed_in(engineer)
    client.post("/language/", {"language": "fr", "next": "/"})
    assert '<html lang="fr">' in client.get("/profile/").text
