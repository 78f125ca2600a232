from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import ApiToken, Invitation, Membership, Organisation, Site, User
from apps.core.forms import RecordForm, Section, fields_of

UPPER_TARGETS = [
    "target_damage_factor",
    "target_pof_per_year",
    "target_area_risk_m2_per_year",
    "target_safety_risk_per_year",
    "target_financial_risk_usd_per_year",
]
SITE_SECTIONS = (
    Section(_("Site"), ["name", "rules", "description", "is_invented"]),
    Section(
        _("Risk targets"),
        UPPER_TARGETS,
        _("A component is due for inspection when it passes one of these. Give at least one."),
    ),
    Section(
        _("Planning"),
        [
            "plan_years",
            "management_score_percent",
            "target_thickness_margin_mm",
            "target_maximum_interval_years",
            "minimum_corrosion_rate_mm_per_year",
            "reassess_after_days",
        ],
    ),
    Section(
        _("Costs"),
        ["equipment_usd_per_m2", "production_usd_per_day", "injury_usd", "cleanup_usd_per_m3", "escalation_factor"],
        _("Give the first four to obtain the financial risk, or leave them all blank."),
    ),
)


class SiteForm(RecordForm):
    sections = SITE_SECTIONS

    class Meta:
        model = Site
        fields = fields_of(*SITE_SECTIONS)


class OrganisationForm(RecordForm):
    class Meta:
        model = Organisation
        fields = ["name"]


class MembershipForm(RecordForm):
    class Meta:
        model = Membership
        fields = ["role"]


class InvitationForm(RecordForm):
    class Meta:
        model = Invitation
        fields = ["email", "role"]


class FoundingForm(forms.Form):
    organisation = forms.CharField(label=_("Name of the organisation"), max_length=200)


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["name"]


class MailForm(forms.ModelForm[User]):
    prefix = "mail"

    class Meta:
        model = User
        fields = ["wants_digest", "language"]


class TokenForm(forms.ModelForm[ApiToken]):
    prefix = "token"

    class Meta:
        model = ApiToken
        fields = ["name"]
