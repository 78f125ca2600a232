import io

import numpy as np
import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from apps.core.services import record_delete, record_save
from apps.jobs.models import Job
from apps.jobs.runner import job_run
from apps.pipelines.hydraulics import working
from apps.pipelines.hydraulics.charts import outline
from apps.pipelines.hydraulics.loads import pressure_at
from apps.pipelines.models import ElevationProfile, Pipeline, PumpSet, Segment, Station
from apps.reports.printing import document_of
from apps.studies.models import Study, StudyRevision
from pressureguard.engine import calculate
from tests.engine.reference import assert_matches, case_names, load_case
from tests.forms import errors_of, submit
from tests.plant import change
from tests.studies import draft, run, run_job

OB1 = load_case("hydraulics/ob1-line-colebrook")


def describe_ob1(site, actor):
    """The registry of the reference case. Its last wall is the line's own."""
    given, start = dict(OB1["input"]), 0
    segments, points, stations = (given.pop(key) for key in ("segments", "elevation_profile", "stations"))
    pipe = {"length_m": 542512.812, "wall_thickness_mm": segments[-1]["wall_thickness_mm"], "grade": "x52"}
    line = record_save(actor=actor, record=Pipeline(site=site, tag="OB1", maop_mpa=7, **pipe, **given))
    record_save(actor=actor, record=ElevationProfile(pipeline=line, points=points))
    for each in segments[:-1]:
        reach = {"start_m": start, "end_m": (start := round(start + each["length_m"], 3))}
        record_save(actor=actor, record=Segment(pipeline=line, wall_thickness_mm=each["wall_thickness_mm"], **reach))
    for each in stations:
        own = {key: value for key, value in each.items() if not key.endswith("_pumps")}
        station = record_save(actor=actor, record=Station(pipeline=line, **own))
        for key in each.keys() - own.keys():
            record_save(actor=actor, record=PumpSet(station=station, duty=key.removesuffix("_pumps"), **each[key]))
    return line


@pytest.fixture
def line(site, engineer):
    return describe_ob1(site, engineer)


def at(line, name, **values):
    return {str(line.stations.get(name=name).pk): values}


def test_the_registry_gives_the_reference_case_and_a_trip_is_compared_with_it(line, engineer, auditor, signed_in):
    normal = run(draft(line, engineer, "hydraulics", "Normal"), engineer)
    assert_matches(normal.result, OB1)
    assert normal.headline == "Up to 69.44\xa0bar at 1800\xa0m³/h · the pumps cannot deliver it"
    # The published check: 60 km after SP1Bis.
    loads = [pressure_at(normal, [250324.015], blocked=each)[0] for each in (False, True)]
    assert loads == pytest.approx([4.63, 6.66], abs=0.005)

    stopped = f"parameters.stations.{line.stations.get(name='SP2').pk}.is_stopped"
    typed = {stopped: "on", "parameters.flow_rate_m3_per_hour": "945,5", "parameters.reference": normal.study_id}
    typed["parameters.friction_model"] = "blasius_altshul"
    adding = reverse("study-add", args=["hydraulics", "pipeline", line.pk])
    submit(signed_in(engineer), adding, name="<b>Trip", run="1", **typed)
    job_run(Job.objects.first().pk)
    trip = StudyRevision.objects.first()
    assert [each["length_m"] for each in trip.result["sections"]] == [189829, 305895.582, 46788.23]

    client = signed_in(auditor)
    pages = {name: client.get(trip.page_url(name)).text for name in trip.definition.pages}
    assert not any("<b>Trip" in each for each in pages.values())
    assert "SP2 (stopped)" in pages["comparison"]
    # Just before SP2, where the normal flow arrives at 1 bar.
    rise = 10 * pressure_at(trip, [350853.582])[0] - 1
    assert f"Trip · Revision 1” is higher by up to {rise:.4g}\xa0bar, at 350\u202f854\xa0m." in pages["comparison"]
    assert "882.6" in client.get(normal.page_url("sections")).text
    assert client.get(trip.page_url("section", 3)).status_code == 404
    exported = client.get(f"{normal.page_url('profile')}?export=csv&sort=-pressure_mpa&to_m=189829").text.splitlines()
    assert [row.split(",")[:2] for row in exported[1:]] == [["0", "SP1"], ["189829", "SP1Bis"], ["189829", "SP1"]]

    book = client.get(reverse("document-download", args=["study", trip.pk, "xlsx"])).content
    book = CalamineWorkbook.from_filelike(io.BytesIO(book))
    assert book.get_sheet_by_name("Comparison").to_python()[1] == ["Flow rate (m³/h)", 945.5, 1800, -854.5]
    printed = document_of("study", trip).html()
    assert all(text in printed for text in ("Compared with Normal", "Not covered: surge", "Blasius and Altshul"))
    assert "Normal flow" not in printed
    assert "802.3\xa0kg/m³" in printed


def test_only_what_it_read_makes_it_stale_and_a_case_replaces_the_registry(line, engineer):
    change(line.stations.get(name="SP3"), engineer, discharge_pressure_mpa=7.5)
    cases = at(line, "SP1", main_pump_count=4) | at(line, "SP2", suction_pressure_mpa=0.3)
    study = draft(line, engineer, "hydraulics", stations=cases)
    revision = run(study, engineer)
    assert revision.result["sections"][0]["station"]["status"] == "ok"
    assert revision.result["sections"][1]["arrival_pressure_mpa"] == pytest.approx(0.3)
    assert study.definition.notices(revision)[0].text == "The flowing pressure exceeds the line's MAOP."

    change(line, engineer, name="Haoud El Hamra to Béjaïa", corrosion_rate_mm_per_year=0.1)
    assert not revision.changed_facts.exists()
    change(PumpSet.objects.first(), engineer, count=5)
    assert [each.after for each in revision.changed_facts.all()] == [{"count": 5}]
    change(study, engineer, parameters={"stations": cases | at(line, "SP3", takes_required_discharge=True)})
    record_delete(actor=engineer, record=line.stations.get(name="SP1"))
    sections = run(study, engineer).result["sections"]
    assert (sections[0]["station"]["name"], sections[3]["discharge_pressure_mpa"]) == ("OB1", pytest.approx(6.198482))


def test_a_refusal_shows_at_its_field_or_leads_to_its_record(line, engineer, signed_in):
    client, cases = signed_in(engineer), at(line, "SP3", discharge_pressure_mpa=3)
    study = draft(line, engineer, "hydraulics", stations=cases)

    def refused():
        assert run_job(study, engineer).state == "failed"
        return client.get(study.url("edit"))

    # 576.45 m of rise and 198.66 m of loss, at 802.3 kg/m3.
    [(field, text)] = errors_of(refused()).items()
    assert (field, text[:28]) == (
        f"parameters.stations.{min(cases)}.discharge_pressure_mpa",
        "Must be at least 6.0985 MPa:",
    )
    station = line.stations.get(name="SP1")
    record_delete(actor=engineer, record=station.pump_sets.get(duty="main"))
    assert not Study.objects.get().refusals
    assert f'<a href="{station.get_absolute_url()}">SP1 · Main pumps</a> — Must be given' in refused().text
    change(line, engineer, density_kg_per_m3=None)
    assert errors_of(refused()) == {"parameters.density_kg_per_m3": "Is required."}
    change(line, engineer, product="gas")
    assert "The line carries gas." in refused().text


@pytest.mark.parametrize("name", [name for name in case_names("hydraulics") if "refuse" not in name])
def test_every_line_of_the_working_can_be_redone(name):
    given = {"stations": [{"distance_m": 0}], "minor_loss_fraction": 0.02} | load_case(name)["input"]
    for pumps in (each[key] for each in given["stations"] for key in each if key.endswith("_pumps")):
        pumps |= {"count": 1, "arrangement": "series"} | pumps
    revision = StudyRevision(input=given, result=calculate("hydraulics", given))
    for sheets_of, key in ((working.segment_sheets, "segments"), (working.section_sheets, "stations")):
        for index in range(len(given[key])):
            steps = [step for sheet in sheets_of(revision, index) for step in sheet.steps]
            assert [step.label for step in steps if not step.agrees] == []
            assert len({step.key for step in steps}) == len(steps) > 15


def test_a_long_profile_is_drawn_with_few_points_and_all_its_peaks():
    values = np.random.default_rng(1).random(20_000)
    values[[777, 12_345]] = 9, -9
    kept = outline(np.arange(20_000.0), values)
    assert len(kept) <= 1604
    assert {0, 777, 12_345, 19_999} <= set(kept.tolist())
