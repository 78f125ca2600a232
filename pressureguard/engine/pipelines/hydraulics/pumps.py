"""A station: the head that its pumps can give, where that meets the need, and their duty at the target flow."""

from math import isfinite, sqrt
from typing import Any

import numpy as np
from scipy.optimize import brentq

from pressureguard.engine.columns import Floats, nullable, records
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.hydraulics.inputs import GRAVITY, HydraulicsInput, PumpSet
from pressureguard.engine.pipelines.hydraulics.sections import Section

PAST_RUN_OUT = gettext_noop("must be below {flow} m³/h, where the booster pumps of {station} give no more head")
# The flows of the curves, as shares of the target flow.
_CURVE_FLOWS = np.arange(31) / 20
_DUTY = (
    *("required_speed_ratio", "speed_ratio", "speed_rpm", "flow_per_pump_m3_per_hour", "head_per_pump_m"),
    *("relative_flow", "efficiency", "absorbed_power_kw", "driver_power_kw", "driver_status"),
    *("npsh_available_m", "npsh_status"),
)


def layout(pumps: PumpSet) -> tuple[int, int]:
    """How many are in series, and how many in parallel."""
    return (pumps.count, 1) if pumps.arrangement == "series" else (1, pumps.count)


def set_head(pumps: PumpSet | None, rate: Any, speed: float = 1) -> Any:
    """Metres, at `rate` m3/h through the whole set."""
    if pumps is None:
        return 0.0
    series, parallel = layout(pumps)
    return series * (pumps.curve.a * speed**2 - pumps.curve.b * (rate / parallel) ** 2)


def run_out(pumps: PumpSet) -> float:
    return layout(pumps)[1] * sqrt(pumps.curve.a / pumps.curve.b)


def hydraulic_power_kw(line: HydraulicsInput, rate: float, head: float) -> float:
    return line.density_kg_per_m3 * GRAVITY * rate / 3600 * head / 1000


class Pumping:
    def __init__(self, section: Section) -> None:
        self.section, self.line, self.station = section, section.line, section.station
        self.main, self.boosters = self.station.main_pumps, self.station.booster_pumps
        self.name, self.rate = self.station.name or str(section.index + 1), self.line.flow_rate_m3_per_hour
        self.suction = self.station.suction_pressure_mpa / section.weight
        self.run_out = min((run_out(each) for each in (self.main, self.boosters) if each), default=-np.inf)
        self.boost: float = set_head(self.boosters, self.rate)
        if self.boosters and self.boost <= 0:
            raise refusal("flow_rate_m3_per_hour", PAST_RUN_OUT, flow=run_out(self.boosters), station=self.name)

    def available(self, rate: Any, speed: float = 1) -> Any:
        return self.suction + set_head(self.boosters, rate) + set_head(self.main, rate, speed)

    def curves(self, station: Json) -> Json:
        """`further_curves` carries them on past an operating point that lies beyond their end."""
        speed = station["main_pumps"] and station["main_pumps"]["speed_ratio"]
        rates, past = self.rate * _CURVE_FLOWS, 1.1 * (station["operating_flow_m3_per_hour"] or 0)
        further = self._curves(np.linspace(rates[-1], past, 21)[1:], speed) if past > rates[-1] else []
        return {"curves": self._curves(rates, speed), "further_curves": further}

    def _curves(self, rates: Floats, speed: float | None) -> list[Json]:
        regulated = np.full(len(rates), np.nan)
        if speed is not None:
            is_lifting = (set_head(self.main, rates, speed) >= 0) & (set_head(self.boosters, rates) >= 0)
            regulated = np.where(is_lifting, self.available(rates, speed), np.nan)
        return records(
            {
                "flow_rate_m3_per_hour": rates,
                "required_head_m": self.section.required_head(rates),
                "available_head_m": nullable(np.where(rates <= self.run_out, self.available(rates), np.nan)),
                "regulated_head_m": nullable(regulated),
            }
        )

    def results(self) -> Json:
        differential = self.section.head - self.suction
        power, efficiency = hydraulic_power_kw(self.line, self.rate, max(differential, 0)), self.station.efficiency
        without_pumps = {
            "name": self.name,
            "status": None,
            "suction_head_m": self.suction,
            "differential_head_m": differential,
            **dict.fromkeys(("available_head_m", "throttled_head_m", "operating_flow_m3_per_hour")),
            **dict.fromkeys(("operating_pressure_mpa", "shutoff_pressure_mpa")),
            "hydraulic_power_kw": power,
            "absorbed_power_kw": power / efficiency if efficiency else None,
            **dict.fromkeys(("main_pumps", "booster_pumps")),
        }
        return _finite(without_pumps | (self._pumped(self.main) if self.main else {}))

    def _pumped(self, main: PumpSet) -> Json:
        is_throttled, weight = self.station.regulation == "throttle", self.section.weight
        fastest = 1 if is_throttled else main.maximum_speed_ratio
        lift, available = self.section.head - self.suction - self.boost, self.available(self.rate)
        if lift <= 0:
            status, throttled, duty = "main_pumps_not_needed", abs(lift), self._at_rest(main)
        else:
            series, parallel = layout(main)
            needed = sqrt((lift / series + main.curve.b * (self.rate / parallel) ** 2) / main.curve.a)
            status = "ok" if needed <= fastest else "insufficient"
            speed, throttled = (
                (1.0, available - self.section.head) if is_throttled and status == "ok" else (needed, 0.0)
            )
            duty = self._running(main, speed, self.suction + self.boost) | {"required_speed_ratio": needed}
        boosting = self._running(self.boosters, 1.0, self.suction) if self.boosters else None
        running = [(each, one) for each, one in ((main, duty), (self.boosters, boosting)) if each and one]
        powers = [(each.count, one["absorbed_power_kw"]) for each, one in running if one["speed_ratio"]]
        is_known = all(power is not None for _count, power in powers)
        operating = self._operating_flow()
        return {
            "status": status,
            "available_head_m": available,
            "throttled_head_m": throttled,
            "operating_flow_m3_per_hour": operating,
            "operating_pressure_mpa": None if operating is None else weight * self.available(operating),
            "shutoff_pressure_mpa": weight * self.available(0, fastest),
            "absorbed_power_kw": float(sum(count * power for count, power in powers)) if is_known else None,
            "main_pumps": _finite(duty),
            "booster_pumps": boosting and _finite(boosting),
        }

    def _operating_flow(self) -> float | None:
        """At rated speed, unthrottled. The solver brackets, because the friction factor jumps between regimes."""

        def surplus(rate: float) -> float:
            return float(self.available(rate) - self.section.required_head(rate))

        if not surplus(0) > 0 > surplus(self.run_out):
            return None
        return float(brentq(surplus, 0, self.run_out, xtol=1e-9, maxiter=500))

    def _at_rest(self, pumps: PumpSet) -> Json:
        return {
            "shutoff_head_m": pumps.curve.a,
            "curve_coefficient_h2_per_m5": pumps.curve.b,
            "r_squared": pumps.curve.r_squared,
            "rated_head_m": set_head(pumps, self.rate),
            **dict.fromkeys(_DUTY),
        }

    def _running(self, pumps: PumpSet, speed: float, inlet_head: float) -> Json:
        line, (series, parallel) = self.line, layout(pumps)
        rate, head = self.rate / parallel, set_head(pumps, self.rate, speed) / series
        best_rate, efficiency = pumps.best_efficiency_flow_m3_per_hour, pumps.best_efficiency
        relative = rate / speed / best_rate if best_rate else None
        if efficiency and relative is not None:
            efficiency = max(efficiency * relative * (2 - relative), 0) or None
        absorbed = hydraulic_power_kw(line, rate, head) / efficiency if efficiency else None
        npsh = inlet_head - line.vapour_head_m
        return self._at_rest(pumps) | {
            "speed_ratio": speed,
            "speed_rpm": pumps.rated_speed_rpm and speed * pumps.rated_speed_rpm,
            "flow_per_pump_m3_per_hour": rate,
            "head_per_pump_m": head,
            "relative_flow": relative,
            "efficiency": efficiency,
            "absorbed_power_kw": absorbed,
            "driver_power_kw": absorbed and line.driver_margin * absorbed,
            "driver_status": _status(pumps.driver_rating_kw, absorbed, line.driver_margin, "overloaded"),
            "npsh_available_m": npsh,
            "npsh_status": _status(npsh, pumps.npsh_required_m, line.npsh_margin_ratio, "cavitation"),
        }


def _status(offered: float | None, needed: float | None, margin: float, if_short: str) -> str | None:
    if offered is None or needed is None:
        return None
    return if_short if offered < needed else "low_margin" if offered < margin * needed else "ok"


def _finite(values: Json) -> Json:
    """An input next to zero can divide to infinity."""
    return {key: None if isinstance(value, float) and not isfinite(value) else value for key, value in values.items()}
