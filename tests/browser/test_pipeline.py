import io

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from apps.core.services import record_save
from apps.pipelines.models import Pipeline
from tests.spreadsheets import as_xlsx, grid

pytestmark = pytest.mark.django_db(transaction=True)
LISTING = """
ID|Log distance (m)|Identification|Depth (%)|Length (mm)|Width (mm)|Clock position
|0|Girth weld||||
A1|3.5|Corrosion|20|20|15|06:00
|12.1|Girth weld||||
A2|15.2|Corrosion|58|254|40|05:30
D1|18|Dent|2|150|120|12:00
A3|720.4|Corrosion|31|45|30|03:10
"""


def test_a_listing_becomes_a_dig_list_and_a_report(visit, job_runner, site, engineer):
    pipe = {"length_m": 1000, "outside_diameter_mm": 609.6, "wall_thickness_mm": 7.13, "smys_mpa": 370, "maop_mpa": 4.2}
    line = record_save(actor=engineer, record=Pipeline(site=site, tag="OB1", corrosion_rate_mm_per_year=0.1, **pipe))
    page = visit(engineer)
    page.goto(line.url("runs"))
    page.locator("a[href$='runs/add/']").first.click()
    page.locator("[type=file]").set_input_files({"name": "run.xlsx", "mimeType": "", "buffer": as_xlsx(grid(LISTING))})
    page.get_by_label("Inspection date").fill("2024-05-14")
    page.locator(".submit-bar button").first.click()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("link", name="Import another file")).to_be_visible()

    page.goto(line.runs.get().get_absolute_url())
    page.get_by_role("link", name="Assess the metal loss").click()
    page.locator("[name=name]").fill("First look")
    page.get_by_label("Depth tolerance").fill("10")
    page.get_by_role("button", name="Save and run").click()
    # The published defect: 68 % with the tolerance, and 254 mm long.
    expect(page.locator(".tile", has_text="What pressure is safe")).to_contain_text("38.37")
    expect(page.locator(".tile", has_text="When to inspect again")).to_contain_text("By 2029-05-14")
    expect(page.locator(".tile", has_text="Not assessed")).to_contain_text("1")

    page.locator(".tabs").get_by_role("link", name="Along the line").click()
    page.locator(".stretches .scheduled").click()
    expect(page.get_by_role("link", name="List its features (2)")).to_be_visible()
    page.get_by_role("link", name="A2", exact=True).click()
    expect(page.locator("#life-category")).to_contain_text("Scheduled")

    page.locator("summary", has_text="Report").click()
    files = {}
    for form in ("pdf", "xlsx"):
        with page.expect_download() as download:
            page.locator(f".menu a[href*='{form}']").first.click()
        files[form] = download.value.path().read_bytes()
    assert files["pdf"].startswith(b"%PDF")
    [_heading, dig] = (
        CalamineWorkbook.from_filelike(io.BytesIO(files["xlsx"])).get_sheet_by_name("Dig list").to_python()
    )
    assert dig[:4] == ["A2", 1, "Scheduled", 15.2]
