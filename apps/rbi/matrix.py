"""The 5 x 5 risk matrix, filled with components or with equipment."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from apps.rbi.labels import RISK_LEVELS
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi import matrix

CONSEQUENCES = matrix.CONSEQUENCES


class Cell(NamedTuple):
    probability: int
    consequence: str
    level: str
    members: list[Any]
    # With a whole site, the members are counted and not listed.
    size: int

    @property
    def name(self) -> str:
        return f"{self.probability}{self.consequence.upper()}"

    @property
    def level_label(self) -> str:
        return str(RISK_LEVELS[self.level])


def matrix_of(placed: Iterable[tuple[int, str, Any]], levels: Mapping[str, str] | None = None) -> list[list[Cell]]:
    """Rows from probability 5 down to 1, from (probability category, consequence category, member).

    `levels` is an organisation's own matrix.
    """
    members = defaultdict(list)
    for probability, consequence, member in placed:
        members[probability, consequence].append(member)
    return [
        [
            Cell(row, column, matrix.risk_level(row, column, levels), members[row, column], len(members[row, column]))
            for column in CONSEQUENCES
        ]
        for row in range(5, 0, -1)
    ]


def counted_matrix(counts: Mapping[tuple[int, str], int], levels: Mapping[str, str] | None) -> list[list[Cell]]:
    return [[cell._replace(size=counts.get(cell[:2], 0)) for cell in row] for row in matrix_of([], levels)]


def site_matrix(cells: Iterable[tuple[int, str, str, int]], levels: Mapping[str, str] | None) -> dict[str, Any]:
    """From counts by probability, consequence and assessed level. `recoloured` were assessed with other colours."""
    counts: Counter[tuple[int, str]] = Counter()
    recoloured = 0
    for probability, consequence, level, count in cells:
        counts[probability, consequence] += count
        recoloured += count * (level != matrix.risk_level(probability, consequence, levels))
    return {"matrix": counted_matrix(counts, levels), "recoloured": recoloured}


def component_matrix(
    result: Json, series: str = "without_plan", step: int = 0, kind: str = "overall"
) -> list[list[Cell]]:
    """The components' names in their cells at one of the plan's dates, for one kind of consequence."""
    placed = (
        (each[series]["pof_category"][step], each["consequence"]["categories"][kind], each["name"])
        for each in result["components"]
    )
    return matrix_of(placed, result.get("risk_matrix"))


def risk_rank(component: Json) -> tuple[int, str, float]:
    """Sorts components from the least to the most risky on the day of the assessment."""
    series = component["without_plan"]
    cell = matrix.RISK_LEVELS.index(series["risk_level"][0])
    return cell, component["consequence"]["categories"]["overall"], series["pof_per_year"][0]
