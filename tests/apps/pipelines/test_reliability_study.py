import csv
import io
from datetime import date

import numpy as np
import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from apps.core.services import record_save
from apps.pipelines.metal_loss import layers
from apps.pipelines.models import InspectionRun, Pipeline
from apps.pipelines.runs.services import run_create
from apps.reports.printing import document_of
from apps.studies.models import Study, StudyRevision
from apps.studies.refusals import refusals_of
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds
from pressureguard.engine.pipelines.reliability import solvers
from tests.engine.reference import load_case
from tests.forms import submit
from tests.plant import change
from tests.studies import draft, run, run_job

KIND = "metal-loss-reliability"
CASE = load_case(f"{KIND}/repair-plan")
EXPECTED = CASE["expect"]
NAMED = ("Modified B31G, flow stress SMYS + 68.95 MPa", "· FORM ·", "cracks and the like are not assessed: 2")


@pytest.fixture
def drawn(monkeypatch):
    """The last definition of each chart, by its caption. Drawing them would take most of the time."""
    specs = {}
    monkeypatch.setattr(layers, "render_chart", lambda spec, caption: specs.update({caption: spec}) or "")
    return specs


@pytest.fixture
def line(site, engineer):
    """The case's pipe, with its defects as a run."""
    keys = ("outside_diameter_mm", "wall_thickness_mm", "grade", "maop_mpa", "corrosion_rate_mm_per_year")
    pipe = {key: CASE["input"][key] for key in keys}
    made = record_save(actor=engineer, record=Pipeline(site=site, tag="P", length_m=5000, **pipe))
    rows = CASE["input"]["defects"]
    columns = {key: [row[key] for row in rows] for key in rows[0]}
    columns["id"][3] = "<b>d3"
    others = Others.of({"id": ["D1", "C1"], "distance_m": [7, 8], "kind": ["dent", "crack"]})
    listing = Listing.arranged(Defects.of(columns), Welds.of({"distance_m": []}), others)
    inspection = InspectionRun(pipeline=made, name="Run", inspection_date=date(2020, 2, 29), depth_tolerance_percent=10)
    run_create(actor=engineer, run=inspection, listing=listing)
    return made


def studied(line, actor, name="Case", **parameters):
    return run(draft(line, actor, KIND, name, run=line.runs.get().pk, **parameters), actor)


def exported(client, revision, page, query=""):
    return list(csv.reader(client.get(f"{revision.page_url(page)}?export=csv&{query}").text.splitlines()[1:]))


def test_a_run_gives_its_repair_plan_on_pages_in_documents_and_through_the_api(
    line, engineer, auditor, outsider, signed_in, api, drawn
):
    revision = studied(line, engineer)
    address, reader = f"/api/v1/reliability-results/{revision.pk}/", api(auditor)
    features = reader.get(f"{address}features/").json()["results"]
    assert [each["repair_year"] for each in features] == [EXPECTED[f"features.{row}.repair_year"] for row in range(9)]
    assert [(each["outcome"], each["due_date"]) for each in features[2:6]] == [
        *(("now", "2020-02-29"), ("later", "2021-02-28"), ("later", "2023-02-28"), ("none", None))
    ]
    fifth = reader.get(f"{address}kilometres/?year=5").json()["results"]
    for key in ("probability_of_failure", "probability_after_repair", "repair_count"):
        expected = [EXPECTED[f"kilometres.{row}.{key}.5"] for row in range(3)]
        assert [each[key] for each in fifth] == pytest.approx(expected, rel=1e-4)
    rate = revision.result["line"]["failure_rate_per_km_year"][3]
    assert rate == pytest.approx(EXPECTED["line.failure_rate_per_km_year.3"], rel=1e-4)
    assert revision.headline.startswith("Repairs now: 3, by year 10: 8 · inspect again by 2020-02-29 · Modified B31G")

    # A leak of d3 in year 10: 26 % of 7.13 mm less 1.4 mm, over deviations of 0.713 / 1.28155 and 0.28 mm.
    leak = reader.get(f"{address}features/3/").json()["feature"]["leak"]
    assert leak["design_reliability_index"] == pytest.approx(0.4538 / 0.62284, rel=1e-4)
    assert list(leak["sensitivity"].values()) == pytest.approx([0.55636 / 0.62284, 0.28 / 0.62284], rel=1e-4)
    sampled = reader.get(f"{address}features/3/?solver=importance_sampling").json()["feature"]
    assert sampled["confidence_lower"][0] < sampled["probability_of_failure"][0] == pytest.approx(4.31e-4, rel=0.1)
    assert reader.get(f"{address}features/3/?solver=guess").status_code == 400
    assert reader.get(f"{address}features/9/").status_code == 404
    assert {api(outsider).get(address + end).status_code for end in ("", "kilometres/", "features/1/")} == {404}

    client = signed_in(auditor)
    pages = {
        name: client.get(revision.page_url(name)).text for name in revision.definition.pages if name != "open-digs"
    }
    pages |= {"overview": client.get(revision.get_absolute_url()).text, "pdf": document_of("study", revision).html()}
    pages["checked"] = client.get(f"{revision.page_url('feature', 3)}?solver=importance_sampling").text
    for text in pages.values():
        assert all(each in text for each in NAMED)
        assert "<b>d3" not in text
        assert "do not give the stored value" not in text
    assert "follow the repair list from &lt;b&gt;d3 on" in pages["overview"]
    assert all("Importance sampling beside FORM" in pages[name] for name in ("checked", "pdf"))
    assert ">C1<" in pages["pdf"]
    assert {client.get(revision.page_url(*each)).status_code for each in (("feature", 9), ("kilometre", 3))} == {404}
    assert [row[0] for row in exported(client, revision, "repairs", "from_m=1000")] == ["d4", "d6", "d7", "d8"]
    repairs = exported(client, revision, "kilometres", "quantity=repair_count&outcome=later&sort=-kilometre")
    assert [(row[0], row[3], row[-2]) for row in repairs] == [("4", "5", "3"), ("1", "3", "1")]
    assert {row[-1] for row in repairs} == {NAMED[0]}

    client.get(f"{revision.page_url('along')}?from_m=4000&year=5")
    before, after = drawn["Probability of failure of each kilometre in year 5 (2025-02-28)"]["layer"][0]["data"][
        "values"
    ]
    assert (before["state"], after["state"]) == ("Over the target", "After repair")
    assert [before["y"], after["y"]] == pytest.approx([0.00180776, 0.000933592], rel=1e-4)

    content = client.get(reverse("document-download", args=["study", revision.pk, "xlsx"])).content
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    table = book.get_sheet_by_name("Probability by km and year").to_python()
    assert table[-3][4] == pytest.approx(EXPECTED["kilometres.0.probability_of_failure.0"], rel=1e-4)

    change(line, engineer, maop_mpa=6)
    assert StudyRevision.objects.get(pk=revision.pk).is_stale


def test_digs_are_opened_from_the_repair_list(line, engineer, auditor, signed_in, api):
    revision, client = studied(line, engineer), signed_in(engineer)
    address = f"{revision.page_url('open-digs')}?from_m=1000"
    assert f'href="{address}"' in client.get(f"{revision.page_url('repairs')}?from_m=1000").text
    offer = client.get(address).text
    assert all(each in offer for each in (*NAMED, "Dig all 4", f'href="{revision.page_url("repairs")}">Cancel'))
    assert signed_in(auditor).post(address, {"all": ""}).status_code == 403
    client.post(address, {"all": ""})

    def priorities():
        return {each["id"]: dig.priority for dig in line.digs.all() for each in dig.listed_defects}

    assert priorities() == dict.fromkeys(("d4", "d6", "d7", "d8"), "scheduled")
    program = api(engineer)
    assert program.post("/api/v1/digs/", {"revision": revision.pk, "features": [5]}).status_code == 400
    assert program.post("/api/v1/digs/", {"revision": revision.pk}).status_code == 201
    assert (len(priorities()), priorities()["d2"]) == (8, "immediate")


def test_the_form_takes_a_distribution_in_its_own_unit_and_two_results_are_compared(line, engineer, signed_in, drawn):
    first, client = studied(line, engineer, horizon_years=5), signed_in(engineer)
    typed = {
        "run": line.runs.get().pk,
        "reference": first.study_id,
        "start_m": "1000",
        "target_basis": "annual",
        "variables.pressure_mpa.distribution": "gumbel",
        "variables.pressure_mpa.mean": "70",
        "variables.pressure_mpa.standard_deviation": "2,5",
    }
    address = reverse("study-add", args=[KIND, "pipeline", line.pk])
    submit(client, address, name="Trip", **{f"parameters.{key}": value for key, value in typed.items()})
    second = run(Study.objects.get(name="Trip"), engineer)
    stated = {"distribution": "gumbel", "mean": 7, "standard_deviation": 0.25}
    assert (second.input["variables"], second.input["line_length_m"]) == ({"pressure_mpa": stated}, 4000)
    assert "replaces the own value of every feature" in client.get(second.get_absolute_url()).text
    outside, higher, _last = exported(client, second, "comparison")
    assert outside[:4] == ["0", "", "Repair now", ""]
    assert float(higher[3]) > float(higher[4]) == pytest.approx(0.00884657, rel=1e-4)
    assert "Compared with Case" in document_of("study", second).html()


def test_a_refusal_is_shown_at_its_field(line, engineer):
    wrong = {
        "variables.length_mm.distribution": {"variables": {"length_mm": {"mean_ratio": 1.1}}},
        "variables.length_mm.coefficient_of_variation": {"variables": {"length_mm": {"distribution": "normal"}}},
        "variables.length_mm.mean": {"variables": {"length_mm": {"distribution": "fixed", "mean": 0}}},
        "variable_set": {"depth_tolerance_percent": 0, "corrosion_rate_mm_per_year": 0},
        "design_point_year": {"design_point_year": 11},
        "samples": {"solver": "monte_carlo", "samples": 10**7, "horizon_years": 50},
    }
    for key, parameters in wrong.items():
        study = draft(line, engineer, KIND, key, run=line.runs.get().pk, **parameters)
        assert run_job(study, engineer).state == "failed"
        assert [each.key for each in refusals_of(Study.objects.get(pk=study.pk))] == [key]


def test_what_the_solver_cannot_confirm_is_never_called_safe(line, engineer, signed_in, drawn, monkeypatch):
    client, reach = signed_in(engineer), {"start_m": 4000, "horizon_years": 0}
    coarse = studied(line, engineer, "Coarse", solver="monte_carlo", samples=100, **reach)
    assert "too few samples to tell" in client.get(coarse.get_absolute_url()).text
    search = solvers.design_points
    monkeypatch.setattr(solvers, "design_points", lambda state: (*search(state)[:2], np.ones(len(state), bool)))
    failed = studied(line, engineer, "Failed", **reach)
    for revision, flag in ((coarse, "Few samples failed"), (failed, "FORM did not converge")):
        assert "not confirmed: 3" in revision.headline
        assert {(row[1], row[12]) for row in exported(client, revision, "features")} == {("Not confirmed", flag)}
        assert exported(client, revision, "kilometres")[0][2] == "Not confirmed"
        pages = [client.get(revision.page_url(name)).text for name in ("repairs", "kilometre", "feature")]
        for text in (*pages, document_of("study", revision).html()):
            assert "not confirmed" in text.lower()
            assert "Within the target" not in text
            assert "is needed to hold the target" not in text
    # Nor in the years before its kilometre passes the target.
    later = client.get(studied(line, engineer, "Later", start_m=4000).page_url("kilometre")).text
    assert ("Repair later" in later, "Not confirmed" in later, "Within the target" in later) == (True, True, False)


def test_a_feature_deeper_than_the_model_is_never_left_as_needing_no_repair(line, engineer, signed_in, drawn):
    defects = Defects.of({"id": ["A", "B"], "distance_m": [10, 20], "depth_percent": [80, 82], "length_mm": [10, 10]})
    listing = Listing.arranged(defects, Welds.of({"distance_m": []}), Others.of({"distance_m": []}))
    made = InspectionRun(pipeline=line, name="Deep", inspection_date=date(2024, 1, 1), depth_tolerance_percent=1)
    deep = run_create(actor=engineer, run=made, listing=listing)
    revision = run(draft(line, engineer, KIND, run=deep.pk, depth_limit_percent=100, horizon_years=0), engineer)
    client = signed_in(engineer)
    assert [row[:2] for row in exported(client, revision, "features")] == [["A", "No repair"], ["B", "Not confirmed"]]
    assert "not confirmed: 1" in revision.headline
    for address in (revision.get_absolute_url(), revision.page_url("feature", 1)):
        assert "its pressures cannot be relied on" in client.get(address).text


def test_the_failure_rate_is_divided_by_the_length_that_was_inspected(line, engineer):
    defects = Defects.of({"id": ["A"], "distance_m": [1200], "depth_percent": [60], "length_mm": [10]})
    listing = Listing.arranged(defects, Welds.of({"distance_m": [1000, 1500]}), Others.of({"distance_m": []}))
    made = InspectionRun(pipeline=line, name="Part", inspection_date=date(2024, 1, 1), depth_tolerance_percent=10)
    revision = run(draft(line, engineer, KIND, run=run_create(actor=engineer, run=made, listing=listing).pk), engineer)
    before, after = revision.columns["probability_of_failure"][0, :2]
    assert revision.result["line"]["failure_rate_per_km_year"][1] == pytest.approx(
        (after - before) / (1 - before) / 0.5
    )
    assert {"code": "part_of_reach", "start": 1, "end": 1.5} in revision.records["warnings"]
