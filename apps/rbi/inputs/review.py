"""What the damage review takes out of the input, and what the input then covers of the review."""

from collections.abc import Iterator, Mapping
from typing import Any

from apps.equipment.labels.corrosion import WALL_LOSS
from apps.rbi.coverage import NOT_INCLUDED
from apps.reviews.factor_doubts import doubts_of
from apps.reviews.factors import SCREENED, factors_of
from apps.reviews.review import Damage, Entry, Review
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.probability.inputs import Component
from pressureguard.engine.rbi.probability.mechanisms.cracking.external_chloride import ExternalChlorideCracking
from pressureguard.engine.rbi.screening.factors import DAMAGE_FACTORS, LOCALISED, removable_factor


def remove_dismissed(review: Review, components: dict[int, Json]) -> list[Entry]:
    """Take dismissed factors out of the inputs, held by id. A dismissal lapses when its screening result changes."""
    mechanisms = {key: each["mechanisms"] for key, each in components.items()}
    removed = []
    for entry in (each for each in review.entries if each.decision):
        factor = removable_factor(entry.damage.mechanism)
        if entry.state != "dismissed" or entry.is_outdated or factor not in mechanisms[entry.component.pk]:
            continue
        if factor in WALL_LOSS or factors_of(entry.component)[str(factor)].is_dismissed:
            del mechanisms[entry.component.pk][factor]
            removed.append(entry)
    return removed


def coverage(review: Review, components: Mapping[int, Component], removed: list[Entry]) -> list[Json]:
    """How the risk treats each mechanism that was decided on, and on which components."""
    lines: dict[tuple[Any, ...], list[str]] = {}
    for entry in (each for each in review.entries if each.decision):
        treatment = "removed" if entry in removed else _treatment(entry, components[entry.component.pk])
        reason = entry.decision.reason if entry.decision and entry.state == "dismissed" else ""
        lines.setdefault((*entry.damage, entry.state, treatment, reason), []).append(entry.component.name)
    keys = ("mechanism", "name", "state", "treatment", "reason")
    return [dict(zip(keys, line, strict=True)) | {"components": names} for line, names in lines.items()]


def _treatment(entry: Entry, component: Component) -> str:
    factor = DAMAGE_FACTORS.get(entry.damage.mechanism)
    if factor is None or (factor == "mechanical_fatigue" and component.equipment_type != "pipe"):
        return "not_modelled"
    declared = component.mechanisms.declared().get(factor)
    if declared is None:
        return "not_in_data" if factor in WALL_LOSS else "facts_missing"
    is_out_of_range = isinstance(declared, ExternalChlorideCracking) and declared.screened_out(component)
    if is_out_of_range or declared.exemption(component):
        return "not_in_data"
    # A rate measured behind a sound lining does not foresee its failure.
    if entry.damage.mechanism == "lining_damage":
        return "own_factor" if component.mechanisms.thinning.liner else "not_modelled"
    return "thinning_rate" if factor == "thinning" else "own_factor"


def review_cautions(review: Review, lines: list[Json]) -> Iterator[Json]:
    """`damages` holds pairs of a code and a name, which are put into words when the warning is read."""
    for line in lines:
        if code := _code_of(line):
            said = {"code": code, "damages": [[line["mechanism"], line["name"]]], "reason": line["reason"]}
            yield from _for_components(said, line["components"], review)
    if review.status == "not_started":
        yield {"code": "no_damage_review"}
    applying = list(dict.fromkeys(each.damage for each in review.entries if each.proposal == "active"))
    owed = {
        "mechanisms_undecided": applying,
        "mechanisms_to_consider": [each for each in review.proposed if each not in applying],
        "decisions_outdated": review.outdated,
        "screening_incomplete": review.unknown if review.is_started else [],
        "damage_facts_unused": _unused(review),
    }
    yield from ({"code": code, "damages": list(map(list, damages))} for code, damages in owed.items() if damages)
    for entry in review.entries:
        is_local = entry.state == "active" and entry.damage.mechanism in LOCALISED
        if is_local and entry.component.fact("extent") == "general":
            yield {"code": "local_as_general", "damages": [list(entry.damage)], "component": entry.component.name}
    for component in review.components:
        for factor in (each for each in factors_of(component).values() if each.counts):
            yield from (each | {"component": component.name} for each in doubts_of(factor))


def _unused(review: Review) -> list[Damage]:
    """Facts that an engineer entered, and that the screening keeps from every component."""
    factors = [each for component in review.components for each in factors_of(component).values()]
    reached = {each.mechanism for each in factors if not each.is_screened_out}
    return list(dict.fromkeys(Damage(SCREENED[each.mechanism]) for each in factors if each.mechanism not in reached))


def _code_of(line: Json) -> str | None:
    if line["state"] == "active":
        return NOT_INCLUDED.get(line["treatment"])
    return "dismissed_from_risk" if line["treatment"] == "removed" else None


def _for_components(caution: Json, names: list[str], review: Review) -> list[Json]:
    """What holds for every component is said of the equipment."""
    return [caution] if len(names) == len(review.components) else [caution | {"component": name} for name in names]
