"""How the digs of a line enter a study of one of its runs."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext_noop

from apps.pipelines.models import Dig, DigMeasurement, DigRepair, InspectionRun
from apps.pipelines.models.digs import dig_name
from apps.pipelines.runs.storage import listing_of
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.digs import field_work
from pressureguard.engine.pipelines.digs.field_work import LEFT_OUT, MEASURED, SOUND_WALL, UNCONFIRMED, Arrays
from pressureguard.engine.pipelines.matching.listing import Listing

# A change to one of these makes the line's studies stale.
FACTS = (DigMeasurement, DigRepair)
WARNINGS = {
    "repaired": gettext_noop("Defects that were repaired, and are no longer assessed: {count}."),
    "not_there": gettext_noop("Defects that a dig showed not to exist, and are no longer assessed: {count}."),
    "measured": gettext_noop(
        "Defects assessed with the size measured in a dig: {count}. To be cautious, they take the study's tolerance "
        "once and grow from the date of the run."
    ),
    "not_confirmed": gettext_noop(
        "Defects that a dig did not find, with the joint or the wall unchecked: {count}. They stay assessed."
    ),
    "repair_insufficient": gettext_noop(
        "Defects at a repair that does not surely mend them: {count}. They stay assessed."
    ),
    "in_new_pipe": gettext_noop("Defects found in the new pipe of a cut-out: {count}. They are assessed."),
    "repair_not_located": gettext_noop(
        "The girth welds do not surely place these repairs in this run. The defects there stay assessed: {digs}."
    ),
    "measured_not_found": gettext_noop(
        "These digs measured a defect that was not repaired, and that no defect of this run matches: {digs}."
    ),
}
URGENT = ("repair_insufficient", "measured_not_found")
_DIGS_NAMED = 12


class Accounted(NamedTuple):
    """`profiles` are by `run_row`. `changed` has the defects that digs bear on; `labels.FATES` words a `fate`."""

    columns: Arrays
    profiles: dict[int, list[Json]]
    changed: list[Json]
    warnings: list[Json]


def take_into_account(run: InspectionRun, listing: Listing, settings: Json, columns: Arrays) -> Accounted:
    """`columns` are defects of `listing`, with their `run_row`. The digs of all the line's runs count."""
    digs = Dig.objects.filter(pipeline=run.pipeline_id).exclude(state__in=("open", "cancelled"))
    worked = list(digs.select_related("run").prefetch_related("measurements", "repairs"))
    others = {dig.run_id: dig.run for dig in worked if dig.run_id != run.pk}
    runs = {key: field_work.Run(listing_of(each), each.inspection_date) for key, each in others.items()}
    found = field_work.with_field_work(
        settings,
        columns,
        rows=columns["run_row"],
        run=run.pk,
        runs=runs | {run.pk: field_work.Run(listing, run.inspection_date)},
        measurements=[_measurement(each) for dig in worked for each in dig.measurements.all()],
        repairs=[
            field_work.Repair(dig.number, dig.run_id, each.kind, each.date, each.start_m, each.end_m)
            for dig in worked
            for each in dig.repairs.all()
        ],
    )
    changed = [
        each | {"dig": dig_name(each["dig"]), "is_assessed": each["fate"] not in LEFT_OUT} for each in found.fates
    ]
    # Those still assessed come first, where a page shows only a few.
    changed.sort(key=lambda each: not each["is_assessed"])
    return Accounted(found.columns, found.profiles, changed, list(_warnings(found)))


def _measurement(record: DigMeasurement) -> field_work.Measurement:
    sizes: dict[str, Any] = {}
    if record.outcome == MEASURED:
        sizes = {key: getattr(record, key) for key in ("wall_thickness_mm", "width_mm", "surface", "profile")}
        sizes |= {"depth_mm": record.deepest_mm, "length_mm": record.extent_mm}
    dig = record.dig
    return field_work.Measurement(dig.number, dig.run_id, record.reported["row"], record.date, record.outcome, **sizes)


def _warnings(found: field_work.Revised) -> Iterator[Json]:
    def count(*fates: str) -> int:
        return sum(each["fate"] in fates for each in found.fates)

    counts = {
        "repaired": count(*LEFT_OUT) - count(SOUND_WALL),
        "not_there": count(SOUND_WALL),
        "measured": int(found.columns["is_measured"].sum()),
        "not_confirmed": count(UNCONFIRMED),
        "repair_insufficient": count("partly_covered", "not_external", "too_deep"),
        "in_new_pipe": count("new_pipe"),
    }
    yield from ({"code": code, "count": each} for code, each in counts.items() if each)
    for code, key in (("repair_not_located", "repairs"), ("measured_not_found", "measurements")):
        if numbers := found.unplaced[key]:
            more = f" (+{len(numbers) - _DIGS_NAMED})" if len(numbers) > _DIGS_NAMED else ""
            yield {"code": code, "digs": ", ".join(map(dig_name, numbers[:_DIGS_NAMED])) + more}
