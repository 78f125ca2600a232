"""The 5 x 5 risk matrix, filled with components or with equipment."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from apps.rbi.labels import RISK_LEVELS
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi import matrix

CONSEQUENCES = "abcde"


class Cell(NamedTuple):
    probability: int
    consequence: str
    level: str
    members: list[Any]

    @property
    def name(self) -> str:
        return f"{self.probability}{self.consequence.upper()}"

    @property
    def level_label(self) -> str:
        return str(RISK_LEVELS[self.level])


def matrix_of(placed: Iterable[tuple[int, str, Any]]) -> list[list[Cell]]:
    """Rows from probability 5 down to 1, from (probability category, consequence category, member)."""
    members = defaultdict(list)
    for probability, consequence, member in placed:
        members[probability, consequence].append(member)
    return [
        [Cell(row, column, matrix.risk_level(row, column), members[row, column]) for column in CONSEQUENCES]
        for row in range(5, 0, -1)
    ]


def component_matrix(
    result: Json, series: str = "without_plan", step: int = 0, kind: str = "overall"
) -> list[list[Cell]]:
    """The components' names in their cells at one of the plan's dates, for one kind of consequence."""
    return matrix_of(
        (each[series]["pof_category"][step], each["consequence"]["categories"][kind], each["name"])
        for each in result["components"]
    )


def risk_rank(component: Json) -> tuple[int, str, float]:
    """Sorts components from the least to the most risky on the day of the assessment."""
    series = component["without_plan"]
    cell = matrix.RISK_LEVELS.index(series["risk_level"][0])
    return cell, component["consequence"]["categories"]["overall"], series["pof_per_year"][0]
