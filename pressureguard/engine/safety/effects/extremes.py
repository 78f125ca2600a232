"""A range that starts above 0 admits numbers so small that the arithmetic fails. They are refused here."""

from collections.abc import Callable, Iterator
from math import isfinite
from typing import TypeVar

import numpy as np

from pressureguard.engine.errors import KeyPath, refusal
from pressureguard.engine.inputs import InputModel, Json
from pressureguard.engine.messages import gettext_noop

TOO_SMALL = gettext_noop("is too small to calculate with")

Model = TypeVar("Model", bound=InputModel)


def finite_result(analyse: Callable[[Model], Json], given: Model) -> Json:
    try:
        with np.errstate(all="raise", under="ignore"):
            result = analyse(given)
        if _is_finite(result):
            return result
    except ArithmeticError:
        pass
    path, _ = min(_positive_numbers(given.model_dump(exclude_unset=True), ()), key=lambda found: found[1])
    raise refusal(path, TOO_SMALL)


def _is_finite(value: object) -> bool:
    if isinstance(value, dict | list):
        return all(map(_is_finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or isfinite(value)


def _positive_numbers(value: object, path: KeyPath) -> Iterator[tuple[KeyPath, float]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _positive_numbers(item, (*path, key))
    elif isinstance(value, float) and value > 0:
        yield path, value
