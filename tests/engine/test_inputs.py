from datetime import date
from typing import Annotated

import pytest
from pydantic import Field, model_validator

from pressureguard.engine import InputError, calculate
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import WHOLE, InputModel, IsoDate, one_of
from pressureguard.engine.limits import Limits, choices_of, limits_of


class Part(InputModel):
    name: str = ""
    wall_mm: Annotated[float, Field(gt=0, le=500)] | None = None
    shape: Annotated[str, one_of(["round", "flat"])] = "round"

    @model_validator(mode="after")
    def _flat_needs_a_wall(self):
        if self.shape == "flat" and self.wall_mm is None:
            raise refusal("wall_mm", "is required for a {shape} part", shape=self.shape)
        return self


class Study(InputModel):
    day: IsoDate
    years: Annotated[int, Field(ge=1, le=30), WHOLE] = 10
    components: list[Part] = []


def refused(**data):
    with pytest.raises(InputError) as caught:
        Study.parse({"day": "2025-05-28", **data})
    return str(caught.value)


def test_null_is_the_same_as_absent():
    study = Study.parse({"day": "2025-05-28", "years": None, "components": [{"shape": None}]})
    assert (study.day, study.years, study.components[0].shape) == (date(2025, 5, 28), 10, "round")
    assert refused(day=None) == "day is required"


def test_range_error_names_key_component_and_whole_range():
    message = refused(components=[{"name": "N1", "wall_mm": 600}])
    assert message == "components.0.wall_mm (component N1) must be above 0 and at most 500"


def test_refusal_from_a_validator_gets_its_full_path():
    message = refused(components=[{}, {"name": "lid", "shape": "flat"}])
    assert message == "components.1.wall_mm (component lid) is required for a flat part"


@pytest.mark.parametrize("value", ["4.5", True, float("nan"), float("inf"), [4]])
def test_only_a_finite_number_is_a_number(value):
    assert refused(components=[{"wall_mm": value}]) == "components.0.wall_mm must be a finite number"


@pytest.mark.parametrize("value", [0, "0", "28/05/2025", "2025-02-30", "0025-05-28"])
def test_only_an_iso_date_is_a_date(value):
    assert refused(day=value).startswith("day must be a date")


def test_unknown_key_is_refused_even_when_null():
    assert refused(yeers=None) == "yeers is not a known key"


def test_whole_number_may_be_written_with_a_point():
    assert Study.parse({"day": "2025-05-28", "years": 5.0}).years == 5
    assert refused(years=5.5) == "years must be a whole number"
    assert refused(years=31) == "years must be from 1 to 30"


def test_limits_and_choices_are_read_from_the_model():
    assert limits_of(Study, "components", 0, "wall_mm") == Limits(0, 500, low_excluded=True)
    assert choices_of(Part, "shape") == ["round", "flat"]


def test_unknown_method_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="method must be one of: thickness"):
        calculate("thikness", {})
