"""Risk year by year as the line corrodes. It is linear in the frequencies, so no fire is computed again."""

import numpy as np

from pressureguard.engine.columns import Floats, Integers
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.frequencies import Frequencies
from pressureguard.engine.pipelines.line_risk.inputs import BREACHES, LineRiskInput
from pressureguard.engine.pipelines.line_risk.matrix import individual_verdict
from pressureguard.engine.pipelines.line_risk.scenarios import Scenario


class Parts:
    """Risks, kept also without corrosion and for one breach a km-year on every segment."""

    def __init__(self, count: int) -> None:
        self.total, self._without_corrosion = np.zeros((2, count))
        self._per_frequency = np.zeros((len(BREACHES), count))

    def add(self, scenario: Scenario, rows: Integers, per_release: Floats) -> None:
        """`per_release` is what one release at each of the scenario's points would give."""
        site = scenario.site
        self.total[rows] += scenario.point_frequency * per_release
        self._without_corrosion[rows] += site.without_corrosion[scenario.breach] * (site.cell_km or 1) * per_release
        if site.cell_km:
            self._per_frequency[scenario.breach, rows] += site.cell_km * per_release

    def greatest_with(self, corrosion_by_breach: Floats) -> float:
        return float((self._without_corrosion + corrosion_by_breach @ self._per_frequency).max())


def forecast(line: LineRiskInput, frequencies: Frequencies, on_axis: Parts, loss_of_life: Parts) -> Json:
    rows: list[Json] = []
    for each in line.corrosion_forecast:
        corrosion = each.frequency_per_km_year * frequencies.split(each.breach_shares)
        risk = on_axis.greatest_with(corrosion)
        rows.append(
            {
                "year": each.year,
                "frequency_per_km_year": each.frequency_per_km_year,
                "maximum_individual_risk_per_year": risk,
                "potential_loss_of_life_per_year": loss_of_life.greatest_with(corrosion),
                "verdict": individual_verdict(line, risk),
            }
        )
    first = next((row["year"] for row in rows if row["verdict"] == "unacceptable"), None)
    return {"forecast": rows, "first_unacceptable_year": first}
