"""The input of `effects`. Pressures are gauge unless their key says `abs`."""

from typing import Annotated, Literal

from pydantic import Field

from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import WHOLE, InputModel, one_of
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.safety.effects.air import AIR_MOLAR_MASS, ZERO_CELSIUS_K, Air
from pressureguard.engine.tables import rows_by

SUBSTANCES, POOL_BURNING = "effects/substances", "effects/pool_burning"
LEAST_RUPTURE_PRESSURE_MPA = 0.2
RUPTURE_EXPOSURE_S = 60.0

FOR_PHENOMENON = gettext_noop("is required for this phenomenon")
UNLESS_TABULATED = gettext_noop("is required, unless a substance is chosen whose table gives it")
LIGHTER_THAN_AIR = gettext_noop("must give a gas lighter than air, under {high} kg/kmol")

Substance = Annotated[str, one_of(rows_by(SUBSTANCES, "substance"))]
Fraction = Annotated[float, Field(ge=0, le=1)]
PositiveFraction = Annotated[float, Field(gt=0, le=1)]
WindSpeed = Annotated[float, Field(ge=0, le=30)]
JetAngle = Annotated[float, Field(ge=0, le=90)]
LineDiameter = Annotated[float, Field(ge=50, le=2000)]
HeatFlux = Annotated[float, Field(ge=1, le=100)]
ExposureTime = Annotated[float, Field(ge=1, le=600)]
_FEW = Field(max_length=50)


class FuelInAir(InputModel):
    """What `effects` and `pipeline-risk` have in common."""

    substance: Substance | None = None
    molar_mass_kg_per_kmol: Annotated[float, Field(gt=10, le=500)] | None = None
    heat_capacity_ratio: Annotated[float, Field(gt=1, le=1.7)] | None = None
    heat_of_combustion_mj_per_kg: Annotated[float, Field(gt=0, le=60)] | None = None
    lower_flammable_limit_fraction: Annotated[float, Field(gt=0, le=0.5)] | None = None
    compressibility_factor: Annotated[float, Field(ge=0.5, le=1.5)] = 1
    decay_factor: PositiveFraction = 0.33
    ambient_temperature_c: Annotated[float, Field(ge=-50, le=60)] = 20
    ambient_pressure_abs_mpa: Annotated[float, Field(ge=0.06, le=0.11)] = 0.101325
    relative_humidity_fraction: Fraction = 0.5
    thermal_probit: Literal["tsao_perry", "eisenberg"] = "tsao_perry"
    heat_flux_thresholds_kw_per_m2: Annotated[list[HeatFlux], _FEW] = [3.0, 5.0, 8.0]

    def known(self, key: str) -> float | None:
        """The value given, or else the substance's."""
        if (given := getattr(self, key)) is not None:
            return float(given)
        cells = (rows_by(table, "substance").get(self.substance or "", {}).get(key) for table in _PROPERTY_TABLES)
        return next((float(cell) for cell in cells if cell), None)

    def need(self, *keys: str) -> list[float]:
        """Refuses, all together, those that are not known."""
        values = [self.known(key) for key in keys]
        if missing := [key for key, value in zip(keys, values, strict=True) if value is None]:
            raise InputError(
                Problem((key,), UNLESS_TABULATED if key in PROPERTIES else FOR_PHENOMENON) for key in missing
            )
        return [value for value in values if value is not None]

    def heavy_gas_problems(self) -> list[Problem]:
        if (self.known("molar_mass_kg_per_kmol") or 0) < AIR_MOLAR_MASS:
            return []
        keys = ("substance", "molar_mass_kg_per_kmol")
        return [Problem((key,), LIGHTER_THAN_AIR, {"high": AIR_MOLAR_MASS}) for key in keys]

    def air(self, transmissivity: float | None = None) -> Air:
        kelvin, pascals = self.ambient_temperature_c + ZERO_CELSIUS_K, self.ambient_pressure_abs_mpa * 1e6
        return Air(kelvin, pascals, self.relative_humidity_fraction, transmissivity)


_PROPERTY_TABLES = (SUBSTANCES, POOL_BURNING)
PROPERTIES = tuple(
    key
    for table in _PROPERTY_TABLES
    for key in rows_by(table, "substance")["methane"]
    if key not in ("substance", "basis")
)


class EffectsInput(FuelInAir):
    """Each phenomenon asks for the keys that it needs, and ignores the others."""

    phenomenon: Literal[
        "discharge",
        "jet_fire",
        "rupture_fire",
        "pool_fire",
        "fireball",
        "vapour_cloud_explosion",
        "vessel_burst",
        "flash_fire",
    ]
    upper_flammable_limit_fraction: PositiveFraction | None = None
    boiling_point_c: Annotated[float, Field(ge=-270, le=600)] | None = None
    liquid_density_kg_per_m3: Annotated[float, Field(gt=0, le=25_000)] | None = None
    heat_of_vaporisation_kj_per_kg: Annotated[float, Field(gt=0, le=1e5)] | None = None
    liquid_heat_capacity_kj_per_kg_k: Annotated[float, Field(gt=0, le=100)] | None = None
    burning_rate_kg_per_m2_s: Annotated[float, Field(gt=0, le=10)] | None = None
    soot_fraction: Fraction | None = None
    wind_speed_m_per_s: WindSpeed = 5
    transmissivity: PositiveFraction | None = None
    phase: Literal["gas", "liquid"] = "gas"
    pressure_mpa: Annotated[float, Field(ge=0, le=50)] | None = None
    temperature_c: Annotated[float, Field(ge=-200, le=600)] | None = None
    hole_diameter_mm: Annotated[float, Field(gt=0, le=2000)] | None = None
    mass_flow_kg_per_s: Annotated[float, Field(gt=0, le=1e5)] | None = None
    discharge_coefficient: PositiveFraction | None = None
    liquid_head_m: Annotated[float, Field(ge=0, le=100)] = 0
    jet_angle_deg: JetAngle = 0
    release_height_m: Annotated[float, Field(ge=0, le=200)] = 0
    radiative_fraction: Annotated[float, Field(gt=0, le=0.6)] | None = None
    outside_diameter_mm: LineDiameter | None = None
    pool_diameter_m: Annotated[float, Field(ge=1, le=500)] | None = None
    pool_depth_mm: Annotated[float, Field(gt=0, le=1e5)] = 10
    bund_area_m2: Annotated[float, Field(gt=0, le=1e9)] | None = None
    air_viscosity_m2_per_s: Annotated[float, Field(gt=0, le=1)] = 1.5e-5
    mass_kg: Annotated[float, Field(gt=0, le=1e7)] | None = None
    burst_pressure_mpa: Annotated[float, Field(gt=0, le=50)] | None = None
    explosion_model: Literal["multi_energy", "tnt"] = "multi_energy"
    blast_strength: Annotated[int, Field(ge=1, le=10), WHOLE] | None = None
    tnt_yield_fraction: PositiveFraction = 0.1
    gas_volume_m3: Annotated[float, Field(ge=0, le=1e7)] | None = None
    liquid_mass_kg: Annotated[float, Field(ge=0, le=1e9)] = 0
    dispersion_model: Literal["jet", "dense"] = "jet"
    exposure_time_s: ExposureTime | None = None
    thermal_dose_thresholds_tdu: Annotated[list[Annotated[float, Field(gt=0, le=1e9)]], _FEW] = [600.0, 1000.0, 1800.0]
    overpressure_thresholds_mbar: Annotated[list[Annotated[float, Field(ge=5, le=10_000)]], _FEW] = [
        20.0,
        50.0,
        140.0,
        200.0,
        300.0,
    ]
    lethality_levels: Annotated[list[Annotated[float, Field(gt=0, le=0.9999)]], _FEW] = [0.01, 0.5, 0.99]
    target_distances_m: Annotated[list[Annotated[float, Field(gt=0, le=1e6)]], Field(max_length=10_000)] = []

    @property
    def temperature_k(self) -> float:
        return (self.ambient_temperature_c if self.temperature_c is None else self.temperature_c) + ZERO_CELSIUS_K
