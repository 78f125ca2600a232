from datetime import date

from apps.core.services import record_save
from apps.pipelines.digs.opening import Target, digs_open
from apps.pipelines.models import DigMeasurement, DigRepair
from tests.examples.pipelines import line_of

PAGES = {
    f"{kind}-{page}": "inspector" for kind in ("digmeasurement", "digrepair") for page in ("add", "edit", "delete")
}


def add(vessel, actor):
    run = line_of(vessel.site, actor).runs.get(name="Run 2018")
    for dig in digs_open(actor=actor, run=run, targets=[Target([0], "monitor")]):
        done = {"dig": dig, "date": date(2019, 3, 4)}
        size = {"depth_mm": 1.8, "length_mm": 35, "wall_thickness_mm": 9.5}
        record_save(actor=actor, record=DigMeasurement(defect="A1", **done, **size))
        record_save(actor=actor, record=DigRepair(kind="recoating", start_offset_m=4, end_offset_m=6, **done))
