"""From one station to the next: the head that it needs, and the pressure along it.

The nodes are its ends and every profile point and segment boundary between. All is linear from one node to the next, so
checking the nodes is exact.
"""

import numpy as np

from pressureguard.engine.columns import Floats, nullable, records
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines.hydraulics.inputs import MILLIMETRE
from pressureguard.engine.pipelines.hydraulics.segments import SERVICE_MARGIN, Pipes

SAME_HEAD_M = 1e-6
CANNOT_FLOW = gettext_noop(
    "must be at least {pressure} MPa: with less, the liquid boils at {distance} m and this flow cannot exist"
)
_CHECK = (
    "pressure_utilisation",
    "utilisation_distance_m",
    "utilisation_pressure_mpa",
    "utilisation_allowable_pressure_mpa",
    "pressure_status",
)


class Section:
    def __init__(self, pipes: Pipes, index: int) -> None:
        line = pipes.line
        self.pipes, self.line, self.index, self.station = pipes, line, index, line.stations[index]
        self.weight = line.specific_weight
        start, end = line.section_bounds[index : index + 2]
        marks = np.concatenate([line.bounds, line.ground[0], [start, end]])
        self.distance = np.unique(marks[(marks >= start) & (marks <= end)])
        self.elevation = np.interp(self.distance, *line.ground)
        self.steps = np.diff(self.distance)
        # The segment of each step.
        self.segment = np.searchsorted(line.bounds, self.distance[:-1], side="right") - 1
        rated = pipes.allowable[self.segment]
        self.allowable = np.fmin(np.append(rated, np.nan), np.append(np.nan, rated))

        after = line.stations[index + 1 :]
        arrival = after[0].suction_pressure_mpa if after else line.delivery_pressure_mpa
        floor = max(line.minimum_line_pressure_mpa / self.weight, line.vapour_head_m)
        self.least = np.append(np.full(len(self.steps), floor), max(floor, arrival / self.weight))
        self.loss = self.losses(line.flow_rate_m3_per_hour)
        self.needs = self._needs(self.loss)
        given = self.station.discharge_pressure_mpa
        self.head = float(self.needs.max()) if given is None else given / self.weight
        self.grade_line = self.elevation[0] + self.head - self.loss
        self.pressure = self.at_rest(self.head) - self.weight * self.loss
        self._refuse_boiling()

    def losses(self, rates: Floats | float) -> Floats:
        """The head lost from the station to each node."""
        first = self.segment[0]
        flow = self.pipes.flow(rates, slice(first, self.segment[-1] + 1))
        lost = np.cumsum((flow.friction_gradient + flow.minor_gradient)[..., self.segment - first] * self.steps, -1)
        return np.insert(lost, 0, 0, axis=-1)

    def required_head(self, rates: Floats | float) -> Floats:
        return np.asarray(self._needs(self.losses(rates)).max(-1))

    def at_rest(self, head: float) -> Floats:
        """The pressure at each node when nothing flows and the station holds `head`."""
        return np.asarray(self.weight * (self.elevation[0] - self.elevation + head))

    def results(self) -> Json:
        flow, length = self.pipes.flow(self.line.flow_rate_m3_per_hour), float(self.steps.sum().round(3))

        def summed(by_metre: Floats) -> float:
            return float(by_metre[self.segment] @ self.steps)

        required, last = float(self.needs.max()), len(self.steps)
        node = int(np.flatnonzero(self.needs >= required - SAME_HEAD_M)[-1])
        return {
            "start_m": float(self.distance[0]),
            "end_m": float(self.distance[-1]),
            "length_m": length,
            "first_segment": int(self.segment[0]),
            "last_segment": int(self.segment[-1]),
            "elevation_change_m": float(self.elevation[-1] - self.elevation[0]),
            "mean_wall_thickness_mm": summed(self.pipes.wall) / length,
            "mean_inside_diameter_mm": summed(self.pipes.bore) / length,
            "friction_loss_m": summed(flow.friction_gradient),
            "minor_loss_m": summed(flow.minor_gradient),
            "head_loss_m": float(self.loss[-1]),
            "hydraulic_gradient": float(self.loss[-1]) / length,
            "required_head_m": required,
            "required_pressure_mpa": self.weight * required,
            "controlled_by": {0: "inlet", last: "arrival"}.get(node, "high_point"),
            "controlling_distance_m": float(self.distance[node]),
            "controlling_rise_m": float(self.elevation[node] - self.elevation[0]),
            "controlling_loss_m": float(self.loss[node]),
            "controlling_least_head_m": float(self.least[node]),
            "discharge_head_m": self.head,
            "discharge_pressure_mpa": self.weight * self.head,
            "arrival_pressure_mpa": float(self.pressure[-1]),
            "arrival_surplus_mpa": self.weight * (self.head - float(self.needs[-1])),
            "maximum_pressure_mpa": float(self.pressure.max()),
            "minimum_pressure_mpa": float(self.pressure.min()),
            "slack_reaches": self._slack_reaches(),
            **self._check(),
        }

    def profile(self) -> list[Json]:
        _boiling, held = self._slack_levels()
        return records(
            {
                "section": np.full(len(self.distance), self.index),
                "distance_m": self.distance,
                "elevation_m": self.elevation,
                "head_m": self.grade_line,
                "pressure_mpa": self.pressure,
                "slack_pressure_mpa": self.weight * (held - self.loss - self.elevation),
                "blocked_pressure_mpa": self.at_rest(self.head),
                "allowable_pressure_mpa": nullable(self.allowable),
            }
        )

    def _needs(self, loss: Floats) -> Floats:
        """The discharge head that each node asks for."""
        return np.asarray(self.elevation - self.elevation[0] + loss + self.least)

    def _refuse_boiling(self) -> None:
        to_stay_liquid = self.needs - self.least + self.line.vapour_head_m
        if self.head < to_stay_liquid.max() - SAME_HEAD_M:
            lowest = float(np.ceil(self.weight * to_stay_liquid.max() * 1e4) / 1e4)
            path = ("stations", self.index, "discharge_pressure_mpa")
            raise refusal(path, CANNOT_FLOW, pressure=lowest, distance=float(self.distance[to_stay_liquid.argmax()]))

    def _slack_levels(self) -> tuple[Floats, Floats]:
        """With the losses added back: the level at which each node boils, and that at which what follows holds it."""
        boiling = self.elevation + self.line.vapour_head_m + self.loss
        at_arrival = self.elevation[-1] + self.least[-1] + self.loss[-1]
        return boiling, np.maximum(np.maximum.accumulate(boiling[::-1])[::-1], at_arrival)

    def _slack_reaches(self) -> list[Json]:
        """Where the pipe runs part full if the arrival holds only its least pressure."""
        boiling, held = self._slack_levels()
        step = np.flatnonzero(boiling[:-1] > held[1:] + SAME_HEAD_M)
        starts = self.distance[step]
        ends = starts + self.steps[step] * (boiling[step] - held[step + 1]) / (boiling[step] - boiling[step + 1])
        opens = starts - np.append(-np.inf, ends)[:-1] > MILLIMETRE
        return records({"start_m": starts[opens], "end_m": ends[np.roll(opens, -1)]})

    def _check(self) -> Json:
        if np.isnan(self.allowable).all():
            return dict.fromkeys(_CHECK)
        node = np.nanargmax(self.pressure / self.allowable)
        pressure, allowable = float(self.pressure[node]), float(self.allowable[node])
        used = pressure / allowable
        status = "ok" if used <= 1 / SERVICE_MARGIN else "low_margin" if used <= 1 else "exceeded"
        values = (used, float(self.distance[node]), pressure, allowable, status)
        return dict(zip(_CHECK, values, strict=True))
