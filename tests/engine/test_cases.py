import json
import re

import pytest

from pressureguard.engine import InputError, calculate
from pressureguard.engine.warnings import warning_templates
from tests.engine.reference import assert_matches, case_names, load_case

REFUSED = [name for name in case_names() if "refuse" in load_case(name)]
COMPUTED = [name for name in case_names() if name not in REFUSED]


@pytest.mark.parametrize("name", COMPUTED)
def test_result_agrees_with_the_case(name):
    case = load_case(name)
    result = calculate(case["method"], case["input"])
    assert_matches(result, case)
    assert json.loads(json.dumps(result, allow_nan=False)) == result
    for warning in result["warnings"]:
        assert warning_templates()[warning["code"]].format(**warning)


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_names_the_key(name):
    case = load_case(name)
    with pytest.raises(InputError, match=re.escape(case["refuse"].split(".")[-1])):
        calculate(case["method"], case["input"])
