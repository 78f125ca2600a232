"""Two cases of one line side by side, such as the normal flow and a station trip."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core import formats
from apps.core.grids import Column, Grid
from apps.core.tables import heading
from apps.core.units import as_shown
from apps.pipelines.hydraulics import charts
from apps.studies.models import StudyRevision
from apps.studies.parts import Part
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import pressure_at, profile_of

# Far enough from a station to be on one side of it.
_ASIDE_M = 0.002
_SAME_PRESSURE_MPA = 1e-6


def greatest_rise(result: Json, other: Json) -> tuple[float, float]:
    """By how much, and where, the flowing pressure of `result` is furthest above that of `other`."""
    nodes = np.union1d(profile_of(result)["distance_m"], profile_of(other)["distance_m"])
    end = min(result["length_m"], other["length_m"])
    places = np.concatenate([nodes - _ASIDE_M, nodes + _ASIDE_M]).clip(0, end)
    rises = pressure_at(result, places) - pressure_at(other, places)
    return float(rises.max()), float(places[rises.argmax()].round())


def comparison(revision: StudyRevision, other: StudyRevision) -> Part:
    text = [_rise(revision, other), _rise(other, revision)]
    if other.is_stale and not other.is_superseded:
        text.append(_("“{study}” is stale: the records have changed since.").format(study=other))
    title = _("Compared with {study}").format(study=other)
    return Part(title, text, figures=[charts.compared(revision, other)], grids=[differences(revision, other)])


def _rise(revision: StudyRevision, other: StudyRevision) -> str:
    rise, place = greatest_rise(revision.result, other.result)
    if rise < _SAME_PRESSURE_MPA:
        return _("“{study}” is nowhere the higher pressure.").format(study=revision)
    return _("“{study}” is higher by up to {pressure}, at {distance}.").format(
        study=revision,
        pressure=formats.quantity(rise, "pressure_mpa"),
        distance=formats.quantity(place, "distance_m", None),
    )


def differences(revision: StudyRevision, other: StudyRevision) -> Grid:
    own, others = _figures(revision), _figures(other)
    rows = []
    for label, key in sorted(own | others, key=lambda name: (own | others)[name][0]):
        pair = [each[label, key][1] if (label, key) in each else None for each in (own, others)]
        first, second = (None if each is None else round(as_shown(key, each), 9) for each in pair)
        rows.append([heading(label, key), first, second, None if first is None or second is None else first - second])
    names = [str(revision), str(other), _("Difference")]
    columns = [Column(_("Quantity"), width=40), *(Column(name, "value") for name in names)]
    return Grid(_("Comparison"), columns, rows, _("A dash stands for a stopped station, or a value that is not known."))


def _figures(revision: StudyRevision) -> dict[tuple[str, str], tuple[float, Any]]:
    """By label and key: the distance that orders it, and the value."""
    result = revision.result
    whole = {
        (_("Flow rate"), "flow_rate_m3_per_hour"): revision.input["flow_rate_m3_per_hour"],
        (_("Capacity"), "capacity_m3_per_hour"): result["capacity_m3_per_hour"],
        (_("Head loss"), "head_loss_m"): result["head_loss_m"],
        (_("Highest pressure"), "maximum_pressure_mpa"): result["maximum_pressure_mpa"],
    }
    found = {name: (-1.0, value) for name, value in whole.items()}
    for section in result["sections"]:
        station, start = section["station"], section["start_m"]
        for label, values, key in (
            (_("Discharge pressure"), section, "discharge_pressure_mpa"),
            (_("Pressure / allowable"), section, "pressure_utilisation"),
            (_("Power absorbed"), station, "absorbed_power_kw"),
        ):
            found[f"{station['name']} · {label}", key] = (start, values[key])
    return found
