"""A calculation laid out for an auditor: each number with its equation and its inputs."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    """One value. `working` is `equation` with the numbers put in; an input or a table value has a `source` instead."""

    key: str  # unique in its worksheet, so that other pages can link to it
    label: str
    value: str
    symbol: str = ""
    equation: str = ""
    working: str = ""
    source: str = ""


@dataclass(frozen=True)
class Sheet:
    key: str
    title: str
    steps: Sequence[Step]
    note: str = ""
    folded: bool = False
