"""The chance that heat or blast kills a person in the open, and the flux or overpressure at which it has a value."""

from dataclasses import dataclass
from math import log

import numpy as np
from scipy.special import ndtr, ndtri

from pressureguard.engine.columns import Floats

# In kW/m². Clothes and buildings catch fire, whatever the time.
FATAL_FLUX = 35.0
_PROBIT_CONSTANTS = {"tsao_perry": -36.38, "eisenberg": -38.48}
_BURN_SLOPE, _DOSE_POWER = 2.56, 4 / 3
_BLAST_CONSTANT, _BLAST_SLOPE = 0.13, 1.37
TINY = 1e-300


@dataclass(frozen=True)
class Burns:
    """Pr = a + 2.56 ln(t q^(4/3)), with q in W/m². The methods take and give kW/m²."""

    exposure_s: float
    probit: str

    @property
    def _deviate_at_1_kw(self) -> float:
        return _PROBIT_CONSTANTS[self.probit] + _BURN_SLOPE * log(self.exposure_s * 1000**_DOSE_POWER) - 5

    def dose(self, flux: Floats) -> Floats:
        return np.asarray(self.exposure_s * flux**_DOSE_POWER)

    def flux_for_dose(self, dose: Floats) -> Floats:
        return np.asarray((dose / self.exposure_s) ** (1 / _DOSE_POWER))

    def probit_lethality(self, log_flux: Floats | float) -> Floats:
        return np.asarray(ndtr(self._deviate_at_1_kw + _BURN_SLOPE * _DOSE_POWER * log_flux))

    def lethality(self, flux: Floats) -> Floats:
        return np.where(flux >= FATAL_FLUX, 1, self.probit_lethality(np.log(np.maximum(flux, TINY))))

    def flux_for_lethality(self, lethality: Floats) -> Floats:
        log_flux = (ndtri(lethality) - self._deviate_at_1_kw) / (_BURN_SLOPE * _DOSE_POWER)
        return np.asarray(np.minimum(FATAL_FLUX, np.exp(log_flux)))


def blast_lethality(overpressure_mbar: Floats) -> Floats:
    """Φ(0.13 + 1.37 ln p), with p in bar."""
    return np.asarray(ndtr(_BLAST_CONSTANT + _BLAST_SLOPE * np.log(np.maximum(overpressure_mbar / 1000, TINY))))


def overpressure_for_lethality(lethality: Floats) -> Floats:
    return np.asarray(1000 * np.exp((ndtri(lethality) - _BLAST_CONSTANT) / _BLAST_SLOPE))
