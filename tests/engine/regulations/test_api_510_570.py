import pytest

from pressureguard.engine.regulations.api_510_570 import maximum_intervals


@pytest.mark.parametrize(
    ("code", "piping_class", "thickness", "external"),
    [
        ("api510", None, 10, 5),
        ("api570", "class_1", 5, 5),
        ("api570", "class_2", 10, 5),
        ("api570", "class_3", 10, 10),
        ("api570", "class_4", None, None),
    ],
)
def test_maximum_intervals(code, piping_class, thickness, external):
    assert maximum_intervals(code, piping_class) == (thickness, external, [])


def test_injection_point_interval_is_unverified():
    warning = {"code": "recalled_table", "table": "thickness/maximum_intervals"}
    assert maximum_intervals("api570", "injection_point") == (3, None, [warning])
