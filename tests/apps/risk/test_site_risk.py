"""A site's risk, against the stored assessments of which it is made."""

import io
from collections import Counter
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.utils import timezone
from python_calamine import CalamineWorkbook

from apps.plans.models import Plan, Task
from apps.rbi.models import Assessment
from apps.risk.models import RiskProfile
from benchmarks.plant import plant_create
from pressureguard.engine.rbi.matrix import RISK_LEVELS
from tests.plant import assess, change, run_assessment

COSTS = ("equipment_usd_per_m2", "production_usd_per_day", "injury_usd", "cleanup_usd_per_m3")


def worst(assessment, key, step, series="without_plan"):
    return max(each[series][key][step] for each in assessment.result["components"])


def cell(assessment, step, series):
    _level, column, row = max(
        (
            RISK_LEVELS.index(each[series]["risk_level"][step]),
            each["consequence"]["categories"]["overall"],
            each[series]["pof_category"][step],
        )
        for each in assessment.result["components"]
    )
    return f"{row}{column.upper()}"


@pytest.fixture
def ask(api, engineer):
    client = api(engineer)
    return lambda site, what, **query: client.get(f"/api/v1/site-risks/{site.pk}/{what}/", query).json()


def test_totals_ranks_cells_and_groups_follow_the_assessments(organisation, engineer, ask, signed_in):
    site = plant_create(actor=engineer, organisation=organisation, equipment=6, readings=120)
    run_assessment(site, engineer)
    made = list(Assessment.objects.select_related("equipment"))
    assert len(made) == 6
    for step, measure, key in (
        (0, "financial_risk", "financial_risk_usd_per_year"),
        (9, "area_risk", "area_risk_m2_per_year"),
        (20, "safety_risk", "safety_risk_per_year"),
    ):
        question = {"date": made[0].result["dates"][step], "measure": measure, "plans": "all"}
        summary = ask(site, "summary", **question)
        assert summary["quantity"] == key
        for side, series in (
            ("without_plans", "without_plan"),
            ("with_plans", "with_plan" if step else "without_plan"),
        ):
            assert summary[side]["total"] == pytest.approx(sum(worst(each, key, step, series) for each in made))
            counts = {each["cell"]: each["equipment_count"] for each in summary[side]["matrix"]}
            assert +Counter(counts) == Counter(cell(each, step, series) for each in made)
        risks = sorted(((worst(each, key, step), each.equipment.tag) for each in made), reverse=True)
        total, rows = sum(risk for risk, _tag in risks), ask(site, "ranking", **question)["results"]
        assert [each["tag"] for each in rows] == [tag for _risk, tag in risks]
        assert rows[1]["running_percent"] == pytest.approx(100 * (risks[0][0] + risks[1][0]) / total)
        needed = next(count for count in range(7) if sum(risk for risk, _tag in risks[:count]) >= 0.8 * total)
        assert summary["without_plans"]["carrying_80_percent"] == needed
        for group in ask(site, "groups", by="loop", **question)["results"]:
            members = [each for each in made if each.equipment.loop_id == group["key"]]
            assert group["risk_without_plans"] == pytest.approx(sum(worst(each, key, step) for each in members))
    assert summary["with_plans"]["total"] < summary["without_plans"]["total"]
    by_tag = {each.equipment.tag: each.result["components"] for each in made}
    for row in rows:
        found = max(by_tag[row["tag"]], key=lambda each: each["without_plan"][key][20])
        assert (row["component"], row["mechanism"]) == (found["name"], found["at_plan_date"]["governing_mechanism"])

    # A plan lowers the risk once it is approved, and no longer once its inspection is dropped.
    def with_plans():
        return ask(site, "summary", **question | {"plans": "approved"})["with_plans"]["total"]

    assert with_plans() == summary["without_plans"]["total"]
    Plan.objects.update(state="approved")
    assert with_plans() == summary["with_plans"]["total"]
    Task.objects.filter(kind="risk").update(is_dropped=True)
    assert with_plans() == pytest.approx(summary["without_plans"]["total"])

    client, first = signed_in(engineer), cell(made[0], 0, "without_plan")
    assert f"risk-ranking/?side=without_plans&amp;cell={first}" in client.get(site.url("risk")).text
    listed = client.get(site.url("risk-ranking"), {"cell": first, "sort": "-tag"}).context["table"].page
    in_cell = [each.equipment.tag for each in made if cell(each, 0, "without_plan") == first]
    assert [row.record["tag"] for row in listed] == sorted(in_cell, reverse=True)
    for page in ("risk-ranking", "risk-groups"):
        for column in client.get(site.url(page)).context["table"].columns:
            assert client.get(site.url(page), {"sort": f"-{column.name}", "export": "csv"}).status_code == 200
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get(site.url("risk"), {"export": "xlsx"}).content))
    assert book.sheet_names == ["Ranking", "Unit", "Corrosion loop", "Mechanism", "Basis"]
    heading, top, *_rest = book.get_sheet_by_name("Ranking").to_python()
    exported = top[heading.index("Financial risk, without the plans (USD/yr)")]
    assert exported == pytest.approx(max(worst(each, "financial_risk_usd_per_year", 0) for each in made))

    stored = list(RiskProfile.objects.order_by("pk").values())
    RiskProfile.objects.all().delete()
    import_module("apps.risk.migrations.0001_initial").fill(apps, None)
    assert list(RiskProfile.objects.order_by("pk").values()) == stored


def test_what_is_left_out_is_counted_and_never_becomes_zero(vessel, engineer, ask, signed_in):
    site, client, today = vessel.site, signed_in(engineer), timezone.localdate()
    assert "Never assessed" in client.get(site.url("risk")).text
    nothing = ask(site, "summary")
    assert (nothing["gaps"]["unassessed"], nothing["without_plans"]["total"]) == (1, None)

    assess(vessel, engineer)
    change(site, engineer, target_financial_risk_usd_per_year=None, plan_years=2, **dict.fromkeys(COSTS))
    assert ask(site, "summary")["gaps"]["stale"] == 1
    assess(vessel, engineer)
    assert ask(site, "summary")["measure"] == "area_risk"
    costless = ask(site, "summary", measure="financial_risk")
    assert (costless["gaps"]["no_costs"], costless["without_plans"]["total"]) == (1, None)
    assert ask(site, "groups", measure="financial_risk")["results"][0]["risk_without_plans"] is None
    assert "No costs on record" in client.get(site.url("risk"), {"measure": "financial_risk"}).text
    beyond = ask(site, "summary", date=today + timedelta(days=800))
    assert (beyond["gaps"]["outside_period"], beyond["equipment_count"]) == (1, 0)

    for bad in ({"date": "soon"}, {"date": "0001-01-01"}, {"unit": 999}, {"cell": "6A"}, {"colour": "red"}):
        assert list(ask(site, "ranking", **bad)) == list(bad)
    assert "At the date —" in client.get(site.url("risk"), {"date": "soon"}).text
    change(vessel, engineer, retired_date=today)
    assert not any(ask(site, "summary")["gaps"].values())
