"""What a location sheet says, on the page and in the PDF."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid, Styled
from apps.pipelines.digs import labels
from apps.pipelines.models import Dig
from apps.pipelines.runs.storage import listing_of
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.digs.grouping import LONGEST_JOINT_M, SAME_WELD_M
from pressureguard.engine.pipelines.matching.listing import Listing, clock_positions

_JOINTS_EACH_SIDE, _FITTINGS_EACH_SIDE, _DEFECTS_SHOWN = 3, 2, 40
# Further than this, the listing has left welds out.
_FURTHEST_WELD_M = 30


def _metres(value: float | None) -> str:
    return "" if value is None else formats.quantity(round(value, 2), "distance_m", None)


@dataclass(frozen=True)
class Location:
    dig: Dig

    @cached_property
    def _listing(self) -> Listing:
        return listing_of(self.dig.run)

    @cached_property
    def _welds(self) -> Any:
        welds = self._listing.welds
        return welds.take(np.unique(welds.distance_m, return_index=True)[1])

    @cached_property
    def _reference(self) -> int | None:
        """The reference weld's row, if the run lists it."""
        gaps = np.abs(self._welds.distance_m - self.dig.reference_m)
        is_listed = self.dig.is_reference_a_weld and len(gaps) and gaps.min() <= SAME_WELD_M
        return int(gaps.argmin()) if is_listed else None

    @cached_property
    def welds_m(self) -> list[float]:
        """From the weld upstream of the defects to the one downstream, as far as they are known."""
        dig, listed = self.dig, self._welds.distance_m
        if self._reference is None:
            return [dig.reference_m] if dig.is_reference_a_weld else []
        first = min(max(int(np.searchsorted(listed, dig.start_m, side="right")) - 1, 0), self._reference)
        own = listed[first : max(int(np.searchsorted(listed, dig.end_m)), self._reference) + 1].tolist()
        return [each for each in own if each <= dig.end_m + _FURTHEST_WELD_M]

    @cached_property
    def defects(self) -> list[Json]:
        """Along the pipe. Of too many: those with a measurement, the listed ones, then the deepest."""
        measured = set(self.dig.measurements.values_list("defect", flat=True))
        ranked = sorted(
            self.dig.defects,
            key=lambda each: (each["id"] not in measured, not each["is_listed"], -each["depth_percent"]),
        )
        return sorted(ranked[: max(_DEFECTS_SHOWN, len(measured))], key=lambda each: each["row"])

    def _between_welds(self, defect: Json) -> tuple[float | None, float | None]:
        at = defect["distance_m"]
        upstream = max((each for each in self.welds_m if each <= at), default=None)
        downstream = min((each for each in self.welds_m if each > at), default=None)
        return (None if upstream is None else at - upstream, None if downstream is None else downstream - at)

    def facts(self) -> list[tuple[str, str]]:
        dig = self.dig
        deepest = max(dig.listed_defects, key=lambda each: each["depth_percent"])
        upstream, downstream = self._between_welds(deepest)
        size = [formats.quantity(deepest[key], key) for key in ("depth_percent", "length_mm")]
        return [
            (_("Deepest defect"), f"{deepest['id']} · {' × '.join(size)}"),
            (_("Distance"), _metres(deepest["distance_m"])),
            (_("Joint"), self._listing.defects.joint.item(deepest["row"])),
            (_("Clock position, looking downstream"), deepest["clock_position"]),
            (_("From the upstream weld"), _metres(upstream)),
            (_("To the downstream weld"), _metres(downstream)),
            (_("Nominal wall"), formats.quantity(deepest["wall_thickness_mm"], "wall_thickness_mm", None)),
            (_("Inspection run"), f"{dig.run} · {formats.day(dig.run.inspection_date)}"),
        ]

    def reported(self) -> Grid:
        columns = [
            Column(_("Defect")),
            Column(_("Position"), "offset_m", digits=None),
            Column(_("Clock position")),
            Column(_("Depth"), "depth_percent"),
            Column(_("Depth"), "depth_mm", digits=3),
            Column(_("Length"), "length_mm"),
            Column(_("Width"), "width_mm"),
            Column(_("Surface")),
        ]
        rows = [
            [
                Styled(each["id"], "governing" if each["is_listed"] else ""),
                self.dig.offset_of(each["distance_m"]),
                each["clock_position"] or None,
                each["depth_percent"],
                each["depth_percent"] / 100 * each["wall_thickness_mm"],
                each["length_mm"],
                each["width_mm"],
                labels.SURFACES.get(each["surface"]),
            ]
            for each in self.defects
        ]
        notes = [_("A position is that of the upstream edge. The defects in bold are on the dig list.")]
        if more := len(self.dig.defects) - len(rows):
            notes.append(_("Shallower defects not shown: {count}.").format(count=more))
        return Grid(_("Reported by the tool"), columns, rows, " ".join(notes))

    def joints(self) -> Grid:
        """Their lengths tell whether the right joint was dug."""
        columns = [
            Column(_("Joint")),
            Column(_("Upstream weld"), "distance_m", digits=None),
            Column(_("Length"), "length_m", digits=None),
            Column(_("Wall"), "wall_thickness_mm", digits=None),
        ]
        welds, rows = self._welds, []
        if self._reference is not None:
            first, last = np.searchsorted(welds.distance_m, [self.welds_m[0], self.welds_m[-1]]).tolist()
            for row in range(max(first - _JOINTS_EACH_SIDE, 0), min(last + _JOINTS_EACH_SIDE, len(welds) - 1)):
                start, end = welds.distance_m[row : row + 2].tolist()
                wall = welds.wall_thickness_mm.item(row)
                cells = [
                    welds.joint[row] or None,
                    round(start, 2),
                    round(end - start, 2),
                    None if wall != wall else wall,
                ]
                rows.append([Styled(each, "governing" if first <= row < last else "") for each in cells])
        notes = [_("Measure the joint in bold before stripping it.")]
        if np.diff(self.welds_m).max(initial=0) > LONGEST_JOINT_M:
            notes.append(_("So long a joint may have a weld that the tool missed."))
        return Grid(_("Neighbouring joints"), columns, rows, " ".join(notes))

    def landmarks(self) -> Grid:
        columns = [
            Column(_("Description")),
            Column(_("Distance"), "distance_m", digits=None),
            Column(_("From there to the reference"), width=45),
        ]
        fittings = self._listing.others.take(~self._listing.others.is_anomaly)
        after, rows = int(np.searchsorted(fittings.distance_m, self.dig.reference_m)), []
        for row in range(max(after - _FITTINGS_EACH_SIDE, 0), min(after + _FITTINGS_EACH_SIDE, len(fittings))):
            distance = fittings.distance_m.item(row)
            way = _("{distance} downstream") if row < after else _("{distance} upstream")
            name = " · ".join(filter(None, [fittings.description[row], fittings.comment[row]]))
            rows.append([name, round(distance, 2), way.format(distance=_metres(abs(distance - self.dig.reference_m)))])
        return Grid(_("Nearest fittings and markers"), columns, rows)

    def other_anomalies(self) -> Grid:
        """A dent or a crack in the same joint changes how the pipe may be handled and repaired."""
        others, ends = self._listing.others, [self.dig.start_m - 1, self.dig.end_m + 1, *self.welds_m]
        near = others.take(others.is_anomaly & (others.distance_m >= min(ends)) & (others.distance_m <= max(ends)))
        columns = [
            Column(_("Description")),
            Column(_("Position"), "offset_m", digits=None),
            Column(_("Clock position")),
        ]
        cells = zip(near.description, near.distance_m.tolist(), clock_positions(near.clock_hours), strict=True)
        rows = [[name, self.dig.offset_of(distance), clock or None] for name, distance, clock in cells]
        return Grid(_("Other anomalies here, which no study assesses"), columns, rows)
