"""The input of `dow-fei`. Pressures are gauge."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.errors import InputError, Problem, refusal
from pressureguard.engine.inputs import WHOLE, InputModel, Json, one_of
from pressureguard.engine.messages import REQUIRED, gettext_noop
from pressureguard.engine.safety.dow.items import CREDITS, PENALTIES, Item
from pressureguard.engine.tables import rows_by

SUBSTANCES_TABLE, PROCEDURES_TABLE = "dow-fei/substances", "dow-fei/operating_procedures"
SUBSTANCES = rows_by(SUBSTANCES_TABLE, "substance")
# 500 mmHg absolute.
VACUUM_BELOW_MPA = -0.034664
VALUE_KEYS = ("replacement_value_usd", "original_cost_usd", "value_density_usd_per_m2")
_FRACTION_TOLERANCE = 0.001

UNLESS_SUBSTANCE = gettext_noop("is required unless a substance of the table is chosen")
UNLESS_ENTERED = gettext_noop("is required to compute its penalty, unless that penalty is entered")
FOR_MIXTURE = gettext_noop("is required for each material of a mixture")
NOT_WHOLE = gettext_noop("must add up to 1 over all the materials, not to {total}")
FOR_DUST = gettext_noop("is required for a dust")
FOR_HOT_OIL = gettext_noop("is required when there is a volume of hot oil")
BELOW_OPERATING = gettext_noop("must not be below the operating pressure, {pressure} MPa")
NO_VACUUM = gettext_noop("must be 0 unless the pressure is below {pressure} MPa, which is 500 mmHg absolute")
UNDER_VACUUM = gettext_noop("must be 0 when the sub-atmospheric penalty applies")
EXCLUDES_OTHERS = gettext_noop("must be entered as 0 for a flammable-range or pressure penalty to apply")
ONE_VALUE = gettext_noop("must be the only one given of the replacement value, original cost and value density")
LIST_OR_CREDIT = gettext_noop("must be given as a list of procedures or as a credit, not both")
NO_CHANGES = gettext_noop("must change at least one input")
NESTED = gettext_noop("must not be given inside an improvement: put all its measures in its changes")

Rating = Annotated[int, Field(ge=0, le=4), WHOLE]
Temperature = Annotated[float, Field(ge=-273, le=1500)]
# The upper limit only keeps products finite.
Amount = Annotated[float, Field(ge=0, le=1e15)]
Escalation = Annotated[float, Field(ge=0.2, le=20)]
PenaltyKey = Annotated[str, one_of(PENALTIES)]
CreditKey = Annotated[str, one_of(CREDITS)]
# Checked against its item, whose range and options a refusal can then state.
Entered = Annotated[Any, WithJsonSchema({"anyOf": [{"type": "string"}, {"type": "number"}]})]


def _entries_of(items: Mapping[str, Item]) -> AfterValidator:
    def checked(entries: Json) -> Json:
        given = {key: entry for key, entry in entries.items() if entry is not None}
        if problems := [problem for key, entry in given.items() if (problem := items[key].problem_with(entry))]:
            raise InputError(problems)
        return given

    return AfterValidator(checked)


class Material(InputModel):
    substance: Annotated[str, one_of(SUBSTANCES)] | None = None
    name: str | None = None
    mass_fraction: Annotated[float, Field(gt=0, le=1)] | None = None
    health_rating: Rating | None = None
    flammability_rating: Rating | None = None
    reactivity_rating: Rating | None = None
    heat_of_combustion_mj_per_kg: Annotated[float, Field(ge=0, le=150)] | None = None
    heat_of_decomposition_mj_per_kg: Annotated[float, Field(ge=0, le=20)] | None = None
    flash_point_c: Temperature | None = None
    boiling_point_c: Annotated[float, Field(ge=-273, le=5000)] | None = None
    autoignition_temperature_c: Temperature | None = None
    exotherm_onset_c: Temperature | None = None
    dust_kst_bar_m_per_s: Annotated[float, Field(gt=0, le=2000)] | None = None

    def stated(self, key: str) -> Any:
        """The value given, or else the table's, or else None."""
        if (value := getattr(self, key)) is None and self.substance and (cell := SUBSTANCES[self.substance].get(key)):
            return int(cell) if key.endswith("_rating") else float(cell)
        return value

    @model_validator(mode="after")
    def _is_rated(self) -> Self:
        if missing := [key for key in ("health_rating", "reactivity_rating") if self.stated(key) is None]:
            raise InputError(Problem((key,), UNLESS_SUBSTANCE) for key in missing)
        return self


class Improvement(InputModel):
    name: str
    cost_usd: Amount | None = None
    changes: dict[str, Any]

    @model_validator(mode="after")
    def _is_one_named_change(self) -> Self:
        if not self.name.strip():
            raise refusal("name", REQUIRED)
        if "improvements" in self.changes:
            raise refusal(("changes", "improvements"), NESTED)
        if all(change == {} for change in self.changes.values()):
            raise refusal("changes", NO_CHANGES)
        return self


class DowInput(InputModel):
    name: str | None = None
    materials: Annotated[list[Material], Field(min_length=1)]
    phase: Literal["liquid", "viscous_liquid", "gas", "liquefied_gas", "solid", "dust"] = "liquid"
    temperature_c: Temperature
    material_factor: Annotated[float, Field(ge=1, le=40)] | None = None
    pressure_mpa: Annotated[float, Field(ge=-0.101325, le=500)] | None = None
    relief_set_pressure_mpa: Annotated[float, Field(ge=0, le=500)] | None = None
    gas_padded: bool = False
    inventory_kg: Amount | None = None
    inventory_location: Literal["process", "storage"] = "process"
    bulk_density_kg_per_m3: Annotated[float, Field(ge=1, le=25_000)] | None = None
    dust_particle_size_um: Annotated[float, Field(ge=0.01, le=5000)] | None = None
    dust_inerted: bool = False
    corrosion_rate_mm_per_year: Annotated[float, Field(ge=0, le=100)] = 0
    stress_corrosion_cracking: bool = False
    protective_lining: bool = False
    fired_equipment_distance_m: Amount | None = None
    pressure_burner: bool = False
    hot_oil_volume_m3: Amount = 0
    hot_oil_condition: Literal["below_flash_point", "above_flash_point", "above_boiling_point"] | None = None
    penalties: Annotated[dict[PenaltyKey, Entered], _entries_of(PENALTIES)] = {}
    penalty_notes: dict[PenaltyKey, str] = {}
    credits: Annotated[dict[CreditKey, Entered], _entries_of(CREDITS)] = {}
    credit_notes: dict[CreditKey, str] = {}
    operating_procedures: list[Annotated[str, one_of(rows_by(PROCEDURES_TABLE, "procedure"))]] | None = None
    sprinkler_area_m2: Amount = 0
    equipment_radius_m: Annotated[float, Field(ge=0, le=200)] = 0
    replacement_value_usd: Amount | None = None
    original_cost_usd: Amount | None = None
    value_density_usd_per_m2: Amount | None = None
    escalation_factor: Escalation = 1
    inventory_value_usd: Amount = 0
    escalation_since_1986: Escalation = 1
    outage_curve: Literal["lower", "normal", "upper"] = "normal"
    outage_days: Annotated[float, Field(ge=0, le=3650)] | None = None
    production_value_usd_per_month: Amount | None = None
    fixed_cost_and_profit_fraction: Annotated[float, Field(ge=0, le=1)] = 0.7
    improvements: list[Improvement] = []

    @property
    def is_solid(self) -> bool:
        return self.phase in ("solid", "dust")

    @property
    def is_liquid(self) -> bool:
        return self.phase in ("liquid", "viscous_liquid")

    @property
    def is_under_vacuum(self) -> bool:
        return self.pressure_mpa is not None and self.pressure_mpa < VACUUM_BELOW_MPA

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if found := [*self._material_problems(), *self._pressure_problems(), *self._other_problems()]:
            raise InputError(found)
        return self

    def _material_problems(self) -> Iterator[Problem]:
        fractions = [each.mass_fraction for each in self.materials]
        for index, material in enumerate(self.materials):
            if material.mass_fraction is None and len(fractions) > 1:
                yield Problem(("materials", index, "mass_fraction"), FOR_MIXTURE)
            if material.dust_kst_bar_m_per_s is None and self.phase == "dust":
                yield Problem(("materials", index, "dust_kst_bar_m_per_s"), FOR_DUST)
        total = sum(filter(None, fractions))
        if all(fractions) and abs(total - 1) > _FRACTION_TOLERANCE + ROUNDING:
            yield Problem(("materials", len(fractions) - 1, "mass_fraction"), NOT_WHOLE, {"total": total})

    def _pressure_problems(self) -> Iterator[Problem]:
        pressure, relief = self.pressure_mpa, self.relief_set_pressure_mpa
        if pressure is not None and relief is not None and relief < pressure:
            yield Problem(("relief_set_pressure_mpa",), BELOW_OPERATING, {"pressure": pressure})
        if not self.penalties.get("sub_atmospheric", self.is_under_vacuum):
            return
        if pressure is not None and not self.is_under_vacuum:
            yield Problem(("penalties", "sub_atmospheric"), NO_VACUUM, {"pressure": VACUUM_BELOW_MPA})
        elif excluded := [key for key in ("flammable_range", "pressure") if self.penalties.get(key)]:
            yield from (Problem(("penalties", key), UNDER_VACUUM) for key in excluded)
            yield Problem(("penalties", "sub_atmospheric"), EXCLUDES_OTHERS)

    def _other_problems(self) -> Iterator[Problem]:
        if self.hot_oil_volume_m3 and not self.hot_oil_condition:
            yield Problem(("hot_oil_condition",), FOR_HOT_OIL)
        if self.operating_procedures and "operating_procedures" in self.credits:
            yield Problem(("credits", "operating_procedures"), LIST_OR_CREDIT)
        if len(given := [key for key in VALUE_KEYS if getattr(self, key) is not None]) > 1:
            yield from (Problem((key,), ONE_VALUE) for key in given)
