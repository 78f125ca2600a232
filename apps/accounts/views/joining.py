from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.forms import FoundingForm
from apps.accounts.models import User
from apps.accounts.services import invitation_accept, open_invitation, organisation_found
from apps.accounts.signup import PENDING_INVITATION


@login_not_required
def accept_invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = open_invitation(secret)
    errors = []
    if invitation and not isinstance(request.user, User):
        request.session[PENDING_INVITATION] = secret
    elif invitation and isinstance(request.user, User) and request.method == "POST":
        try:
            invitation_accept(user=request.user, invitation=invitation)
            return redirect(invitation.organisation)
        except ValidationError as error:
            errors = error.messages
    context = {"invitation": invitation, "errors": errors}
    return render(request, "accounts/invitation.html", context, status=200 if invitation else 404)


def found_organisation(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = FoundingForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(organisation_found(user=request.user, name=form.cleaned_data["organisation"]))
    context = {"form": form, "title": _("New organisation"), "submit_label": _("Create")}
    return render(request, "core/form.html", context)
