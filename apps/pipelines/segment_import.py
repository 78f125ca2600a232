"""A line's wall schedule as an import: one segment a row."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.rights import Right
from apps.core.spreadsheets.fields import Field
from apps.core.spreadsheets.lists import Layout, lines_in
from apps.core.spreadsheets.understanding import CellError
from apps.core.spreadsheets.units import Dimension
from apps.imports.kinds import ImportKind
from apps.imports.plan import Plan
from apps.pipelines.models import Segment
from apps.pipelines.runs.importing import pipeline_chosen
from apps.pipelines.runs.reading.columns import DISTANCE

KIND = "segments"
_NAMES = {
    "start_m": "from|start distance|from distance|from km|start km|début|pk début|distance début",
    "end_m": "to|end distance|to distance|to km|end km|fin|pk fin|distance fin",
    "wall_thickness_mm": "wall|wall thickness|thickness|épaisseur|épaisseur nominale",
    "grade": "grade|nuance",
    "zone": "zone",
    "smys_mpa": "smys",
    "smts_mpa": "smts",
}


class _Field(Field):
    @property
    def dimension(self) -> Dimension | None:
        return DISTANCE if self.key in ("start_m", "end_m") else super().dimension


_STATED = [each.name for each in Segment.stated_fields() if each.name != "pipeline"]
LAYOUT = Layout(
    [_Field.of(Segment, name, _NAMES.get(name, "")) for name in _STATED], ["start_m", "end_m"], most_rows=5000
)


def _plan(content: bytes, plan: Plan) -> None:
    pipeline, lines = pipeline_chosen(plan), lines_in(content, plan.understanding, LAYOUT)
    if pipeline is None:
        return
    plan.show(lines, LAYOUT)
    known = {(each.start_m, each.end_m): each for each in pipeline.segments.all()}
    reached = 0.0
    for line in sorted(lines, key=lambda each: each.values.get("start_m", 0)):
        with plan.rejecting(line):
            if line.values.get("start_m", reached) < reached:
                raise CellError(_("This overlaps another row of the file."))
            if stored := known.get((line.values.get("start_m", -1), line.values.get("end_m", -1))):
                plan.update(stored, line.values, line.origin)
            else:
                plan.add(Segment(pipeline=pipeline, **line.values), line.origin)
            reached = line.values["end_m"]


DEFINITION = ImportKind(
    gettext_lazy("The segments of a pipeline"),
    gettext_lazy("A row for each length of uniform pipe: start, end, wall and grade."),
    Right.ENGINEER,
    _plan,
    "pipelines",
    for_equipment=False,
)
