"""A run written as a vendor would write it, to try the import with."""

import csv
import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from apps.core.exports import workbook_of
from pressureguard.engine.columns import nullable
from pressureguard.engine.pipelines.matching.listing import Listing, Others, clock_positions

_ROWS_AT_ONCE = 20_000


class Style(NamedTuple):
    """A vendor's headers, by our keys, and its words and units."""

    headers: dict[str, str]
    weld: str
    surfaces: dict[str, str]
    metre: float = 1
    millimetre: float = 1


# By our key: as a metric and as a US vendor heads it.
_HEADERS = {
    "distance_m": ("log dist. [m]", "ILI Wheel Count\n[ft.]"),
    "description": ("identification", "Event Description"),
    "joint": ("joint number", "Joint Number"),
    "wall_thickness_mm": ("wt nom [mm]", "WT [in]"),
    "depth_percent": ("depth [%]", "Metal Loss Depth\n[%]"),
    "length_mm": ("length [mm]", "Length [in]"),
    "width_mm": ("width [mm]", "Width [in]"),
    "clock": ("clock", "O'clock\n[hh:mm]"),
    "surface": ("surface location", "ID/OD"),
}
_METRIC, _US = ({key: names[place] for key, names in _HEADERS.items()} for place in range(2))
STYLES = {
    "metric": Style(_METRIC, "Weld", {"external": "EXT", "internal": "INT"}),
    "us": Style(_US, "Girth Weld", {"external": "External", "internal": "Internal"}, 1 / 0.3048, 1 / 25.4),
}


def vendor_rows(listing: Listing, style: Style) -> Iterator[tuple[Any, ...]]:
    """The header, then welds, defects and other rows in order of distance. Only a weld has its joint and wall."""
    welds, defects = listing.welds, listing.defects
    parts = [Others.of(welds.columns() | {"description": [style.weld] * len(welds)}), defects, listing.others]
    rows = {key: np.concatenate([getattr(each, key) for each in parts]) for key in parts[0].columns() if key != "kind"}
    rows["joint"][len(welds) :] = ""
    rows["clock"] = clock_positions(rows["clock_hours"])
    rows["wall_thickness_mm"] = np.r_[welds.wall_thickness_mm, np.full(len(defects) + len(listing.others), np.nan)]
    rows["surface"] = np.full(len(rows["clock"]), "", object)
    rows["surface"][len(welds) : len(welds) + len(defects)] = [style.surfaces.get(each, "") for each in defects.surface]
    for key in style.headers:
        if key.endswith(("_m", "_mm")):
            rows[key] = np.round(rows[key] * (style.metre if key.endswith("_m") else style.millimetre), 4)
    yield tuple(style.headers.values())
    order = np.argsort(rows["distance_m"], kind="stable")
    for start in range(0, len(order), _ROWS_AT_ONCE):
        columns = (rows[key][order[start : start + _ROWS_AT_ONCE]] for key in style.headers)
        yield from zip(*(each.tolist() if each.dtype == object else nullable(each) for each in columns), strict=True)


def vendor_csv(listing: Listing, style: str = "metric") -> bytes:
    text = io.StringIO()
    rows = vendor_rows(listing, STYLES[style])
    csv.writer(text, lineterminator="\n").writerows([_short(cell) for cell in row] for row in rows)
    return text.getvalue().encode()


def _short(cell: Any) -> Any:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def vendor_xlsx(sheets: dict[str, Listing], style: str = "metric") -> bytes:
    """A sheet for each run."""
    return workbook_of((name, vendor_rows(listing, STYLES[style])) for name, listing in sheets.items())
