"""The 5 x 5 risk matrix of API RP 581."""

from pressureguard.engine.tables import read_table

RISK_LEVELS = ("low", "medium", "medium_high", "high")

_CELLS = {
    (int(row["probability_category"]), row["consequence_category"]): row["risk_level"]
    for row in read_table("rbi-consequence/risk_matrix")
}


def risk_level(probability_category: int, consequence_category: str) -> str:
    """One of RISK_LEVELS, for a probability category from 1 to 5 and a consequence category from "a" to "e"."""
    return _CELLS[probability_category, consequence_category]
