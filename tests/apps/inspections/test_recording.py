import pytest
from django.urls import reverse

from apps.equipment.models import Location
from apps.inspections.models import Reading
from tests.forms import errors_of, submit
from tests.plant import change


@pytest.fixture
def client(inspector, signed_in):
    return signed_in(inspector)


def boxes(**by_name):
    return {f"location_{Location.objects.get(name=name.replace('_', '-')).pk}": text for name, text in by_name.items()}


def test_an_inspection_has_a_grade_for_each_mechanism_looked_for(client, vessel):
    typed = {
        "date": "02/05/2024",
        "grade_thinning": "a",
        "grade_external_corrosion": "d",
        "techniques": ["ut_spot", "vt"],
    }
    response = submit(client, reverse("inspection-add", args=[vessel.pk]), **typed)
    assert vessel.inspections.first().grades == {"thinning": "a", "external_corrosion": "d"}
    page = client.get(response["Location"]).text
    assert "Thinning A, External corrosion D" in page
    assert "Visual examination, Spot ultrasonic thickness" in page


def test_grades_apply_to_all_components_or_to_some_but_not_both_or_neither(client, vessel):
    address, nozzle = reverse("inspection-add", args=[vessel.pk]), vessel.components.get(name="N1").pk
    for typed in ({"covers_all": ""}, {"components": [nozzle]}):
        assert list(errors_of(submit(client, address, date="02/05/2024", **typed))) == ["components"]
    assert vessel.inspections.count() == 1


def test_a_booked_inspection_is_not_history(client, vessel):
    assert "future" in errors_of(submit(client, reverse("inspection-add", args=[vessel.pk]), date="01/01/2199"))["date"]


def test_a_campaign_saves_the_boxes_that_are_filled_once(client, vessel):
    for _twice in range(2):
        submit(client, vessel.url("campaign"), date="01/01/2025", **boxes(S_1="18,125", N1="10.5"))
    saved = Reading.objects.filter(date="2025-01-01").values_list("location__name", "thickness_mm")
    assert sorted(saved) == [("N1", 10.5), ("S-1", 18.125)]


@pytest.mark.parametrize("typed", ["0", "-3", "18mm"])
def test_one_bad_reading_saves_none_and_loses_nothing(client, vessel, typed):
    response = submit(client, vessel.url("campaign"), date="01/01/2025", **boxes(S_1="18,1", S_2=typed))
    assert list(errors_of(response)) == list(boxes(S_2=""))
    assert 'value="18,1"' in response.text
    assert Reading.objects.count() == 4


def test_the_table_of_locations_gives_rates_and_life_most_urgent_first(client, vessel):
    rows = {row["location"]: row for row in client.get(vessel.url("thickness")).context["survey"].rows}
    # P Ro / (SE + 0.4 P) = 2 x 770 / 138.8
    required = 11.0951
    assert [name for name in rows if name != "N1"] == ["S-1", "S-2"]
    assert rows["N1"]["status"] == "never_measured"
    assert rows["S-1"]["corrosion_rate_mm_per_year"] == pytest.approx(0.2)
    assert rows["S-1"]["remaining_life_years"] == pytest.approx((18.4 - required) / 0.2, rel=1e-4)


def test_doubtful_readings_are_flagged_and_a_thin_one_still_counts(client, vessel):
    submit(client, vessel.url("campaign"), date="01/01/2025", confirmed="on", **boxes(S_1="0.72", S_2="190"))
    assert "Below minimum" in client.get(vessel.url("thickness")).text
    page = client.get(Location.objects.get(name="S-2").get_absolute_url()).text
    assert "Outlier" in page
    assert 'aria-label="Thickness of S-2 against time"' in page


def test_a_wall_that_cannot_be_analysed_says_why_and_shows_no_figure(client, vessel, engineer):
    change(vessel, engineer, allowable_stress_mpa=None)
    response = client.get(vessel.url("thickness"))
    assert "Allowable stress is required unless a minimum thickness is given." in response.text
    assert {row["status"] for row in response.context["survey"].rows} == {"not_analysed", "never_measured"}
    assert response.context["summary"] is None


@pytest.mark.parametrize(
    ("day", "typed", "asks"),
    [
        ("01/01/2025", "19,4", "Thicker than the 18.4 mm of 2024-01-01."),
        ("01/01/2025", "8,1", "Below the minimum of 11.1 mm."),
        ("01/01/2025", "181", "Far above the furnished 20 mm."),
        ("01/01/2024", "18,3", "Another reading is on record for that day."),
        ("01/01/2006", "19,9", "Dated before its first service, 2016-01-01."),
    ],
)
def test_a_doubtful_reading_is_saved_only_once_confirmed(client, vessel, day, typed, asks):
    single = reverse("reading-add", args=[Location.objects.get(name="S-1").pk])
    assert asks in errors_of(submit(client, single, date=day, thickness_mm=typed))["thickness_mm"]
    response = submit(client, vessel.url("campaign"), date=day, **boxes(S_1=typed))
    assert (asks in response.text, 'name="confirmed"' in response.text, Reading.objects.count()) == (True, True, 4)
    submit(client, vessel.url("campaign"), date=day, confirmed="on", **boxes(S_1=typed))
    assert Reading.objects.count() == 5
