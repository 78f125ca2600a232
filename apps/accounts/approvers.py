"""The second pair of eyes: an author approves nothing, unless the organisation has nobody else."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.roles import RIGHTS
from apps.core.records import Record
from apps.core.rights import Actor, Right


def members_with(record: Record, right: Right) -> QuerySet[User]:
    roles = [role for role, rights in RIGHTS.items() if right in rights]
    membership = {"memberships__organisation": record.ancestor_id("organisation"), "memberships__role__in": roles}
    return User.objects.filter(is_active=True, **membership).order_by("name", "pk")


def is_alone(record: Record) -> bool:
    return members_with(record, Right.READ).count() == 1


def is_self_approval(actor: Actor, record: Record, author_ids: Collection[int], *, waived: bool) -> bool:
    """Raises ValidationError for an author, unless they are the only member and waive the second person."""
    if actor.pk not in author_ids:
        return False
    if not is_alone(record):
        raise ValidationError(_("You are an author of this, so someone else must approve it."), code="author")
    if not waived:
        raise ValidationError({"waive_second_person": _("You are its author. Confirm that you approve it alone.")})
    return True
