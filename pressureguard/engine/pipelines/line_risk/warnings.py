"""What a reader must know before relying on the result. `component` names the segment or station."""

from collections.abc import Iterator

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.inputs import Json
from pressureguard.engine.pipelines.line_risk.frequencies import CORROSION, TABLE_DIAMETERS_MM
from pressureguard.engine.pipelines.line_risk.inputs import HIGHEST_FREQUENCY, MEASURES, LineRiskInput
from pressureguard.engine.pipelines.line_risk.matrix import MATRIX
from pressureguard.engine.pipelines.line_risk.walls import CLASS_ROWS, CLASSES
from pressureguard.engine.safety.effects.flames import HORIZONTAL_BELOW_DEG
from pressureguard.engine.safety.effects.inputs import RUPTURE_EXPOSURE_S
from pressureguard.engine.safety.effects.wording import IDEAL_UP_TO_MPA, LARGEST_JET_KG_PER_S, raised
from pressureguard.engine.tables import read_table, recalled_warnings, rows_by

_REPAIR_LIMIT = 1e-4 * (1 + ROUNDING)
_LEAST_SHARE_OF_GENERIC, _LEAST_STEPS_IN_FIRE = 0.1, 5


def warnings_of(line: LineRiskInput, result: Json) -> list[Json]:
    return [
        *_of_segments(line, result),
        *_of_line(line, result),
        *_of_forecast(line),
        *_of_fires(line, result),
        *_of_tables(line, result),
    ]


def _of_segments(line: LineRiskInput, result: Json) -> Iterator[Json]:
    least = _LEAST_SHARE_OF_GENERIC * sum(result["generic_frequencies_per_km_year"].values())
    for segment, found in zip(line.all_segments, result["segments"], strict=True):
        corrosion = sum(each["frequency_per_km_year"] for each in found["threats"] if each["name"] == CORROSION)
        applying = raised(
            wall_too_thin=found["wall_thickness_ok"] is False,
            corrosion_over_repair_limit=corrosion > _REPAIR_LIMIT,
            frequency_far_below_generic=found["frequency_per_km_year"] < least,
            custom_measure=any(each.is_custom for each in segment.measures),
        )
        yield from (each | {"component": found["name"]} for each in applying)


def _of_line(line: LineRiskInput, result: Json) -> Iterator[Json]:
    split = [*(line.threats or ()), *(t for each in line.all_segments for t in each.threats), *line.corrosion_forecast]
    ruptures = [each["breaches"]["rupture"] for each in result["segments"]]
    yield from raised(
        generic_frequencies=line.threats is None,
        generic_breach_shares=line.threats and not line.breach_shares and any(not each.breach_shares for each in split),
        diameter_outside_frequency_table=not TABLE_DIAMETERS_MM[0]
        <= line.outside_diameter_mm
        <= TABLE_DIAMETERS_MM[-1],
        wall_not_checked=line.yield_strength_mpa is None,
    )
    longest_step = min(each["distance_to_8_kw_m"] for each in ruptures) / _LEAST_STEPS_IN_FIRE
    if line.step_m > longest_step:
        yield {"code": "release_points_far_apart", "step": float(f"{longest_step:.3g}")}
    first_km, last_km = (ruptures[end]["distance_to_3_kw_m"] / 1000 for end in (0, -1))
    places = [(each.label, each.chainage_km) for each in (*line.receptors, *line.stations)]
    for name, chainage in [*places, *((f"{each:.10g} km", each) for each in line.transects_km)]:
        if chainage < first_km or chainage > line.length_km - last_km:
            yield {"code": "place_near_line_end", "component": name}


def _of_forecast(line: LineRiskInput) -> Iterator[Json]:
    limits = {"forecast_over_repair_limit": _REPAIR_LIMIT, "forecast_at_top_of_range": HIGHEST_FREQUENCY - ROUNDING}
    for code, limit in limits.items():
        if over := [each.year for each in line.corrosion_forecast if each.frequency_per_km_year > limit]:
            yield {"code": code, "year": over[0]}


def _of_fires(line: LineRiskInput, result: Json) -> list[Json]:
    breaches = [each for site in (*result["segments"], *result["stations"]) for each in site["breaches"].values()]
    return raised(
        short_rupture_exposure=line.exposure_time_s < RUPTURE_EXPOSURE_S and not line.lethality_zones,
        ideal_gas_assumed=line.compressibility_factor == 1 and line.pressure_mpa > IDEAL_UP_TO_MPA,
        jet_beyond_trials=any(
            each["hole_diameter_mm"] and each["mass_flow_kg_per_s"] > LARGEST_JET_KG_PER_S for each in breaches
        ),
        horizontal_jet=line.stations or line.jet_angle_deg < HORIZONTAL_BELOW_DEG,
        jet_fire_unverified=True,
        rupture_fire_unverified=True,
        jet_cloud_unverified=True,
        igem_ignition_unverified=line.ignition_model == "igem" and None in dict(line.ignition_probabilities).values(),
        line_risk_unverified=True,
    )


def _of_tables(line: LineRiskInput, result: Json) -> list[Json]:
    segments = list(zip(line.all_segments, result["segments"], strict=True))
    # Only the factor at a crossing is unverified in its row.
    classes = [
        CLASS_ROWS[found["location_class"]]
        for each, found in segments
        if found["has_road_crossing"] and not each.design_factor
    ]
    measures = [rows_by(MEASURES, "measure")[m.name] for each, _ in segments for m in each.measures if not m.is_custom]
    return (
        recalled_warnings(CLASSES, *classes)
        + recalled_warnings(MEASURES, *measures)
        + recalled_warnings(MATRIX, *read_table(MATRIX))
    )
