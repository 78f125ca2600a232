"""Signing up founds an empty organisation of one's own or, with an invitation, joins the one that sent it."""

from typing import Any

from allauth.account import forms as allauth_forms
from allauth.account.adapter import DefaultAccountAdapter
from allauth.core import context
from django import forms
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Site, User
from apps.accounts.services import invitation_accept, open_invitation, organisation_found
from apps.core.services import record_save

PENDING_INVITATION = "pending_invitation"


class AccountAdapter(DefaultAccountAdapter):
    def add_message(
        self, request: HttpRequest, level: int, message_template: str | None = None, *args: Any, **kwargs: Any
    ) -> None:
        # The page that follows already shows that signing in or out worked.
        if message_template not in ("account/messages/logged_in.txt", "account/messages/logged_out.txt"):
            super().add_message(request, level, message_template, *args, **kwargs)


class SignupForm(allauth_forms.SignupForm):
    name = forms.CharField(label=_("Your name"), max_length=200)
    organisation = forms.CharField(label=_("Organisation"), max_length=200)
    site = forms.CharField(label=_("First site"), max_length=200, help_text=_("A plant or a field. More can follow."))
    field_order = ["name", "email", "organisation", "site"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.invitation = open_invitation(context.request.session.get(PENDING_INVITATION, ""))
        if self.invitation:
            del self.fields["organisation"], self.fields["site"]
            self.initial["email"] = self.invitation.email
            self.fields["email"].disabled = True

    @transaction.atomic
    def save(self, request: HttpRequest) -> User:
        user: User = super().save(request)
        user.name = self.cleaned_data["name"]
        user.save()
        if self.invitation:
            invitation_accept(user=user, invitation=self.invitation)
        else:
            organisation = organisation_found(user=user, name=self.cleaned_data["organisation"])
            record_save(actor=user, record=Site(organisation=organisation, name=self.cleaned_data["site"]))
        return user
