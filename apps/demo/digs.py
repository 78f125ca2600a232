"""One made-up dig on the generated runs of OB1. A study of the later run finds its sleeve again by the girth welds."""

from datetime import timedelta

import numpy as np

from apps.core.rights import Actor
from apps.core.services import record_save
from apps.pipelines.digs.opening import Target, digs_open
from apps.pipelines.models import DigMeasurement, DigRepair, InspectionRun
from apps.pipelines.runs.storage import listing_of

_NOTE = "Made up, like its run. It says nothing of the real line."


def dig_load(actor: Actor, run: InspectionRun) -> None:
    defects, day = listing_of(run).defects, run.inspection_date + timedelta(45)
    row = int(np.argmax(np.where(defects.surface == "external", defects.depth_percent, 0)))
    [dig] = digs_open(actor=actor, run=run, targets=[Target([row], "scheduled", day)])
    dig.notes = _NOTE
    record_save(actor=actor, record=dig)
    [reported], done = dig.listed_defects, {"dig": dig, "date": day, "notes": _NOTE}
    wall = reported["wall_thickness_mm"]
    size = {
        "depth_mm": round((reported["depth_percent"] + 4) / 100 * wall, 1),
        "length_mm": reported["length_mm"] + 10,
        "width_mm": reported["width_mm"],
        "wall_thickness_mm": wall,
    }
    record_save(actor=actor, record=DigMeasurement(defect=reported["id"], **size, **done))
    start, end = round(dig.offset_of(dig.start_m) - 0.5, 1), round(dig.offset_of(dig.end_m) + 0.5, 1)
    record_save(actor=actor, record=DigRepair(kind="sleeve", start_offset_m=start, end_offset_m=end, **done))
