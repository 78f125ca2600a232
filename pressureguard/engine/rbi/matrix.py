"""The 5 x 5 risk matrix: that of API RP 581, or an owner's own."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator

from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.tables import read_table

RISK_LEVELS = ("low", "medium", "medium_high", "high")
CONSEQUENCES = "abcde"
# By cell, from "1a" to "5e".
STANDARD: Mapping[str, str] = {
    row["probability_category"] + row["consequence_category"]: row["risk_level"]
    for row in read_table("rbi-consequence/risk_matrix")
}

NOT_WHOLE = gettext_noop("must give each cell from 1a to 5e one of these levels: {expected}")
FALLS = gettext_noop("must not rank cell {cell} under cell {lesser}, whose probability or consequence is smaller")

_STEPS_UP = [
    (lesser, cell)
    for lesser in STANDARD
    for cell in (f"{int(lesser[0]) + 1}{lesser[1]}", f"{lesser[0]}{chr(ord(lesser[1]) + 1)}")
    if cell in STANDARD
]


def risk_level(probability_category: int, consequence_category: str, matrix: Mapping[str, str] | None = None) -> str:
    """One of RISK_LEVELS, for a probability category from 1 to 5 and a consequence category from "a" to "e"."""
    return (matrix or STANDARD)[f"{probability_category}{consequence_category}"]


def checked(matrix: object) -> dict[str, str]:
    """An owner's matrix, in the order of the cells. Raises InputError."""
    is_whole = isinstance(matrix, dict) and matrix.keys() == STANDARD.keys()
    if not (is_whole and isinstance(matrix, dict) and all(level in RISK_LEVELS for level in matrix.values())):
        raise refusal((), NOT_WHOLE, expected=", ".join(RISK_LEVELS))
    for lesser, cell in _STEPS_UP:
        if RISK_LEVELS.index(matrix[cell]) < RISK_LEVELS.index(matrix[lesser]):
            raise refusal((), FALLS, cell=cell.upper(), lesser=lesser.upper())
    return {cell: matrix[cell] for cell in STANDARD}


RiskMatrix = Annotated[dict[str, Annotated[str, one_of(RISK_LEVELS)]], AfterValidator(checked)]
