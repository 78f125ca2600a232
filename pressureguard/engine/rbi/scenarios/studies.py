"""An input of `rbi`, in the one form that variants are made from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import deepcopy
from datetime import date
from typing import Any, TypeVar

from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import InputModel, Json
from pressureguard.engine.rbi.planning.batches import validated_batches
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.probability.mechanisms.inspections import Inspectable
from pressureguard.engine.rbi.probability.mechanisms.registry import KINDS

T = TypeVar("T")
# Puts a refusal into words.
Wording = Callable[[Problem], str]

INSPECTABLE = tuple(name for name, kind in KINDS.items() if issubclass(kind, Inspectable))


def spelt_out(given: Json) -> Json:
    """A copy with no nulls, its defaults written in, and each component with a consequence of its own.

    An input that this version refuses keeps its defaults unwritten.
    """
    try:
        study = _written(RbiInput.parse(given))
    except InputError:
        study = _written(given)
    common = study.pop("consequence", None)
    for component in study["components"]:
        if "consequence" not in component:
            component["consequence"] = deepcopy(common)
    return dict(study)


def _written(value: Any) -> Any:
    if isinstance(value, InputModel | dict):
        return {key: _written(item) for key, item in dict(value).items() if item is not None}
    if isinstance(value, list | tuple):
        return list(map(_written, value))
    return value.isoformat() if isinstance(value, date) else value


def each_run(studies: Iterable[Json], run: Callable[[Sequence[RbiInput]], Iterable[T]]) -> Iterator[T | InputError]:
    """What `run` gives for each, or its refusal. Only one batch is in memory at a time."""
    for batch in validated_batches(studies):
        valid = [each for each in batch if isinstance(each, RbiInput)]
        found = iter(run(valid) if valid else ())
        yield from (each if isinstance(each, InputError) else next(found) for each in batch)


def accepted(result: T | InputError) -> T:
    if isinstance(result, InputError):
        raise result
    return result
