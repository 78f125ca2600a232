from typing import Any

import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from apps.accounts.forms import InvitationForm
from apps.accounts.models import Invitation, Membership, Site
from apps.accounts.roles import Role
from apps.accounts.services import invitation_send
from apps.core.tables import DayColumn, RowActions, SearchFilter, Table
from apps.core.views.lists import ListPage
from apps.core.views.records import AddPage

NEW_INVITATION_LINK = "new_invitation_link"


class SiteTable(Table):
    name = tables.Column(_("Site"), linkify=True)
    rules = tables.Column(_("Rules"))
    description = tables.Column(_("Description"), orderable=False)


class SiteList(ListPage):
    is_tab = True
    listed = Site
    table_class = SiteTable
    add_label = _("Add a site")
    empty_text = _("A site is a plant or a field. Add one, then its equipment.")


class MemberTable(Table):
    name = tables.Column(_("Name"), accessor="user__name")
    email = tables.Column(_("E-mail address"), accessor="user__email")
    role = tables.Column(_("Role"))
    since = DayColumn(_("Member since"), "created_at")
    actions = RowActions()


class MemberFilter(SearchFilter):
    search_fields = ["user__name", "user__email"]
    role = django_filters.ChoiceFilter(label=_("Role"), choices=Role.choices)


class MemberList(ListPage):
    template_name = "accounts/members.html"
    is_tab = True
    listed = Membership
    related = ("user", "organisation")
    table_class = MemberTable
    filter_class = MemberFilter

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            invitations=Invitation.objects.visible_to(self.actor).within(self.record),
            new_link=self.request.session.pop(NEW_INVITATION_LINK, ""),
            **kwargs,
        )


class InvitePage(AddPage):
    form_class = InvitationForm
    title = _("Invite a member")
    submit_label = _("Invite")
    done_message = ""

    def submit(self, form: InvitationForm) -> str:
        link = invitation_send(actor=self.actor, invitation=form.instance, origin=self.request.build_absolute_uri("/"))
        self.request.session[NEW_INVITATION_LINK] = link
        return str(self.record.url("members"))
