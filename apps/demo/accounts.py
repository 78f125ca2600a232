"""The demo's organisation, with an account for each role."""

from typing import NamedTuple

from django.utils.crypto import salted_hmac

from apps.accounts.models import Membership, Organisation, User
from apps.accounts.roles import Role
from apps.accounts.secrets import new_secret
from apps.accounts.services import organisation_found
from apps.core.services import record_save
from apps.demo.models import DemoAccount


class SignIn(NamedTuple):
    role: str
    email: str
    # None once the user has chosen another.
    password: str | None


def accounts_create() -> tuple[Organisation, User]:
    """Gives the organisation and its engineer."""
    users = {role: User.objects.create_user(f"{role}@demo.example", name=role.capitalize()) for role in Role.values}
    administrator = users[Role.ADMINISTRATOR]
    organisation = organisation_found(user=administrator, name="Demo")
    for role, user in users.items():
        account = DemoAccount.objects.create(user=user, organisation=organisation, salt=new_secret())
        user.set_password(_generated_password(account))
        user.save()
        if user != administrator:
            record_save(actor=administrator, record=Membership(organisation=organisation, user=user, role=role))
    return organisation, users[Role.ENGINEER]


def sign_ins() -> list[SignIn]:
    """Of the accounts that are still members, as they are today."""
    found = []
    for account in DemoAccount.objects.select_related("user"):
        if role := account.user.roles.get(account.organisation_id):
            password = _generated_password(account)
            found.append(SignIn(role, account.user.email, password if account.user.check_password(password) else None))
    return found


def _generated_password(account: DemoAccount) -> str:
    digits = salted_hmac(account.salt, str(account.user_id), algorithm="sha256").hexdigest()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))
