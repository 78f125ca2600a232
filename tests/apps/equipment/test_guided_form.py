import pytest
from django.urls import reverse

from apps.equipment.models import Equipment
from tests.forms import errors_of, shown_values, submit


@pytest.fixture
def client(engineer, signed_in):
    return signed_in(engineer)


def add(client, site, **typed):
    values = {"tag": "V-1", "kind": "separator", "new_unit": "Inlet"} | typed
    return submit(client, reverse("equipment-add", args=[site.pk]), **values)


def fill_grid(client, address, **typed):
    grid = client.get(address).context["grid"]
    values = {name: value for form in [grid.management_form, *grid] for name, value in shown_values(form).items()}
    values |= {"form-TOTAL_FORMS": len(grid)}
    return client.post(address, values | {f"form-{name[1]}-{name[3:]}": value for name, value in typed.items()})


def test_first_step_makes_the_unit_and_loop_and_leaves_blanks_blank(client, site):
    add(client, site, new_loop="Wet gas", design_pressure_mpa="46,5", allowable_stress_mpa="137,9")
    vessel = Equipment.objects.get(tag="V-1")
    assert (vessel.unit.name, vessel.loop.name, vessel.site) == ("Inlet", "Wet gas", site)
    assert (vessel.design_pressure_mpa, vessel.allowable_stress_mpa, vessel.joint_efficiency) == (4.65, 137.9, None)


def test_a_refusal_names_each_field_and_keeps_what_was_typed(client, site):
    response = add(
        client, site, tag="D-101", joint_efficiency="1,5", design_pressure_mpa="4,6x", design_pressure_mpa_unit="MPa"
    )
    assert errors_of(response) == {
        "tag": "This is already in use here. Choose another.",
        "joint_efficiency": "Must be from 0.3 to 1.",
        "design_pressure_mpa": "Enter a number, such as 4.65 or 4,65 or 20 000.",
    }
    for kept in ('value="1,5"', 'value="4,6x"', 'value="Inlet"', '<option value="MPa" selected>'):
        assert kept in response.text
    assert not site.units.filter(name="Inlet").exists()


def test_a_unit_is_needed_and_an_existing_name_is_reused(client, site):
    assert list(errors_of(add(client, site, new_unit=""))) == ["unit"]
    add(client, site, new_unit="stabiliser")
    assert site.units.get().equipment.count() == 2


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("drum", ["Shell", "Head 1", "Head 2", "N1", "N2"]),
        ("column", ["Top shell", "Middle shell", "Bottom shell", "Top head", "Bottom head", "N1", "N2"]),
        ("exchanger_shell", ["Shell", "Shell cover", "N1", "N2"]),
        ("piping", ["Straight run", "Elbows"]),
    ],
)
def test_components_are_proposed_for_the_kind(client, site, kind, names):
    fill_grid(client, add(client, site, kind=kind)["Location"])
    assert [each.name for each in Equipment.objects.get(tag="V-1").components.all()] == names


def test_rows_are_saved_with_their_locations_or_left_out(client, site):
    response = fill_grid(client, add(client, site)["Location"], r0_furnished_thickness_mm="12,7", r4_leave_out="on")
    vessel = Equipment.objects.get(tag="V-1")
    shell = vessel.components.first()
    assert (vessel.components.count(), shell.furnished_thickness_mm) == (4, 12.7)
    assert [each.name for each in shell.locations.all()] == ["Shell-1", "Shell-2", "Shell-3", "Shell-4"]
    assert response["Location"] == vessel.url("service")


def test_one_bad_row_saves_none(client, site):
    typed = {"r0_furnished_thickness_mm": "600", "r2_name": "Head 1", "r5_inside_diameter_mm": "50"}
    grid = fill_grid(client, add(client, site)["Location"], **typed).context["grid"]
    assert [sorted(row.errors) for row in grid][:6] == [
        *(["furnished_thickness_mm"], [], ["name"], [], []),
        ["geometry", "kind", "name"],
    ]
    assert not Equipment.objects.get(tag="V-1").components.exists()


def test_operating_pressure_above_design_is_refused(client, vessel):
    errors = errors_of(
        submit(client, vessel.url("service"), operating_pressure_mpa="15", operating_pressure_mpa_unit="MPa")
    )
    assert "Check bar and MPa" in errors["operating_pressure_mpa"]


def test_a_blank_field_says_what_it_inherits(client, vessel):
    assert "If left blank: 20\xa0bar, from D-101." in client.get(vessel.components.first().url("edit")).text
