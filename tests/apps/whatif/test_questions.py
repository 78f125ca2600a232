import re
from datetime import date
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.core.services import record_save
from apps.equipment.labels.corrosion import MECHANISMS
from apps.equipment.models.damage import DamageFacts
from apps.whatif import facts, sensitivity
from pressureguard.engine import calculate
from pressureguard.engine.rbi import scenarios
from pressureguard.engine.rbi.scenarios.studies import spelt_out
from tests.engine.rbi.drums import study
from tests.engine.rbi.other_damage import LEAST, line
from tests.plant import assess, change

MARKUP = "<b>x</b>{0}'\"&"


@pytest.fixture
def worse(assessment, vessel, engineer):
    """A year after `assessment`, the shell is renamed and taken to lose 1 mm a year: it will not last the plan."""
    shell = vessel.components.get(name="Shell")
    change(shell, engineer, name=MARKUP, chosen_rate_mm_per_year=1, chosen_rate_reason="Probe")
    change(vessel, engineer, operating_pressure_mpa=1.8)
    return assess(vessel, engineer, date(2026, 6, 1))


def cells(response):
    return {row.label: [cell.text for cell in row.cells] for row in response.context["rows"]}


def test_an_auditor_asks_every_question_and_no_row_is_written(worse, auditor, signed_in, api):
    client, program, route = signed_in(auditor), api(auditor), f"/api/v1/assessments/{worse.pk}"
    # The first page of a site is noted in the session.
    assert f'hx-get="{worse.url("remedies")}"' in client.get(worse.get_absolute_url()).text
    everything = "rate_of=1&rate=0,3&inspect=2&replace=1&reline=2&lining=glass&design=15&design_unit=bar&detection=a"
    with CaptureQueriesContext(connection) as queries:
        pages = [client.get(worse.url(name)) for name in ("remedies", "comparison", "sensitivity")]
        pages.append(client.get(f"{worse.url('what-if')}?{everything}&date=01/03/2027"))
        answers = [program.get(f"{route}/{name}/") for name in ("remedies", "comparison", "sensitivity")]
        answers.append(program.post(f"{route}/what-if/", {"replacements": [{"components": [MARKUP]}]}))
    assert {each.status_code for each in pages + answers} == {200}
    assert {each["sql"].split()[0] for each in queries} == {"SELECT"}
    assert [MARKUP[:8] in each.text for each in pages] == [False] * 4
    assert len(pages[-1].context["assumptions"]) == 9

    remedies, comparison, ranking, tried = (each.json() for each in answers)
    assert {each["kind"]: each["is_enough"] for each in remedies}["inspect"] is False
    assert comparison["renamed"] == {"Shell": MARKUP}
    assert ranking["inputs"][0]["advice"] == "Measure the wall again at the same spots."
    assert tried["scenario"]["components"][0]["without_plan"]["remaining_thickness_mm"][0] == 20
    assert {"basis": "requalification", "date": "2026-01-01", "component": None} in tried["scenario"]["deadlines"]
    assert "major repair" in tried["assumptions"][-1]["message"]


def test_each_remedy_opens_as_the_same_scenario(worse, auditor, signed_in):
    client = signed_in(auditor)
    listed = client.get(worse.url("remedies"), headers={"HX-Request": "true"})
    assert "<html" not in listed.text
    links = re.findall(r'href="([^"]+)"', listed.text)
    assert {each["is_enough"] for each in listed.context["remedies"]} == {True, False}
    for remedy, link in zip(listed.context["remedies"], links, strict=True):
        context = client.get(unescape(link)).context
        assert context["form"].scenario().keys() == remedy["scenario"].keys()
        assert context["answer"]["scenario"]["holds_until"] == remedy["holds_until"]
        assert context["headline"].startswith("Enough" if remedy["is_enough"] else "Not enough")


def test_the_dates_of_measurement_follow_a_derating_and_a_replacement(vessel, engineer, signed_in):
    """At 30 bar the shell needs 16.59 of its 18.4 mm: half its life at 0.2 mm a year ends in July 2028.

    At 20 bar, the code's ten years rule: 3652 days from the reading.
    """
    change(vessel, engineer, design_pressure_mpa=3)
    address, client = assess(vessel, engineer, date(2025, 6, 1)).url("what-if"), signed_in(engineer)
    before, after = cells(client.get(address, {"design": "20", "design_unit": "bar"}))["Thickness measurement"]
    assert (before[:7], after) == ("2028-07", "2033-12-31")
    replaced = cells(client.get(address, {"replace": 1}))
    assert replaced["Thickness measurement"][1] == "—"
    assert replaced["Requalification"] == ["2026-01-01", "2025-06-01"]
    assert replaced["Regulatory inspection"] == ["2027-01-01"] * 2


def test_a_bad_scenario_is_refused_at_its_field(assessment, auditor, signed_in, api):
    client = signed_in(auditor)
    untouched = "rate_for=thinning&rate=&inspect_for=&grade=a&lining=&design=&design_unit=bar&detection=&date="
    form = client.get(f"{assessment.url('what-if')}?{untouched}&replace=2").context["form"]
    assert form.scenario() == {"replacements": [{"components": ["N1"]}]}
    for query, field in {
        "rate=0.3": "rate_of",
        "rate_of=1": "rate",
        "rate_of=1&rate=99": "rate",
        "rate_of=2&rate=1&rate_for=cui": "rate_for",
        "replace=3": "replace",
        "replace=1&thicker=-1": "thicker",
        "reline=1": "lining",
        "design=25&design_unit=bar": "design",
        "operating=5&operating_unit=bar": "design",
        "mitigation=blowdown": "mitigation",
        "replace=1&date=2020-01-01": "date",
    }.items():
        context = client.get(f"{assessment.url('what-if')}?{query}").context
        assert (list(context["form"].errors), "answer" in context) == ([field], False), query
    program, route = api(auditor), f"/api/v1/assessments/{assessment.pk}"
    assert list(program.post(f"{route}/what-if/", {"rates": [{"rate": 1}]}).json()) == [
        "rates.0.corrosion_rate_mm_per_year",
        "rates.0.rate",
    ]
    assert program.post(f"{route}/what-if/", [1]).status_code == 400
    assert list(program.get(f"{route}/comparison/?other={assessment.pk}").json()) == ["other"]
    assert client.get(assessment.url("comparison"), {"other": assessment.pk}).status_code == 404
    assert "Nothing to compare yet" in client.get(assessment.url("comparison")).text
    ranking = client.get(assessment.url("sensitivity"))
    assert "Ruled by: Regulatory inspection" in ranking.text
    assert len(list(ranking.context["rows"])) > 5


def test_a_comparison_speaks_in_users_words_and_adds_up_from_either_end(assessment, worse, auditor, signed_in):
    client = signed_in(auditor)
    waterfall = client.get(worse.url("comparison"), {"show": "pof"}).context["waterfall"]
    assert waterfall.rows[0]["titles"] == ["The passing of time"]
    told = {fact.label: (fact.before, fact.after) for row in waterfall.rows for fact in row["facts"]}
    assert told["Thinning · Corrosion rate"] == ("0.2\xa0mm/yr", "1\xa0mm/yr")
    assert told["Operating pressure"] == ("15\xa0bar", "18\xa0bar")
    worst = [
        max(part["probability"]["pof_per_year"] for part in each.result["components"]) for each in (assessment, worse)
    ]
    assert sum(row["change"] for row in waterfall.rows) == pytest.approx(worst[1] - worst[0])
    assert client.get(assessment.url("comparison"), {"show": "pof"}).context["waterfall"].rows == waterfall.rows
    assert "The passing of time" in client.get(worse.url("comparison"), {"export": "csv"}).text
    assert "Measure the wall again" in client.get(worse.url("sensitivity"), {"export": "csv"}).text


def test_cracking_from_the_records_goes_through_every_page(assessment, vessel, engineer, signed_in):
    record_save(actor=engineer, record=DamageFacts(equipment=vessel, mechanism="amine_cracking", susceptibility="high"))
    cracked, client = assess(vessel, engineer, date(2025, 6, 1)), signed_in(engineer)
    largest = client.get(cracked.url("comparison")).context["waterfall"].largest
    assert largest == MECHANISMS["amine_cracking"]
    assert "Susceptibility" in client.get(cracked.url("sensitivity"), {"export": "csv"}).text
    tried = client.get(cracked.url("what-if"), {"inspect": 1, "inspect_for": "amine_cracking", "grade": "b"}).context
    assert tried["facts"] == [(f"{largest} · Inspections", "—", "B\xa0(2025-06-01)", ["Shell"])]


def test_a_refusal_of_the_engine_is_in_the_readers_words(vessel, engineer, signed_in):
    protected = assess(change(vessel, engineer, isolation="a", mitigation="blowdown"), engineer, date(2025, 6, 1))
    assess(change(vessel, engineer, isolation="c", mitigation="none"), engineer, date(2025, 6, 1))
    client = signed_in(engineer)
    [row] = client.get(protected.url("comparison")).context["waterfall"].rows
    assert row["refusals"][0].startswith("Fire mitigation ")
    [row] = client.get(protected.url("comparison"), headers={"Accept-Language": "fr"}).context["waterfall"].rows
    assert "only with" not in row["refusals"][0]


def leaves(node, path=()):
    for key, value in node.items():
        if key not in ("name", "mechanisms", "consequence"):
            yield (*path, key), value
        if isinstance(value, dict):
            yield from leaves(value, (*path, key))


def test_every_mechanism_has_its_words_and_its_advice():
    given = study(line(LEAST))
    for path, value in leaves(spelt_out(given)["components"][0]):
        assert path[-1] in {*facts._LABELS, *MECHANISMS} or facts._field(path), path
        assert "_" not in facts.value(path, value), path
    for each in scenarios.sensitivity(given, calculate("rbi", given))["inputs"]:
        assert sensitivity.advice(each["path"]).endswith(".")
