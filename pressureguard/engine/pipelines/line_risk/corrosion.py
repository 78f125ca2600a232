"""The `corrosion_forecast` of a line, from its `metal-loss-reliability`."""

from collections.abc import Sequence

import numpy as np

from pressureguard.engine.columns import Floats, floats
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.line_risk.inputs import HIGHEST_FREQUENCY
from pressureguard.engine.pipelines.reliability.probabilities import annual

NO_LENGTH = gettext_noop("is required in the reliability study, for a failure rate by kilometre")


def corrosion_forecast(reliability: Json, *, repaired: bool = False) -> list[Json]:
    """From the whole result. With `repaired`, each feature of the repair list is gone from its repair year."""
    features = reliability["features"]
    return forecast_of(
        reliability["line"]["failure_rate_per_km_year"],
        np.array([each["annual_probability"] for each in features]),
        np.array([each["burst"]["probability"] for each in features]),
        floats(each["repair_year"] for each in features) if repaired else None,
    )


def forecast_of(
    rates: Sequence[float | None] | None, yearly: Floats, burst: Floats, repair_years: Floats | None = None
) -> list[Json]:
    """From columns by feature and year: the annual probability of failure, and the cumulative one of burst.

    Bursts are ruptures and the other failures small leaks. Year 0 has no rate. A rate above the range of the input is
    held at its top, of which `pipeline-risk` then warns.
    """
    if rates is None:
        raise refusal("line_length_m", NO_LENGTH)
    bursting, rows = np.minimum(annual(burst.T).T, yearly), []
    for year, rate in enumerate(rates):
        if rate is None:
            continue
        is_left = np.full(len(yearly), True) if repair_years is None else ~(repair_years <= year)
        failures = float(yearly[is_left, year].sum())
        left = failures and rate * (failures / float(yearly[:, year].sum()))
        ruptures = failures and min(1.0, float(bursting[is_left, year].sum()) / failures)
        shares = {"small": 1 - ruptures, "rupture": ruptures}
        rows.append({"year": year, "frequency_per_km_year": min(left, HIGHEST_FREQUENCY), "breach_shares": shares})
    return rows
