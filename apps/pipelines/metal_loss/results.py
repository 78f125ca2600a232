"""The parts of a result that its tabs and its PDF share."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.core import formats
from apps.core.grids import Column, Grid, Styled, alarm
from apps.core.worksheet import with_defaults
from apps.pipelines.digs.labels import outcome_of
from apps.pipelines.labels import ROW_KINDS
from apps.pipelines.metal_loss import charts, labels, lists
from apps.pipelines.metal_loss.basis import model_and_flow_stress, pressure_source
from apps.pipelines.metal_loss.defects import Stored
from apps.pipelines.metal_loss.features import Features
from apps.pipelines.metal_loss.safe_pressures import TOO_DEEP, TOO_STRONG
from apps.pipelines.runs.lists import DISTANCE, ID
from apps.studies.models import StudyRevision
from apps.studies.parts import Part, Tile
from apps.studies.views.rows import Listed, rows_of
from pressureguard.engine.columns import Integers
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.matching.listing import clock_positions
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings

CURVES_AT_ONCE = 6


def method_line(revision: StudyRevision) -> str:
    run, summary = revision.records["run"], revision.summary
    pieces = [
        model_and_flow_stress(summary["model"], summary["flow_stress"]),
        f"{run['name']}, {formats.day(run['inspection_date'])}",
        pressure_source(revision),
    ]
    return " · ".join(pieces)


def answers(features: Features) -> Part:
    return Part(tiles=[_where(features.revision), _pressure(features), _when(features)])


def _where(revision: StudyRevision) -> Tile:
    summary = revision.summary
    note = _(
        "Immediate: {immediate_count} · scheduled: {scheduled_count} · before the next inspection: {monitor_count}"
    )
    counts = {key: formats.exact(value) for key, value in summary.items() if key.endswith("_count")}
    style = "alert" if summary["immediate_count"] else "caution" if summary["dig_count"] else ""
    value = _("Features to dig: {count}").format(count=counts["dig_count"])
    return Tile(_("Where to dig"), value, note.format(**counts), style, revision.page_url("dig-list"))


def _pressure(features: Features) -> Tile:
    revision, label = features.revision, _("What pressure is safe")
    stages, counts = {each["stage"]: each for each in revision.result["safe_pressures"]}, revision.result["flag_counts"]
    flagged = f"{revision.page_url('features')}?flag="
    if counts[TOO_STRONG]:
        note = _(
            "The steel of some features ({count}) is stronger than the model was tested on. The models that use the "
            "tensile strength hold up to grade X80."
        ).format(count=formats.exact(counts[TOO_STRONG]))
        return Tile(label, _("None with this model"), note, "alert", flagged + TOO_STRONG)
    stage, maop = stages.get("after_too_deep", stages["as_found"]), revision.input["maop_mpa"]
    is_lowered = stage["safe_pressure_mpa"] < maop
    pressure = formats.quantity(stage["safe_pressure_mpa"], "pressure_mpa")
    notes = [_("That is for the sizes of {date}.").format(date=formats.day(revision.input["inspection_date"]))]
    if later := stages.get("next_inspection"):
        text = _("With the dig list done, {pressure} holds until the next inspection.")
        notes.append(text.format(pressure=formats.quantity(later["safe_pressure_mpa"], "pressure_mpa")))
    if count := stage["repair_count"]:
        first = _(
            "No pressure is known to be safe for the features too deep for the model ({count}). Lower the "
            "pressure and repair them now. Once they are repaired: {pressure}."
        ).format(count=formats.exact(count), pressure=pressure)
        address = flagged + TOO_DEEP if count == counts[TOO_DEEP] else revision.page_url("dig-list")
        return Tile(label, _("None before repair"), " ".join([first, *notes]), "alert long", address)
    first = _("Below the MAOP of {maop}, set by {feature}") if is_lowered else _("The MAOP. The weakest is {feature}")
    first = first.format(maop=formats.quantity(maop, "maop_mpa"), feature=named(features, stage["feature"]))
    address = f"{revision.page_url('feature', stage['feature'])}#safe-allowable-pressure-mpa"
    return Tile(label, pressure, " ".join([f"{first}.", *notes]), "caution" if is_lowered else "", address)


def _when(features: Features) -> Tile:
    revision, label = features.revision, _("When to inspect again")
    day, first = (revision.result["next_inspection"][key] for key in ("date", "first_feature_left"))
    if day is None:
        note = _("It needs a corrosion rate for every defect.")
        return Tile(label, _("Not known"), note, "caution", f"{revision.page_url('features')}?flag=no_growth_rate")
    notes = [_("Provided that the dig list is done.")] if revision.summary["dig_count"] else []
    if first is not None:
        due = formats.day(features["due_date"][first].item())
        notes.append(
            _("Off the list, {name} is the first to fall due, on {date}.").format(name=features["id"][first], date=due)
        )
    address = (
        revision.url("input") if first is None else f"{revision.page_url('feature', first)}#life-remaining-life-years"
    )
    return Tile(label, _("By {date}").format(date=formats.day(day)), " ".join(notes), address=address)


def named(features: Features, index: int) -> str:
    distance = formats.quantity(float(features["distance_m"][index]), "distance_m", 9)
    return _("{name}, at {distance}").format(name=features["id"][index], distance=distance)


def counts(revision: StudyRevision) -> Part:
    summary, listed = revision.summary, revision.page_url("features")
    meanings = {
        "immediate": _("At the depth limit, or near failure"),
        "scheduled": _("ERF above 1"),
        "monitor": _("Due within the interval"),
        "acceptable": _("No repair is known to fall due"),
    }
    styles = {"immediate": "alert", "scheduled": "caution"}
    tiles = [
        Tile(
            word,
            formats.exact(count),
            meanings[code],
            styles.get(code, "") if count else "",
            f"{listed}?category={code}",
        )
        for code, word in labels.CATEGORIES.items()
        for count in [summary[f"{code}_count"]]
    ]
    others, address = summary["not_assessed_count"], revision.page_url("not-assessed")
    tiles.append(
        Tile(
            _("Not assessed"),
            formats.exact(others),
            _("Dents, cracks and the like"),
            "caution" if others else "",
            address,
        )
    )
    text = _("Defects: {defects}. Features, once those that interact are joined: {features}.").format(
        defects=formats.exact(summary["defect_count"]), features=formats.exact(summary["feature_count"])
    )
    return Part(_("Categories"), [text], tiles)


def safe_pressures(features: Features) -> Grid:
    def row(stage: Json) -> list[Any]:
        weakest = None if stage["beyond_range_count"] else stage["feature"]
        return [
            Styled(labels.STAGES[stage["stage"]], "roomy"),
            stage["repair_count"],
            alarm(_("None can be stated"), True) if stage["beyond_range_count"] else stage["safe_pressure_mpa"],
            None if weakest is None else named(features, weakest),
            None if weakest is None else float(features["pressure_mpa"][weakest]),
            *(alarm(stage[key], stage[key] > 0) for key in ("overloaded_count", "beyond_range_count")),
        ]

    columns = [
        *(Column(_("State"), width=27), Column(_("Repairs"), "count"), Column(_("Safe pressure"), "pressure_mpa")),
        *(Column(_("Weakest feature"), width=21), Column(_("Its pressure in this study"), "pressure_mpa")),
        *(Column(_("Above their allowable pressure"), "count"), Column(_("Beyond the model's range"), "count")),
    ]
    note = _(
        "The lowest allowable pressure of the features left, up to the MAOP, with the sizes of the inspection unless "
        "the row says otherwise. It is a pressure at the defect, not at a station, and says nothing of what is not "
        "assessed."
    )
    return Grid(_("Safe pressure"), columns, list(map(row, features.revision.result["safe_pressures"])), note)


def whole_reach(features: Features) -> tuple[float, float]:
    records = features.revision.records
    return records["start_m"], max(records["end_m"], float(features["distance_m"].max()), records["start_m"] + 1)


def shown_reach(features: Features) -> tuple[float, float]:
    """The whole reach; or the kilometres that have features, where those would be a sliver of it."""
    (start, end), distances = whole_reach(features), features["distance_m"]
    first, last = (
        max(start, float(distances.min()) // 1000 * 1000),
        min(end, float(distances.max()) // 1000 * 1000 + 1000),
    )
    return (first, last) if 1 <= last - first < (end - start) / 2 else (start, end)


def curves_worst_first(features: Features) -> list[Json]:
    keys = ("wall_thickness_mm", "smys_mpa", "smts_mpa")
    own = np.nan_to_num([features[key][features["worst_first"]] for key in keys])
    order = np.lexsort(own)
    firsts = order[np.append(True, np.diff(own[:, order]).any(axis=0))]
    pipes = map(tuple, own[:, np.sort(firsts)].T.tolist())
    curves = {tuple(each[key] or 0 for key in keys): each for each in features.revision.result["acceptance_curves"]}
    return [curves[each] for each in pipes]


def acceptance(features: Features, curves: Sequence[Json]) -> Part:
    text = _(
        "One chart for each wall and steel, at the highest pressure that its features bear. Each feature is judged at "
        "its own pressure, so one may lie above a curve and still pass."
    )
    figures = [charts.acceptance(features, each, charts.rows_on(features, each)) for each in curves]
    return Part(_("Acceptance curves"), [text], figures=figures)


def first_rows(title: StrOrPromise, columns: Stored, listed: Sequence[Listed], rows: Integers, most: int) -> Grid:
    shown = lists.coloured(listed)
    cells = [list(map(_on_one_line, row)) for row in rows_of(columns, shown, rows[:most])]
    return first_of(Grid(title, [each.column for each in shown], cells), len(rows))


def _on_one_line(value: Any) -> Any:
    return Styled(value, "unbroken") if isinstance(value, date) else None if value == "" else value


def first_of(grid: Grid, count: int) -> Grid:
    note = _("The first {shown} of {count}. The workbook holds them all.")
    note = note.format(shown=len(grid.rows), count=formats.exact(count)) if count > len(grid.rows) else ""
    return Grid(grid.title, grid.columns, grid.rows, note)


def not_assessed_counts(columns: Stored) -> Grid:
    rows = [[label, count] for kind, label in ROW_KINDS.items() if (count := int((columns["kind"] == kind).sum()))]
    return Grid(lists.NOT_ASSESSED.title, [Column(_("Kind")), Column(_("Anomalies"), "count")], rows)


def dug(revision: StudyRevision, most: int | None = None) -> Grid:
    def row(each: Json) -> list[Any]:
        outcome = outcome_of(each["fate"])
        when = [Styled(text, "unbroken") for text in (each["dig"], formats.day(each["date"]))]
        sizes = ("reported_depth_percent", "depth_percent", "reported_length_mm", "length_mm")
        return [each["id"], each["distance_m"], *when, outcome, *map(each.get, sizes)]

    columns = [
        *(ID.column, DISTANCE.column, Column(_("Dig")), Column(_("Date")), Column(_("Outcome"), width=24)),
        *(Column(_("Reported depth"), "_percent"), Column(_("Measured depth"), "_percent")),
        *(Column(_("Reported length"), "_mm"), Column(_("Measured length"), "_mm")),
    ]
    listed = revision.records["dug"]
    return first_of(Grid(_("Repaired or measured in a dig"), columns, list(map(row, listed[:most]))), len(listed))


def values_used(revision: StudyRevision) -> Grid:
    settings, records = with_defaults(AssessmentSettings, revision.input), revision.records
    numbers = {
        "outside_diameter_mm": _("Outside diameter"),
        "maop_mpa": _("MAOP"),
        "design_factor": _("Design factor"),
        "depth_tolerance_percent": _("Depth tolerance"),
        "sizing_confidence": _("Certainty of the sizing"),
        "length_tolerance_mm": _("Length tolerance"),
        "corrosion_rate_mm_per_year": _("Corrosion rate"),
        "temperature_c": _("Operating temperature"),
    }
    runs = {_("Inspection run"): records["run"], _("Earlier run"): records["earlier_run"]}
    rows = [
        [_("Failure model"), model_and_flow_stress(revision.summary["model"], revision.summary["flow_stress"])],
        *([label, f"{run['name']}, {formats.day(run['inspection_date'])}"] for label, run in runs.items() if run),
        [_("Reach studied"), " – ".join(formats.quantity(records[key], key, None) for key in ("start_m", "end_m"))],
        [_("Pressure"), pressure_source(revision)],
        *([label, formats.quantity(settings[key], key, None)] for key, label in numbers.items()),
    ]
    return Grid(_("Values used"), [Column(_("Quantity")), Column(_("Value"))], rows)


def members(features: Features) -> Stored:
    """The columns of `lists.MEMBERS`, with a row a defect."""
    stored = features.revision.input_columns
    names = {each.name for each in lists.MEMBERS} & set(stored)
    return {
        "previous_depth_percent": np.full(len(stored["id"]), np.nan),
        **{name: stored[name] for name in names},
        "clock_position": clock_positions(stored["clock_position"]),
        "feature_id": features["id"][features["defects/feature"]],
    }
