from django.urls import include, path
from django.utils.translation import gettext_lazy as _

from apps.accounts import forms
from apps.accounts.models import Invitation, Site
from apps.accounts.views import criteria, joining, organisations, profile
from apps.core.urls import add_url, page_urls, record_urls
from apps.core.views.records import DeletePage, DetailPage

urlpatterns = [
    path("accounts/", include("allauth.account.urls")),
    path("profile/", profile.profile, name="profile"),
    path("profile/tokens/<int:pk>/revoke/", profile.revoke_token, name="token-revoke"),
    path("join/<slug:secret>/", joining.accept_invitation, name="invitation-accept"),
    path("organisations/add/", joining.found_organisation, name="organisation-add"),
    *record_urls(
        "organisations",
        forms.OrganisationForm,
        tabbed=True,
        detail=organisations.SiteList,
        members=organisations.MemberList,
        criteria=criteria.CriteriaPage,
        edit_criteria=criteria.EditCriteriaPage,
        invite=organisations.InvitePage,
        delete=None,
    ),
    add_url("organisations/<int:pk>/sites/add/", forms.SiteForm, _("Add a site")),
    *record_urls("members", forms.MembershipForm),
    *page_urls("invitations", Invitation, delete=DeletePage),
    *record_urls(
        "sites",
        forms.SiteForm,
        settings=DetailPage.as_view(model=Site, sections=forms.SITE_SECTIONS, title=_("Site settings")),
    ),
]
