import re
from datetime import date, timedelta
from smtplib import SMTPRecipientsRefused
from threading import Event
from unittest.mock import patch
from urllib.parse import urlsplit

import pytest
from django.core.mail import EmailMessage
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from icalendar import Calendar

from apps.accounts.models import User
from apps.calendars.digest import digests_send
from apps.calendars.entries import entries_of
from apps.calendars.timeline import periods_of
from apps.core.dues import SOURCES, Due, DueSource
from apps.core.services import record_save
from apps.fieldwork.models import Finding
from apps.inspections.models import Reading
from apps.jobs.embedded import JobThread
from apps.jobs.periodic import PERIODIC, Periodic, periodic_run_due
from apps.plans.models import Plan
from tests.plant import PASSWORD, assess, change

WEEK = date(2025, 6, 1)


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def of_source(site, source):
    return {re.split("[-:]", each.key)[-1]: each for each in entries_of(site) if each.source == source}


@pytest.fixture
def dues(site, inspector):
    """The calendar holds these alone."""
    listed = [
        Due("later", in_days(31), "Measure", "/d/", tag="A-1"),
        Due("law", in_days(-1), "Requalify", "/a/", tag="V-2", is_legal=True),
        Due("today", in_days(0), "=1+1 <b>Épreuve</b>;\r\nEND:VEVENT", "/b/", assignee_id=inspector.pk),
        Due("edge", in_days(30), "Paint", "/c/", tag="Z-3"),
    ]
    with patch.dict(SOURCES, {"test": DueSource("Test", lambda asked: listed if asked == site else [])}, clear=True):
        yield listed


def test_an_assessment_gives_its_dates_until_its_plan_is_approved(assessment, site):
    dates = of_source(site, "assessments")
    # The plan runs ten years, and API 510 allows ten at most from the last reading.
    assert (dates["plan_end"].date, dates["thickness"].date) == (
        date(2035, 6, 1),
        date(2024, 1, 1) + timedelta(int(10 * 365.25)),
    )
    assert not {"regulation", "requalification"} & set(dates)
    Plan.objects.update(state="approved")
    assert of_source(site, "assessments") == {}


def test_a_date_that_a_newer_assessment_brings_forward_is_not_hidden(assessment, vessel, site, engineer):
    Plan.objects.update(state="approved")
    change(site, engineer, plan_years=5)
    assess(vessel, engineer, date(2025, 7, 1))
    dates = of_source(site, "assessments")
    assert dates["plan_end"].date == date(2030, 7, 1)
    assert "sooner than in the approved plan" in dates["plan_end"].title
    assert "thickness" not in dates


def test_stale_dates_say_so_and_retired_equipment_has_none(assessment, vessel, site, engineer):
    change(vessel, engineer, operating_temperature_c=80)
    assert "stale" in of_source(site, "assessments")["thickness"].title
    change(vessel, engineer, retired_date=date(2025, 7, 1))
    assert of_source(site, "assessments") == {}


def test_findings_are_due_until_closed_in_queries_that_do_not_grow(assessment, vessel, site, inspector):
    counts = []
    entries_of(site)
    for days in (3, 4):
        values = {"description": "Mend the ladder", "owner": inspector, "due_date": in_days(days)}
        finding = record_save(actor=inspector, record=Finding(equipment=vessel, **values))
        with CaptureQueriesContext(connection) as queries:
            entry = of_source(site, "findings")[str(finding.pk)]
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert (entry.date, entry.assignee, entry.url) == (in_days(4), "Inspector", finding.get_absolute_url())
    change(finding, inspector, closed_date=in_days(0), closing_note="Welded")
    assert [each.date for each in of_source(site, "findings").values()] == [in_days(3)]


def test_the_list_filters_sorts_and_exports(dues, site, inspector, signed_in):
    client, address = signed_in(inspector), site.url("calendar")

    def keys(**query):
        return [each.key.removeprefix("test:") for each in client.get(address, query).context["table"].data]

    assert keys() == keys(sort="nonsense") == ["law", "today", "edge", "later"]
    assert keys(sort="-tag") == ["edge", "law", "later", "today"]
    assert keys(state="soon") == keys(since=in_days(0), until=f"{in_days(30):%d/%m/%Y}") == ["today", "edge"]
    assert keys(state="overdue") == keys(legal="true") == ["law"]
    assert keys(q="épreuve") == keys(assignee=inspector.pk) == ["today"]
    page = client.get(address).text
    assert "Legal date missed" in page
    assert "<b>Épreuve" not in page
    exported = client.get(address, {"export": "csv", "sort": "-date"}).text
    assert exported.splitlines()[1] == f"{in_days(31)},Later,No,A-1,Measure,Test,"
    assert "'=1+1" in exported
    assert "To the date — Enter a date" in client.get(address, {"until": "30/02/2026", "export": "ics"}).text


def test_the_timeline_has_every_date_once(dues, site):
    days = ["2024-01-30", "2024-01-31", "2024-02-29", "2024-12-31", "2025-01-01", "2030-05-05"]
    dues[:] = [Due(day, date.fromisoformat(day), "Due", "/") for day in days]
    periods = periods_of(entries_of(site), date(2024, 1, 31))
    assert len(periods) == 15
    assert {each.label: [str(entry.date) for entry in each.shown] for each in periods if each.count} == dict(
        zip(
            ["Overdue", "January 2024", "February 2024", "December 2024", "2025", "2030"],
            ([d] for d in days),
            strict=True,
        )
    )


def test_an_event_keeps_its_uid_when_its_date_and_language_change(dues, site, auditor, signed_in, api):
    def events(response):
        return {str(each["uid"]): each for each in Calendar.from_ical(response.content).walk("VEVENT")}

    before = events(api(auditor).get(f"/api/v1/calendars/{site.pk}/ical/", headers={"Accept": "text/calendar"}))
    uid = next(uid for uid, each in before.items() if each["summary"] == "Legal date · V-2 · Requalify")
    assert (len(before), before[uid].start, before[uid].end) == (4, in_days(-1), in_days(0))
    dues[1] = dues[1]._replace(date=in_days(400))
    after = events(signed_in(auditor, "fr").get(site.url("calendar"), {"export": "ics"}))
    assert (set(after), after[uid].start) == (set(before), in_days(400))


def test_the_api_lists_dates_and_refuses_bad_filters(dues, site, auditor, api):
    client, address = api(auditor), f"/api/v1/calendars/{site.pk}/dates/"
    [entry] = client.get(address, {"legal": "true"}).json()["results"]
    assert (entry["key"], entry["date"], entry["state"]) == ("test:law", str(in_days(-1)), "overdue")
    for query in ({"stat": "soon"}, {"state": "late"}, {"since": in_days(1), "until": in_days(0)}):
        response = client.get(address, query)
        assert (response.status_code, list(response.json())) == (400, list(query)[-1:])


def test_each_member_gets_one_digest_a_week_in_their_language(
    dues, site, engineer, inspector, outsider, signed_in, mailoutbox, settings
):
    settings.PUBLIC_URL = urlsplit("https://rbi.example.com")
    signed_in(engineer).post("/profile/", {"mail-language": "en"})
    signed_in(inspector).post("/language/", {"language": "fr"})
    periodic_run_due()
    digests_send(PERIODIC["digest"].period_at(timezone.now()))
    english, french = mailoutbox
    assert (english.to, french.to) == (["administrator@example.com"], [inspector.email])
    assert english.subject == "[PressureGuard] Overdue: 1. Within 30 days: 2."
    assert f"- {in_days(-1)} · [Legal date] V-2 · Requalify" in english.body
    assert f"https://rbi.example.com{site.url('calendar')}" in english.body
    assert "A-1" not in english.body
    assert f"En retard (1)\n- {in_days(-1):%d/%m/%Y}" in french.body
    periodic_run_due(timezone.now() + timedelta(days=7))
    assert len(mailoutbox) == 4


def test_a_long_digest_keeps_its_legal_dates_and_says_what_it_leaves_out(dues, mailoutbox):
    dues += [Due(str(number), in_days(-9), "Old", "/") for number in range(25)]
    digests_send(WEEK)
    assert "Requalify" in mailoutbox[0].body
    assert "and 6 more" in mailoutbox[0].body


def test_a_refused_address_is_tried_again_and_holds_up_nobody(dues, mailoutbox):
    with (
        patch.object(EmailMessage, "send", side_effect=[SMTPRecipientsRefused({}), 1, 1]),
        pytest.raises(SMTPRecipientsRefused),
    ):
        digests_send(WEEK)
    digests_send(WEEK)
    assert [each.to for each in mailoutbox] == [["administrator@example.com"]]


def test_an_invented_site_sends_no_digest(dues, site, engineer, mailoutbox):
    change(site, engineer, is_invented=True)
    digests_send(WEEK)
    assert mailoutbox == []


def test_the_first_sign_in_sets_the_language_of_emails(engineer, client):
    client.post("/accounts/login/", {"login": engineer.email, "password": PASSWORD}, headers={"Accept-Language": "fr"})
    assert User.objects.get(pk=engineer.pk).language == "fr"


@pytest.mark.django_db(transaction=True)
def test_the_servers_own_thread_sends_the_digest(dues, mailoutbox):
    passed, thread = Event(), JobThread()
    with patch.dict(PERIODIC, last=Periodic(lambda _day: passed.set(), hour=0)):
        thread.start()
        passed.wait(60)
        thread.stop()
    assert len(mailoutbox) == 3


def test_a_thin_wall_is_due_once_before_and_after_approval(vessel, site, engineer, inspector, signed_in):
    location = vessel.components.get(name="Shell").locations.first()
    record_save(actor=engineer, record=Reading(location=location, date=date(2025, 5, 1), thickness_mm=9))
    task = assess(vessel, engineer, date(2025, 6, 1)).plan.tasks.get(kind="fitness")

    def shown():
        entries = entries_of(site)
        assert len({each.key for each in entries}) == len(entries)
        assert [each.date for each in entries if each.is_legal].count(date(2027, 1, 1)) == 1
        return [(each.source, each.date) for each in entries if each.url == task.get_absolute_url()]

    assert shown() == [("remedies", date(2025, 6, 1))]
    Plan.objects.update(state="approved")
    assert shown() == [("task", date(2025, 6, 1))]
    assert signed_in(inspector).get("/")["Location"] == site.organisation.url("work")
    assess(vessel, engineer, date(2025, 6, 2))
    assert [each for each in entries_of(site) if each.source == "remedies" and "-fitness-" in each.key] == []
