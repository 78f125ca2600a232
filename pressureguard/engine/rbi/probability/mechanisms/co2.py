"""An estimate of the thinning rate of carbon steel wetted by water with CO2, in the form of NORSOK M-506."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy.interpolate import RegularGridInterpolator

from pressureguard.engine.columns import Floats, floats, nullable, present, records
from pressureguard.engine.errors import refusal
from pressureguard.engine.inputs import InputModel, Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.rbi.probability.component import BareComponent
from pressureguard.engine.rbi.probability.mechanisms.curves import around
from pressureguard.engine.tables import read_table

CO2_WARNINGS = {
    "co2_outside_model_range": gettext_noop(
        "The CO₂ corrosion rate is estimated outside its model's range of temperature, pH, shear or fugacity. "
        "Prefer a measured rate."
    )
}
TOO_HOT = gettext_noop("must be at most 150 °C to estimate CO₂ corrosion")
TOO_MUCH_CO2 = gettext_noop("must give a partial pressure of CO₂ of at most 4 MPa")
TOO_ACID = gettext_noop("is required: the estimate is below 3.5, where the model ends")
SHEAR_OR_FLOW = gettext_noop("is required unless the velocity, density and viscosity are given")
NEEDED_FOR_SHEAR = gettext_noop("is required to work out the wall shear stress")
NOT_TURBULENT = gettext_noop("must give turbulent flow, with a Reynolds number above 2300")

_ROWS = read_table("rbi-probability/co2_temperature_ph")
_PH = {column: float(column.removeprefix("ph_")) for column in _ROWS[0] if column.startswith("ph_")}
_TEMPERATURES_C, _PHS = [float(row["temperature_c"]) for row in _ROWS], list(_PH.values())
_CELLS = [[float(row[column]) for column in _PH] for row in _ROWS]
_FACTOR = RegularGridInterpolator((_TEMPERATURES_C, _PHS), _CELLS)
_COLDEST_C, _HOTTEST_C, _LOWEST_PH, _HIGHEST_PH = 20, 150, 3.5, 6.5


def absolute_bar(gauge_mpa: Floats) -> Floats:
    return 10 * gauge_mpa + 1.01325


def fugacity_bar(partial_bar: Floats, total_bar: Floats, temperature_c: Floats) -> Floats:
    """f = p_CO2 x 10^(min(p, 250) (0.0031 - 1.4 / T)), with p in bar absolute and T in kelvin."""
    return np.asarray(partial_bar * 10 ** (np.minimum(total_bar, 250) * (0.0031 - 1.4 / (temperature_c + 273.15))))


def condensed_water_ph(partial_bar: Floats, temperature_c: Floats) -> Floats:
    """API RP 581's fit, whose own units are °F and psi."""
    return np.asarray(2.8686 + 0.7931 * np.log10(1.8 * temperature_c + 32) - 0.57 * np.log10(14.5038 * partial_bar))


def shear_stress_pa(reynolds: Floats, relative_roughness: Floats, density: Floats, velocity: Floats) -> Floats:
    """Friction factor times the dynamic pressure, in SI units."""
    friction = 0.001375 * (1 + (20_000 * relative_roughness + 1e6 / reynolds) ** 0.33)
    return np.asarray(friction * density * velocity**2 / 2)


def bare_rate_mm_per_year(factor: Floats, fugacity: Floats, shear_pa: Floats) -> Floats:
    """K f^0.62 (s / 19)^(0.146 + 0.0324 log10 f), with the shear s held within 1 to 150 Pa."""
    return np.asarray(
        factor * fugacity**0.62 * (np.clip(shear_pa, 1, 150) / 19) ** (0.146 + 0.0324 * np.log10(fugacity))
    )


class Co2(InputModel):
    co2_mole_percent: Annotated[float, Field(gt=0, le=100)]
    pressure_mpa: Annotated[float, Field(ge=0, le=100)]
    temperature_c: Annotated[float, Field(ge=-200, le=_HOTTEST_C)] | None = None
    ph: Annotated[float, Field(ge=_LOWEST_PH, le=14)] | None = None
    wall_shear_stress_pa: Annotated[float, Field(ge=0, le=10_000)] | None = None
    velocity_m_per_s: Annotated[float, Field(gt=0, le=100)] | None = None
    density_kg_per_m3: Annotated[float, Field(gt=0, le=2000)] | None = None
    viscosity_pa_s: Annotated[float, Field(gt=0, le=10)] | None = None
    roughness_mm: Annotated[float, Field(ge=0, le=5)] = 0.05
    glycol_weight_percent: Annotated[float, Field(ge=0, le=100)] = 0
    inhibitor_efficiency_percent: Annotated[float, Field(ge=0, le=99)] = 0

    def check(self, component: BareComponent) -> None:
        if self.wall_shear_stress_pa is None:
            self._check_flow(component)
        service = _Service([self], [component])
        if service.given_c[0] > _HOTTEST_C:
            raise refusal(("co2", "temperature_c"), TOO_HOT)
        if service.partial_bar[0] > 40:
            raise refusal(("co2", "co2_mole_percent"), TOO_MUCH_CO2)
        if service.ph[0] < _LOWEST_PH:
            raise refusal(("co2", "ph"), TOO_ACID)
        if self.wall_shear_stress_pa is None and service.reynolds[0] <= 2300:
            raise refusal(("co2", "velocity_m_per_s"), NOT_TURBULENT)

    def _check_flow(self, component: BareComponent) -> None:
        if self.velocity_m_per_s is None:
            raise refusal(("co2", "wall_shear_stress_pa"), SHEAR_OR_FLOW)
        for key in ("density_kg_per_m3", "viscosity_pa_s"):
            if getattr(self, key) is None:
                raise refusal(("co2", key), NEEDED_FOR_SHEAR)
        if component.inside_diameter_mm is None:
            raise refusal("inside_diameter_mm", NEEDED_FOR_SHEAR)


class _Service:
    """The conditions at the wall, before the model's table is read. What is not given is NaN."""

    def __init__(self, given: Sequence[Co2], components: Sequence[BareComponent]) -> None:
        def column(key: str) -> Floats:
            return floats(getattr(each, key) for each in given)

        def given_or(key: str, otherwise: Floats) -> Floats:
            return np.where(np.isnan(column(key)), otherwise, column(key))

        self.given_c = given_or("temperature_c", floats(each.operating_temperature_c for each in components))
        self.temperature_c = np.maximum(self.given_c, _COLDEST_C)
        self.total_bar = absolute_bar(column("pressure_mpa"))
        # Kept above zero, which has no logarithm.
        self.partial_bar = np.maximum(self.total_bar * column("co2_mole_percent") / 100, 1e-100)
        self.ph = given_or("ph", condensed_water_ph(self.partial_bar, self.temperature_c))
        bore_mm = floats(each.inside_diameter_mm for each in components)
        density, velocity = column("density_kg_per_m3"), column("velocity_m_per_s")
        self.reynolds = density * velocity * bore_mm / 1000 / column("viscosity_pa_s")
        from_flow = shear_stress_pa(self.reynolds, column("roughness_mm") / bore_mm, density, velocity)
        self.shear_pa = given_or("wall_shear_stress_pa", from_flow)
        glycol = np.maximum((1 - column("glycol_weight_percent") / 100) ** 1.6, 0.008)
        self.reduction = np.minimum(glycol, 1 - column("inhibitor_efficiency_percent") / 100)


def _cells_around(temperature_c: float, ph: float) -> list[list[float]]:
    """The temperature, pH and factor of the one, two or four cells that are read."""
    return [
        [_TEMPERATURES_C[row], _PHS[column], _CELLS[row][column]]
        for row in around(_TEMPERATURES_C, temperature_c)
        for column in around(_PHS, ph)
    ]


class Co2Rates:
    """The estimates of a batch. `rows` are the subjects that ask for one, and the arrays hold those alone."""

    def __init__(self, given: Sequence[Co2 | None], components: Sequence[BareComponent]) -> None:
        self.rows, asked = present(given)
        self.service = service = _Service(asked, [components[row] for row in self.rows])
        self.fugacity_bar = fugacity_bar(service.partial_bar, service.total_bar, service.temperature_c)
        self.factor = _FACTOR(np.column_stack([service.temperature_c, np.minimum(service.ph, _HIGHEST_PH)]))
        self.bare_rate = bare_rate_mm_per_year(self.factor, self.fugacity_bar, service.shear_pa)
        self.rate_mm_per_year = self.bare_rate * service.reduction

    def details(self) -> list[Json]:
        service = self.service
        columns: Json = {
            "temperature_c": service.temperature_c,
            "total_pressure_bar": service.total_bar,
            "partial_pressure_bar": service.partial_bar,
            "reynolds": nullable(service.reynolds),
            "temperature_ph_cells": list(map(_cells_around, service.temperature_c.tolist(), service.ph.tolist())),
            "fugacity_bar": self.fugacity_bar,
            "ph": service.ph,
            "temperature_ph_factor": self.factor,
            "wall_shear_stress_pa": service.shear_pa,
            "base_rate_mm_per_year": self.bare_rate,
            "reduction_factor": service.reduction,
        }
        return [{"co2": each} for each in records(columns)]

    def warnings(self) -> Iterator[tuple[int, Json]]:
        service = self.service
        ranges = [
            (service.given_c, _COLDEST_C, 140),
            (service.ph, 0, _HIGHEST_PH),
            (service.shear_pa, 1, 150),
            (self.fugacity_bar, 0.1, 10),
        ]
        outside = np.any([(values < low) | (values > high) for values, low, high in ranges], axis=0)
        yield from ((row, {"code": "co2_outside_model_range"}) for row in self.rows[outside].tolist())


def estimated_rate(given: Co2, operating_temperature_c: float, inside_diameter_mm: float | None) -> float:
    """One wall's rate in mm a year, from the only two facts of it that the estimate reads. Raises InputError."""
    facts: Json = {"operating_temperature_c": operating_temperature_c, "inside_diameter_mm": inside_diameter_mm}
    wall = BareComponent.model_construct(**facts)
    given.check(wall)
    return float(Co2Rates([given], [wall]).rate_mm_per_year[0])
