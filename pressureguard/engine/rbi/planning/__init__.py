"""`rbi`: an equipment's risk over time, and the inspection that it calls for (API RP 581)."""

from collections.abc import Iterable, Sequence

from pressureguard.engine.errors import InputError
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.planning.component_results import component_results
from pressureguard.engine.rbi.planning.equipment_results import WARNINGS, equipment_result
from pressureguard.engine.rbi.planning.inputs import RbiInput
from pressureguard.engine.rbi.planning.plan import Fleet, Forecast, Plan

__all__ = ["WARNINGS", "calculate", "calculate_many"]


def calculate(data: Json) -> Json:
    [result] = calculate_many([data])
    if isinstance(result, InputError):
        raise result
    return result


def calculate_many(inputs: Iterable[Json]) -> list[Json | InputError]:
    """Each equipment's result or refusal, in order, from one batch over all their components."""
    studies = [_parse(data) for data in inputs]
    results = iter(assess([each for each in studies if isinstance(each, RbiInput)]))
    return [each if isinstance(each, InputError) else next(results) for each in studies]


def assess(studies: Sequence[RbiInput]) -> list[Json]:
    """The results of inputs that are already validated."""
    if not studies:
        return []
    fleet = Fleet(studies)
    forecast = Forecast(fleet)
    plan = Plan(fleet, forecast)
    components = component_results(fleet, forecast, plan)
    return list(map(equipment_result, studies, plan.schedules, (components[span] for span in fleet.spans)))


def _parse(data: Json) -> RbiInput | InputError:
    try:
        return RbiInput.parse(data)
    except InputError as error:
        return error
