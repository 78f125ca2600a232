import json

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from pressureguard.engine.safety.dow import CREDITS, PENALTIES, SUBSTANCES
from pressureguard.engine.safety.dow.curves import QUANTITY_CURVES, quantity_penalty
from tests.engine.safety.dow.units import rate

few = settings(max_examples=30, deadline=None, derandomize=True)
units = st.fixed_dictionaries(
    {
        "materials": st.sampled_from([[{"substance": name, "dust_kst_bar_m_per_s": 250}] for name in SUBSTANCES]),
        "phase": st.sampled_from(["liquid", "viscous_liquid", "gas", "liquefied_gas", "solid", "dust"]),
        "temperature_c": st.floats(-273, 1500),
        "pressure_mpa": st.floats(0, 500),
        "inventory_kg": st.floats(-3, 9).map(lambda power: 10**power),
        "inventory_location": st.sampled_from(["process", "storage"]),
        "bulk_density_kg_per_m3": st.floats(1, 400),
        "dust_particle_size_um": st.just(120),
        "fired_equipment_distance_m": st.none() | st.floats(0, 100),
        "sprinkler_area_m2": st.floats(0, 4000),
        "value_density_usd_per_m2": st.floats(0, 1e15),
        "production_value_usd_per_month": st.floats(0, 1e15),
    }
)


@few
@given(units, st.sampled_from(list(CREDITS.values())), st.data())
def test_a_credit_never_raises_the_loss_nor_moves_the_index(unit, item, data):
    entry = data.draw(st.sampled_from([*item.options, item.minimum, item.maximum]))
    result = rate(**unit, improvements=[{"name": "Credit", "changes": {"credits": {item.key: entry}}}])
    (after,) = result["improvements"]
    assert (after["index_reduction"], after["exposure_radius_m"]) == (0, result["exposure_radius_m"])
    assert after["loss_control_credit"] < 1
    assert after["loss_reduction_usd"] >= 0
    assert json.loads(json.dumps(result, allow_nan=False)) == result


@few
@given(units, st.floats(1.001, 1000))
def test_more_material_never_lowers_the_index(unit, times):
    less, more = rate(**unit), rate(**unit | {"inventory_kg": unit["inventory_kg"] * times})
    assert more["fire_explosion_index"] >= less["fire_explosion_index"]
    assert more["fire_explosion_index_uncapped"] >= less["fire_explosion_index_uncapped"]


def test_no_quantity_curve_ever_turns_down():
    for curve in QUANTITY_CURVES:
        assert (np.diff(quantity_penalty(curve, np.geomspace(1e-9, 1e9, 20_000))) >= 0).all()


@few
@given(units, st.sampled_from([item for item in PENALTIES.values() if item.key != "sub_atmospheric"]))
def test_a_higher_penalty_never_lowers_the_index(unit, item):
    results = [rate(**unit, penalties={item.key: value}) for value in (0, item.minimum, item.maximum)]
    indices = [each["fire_explosion_index"] for each in results]
    assert indices == sorted(indices)
    assert results[-1]["fire_explosion_index_uncapped"] > results[0]["fire_explosion_index_uncapped"]
    assert all(0 < each["damage_factor"] < 1 for each in results)
