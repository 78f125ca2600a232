"""Every test can ask for a member of each role, a stranger from another organisation, and equipment."""

import gc
from datetime import date

import pytest
from django.test import Client
from django.utils import translation
from rest_framework.test import APIClient

from apps.accounts.services import organisation_found
from apps.accounts.tokens import token_create
from apps.demo import loading
from tests import examples
from tests.plant import assess, make_member, make_user, small_site

# The default spends a good part of the run looking for cycles among Django's many classes.
gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """The long tests first, so that the short ones can even out the processes at the end."""
    yield
    items.sort(key=lambda item: item.path.parent.name not in ("browser", "services", "cli"))


@pytest.fixture(autouse=True)
def _english():
    """A request in French leaves its language active in the thread."""
    with translation.override("en"):
        yield


@pytest.fixture
def administrator(db):
    return make_user("administrator")


@pytest.fixture
def organisation(administrator):
    return organisation_found(user=administrator, name="Operator")


@pytest.fixture
def engineer(organisation):
    return make_member(organisation, "engineer")


@pytest.fixture
def inspector(organisation):
    return make_member(organisation, "inspector")


@pytest.fixture
def manager(organisation):
    return make_member(organisation, "manager")


@pytest.fixture
def auditor(organisation):
    return make_member(organisation, "auditor")


@pytest.fixture
def outsider(db):
    """The administrator of another organisation."""
    user = make_user("outsider")
    organisation_found(user=user, name="Competitor")
    return user


@pytest.fixture
def site(organisation, engineer):
    return loading.site_load(actor=engineer, organisation=organisation, description=small_site())


@pytest.fixture
def vessel(site):
    """D-101, complete and ready to assess: a measured shell and a nozzle that was never measured."""
    return site.equipment.get(tag="D-101")


@pytest.fixture
def assessment(vessel, engineer):
    return assess(vessel, engineer, date(2025, 6, 1))


@pytest.fixture
def one_of_each(assessment, administrator):
    """One record of every kind."""
    for app in examples.APPS:
        app.add(assessment.equipment, administrator)


@pytest.fixture
def el_merk(organisation, engineer):
    return loading.site_load(actor=engineer, organisation=organisation, description=loading.el_merk()).equipment.get()


@pytest.fixture
def el_merk_assessment(el_merk, engineer):
    return assess(el_merk, engineer, loading.EL_MERK_DATE)


@pytest.fixture
def signed_in():
    """signed_in(user) is a browser session of that user; signed_in(user, "fr") one in French."""

    def client_of(user, language="en"):
        client = Client(headers={"Accept-Language": language})
        client.force_login(user)
        return client

    return client_of


@pytest.fixture
def api():
    """api(user) is a program that holds that user's token."""

    def client_of(user):
        return APIClient(headers={"Authorization": f"Bearer {token_create(user=user, name='tests')}"})

    return client_of


@pytest.fixture
def quick(monkeypatch):
    """For tests that do not look at the print: the HTML in the place of the PDF, which takes seconds."""
    monkeypatch.setattr("apps.reports.rendering.pdf_of", lambda html, _stylesheets: html.encode())
