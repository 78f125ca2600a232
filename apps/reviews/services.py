"""Taking decisions."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.core.rights import Actor, Right
from apps.core.services import record_save
from apps.equipment.models import Component, Equipment
from apps.reviews import labels
from apps.reviews.models import EXPOSURE_FIELDS, Decision, Exposure
from apps.reviews.review import RELATED, Damage, Review, by_decision


@transaction.atomic
def decision_make(
    *,
    actor: Actor,
    equipment: Equipment,
    mechanism: str,
    state: str,
    name: str = "",
    reason: str = "",
    components: Sequence[Component] | None = None,
) -> Decision:
    """Rule on one mechanism for `components`, or for all. The state `undecided` withdraws what was in force."""
    review = _held_review(actor, equipment)
    damage = _known_as(review, Damage(mechanism, " ".join(name.split())))
    return _save(actor, review, damage, state, reason, _chosen(review, components))


@transaction.atomic
def proposals_accept(
    *, actor: Actor, equipment: Equipment, reason: str = "", components: Sequence[Component] | None = None
) -> list[Decision]:
    """Mark active what applies and potential what is to consider. No decision already taken is touched."""
    review = _held_review(actor, equipment)
    proposed = Review(review.equipment, _chosen(review, components)).proposals()
    return [_save(actor, review, damage, state, reason, members) for (damage, state), members in proposed.items()]


def decisions_carry(*, actor: Actor, reason: str, copies: Mapping[Component, Component], **_signal: Any) -> None:
    """A new wall in the same service is open to the same damage. A dismissal lowers the risk, and is made anew."""
    old, new = next(iter(copies.items()))
    review = Review.of(old.equipment_id, only={each.pk for each in copies})
    for entries in by_decision(each for each in review.entries if each.state in ("active", "potential")):
        first = entries[0]
        assert first.decision
        members = [copies[each.component] for each in entries]
        decision = Decision(
            equipment=new.equipment,
            **first.damage._asdict(),
            state=first.state,
            reason=first.decision.reason,
            # The result that it was taken on, so that it is flagged if the copy screens otherwise.
            components=[{"id": each.pk, "name": each.name, "result": first.decided_on} for each in members],
            created_by_id=actor.pk,
            created_by_name=str(actor),
        )
        record_save(actor=actor, record=decision, reason=reason)


def exposures_carry(*, actor: Actor, reason: str, copies: Mapping[Component, Component], **_signal: Any) -> None:
    """A wall that replaces another gets as cold as it did. A twin stands elsewhere."""
    for old, new in ((old, new) for old, new in copies.items() if old.equipment_id == new.equipment_id):
        for stated in old.exposures.values(*EXPOSURE_FIELDS):
            record_save(actor=actor, record=Exposure(equipment=new.equipment, component=new, **stated), reason=reason)


def _held_review(actor: Actor, equipment: Equipment) -> Review:
    """Read afresh and locked, so that accepting proposals cannot overrule a decision taken at the same moment."""
    permitted = Equipment.objects.permitted(actor, Right.ENGINEER).select_for_update(of=["self"], no_key=True)
    held = permitted.filter(pk=equipment.pk).prefetch_related(*RELATED).first()
    if held is None:
        raise PermissionDenied
    return Review(held)


def _chosen(review: Review, components: Sequence[Component] | None) -> list[Component]:
    if components is not None and not set(components) <= set(review.components):
        raise ValidationError({"components": _("Choose among the components in place on this equipment.")})
    if chosen := [each for each in review.components if components is None or each in components]:
        return chosen
    raise ValidationError({"components": _("Choose at least one component.")})


def _known_as(review: Review, damage: Damage) -> Damage:
    """A name typed again, in whatever case, is the same mechanism."""
    if damage.mechanism != labels.OTHER:
        return damage
    listed = [Damage(name) for name in labels.MECHANISMS if name != labels.OTHER]
    known = [*listed, *(each.damage for each in review.entries if each.damage.name)]
    return next((each for each in known if each.label.casefold() == damage.name.casefold()), damage)


def _save(actor: Actor, review: Review, damage: Damage, state: str, reason: str, members: list[Component]) -> Decision:
    decision = Decision(
        equipment=review.equipment,
        mechanism=damage.mechanism,
        name=damage.name,
        state=state,
        reason=reason.strip(),
        components=[
            {"id": each.pk, "name": each.name, "result": review.result(each, damage.mechanism)} for each in members
        ],
        created_by_id=actor.pk,
        created_by_name=str(actor),
    )
    return record_save(actor=actor, record=decision)
