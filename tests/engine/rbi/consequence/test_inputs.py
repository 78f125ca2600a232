import pytest

from pressureguard.engine import InputError
from pressureguard.engine.limits import Limits, choices_of, limits_of
from pressureguard.engine.rbi.consequence.inputs import Consequence, ConsequenceInput
from tests.engine.rbi.consequence.builders import DIESEL, FREE, assess, toxics

NO_DENSITY = {"population_density_per_m2": None}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fluid": "water", "stored_phase": "gas"}, "stored_phase must be liquid for water"),
        ({"fluid": "steam"}, "stored_phase must be gas for steam"),
        ({"fluid": "phosgene", "stored_phase": "gas"}, "heat_capacity_ratio is required for phosgene"),
        ({"heat_capacity_ratio": 1}, "heat_capacity_ratio must be above 1 and at most 1.67"),
        ({"inventory_mass_kg": 9999}, "inventory_mass_kg must be at least .* 10000 kg"),
        (NO_DENSITY, "population_density_per_m2 is required"),
        (NO_DENSITY | {"people": 2}, "unit_area_m2 is required"),
        (NO_DENSITY | {"unit_area_m2": 2}, "people is required"),
        ({"people": 2}, "population_density_per_m2 must be left empty"),
        (NO_DENSITY | {"people": 1e300, "unit_area_m2": 1e-300}, "people must be at most"),
        ({"toxics": toxics(ammonia=0.1) * 2}, "toxics must list each chemical once, but ammonia"),
        ({"toxics": toxics(ammonia=0.6, chlorine=0.5)}, "toxics must have .* at most 1, not 1.1"),
        ({"toxics": toxics(ammonia="0.1")}, "toxics.0.mass_fraction must be a finite number"),
        ({"toxics": toxics(ammonia=0)}, "toxics.0.mass_fraction must be above 0"),
        ({"toxics": toxics(benzene=0.1)}, "toxics.0.chemical must be one of"),
        ({"toxics": "ammonia"}, "toxics must be a list"),
        ({"toxics": {}}, "toxics must be a list"),
        ({"costs": FREE | {"injury_usd": 1e308}}, "costs.injury_usd must be from 0 to"),
        ({"costs": FREE | {"injury_usd": None}}, "costs.injury_usd is required"),
    ],
)
def test_refused_consequence(keys, message):
    with pytest.raises(InputError, match=f"consequence.{message}"):
        assess(**keys)


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ({"type": "course-3"}, "type must not be a tank"),
        ({"type": ["drum"]}, "type must be one of"),
        ({"inside_diameter_mm": None}, "inside_diameter_mm is required"),
        ({"operating_temperature_c": 951}, "operating_temperature_c must be from -200 to 950"),
        ({"colour": "red"}, "colour is not a known key"),
    ],
)
def test_refused_component(component, message):
    with pytest.raises(InputError, match=f"component.{message}"):
        assess(component=component)


def test_other_keys_of_a_component_are_accepted_unread():
    assert assess(component={"name": "D-1", "pwht": True, "mechanisms": {"anything": [1]}}) == assess()


def test_fractions_may_add_up_to_one_despite_rounding():
    assert assess(toxics=toxics(ammonia=0.33, chlorine=0.56, phosgene=0.11))


def test_equal_consequences_hash_alike():
    assert len({Consequence.parse(DIESEL | {"toxics": toxics(ammonia=0.1), "costs": FREE}) for _ in range(2)}) == 1


def test_forms_can_read_ranges_and_choices():
    assert limits_of(ConsequenceInput, "consequence", "costs", "injury_usd") == Limits(0, 1e15)
    assert len(choices_of(ConsequenceInput, "consequence", "fluid")) == 33
    assert len(choices_of(ConsequenceInput, "consequence", "toxics", 0, "chemical")) == 14
    assert len(choices_of(ConsequenceInput, "component", "type")) == 25
