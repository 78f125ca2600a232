"""`rbi`: an equipment's risk over time, and the inspection that it calls for (API RP 581)."""

from collections.abc import Iterable, Sequence

from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.batches import Planned, collector_paused, validated_batches
from pressureguard.engine.rbi.planning.component_results import component_results
from pressureguard.engine.rbi.planning.equipment_results import WARNINGS, equipment_result
from pressureguard.engine.rbi.planning.inputs import RbiInput

__all__ = ["WARNINGS", "calculate", "calculate_many"]


def calculate(data: Json) -> Json:
    [result] = calculate_many([data])
    if isinstance(result, InputError):
        raise result
    return result


def calculate_many(inputs: Iterable[Json]) -> list[Json | InputError]:
    """Each equipment's result or refusal, in order. Many at once are several times faster than one by one."""
    found: list[Json | InputError] = []
    with collector_paused():
        for batch in validated_batches(inputs):
            results = iter(assess([each for each in batch if isinstance(each, RbiInput)]))
            found += [each if isinstance(each, InputError) else next(results) for each in batch]
    return found


def assess(studies: Sequence[RbiInput]) -> list[Json]:
    """The results of inputs that are already validated."""
    if not studies:
        return []
    fleet, forecast, plan = Planned.of(studies)
    components = component_results(fleet, forecast, plan)
    return list(map(equipment_result, studies, plan.schedules, (components[span] for span in fleet.spans)))
