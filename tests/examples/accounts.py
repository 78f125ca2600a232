from django.utils import timezone

from apps.accounts.models import Invitation

PAGES = dict.fromkeys(
    [
        "organisation-edit",
        "organisation-edit-criteria",
        "organisation-invite",
        "membership-edit",
        "membership-delete",
        "invitation-delete",
    ],
    "administrator",
)


def add(vessel, actor):
    invitation = {"email": "new@example.com", "role": "auditor", "digest": "x", "expires_at": timezone.now()}
    Invitation.objects.create(organisation=vessel.site.organisation, **invitation)
