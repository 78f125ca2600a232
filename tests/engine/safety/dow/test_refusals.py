import pytest

from tests.engine.safety.dow.units import dust, material, rate, refused

HALF = {"substance": "hexane", "mass_fraction": 0.5}
VACUUM = {"pressure_mpa": -0.08}


def improved(**improvement):
    return {"improvements": [{"name": "Better", "changes": {"inventory_kg": 1}} | improvement]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"materials": []}, "materials must hold at least 1"),
        ({"materials": [{"substance": "hexan"}]}, "materials.0.substance must be one of: 'methane'"),
        ({"materials": [{"flash_point_c": 50}]}, "materials.0.health_rating is required"),
        ({"materials": [material(flammability_rating=5)]}, "materials.0.flammability_rating must be from 0 to 4"),
        ({"materials": [material(flammability_rating=2.5)]}, "flammability_rating must be a whole number"),
        ({"materials": [material()]}, "materials.0.flash_point_c is required"),
        ({"materials": [material(flash_point_c=0)]}, "materials.0.boiling_point_c is required"),
        ({"materials": [HALF]}, "materials.0.mass_fraction must add up to 1 over all the materials, not to 0.5"),
        ({"materials": [HALF, HALF | {"mass_fraction": 0.502}]}, "not to 1.002"),
        ({"materials": [HALF, {"substance": "octane"}]}, "materials.1.mass_fraction is required"),
        (
            {"materials": [HALF, material(mass_fraction=0.5, flash_point_c=99, heat_of_combustion_mj_per_kg=None)]},
            "materials.1.heat_of_combustion_mj_per_kg is required",
        ),
        ({"temperature_c": None}, "temperature_c is required"),
        ({"pressure_mpa": None}, "pressure_mpa is required"),
        ({"pressure_mpa": -0.2}, "pressure_mpa must be from -0.101325 to 500"),
        ({"pressure_mpa": 2, "relief_set_pressure_mpa": 0}, "relief_set_pressure_mpa must not be below"),
        ({"inventory_kg": None}, "inventory_kg is required"),
        ({"inventory_kg": 1e308}, "inventory_kg must be from 0 to"),
        (dust(kst=None), "materials.0.dust_kst_bar_m_per_s is required for a dust"),
        (dust() | {"dust_particle_size_um": None}, "dust_particle_size_um is required"),
        ({"phase": "solid"}, "bulk_density_kg_per_m3 is required"),
        ({"hot_oil_volume_m3": 5}, "hot_oil_condition is required"),
        ({"penalties": {"acces": 0.2}}, "penalties.acces must be one of: 'exothermic_reaction'"),
        ({"penalties": {"access": 0.1}}, "penalties.access must be 0, or from 0.2 to 0.35"),
        ({"penalties": {"access": float("nan")}}, "penalties.access must be 0, or from"),
        ({"penalties": {"rotating_equipment": 0.4}}, "penalties.rotating_equipment must be 0 or 0.5"),
        ({"penalties": {"drainage": "full"}}, "penalties.drainage must be a number, or one of: partial, diked_or_flat"),
        ({"penalties": {"quantity": True}}, "penalties.quantity must be a number"),
        ({"penalties": {"access": [0.2]}}, "penalties.access must be a number"),
        ({"penalties": {"sub_atmospheric": 0.5}}, "penalties.sub_atmospheric must be 0 unless the pressure is below"),
        (VACUUM | {"penalties": {"flammable_range": "always"}}, "penalties.flammable_range must be 0 when"),
        (VACUUM | {"penalties": {"pressure": 0.2}}, "penalties.pressure must be 0 when"),
        ({"credits": {"foam": 0}}, "credits.foam must be 1, or from 0.92 to 0.97"),
        ({"operating_procedures": ["lunch"]}, "operating_procedures.0 must be one of: 'startup'"),
        ({"operating_procedures": ["startup"], "credits": {"operating_procedures": 0.95}}, "or as a credit, not both"),
        ({"replacement_value_usd": 0, "original_cost_usd": 1}, "original_cost_usd must be the only one given"),
        (improved(name=" "), "improvements.0.name is required"),
        (improved(changes={}), "improvements.0.changes must change at least one input"),
        (improved(changes={"improvements": []}), "improvements.0.changes.improvements must not be given"),
        (improved(changes={"inventory": None}), "improvements.0.changes.inventory is not a known key"),
        (improved(changes={"credits": {"fome": None}}), "improvements.0.changes.credits.fome must be one of"),
        (improved(changes={"credits": 1}), "improvements.0.changes.credits must be an object"),
        (improved(changes={"pressure_mpa": None}), "improvements.0.changes.pressure_mpa is required"),
    ],
)
def test_refusal_names_the_key_and_what_is_allowed(changes, message):
    assert message in refused(**changes)


def test_an_entered_penalty_needs_none_of_its_data():
    unknown = dict.fromkeys(["pressure_mpa", "inventory_kg", "dust_particle_size_um", "bulk_density_kg_per_m3"])
    result = rate(**dust() | unknown, penalties={"pressure": 0, "quantity": 1, "dust_explosion": 2})
    assert result["special_hazards_factor"] == 4


def test_fractions_may_miss_one_by_a_thousandth():
    assert rate(materials=[HALF, HALF | {"mass_fraction": 0.499}])["material_factor"] == 16
