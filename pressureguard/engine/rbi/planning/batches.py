"""Any number of inputs, planned a batch at a time."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.planning.plan import Fleet, Forecast, Plan

# Enough to spread numpy's cost a call, and few enough for the arrays to stay in the processor's cache.
BATCH_COMPONENTS = 2000


class Planned(NamedTuple):
    fleet: Fleet
    forecast: Forecast
    plan: Plan

    @classmethod
    def of(cls, studies: Sequence[RbiInput]) -> "Planned":
        fleet = Fleet(studies)
        forecast = Forecast(fleet)
        return cls(fleet, forecast, Plan(fleet, forecast))


def validated_batches(inputs: Iterable[Json]) -> Iterator[list[RbiInput | InputError]]:
    """Each input or its refusal, in order."""
    batch: list[RbiInput | InputError] = []
    size = 0
    for data in inputs:
        try:
            study = RbiInput.parse(data)
        except InputError as error:
            batch.append(error)
            continue
        batch.append(study)
        size += len(study.components)
        if size >= BATCH_COMPONENTS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


@contextmanager
def collector_paused() -> Iterator[None]:
    """Inputs and results are many small objects with no cycles: searching them for cycles costs more than the work."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
