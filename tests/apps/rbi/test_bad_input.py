"""An error never becomes a number."""

from datetime import date

import pytest

from apps.core.services import record_save
from apps.equipment.models import Equipment
from apps.equipment.services import equipment_copy
from apps.rbi import services
from apps.rbi.models import Assessment
from tests.forms import errors_of, submit
from tests.plant import change, run_assessment


def records_of(vessel):
    nozzle = vessel.components.get(name="N1")
    return {"site": vessel.site, "unit": vessel.unit, "loop": vessel.loop, "equipment": vessel, "nozzle": nozzle}


def obstacles(job):
    return [each for failure in job.presented_result["failures"] for each in failure["obstacles"]]


@pytest.mark.parametrize(
    ("owner", "field", "value", "components", "says"),
    [
        ("equipment", "design_pressure_mpa", None, [], "Design pressure is required."),
        ("equipment", "in_service_date", None, [], "is required"),
        ("equipment", "loop", None, [], "is required"),
        ("equipment", "component_mass_kg", None, [], "is required"),
        ("equipment", "external_driver", "", [], "is required"),
        ("equipment", "yield_strength_mpa", 500, None, "at least the yield strength, 500 MPa"),
        ("equipment", "design_pressure_mpa", 60, ["Shell", "N1"], "53.13"),
        ("equipment", "mitigation", "blowdown", [], "isolation class A or B"),
        ("equipment", "inventory_mass_kg", 10, [], "3000 kg"),
        ("nozzle", "furnished_thickness_mm", None, [], "is required"),
        ("nozzle", "inside_diameter_mm", 4, [], "twice the furnished thickness, 22 mm"),
        ("nozzle", "outside", "", [], "is required"),
        ("loop", "estimated_rate_mm_per_year", None, ["N1"], "no measured rate"),
        ("loop", "fluid", "", [], "is required"),
        ("unit", "people", None, [], "is required"),
        ("unit", "people", 20_000, [], "one person per square metre"),
        ("site", "injury_usd", None, [], "financial risk"),
    ],
)
def test_the_job_names_the_record_field_and_component(vessel, engineer, owner, field, value, components, says):
    record = change(records_of(vessel)[owner], engineer, **{field: value})
    job = run_assessment(vessel, engineer)
    [obstacle] = obstacles(job)
    assert (job.state, Assessment.objects.count()) == ("failed", 0)
    assert obstacle["url"] == record.url("edit")
    assert says in obstacle["message"]
    if components is not None:
        assert (obstacle["field"], obstacle["components"]) == (field, components)


def test_the_checklist_of_new_equipment_lists_every_blank_as_a_link(site, engineer, signed_in):
    bare = record_save(actor=engineer, record=Equipment(unit=site.units.get(), tag="V-2", kind="piping"))
    change(site, engineer, target_damage_factor=None, target_financial_risk_usd_per_year=None)
    client = signed_in(engineer)
    response = client.get(bare.get_absolute_url())
    lines = response.context["obstacles"]
    assert {"loop", "piping_class", "yield_strength_mpa", "component_mass_kg"} <= {each["field"] for each in lines}
    assert "Set at least one risk target." in response.text
    for line in lines:
        assert f'href="{line["url"]}?next=' in response.text
        assert not line["field"] or f'id="field-{line["field"]}"' in client.get(line["url"]).text


def test_a_failure_is_read_in_each_readers_language(vessel, engineer, manager, signed_in):
    change(vessel, engineer, design_pressure_mpa=None)
    address = run_assessment(vessel, engineer).get_absolute_url()
    assert "Design pressure is required." in signed_in(manager).get(address).text
    assert "Pression de calcul" in signed_in(manager, "fr").get(address).text


def test_one_failure_or_crash_does_not_stop_the_others(vessel, engineer, monkeypatch):
    for tag, day in (("A-1", None), ("B-1", date(2020, 1, 1))):
        equipment_copy(actor=engineer, original=vessel, tag=tag, unit=vessel.unit, in_service_date=day)
    engine = services.calculate_many
    monkeypatch.setattr(
        services, "calculate_many", lambda inputs: engine([1 / 0 if each["name"] == "B-1" else each for each in inputs])
    )
    job = run_assessment(vessel.site, engineer)
    assert [each.equipment for each in Assessment.objects.all()] == [vessel]
    assert (job.state, [each["tag"] for each in job.result["failures"]]) == ("failed", ["A-1", "B-1"])


@pytest.mark.parametrize(
    ("typed", "field"), [({"rbi_date": "01/01/2199"}, "rbi_date"), ({"planned_date": "01/01/2020"}, "planned_date")]
)
def test_impossible_dates_are_refused_before_any_job(vessel, engineer, signed_in, typed, field):
    assert list(errors_of(submit(signed_in(engineer), vessel.url("assess"), **typed))) == [field]
    assert not vessel.site.jobs.exists()


def test_running_again_takes_only_what_was_left_and_asking_twice_makes_one_job(vessel, engineer, signed_in):
    twin = equipment_copy(actor=engineer, original=vessel, tag="A-1", unit=vessel.unit, in_service_date=None)
    failed, client = run_assessment(vessel.site, engineer), signed_in(engineer)
    assert client.post(failed.get_absolute_url())["Location"] == client.post(failed.get_absolute_url())["Location"]
    assert vessel.site.jobs.get(state="queued").arguments["equipment"] == [twin.pk]


def test_a_component_left_with_a_lower_design_pressure_than_its_service_is_stopped(vessel, engineer):
    shell = change(vessel.components.first(), engineer, design_pressure_mpa=1.6)
    change(vessel, engineer, design_pressure_mpa=4, operating_pressure_mpa=3.5)
    assert [each["url"] for each in obstacles(run_assessment(vessel, engineer))] == [shell.url("edit")]
