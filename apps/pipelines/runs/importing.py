"""A listing as an import: which line it is of, where it starts, when it was run, and whether it is already there."""

from collections import Counter
from datetime import date
from itertools import count
from pathlib import PurePath

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.rights import Right
from apps.core.spreadsheets.understanding import CellError, Origin, UnreadableError
from apps.imports.kinds import ImportKind
from apps.imports.models import Import
from apps.imports.plan import SAMPLE_ROWS, Plan, Step
from apps.pipelines import labels
from apps.pipelines.models import InspectionRun, Pipeline
from apps.pipelines.models.lines import metres
from apps.pipelines.pipe import pipe_at
from apps.pipelines.runs.lists import defect_sample
from apps.pipelines.runs.reading.listings import ReadRun, plain_rows, run_in
from apps.pipelines.runs.services import attach_listing
from apps.pipelines.runs.storage import listing_of
from pressureguard.engine.pipelines.matching.listing import NOT_ASSESSED, Listing

KIND = "anomalies"
# An odometer may read this much too long. More means another line, a wrong unit or a wrong start.
_MOST_OVERRUN = 0.03
_TRAP_LENGTH_M = 50
_LONGEST_NAME = 180


def _plan(content: bytes, plan: Plan) -> None:
    understanding, pipeline = plan.understanding, pipeline_chosen(plan)
    if pipeline is None:
        run_in(content, understanding)
        return
    read = run_in(content, understanding, _start_m(pipeline, plan), lambda at: pipe_at(pipeline, at).wall_thickness_mm)
    stated = read.date_in_titles(understanding) if read else None
    day = understanding.decide(
        "inspection_date", _("Inspection date"), {}, assumed=stated.isoformat() if stated else None
    )
    if read is None or not understanding.is_settled or not read.counts():
        return
    listing = read.listing()
    _check_extent(pipeline, listing, plan)
    _describe(read, listing, plan)
    if twin := _same_run(pipeline, listing):
        understanding.remark("known_run", _("These rows are on record as “{run}”.").format(run=twin))
        plan.count(InspectionRun, "known")
        return
    sheet = " + ".join(dict.fromkeys(read.rows["sheet"].tolist()))
    run = InspectionRun(
        pipeline=pipeline,
        name=_free_name(pipeline, plan.file_name, sheet),
        inspection_date=date.fromisoformat(day),
        source_sheet=sheet,
        rejected_count=sum(each.rejected for each in understanding.skipped),
    )

    def prepare(source: Import) -> None:
        run.source = source
        attach_listing(run, listing)

    try:
        plan.steps.append(Step(plan.check(run), Origin(sheet, int(read.rows["source_line"][0])), None, {}, prepare))
    except CellError as error:
        understanding.stop(str(error))
    plan.count(InspectionRun, "new")
    plan.counts[_("Metal-loss defects")] = Counter(new=len(listing.defects))


def pipeline_chosen(plan: Plan) -> Pipeline | None:
    lines = {str(each.pk): each for each in plan.site.pipelines.all()}
    if not lines:
        raise UnreadableError(_("This site has no pipeline yet. Add the line first."))
    options = {key: each.tag for key, each in lines.items()}
    only = next(iter(lines)) if len(lines) == 1 else None
    return lines.get(plan.understanding.decide("pipeline", _("Pipeline"), options, found=only))


def _start_m(pipeline: Pipeline, plan: Plan) -> float:
    stations = {str(each.pk): each for each in pipeline.stations.filter(distance_m__gt=0)}
    if not stations:
        return 0
    options = {"inlet": _("The inlet of the line")} | {
        key: f"{each} ({metres(each.distance_m)})" for key, each in stations.items()
    }
    note = _("If the tool was launched at a station, choose that one.")
    chosen = plan.understanding.decide("start", _("The distances start at"), options, assumed="inlet", note=note)
    return stations[chosen].distance_m if chosen in stations else 0


def _check_extent(pipeline: Pipeline, listing: Listing, plan: Plan) -> None:
    end = listing.extent_m()[1]
    sizes = {"end": formats.quantity(end, "end_m", 7), "length": metres(pipeline.length_m)}
    if end > pipeline.length_m * (1 + _MOST_OVERRUN) + _TRAP_LENGTH_M:
        message = _(
            "The listing goes on to {end}, but the line ends at {length}. Check the line, the start and the unit."
        )
        plan.understanding.stop(message.format(**sizes))
    elif end > pipeline.length_m:
        message = _("The listing goes on to {end}, a little beyond the end of the line at {length}.")
        plan.understanding.remark("beyond_the_end", message.format(**sizes))
    if not len(listing.welds):
        plan.understanding.remark("no_welds", _("The listing has no girth welds, on which runs are best aligned."))


def _describe(read: ReadRun, listing: Listing, plan: Plan) -> None:
    uses = {"metal_loss": _("To assess"), **dict.fromkeys(NOT_ASSESSED, _("Not assessed"))}
    plan.groups = [
        [_("Kind"), _("Rows"), _("Use")],
        *(
            [str(labels.ROW_KINDS[kind]), formats.exact(rows), uses.get(kind, _("To find places on the line"))]
            for kind, rows in read.counts().items()
        ),
    ]
    first = np.argsort(listing.defects.source_line, kind="stable")[:SAMPLE_ROWS]
    plan.sample = defect_sample(listing.defects.take(first).columns())


def _same_run(pipeline: Pipeline, listing: Listing) -> InspectionRun | None:
    start, end = listing.extent_m()
    for run in pipeline.runs.filter(defect_count=len(listing.defects), start_m=start, end_m=end):
        stored = listing_of(run)
        parts = ((getattr(stored, part), getattr(listing, part)) for part in ("defects", "welds", "others"))
        pairs = ((column, getattr(new, key)) for old, new in parts for key, column in old.columns().items())
        if all(np.array_equal(old, new, equal_nan=True) for old, new in pairs if old.dtype == np.float64):
            return run
    return None


def _free_name(pipeline: Pipeline, file_name: str, sheet: str) -> str:
    wanted = " ".join(filter(None, [PurePath(file_name).stem, sheet]))[:_LONGEST_NAME]
    taken = {each.casefold() for each in pipeline.runs.values_list("name", flat=True)}
    names = (f"{wanted} ({number})" if number > 1 else wanted for number in count(1))
    return next(name for name in names if name.casefold() not in taken)


DEFINITION = ImportKind(
    gettext_lazy("An in-line inspection run"),
    gettext_lazy("The vendor's listing for a pipeline: distance, depth and length of each anomaly, and the welds."),
    Right.ENGINEER,
    _plan,
    "pipelines",
    plain_rows,
    for_equipment=False,
    makes_one_record=True,
)
