"""The material factor: each component's, the one that governs, and the state that it is in."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from math import inf

from pressureguard.engine.errors import InputError, Problem
from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.safety.dow.inputs import DowInput, Material
from pressureguard.engine.tables import rows_by

HOT_ABOVE_C, CLASS_1_BELOW_C = 60, 37.8
UNSTABLE_FROM = 2
_NEEDS_PREHEATING_ABOVE_C, _VOLATILE_BELOW_C = 93.3, 22.8
_HIGHEST_RATING, _DUST_FLAMMABILITY = 4, 3
_ST1_UP_TO, _ST2_UP_TO = 200, 300
_LEAST_GOVERNING_FRACTION = 0.05

UNLESS_RATED = gettext_noop("is required to derive the flammability rating, unless that rating is given")
UNLESS_FLASH_POINT = gettext_noop("is required unless a flash point is given")


@dataclass(frozen=True)
class Component:
    """One material at the unit's temperature. `ambient_` values are those before the adjustment for it."""

    name: str | None
    substance: str | None
    mass_fraction: float
    health_rating: int
    ambient_flammability_rating: int
    ambient_reactivity_rating: int
    ambient_material_factor: float
    flammability_rating: int
    reactivity_rating: int
    material_factor: float
    matrix_row: str
    is_flammability_derived: bool
    flash_point_c: float | None
    boiling_point_c: float | None
    autoignition_temperature_c: float | None
    exotherm_onset_c: float | None
    heat_of_combustion_mj_per_kg: float | None
    heat_of_decomposition_mj_per_kg: float | None
    dust_kst_bar_m_per_s: float | None


def flammability_of(flash_point_c: float, boiling_point_c: float | None) -> int:
    """NFPA's NF. An unknown boiling point counts as high."""
    if flash_point_c > _NEEDS_PREHEATING_ABOVE_C:
        return 1
    if flash_point_c >= CLASS_1_BELOW_C:
        return 2
    is_volatile = boiling_point_c is not None and boiling_point_c < CLASS_1_BELOW_C
    return 4 if flash_point_c < _VOLATILE_BELOW_C and is_volatile else 3


def _problems(unit: DowInput) -> Iterator[Problem]:
    for index, material in enumerate(unit.materials):
        if unit.phase == "dust" or material.stated("flammability_rating") is not None:
            continue
        if (flash_point := material.stated("flash_point_c")) is None:
            yield Problem(("materials", index, "flammability_rating"), UNLESS_FLASH_POINT)
            yield Problem(("materials", index, "flash_point_c"), UNLESS_RATED)
        elif flash_point < _VOLATILE_BELOW_C and material.stated("boiling_point_c") is None:
            yield Problem(("materials", index, "boiling_point_c"), UNLESS_RATED)


def _row(flammability: int, kst: float | None) -> str:
    if kst is None:
        return f"flammability_{flammability}"
    return f"dust_st{1 + (kst > _ST1_UP_TO) + (kst > _ST2_UP_TO)}"


def _factor(row: str, reactivity: int) -> float:
    return float(rows_by("dow-fei/material_factor_matrix", "row")[row][f"reactivity_{reactivity}"])


def _component(material: Material, unit: DowInput) -> Component:
    stated, is_dust, temperature = material.stated, unit.phase == "dust", unit.temperature_c
    kst = material.dust_kst_bar_m_per_s if is_dust else None
    flammability, reactivity = stated("flammability_rating"), stated("reactivity_rating")
    if is_derived := flammability is None:
        flammability = (
            _DUST_FLAMMABILITY if is_dust else flammability_of(stated("flash_point_c"), stated("boiling_point_c"))
        )
    onsets = (stated("autoignition_temperature_c"), stated("exotherm_onset_c"))
    burns_better = temperature > HOT_ABOVE_C and flammability > 0 and not is_dust
    reacts = any(each is not None and HOT_ABOVE_C <= each < temperature for each in onsets)
    hot_flammability = min(flammability + burns_better, _HIGHEST_RATING)
    hot_reactivity = min(reactivity + reacts, _HIGHEST_RATING)
    return Component(
        name=material.name or material.substance,
        substance=material.substance,
        mass_fraction=material.mass_fraction or 1.0,
        health_rating=stated("health_rating"),
        ambient_flammability_rating=flammability,
        ambient_reactivity_rating=reactivity,
        ambient_material_factor=_factor(_row(flammability, kst), reactivity),
        flammability_rating=hot_flammability,
        reactivity_rating=hot_reactivity,
        material_factor=_factor(_row(hot_flammability, kst), hot_reactivity),
        matrix_row=_row(hot_flammability, kst),
        is_flammability_derived=is_derived,
        flash_point_c=stated("flash_point_c"),
        boiling_point_c=stated("boiling_point_c"),
        autoignition_temperature_c=onsets[0],
        exotherm_onset_c=onsets[1],
        heat_of_combustion_mj_per_kg=stated("heat_of_combustion_mj_per_kg"),
        heat_of_decomposition_mj_per_kg=material.heat_of_decomposition_mj_per_kg,
        dust_kst_bar_m_per_s=kst,
    )


class Contents:
    """What the unit holds. All but the health rating follows the governing component."""

    def __init__(self, unit: DowInput) -> None:
        if problems := list(_problems(unit)):
            raise InputError(problems)
        self.components = [_component(each, unit) for each in unit.materials]
        major = [each for each in self.components if each.mass_fraction >= _LEAST_GOVERNING_FRACTION]
        self.governing = max(major or self.components, key=lambda each: (each.material_factor, each.mass_fraction))
        self.material_factor = unit.material_factor or self.governing.material_factor
        self.is_factor_entered = unit.material_factor is not None
        self.health_rating = max(each.health_rating for each in self.components)

        flash_point, boiling_point = self.governing.flash_point_c, self.governing.boiling_point_c
        self.flash_point_c = -inf if flash_point is None else flash_point
        self.burns = self.governing.flammability_rating > 0 or unit.phase == "dust"
        self.unstable = self.governing.reactivity_rating >= UNSTABLE_FROM
        boils = unit.is_liquid and boiling_point is not None and unit.temperature_c > boiling_point
        flashes = unit.is_liquid and unit.temperature_c >= self.flash_point_c
        self.above_boiling = unit.phase in ("gas", "liquefied_gas") or boils
        self.above_flash = self.burns and (self.above_boiling or unit.phase == "dust" or flashes)

    def results(self) -> Json:
        return {
            "governing_material": self.governing.name,
            "health_rating": self.health_rating,
            "flammability_rating": self.governing.flammability_rating,
            "reactivity_rating": self.governing.reactivity_rating,
            "ambient_material_factor": self.governing.ambient_material_factor,
            "material_factor": self.material_factor,
            "material_factor_origin": "entered" if self.is_factor_entered else "computed",
            "material_state": {
                "burns": self.burns,
                "unstable": self.unstable,
                "above_boiling": self.above_boiling,
                "above_flash": self.above_flash,
            },
            "materials": [asdict(each) | {"governs": each is self.governing} for each in self.components],
        }
