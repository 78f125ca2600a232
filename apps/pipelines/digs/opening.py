"""Opening digs for the features of a dig list."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from apps.core.models import Change
from apps.core.rights import Actor, Right
from apps.core.services import change_log, record_save
from apps.pipelines.digs.labels import PRIORITIES
from apps.pipelines.models import Dig, InspectionRun, Pipeline
from apps.pipelines.pipe import pipe_at
from apps.pipelines.runs.storage import listing_of
from apps.studies.models import StudyRevision
from pressureguard.engine.columns import Floats, Integers, nullable, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.digs.grouping import LONGEST_JOINT_M, shared_digs
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, clock_positions

MOST_DIGS_AT_ONCE = 500
# Pipe is bared this far beyond the listed defects, so the others there can be measured too.
_EXPOSED_M = 1.0


@dataclass(frozen=True)
class Target:
    """A feature to dig: the rows of its defects in the run's listing."""

    rows: Sequence[int]
    priority: str
    due_date: date | None = None


@transaction.atomic
def digs_open(
    *, actor: Actor, run: InspectionRun, targets: Sequence[Target], revision: StudyRevision | None = None
) -> list[Dig]:
    """The digs opened or widened. A target near an unfinished dig joins it, and one that is in it is passed over."""
    if not run.allows(actor, Right.ENGINEER):
        raise PermissionDenied
    # One at a time for a line, so that no number or defect is taken twice.
    Pipeline.objects.select_for_update(no_key=True).get(pk=run.pipeline_id)
    listing, unfinished = listing_of(run), list(run.digs.filter(state__in=Dig.UNFINISHED))
    defects = listing.defects
    taken = dug_rows(run, revision)
    wanted = [each for each in targets if not all(row in taken for row in each.rows)]
    parts = [*(_target_of(each) for each in unfinished), *wanted]
    groups = defaultdict(list)
    for position, number in enumerate(_shared(defects, parts).tolist()):
        groups[number].append(position)
    changed = [groups[key] for key in sorted(groups) if groups[key][-1] >= len(unfinished)]
    if len(changed) > MOST_DIGS_AT_ONCE:
        message = _("That makes {count} digs. Open at most {most} at a time.")
        raise ValidationError(message.format(count=len(changed), most=MOST_DIGS_AT_ONCE))
    number, digs = run.pipeline.digs.aggregate(last=Max("number"))["last"] or 0, []
    walls = pipe_at(run.pipeline, defects.distance_m).wall_thickness_mm
    walls = np.where(np.isnan(defects.wall_thickness_mm), walls, defects.wall_thickness_mm)
    for group in changed:
        added = [parts[each] for each in group if each >= len(unfinished)]
        if group[0] < len(unfinished):
            dig = unfinished[group[0]]
            before = _listed_ids(dig)
            _fill(dig, defects, walls, [parts[group[0]], *added])
            record_save(actor=actor, record=dig)
            change = {"before": before, "after": _listed_ids(dig)}
            change_log(actor=actor, record=dig, action=Change.Action.CHANGED, **change)  # type: ignore[arg-type]
        else:
            number += 1
            dig = Dig(pipeline=run.pipeline, run=run, revision=revision, number=number)
            _fill(dig, defects, walls, added)
            _refer(dig, listing)
            record_save(actor=actor, record=dig)
        digs.append(dig)
    return digs


def dug_rows(run: InspectionRun, revision: StudyRevision | None) -> dict[int, Dig]:
    """The dig of each listed defect. A closed one counts until a study has seen its records and still lists it."""
    is_current = revision is not None and not revision.is_stale and not revision.is_superseded
    digs = run.digs.filter(state__in=Dig.UNFINISHED if is_current else (*Dig.UNFINISHED, "closed"))
    return {each["row"]: dig for dig in digs for each in dig.listed_defects}


def _target_of(dig: Dig) -> Target:
    return Target([each["row"] for each in dig.listed_defects], dig.priority, dig.due_date)


def _listed_ids(dig: Dig) -> Json:
    return {"defect_ids": ", ".join(each["id"] for each in dig.listed_defects)}


def _shared(defects: Defects, targets: Sequence[Target]) -> Integers:
    ends, welds = defects.distance_m + defects.length_mm / 1000, defects.distance_m - defects.weld_distance_m
    firsts = np.array([min(each.rows) for each in targets], np.int64)
    reach = np.array([ends[list(each.rows)].max() for each in targets])
    return shared_digs(defects.distance_m[firsts], reach, welds[firsts])


def _fill(dig: Dig, defects: Defects, walls: Floats, targets: Sequence[Target]) -> None:
    listed = np.unique([row for each in targets for row in each.rows])
    ends, first = defects.distance_m + defects.length_mm / 1000, listed[0]
    dig.start_m, dig.end_m = float(defects.distance_m[first]), round(float(ends[listed].max()), 4)
    dig.deepest_percent = float(defects.depth_percent[listed].max())
    dig.priority = min((each.priority for each in targets), key=list(PRIORITIES).index)
    dig.due_date = min((each.due_date for each in targets if each.due_date), default=None)
    rows = np.flatnonzero((ends >= dig.start_m - _EXPOSED_M) & (defects.distance_m <= dig.end_m + _EXPOSED_M))
    own = defects.take(rows)
    dig.defects = records(
        {
            "id": own.id,
            "row": rows,
            "is_listed": np.isin(rows, listed),
            "distance_m": own.distance_m,
            "clock_position": clock_positions(own.clock_hours),
            "surface": own.surface,
            "depth_percent": own.depth_percent,
            "length_mm": own.length_mm,
            "width_mm": nullable(own.width_mm),
            "wall_thickness_mm": walls[rows],
        }
    )


def _refer(dig: Dig, listing: Listing) -> None:
    """Once only, since repairs are measured from the reference."""
    first, welds = dig.listed_defects[0]["row"], listing.welds.distance_m
    from_weld = listing.defects.weld_distance_m[first]
    dig.joint, dig.is_reference_a_weld = listing.defects.joint.item(first), not np.isnan(from_weld)
    dig.reference_m = round(dig.start_m - float(np.nan_to_num(from_weld)), 4)
    # A crew would stop at the weld that the tool missed, and measure from there.
    nearer = welds[(welds > dig.start_m) & (welds < dig.start_m + from_weld)]
    if len(nearer) and nearer[0] - dig.reference_m > LONGEST_JOINT_M:
        dig.reference_m = float(nearer[0])


def refresh_state(instance: Any, **_signal: Any) -> None:
    """Once a measurement or a repair is saved or deleted."""
    dig = Dig.objects.select_for_update(no_key=True).get(pk=instance.dig_id)
    Dig.objects.filter(pk=dig.pk).update(state=dig.state_now())
