"""The hazard study of a gas line: how often it leaks, how far the fire reaches, and the risk to people."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.analysis import analyse
from pressureguard.engine.pipelines.line_risk.checklist import hazard_checklist
from pressureguard.engine.pipelines.line_risk.corrosion import corrosion_forecast, forecast_of
from pressureguard.engine.pipelines.line_risk.inputs import BREACHES, LineRiskInput
from pressureguard.engine.pipelines.line_risk.matrix import VERDICTS
from pressureguard.engine.pipelines.line_risk.wording import ASSUMPTIONS, MODEL, URGENT, WARNINGS
from pressureguard.engine.safety.effects.extremes import finite_result

__all__ = [
    "ASSUMPTIONS",
    "BREACHES",
    "MODEL",
    "URGENT",
    "VERDICTS",
    "WARNINGS",
    "LineRiskInput",
    "calculate",
    "corrosion_forecast",
    "forecast_of",
    "hazard_checklist",
]


def calculate(data: Json) -> Json:
    return finite_result(analyse, LineRiskInput.parse(data))
