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
from pressureguard.engine.pipelines.digs.unreported import columns_with, listing_with
from pressureguard.engine.pipelines.matching.listing import Defects, Listing

# A change to one of these makes the line's studies stale.
FACTS = (DigMeasurement, DigRepair)
WARNINGS = {
    "repaired": gettext_noop("Defects that were repaired, and are no longer assessed: {count}."),
    "not_there": gettext_noop("Defects that a dig showed not to exist, and are no longer assessed: {count}."),
    "measured": gettext_noop(
        "Defects assessed with the size measured in a dig: {count}. To be cautious, they take the study's tolerance "
        "once and grow from the date of the run."
    ),
    "unreported": gettext_noop(
        "Defects that a dig found and the tool did not report: {count}. It may have missed others like them."
    ),
    "not_confirmed": gettext_noop(
        "Defects that a dig did not find, with the joint or the wall unchecked: {count}. They stay assessed."
    ),
    "repair_insufficient": gettext_noop(
        "Defects at a repair that does not surely mend them: {count}. They stay assessed."
    ),
    "in_new_pipe": gettext_noop(
        "Defects found in the new pipe of a cut-out: {count}. They are assessed, with their growth since it was laid."
    ),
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
    listings = {key: listing_of(each) for key, each in others.items()} | {run.pk: listing}
    measured = [each for dig in worked for each in dig.measurements.all()]
    rows, runs = {each: each.reported.get("row") for each in measured}, {}
    for key, each_run in (others | {run.pk: run}).items():
        added = [each for each in measured if each.dig.run_id == key and not each.reported]
        rows |= {each: row for row, each in enumerate(added, len(listings[key].defects))}
        own = listing_with(listings[key], _as_defects(added)) if added else listings[key]
        runs[key] = field_work.Run(own, each_run.inspection_date)
    reported_count = len(listing.defects)
    if len(runs[run.pk].listing.defects) > reported_count:
        columns = columns_with(columns, runs[run.pk].listing.defects, reported_count)
    found = field_work.with_field_work(
        settings,
        columns,
        rows=columns["run_row"],
        run=run.pk,
        runs=runs,
        measurements=[_measurement(each, row) for each, row in rows.items()],
        repairs=[
            field_work.Repair(dig.number, dig.run_id, each.kind, each.date, each.start_m, each.end_m)
            for dig in worked
            for each in dig.repairs.all()
        ],
    )
    for each in (each for each in found.fates if each["run_row"] >= reported_count):
        each |= {"reported_depth_percent": None, "reported_length_mm": None}
        each["fate"] = "unreported" if each["fate"] == MEASURED else each["fate"]
    changed = [
        each | {"dig": dig_name(each["dig"]), "is_assessed": each["fate"] not in LEFT_OUT} for each in found.fates
    ]
    # Those still assessed come first, where a page shows only a few.
    changed.sort(key=lambda each: not each["is_assessed"])
    return Accounted(found.columns, found.profiles, changed, list(_warnings(found, reported_count)))


def _as_defects(added: list[DigMeasurement]) -> Defects:
    keys = ("distance_m", "clock_hours", "depth_percent", "width_mm", "wall_thickness_mm", "surface")
    named = {"id": [f"{each.dig}/{each.defect}" for each in added], "length_mm": [each.extent_mm for each in added]}
    return Defects.of(named | {key: [getattr(each, key) for each in added] for key in keys})


def _measurement(record: DigMeasurement, row: Any) -> field_work.Measurement:
    sizes: dict[str, Any] = {}
    if record.outcome == MEASURED:
        sizes = {key: getattr(record, key) for key in ("wall_thickness_mm", "width_mm", "surface", "profile")}
        sizes |= {"depth_mm": record.deepest_mm, "length_mm": record.extent_mm}
    dig = record.dig
    return field_work.Measurement(dig.number, dig.run_id, row, record.date, record.outcome, **sizes)


def _warnings(found: field_work.Revised, reported_count: int) -> Iterator[Json]:
    def count(*fates: str) -> int:
        return sum(each["fate"] in fates for each in found.fates)

    counts = {
        "repaired": count(*LEFT_OUT) - count(SOUND_WALL),
        "not_there": count(SOUND_WALL),
        "measured": int(found.columns["is_measured"].sum()),
        "unreported": sum(each["run_row"] >= reported_count for each in found.fates),
        "not_confirmed": count(UNCONFIRMED),
        "repair_insufficient": count("partly_covered", "not_external", "too_deep"),
        "in_new_pipe": count("new_pipe"),
    }
    yield from ({"code": code, "count": each} for code, each in counts.items() if each)
    for code, key in (("repair_not_located", "repairs"), ("measured_not_found", "measurements")):
        if numbers := found.unplaced[key]:
            more = f" (+{len(numbers) - _DIGS_NAMED})" if len(numbers) > _DIGS_NAMED else ""
            yield {"code": code, "digs": ", ".join(map(dig_name, numbers[:_DIGS_NAMED])) + more}
