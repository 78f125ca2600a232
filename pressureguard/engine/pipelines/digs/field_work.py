"""What was measured and repaired, applied to the defect columns of `metal-loss` and `metal-loss-reliability`.

Both methods know one tolerance and one date. A measured size therefore goes in as it is, takes the tolerance once like
any other, and grows from the date of the run. Whatever is in doubt stays assessed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pressureguard.engine.columns import ROUNDING, Integers, Mask, records
from pressureguard.engine.dates import DAYS_PER_YEAR
from pressureguard.engine.inputs import Json
from pressureguard.engine.limits import limits_of
from pressureguard.engine.pipelines.digs.locating import AXIAL_ERROR_M, Bridge, Stretch
from pressureguard.engine.pipelines.matching.listing import Listing
from pressureguard.engine.pipelines.metal_loss.inputs import Defect
from pressureguard.engine.pipelines.metal_loss.interaction import spacing_limits

Arrays = dict[str, NDArray[Any]]

MEASURED, UNCONFIRMED, SOUND_WALL = "measured", "nothing_found", "sound_wall"
SLEEVE, CUT_OUT, RECOATING = "sleeve", "cut_out", "recoating"
# They carry the hoop stress, but neither stop corrosion inside the pipe nor hold a leak.
REINFORCEMENTS = ("reinforcing_sleeve", "composite_wrap")
# The fates of the defects that leave the assessment.
LEFT_OUT = (SLEEVE, *REINFORCEMENTS, CUT_OUT, SOUND_WALL)
DEEPEST_REINFORCED_PERCENT = 80
_SIZES = ("depth_percent", "length_mm", "width_mm", "wall_thickness_mm")
_RATE = "corrosion_rate_mm_per_year"
_FASTEST_MM_PER_YEAR = limits_of(Defect, _RATE).high or np.inf


class Run(NamedTuple):
    listing: Listing
    day: date


@dataclass(frozen=True)
class Measurement:
    """Of the defect at `row` in the listing of `run`. The sizes are there if `outcome` is MEASURED."""

    dig: int
    run: int
    row: int
    day: date
    outcome: str = MEASURED
    depth_mm: float = np.nan
    length_mm: float = np.nan
    wall_thickness_mm: float = np.nan
    width_mm: float | None = None
    surface: str = ""
    profile: Sequence[Json] = ()

    @property
    def depth_percent(self) -> float:
        return round(100 * self.depth_mm / self.wall_thickness_mm, 9)


@dataclass(frozen=True)
class Repair:
    """Its ends are on the odometer of `run`."""

    dig: int
    run: int
    kind: str
    day: date
    start_m: float
    end_m: float


@dataclass(frozen=True)
class Revised:
    """`columns` are the defects still to assess, with the flag `is_measured`. `profiles` are by row of the listing.

    `fates` has an object for each defect that a dig bears on, with its measured sizes if they were used.
    `unplaced` names the digs with a repair or a measured defect that this run does not surely show.
    """

    columns: Arrays
    profiles: dict[int, list[Json]]
    fates: list[Json]
    unplaced: dict[str, list[int]]


def with_field_work(
    settings: Json,
    defects: Mapping[str, NDArray[Any]],
    *,
    rows: Integers,
    run: int,
    runs: Mapping[int, Run],
    measurements: Sequence[Measurement],
    repairs: Sequence[Repair],
) -> Revised:
    """`defects` are those at `rows` in the listing of `runs[run]`, each with a wall and a `depth_percent`."""
    work = _Work(settings, defects, rows, run, runs)
    placed = [(each, work.stretch_of(each)) for each in sorted(repairs, key=lambda each: each.day)]
    new_pipe = [(each, stretch) for each, stretch in placed if each.kind == CUT_OUT and not work.precedes(each)]
    work.measure(measurements, repairs, new_pipe)
    for repair, stretch in placed:
        work.repair(repair, stretch, [cut for each, cut in new_pipe if each.day >= repair.day])
    return work.revised()


class _Work:
    def __init__(
        self, settings: Json, defects: Mapping[str, NDArray[Any]], rows: Integers, run: int, runs: Mapping[int, Run]
    ) -> None:
        self.settings, self.given, self.rows, self.run, self.runs = settings, defects, rows, run, runs
        listing, self.day = runs[run]
        diameter, count = settings["outside_diameter_mm"], len(rows)
        self.bridges = {key: Bridge(each.listing, listing, diameter) for key, each in runs.items() if key != run}
        self.position = np.full(len(listing.defects), -1)
        self.position[rows] = np.arange(count)
        self.columns = dict(defects)
        for key in (*_SIZES, "distance_m", _RATE):
            self.columns[key] = np.array(defects.get(key, np.full(count, np.nan)), np.float64)
        self.columns["surface"] = np.array(defects.get("surface", np.full(count, "")), "U8")
        # The listing's, in which a blank is not yet taken for external.
        self.is_external = listing.defects.surface[rows] == "external"
        # What a repair must cover.
        self.start = np.array(defects["distance_m"], np.float64)
        self.end = self.start + self.columns["length_mm"] / 1000
        self.is_replaced = np.zeros(count, bool)
        self.measured: dict[int, Measurement] = {}
        self.done_on = np.full(count, "", object)
        self.fate, self.dig = np.full(count, "", object), np.zeros(count, np.int64)
        self.is_left_out = np.zeros(count, bool)
        self.profiles: dict[int, Sequence[Json]] = {}
        self.unplaced: dict[str, set[int]] = {"repairs": set(), "measurements": set()}

    def stretch_of(self, repair: Repair) -> Stretch:
        if repair.run == self.run:
            return Stretch(repair.start_m, repair.end_m)
        return self.bridges[repair.run].stretch(repair.start_m, repair.end_m)

    def precedes(self, done: Repair | Measurement) -> bool:
        """Whether the run came before the work. On one day, only the run that led to the dig surely did."""
        return self.day < done.day or (self.day == done.day and done.run == self.run)

    def mark(self, rows: Mask | int, fate: str, done: Repair | Measurement) -> None:
        chosen = np.atleast_1d(rows if isinstance(rows, int) else np.flatnonzero(rows))
        chosen = chosen[~self.is_left_out[chosen]]
        self.fate[chosen], self.is_left_out[chosen] = fate, fate in LEFT_OUT
        self.dig[chosen], self.done_on[chosen] = done.dig, done.day.isoformat()

    def measure(
        self, measurements: Sequence[Measurement], repairs: Sequence[Repair], new_pipe: list[tuple[Repair, Stretch]]
    ) -> None:
        """The latest size measured after this run replaces the tool's. Any other can only make a defect larger."""
        in_order = sorted(measurements, key=lambda each: (each.day, _or_zero(each.depth_mm)))
        sized = [each for each in in_order if each.outcome == MEASURED]
        # A size outweighs a search that found nothing, whichever came first.
        own = {each.row: each for each in [*in_order, *sized] if each.run == self.run and self.precedes(each)}
        for each in own.values():
            if (at := int(self.position[each.row])) >= 0:
                self.mark(at, each.outcome, each)
                if each.outcome == MEASURED:
                    self._replace(at, each)
        for each in (each for each in sized if each.run != self.run or not self.precedes(each)):
            row = each.row if each.run == self.run else self.bridges[each.run].partners.get(each.row)
            if row is None:
                if not self._is_repaired(each, repairs):
                    self.unplaced["measurements"].add(each.dig)
            elif (at := int(self.position[row])) >= 0:
                ends = self.start[at : at + 1], self.end[at : at + 1]
                is_gone = any(cut.day >= each.day and stretch.holds(*ends)[0] for cut, stretch in new_pipe)
                if not is_gone and not (self.is_replaced[at] and own[row].day > each.day):
                    self._enlarge(at, each)

    def _is_repaired(self, measured: Measurement, repairs: Sequence[Repair]) -> bool:
        distance = self.runs[measured.run].listing.defects.distance_m[measured.row]
        return any(
            each.run == measured.run and each.kind != RECOATING and each.start_m <= distance <= each.end_m
            for each in repairs
        )

    def _replace(self, at: int, measured: Measurement) -> None:
        columns = self.columns
        self._keep_rate(at, measured)
        columns["wall_thickness_mm"][at] = measured.wall_thickness_mm
        self._resize(at, measured.depth_mm, measured.length_mm)
        self.measured[at] = measured
        if measured.width_mm is not None:
            columns["width_mm"][at] = measured.width_mm
        if measured.surface:
            self.is_external[at] = measured.surface == "external"
            columns["surface"][at] = measured.surface
        if measured.profile:
            self.profiles[at] = measured.profile
        self.is_replaced[at] = True

    def _enlarge(self, at: int, measured: Measurement) -> None:
        """Steel does not grow back. Nor can a match be sure enough to make a defect smaller."""
        depth = self.columns["depth_percent"][at] / 100 * self.columns["wall_thickness_mm"][at]
        length = self.columns["length_mm"][at]
        self.is_external[at] &= measured.surface != "internal"
        if measured.depth_mm > depth + ROUNDING or measured.length_mm > length:
            self._keep_rate(at, measured)
            self._resize(at, max(depth, measured.depth_mm), max(length, measured.length_mm))
            self.measured[at] = measured
            self.profiles.pop(at, None)
            self.is_left_out[at] = False
            self.mark(at, "measured_larger", measured)

    def _resize(self, at: int, depth_mm: float, length_mm: float) -> None:
        """What a defect gains in length may lie at either end: a repair must cover both, and it stays centred."""
        columns, start, reported = self.columns, self.given["distance_m"][at], self.given["length_mm"][at]
        gain = max(length_mm - reported, 0) / 1000
        self.start[at], self.end[at] = start - gain, start + reported / 1000 + gain
        columns["distance_m"][at] = max(start - gain / 2, 0)
        columns["depth_percent"][at] = min(round(100 * depth_mm / columns["wall_thickness_mm"][at], 9), 100)
        columns["length_mm"][at] = length_mm

    def _keep_rate(self, at: int, measured: Measurement) -> None:
        """The engine would set the measured depth against the previous run over the wrong years."""
        previous = self.given.get("previous_depth_percent")
        if previous is None or np.isnan(previous[at]):
            return
        rates, wall = self.columns[_RATE], self.given["wall_thickness_mm"][at]
        since, before = date.fromisoformat(str(self.settings["previous_inspection_date"])), previous[at] / 100 * wall
        depths = [(self.given["depth_percent"][at] / 100 * wall, self.day), (measured.depth_mm, measured.day)]
        found = [(depth - before) * DAYS_PER_YEAR / (day - since).days for depth, day in depths if day > since]
        least = max(self.settings.get(_RATE) or 0, _or_zero(rates[at]))
        rates[at] = min(max(least, *found), _FASTEST_MM_PER_YEAR)

    def repair(self, repair: Repair, stretch: Stretch, cut_out_since: list[Stretch]) -> None:
        near, inside = stretch.may_touch(self.start, self.end), stretch.holds(self.start, self.end)
        if repair.kind == RECOATING:
            self.mark(inside & (self.fate == ""), RECOATING, repair)
            return
        if repair.kind == CUT_OUT and not self.precedes(repair):
            if repair.run == self.run or self.bridges[repair.run].is_aligned:
                # Its own welds are new, so a real cut-out is never sure. Taking it as placed can only raise a rate.
                placed = Stretch(stretch.start_m, stretch.end_m, AXIAL_ERROR_M)
                self._grow_in_new_pipe(placed.may_touch(self.start, self.end), repair)
            return
        for cut in cut_out_since:
            # The repair left with the old pipe.
            is_old_pipe = ~cut.may_touch(self.start, self.end)
            near, inside = near & is_old_pipe, inside & is_old_pipe
        if not stretch.is_sure:
            self.unplaced["repairs"].add(repair.dig)
            self.mark(near & (self.fate == ""), "not_located", repair)
            return
        self.mark(near & ~inside, "partly_covered", repair)
        if repair.kind in REINFORCEMENTS:
            inside = self._held(repair, near, inside)
        self.mark(inside, repair.kind, repair)

    def _grow_in_new_pipe(self, inside: Mask, cut: Repair) -> None:
        """All its depth came since the cut-out, whatever a run from before it reported in the old pipe."""
        columns, previous = self.columns, self.columns.get("previous_depth_percent")
        self.mark(inside, "new_pipe", cut)
        if (days := (self.day - cut.day).days) > 0:
            if previous is not None and str(self.settings["previous_inspection_date"]) > cut.day.isoformat():
                inside = inside & np.isnan(previous)
            depth_mm, rates = columns["depth_percent"] / 100 * columns["wall_thickness_mm"], columns[_RATE]
            least = np.fmax(rates, self.settings.get(_RATE) or 0)
            rates[inside] = np.minimum(np.maximum(depth_mm * DAYS_PER_YEAR / days, least), _FASTEST_MM_PER_YEAR)[inside]
            if previous is not None:
                columns["previous_depth_percent"] = np.where(inside, np.nan, previous)

    def _held(self, repair: Repair, near: Mask, inside: Mask) -> Mask:
        """An external defect stays too where it faces an internal one, since their depths add."""
        tolerance = np.where(self.is_replaced, 0, self.settings.get("depth_tolerance_percent") or 0)
        may_leak = self.columns["depth_percent"] + tolerance >= DEEPEST_REINFORCED_PERCENT - ROUNDING
        may_grow = ~self.is_external
        for at in np.flatnonzero(near & ~self.is_external & ~self.is_left_out).tolist():
            may_grow |= self._neighbours(at)
        self.mark(inside & may_leak, "too_deep", repair)
        self.mark(inside & may_grow & ~may_leak, "not_external", repair)
        return np.asarray(inside & ~may_leak & ~may_grow)

    def _neighbours(self, at: int) -> Mask:
        """Near enough along the pipe to interact, at whatever clock position. It is among them."""
        rule, diameter = self.settings.get("interaction_rule") or "3t", self.settings["outside_diameter_mm"]
        reach = spacing_limits(rule, diameter, self.columns["wall_thickness_mm"].max())[0] / 1000
        return Stretch(self.start[at], self.end[at], float(reach) + 1e-5).may_touch(self.start, self.end)

    def revised(self) -> Revised:
        is_kept, touched = ~self.is_left_out, np.flatnonzero(self.fate != "")
        columns = self.columns | {"is_measured": np.isin(np.arange(len(is_kept)), list(self.measured))}
        if np.isnan(columns[_RATE]).all():
            del columns[_RATE]
        # The engine lets no profile interact, so a defect with a neighbour goes by its depth and length.
        profiles = {
            int(self.rows[at]): list(profile)
            for at, profile in sorted(self.profiles.items())
            if is_kept[at] and (self._neighbours(at) & is_kept).sum() == 1
        }
        fates: dict[str, Any] = {
            **{key: self.given[key][touched] for key in ("id", "distance_m")},
            "run_row": self.rows[touched],
            "dig": self.dig[touched],
            "date": self.done_on[touched],
            "fate": self.fate[touched],
            **{f"reported_{key}": self.given[key][touched] for key in ("depth_percent", "length_mm")},
            **{key: [getattr(self.measured.get(at), key, None) for at in touched.tolist()] for key in _SIZES},
        }
        unplaced = {key: sorted(digs) for key, digs in self.unplaced.items()}
        return Revised({key: column[is_kept] for key, column in columns.items()}, profiles, records(fates), unplaced)


def _or_zero(value: float) -> float:
    return float(np.nan_to_num(value))
