"""Where a damage factor's facts lower the risk against what other records say, or may not fit the component."""

from collections.abc import Iterator
from operator import gt, lt, ne
from typing import Any

from django.utils.translation import gettext_noop

from apps.core.display import label_of, show
from apps.core.warnings import Notice, notices
from apps.equipment.models import DamageFacts
from apps.equipment.models.damage import SUBJECTS
from apps.reviews.factors import Factor, held_of, is_newer_wall, is_worse_when_hotter
from apps.reviews.facts import facts_of
from pressureguard.engine.inputs import Json

DOUBTS = {
    "fact_contradicted": gettext_noop(
        "{subject}: “{fact}” is taken as {value}, where the other records give {other}. "
        "If they are right, the risk shown may be too low."
    ),
    "fact_borrowed": gettext_noop(
        "{subject}: “{fact}” is the equipment's, although this wall is newer or of another steel. "
        "Check that it applies, or give the component its own."
    ),
    "susceptibility_given": gettext_noop(
        "{subject}: a specialist set the susceptibility to “{value}”, in the place of the one that the facts give."
    ),
    "vibration_not_described": gettext_noop(
        "{subject}: vibration is on record, but the facts name no failure, shaking or source. "
        "The risk shown may be far too low."
    ),
    "found_although_dismissed": gettext_noop("{subject}: dismissed, but kept in the risk, since damage was found."),
}
# How the value used must compare with the other records' to be in doubt. For any other fact, it need only differ.
_MILDER = {
    **dict.fromkeys(("h2s_in_water_ppm", "chloride_ppm", "co2_mole_percent", "velocity_m_per_s"), lt),
    **dict.fromkeys(("hydrogen_partial_pressure_abs_mpa", "governing_thickness_mm"), lt),
    "minimum_temperature_c": gt,
}
_CALM = ("minor", "none")
_OF_THE_STEEL = (
    *("weld_hardness_hb", "alloy", "nelson_temperature_c", "exemption_curve", "reference_temperature_c"),
    *("proven_service", "transition_shift_c"),
)


def doubts_of(factor: Factor) -> Iterator[Json]:
    """Warnings in codes, for `worded`."""
    yield from ({"subject": factor.mechanism} | each for each in (*_contradicted(factor), *_borrowed(factor)))
    values = {name: each.value for name, each in factor.values.items()}
    if values.get("susceptibility", "high") != "high" and values.get("cracks", "none") == "none":
        given = {"fact": "susceptibility", "value": values["susceptibility"]}
        yield {"code": "susceptibility_given", "subject": factor.mechanism} | given
    is_calm = not factor.was_found and (values.get("shaking", "minor"), values.get("cyclic_source", "none")) == _CALM
    if factor.mechanism == "mechanical_fatigue" and is_calm and facts_of(factor.component).vibration:
        yield {"code": "vibration_not_described", "subject": factor.mechanism}
    if factor.was_found and factor.entry.state == "dismissed":
        yield {"code": "found_although_dismissed", "subject": factor.mechanism}


def worded(doubt: Json) -> Json:
    words: Json = {"subject": SUBJECTS[doubt["subject"]]}
    if "fact" in doubt:
        field: Any = DamageFacts._meta.get_field(doubt["fact"])
        words |= {key: show(field, doubt[key]) for key in ("value", "other") if key in doubt}
        words["fact"] = label_of(field)
    return doubt | words


def doubt_notices(factor: Factor) -> list[Notice]:
    return notices(map(worded, doubts_of(factor)), DOUBTS) if factor.counts else []


def _contradicted(factor: Factor) -> Iterator[Json]:
    component, milder = factor.component, dict(_MILDER)
    operating = component.fact("operating_temperature_c")
    lowest = [each for each in (operating, component.equipment.minimum_operating_temperature_c) if each is not None]
    others = {"minimum_temperature_c": min(lowest, default=None)}
    others["governing_thickness_mm"] = component.furnished_thickness_mm
    if is_worse_when_hotter(factor.mechanism):
        others["temperature_c"], milder["temperature_c"] = operating, lt
    others |= {name: each.value for name, each in held_of(component, factor.mechanism).items()}
    for name, used in factor.values.items():
        if (other := others.get(name)) is not None and milder.get(name, ne)(used.value, other):
            other = float(f"{other:.4g}") if isinstance(other, float) else other
            if used.value != other and isinstance(used.source, DamageFacts):
                yield {"code": "fact_contradicted", "fact": name, "value": used.value, "other": other}


def _borrowed(factor: Factor) -> Iterator[Json]:
    component = factor.component
    is_other_steel = component.fact("material_family") != component.equipment.material_family
    for name in _OF_THE_STEEL if is_other_steel or is_newer_wall(component) else ():
        used = factor.values.get(name)
        if used and isinstance(used.source, DamageFacts) and used.source.component_id is None:
            yield {"code": "fact_borrowed", "fact": name}
