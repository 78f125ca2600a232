import io
import re
from datetime import date

import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import translation
from python_calamine import CalamineWorkbook

from apps.core.services import record_delete, record_save
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.pipelines.comparisons.services import comparison_create
from apps.pipelines.digs.opening import Target, digs_open
from apps.pipelines.metal_loss import charts, computing, layers, report, working
from apps.pipelines.metal_loss.defects import profile_columns
from apps.pipelines.metal_loss.features import Features
from apps.pipelines.metal_loss.thinning import thinned
from apps.pipelines.models import DigMeasurement, InspectionRun, Pipeline, Segment
from apps.pipelines.runs.services import run_create
from apps.reports import workbooks
from apps.reports.models import Workbook
from apps.reports.printing import document_of
from apps.studies.kinds import Gathered
from apps.studies.models import StudyRevision
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds
from tests.engine.reference import load_case
from tests.examples.pipelines import line_of, small_listing
from tests.forms import errors_of
from tests.plant import change
from tests.studies import draft, run, run_job

KIND = "metal-loss"


@pytest.fixture
def drawn(monkeypatch):
    """The last definition of each chart, by its caption. Drawing them would take most of the time."""
    specs = {}
    monkeypatch.setattr(layers, "render_chart", lambda spec, caption: specs.update({caption: spec}) or "")
    return specs


@pytest.fixture
def line(site, engineer):
    """The pipe of the published OB1 defects: 9.52 mm, then 7.13 mm from 1 km."""
    pipe = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 7.13, "smys_mpa": 370, "design_factor": 0.72}
    made = Pipeline(site=site, tag="P", length_m=3000, maop_mpa=4.233727, corrosion_rate_mm_per_year=0.2, **pipe)
    record_save(actor=engineer, record=made)
    record_save(actor=engineer, record=Segment(pipeline=made, start_m=0, end_m=1000, wall_thickness_mm=9.52))
    return made


def add_run(line, actor, rows, name="Run", **more):
    """A row is an id, a distance, a depth and a length."""
    columns = dict(zip(("id", "distance_m", "depth_percent", "length_mm"), zip(*rows, strict=True), strict=True))
    defects = Defects.of(columns | {"source_line": range(2, len(rows) + 2)} | more)
    others = Others.of({"id": ["D1", "C1", "V1"], "distance_m": [7, 8, 9], "kind": ["dent", "crack", "fitting"]})
    made = InspectionRun(pipeline=line, name=name, inspection_date=date(2023, 5, 1), depth_tolerance_percent=0)
    return run_create(actor=actor, run=made, listing=Listing.arranged(defects, Welds.of({"distance_m": []}), others))


ROWS = [
    ("<b>A", 100, 20, 20),
    ("B1", 200, 30, 50),
    ("B2", 200.06, 35, 40),
    ("=OB1", 1500, 68, 254),
    ("SOON", 1800, 70, 10),
    ("DEEP", 2500, 82, 42),
]


def exported(client, revision, page, query=""):
    return [row.split(",") for row in client.get(f"{revision.page_url(page)}?export=csv&{query}").text.splitlines()[1:]]


def test_a_run_gives_the_three_answers_on_pages_in_documents_and_through_the_api(
    line, engineer, auditor, outsider, signed_in, api, drawn, monkeypatch
):
    study = draft(line, engineer, KIND, run=add_run(line, engineer, ROWS).pk, immediate_pressure_ratio=1.0)
    revision = run(study, engineer)
    address = f"/api/v1/metal-loss-results/{revision.pk}/"
    features = api(auditor).get(f"{address}features/").json()["results"]
    assert [(each["id"], each["wall_thickness_mm"], each["category"], each["due_date"]) for each in features] == [
        # 60 % of 9.52 mm at 0.2 mm a year is 28.56 years.
        ("<b>A", 9.52, "acceptable", "2051-11-21"),
        ("B1", 9.52, "acceptable", "2044-09-30"),
        ("=OB1", 7.13, "scheduled", "2023-05-01"),
        # 10 % of 7.13 mm: 3.565 years.
        ("SOON", 7.13, "monitor", "2026-11-23"),
        ("DEEP", 7.13, "immediate", "2023-05-01"),
    ]
    published = load_case("metal-loss/ob1-point-by-point")["expect"]
    for key in ("allowable_depth_percent", "critical_depth_percent"):
        assert features[2][key] == pytest.approx(published[f"features.1.{key}"], rel=1e-3)
    assert revision.headline == (
        "To dig: 3, of which immediately: 1 · no safe pressure until the deepest are repaired (1), then 38.37\xa0bar · "
        "inspect again by 2028-05-01 · Modified B31G, flow stress SMYS + 68.95 MPa"
    )
    # z = 14.84 and M = 3.094: 0.72 × 10.268 × (1 − 0.578) / (1 − 0.578 / 3.094). Then the MAOP.
    assert revision.summary["safe_pressures_mpa"] == {
        "as_found": None,
        **dict.fromkeys(("after_too_deep", "after_immediate"), pytest.approx(3.8367, rel=1e-4)),
        **dict.fromkeys(("after_scheduled", "next_inspection"), 4.233727),
    }
    assert revision.result["depth_class_counts"] == [3, 0, 2, 1]

    digs = api(auditor).get(f"{address}features/?is_on_dig_list=true&sort=priority&page_size=2").json()
    assert (digs["count"], [each["id"] for each in digs["results"]]) == (3, ["DEEP", "=OB1"])
    assert digs["results"][0]["flags"] == "depth_beyond_model_range"
    cluster = api(auditor).get(f"{address}features/1/").json()
    assert ([each["id"] for each in cluster["defects"]], cluster["feature"]["length_mm"]) == (
        ["B1", "B2"],
        pytest.approx(100),
    )
    assert [each["kind"] for each in api(auditor).get(f"{address}not-assessed/").json()["results"]] == ["dent", "crack"]
    assert api(auditor).get(f"{address}features/5/").status_code == 404
    assert {api(outsider).get(address + end).status_code for end in ("", "features/", "features/1/")} == {404}

    client = signed_in(auditor)
    names = revision.definition.pages.keys() - {"open-digs"}
    pages = {name: client.get(revision.page_url(name)).text for name in names}
    pages["overview"] = client.get(revision.get_absolute_url()).text
    monkeypatch.setattr(report, "_DIGS_PRINTED", 2)
    pages["pdf"] = document_of("study", revision).html()
    for text in pages.values():
        assert "Modified B31G, flow stress SMYS + 68.95 MPa" in text
        assert "They do not cover cracks" in text
        assert "<b>A" not in text
    for text in (pages["overview"], pages["pdf"]):
        assert "other anomalies that are not assessed: 2." in text
        assert "its pressures cannot be relied on. Features concerned: 1." in text
        assert "more features had fallen due: 1." in text
        assert "Lower the pressure and repair them now. Once they are repaired: 38.37\xa0bar." in text
    assert "A = Deeper than the model&#x27;s range. The first 2 of 3." in pages["pdf"]
    assert pages["pdf"].index(">C1<") < pages["pdf"].index(">D1<")
    assert "cannot be relied on" in client.get(revision.page_url("feature", 4)).text
    assert client.get(revision.page_url("feature", 5)).status_code == 404
    assert [row[0] for row in exported(client, revision, "dig-list")] == ["DEEP", "'=OB1", "SOON"]
    assert [row[0] for row in exported(client, revision, "features", "q=b2")] == ["B1"]
    assert [row[0] for row in exported(client, revision, "features", "to_m=2000&sort=-erf")][:2] == ["'=OB1", "SOON"]
    for sort in ("flags", "-due_date", "-clock_position", "-category"):
        assert client.get(f"{revision.page_url('features')}?sort={sort}").context["paged"].paginator.count == 5

    assert "List its features (2)" in client.get(f"{revision.page_url('along')}?from_m=1000&to_m=2000").text
    assert "The end must come after" in client.get(f"{revision.page_url('along')}?from_m=9&to_m=8").text
    assert "List its features (0)" in client.get(f"{revision.page_url('along')}?from_m=99999").text

    book = client.get(reverse("document-download", args=["study", revision.pk, "xlsx"])).content
    book = CalamineWorkbook.from_filelike(io.BytesIO(book))
    names = {title: [row[0] for row in book.get_sheet_by_name(title).to_python()[1:]] for title in book.sheet_names}
    assert names["Defects"] == ["<b>A", "B1", "=OB1", "SOON", "DEEP"]
    assert (names["Defects in clusters"], names["Not assessed"]) == (["B1", "B2"], ["D1", "C1"])
    with translation.override("fr"):
        assert "Où creuser" in document_of("study", revision).html()


def test_growth_and_local_pressure_come_from_other_records_which_make_it_stale(site, engineer, signed_in, drawn):
    line = change(line_of(site, engineer), engineer, corrosion_rate_mm_per_year=0.15)
    later, earlier = line.runs.all()
    case = run(draft(line, engineer, "hydraulics", "Normal"), engineer)
    given = {
        "run": later.pk,
        "earlier_run": earlier.pk,
        "depth_tolerance_percent": 10,
        "reassessment_interval_years": 2,
    }
    study = draft(line, engineer, KIND, "Local", hydraulic_study=case.study_id, **given)
    assert "earlier_run must first be compared" in run_job(study, engineer).presented_result["messages"][0]
    comparison_create(actor=engineer, earlier=earlier, later=later)
    local = run(study, engineer)
    # 10 % of 9.52 mm in five years. The inlet lifts 200 m of crude and delivers at 1 bar, with some friction.
    assert local.columns["corrosion_rate_mm_per_year"] == pytest.approx([0.1904] * 2, rel=1e-3)
    assert local.columns["pressure_mpa"] == pytest.approx([1.74] * 2, abs=0.05)

    at_maop = run(draft(line, engineer, KIND, "MAOP", reference=study.pk, maop_mpa=7, **given), engineer)
    client = signed_in(engineer)
    [row] = exported(client, at_maop, "comparison")
    assert (row[0], row[4:7]) == ("A2", ["Scheduled", "Acceptable", "70"])
    assert "Features in a worse category here: 1. In a better one: 0." in document_of("study", at_maop).html()
    assert exported(client, local, "comparison", "change=worse") == []
    steps = {
        step.key: step for sheet in client.get(local.page_url("feature", 1)).context["sheets"] for step in sheet.steps
    }
    assert steps["life-corrosion-rate-mm-per-year"].working.startswith("max((65 − 55) / 100 × 9.52 /")

    other = add_run(line, engineer, ROWS[:1], "Another")
    change(later, engineer, vendor="Someone")
    change(other, engineer, depth_tolerance_percent=5)
    assert not StudyRevision.objects.filter(is_stale=True).exists()
    run(case.study, engineer)
    assert set(StudyRevision.objects.filter(is_stale=True)) == {local, at_maop}
    fresh = run(draft(line, engineer, KIND, "Other", run=other.pk), engineer)
    change(line.segments.get(), engineer, grade="x42")
    with pytest.raises(ValidationError, match="the study “Other” rests on it"):
        record_delete(actor=engineer, record=other)
    assert [each.action for each in fresh.changed_facts.all()] == ["changed"]
    assert client.get(fresh.page_url("feature", 0)).status_code == 200


def test_no_defect_is_given_a_guessed_pipe(line, engineer, signed_in):
    rows = [("A", 100, 20, 20), ("B", 1200, 20, 20), ("C", 1300, 20, 20), ("OFF", 3002, 20, 20)]
    listed = {"wall_thickness_mm": [6.35, 12.7, 7.1, np.nan], "smys_mpa": [np.nan, 290, np.nan, np.nan]}
    study = draft(line, engineer, KIND, run=add_run(line, engineer, rows, **listed).pk)
    change(line, engineer, smts_mpa=460)

    def refused(**parameters):
        study.parameters |= parameters
        record_save(actor=engineer, record=study)
        assert run_job(study, engineer).state == "failed"
        return signed_in(engineer).get(study.url("edit"))

    assert "Line 5 of the listing, defect OFF · Distance</a> — Is 3002 m, and the line runs from" in refused().text
    assert "Line 3 of the listing, defect B · SMTS" in refused(end_m=3000, model="pcorrc").text
    assert list(errors_of(refused(model="b31g", depth_limit_percent=85))) == ["parameters.depth_limit_percent"]
    assert list(errors_of(refused(depth_limit_percent=80, is_blocked=True))) == ["parameters.is_blocked"]
    assert list(errors_of(refused(is_blocked=False, start_m=2000))) == ["parameters.run"]

    walls = {"weaker": [6.35, 7.13, 7.1], "listing": [6.35, 12.7, 7.1], "segments": [9.52, 7.13, 7.13]}
    for source, expected in walls.items():
        study.parameters |= {"start_m": None, "pipe_source": source}
        record_save(actor=engineer, record=study)
        revision = run(study, engineer)
        assert revision.columns["wall_thickness_mm"].tolist() == expected
    counts = {each["code"]: each["count"] for each in revision.records["warnings"]}
    assert counts == {"not_assessed": 2, "outside_reach": 1, "pipe_differs": 2}

    change(line.segments.get(), engineer, outside_diameter_mm=508)
    assert "The diameter changes before 1200 m." in refused().text
    change(line.runs.get(), engineer, depth_tolerance_percent=None)
    assert list(errors_of(refused(end_m=1000))) == ["parameters.depth_tolerance_percent"]


def test_a_gas_line_without_a_rate_has_a_pressure_profile_and_no_next_inspection(line, engineer, signed_in, drawn):
    line = change(line, engineer, product="gas", corrosion_rate_mm_per_year=None, design_factor=None, maop_mpa=5)
    ends = {"inlet_pressure_mpa": 5, "outlet_pressure_mpa": 3}
    revision = run(
        draft(line, engineer, KIND, run=add_run(line, engineer, ROWS[3:4]).pk, pressure_profile=ends), engineer
    )
    # Half way: √((5.101325² + 3.101325²) / 2) − 0.101325.
    assert revision.columns["pressure_mpa"] == pytest.approx([4.1202], rel=2e-4)
    assert "safe pressure 38.37\xa0bar · next inspection not known" in revision.headline
    assert "0.72 is assumed" in signed_in(engineer).get(revision.get_absolute_url()).text


def test_a_measured_profile_shows_under_any_model(line, engineer, signed_in, drawn, django_assert_max_num_queries):
    listed = add_run(line, engineer, ROWS)
    [dig] = digs_open(actor=engineer, run=listed, targets=[Target([3], "scheduled")])
    profile = [{"position_mm": x, "depth_mm": y} for x, y in ((0, 0), (100, 0.1), (120, 5), (220, 5), (240, 0))]
    measured = DigMeasurement(dig=dig, defect="=OB1", date=date(2023, 6, 1), wall_thickness_mm=8, profile=profile)
    record_save(actor=engineer, record=measured)
    revision, client = run(draft(line, engineer, KIND, run=listed.pk), engineer), signed_in(engineer)
    assert [revision.columns[key][2] for key in ("depth_percent", "length_mm")] == [62.5, 240]

    assert "Assessed with the size measured in a dig" in client.get(revision.page_url("feature", 2)).text
    # The flat bottom keeps 0.641 of the strength; with one slope 0.647, and with both 0.651.
    shade = drawn["River-bottom profile. The effective length, 100\xa0mm, is shaded"]["layer"][0]
    assert shade["data"]["values"] == [{"x": 120, "x2": 220}]
    assert [row[0] for row in exported(client, revision, "features", "flag=measured")] == ["'=OB1"]
    assert "Repaired or measured in a dig" in document_of("study", revision).html()
    client.get(revision.page_url("dig-list"))
    with django_assert_max_num_queries(16):
        client.get(revision.page_url("dig-list"))


def unsaved(settings, columns):
    computed = computing.compute(Gathered(settings, columns=columns))
    records = {"hydraulic_study": None}
    revision = StudyRevision(input=settings, records=records, result=computed.result, summary=computed.summary)
    revision.columns, revision.input_columns = computed.columns, columns
    return Features(revision)


@pytest.mark.parametrize(
    "model", ["b31g", "modified_b31g", "effective_area", "dnv_rp_f101", "dnv_rp_f101_part_a", "shell_92", "pcorrc"]
)
def test_every_line_of_the_working_can_be_redone(model):
    """Short, long, through the wall, and measured point by point."""
    profile = [{"position_mm": x, "depth_mm": y} for x, y in ((0, 0), (100, 0.1), (120, 5), (220, 5), (240, 0))]
    blank = np.full(4, np.nan)
    columns = {
        **dict.fromkeys(("run_row", "source_line"), np.arange(4)),
        **dict.fromkeys(("joint", "surface", "id"), np.full(4, "")),
        **dict.fromkeys(("weld_distance_m", "clock_position"), blank),
        "distance_m": np.arange(4) * 10.0,
        "depth_percent": np.array([30, 55, 100, 50.0]),
        "length_mm": np.array([60, 900, 20, 240.0]),
        "previous_depth_percent": np.array([10, *blank[1:]]),
        "is_measured": np.arange(4) == 3,
        "not_assessed/id": np.arange(0),
        **profile_columns({3: profile}),
    }
    pipe = {"outside_diameter_mm": 609.6, "wall_thickness_mm": 10, "grade": "x52", "maop_mpa": 6, "temperature_c": 120}
    dates = {"inspection_date": "2023-05-01", "previous_inspection_date": "2019-02-01"}
    more = {"model": model, "depth_tolerance_percent": 10, "length_tolerance_mm": 5, "reassessment_interval_years": 5}
    features = unsaved(pipe | dates | more, columns)
    for index in range(4):
        found = features.working(index)
        steps = [step for sheet in working.sheets(features, index, found) for step in sheet.steps]
        assert [step.label for step in steps if not step.agrees] == []
        assert len({step.key for step in steps}) == len(steps) > 25


def test_thinning_keeps_the_worst_points_and_the_extremes():
    x, y = np.random.default_rng(1).random((2, 100_000))
    y[[70_000, 80_000, 90_000]] = 1.001, -0.001, np.nan
    kept = set(thinned(x, y).tolist())
    assert len(kept) < 1600
    assert {*range(100), 70_000, 80_000} <= kept
    assert 90_000 not in kept


def test_the_safe_pressure_falls_with_growth_and_a_higher_maop_is_no_permission(line, engineer, signed_in, drawn):
    listed = add_run(line, engineer, [("A", 1500, 40, 254)])
    given = {"run": listed.pk, "corrosion_rate_mm_per_year": 0.1426, "maop_mpa": 7}
    case = {"inlet_pressure_mpa": 3, "outlet_pressure_mpa": 3}
    revision = run(
        draft(change(line, engineer, product="gas"), engineer, KIND, pressure_profile=case, **given), engineer
    )
    # From 40 to 50 % in five years: 0.72 × 10.268 × (1 − 0.85 x) / (1 − 0.85 x / 3.094).
    pressures = revision.summary["safe_pressures_mpa"]
    assert (pressures["as_found"], pressures["next_inspection"]) == pytest.approx((5.482, 4.928), rel=2e-4)
    client = signed_in(engineer)
    text = client.get(revision.get_absolute_url()).text
    assert "49.28\xa0bar holds until the next inspection" in text
    assert "above the line&#x27;s own, 42.34 bar" in text

    change(listed, engineer, name="Renamed")
    change(line, engineer, product="liquid", smys_mpa=552)
    for address in (revision.url("input"), revision.page_url("open-digs")):
        assert "Modified B31G, flow stress SMYS + 68.95 MPa · Run, 2023-05-01" in client.get(address).text
    text = client.get(revision.url("input")).text
    assert "Inlet pressure" in text
    assert "Renamed" not in text.partition("fact-cards")[2]
    strong = run(draft(line, engineer, KIND, "X80", run=listed.pk), engineer)
    assert strong.summary["safe_pressure_mpa"] is None
    assert "None with this model" in client.get(strong.get_absolute_url()).text


def test_a_point_is_where_vega_would_draw_it_and_opens_its_feature(line, engineer):
    features = Features(run(draft(line, engineer, KIND, run=add_run(line, engineer, ROWS).pk), engineer))
    svg = charts.acceptance(features, features.revision.result["acceptance_curves"][1], np.array([4, 2, 3])).svg
    assert f'data-opens="{features.revision.page_url("feature")}"' in svg
    found = re.findall(r'd="M([\d.]+),([\d.]+)m[^"]*" data-item="(\d)"><title>(.*?)<', svg)
    assert [each[2:] for each in found] == [("3", "SOON"), ("2", "=OB1"), ("4", "DEEP")]
    # 380 by 200 pixels, for lengths from 10 / 1.2 to 2000 mm on a logarithmic axis, and depths from 0 to 100 %.
    expected = [
        (380 * np.log(length * 0.12) / np.log(240), 200 - 2 * depth)
        for length, depth in ((10, 70), (254, 68), (42, 82))
    ]
    assert np.array([each[:2] for each in found], float) == pytest.approx(np.array(expected), abs=0.1)
    assert "<title>&lt;b&gt;A</title>" in charts.Reach(features, 0, 3000).depth().svg


def test_a_long_workbook_is_written_by_a_job(line, engineer, auditor, outsider, signed_in, drawn, monkeypatch):
    revision = run(draft(line, engineer, KIND, run=add_run(line, engineer, ROWS).pk), engineer)
    client, address = signed_in(auditor), reverse("document-download", args=["study", revision.pk, "xlsx"])
    assert client.post(address).status_code == 405
    monkeypatch.setattr(workbooks, "LONG_FROM_ROWS", len(ROWS))
    assert f'<form method="post" action="{address}"' in client.get(revision.url("input")).text
    page = client.post(address, {"language": "fr"})["Location"]
    job_run(Job.objects.get(kind="workbook").pk)
    link = Workbook.objects.get().url("file")
    assert link in client.get(page).text
    book = CalamineWorkbook.from_filelike(io.BytesIO(b"".join(client.get(link).streaming_content)))
    assert len(book.get_sheet_by_name("Défauts").to_python()) == 6
    rival = signed_in(outsider)
    assert (rival.post(address).status_code, rival.get(link).status_code) == (404, 404)


def test_what_part_a_leaves_no_wall_is_repaired_before_any_pressure_is_safe(line, engineer):
    listed = add_run(change(line, engineer, smts_mpa=460), engineer, [("A", 100, 5, 10), ("B", 1500, 79, 30)])
    # a = 0.078, so the factored depth of B is 1.274 × (0.79 + 0.962 × 0.078), which is above 1.
    study = draft(line, engineer, KIND, run=listed.pk, model="dnv_rp_f101_part_a", depth_tolerance_percent=10)
    assert "no safe pressure until the deepest are repaired (1), then 42.34" in run(study, engineer).headline


def test_a_low_hydraulic_case_and_a_fast_new_defect_are_warned_of(site, engineer):
    line = line_of(site, engineer)
    earlier = line.runs.last()
    listing = small_listing(10)
    new = Defects.of({"id": ["N"], "source_line": [9], "distance_m": [64], "depth_percent": [50], "length_mm": [30]})
    columns = {key: np.r_[column, getattr(new, key)] for key, column in vars(listing.defects).items()}
    later = InspectionRun(pipeline=line, name="Third", inspection_date=date(2022, 5, 1), depth_tolerance_percent=10)
    run_create(actor=engineer, run=later, listing=Listing.arranged(Defects.of(columns), listing.welds, listing.others))
    comparison_create(actor=engineer, earlier=earlier, later=later)
    case = run(draft(line, engineer, "hydraulics", "Low", friction_model="blasius_altshul"), engineer)
    given = {"run": later.pk, "earlier_run": earlier.pk, "hydraulic_study": case.study_id}
    revision = run(draft(line, engineer, KIND, "Both", **given), engineer)
    found = {each.code: each for each in revision.definition.notices(revision)}
    assert found["case_understates"].urgent
    # Half of 9.52 mm in four years.
    assert "new: 1, at up to 1.19 mm a year" in found["unmatched_may_be_faster"].text
