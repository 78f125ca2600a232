from datetime import date

import pytest

from apps.equipment.labels import construction, corrosion, fluids
from apps.equipment.models import Component, Equipment
from apps.inspections.models import Reading
from pressureguard.engine.limits import choices_of
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.probability.mechanisms.registry import Mechanisms
from tests.forms import errors_of, submit
from tests.plant import change, run_assessment

MECHANISM = ("components", 0, "mechanisms")


@pytest.mark.parametrize(
    ("labels", "path"),
    [
        (fluids.FLUIDS, ("consequence", "fluid")),
        (fluids.DETECTION, ("consequence", "detection")),
        (fluids.MITIGATION, ("consequence", "mitigation")),
        (fluids.MONITORED_CORROSION, (*MECHANISM, "thinning", "online_monitoring", "mechanism")),
        (construction.GEOMETRIES, ("components", 0, "geometry")),
        (construction.REPAIR_MATERIALS, ("consequence", "costs", "material")),
        (construction.REGULATORY_KINDS.keys() - {"outside"}, ("regulation", "kind")),
        (corrosion.CONFIDENCES, (*MECHANISM, "thinning", "confidence")),
        (corrosion.HOT_SPOTS, (*MECHANISM, "thinning", "dead_leg")),
        (corrosion.LINER_TYPES, (*MECHANISM, "thinning", "liner", "type")),
        (corrosion.LINER_CONDITIONS, (*MECHANISM, "thinning", "liner", "condition")),
        (corrosion.DRIVERS, (*MECHANISM, "cui", "driver")),
        (corrosion.RATINGS, (*MECHANISM, "cui", "complexity")),
        (corrosion.INSULATION_TYPES, (*MECHANISM, "cui", "insulation_type")),
        (corrosion.COATING_QUALITIES, (*MECHANISM, "cui", "coating", "quality")),
    ],
)
def test_lists_offer_exactly_what_the_engine_takes(labels, path):
    assert set(labels) == set(choices_of(RbiInput, *path))


def test_every_mechanism_has_a_name_and_every_type_is_the_engines():
    assert list(corrosion.MECHANISMS) == list(Mechanisms.model_fields)
    assert set(construction.COMPONENT_TYPES) <= set(choices_of(RbiInput, "components", 0, "type"))


@pytest.mark.parametrize(
    ("outside_mm", "expected"),
    [(33.4, "pipe-1"), (48.3, "pipe-2"), (88.9, "pipe-4"), (141.3, "pipe-6"), (219.1, "pipe-8"), (273, "pipe-10"),
     (323.8, "pipe-12"), (355.6, "pipe-16"), (406.4, "pipe-16"), (457, "pipegt16")],
)  # fmt: skip
def test_pipe_type_is_that_of_its_size_or_the_next_up(outside_mm, expected):
    pipe = Component(equipment=Equipment(kind="piping"), inside_diameter_mm=outside_mm - 10, furnished_thickness_mm=5)
    assert pipe.api_581_type == expected


def test_a_copy_has_the_design_but_not_the_past(vessel, engineer, signed_in):
    change(vessel, engineer, article_46=True, serial_number="77")
    change(
        vessel.components.first(),
        engineer,
        chosen_rate_mm_per_year=0.01,
        chosen_rate_reason="Coupons",
        dead_leg="inspected",
    )
    client = signed_in(engineer)
    assert list(errors_of(submit(client, vessel.url("copy"), tag="d-101"))) == ["tag"]
    submit(client, vessel.url("copy"), tag="D-102", in_service_date="01/06/2021")
    twin = Equipment.objects.get(tag="D-102")
    shell = twin.components.first()
    assert (twin.design_pressure_mpa, twin.loop, twin.in_service_date) == (2, vessel.loop, date(2021, 6, 1))
    assert [each.name for each in shell.locations.all()] == ["S-1", "S-2"]
    assert (twin.article_46, twin.serial_number, twin.inspections.count()) == (False, "", 0)
    assert (shell.chosen_rate_mm_per_year, shell.dead_leg) == (None, "not_inspected")
    assert not Reading.objects.within(twin).exists()


def test_retired_equipment_leaves_the_lists_and_keeps_its_history(assessment, engineer, signed_in):
    client, vessel = signed_in(engineer), assessment.equipment
    submit(client, vessel.url("retire"), retired_date="01/07/2025", change_reason="Replaced")
    assert client.get(vessel.site.get_absolute_url()).context["counts"]["all"] == 0
    assert "D-101" not in client.get(vessel.site.url("equipment")).text
    assert "D-101" in client.get(vessel.site.url("equipment"), {"state": "retired"}).text
    assert client.get(assessment.get_absolute_url()).status_code == 200
    assert (Reading.objects.within(vessel).count(), run_assessment(vessel, engineer).state) == (4, "failed")
    assert "other records rest on it" in errors_of(submit(client, vessel.url("delete")))["__all__"]


def test_equipment_entered_by_mistake_can_be_deleted(vessel, engineer, signed_in):
    client = signed_in(engineer)
    twin = client.get(submit(client, vessel.url("copy"), tag="D-102")["Location"]).context["record"]
    submit(client, twin.url("delete"))
    assert list(Equipment.objects.all()) == [vessel]


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"liner_type": "glass"}, "liner_condition"),
        ({"liner_installed_date": "2020-01-01"}, "liner_type"),
        ({"coating_installed_date": "2020-01-01"}, "coating_quality"),
        ({"design_temperature_c": "60"}, "operating_temperature_c"),
        ({"piping_class": "class_1"}, "piping_class"),
    ],
)
def test_a_half_stated_or_contradictory_fact_is_refused(vessel, engineer, signed_in, typed, field):
    assert list(errors_of(submit(signed_in(engineer), vessel.url("edit"), **typed))) == [field]


@pytest.mark.parametrize(
    "typed", [{"in_service_date": "01/01/2161"}, {"retired_date": "01/01/2001"}, {"geometry": "hemispherical_head"}]
)
def test_a_slip_that_would_drop_or_flatter_a_wall_is_refused(vessel, engineer, signed_in, typed):
    assert list(errors_of(submit(signed_in(engineer), vessel.components.first().url("edit"), **typed))) == list(typed)


def test_a_whole_number_is_not_cut_short(site, engineer, signed_in):
    assert errors_of(submit(signed_in(engineer), site.url("edit"), plan_years="5,5")) == {
        "plan_years": "Enter a whole number."
    }


def test_a_french_form_keeps_the_case_of_ph(vessel, engineer, signed_in):
    page = signed_in(engineer, "fr").get(vessel.loop.url("edit")).text
    assert ("pH de l’eau" in page, "PH de l" in page) == (True, False)
