from apps.accounts.models.organisations import Invitation, Membership, Organisation
from apps.accounts.models.sites import Site
from apps.accounts.models.users import ApiToken, User

__all__ = ["ApiToken", "Invitation", "Membership", "Organisation", "Site", "User"]
