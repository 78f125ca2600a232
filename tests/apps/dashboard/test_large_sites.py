"""What keeps the pages of a large site quick must not change what they say."""

from datetime import date, timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.calendars.entries import entries_of
from apps.compliance.listing import listing_refresh
from apps.compliance.models import ListedStanding, SafetyDevice
from apps.core.dues import SOURCES, DueSource
from apps.core.models import DerivedState
from apps.core.services import record_save
from apps.equipment.models import Equipment
from apps.fieldwork.models import Finding
from apps.inspections.models import Reading
from apps.jobs.periodic import upkeep_run
from apps.plans.models import Plan
from apps.rbi.models import Standing
from benchmarks.plant import plant_create
from tests.plant import assess, change, old_requalification, run_assessment, signed_inspection

PAGES = (
    *("detail", "equipment", "components", "readings", "assessments", "plans", "tasks", "compliance"),
    *("calendar", "timeline", "risk", "risk-ranking", "risk-groups"),
)
MOST_QUERIES = 40


def generated(organisation, engineer, count):
    site = plant_create(actor=engineer, organisation=organisation, equipment=count, readings=20 * count)
    run_assessment(site, engineer)
    Plan.objects.update(state="approved")
    return site


def test_queries_do_not_grow_with_the_site(organisation, engineer, signed_in, monkeypatch):
    monkeypatch.setattr("apps.core.derived.SMALL_SITE", 0)
    client, counts = signed_in(engineer), []

    def queries(address):
        with CaptureQueriesContext(connection) as made:
            assert client.get(address).status_code == 200
        return len(made)

    for count in (2, 7):
        site = generated(organisation, engineer, count)
        listing_refresh(site)
        entries_of(site)
        overview = Equipment.objects.earliest("pk").get_absolute_url()
        # Going to another site writes the session.
        client.get(site.url("units"))
        counts.append({page: queries(site.url(page)) for page in PAGES})
        client.get(overview)
        counts[-1]["overview"] = queries(overview)
    assert counts[0] == counts[1]
    assert max(counts[1].values()) <= MOST_QUERIES

    def found(text):
        return client.get(site.url("readings"), {"q": text}).context["table"].paginator.count

    change(Reading.objects.within(site).last(), engineer, note="Under the saddle")
    assert [found("saddle"), found("-00003"), found("-1"), found("nowhere")] == [1, 20, 140, 0]

    monkeypatch.setattr("apps.core.paging.MOST_COUNTED", 60)
    pages = [client.get(site.url("readings"), {"page": number, "sort": "-thickness"}) for number in (1, 2, 3)]
    assert ["of more than" in each.text for each in pages] == [True, True, False]
    assert "101 to 140 of 140" in pages[2].text
    listed = [row.record.pk for each in pages for row in each.context["table"].page]
    assert listed == list(Reading.objects.within(site).order_by("-thickness_mm", "pk").values_list("pk", flat=True))


def test_the_stored_dates_follow_every_kind_of_change(organisation, engineer, vessel, monkeypatch):
    monkeypatch.setattr("apps.core.derived.SMALL_SITE", 0)
    site, today = vessel.site, timezone.localdate()

    def check():
        site.refresh_from_db()
        fresh = [
            (f"{name}:{due.key}", due.date, due.title) for name, each in SOURCES.items() for due in each.of_site(site)
        ]
        assert sorted(entries_of(site).stored.values_list("key", "date", "title")) == sorted(fresh)
        listing_refresh(site)
        return ListedStanding.objects.values_list("regulation", flat=True).first()

    assert check() == date(2027, 1, 1)
    assess(vessel, engineer)
    check()
    finding = record_save(
        actor=engineer, record=Finding(equipment=vessel, owner=engineer, description="Rust", due_date=today)
    )
    inspection = signed_inspection(vessel, engineer, date(2025, 3, 1))
    assert check() == date(2028, 3, 1)
    change(inspection, engineer, "Not the regulatory one", kind="other")
    change(finding, engineer, due_date=today + timedelta(days=9))
    # As if these had been committed after a later entry was read.
    for state in DerivedState.objects.exclude(day=None):
        DerivedState.objects.filter(pk=state.pk).update(marks=[*state.marks, [10**9, state.marks[-1][1]]])
    assert check() == date(2027, 1, 1)
    change(site, engineer, rules="api_510_570")
    assert check() is None
    Finding.objects.update(description="Seen on the next day")
    DerivedState.objects.update(day=today - timedelta(days=1))
    check()
    change(vessel, engineer, retired_date=today)
    check()
    assert not ListedStanding.objects.exists()


def test_a_change_is_followed_in_the_background_and_only_as_far_as_it_reaches(organisation, engineer, monkeypatch):
    monkeypatch.setattr("apps.core.derived.SMALL_SITE", 0)
    site, read = generated(organisation, engineer, 4), []
    Plan.objects.update(state="draft")
    ids = sorted(site.equipment.values_list("pk", flat=True))

    def spy(scope):
        read.append("site" if scope == site else sorted(each.pk for each in scope))
        return []

    def redone():
        """The equipment that the background works out again, once in each language. It leaves a reader nothing."""
        read.clear()
        upkeep_run()
        found = list(read)
        entries_of(site)
        assert (read, found[:1]) == (found, found[1:])
        return found[0] if found else None

    def said_stale():
        return {"stale assessment" in each.title for each in entries_of(site).where(source="assessments")}

    monkeypatch.setitem(SOURCES, "spy", DueSource("Spy", spy, takes_equipment=True))
    assert (redone(), redone(), said_stale()) == ("site", None, {False})
    change(site, engineer, target_damage_factor=50)
    assert (redone(), said_stale()) == (None, {True})
    # The run finds that nothing differs, and lifts the marks with no entry in the history.
    change(site, engineer, target_damage_factor=100)
    assert len(run_assessment(site, engineer).result["unchanged"]) == 4
    assert (redone(), said_stale()) == (None, {False})
    loop = Equipment.objects.get(pk=ids[0]).loop
    change(loop, engineer, estimated_rate_mm_per_year=0.3)
    assert redone() == sorted(site.equipment.filter(loop=loop).values_list("pk", flat=True)) != ids
    change(site.units.get(), engineer, people=20)
    assert redone() == ids
    run_assessment(site, engineer)
    assert redone() == ids
    change(site, engineer, rules="api_510_570")
    assert redone() == "site"
    DerivedState.objects.update(day=timezone.localdate() - timedelta(days=1))
    assert redone() == "site"


def test_overdue_includes_unassessed_equipment_and_safety_devices(vessel, engineer, signed_in):
    client, site = signed_in(engineer), vessel.site

    def overdue():
        page = client.get(site.get_absolute_url())
        listed = client.get(site.url("equipment"), {"state": "overdue"}).context["table"].paginator.count
        assert page.context["counts"]["overdue"] == listed
        return [each.missed_date for each in page.context["overdue"]]

    # Never requalified: the decree allows ten years from first service.
    assert overdue() == [date(2026, 1, 1)]
    old_requalification(vessel, engineer, timezone.localdate() - timedelta(days=30))
    assert overdue() == []
    assess(vessel, engineer)
    Standing.objects.update(due_date=date.max)
    assert overdue() == []
    valve = {"tag": "PSV-1", "kind": "relief_valve", "checked_date": date(2024, 2, 1), "interval_months": 12}
    record_save(actor=engineer, record=SafetyDevice(equipment=vessel, set_pressure_mpa=2, **valve))
    assert overdue() == [date(2025, 2, 1)]
    assert "Safety device overdue" in client.get(site.get_absolute_url()).text
