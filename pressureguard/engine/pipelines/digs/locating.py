"""Finding again, in one run, a stretch of pipe or a defect that was recorded against another."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, Mask
from pressureguard.engine.errors import InputError
from pressureguard.engine.pipelines.matching.alignment import Alignment, align
from pressureguard.engine.pipelines.matching.listing import Listing
from pressureguard.engine.pipelines.matching.pairing import pair_defects

# Two tools place one defect this differently from its weld.
AXIAL_ERROR_M = 0.1
# The aligned welds on either side may be a joint away from the stretch, and no further.
_JOINT_M = 15.0
_ROUNDING_M = 1e-6


class Stretch(NamedTuple):
    """On the odometer of the run assessed. Either end may be off by `margin_m`."""

    start_m: float
    end_m: float
    margin_m: float = 0.0
    is_sure: bool = True

    def holds(self, start_m: Floats, end_m: Floats) -> Mask:
        """Wholly, and beyond doubt."""
        inset = self.margin_m - _ROUNDING_M
        return (start_m >= self.start_m + inset) & (end_m <= self.end_m - inset) & self.is_sure

    def may_touch(self, start_m: Floats, end_m: Floats) -> Mask:
        return (end_m > self.start_m - self.margin_m) & (start_m < self.end_m + self.margin_m)


class Bridge:
    """From the run `source` to the run `assessed`, whichever came first."""

    def __init__(self, source: Listing, assessed: Listing, outside_diameter_mm: float) -> None:
        self._source, self._assessed, self._diameter = source, assessed, outside_diameter_mm

    @cached_property
    def _alignment(self) -> Alignment | None:
        try:
            return align(self._source, self._assessed)
        except InputError:
            return None

    @property
    def is_aligned(self) -> bool:
        return self._alignment is not None

    @cached_property
    def partners(self) -> dict[int, int]:
        """The row of the assessed run for each matched row of the source."""
        if self._alignment is None or not len(self._source.defects):
            return {}
        pairs = pair_defects(self._source.defects, self._assessed.defects, self._alignment, self._diameter)
        return dict(zip(pairs.earlier.tolist(), pairs.later.tolist(), strict=True))

    def stretch(self, start_m: float, end_m: float) -> Stretch:
        alignment = self._alignment
        if alignment is None:
            return Stretch(start_m, end_m, _JOINT_M, is_sure=False)
        start, end = alignment.to_later(np.array([start_m, end_m])).tolist()
        unsure = Stretch(start, end, _JOINT_M, is_sure=False)
        first = int(np.searchsorted(alignment.later_m, start, side="right")) - 1
        last = int(np.searchsorted(alignment.later_m, end, side="left"))
        # Joints paired by their distance alone could be a whole joint apart.
        if alignment.method == "position" or first < 0 or last == len(alignment.later_m):
            return unsure
        theirs, ours = alignment.earlier_m[first : last + 1], alignment.later_m[first : last + 1]
        welds = np.unique(self._assessed.welds.distance_m)
        # A weld that only the assessed run has may be that of new pipe.
        has_new_weld = not np.isin(welds[(welds > ours[0]) & (welds < ours[-1])], ours).all()
        is_far = max(start - ours[0], ours[-1] - end) > _JOINT_M
        if has_new_weld or is_far or not alignment.is_sure((ours[1:] + ours[:-1]) / 2).all():
            return unsure
        # Where along a joint the odometers parted is not known.
        return Stretch(start, end, AXIAL_ERROR_M + float(np.abs(np.diff(ours) - np.diff(theirs)).max(initial=0)))
