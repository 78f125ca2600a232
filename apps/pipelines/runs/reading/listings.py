"""From a file to a run's rows."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.spreadsheets.dates import Dates, spelled
from apps.core.spreadsheets.lists import columns_in
from apps.core.spreadsheets.opening import tables_of
from apps.core.spreadsheets.rows import titled
from apps.core.spreadsheets.tables import Table
from apps.core.spreadsheets.understanding import CellError, Origin, Understanding, listed
from apps.imports.kinds import PlainRow
from apps.pipelines import labels
from apps.pipelines.runs.reading.columns import Columns
from apps.pipelines.runs.reading.layout import LAYOUT, listing_tables
from apps.pipelines.runs.reading.rows import Arrays, rows_of
from apps.pipelines.runs.reading.words import METAL_LOSS, WELD
from pressureguard.engine.columns import Floats, Mask
from pressureguard.engine.pipelines.matching.listing import (
    NOT_ASSESSED,
    Defects,
    Listing,
    Others,
    Welds,
    clock_positions,
)

_ENGINE_KEYS = (
    *("id", "distance_m", "depth_percent", "depth_mm", "length_mm", "width_mm", "clock_position", "surface"),
    *("wall_thickness_mm", "elevation_m", "smys_mpa", "smts_mpa", "pressure_mpa"),
)
# No joint is longer, so a weld further upstream says nothing of the wall.
_LONGEST_JOINT_M = 25
# More than rounding explains, in % of the wall.
_DEPTHS_DIFFER_PERCENT = 5


@dataclass
class ReadRun:
    """All the rows that were read, in the order of the file."""

    rows: Arrays
    # The cells above the table that may be the date of the inspection.
    dates: list[Any]

    def counts(self) -> dict[str, int]:
        found = Counter(self.rows["kind"].tolist())
        return {kind: found[kind] for kind in labels.ROW_KINDS if found[kind]}

    def where(self, wanted: Mask) -> Arrays:
        return {key: column[wanted] for key, column in self.rows.items()}

    def listing(self) -> Listing:
        is_loss, is_weld = self.rows["kind"] == METAL_LOSS, self.rows["kind"] == WELD
        others = self.where(~is_loss & ~is_weld)
        depths = others["depth_percent"]
        others["depth_percent"] = np.where(np.isnan(depths), others["dent_depth_percent"], depths)
        return Listing.arranged(Defects.of(self.where(is_loss)), Welds.of(self.where(is_weld)), Others.of(others))

    def date_in_titles(self, understanding: Understanding) -> date | None:
        with suppress(CellError):
            if self.dates and (found := spelled(self.dates[0])):
                return Dates(self.dates, understanding).resolve(found, self.dates[0])
        return None


def run_in(
    content: bytes, understanding: Understanding, start_m: float = 0, wall_at: Callable[[Floats], Floats] | None = None
) -> ReadRun | None:
    """None if the columns are not settled. Raises UnreadableError.

    `start_m` is where the file's distances start. `wall_at` gives the wall for a depth in mm whose row has none.
    """
    tables = tables_of(content, understanding, lambda sheet: listing_tables(sheet, understanding), picks_sheet=True)
    columns = [Columns.of(table, columns_in(table, LAYOUT, understanding), understanding) for table in tables]
    held = {key for each in columns for key in each.headers}
    for keys in (("depth_percent", "depth_mm", "remaining_wall_mm"), ("length_mm",)):
        if held and held.isdisjoint(keys):
            message = _("No column is known to hold “{role}”. The columns: {columns}.")
            names = ", ".join(each.name for each in tables[0].headers)
            understanding.stop(message.format(role=LAYOUT.by_key[keys[0]].title, columns=names))
    if not tables or understanding.problems or not all(each.headers for each in columns):
        return None
    parts = [rows_of(each) for each in columns]
    rows = parts[0] if len(parts) == 1 else {key: np.concatenate([each[key] for each in parts]) for key in parts[0]}
    rows["distance_m"] = np.round(rows["distance_m"] + start_m, 6)
    rows["weld_distance_m"] = np.abs(rows["weld_distance_m"])
    _take_walls_from_welds(rows)
    run = ReadRun(rows, _dates_above(tables[0], understanding))
    _complete_depths(run, understanding, wall_at)
    _make_ids_unique(run.rows, understanding)
    if apart := {kind: count for kind, count in run.counts().items() if kind in NOT_ASSESSED}:
        kinds = "; ".join(f"{labels.ROW_KINDS[kind]} × {formats.exact(count)}" for kind, count in apart.items())
        understanding.remark("not_assessed", _("Listed apart, and not assessed: {kinds}.").format(kinds=kinds))
    return run


def _dates_above(table: Table, understanding: Understanding) -> list[Any]:
    return next(titled([table], understanding)).likeliest_dates()


def _take_walls_from_welds(rows: Arrays) -> None:
    """Many listings give the pipe once for each joint, on the row of its weld."""
    welds = np.flatnonzero(rows["kind"] == WELD)
    if not len(welds):
        return
    distances = rows["distance_m"]
    welds = welds[np.argsort(distances[welds], kind="stable")]
    upstream = welds[np.maximum(np.searchsorted(distances[welds], distances, side="right") - 1, 0)]
    is_on_it = (distances >= distances[upstream]) & (distances <= distances[upstream] + _LONGEST_JOINT_M)
    for key in ("wall_thickness_mm", "smys_mpa", "smts_mpa"):
        rows[key] = np.where(np.isnan(rows[key]) & is_on_it, rows[key][upstream], rows[key])


def _complete_depths(run: ReadRun, understanding: Understanding, wall_at: Callable[[Floats], Floats] | None) -> None:
    rows = run.rows
    is_loss, wall = rows["kind"] == METAL_LOSS, rows["wall_thickness_mm"]
    # Only on the listing's own wall: the line's may be thinner, and would make the defect shallower.
    lost = np.round(wall - rows["remaining_wall_mm"], 6)
    rows["depth_mm"] = np.where(np.isnan(rows["depth_mm"]) & (lost >= 0), lost, rows["depth_mm"])
    in_mm = is_loss & np.isnan(rows["depth_percent"]) & ~np.isnan(rows["depth_mm"])
    if wall_at and (unknown := in_mm & np.isnan(wall)).any():
        wall[unknown] = wall_at(rows["distance_m"][unknown])
        understanding.remark("wall_of_the_line", _("Where a depth is a length with no wall, that of the line is used."))
    rows["depth_percent"] = np.where(in_mm, np.round(100 * rows["depth_mm"] / wall, 9), rows["depth_percent"])
    if (
        differ := is_loss & (abs(100 * rows["depth_mm"] / wall - rows["depth_percent"]) > _DEPTHS_DIFFER_PERCENT)
    ).any():
        message = _(
            "The depth as a length disagrees with the percentage, which is the one read. See the lines {lines}."
        )
        lines = listed([str(each) for each in rows["source_line"][differ].tolist()])
        understanding.remark("depths_differ", message.format(lines=lines))
    is_unsized = (np.isnan(rows["depth_percent"]) & ~in_mm) | np.isnan(rows["length_mm"])
    rows["kind"][is_loss & (rows["distance_m"] < 0)] = "off_the_line"
    rows["kind"][is_loss & is_unsized] = "unsized"
    is_too_deep, is_too_weak = is_loss & (rows["depth_percent"] > 100), is_loss & (rows["smts_mpa"] < rows["smys_mpa"])
    for row in np.flatnonzero(is_too_deep | is_too_weak).tolist():
        message = _("The tensile strength must not be below the yield strength.")
        message = _("The depth is more than the wall.") if is_too_deep[row] else message
        understanding.reject(_origin(rows, row), "value", message, rows["description"][row])
    if is_too_deep.any() or is_too_weak.any():
        run.rows = run.where(~is_too_deep & ~is_too_weak)


def _make_ids_unique(rows: Arrays, understanding: Understanding) -> None:
    """A row without one takes its line in the file. A second use of an id gets that line after it."""
    ids, lines = rows["id"], rows["source_line"]
    ids[ids == ""] = [str(line) for line in lines[ids == ""].tolist()]
    defects = np.flatnonzero(rows["kind"] == METAL_LOSS)
    if len(set(ids[defects].tolist())) == len(defects):
        return
    seen: set[str] = set()
    repeated = []
    for row in defects.tolist():
        repeated += [ids[row]] if ids[row] in seen else []
        while ids[row] in seen:
            ids[row] = f"{ids[row]}/{lines[row]}"
        seen.add(ids[row])
    message = _("Some identifiers are used again, and get their line after them: {ids}.")
    understanding.remark("repeated_ids", message.format(ids=listed(repeated)))


def _origin(rows: Arrays, row: int) -> Origin:
    return Origin(rows["sheet"][row], int(rows["source_line"][row]))


def plain_rows(content: bytes, understanding: Understanding) -> Iterator[PlainRow]:
    """The metal loss in the engine's keys. Every other row is among the skipped, with its kind as the code."""
    if (run := run_in(content, understanding)) is None:
        return
    rows = run.rows | {"clock_position": clock_positions(run.rows["clock_hours"])}
    rows["depth_mm"] = np.where(np.isnan(rows["depth_percent"]), rows["depth_mm"], np.nan)
    values = zip(*(rows[key].tolist() for key in _ENGINE_KEYS), strict=True)
    for row, (kind, own) in enumerate(zip(rows["kind"].tolist(), values, strict=True)):
        if kind == METAL_LOSS:
            given = {key: value for key, value in zip(_ENGINE_KEYS, own, strict=True) if value == value and value != ""}
            yield given, _origin(rows, row), {key: rows[key][row] for key in ("description", "joint")}
        else:
            label = str(labels.ROW_KINDS[kind])
            message = _("{kind}: not assessed.").format(kind=label) if kind in NOT_ASSESSED else label
            understanding.skip(_origin(rows, row), kind, message, rows["description"][row])
    understanding.skipped.sort(key=lambda each: (each.sheet, each.line))
