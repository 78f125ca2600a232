"""The parts of a result that its tabs and its PDF share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid, alarm
from apps.core.worksheet import with_defaults
from apps.pipelines.metal_loss import results as of_metal_loss
from apps.pipelines.metal_loss.basis import model_and_flow_stress, pressure_source
from apps.pipelines.metal_loss.defects import Arrays, Stored
from apps.pipelines.metal_loss.results import first_rows, named, shown_reach
from apps.pipelines.reliability import charts, labels, lists
from apps.pipelines.reliability.stored import Features, by_year
from apps.studies.models import StudyRevision
from apps.studies.parts import Figure, Part, Tile
from apps.studies.views.rows import Listed
from pressureguard.engine.columns import Integers
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.metal_loss.inputs import ReliabilitySettings

_YEARS_PRINTED = 6
_DOUBTS = ("depth_beyond_model_range", "form_not_converged", "too_few_failures")


def solver_of(summary: Json) -> str:
    name = str(labels.SOLVERS[summary["solver"]])
    if summary["samples"] is None:
        return name
    return _("{solver}, {count} samples").format(solver=name, count=formats.exact(summary["samples"]))


def target_of(summary: Json) -> str:
    text = _("{target} per km and year") if summary["target_basis"] == "annual" else _("{target} per km, cumulative")
    return text.format(target=formats.number(summary["target_probability_per_km"]))


def method_line(revision: StudyRevision) -> str:
    """Every page and report says so."""
    summary = revision.summary
    pieces = [
        of_metal_loss.method_line(revision),
        solver_of(summary),
        _("target {target}").format(target=target_of(summary)),
        _("dents, cracks and the like are not assessed: {count}").format(
            count=formats.exact(summary["not_assessed_count"])
        ),
    ]
    return " · ".join(pieces)


def answers(features: Features) -> list[Tile]:
    revision = features.revision
    summary, horizon = revision.summary, charts.year_name(revision, revision.summary["horizon_years"])

    def tile(label: str, now: int, last: int, page: str) -> Tile:
        note = _("At the inspection. In {year}: {count}").format(year=horizon, count=formats.exact(last))
        style = "alert" if now else "caution" if last or summary["unconfirmed_count"] else ""
        return Tile(label, formats.exact(now), note, style, revision.page_url(page))

    over = revision.result["kilometres_over_target"]
    tiles = [
        tile(_("Kilometres over the target"), over[0], over[-1], "kilometres"),
        tile(_("Repairs to hold the target"), summary["repair_now_count"], summary["repair_count"], "repairs"),
        _when(features),
    ]
    if count := summary["unconfirmed_count"]:
        is_open = features["is_unconfirmed"]
        codes = [code for code in _DOUBTS if features[f"flags/{code}"][is_open].any()]
        note = " · ".join(str(labels.FLAGS[code]) for code in codes)
        address = f"{revision.page_url('features')}?flag={codes[0]}"
        tiles.append(Tile(labels.OUTCOMES["unconfirmed"], formats.exact(count), note, "alert", address))
    return tiles


def _when(features: Features) -> Tile:
    revision, governing = features.revision, features.governing()
    summary = revision.summary
    notes = [_("Provided that the repairs of year 0 are done.")] if summary["repair_now_count"] else []
    if summary["repair_count"] == summary["repair_now_count"]:
        notes.append(_("That is the horizon: nothing is computed beyond it."))
    else:
        notes.append(_("To wait longer, follow the repair list from {name} on.").format(name=features["id"][governing]))
    if summary["unconfirmed_count"]:
        notes.append(_("It rests on features that are not confirmed."))
    return Tile(
        _("When to inspect again"),
        _("By {date}").format(date=formats.day(summary["next_inspection_date"])),
        " ".join(notes),
        "" if summary["next_inspection_year"] and not summary["unconfirmed_count"] else "caution",
        revision.page_url("feature", governing),
    )


def figures(features: Features, kilometres: Arrays, worst: int) -> list[Figure]:
    """`worst` is the row of the kilometre to show against time."""
    revision, governing = features.revision, features.governing()
    line, horizon = revision.result["line"], revision.summary["horizon_years"]
    return [
        *(charts.by_kilometre(revision, kilometres, year, shown_reach(features)) for year in sorted({0, horizon})),
        charts.repairs(line["repair_count"]),
        *([charts.failure_rate(line["failure_rate_per_km_year"])] if horizon else []),
        charts.one_kilometre(revision, kilometres, worst),
        *sensitivities(features, governing),
    ]


def sensitivities(features: Features, index: int) -> list[Figure]:
    caption = _("Sensitivities of {name} in year {year}").format(
        name=features["id"][index], year=features.revision.result["design_point_year"]
    )
    return charts.sensitivities(
        caption, {mode: features.by_variable(index, mode, "sensitivity") for mode in labels.MODES}
    )


def governing_title(features: Features) -> str:
    return _("The governing feature: {feature}").format(feature=named(features, features.governing()))


def years_grid(title: Any, revision: StudyRevision, columns: Sequence[tuple[Column, Any]], note: str = "") -> Grid:
    """A row a year. Each column comes with its values."""
    heads = [lists.YEAR.column, lists.DATE.column, *(column for column, _values in columns)]
    dates = np.array(revision.result["dates"], "datetime64[D]").tolist()
    rows = zip(revision.result["years"], dates, *(values for _column, values in columns), strict=True)
    return Grid(title, heads, list(rows), note)


def probability(label: Any) -> Column:
    return Column(label, "probability", digits=3)


def line_by_year(revision: StudyRevision) -> Grid:
    line, over = revision.result["line"], revision.result["kilometres_over_target"]
    columns = [
        (Column(_("Kilometres over the target"), "count"), [alarm(count, count > 0) for count in over]),
        (probability(_("Probability of any failure")), line["probability_of_failure"]),
        (probability(_("Failures per km and year")), line["failure_rate_per_km_year"]),
        (Column(_("Repairs"), "count"), np.diff(line["repair_count"], prepend=0).tolist()),
        (Column(labels.BY_YEAR["repair_count"], "count"), line["repair_count"]),
    ]
    note = _(
        "Kilometres, probability and rate are those without any repair. The rate is the sum of the features' "
        "probabilities within the year, divided by {length}."
    ).format(length=formats.with_unit(formats.number(revision.input["line_length_m"] / 1000), "km"))
    return years_grid(_("The line, year by year"), revision, columns, note)


def kilometre_by_year(revision: StudyRevision, kilometres: Arrays, row: int) -> Grid:
    target = revision.summary["target_probability_per_km"]
    is_over = (kilometres["on_basis"][row] > target).tolist()
    under = labels.OUTCOMES["unconfirmed"] if kilometres["is_unconfirmed"][row] else _("Within the target")
    columns = [(each.column, kilometres[each.name][row].tolist()) for each in lists.BY_YEAR]
    words = [alarm(_("Over the target") if each else under, each) for each in is_over]
    columns.insert(0, (Column(_("Without repair")), words))
    return years_grid(_("Year by year"), revision, columns, str(lists.KILOMETRE_YEARS.note))


def kilometre_table(revision: StudyRevision, kilometres: Arrays, rows: Integers, most: int) -> Grid:
    """With as many years as fit a printed page."""
    years = lists.years(revision, "year", is_marked=True)
    chosen = np.unique(np.linspace(0, len(years) - 1, _YEARS_PRINTED).round().astype(int)).tolist()
    listed = [lists.KILOMETRE, lists.OUTCOME, lists.FIRST_OVER, *(years[year] for year in chosen)]
    title = _("{quantity}, the worst kilometres first").format(quantity=charts.basis_of(revision))
    return first(title, kilometres | by_year("year", kilometres["on_basis"]), listed, rows, most)


def first(title: Any, columns: Stored, listed: Sequence[Listed], rows: Integers, most: int) -> Grid:
    return first_rows(title, columns, lists.coloured(listed), rows, most)


def linked(revision: StudyRevision, grid: Grid, page: str, rows: Integers) -> Part:
    """A short table, each row of which opens."""
    addresses = [revision.page_url(page, row) for row in rows.tolist()]
    context = {"grid": grid, "rows": list(zip(addresses, grid.printed(), strict=True))}
    return Part(grid.title, template="pipelines/metal_loss/linked.html", context=context)


def linked_features(features: Features, title: str, rows: Integers) -> Part:
    return linked(features.revision, first(title, features, lists.SHORT, rows, len(rows)), "feature", rows)


def values_used(revision: StudyRevision) -> Grid:
    settings, records, summary = with_defaults(ReliabilitySettings, revision.input), revision.records, revision.summary
    numbers = {
        "outside_diameter_mm": _("Outside diameter"),
        "maop_mpa": _("MAOP"),
        "depth_tolerance_percent": _("Depth tolerance"),
        "sizing_confidence": _("Certainty of the sizing"),
        "corrosion_rate_mm_per_year": _("Corrosion rate"),
        "line_length_m": _("Length for the failure rate"),
    }
    runs = {_("Inspection run"): records["run"], _("Earlier run"): records["earlier_run"]}
    rows = [
        [_("Failure model"), model_and_flow_stress(summary["model"], summary["flow_stress"])],
        [_("Solver"), solver_of(summary)],
        *([label, f"{run['name']}, {formats.day(run['inspection_date'])}"] for label, run in runs.items() if run),
        [_("Reach studied"), " – ".join(formats.quantity(records[key], key, None) for key in ("start_m", "end_m"))],
        [_("Pressure"), pressure_source(revision)],
        *([label, formats.quantity(settings[key], key, None)] for key, label in numbers.items()),
    ]
    return Grid(_("Values used"), [Column(_("Quantity")), Column(_("Value"))], rows)


def no_repair(revision: StudyRevision) -> str:
    if revision.summary["unconfirmed_count"]:
        return _("No repair is planned, but some features are not confirmed. Open each of them to see why.")
    return _("No repair of metal loss is needed to hold the target up to the horizon.")
