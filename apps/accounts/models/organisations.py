from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models.criteria import MatrixField, RiskTargets
from apps.accounts.models.users import User
from apps.accounts.roles import ROLE_HELP, Role
from apps.core import fields
from apps.core.records import Record
from apps.core.rights import Right


class Organisation(RiskTargets, Record):
    write_right = Right.ADMINISTER
    descriptive_fields = frozenset({"name"})

    name = fields.line(_("name"), required=True)
    risk_matrix = MatrixField(
        _("risk matrix"),
        null=True,
        blank=True,
        help_text="The level of each cell from `1a` to `5e`. Null is the matrix of API RP 581.",
    )

    class Meta:
        verbose_name = _("organisation")
        verbose_name_plural = _("organisations")
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        # Django checks no field that is empty.
        self.risk_matrix = self.risk_matrix or None


class Membership(Record):
    parent_field = "organisation"
    write_right = Right.ADMINISTER

    organisation = models.ForeignKey(Organisation, models.PROTECT, "memberships", verbose_name=_("organisation"))
    user = models.ForeignKey(User, models.PROTECT, "memberships", verbose_name=_("user"))
    role = fields.choice(_("role"), dict(Role.choices), ROLE_HELP, required=True)

    history_labels = {
        "name": _("Name"),
        "email": _("E-mail address"),
        "password": _("Password"),
        "token": _("API token"),
    }

    class Meta:
        verbose_name = _("member")
        verbose_name_plural = _("members")
        ordering = ["user__name", "id"]
        constraints = [models.UniqueConstraint(fields=["organisation", "user"], name="one_role_in_an_organisation")]

    def __str__(self) -> str:
        return str(self.user)

    def get_absolute_url(self) -> str:
        return self.organisation.url("members")

    def clean(self) -> None:
        if self.role != Role.ADMINISTRATOR and self._is_last_administrator():
            raise ValidationError({"role": _("Make another member an administrator first.")})

    def check_deletion(self) -> None:
        if self._is_last_administrator():
            raise ValidationError(_("Make another member an administrator first."))

    def _is_last_administrator(self) -> bool:
        administrators = Membership.objects.filter(organisation=self.organisation_id, role=Role.ADMINISTRATOR)
        return list(administrators.values_list("pk", flat=True)) == [self.pk]


class Invitation(Record):
    parent_field = "organisation"
    write_right = Right.ADMINISTER

    organisation = models.ForeignKey(Organisation, models.PROTECT, "invitations", verbose_name=_("organisation"))
    email = models.EmailField(_("e-mail address"))
    role = fields.choice(_("role"), dict(Role.choices), ROLE_HELP, required=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    expires_at = models.DateTimeField(editable=False)

    class Meta:
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.email

    def get_absolute_url(self) -> str:
        return self.organisation.url("members")

    @property
    def is_expired(self) -> bool:
        return self.expires_at <= timezone.now()

    def clean(self) -> None:
        self.email = self.email.lower()
        if Membership.objects.filter(organisation=self.organisation_id, user__email=self.email).exists():
            raise ValidationError({"email": _("This person is already a member.")})
