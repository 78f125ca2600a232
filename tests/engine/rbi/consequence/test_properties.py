import json
from math import isclose

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pressureguard.engine.rbi.consequence import WARNINGS, Case, evaluate, lookups
from pressureguard.engine.rbi.consequence.inputs import Consequence
from tests.engine.rbi.consequence.builders import FREE, toxics
from tests.engine.reference import flatten

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
seeded = settings(derandomize=True, deadline=None, database=None)


def above(low, high=None):
    return st.floats(low, high, exclude_min=True, allow_infinity=False)


@st.composite
def cases(draw):
    name = draw(st.sampled_from(list(lookups.FLUIDS)))
    fluid, ratio = lookups.FLUIDS[name], above(1, 1.67)
    consequence = {
        "fluid": name,
        "stored_phase": draw(st.sampled_from(fluid.stored_phases)),
        "operating_pressure_mpa": draw(above(0, 100)),
        "component_mass_kg": draw(above(0) | above(1, 1e5)),
        "detection": draw(st.sampled_from("abc")),
        "isolation": draw(st.sampled_from("abc")),
        "toxics": toxics(**draw(st.dictionaries(st.sampled_from(lookups.CHEMICALS), above(0, 0.3), max_size=3))),
        "population_density_per_m2": draw(st.floats(0, 1)),
        "molar_mass_kg_per_kmol": draw(st.none() | st.floats(2, 500)),
        "heat_capacity_ratio": draw(st.none() | ratio if fluid.cp_equation else ratio),
        "costs": draw(st.none() | st.fixed_dictionaries(dict.fromkeys(FREE, st.floats(0, 1e15)))),
    }
    kind = draw(st.sampled_from(list(lookups.OUTAGE_DAYS)))
    return Case(kind, draw(above(0, 150_000)), draw(st.floats(-200, 950)), Consequence.parse(consequence))


@settings(seeded, max_examples=300)
@given(cases())
def test_any_accepted_input_gives_finite_json(case):
    [result] = evaluate([case])
    assert repr(json.loads(json.dumps(result, allow_nan=False))) == repr(result)
    sentences = [WARNINGS[warning["code"]].format(**warning) for warning in result["warnings"]]
    assert len(set(sentences)) == len(sentences)


@settings(seeded, max_examples=40)
@given(st.lists(cases(), min_size=2, max_size=6))
def test_batch_equals_its_members_one_by_one(batch):
    together, alone = flatten(evaluate(batch), ""), flatten([evaluate([case])[0] for case in batch], "")
    assert together.keys() == alone.keys()
    assert all(value == alone[key] or isclose(value, alone[key], rel_tol=1e-12) for key, value in together.items())
