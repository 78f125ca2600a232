import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.pages import record_pages

pytestmark = pytest.mark.django_db(transaction=True)
OTHER_PAGES = [
    "/profile/",
    "/dashboard/",
    "/guides/",
    "/verify/",
    "/search/?q=zz",
    "/organisations/add/",
    "/accounts/password/change/",
    "/no-such-page/",
]
DOWNLOADS = ("-pdf", "-excel", "-file", "-picture")


def addresses():
    pages = (address for name, address in record_pages().items() if not name.endswith(DOWNLOADS))
    # The pages that delete a record or list its history share their templates.
    return [each for each in pages if "equipment" in each or not each.endswith(("/delete/", "/history/"))] + OTHER_PAGES


@pytest.mark.parametrize("half", [0, 1])
def test_no_page_has_a_serious_accessibility_fault_or_is_wider_than_a_phone(visit, one_of_each, administrator, half):
    """In French, whose words are the longer."""
    page, axe, faults, widths = visit(administrator, language="fr"), Axe(), {}, {}
    for address in addresses()[half::2]:
        page.set_viewport_size({"width": 1400, "height": 900})
        page.goto(address)
        # The menu is the same on every page.
        scope = {"exclude": [".sidebar"]} if widths else None
        for violation in axe.run(page, scope).response["violations"]:
            if violation["impact"] in ("serious", "critical"):
                faults[address, violation["id"]] = violation["nodes"][0]["html"]
        page.set_viewport_size({"width": 390, "height": 900})
        widths[address] = page.evaluate("document.documentElement.scrollWidth")
    assert faults == {}
    assert {address: width for address, width in widths.items() if width > 390} == {}
