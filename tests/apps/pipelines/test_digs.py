import re
from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone, translation

from apps.core.dues import SOURCES
from apps.core.models import Change
from apps.core.services import record_save
from apps.pipelines.digs import accuracy
from apps.pipelines.digs.opening import Target, digs_open
from apps.pipelines.metal_loss import layers
from apps.pipelines.metal_loss.features import Features
from apps.pipelines.models import Dig, DigRepair, InspectionRun, Pipeline
from apps.pipelines.runs.services import run_create
from apps.reports.printing import document_of
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds
from tests.forms import errors_of
from tests.studies import draft, run

WELDS = [0, 12.1, 23.4, 35.9, 46.2, 58.3, 69.1, 81.4, 90.6, 103.3, 114.1, 126.5, 136.2, 148.1, 159.3, 172, 182.4, 194.5]
# An id, a distance, a depth and a length. The first three are in the joint from 35.9 to 46.2 m.
ROWS = [("<b>A", 38, 75, 100), ("B", 44, 72, 80), ("SMALL", 44.5, 12, 20), ("C", 95, 74, 60), ("FINE", 150, 15, 20)]


@pytest.fixture(autouse=True)
def _no_charts(monkeypatch):
    monkeypatch.setattr(layers, "render_chart", lambda *_: "")
    monkeypatch.setattr(accuracy.charts, "render_chart", lambda *_: "")


@pytest.fixture
def line(site, engineer):
    pipe = {"outside_diameter_mm": 600, "wall_thickness_mm": 10, "grade": "x52", "design_factor": 0.72}
    made = Pipeline(site=site, tag="P", length_m=300, maop_mpa=6, corrosion_rate_mm_per_year=0.1, **pipe)
    return record_save(actor=engineer, record=made)


def add_run(line, actor, year=2020, shift=0, welds=WELDS):
    ids, distances, depths, lengths = zip(*ROWS, strict=True)
    defects = {"id": ids, "distance_m": [each + shift for each in distances], "depth_percent": depths}
    defects |= {"length_mm": lengths, "clock_hours": [4.5] * 5, "surface": ["external"] * 5}
    welds = {"distance_m": [each + shift for each in welds], "joint": [f"J{each}" for each in range(len(welds))]}
    others = {
        "distance_m": [5, 40, 120],
        "kind": ["fitting", "dent", "fitting"],
        "description": ["Valve", "Dent", "Tee"],
    }
    made = InspectionRun(pipeline=line, name=str(year), inspection_date=date(year, 5, 1), depth_tolerance_percent=10)
    listing = Listing.arranged(Defects.of(defects), Welds.of(welds), Others.of(others))
    return run_create(actor=actor, run=made, listing=listing)


@pytest.fixture
def dig(line, engineer):
    return digs_open(actor=engineer, run=add_run(line, engineer), targets=[Target([0, 1], "immediate")])[0]


def warned(revision):
    return {each["code"]: each.get("count") for each in revision.records["warnings"]}


def test_from_a_dig_list_to_the_ditch_and_into_the_next_studies(line, engineer, inspector, auditor, signed_in):
    study = draft(line, engineer, "metal-loss", run=add_run(line, engineer).pk)
    first, office, field = run(study, engineer), signed_in(engineer), signed_in(inspector)
    opening = first.page_url("open-digs")
    assert opening in office.get(first.page_url("dig-list")).text
    assert field.post(opening, {"all": ""}).status_code == 403
    assert "Tick the features" in office.post(opening, {}).text

    office.post(opening, {"features": [0], "due_date": "2031-02-01"})
    office.post(opening, {"all": ""})
    office.post(opening, {"all": ""})
    dig, other = line.digs.all()
    assert [(each["id"], each["is_listed"]) for each in dig.defects] == [("<b>A", True), ("B", True), ("SMALL", False)]
    assert (dig.joint, dig.reference_m, dig.state, dig.due_date) == ("J3", 35.9, "open", timezone.localdate())
    assert Change.objects.of(dig).first().after == {"defect_ids": "<b>A, B"}
    assert [each.url for each in SOURCES["digs"].of_site(line.site)] == [each.url("detail") for each in (dig, other)]
    first.refresh_from_db()
    assert not first.is_stale

    size = {"date": "03/06/2021", "outcome": "measured", "wall_thickness_mm": "10"}
    measure = reverse("digmeasurement-add", args=[dig.pk])
    field.post(measure, size | {"defect": "<b>A", "depth_mm": "8,6", "length_mm": "110"})
    field.post(measure, size | {"defect": "B", "profile": "0\t0\n30\t4,5\n90\t0"})
    sleeve = {"kind": "sleeve", "date": "2021-06-04", "start_offset_m": "1,5", "end_offset_m": "2,8"}
    field.post(reverse("digrepair-add", args=[dig.pk]), sleeve)
    first.refresh_from_db()
    assert first.is_stale
    assert Dig.objects.get(pk=dig.pk).state == "started"
    page = signed_in(auditor).get(dig.get_absolute_url()).text
    assert "Measured 86 % deep, reported 75 %" in page
    assert "Beyond the tool" in page
    assert "<b>A" not in page
    assert "Record a repair" not in page
    listed = office.get(f"{line.url('dig-measurements')}?export=csv&sort=error").text.splitlines()[1:]
    assert [row.split(",")[4:8] for row in listed] == [
        ["72", "45", "-27", "Exceeded: shallower"],
        ["75", "86", "11", "Exceeded: deeper"],
    ]

    second = run(study, engineer)
    features = Features(second)
    assert features["id"].tolist() == ["B", "SMALL", "C", "FINE"]
    assert (features["depth_percent"][0], features["length_mm"][0]) == (55, 90)
    assert warned(second) == {"not_assessed": 1, "part_of_reach": None, "repaired": 1, "measured": 1}
    assert "(type B). No longer assessed." in office.get(second.get_absolute_url()).text
    [row] = office.get(f"{second.page_url('dug')}?export=csv&fate=sleeve").text.splitlines()[1:]
    assert row.startswith("<b>A,38,DIG-001,2021-06-04,")
    assert "superseded" in office.post(opening, {"all": ""}).text

    by_area = run(draft(line, engineer, "metal-loss", "Area", run=dig.run_id, model="effective_area"), engineer)
    assert Features(by_area)["effective_length_mm"][0] == 90

    # The later odometer reads 6 m more, and its run has never been compared with the first.
    later = run(draft(line, engineer, "metal-loss", "Later", run=add_run(line, engineer, 2024, 6).pk), engineer)
    assert Features(later)["id"].tolist() == ["B", "SMALL", "C", "FINE"]
    assert warned(later)["repaired"] == 1

    field.post(reverse("digrepair-add", args=[dig.pk]), sleeve | {"kind": "recoating", "end_offset_m": "10"})
    assert [each.key for each in SOURCES["digs"].of_site(line.site)] == [f"dig-{other.pk}"]
    closed = office.get(f"{line.url('digs')}?export=csv&status=closed&q=b&sort=-priority").text.splitlines()[1:]
    assert [row.split(",")[:3] for row in closed] == [["DIG-001", "Closed", "Immediate"]]
    field.post(DigRepair.objects.get(kind="recoating").url("delete"))
    assert Dig.objects.get(pk=dig.pk).state == "started"


def test_the_sheet_says_where_to_dig_in_both_languages(dig):
    html = document_of("dig_sheet", dig).html().replace("\N{NO-BREAK SPACE}", " ")
    # 38 − 35.9 and 46.2 − 38; the valve is at 5 m and the tee at 120 m.
    for text in ("2.1 m", "8.2 m", "04:30", "J3", ">10.3<", ">12.5<", "30.9 m downstream", "84.1 m upstream", "Dent"):
        assert text in html
    assert "<b>A" not in html
    with translation.override("fr"):
        french = document_of("dig_sheet", dig).html()
    assert "2,1\N{NO-BREAK SPACE}m" in french
    assert "," not in "".join(re.findall("<(?:rect|line)[^>]*>", french))


def test_the_reference_is_never_across_a_missed_weld_and_needs_no_weld(line, engineer):
    for year, welds, reference, text in (
        (2020, [12.1, 23.4, 46.2], 46.2, "tool missed"),
        (2021, [], 44, "no weld here"),
    ):
        made = add_run(line, engineer, year, welds=welds)
        [dig] = digs_open(actor=engineer, run=made, targets=[Target([1], "monitor")])
        assert dig.reference_m == reference
        assert text in document_of("dig_sheet", dig).html()


def test_what_cannot_be_right_is_refused_at_its_field(dig, inspector, signed_in):
    client = signed_in(inspector)
    size = {"defect": "B", "date": "2021-06-03", "outcome": "measured", "wall_thickness_mm": "10"}
    size |= {"depth_mm": "5", "length_mm": "80"}
    absent = {"outcome": "sound_wall", "depth_mm": "", "length_mm": ""}
    repair = {"kind": "sleeve", "date": "2021-06-04", "start_offset_m": "1", "end_offset_m": "3"}
    wrong = [
        ("digmeasurement", "defect", {"defect": "C"}),
        ("digmeasurement", "date", {"date": "2020-04-30"}),
        ("digmeasurement", "date", {"date": str(timezone.localdate() + timedelta(2))}),
        ("digmeasurement", "depth_mm", {"depth_mm": "10.5"}),
        ("digmeasurement", "depth_mm", {"depth_mm": ""}),
        ("digmeasurement", "wall_thickness_mm", {"wall_thickness_mm": "100"}),
        ("digmeasurement", "wall_thickness_mm", absent | {"wall_thickness_mm": "7"}),
        ("digmeasurement", "wall_thickness_mm", absent | {"wall_thickness_mm": ""}),
        ("digmeasurement", "depth_mm", absent | {"depth_mm": "5"}),
        *(
            ("digmeasurement", "profile", {"profile": each})
            for each in ("0;0\n40;3\n80;0", "0;0\n20;5\n40;0", "0;0\n90;5\n80;0", "0;0\nx;5", "0;5", "0;0\n80;11")
        ),
        ("digrepair", "end_offset_m", {"end_offset_m": "0.5"}),
        ("digrepair", "end_offset_m", {"end_offset_m": "3000"}),
        ("digrepair", "start_offset_m", {"start_offset_m": "13", "end_offset_m": "15"}),
    ]
    for kind, name, values in wrong:
        sent = (size if kind == "digmeasurement" else repair) | values
        assert list(errors_of(client.post(reverse(f"{kind}-add", args=[dig.pk]), sent))) == [name], values
    assert not dig.measurements.exists()
    assert not dig.repairs.exists()


def test_the_api_opens_digs_and_records_in_them(line, engineer, inspector, outsider, api):
    revision = run(draft(line, engineer, "metal-loss", run=add_run(line, engineer).pk), engineer)
    office, field, asked = api(engineer), api(inspector), {"revision": revision.pk}
    assert field.post("/api/v1/digs/", asked, format="json").status_code == 403
    assert list(api(outsider).post("/api/v1/digs/", asked, format="json").json()) == ["revision"]
    for off_the_list in (4, 99):
        refused = office.post("/api/v1/digs/", asked | {"features": [off_the_list]}, format="json")
        assert list(refused.json()) == ["features"]
    one, other = office.post("/api/v1/digs/", asked | {"due_date": "2031-01-01"}, format="json").json()
    assert (other["number"], other["due_date"], other["priority"]) == (2, "2031-01-01", "immediate")

    found = {"dig": other["id"], "defect": "C", "date": "2021-01-01", "outcome": "nothing_found"}
    made = field.post("/api/v1/dig-measurements/", found, format="json")
    assert made.status_code == 201
    assert list(field.post("/api/v1/dig-measurements/", found, format="json").json()) == ["defect"]
    assert "dig" in field.patch(f"/api/v1/dig-measurements/{made.json()['id']}/", {"dig": one["id"]}).json()
    assert [each["id"] for each in office.get("/api/v1/digs/?state=closed").json()["results"]] == [other["id"]]
    assert list(office.patch(f"/api/v1/digs/{other['id']}/", {"is_cancelled": True}).json()) == ["is_cancelled"]
    assert office.delete(f"/api/v1/digs/{other['id']}/").status_code == 400
    assert office.patch(f"/api/v1/digs/{one['id']}/", {"is_cancelled": True}).json()["state"] == "cancelled"

    # The cancelled dig can be opened again at once; the fruitless one when a study still lists its defect.
    assert [each["joint"] for each in office.post("/api/v1/digs/", asked, format="json").json()] == ["J3"]
    again = run(revision.study, engineer)
    assert warned(again)["not_confirmed"] == 1
    assert [each["joint"] for each in office.post("/api/v1/digs/", {"revision": again.pk}, format="json").json()] == [
        "J8"
    ]


def test_a_defect_that_the_tool_did_not_report_is_assessed_until_it_is_repaired(dig, line, engineer, signed_in):
    client, measure = signed_in(engineer), reverse("digmeasurement-add", args=[dig.pk])
    size = {"defect": "N1", "date": "2021-06-03", "outcome": "measured", "wall_thickness_mm": "10"}
    size |= {"depth_mm": "7,7", "length_mm": "200", "offset_m": "0,2", "clock_position": "6h15"}
    for name, value in (("offset_m", ""), ("offset_m", "40"), ("clock_position", "15:70")):
        assert list(errors_of(client.post(measure, size | {name: value}))) == [name]
    assert set(errors_of(client.post(measure, size | {"defect": "B"}))) == {"offset_m", "clock_position"}
    client.post(measure, size)
    for address in (dig.get_absolute_url(), line.url("dig-measurements"), dig.measurements.get().url("edit")):
        assert "Not reported by the tool" in client.get(address).text

    study = draft(line, engineer, "metal-loss", run=dig.run_id)
    first = run(study, engineer)
    keys = ("id", "distance_m", "joint", "depth_percent", "length_mm", "clock_hours", "category")
    assert [Features(first)[key][0] for key in keys] == ["DIG-001/N1", 36.1, "J3", 87, 200, 6.25, "immediate"]
    assert warned(first)["unreported"] == 1
    for page in (first.get_absolute_url(), first.page_url("feature", 0), first.page_url("dug")):
        assert "DIG-001/N1" in client.get(page).text
    assert client.get(first.page_url("open-digs")).context["rows"][0][2] == dig
    assert client.post(first.page_url("open-digs"), {"all": ""}).status_code == 302

    # The later tool misses it too.
    later = draft(line, engineer, "metal-loss", "Later", run=add_run(line, engineer, 2024, 6).pk)
    assert "measured_not_found" in warned(run(later, engineer))

    sleeve = {"kind": "sleeve", "date": "2021-06-04", "start_offset_m": "1,5", "end_offset_m": "9"}
    client.post(reverse("digrepair-add", args=[dig.pk]), sleeve)
    assert Dig.objects.get(pk=dig.pk).state == "started"
    client.post(reverse("digrepair-add", args=[dig.pk]), sleeve | {"start_offset_m": "0", "end_offset_m": "0,6"})
    assert Dig.objects.get(pk=dig.pk).state == "closed"
    assert Features(run(study, engineer))["id"].tolist() == ["C", "FINE"]
