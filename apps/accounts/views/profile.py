from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.forms import ProfileForm, TokenForm
from apps.accounts.models import ApiToken, User
from apps.accounts.tokens import token_create


@never_cache
def profile(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(pk=str(request.user.pk))
    name_form = ProfileForm(request.POST if "name" in request.POST else None, instance=user)
    token_form = TokenForm(request.POST if "token-name" in request.POST else None)
    if name_form.is_valid():
        name_form.save()
        messages.success(request, _("Saved."))
        return redirect("profile")
    new_token = ""
    if token_form.is_valid():
        new_token, token_form = token_create(user=user, name=token_form.cleaned_data["name"]), TokenForm()
    context = {
        "title": _("Your account"),
        "name_form": name_form,
        "token_form": token_form,
        "new_token": new_token,
        "tokens": user.api_tokens.all(),
        "memberships": user.memberships.select_related("organisation"),
    }
    return render(request, "accounts/profile.html", context)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(ApiToken, pk=pk, user=request.user).delete()
    messages.success(request, _("The token no longer works."))
    return redirect("profile")
