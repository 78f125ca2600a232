"""The five-by-five matrix of French practice, and the verdict on an individual risk."""

from collections.abc import Iterable, Sequence

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.pipelines.line_risk.inputs import LineRiskInput
from pressureguard.engine.tables import rows_by

MATRIX = "pipeline-risk/risk_matrix"
VERDICTS = ("acceptable", "alarp", "unacceptable")
_FREQUENCY_LIMITS = (1e-5, 1e-4, 1e-3, 1e-2)
# The most people in classes 1 to 4, within 8, 5 and 3 kW/m².
_PEOPLE_LIMITS = ((0, 0, 1, 10), (0, 1, 10, 100), (1, 10, 100, 1000))


def _passed(value: float, limits: Iterable[float]) -> int:
    return sum(value > limit * (1 + ROUNDING) for limit in limits)


def probability_class(frequency_per_year: float) -> str:
    return "edcba"[_passed(frequency_per_year, _FREQUENCY_LIMITS)]


def severity_class(people: Sequence[float]) -> int:
    return 1 + max(map(_passed, people, _PEOPLE_LIMITS))


def verdict(probability: str, severity: int) -> str:
    return rows_by(MATRIX, "severity_class")[str(severity)][probability]


def individual_verdict(line: LineRiskInput, risk_per_year: float) -> str:
    return VERDICTS[_passed(risk_per_year, (line.negligible_risk_per_year, line.intolerable_risk_per_year))]
