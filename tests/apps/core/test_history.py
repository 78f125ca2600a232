import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.core.models import Change
from apps.core.records import ImmutableError
from apps.core.services import record_delete, record_save
from apps.equipment.models import CorrosionLoop, Toxic
from apps.inspections.models import Inspection
from tests.forms import errors_of, shown_values, submit
from tests.plant import change


def test_an_edit_records_who_what_from_what_to_what_and_why(vessel, engineer, signed_in):
    submit(signed_in(engineer), vessel.url("edit"), design_pressure_mpa="18", change_reason="Derated")
    entry = Change.objects.first()
    assert (entry.user, entry.reason, entry.equipment_id) == (engineer, "Derated", vessel.pk)
    assert (entry.before, entry.after) == ({"design_pressure_mpa": 2}, {"design_pressure_mpa": 1.8})


@pytest.mark.parametrize("language", ["en", "fr"])
def test_saving_a_form_untouched_changes_nothing(el_merk, engineer, signed_in, language):
    client, entries = signed_in(engineer, language), Change.objects.count()
    shell = el_merk.components.first()
    records = [el_merk, el_merk.site, el_merk.unit, el_merk.loop, shell, el_merk.inspections.first()]
    for record in [*records, shell.locations.first(), shell.locations.first().readings.get()]:
        assert submit(client, record.url("edit")).status_code == 302
    assert Change.objects.count() == entries


def test_a_change_to_a_part_shows_on_its_equipment(vessel, engineer, auditor, signed_in):
    change(vessel.components.first(), engineer, furnished_thickness_mm=21)
    page = signed_in(auditor).get(vessel.url("history")).text
    assert "Furnished thickness: <del>20\xa0mm</del> → <ins>21\xa0mm</ins>" in page


def test_deleting_keeps_what_the_record_and_its_parts_held(vessel, engineer):
    record_delete(actor=engineer, record=vessel.components.get(name="N1"), reason="Never fitted")
    deleted = {each.record_type: each for each in Change.objects.filter(action="deleted")}
    assert set(deleted) == {"equipment.component", "equipment.location"}
    assert deleted["equipment.component"].before["furnished_thickness_mm"] == 11


def test_a_record_with_readings_cannot_be_deleted(vessel, engineer):
    with pytest.raises(ValidationError, match="readings"):
        record_delete(actor=engineer, record=vessel.components.get(name="Shell"))
    assert not Change.objects.filter(action="deleted").exists()


def test_a_refused_write_leaves_no_trace(vessel, engineer, inspector):
    entries = Change.objects.count()
    with pytest.raises(PermissionDenied):
        change(vessel, inspector, name="Mine")
    with pytest.raises(ValidationError):
        change(vessel, engineer, joint_efficiency=float("nan"))
    assert Change.objects.count() == entries


def test_history_cannot_be_altered(vessel):
    entry = Change.objects.first()
    for attempt in (entry.save, entry.delete):
        with pytest.raises(ImmutableError):
            attempt()


def test_the_second_editor_is_told_what_changed_and_loses_nothing(vessel, engineer, administrator, signed_in):
    client, address = signed_in(engineer), vessel.loop.url("edit")
    typed = shown_values(client.get(address).context["form"]) | {"description": "Mine"}
    change(vessel.loop, administrator, estimated_rate_mm_per_year=0.6)
    response = client.post(address, typed)
    assert "“Estimated corrosion rate” from 0.1\xa0mm/yr to 0.6\xa0mm/yr" in errors_of(response)["__all__"]
    assert CorrosionLoop.objects.get().estimated_rate_mm_per_year == 0.6
    client.post(address, shown_values(response.context["form"]) | {"estimated_rate_mm_per_year": "0.6"})
    assert CorrosionLoop.objects.values_list("description", "estimated_rate_mm_per_year").get() == ("Mine", 0.6)


def test_a_record_read_before_another_write_is_not_saved_over_it(vessel, engineer):
    change(vessel, engineer, operating_temperature_c=90)
    with pytest.raises(ValidationError, match="Someone else"):
        record_save(actor=engineer, record=vessel)


def test_a_loops_toxics_stay_with_it_and_their_deletion_is_recorded(vessel, engineer):
    spare = record_save(actor=engineer, record=CorrosionLoop(site=vessel.site, name="Spare"))
    toxic = record_save(actor=engineer, record=Toxic(loop=spare, chemical="ammonia", mass_fraction=0.1))
    with pytest.raises(ValidationError, match="cannot be moved"):
        change(toxic, engineer, loop=vessel.loop)
    record_delete(actor=engineer, record=spare)
    assert Change.objects.of(toxic).first().action == "deleted"


def test_a_component_that_an_inspection_names_cannot_be_deleted(vessel, engineer):
    nozzle = vessel.components.get(name="N1")
    inspection = Inspection(equipment=vessel, date="2025-01-01", covers_all=False)
    record_save(actor=engineer, record=inspection, relations={"components": [nozzle]})
    with pytest.raises(ValidationError, match="inspections"):
        record_delete(actor=engineer, record=nozzle)
