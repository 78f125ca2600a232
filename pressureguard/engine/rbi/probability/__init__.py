"""`rbi-probability`: the probability of failure of one component on one date, PoF = gff x DF x FMS (API RP 581)."""

from pressureguard.engine.columns import days_of, floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.probability.batch import Batch
from pressureguard.engine.rbi.probability.inputs import ProbabilityInput
from pressureguard.engine.rbi.probability.results import results_of
from pressureguard.engine.rbi.probability.warnings import WARNINGS

__all__ = ["WARNINGS", "calculate"]


def calculate(data: Json) -> Json:
    given = ProbabilityInput.parse(data)
    management = given.management()
    batch = Batch([given.component], [given.date], floats([management["management_factor"]]))
    return results_of(batch.project(days_of([given.date]).reshape(1, 1)), [management])[0]
