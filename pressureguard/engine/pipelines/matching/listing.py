"""The rows of an in-line inspection run, as columns in order of distance.

A number that the listing does not give is NaN, and a text is empty. Distances are from the inlet of the line.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import Floats, Integers, Mask

Texts = NDArray[np.object_]
HOURS_A_TURN = 12

# What no model of metal loss covers. The last two are metal loss: without a depth or a length, and before the inlet.
NOT_ASSESSED = ("dent", "crack", "gouge", "manufacturing", "weld_anomaly", "other_anomaly", "unsized", "off_the_line")
FITTING = "fitting"


@dataclass(frozen=True)
class Rows:
    source_line: Integers
    distance_m: Floats

    @classmethod
    def of(cls, columns: Mapping[str, Any]) -> Self:
        """Needs `distance_m`. Any other column that is left out is blank, and any that it has no use for is ignored."""
        count = len(columns["distance_m"])
        kinds = {Texts: (object, ""), Integers: (np.int64, 0), Floats: (np.float64, np.nan)}
        made = {}
        for each in fields(cls):
            kind, blank = kinds[each.type]  # type: ignore[index]
            given = columns.get(each.name)
            made[each.name] = np.full(count, blank, kind) if given is None else np.asarray(given, kind)
        return cls(**made)

    def __len__(self) -> int:
        return len(self.distance_m)

    def columns(self) -> dict[str, NDArray[Any]]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def take(self, rows: Integers | Mask | slice) -> Self:
        return type(self)(**{name: column[rows] for name, column in self.columns().items()})

    def by_distance(self) -> Self:
        is_sorted = bool(np.all(np.diff(self.distance_m) >= 0))
        return self if is_sorted else self.take(np.argsort(self.distance_m, kind="stable"))


@dataclass(frozen=True)
class Welds(Rows):
    """Girth welds. `joint` and the wall are those of the pipe that starts at each."""

    joint: Texts
    wall_thickness_mm: Floats


@dataclass(frozen=True)
class Features(Rows):
    """`description` is in the vendor's words. `clock_hours` runs from 0 at the top to under 12, looking downstream."""

    id: Texts
    description: Texts
    comment: Texts
    joint: Texts
    # From the girth weld upstream; never negative.
    weld_distance_m: Floats
    clock_hours: Floats
    depth_percent: Floats
    length_mm: Floats
    width_mm: Floats

    def placed_on(self, welds: Welds) -> Self:
        """With the joint and the distance from its weld, wherever the listing does not give them."""
        if not len(welds):
            return self
        upstream = np.searchsorted(welds.distance_m, self.distance_m, side="right") - 1
        has_weld = upstream >= 0
        measured = np.where(has_weld, np.round(self.distance_m - welds.distance_m[upstream], 4), np.nan)
        return replace(
            self,
            joint=np.where((self.joint == "") & has_weld, welds.joint[upstream], self.joint),
            weld_distance_m=np.where(np.isnan(self.weld_distance_m), measured, self.weld_distance_m),
        )


@dataclass(frozen=True)
class Defects(Features):
    """Metal loss. Each has a unique id, a distance, a depth and a length. `surface` is external, internal or empty."""

    surface: Texts
    wall_thickness_mm: Floats
    elevation_m: Floats
    smys_mpa: Floats
    smts_mpa: Floats
    # The pressure at which the vendor assessed it.
    pressure_mpa: Floats


@dataclass(frozen=True)
class Others(Features):
    """`kind` is one of NOT_ASSESSED, or FITTING. A dent's depth is as the vendor gives it, usually on the diameter."""

    kind: Texts

    @property
    def is_anomaly(self) -> Mask:
        return np.asarray(self.kind != FITTING)


@dataclass(frozen=True)
class Listing:
    defects: Defects
    welds: Welds
    others: Others

    @classmethod
    def arranged(cls, defects: Defects, welds: Welds, others: Others) -> Self:
        welds = welds.by_distance()
        return cls(defects.by_distance().placed_on(welds), welds, others.by_distance().placed_on(welds))

    def extent_m(self) -> tuple[float, float]:
        """The distances of its first and last rows."""
        ends = [each.distance_m[[0, -1]] for each in (self.defects, self.welds, self.others) if len(each)]
        return float(np.min(ends)), float(np.max(ends))


_CLOCKS = np.array([f"{minute // 60:02}:{minute % 60:02}" for minute in range(HOURS_A_TURN * 60)] + [""], object)


def clock_positions(hours: Floats) -> Texts:
    """As "hh:mm", the form that the methods take."""
    minutes = np.round(np.nan_to_num(hours) * 60).astype(np.int64) % (HOURS_A_TURN * 60)
    return _CLOCKS[np.where(np.isnan(hours), -1, minutes)]
