"""The parts of a hydraulic result, which its tabs and its PDF share."""

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.pipelines.hydraulics import charts, grids, labels
from apps.pipelines.labels import DUTIES
from apps.studies.kinds import Arrays
from apps.studies.models import StudyRevision
from apps.studies.parts import Figure, Part, Tile
from pressureguard.engine.pipelines.hydraulics import profile_of

_TILE_STYLES = {"low_margin": "caution", "exceeded": "alert"}


def figures(revision: StudyRevision) -> Part:
    result, flow = revision.result, revision.input["flow_rate_m3_per_hour"]
    sections, capacity, maop = result["sections"], result["capacity_m3_per_hour"], revision.records["maop_mpa"]
    stopped = ", ".join(each["name"] for each in revision.records["stopped_stations"])
    tiles = [
        Tile(
            _("Flow rate"),
            formats.quantity(flow, "flow_rate_m3_per_hour", None),
            _("Stopped: {stations}").format(stations=stopped) if stopped else "",
            address=revision.url("input"),
        ),
        Tile(
            _("Highest pressure"),
            formats.quantity(result["maximum_pressure_mpa"], "pressure_mpa"),
            f"{_('MAOP')} {formats.quantity(maop, 'maop_mpa', None)}",
            "alert" if revision.summary["is_above_maop"] else "",
            f"{revision.page_url('profile')}?sort=-pressure_mpa",
        ),
        _utilisation(revision),
        Tile(
            _("Capacity"),
            formats.quantity(capacity, "capacity_m3_per_hour"),
            _("Limited by {station}, at rated speed").format(station=result["limiting_station"])
            if capacity
            else _("It needs an operating point at every station"),
            "alert" if any(each["station"]["status"] == "insufficient" for each in sections) else "",
            revision.page_url("stations"),
        ),
        Tile(
            _("Head loss"),
            formats.quantity(result["head_loss_m"], "head_loss_m"),
            labels.FRICTION_MODELS[result["friction_model"]],
            address=revision.page_url("sections"),
        ),
    ]
    return Part(tiles=tiles, figures=[charts.gradient(revision), charts.pressures(revision)])


def _utilisation(revision: StudyRevision) -> Tile:
    checked = [(index, each) for index, each in enumerate(revision.result["sections"]) if each["pressure_status"]]
    if not checked:
        return Tile(_("Pressure / allowable"), _("Not checked"), _("It needs a zone or a design factor."))
    index, worst = max(checked, key=lambda each: each[1]["pressure_utilisation"])
    place = formats.quantity(worst["utilisation_distance_m"], "distance_m", 6)
    return Tile(
        _("Pressure / allowable"),
        formats.number(worst["pressure_utilisation"], 3),
        f"{labels.STATUSES[worst['pressure_status']]} · {place}",
        _TILE_STYLES.get(worst["pressure_status"], ""),
        f"{revision.page_url('section', index)}#section-pressure-utilisation",
    )


def sections(revision: StudyRevision) -> Part:
    result = revision.result
    return Part(_("Sections"), grids=[*grids.turned(grids.sections(result)), grids.slack_reaches(result)])


def stations(revision: StudyRevision) -> list[Part]:
    tables = [each for grid in (grids.stations(revision), *grids.pumps(revision)) for each in grids.turned(grid)]
    return [Part(_("Stations"), grids=tables), Part(_("Station curves"), figures=_curves(revision))]


def _curves(revision: StudyRevision) -> list[Figure]:
    flow, weight, found = revision.input["flow_rate_m3_per_hour"], revision.result["specific_weight_mpa_per_m"], []
    for index, section in enumerate(revision.result["sections"]):
        found.append(charts.station_curves(section, flow, weight))
        found += [
            charts.pump_curve(f"{section['station']['name']} · {DUTIES[duty]}", given, pumps)
            for duty, given, pumps in grids.pump_sets(revision, index)
            if "curve_points" in given
        ]
    return found


def profile_arrays(revision: StudyRevision) -> Arrays:
    profile = profile_of(revision.result)
    names = np.array([each["name"] for each in revision.input["stations"]])
    # A pressure that is zero but for rounding would show as a power of ten.
    return {key: each.round(12) for key, each in profile.items()} | {"station": names[profile["section"]]}
