"""From the registry and the form to the engine's input, and from a refusal back to the place to mend it."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from django.core.exceptions import FieldDoesNotExist
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.core.display import is_blank, label_of
from apps.core.records import Record
from apps.pipelines.hydraulics.form import ASSUMPTIONS, LEAST_PRESSURES, LIQUID, STATION_PRESSURES
from apps.pipelines.labels import DUTIES
from apps.pipelines.models import ElevationProfile, Pipeline, PumpSet, Segment, Station
from apps.pipelines.pipe import segments_end_to_end
from apps.studies.kinds import Gathered, Place
from apps.studies.models import Study
from apps.studies.parameters import nested
from pressureguard.engine.errors import KeyPath, refusal
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics import inputs

NOT_A_LIQUID = gettext_noop("The line carries gas. A hydraulic study is for a liquid or a liquefied gas.")
TWO_DISCHARGES = gettext_noop("must be left blank when the station discharges at the pressure that the flow needs")
_OF_CASE = ("flow_rate_m3_per_hour", *LIQUID, *LEAST_PRESSURES)
_OF_LINE = ("product", "atmospheric_pressure_abs_mpa", "wall_tolerance_percent", *inputs.Pipe.model_fields)
FACTS: dict[type[Record], Any] = {
    Pipeline: {*_OF_CASE, *_OF_LINE, "length_m", "wall_thickness_mm", "maop_mpa"},
    **dict.fromkeys((Segment, ElevationProfile, Station, PumpSet)),
}


def gather(study: Study, values: Json) -> Gathered:
    line: Pipeline = study.subject
    if line.product == "gas":
        raise refusal((), NOT_A_LIQUID)
    running = _running(line, values)
    given = {
        **_stated(line, (*_OF_LINE, *_OF_CASE)),
        **_filled(values, (*_OF_CASE, *ASSUMPTIONS)),
        "segments": _segments(line),
        **({"elevation_profile": points} if (points := line.elevation_points) else {}),
        "stations": [_station(each, _case_of(each, values), index) for index, each in enumerate(running)],
    }
    stopped = line.stations.exclude(pk__in=[each.pk for each in running if each.pk])
    records = {"maop_mpa": line.maop_mpa, "stopped_stations": list(stopped.values("name", "distance_m"))}
    reference = Study.objects.filter(pk=values["reference"]).first()
    return Gathered(given, records, [reference.latest] if reference and reference.latest else [])


def _filled(values: Json, keys: Iterable[str]) -> Json:
    return {key: values[key] for key in keys if not is_blank(values.get(key))}


def _stated(record: Record, keys: Iterable[str]) -> Json:
    return _filled(vars(record), keys)


def _segments(line: Pipeline) -> list[Json]:
    """Each starts where the last ends, so that a gap of a few millimetres does not shorten the line."""
    segments = segments_end_to_end(line)
    ends = [*(each.end_m for each in segments[:-1]), line.length_m]
    return [
        {"length_m": round(end - start, 3)} | _stated(each, inputs.Segment.model_fields)
        for each, start, end in zip(segments, [0, *ends[:-1]], ends, strict=True)
    ]


def _case_of(station: Station, values: Json) -> Json:
    case: Json = values.get("stations", {}).get(str(station.pk), {})
    return case


def _running(line: Pipeline, values: Json) -> list[Station]:
    """A line with no station at its inlet is fed there by something else, which bears the line's tag."""
    stations = [each for each in line.stations.all() if not _case_of(each, values).get("is_stopped")]
    has_inlet = stations and stations[0].distance_m == 0
    return stations if has_inlet else [Station(pipeline=line, name=line.tag, distance_m=0), *stations]


def _station(station: Station, case: Json, index: int) -> Json:
    found = _stated(station, inputs.Station.model_fields) | _filled(case, STATION_PRESSURES)
    if case.get("takes_required_discharge"):
        if case["discharge_pressure_mpa"] is not None:
            raise refusal(("stations", index, "discharge_pressure_mpa"), TWO_DISCHARGES)
        del found["discharge_pressure_mpa"]
    for pumps in station.pump_sets.all() if station.pk else ():
        count = case.get(f"{pumps.duty}_pump_count") or pumps.count
        found[f"{pumps.duty}_pumps"] = _stated(pumps, inputs.PumpSet.model_fields) | {"count": count}
    if "main_pumps" in found:
        found.pop("efficiency", None)
    return found


def place_of(study: Study, path: KeyPath) -> Place:
    """A refusal is dropped as soon as a fact changes, so the path's numbers still count the same records."""
    line: Pipeline = study.subject
    match path:
        case ("stations", int(index), str(key), *rest):
            station = _running(line, nested(study.values))[index]
            if key in STATION_PRESSURES:
                return Place(f"stations.{station.pk}.{key}")
            pumps = DUTIES.get(key.removesuffix("_pumps"))
            names = [station, pumps or _label(Station, key), *(_label(PumpSet, each) for each in rest[:1])]
            return Place(label=" · ".join(map(str, names)), address=station.get_absolute_url())
        case ("segments", int(index), str(key)):
            label = f"{segments_end_to_end(line)[index]} · {_label(Segment, key)}"
            return Place(label=label, address=line.url("segments"))
        case ("stations",):
            return Place(label=_("Stations"), address=line.url("stations"))
        case ("elevation_profile", *_rest):
            return Place(label=_("Elevation profile"), address=line.get_absolute_url())
        case (str(key),) if key in _OF_LINE:
            return Place(label=f"{line} · {_label(Pipeline, key)}", address=f"{line.url('edit')}#field-{key}")
    return Place(".".join(map(str, path)))


def _label(model: Any, key: str | int) -> str:
    with suppress(FieldDoesNotExist):
        return label_of(model._meta.get_field(key))
    return str(key)
