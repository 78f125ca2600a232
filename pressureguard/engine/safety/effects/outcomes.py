"""From a flame or a blast to its distances, targets, curve and contours."""

from collections.abc import Callable, Sequence

import numpy as np

from pressureguard.engine.columns import Floats, floats, records
from pressureguard.engine.inputs import Json
from pressureguard.engine.safety.effects.blasts import MultiEnergyBlast, TntBlast
from pressureguard.engine.safety.effects.contours import circle, jet_shape
from pressureguard.engine.safety.effects.flames import Flame, JetFlame, flux_distances
from pressureguard.engine.safety.effects.harm import Burns, blast_lethality, overpressure_for_lethality
from pressureguard.engine.safety.effects.inputs import EffectsInput
from pressureguard.engine.safety.effects.reach import reach

_CURVE = np.linspace(0, 1.25, 101)


def fire_outcome(given: EffectsInput, flame: Flame, exposure_s: float, engulfed_m: float = 0) -> Json:
    """No dose distance is shorter than `engulfed_m`, the radius of a pool or a fireball."""
    burns = Burns(exposure_s, given.thermal_probit)
    fluxes, doses = given.heat_flux_thresholds_kw_per_m2, given.thermal_dose_thresholds_tdu
    for_doses = burns.flux_for_dose(floats(doses))
    to_fluxes = flux_distances(flame, floats(fluxes))
    to_doses = np.maximum(engulfed_m, flux_distances(flame, for_doses))
    to_levels = flux_distances(flame, burns.flux_for_lethality(floats(given.lethality_levels)))
    contours = _circles("heat_flux", fluxes, to_fluxes) + _circles("thermal_dose", doses, to_doses)
    if isinstance(flame, JetFlame):
        for contour, flux in zip(contours, [*fluxes, *for_doses], strict=True):
            contour |= jet_shape(flame, flux, contour["distance_m"]) if contour["distance_m"] else {}

    def at(x: Floats) -> list[Json]:
        flux = flame.flux(x)
        harm = {"thermal_dose_tdu": burns.dose(flux), "lethality": burns.lethality(flux)}
        return records({"distance_m": x, "heat_flux_kw_per_m2": flux, **harm})

    return flame.result() | {
        "exposure_time_s": exposure_s,
        "thermal_probit": given.thermal_probit,
        "heat_flux_distances": records({"heat_flux_kw_per_m2": fluxes, "distance_m": to_fluxes}),
        "thermal_dose_distances": records({"thermal_dose_tdu": doses, "distance_m": to_doses}),
        **_shared(given, at, to_levels, contours, flame.extent_m),
    }


def blast_outcome(given: EffectsInput, blast: TntBlast | MultiEnergyBlast) -> Json:
    thresholds, grid = given.overpressure_thresholds_mbar, blast.grid
    distances = reach(blast.overpressure, floats(thresholds), grid)
    to_levels = reach(blast.overpressure, overpressure_for_lethality(floats(given.lethality_levels)), grid)

    def at(x: Floats) -> list[Json]:
        mbar = blast.overpressure(x)
        return records({"distance_m": x, "overpressure_mbar": mbar, "lethality": blast_lethality(mbar)})

    return blast.result() | {
        "overpressure_distances": records({"overpressure_mbar": thresholds, "distance_m": distances}),
        **_shared(given, at, to_levels, _circles("overpressure", thresholds, distances), blast.valid_m[0]),
    }


def cloud_outcome(meanings: Sequence[str], concentrations: Floats, distances: Floats) -> Json:
    circles = _circles("concentration", concentrations.tolist(), distances)
    return {
        **{f"distance_to_{name}_m": each["distance_m"] for name, each in zip(meanings, circles, strict=True)},
        "contours": [each | {"meaning": name} for name, each in zip(meanings, circles, strict=True)],
    }


def _circles(quantity: str, thresholds: Sequence[float], distances: Floats) -> list[Json]:
    return [circle(quantity, *each) for each in zip(thresholds, distances.tolist(), strict=True)]


def _shared(
    given: EffectsInput, at: Callable[[Floats], list[Json]], to_levels: Floats, contours: list[Json], least_m: float
) -> Json:
    farthest = max([least_m, *to_levels, *(each["distance_m"] for each in contours)])
    return {
        "lethality_distances": records({"lethality": given.lethality_levels, "distance_m": to_levels}),
        "targets": at(floats(given.target_distances_m)),
        "curve": at(farthest * _CURVE),
        "contours": contours,
    }
