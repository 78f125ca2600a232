"""The columns of the table of locations."""

import numpy as np

from pressureguard.engine.columns import ROUNDING, Columns, Floats, iso_dates, nullable
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.rbi.thickness.life import Life
from pressureguard.engine.rbi.thickness.parts import Parts
from pressureguard.engine.rbi.thickness.rates import Rates
from pressureguard.engine.rbi.thickness.repairs import NEVER
from pressureguard.engine.rbi.thickness.surveys import Readings, Surveys
from pressureguard.engine.rbi.walls import Walls, mawp
from pressureguard.engine.tables import read_table

LOSS_TABLE = "thickness/loss_classes"
_LOSS_CLASSES = np.array([row["loss_class"] for row in read_table(LOSS_TABLE)])
LOSS_EDGES_PERCENT = [float(row["from_percent"]) for row in read_table(LOSS_TABLE)[1:]]
# A class starts at its edge, except the last: exactly 50 % is still moderate.
_LOSS_EDGES = np.array(LOSS_EDGES_PERCENT) - ROUNDING
_LOSS_EDGES[-1] += 2 * ROUNDING
_HALF_LIFE_MARGIN = 2


def survey_columns(readings: Readings, surveys: Surveys) -> Columns:
    first, previous, last = surveys.first, surveys.previous, surveys.last
    indexes = (surveys.reading - readings.starts[surveys.part]).tolist()
    return {
        "location": [readings.names[number] for number in surveys.location[last].tolist()],
        "survey_count": last - first + 1,
        "survey_readings": [indexes[start : end + 1] for start, end in zip(first.tolist(), last.tolist(), strict=True)],
        "last_date": iso_dates(surveys.day[last]),
        "last_thickness_mm": surveys.thickness_mm[last],
        "previous_date": iso_dates(np.where(surveys.has_previous, surveys.day[previous], np.nan)),
        "previous_thickness_mm": nullable(np.where(surveys.has_previous, surveys.thickness_mm[previous], np.nan)),
    }


def rate_columns(rates: Rates) -> Columns:
    return {
        "baseline": np.where(rates.from_first_reading, "first_reading", "furnished"),
        "baseline_date": iso_dates(rates.baseline_day),
        "baseline_thickness_mm": rates.baseline_thickness_mm,
        "long_term_span_years": rates.long_term_span_years,
        "long_term_rate_mm_per_year": nullable(rates.long_term),
        "short_term_span_years": nullable(rates.short_term_span_years),
        "short_term_rate_mm_per_year": nullable(rates.short_term),
        "corrosion_rate_mm_per_year": rates.governing,
        "rate_basis": rates.basis,
    }


def repair_columns(surveys: Surveys, rates: Rates) -> Columns:
    repaired = surveys.repair_day[surveys.last]
    return {
        "repair_date": iso_dates(np.where(repaired == NEVER, np.nan, repaired)),
        "before_repair_span_years": nullable(rates.before_repair_span_years),
        "before_repair_rate_mm_per_year": nullable(rates.before_repair),
    }


def loss_columns(furnished_mm: Floats | float, last_mm: Floats, life: Life) -> Columns:
    loss = furnished_mm - last_mm
    percent = 100 * loss / furnished_mm
    rank = np.where(life.is_below_minimum, -1, np.searchsorted(_LOSS_EDGES, percent))
    return {"loss_mm": loss, "loss_percent": percent, "loss_class": _LOSS_CLASSES[rank]}


def life_columns(life: Life) -> Columns:
    return {
        "remaining_allowance_mm": life.allowance_mm,
        "remaining_life_years": nullable(life.years),
        "since_last_survey_years": life.elapsed_years,
        "remaining_life_at_date_years": nullable(life.years - life.elapsed_years),
        "retirement_date": iso_dates(life.retirement_day),
        "life_interval_years": nullable(life.life_interval_years),
        "life_interval_basis": life.life_interval_basis,
        "interval_years": nullable(life.interval_years),
        "interval_basis": life.interval_basis,
        "next_measurement_date": iso_dates(life.next_day),
        "status": life.status,
    }


def pressure_columns(given: Parts, wall: Walls, surveys: Surveys, rate: Floats, life: Life) -> Columns:
    """The projection takes off twice the loss expected until the next inspection (API 570, Table 7-1)."""
    last_mm = surveys.thickness_mm[surveys.last]
    to_planned = (given.planned_day - surveys.service_day[surveys.last]) / DAYS_PER_YEAR
    horizon = np.fmax(np.where(np.isnan(to_planned), life.interval_years, to_planned), 0.0)
    at_date = np.maximum(last_mm - rate * life.elapsed_years, 0.0)
    projected = np.maximum(last_mm - _HALF_LIFE_MARGIN * rate * horizon, 0.0)
    return {
        "thickness_at_date_mm": at_date,
        "mawp_horizon_years": horizon,
        "projected_thickness_mm": projected,
        "mawp_mpa": nullable(mawp(wall, last_mm)),
        "mawp_at_date_mpa": nullable(mawp(wall, at_date)),
        "projected_mawp_mpa": nullable(mawp(wall, projected)),
    }
