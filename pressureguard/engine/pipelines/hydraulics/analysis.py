from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.hydraulics.inputs import HydraulicsInput
from pressureguard.engine.pipelines.hydraulics.pumps import Pumping
from pressureguard.engine.pipelines.hydraulics.sections import Section
from pressureguard.engine.pipelines.hydraulics.segments import Pipes
from pressureguard.engine.pipelines.hydraulics.warnings import line_warnings, section_warnings


def analyse(line: HydraulicsInput) -> Json:
    pipes = Pipes(line)
    segments, profile = pipes.results(), []
    sections: list[Json] = []
    warnings = list(line_warnings(line, segments))
    for index in range(len(line.stations)):
        section = Section(pipes, index)
        pumping = Pumping(section)
        station = pumping.results()
        sections.append(section.results() | pumping.curves(station) | {"station": station})
        profile += section.profile()
        warnings += section_warnings(section, sections[-1])
    return {
        "length_m": float(line.bounds[-1]),
        "head_loss_m": sum(each["head_loss_m"] for each in sections),
        "maximum_pressure_mpa": max(each["maximum_pressure_mpa"] for each in sections),
        **_capacity([each["station"] for each in sections]),
        "friction_model": line.friction_model,
        "specific_weight_mpa_per_m": line.specific_weight,
        "vapour_head_m": line.vapour_head_m,
        "segments": segments,
        "sections": sections,
        "pressure_profile": profile,
        "warnings": warnings,
    }


def _capacity(stations: list[Json]) -> Json:
    """It takes no account of allowable pressure, power or NPSH."""
    flows = [each["operating_flow_m3_per_hour"] for each in stations]
    if None in flows:
        return {"capacity_m3_per_hour": None, "limiting_station": None}
    return {"capacity_m3_per_hour": min(flows), "limiting_station": stations[flows.index(min(flows))]["name"]}
