import numpy as np
import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from apps.core.dues import SOURCES
from apps.core.services import record_save
from apps.demo.pipelines import ob1_load
from apps.pipelines.models import Pipeline
from apps.pipelines.pipe import pipe_at
from apps.pipelines.profiles import points_in
from apps.pipelines.runs.storage import listing_of
from tests.examples.pipelines import line_of
from tests.forms import errors_of, submit
from tests.importing import counts, imported, previewed, rejected, upload_of

METRES = {"distance_m": "m", "elevation_m": "m"}


@pytest.fixture
def line(site, engineer):
    return line_of(site, engineer)


def test_a_line_is_described_on_its_pages(site, engineer, signed_in):
    client = signed_in(engineer, "fr")
    facts = {
        "tag": "GZ1",
        "length_m": "12 000",
        "outside_diameter_mm": "508",
        "wall_thickness_mm": "7,92",
        "maop_mpa": "70",
    }
    assert list(errors_of(submit(client, f"/sites/{site.pk}/pipelines/add/", **facts))) == ["grade"]
    submit(client, f"/sites/{site.pk}/pipelines/add/", grade="x60", **facts)
    line = Pipeline.objects.get()
    assert (line.maop_mpa, line.wall_thickness_mm, client.get("/search/?q=gz").url) == (
        7,
        7.92,
        line.get_absolute_url(),
    )

    address = f"{line.url('elevation')}add/"
    short = errors_of(submit(client, address, pasted="0\t100\n11\t90,5", distance_unit="km", elevation_unit="m"))
    assert "12\u202f000" in short["pasted"]
    submit(
        client,
        address,
        file=upload_of("PK (km);Altitude (m)\n0;100\n4,5;180,5\n12;90"),
        distance_unit="m",
        elevation_unit="m",
    )
    assert line.elevation_points[1] == {"distance_m": 4500, "elevation_m": 180.5}
    assert "<svg role" in client.get(line.url("elevation")).text

    submit(client, f"{line.url('stations')}add/", name="SP1", distance_m="0", regulation="speed")
    address, pumps = (
        f"{line.stations.get().get_absolute_url()}pump-sets/add/",
        {"duty": "main", "arrangement": "series"},
    )
    for typed in ("", "600\t290\n800", "600\t250\n2000\t290"):
        assert list(errors_of(submit(client, address, curve_points=typed, **pumps))) == ["curve_points"]
    submit(client, address, curve_points="600\t290\n2000;250,5", **pumps)
    made = line.stations.get().pump_sets.get()
    assert made.curve_points[1] == {"flow_rate_m3_per_hour": 2000, "head_m": 250.5}
    assert submit(client, made.url("edit"), **pumps).status_code == 302
    history = signed_in(engineer).get(line.url("history")).context["table"]
    assert [row.record.record_kind for row in history.rows] == ["Pump set", "Station", "Elevation profile", "Pipeline"]


def test_the_api_refuses_parts_that_do_not_fit(line, engineer, api):
    client, own = api(engineer), {"pipeline": line.pk}
    segment, profile = own | {"wall_thickness_mm": 8}, f"elevation-profiles/{line.profiles.get().pk}"
    cliff = [{"distance_m": at, "elevation_m": height} for at, height in ((0, 0), (10, 50), (2000, 0))]
    for method, route, values, key in [
        ("post", "segments", segment | {"start_m": 400, "end_m": 900}, "start_m"),
        ("post", "segments", segment | {"start_m": 500, "end_m": 2001}, "end_m"),
        ("post", "segments", segment | {"start_m": 500, "end_m": 900, "wall_thickness_mm": 200}, "wall_thickness_mm"),
        ("post", "stations", own | {"name": "PS2", "distance_m": 2000}, "distance_m"),
        ("patch", f"pipelines/{line.pk}", {"length_m": 450}, "length_m"),
        ("patch", f"pipelines/{line.pk}", {"maop_mpa": 60}, "maop_mpa"),
        ("patch", profile, {"points": cliff}, "points"),
        ("patch", profile, {"points": [[0, 1], [2000, 1]]}, "points"),
        ("patch", profile, {"points": [{"distance_m": "0", "elevation_m": None}] * 2}, "points"),
    ]:
        response = getattr(client, method)(f"/api/v1/{route}/", values)
        assert (response.status_code, list(response.json())) == (400, [key]), values
    assert client.get(f"/api/v1/pump-sets/?pipeline={line.pk}").json()["count"] == 1
    assert client.delete(f"/api/v1/pipelines/{line.pk}/").status_code == 400, "its runs rest on it"


def test_a_wall_schedule_is_imported_and_gives_the_pipe_at_any_distance(line, engineer, signed_in):
    text = "From (km);To (km);Wall (in);Grade\n1;1.5;0.25;X42\n1.4;1.8;0.25;X42\n0.4;0.6;0.25;X60"
    source = imported(engineer, line.site, "segments", text)
    assert (counts(source), list(rejected(source))) == ({"Segments": 1}, [3, 4])
    pipe = pipe_at(line, np.array([-1, 499, 500, 1000, 1500, 2100]))
    assert pipe.wall_thickness_mm.tolist() == [9.52, 9.52, 7.13, 6.35, 7.13, 7.13]
    assert pipe.smys_mpa.tolist() == [358.5, 358.5, 358.5, 289.6, 358.5, 358.5]
    exported = signed_in(engineer, "fr").get(f"{line.url('segments')}?export=csv").content
    translation.activate("en")
    again = previewed(engineer, line.site, "segments", exported)
    assert (counts(again), counts(again, "known")) == ({}, {"Segments": 2})


def test_the_decree_s_intervals_never_apply_to_a_line(site, engineer, signed_in):
    def legal_dates():
        return sorted(each.key for source in SOURCES.values() for each in source.of_site(site))

    assert site.rules == "decree_21_261"
    before = legal_dates()
    line = line_of(site, engineer)
    line.in_service_date = "1959-11-10"
    record_save(actor=engineer, record=line)
    assert before
    assert legal_dates() == before
    for page in ("compliance", "calendar", "equipment"):
        assert line.tag not in signed_in(engineer).get(site.url(page)).text


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("0\t100\n2000\tabc", "Line 2"),
        ("0\t100\n1000\n2000\t50", "Line 2: A distance or an elevation is missing"),
        ("0;100\n1,250;50", "Decimal mark"),
        ("1;0;100\n2;2000;50", "two columns"),
    ],
)
def test_a_profile_that_cannot_be_read_says_why(text, says):
    with pytest.raises(ValidationError, match=says):
        points_in(text.encode(), METRES)


@pytest.mark.parametrize("text", ["0 30.48\n304.8 60.96", "Point,Elevation [ft],Distance [ft]\nA,100,0\nB,200,1000"])
def test_profiles_with_and_without_headers(text):
    assert [tuple(each.values()) for each in points_in(text.encode(), METRES)] == [(0, 30.48), (304.8, 60.96)]


def test_the_example_line_is_credited_and_its_generated_runs_say_so(organisation, engineer, signed_in):
    line, client = ob1_load(actor=engineer, organisation=organisation), signed_in(engineer)
    assert "Hedhoud and Kadri" in client.get(line.get_absolute_url()).text
    assert [each.pump_sets.count() for each in line.stations.all()] == [2, 1, 2, 2]
    printed = listing_of(line.runs.get(is_generated=False)).defects
    row = printed.id.tolist().index("45414")
    assert (len(printed), printed.distance_m[row], printed.depth_percent[row]) == (30, 489178.572, 78)
    comparison = line.comparisons.get()
    for page in (comparison.get_absolute_url(), comparison.later.url("defects")):
        assert "made up by a program" in client.get(page).text
    assert comparison.summary["mean_rate_mm_per_year"] == pytest.approx(0.14, abs=0.01)
