"""The tables of a hydraulic result, for its pages, its PDF and its workbook."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import formats
from apps.core.display import is_blank, label_of, show
from apps.core.grids import Column, Grid
from apps.core.worksheet import with_defaults
from apps.pipelines.hydraulics import labels
from apps.pipelines.labels import ARRANGEMENTS, DUTIES, REGULATIONS
from apps.pipelines.models import Pipeline
from apps.studies.kinds import Arrays
from apps.studies.models import StudyRevision
from apps.studies.views.rows import Listed
from pressureguard.engine.columns import floats
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics.inputs import HydraulicsInput

_COLUMNS_A_PAGE = 6
_DISTANCE_DIGITS = 7


def _listed(label: Any, key: str, digits: int | None = 4) -> Listed:
    return Listed(key, Column(label, key, digits=digits))


PROFILE = [
    _listed(gettext_lazy("Distance"), "distance_m", None),
    Listed("station", Column(gettext_lazy("Section from"))),
    _listed(gettext_lazy("Elevation"), "elevation_m", 5),
    _listed(gettext_lazy("Hydraulic head"), "head_m", 5),
    _listed(gettext_lazy("Flowing pressure"), "pressure_mpa"),
    _listed(gettext_lazy("Pressure with slack flow"), "slack_pressure_mpa"),
    _listed(gettext_lazy("Blocked pressure"), "blocked_pressure_mpa"),
    _listed(gettext_lazy("Allowable pressure"), "allowable_pressure_mpa"),
]
SEGMENTS = [
    _listed(gettext_lazy("Start"), "start_m", None),
    _listed(gettext_lazy("End"), "end_m", None),
    _listed(gettext_lazy("Wall"), "wall_thickness_mm", None),
    _listed(gettext_lazy("Bore"), "inside_diameter_mm"),
    _listed(gettext_lazy("Velocity"), "velocity_m_per_s"),
    _listed(gettext_lazy("Reynolds number"), "reynolds_number"),
    Listed("regime", Column(gettext_lazy("Regime")), labels.REGIMES),
    _listed(gettext_lazy("Friction factor"), "friction_factor"),
    _listed(gettext_lazy("Friction loss"), "friction_loss_m"),
    _listed(gettext_lazy("Minor loss"), "minor_loss_m"),
    _listed(gettext_lazy("Allowable pressure"), "allowable_pressure_mpa"),
    Listed("service_pressure_limit_mpa", Column(gettext_lazy("Service limit"), "pressure_mpa")),
]


def segment_arrays(result: Json) -> Arrays:
    rows = result["segments"]
    return {each.name: (np.array if each.words else floats)([row[each.name] for row in rows]) for each in SEGMENTS}


def _grid(title: str, facts: Sequence[Sequence[tuple[Column, Any]]], note: str = "") -> Grid:
    """From rows that each pair their columns with their values."""
    columns = [column for column, _value in facts[0]] if facts else []
    return Grid(title, columns, [[value for _column, value in row] for row in facts], note)


def _of(values: Json, label: str, key: str, digits: int | None = 4) -> tuple[Column, Any]:
    value = values[key]
    # A pressure that is zero but for rounding would print as a power of ten.
    return Column(label, key, digits=digits), 0 if isinstance(value, float) and abs(value) < 1e-12 else value


def sections(result: Json) -> Grid:
    note = _("The mean wall is for information: each segment is rated on its own wall.")
    return _grid(_("Sections"), [_section(result, each) for each in result["sections"]], note)


def _section(result: Json, section: Json) -> list[tuple[Column, Any]]:
    segments = result["segments"][section["first_segment"] : section["last_segment"] + 1]

    def spread(label: str, key: str) -> tuple[Column, Any]:
        values = [each[key] or 0 for each in segments]
        low, high = formats.number(min(values)), formats.number(max(values))
        return Column(label, key), values[0] if low == high else f"{low} – {high}"

    return [
        (Column(_("Section from")), section["station"]["name"]),
        _of(section, _("Length"), "length_m", _DISTANCE_DIGITS),
        _of(section, _("Change in elevation"), "elevation_change_m"),
        _of(section, _("Mean wall"), "mean_wall_thickness_mm"),
        _of(section, _("Mean bore"), "mean_inside_diameter_mm"),
        spread(_("Velocity"), "velocity_m_per_s"),
        spread(_("Reynolds number"), "reynolds_number"),
        (Column(_("Regime")), " / ".join(dict.fromkeys(str(labels.REGIMES[each["regime"]]) for each in segments))),
        spread(_("Friction factor"), "friction_factor"),
        _of(section, _("Head loss"), "head_loss_m"),
        (Column(f"{_('Hydraulic gradient')} (m/km)", "gradient"), 1000 * section["hydraulic_gradient"]),
        _of(section, _("Required head"), "required_head_m"),
        _of(section, _("Required pressure"), "required_pressure_mpa"),
        (Column(_("Controlled by")), labels.CONTROLS[section["controlled_by"]]),
        _of(section, _("Controlling point"), "controlling_distance_m", _DISTANCE_DIGITS),
        _of(section, _("Discharge pressure"), "discharge_pressure_mpa"),
        _of(section, _("Arrival pressure"), "arrival_pressure_mpa"),
        _of(section, _("Highest pressure"), "maximum_pressure_mpa"),
        _of(section, _("Lowest pressure"), "minimum_pressure_mpa"),
        _of(section, _("Pressure / allowable"), "pressure_utilisation", 3),
        (Column(_("Margin to the allowable")), labels.status(section["pressure_status"])),
    ]


def slack_reaches(result: Json) -> Grid:
    rows = [
        [
            (Column(_("Section from")), section["station"]["name"]),
            *(_of(each, label, key, 6) for label, key in ((_("Start"), "start_m"), (_("End"), "end_m"))),
        ]
        for section in result["sections"]
        for each in section["slack_reaches"]
    ]
    return _grid(_("Reaches where slack flow is possible"), rows)


def stations(revision: StudyRevision) -> Grid:
    pairs = zip(revision.input["stations"], revision.result["sections"], strict=True)
    return _grid(_("Stations"), [_station(given, each["station"]) for given, each in pairs])


def _station(given: Json, station: Json) -> list[tuple[Column, Any]]:
    return [
        (Column(_("Station")), station["name"]),
        (Column(_("Pumps")), labels.status(station["status"]) if station["status"] else _("None described")),
        (Column(_("Flow control")), REGULATIONS[given["regulation"]] if station["status"] else None),
        _of(station, _("Suction head"), "suction_head_m"),
        _of(station, _("Head to add"), "differential_head_m"),
        _of(station, _("Head available at rated speed"), "available_head_m"),
        _of(station, _("Head throttled"), "throttled_head_m"),
        _of(station, _("Flow at the operating point"), "operating_flow_m3_per_hour"),
        _of(station, _("Pressure at the operating point"), "operating_pressure_mpa"),
        _of(station, _("Shut-off pressure"), "shutoff_pressure_mpa"),
        _of(station, _("Hydraulic power"), "hydraulic_power_kw"),
        _of(station, _("Power absorbed"), "absorbed_power_kw"),
    ]


def pump_sets(revision: StudyRevision, index: int) -> list[tuple[str, Json, Json]]:
    """The duty, the input and the result of each set of one station."""
    given, station = revision.input["stations"][index], revision.result["sections"][index]["station"]
    return [(duty, given[key], station[key]) for duty in ("booster", "main") if (key := f"{duty}_pumps") in given]


def pumps(revision: StudyRevision) -> list[Grid]:
    """One for the main pumps and one for the boosters."""
    rows: dict[str, list[Any]] = {duty: [] for duty in DUTIES}
    for index, station in enumerate(revision.input["stations"]):
        for duty, given, found in pump_sets(revision, index):
            rows[duty].append(_pump_set(station["name"], given, found))
    return [_grid(str(label), rows[duty], _("The values are for one pump.")) for duty, label in DUTIES.items()]


def _pump_set(name: str, given: Json, found: Json) -> list[tuple[Column, Any]]:
    stated = dict.fromkeys(("driver_rating_kw", "npsh_required_m")) | given
    return [
        (Column(_("Station")), name),
        (Column(_("Pumps running"), "count"), given["count"] if found["speed_ratio"] else 0),
        (Column(_("Arrangement")), ARRANGEMENTS[given["arrangement"]]),
        _of(found, _("Shut-off head"), "shutoff_head_m"),
        _of(found, _("Curve coefficient"), "curve_coefficient_h2_per_m5"),
        _of(found, "R²", "r_squared"),
        _of(found, _("Flow rate"), "flow_per_pump_m3_per_hour"),
        _of(found, _("Hydraulic head"), "head_per_pump_m"),
        _of(found, _("Speed ratio"), "speed_ratio"),
        _of(found, _("Speed"), "speed_rpm"),
        _of(found, _("Efficiency"), "efficiency", 3),
        _of(found, _("Power absorbed"), "absorbed_power_kw"),
        _of(found, _("Driver power needed"), "driver_power_kw"),
        _of(stated, _("Driver rating"), "driver_rating_kw"),
        (Column(_("Driver margin")), labels.status(found["driver_status"])),
        _of(found, _("NPSH available"), "npsh_available_m"),
        _of(stated, _("NPSH required"), "npsh_required_m"),
        (Column(_("NPSH margin")), labels.status(found["npsh_status"])),
    ]


def line_values(revision: StudyRevision) -> Grid:
    """Whether the case or the registry gave them. The segments and the pumps have their own tables."""
    given = with_defaults(HydraulicsInput, revision.input | revision.records)
    fields = [field for field in Pipeline.stated_fields() if not is_blank(given.get(field.name))]
    names = {field.name: label_of(field) for field in fields} | {"flow_rate_m3_per_hour": _("Flow rate")}
    rows = [[names[field.name], show(field, given[field.name])] for field in fields]
    return Grid(_("Values used for the line"), [Column(_("Quantity")), Column(_("Value"), "value")], rows)


def curves(result: Json) -> Grid:
    rows = [
        [
            (Column(_("Station")), section["station"]["name"]),
            _of(each, _("Flow rate"), "flow_rate_m3_per_hour"),
            _of(each, _("Required head"), "required_head_m"),
            _of(each, _("Head available at rated speed"), "available_head_m"),
        ]
        for section in result["sections"]
        for each in section["curves"]
    ]
    return _grid(_("Station curves"), rows)


def turned(grid: Grid) -> Iterator[Grid]:
    """With a column for each of its rows, a few at a time so that they fit a page."""
    printed = grid.printed()
    pages = ceil(len(printed) / _COLUMNS_A_PAGE)
    for page in range(pages):
        rows = printed[page * len(printed) // pages : (page + 1) * len(printed) // pages]
        columns = [Column(grid.columns[0].heading, width=28), *(Column(row[0].value, "value") for row in rows)]
        cells = [[column.heading, *(row[at] for row in rows)] for at, column in enumerate(grid.columns)]
        yield Grid(grid.title, columns, cells[1:], grid.note)
