import io
from copy import deepcopy
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone, translation
from pypdf import PdfReader

from apps.core.dues import Due, DueSource
from apps.core.services import record_save
from apps.demo import loading
from apps.fieldwork.models import Finding
from apps.rbi.models import Standing
from apps.reports.documents.site_summary import KINDS, follow_up
from apps.windows.models import Excursion, Window
from pressureguard.engine.dates import add_months
from tests.apps.reports.test_rbi_report import rows_of, sections_of
from tests.plant import assess, change, small_site

KIND = KINDS["site_summary"]
DAY = date(2025, 6, 1)


def plant_of(organisation, engineer, tags, name="Twin"):
    description = small_site()
    description["site"]["name"] = f"Plant of {len(tags)}"
    description["equipment"] = [deepcopy(description["equipment"][0]) | {"tag": tag, "name": name} for tag in tags]
    return loading.site_load(actor=engineer, organisation=organisation, description=description)


def add_excursion(site, engineer, name="", **values):
    window = Window(loop=site.loops.get(), parameter="ph", name=name, sampling_interval_hours=24, standard_low=5)
    then = timezone.now() - timedelta(days=values.pop("days_ago", 1))
    moments = dict.fromkeys(["started_at", "reached_at", "last_beyond_at", "peak_at", "ended_at"], then)
    record_save(actor=engineer, record=window)
    Excursion.objects.create(window=window, level="standard", side="low", limit=5, peak_value=4, **moments | values)


def test_ranking_shares_and_states(organisation, engineer):
    site = plant_of(organisation, engineer, ["A", "B", "C", "New", "Old"])
    equipment = {each.tag: each for each in site.equipment.all()}
    change(equipment["C"], engineer, production_usd_per_day=900_000)
    results = {tag: assess(equipment[tag], engineer, DAY).result for tag in ("A", "B", "C", "Old")}
    change(equipment["Old"], engineer, retired_date=DAY)
    change(equipment["B"], engineer, operating_pressure_mpa=1.4)
    equipment["A"].plans.update(state="approved")
    Standing.objects.filter(equipment=equipment["New"]).update(has_thin_wall=True)
    twin, costly = (
        max(each["probability"]["pof_per_year"] * each["consequence"]["financial"]["total_usd"] for each in components)
        for components in (results["A"]["components"], results["C"]["components"])
    )
    document = KIND.build(site)
    rows, sections = rows_of(document, "Ranking"), sections_of(document)
    assert [row[:2] for row in rows] == [[1, "C"], [2, "A"], [3, "B"], [None, "New"]]
    assert [row[7] for row in rows[:3]] == pytest.approx([costly, twin, twin])
    assert [row[11] for row in rows[:3]] == pytest.approx(
        [100 * each / (costly + 2 * twin) for each in (costly, twin, twin)]
    )
    assert 0.6 < costly / (costly + 2 * twin) < 0.8
    assert "At least 80% of it lies with 2 of the 3 assessed." in sections[2]
    for words in (
        "Wall below minimum 1 New",
        "Stale 1 B",
        "Not assessed 1 New",
        "To review 0",
        "No approved plan 2 C, B",
    ):
        assert words in sections[1]
    assert "Draft 2 · Approved 1 · No plan 1" in sections[5]
    assert "80 % Typed in the site's settings" in sections[5]


def test_risks_are_those_of_the_whole_result_whatever_the_names(vessel, engineer):
    change(vessel.components.get(name="N1"), engineer, name='"without_plan":{"pof_per_year":[9]}')
    assessment = assess(vessel, engineer, DAY)
    keys = {"pof": "pof_per_year", "area_risk": "area_risk_m2_per_year", "safety_risk": "safety_risk_per_year"}
    series = [each["without_plan"] for each in assessment.result["components"]]
    expected = {name: max(each[key][0] for each in series) for name, key in keys.items()}
    assert {name: getattr(assessment, f"worst_{key}") for name, key in keys.items()} == expected


def test_area_risk_ranks_when_costs_are_missing(site, vessel, engineer):
    costs = ("equipment_usd_per_m2", "production_usd_per_day", "injury_usd", "cleanup_usd_per_m3")
    change(site, engineer, **dict.fromkeys([*costs, "target_financial_risk_usd_per_year"]))
    assess(vessel, engineer, DAY)
    document = KIND.build(site)
    assert "Area risk, summed" in sections_of(document)[2]
    [row] = rows_of(document, "Ranking")
    assert (row[7], row[11]) == (None, pytest.approx(100))


def test_site_without_an_assessment_claims_no_risk(site):
    assert "the site's risk is unknown" in sections_of(KIND.build(site))[2]


def test_legal_dates_are_apart_and_the_horizon_is_twelve_months(site, monkeypatch):
    today, day = timezone.localdate(), timedelta(days=1)
    dates = {"late": today - day, "today": today, "last": add_months(today, 12), "beyond": add_months(today, 12) + day}
    found = [Due(title, due, title, "/") for title, due in dates.items()]
    found.append(Due("legal", today - day, "legal", "/", is_legal=True))
    monkeypatch.setattr(follow_up, "SOURCES", {"any": DueSource("Work", lambda _site: found)})
    document = KIND.build(site)
    titles = (
        "Legal dates overdue",
        "Other dates overdue",
        "Legal dates within 12 months",
        "Other dates within 12 months",
    )
    listed = [[row[2] for row in rows_of(document, title)] for title in titles]
    assert listed == [["legal"], ["late"], [], ["today", "last"]]
    assert rows_of(document, "Due dates") == [["Work", "Yes", 1, 0], ["Work", "No", 1, 2]]


def test_only_what_is_still_open_is_listed(site, vessel, engineer):
    today = timezone.localdate()
    for text, days, closed in (("Late", -1, None), ("In time", 0, None), ("Done", -9, today)):
        due = today + timedelta(days=days)
        Finding.objects.create(equipment=vessel, owner=engineer, description=text, due_date=due, closed_date=closed)
    Finding.objects.filter(description="In time").update(is_critical=True)
    add_excursion(site, engineer, "Going on", ended_at=None, action_taken="Dosing")
    add_excursion(site, engineer, "Forgotten", days_ago=400)
    add_excursion(site, engineer, "Settled", action_taken="Dosed")
    add_excursion(site, engineer, "Withdrawn", is_withdrawn=True)
    document = KIND.build(site)
    assert [(row[2], row[4]) for row in rows_of(document, "Open findings")] == [("In time", "Yes"), ("Late", "No")]
    assert [(row[1], row[4]) for row in rows_of(document, "Excursions to deal with")] == [
        ("Condensate · Going on", "Still going on"),
        ("Condensate · Forgotten", "No action recorded"),
    ]
    for words in ("Open findings: 2, of which overdue: 1.", "Critical 0 · Standard 2"):
        assert words in sections_of(document)[4]


def test_crowded_site_keeps_to_three_pages_and_the_same_queries(organisation, engineer, assessment, monkeypatch):
    long = "<b>Long</b> name " * 7
    site = plant_of(organisation, engineer, [f"V08-1001-{number}" for number in range(11)], long.strip())
    for each in site.equipment.all():
        assess(each, engineer, DAY)
        Finding.objects.create(equipment=each, owner=engineer, description=long * 9, due_date=DAY)
        add_excursion(site, engineer, long.strip())
    today = timezone.localdate()
    found = [Due(str(n), today + timedelta(days=n - 50), long * 3, "/", tag="V", is_legal=n % 2) for n in range(100)]
    sources = {str(n): DueSource(f"Kind {n}", lambda _site: found) for n in range(4)}
    monkeypatch.setattr(follow_up, "SOURCES", sources)
    counts = []
    for each in (assessment.equipment.site, site):
        with CaptureQueriesContext(connection) as queries, translation.override("fr"):
            KIND.build(type(each).objects.get(pk=each.pk))
        counts.append(len(queries))
    assert counts[0] == counts[1]
    with translation.override("fr"):
        pages = PdfReader(io.BytesIO(KIND.build(site).pdf())).pages
    assert len(pages) <= 3
    assert "<b>Long</b>" in pages[0].extract_text()
    document = KIND.build(site)
    assert "And 6 more, in the Excel tables." in sections_of(document)[4]
    assert len(rows_of(document, "Ranking")) == 11


def test_issued_summary_is_outdated_by_a_change_or_by_a_new_day(site, vessel, engineer):
    issued = timezone.now()
    assert KIND.outdated(site, issued) == ""
    change(vessel, engineer, name="Renamed")
    assert "records have changed" in KIND.outdated(site, issued)
    tomorrow = timezone.now() + timedelta(days=1)
    with pytest.MonkeyPatch.context() as patch:
        issued = timezone.now()
        patch.setattr(timezone, "now", lambda: tomorrow)
        assert "More may have fallen due" in KIND.outdated(site, issued)
