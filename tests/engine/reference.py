"""The reference cases under tests/cases/: an input, and either expected figures or the key to be refused."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).parent.parent / "cases"


def load_case(name):
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def case_names(method="*"):
    return sorted(f"{path.parent.name}/{path.stem}" for path in CASES.glob(f"{method}/*.json"))


def flatten(value, prefix):
    """Every leaf under its dotted path, with the size of each container so that extra items show."""
    if not isinstance(value, dict | list):
        return {prefix: value}
    leaves = {f"{prefix} (size)": len(value)}
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        leaves |= flatten(item, f"{prefix}.{key}")
    return leaves


def assert_matches(result, case, rel_tol=None):
    found, expected = {}, {}
    for key, value in result.items():
        found |= flatten(value, key)
    for path, value in case["expect"].items():
        expected |= flatten(value, path)
    tolerance = {"rel": rel_tol or case.get("rel_tol", 1e-3), "abs": case.get("abs_tol", 0)}
    assert {path: found.get(path, "absent") for path in expected} == {
        path: pytest.approx(value, **tolerance) if type(value) in (int, float) else value
        for path, value in expected.items()
    }
    codes = {warning["code"] for warning in result["warnings"]}
    assert codes >= set(case.get("warns", []))
    assert not codes & set(case.get("never_warns", []))
