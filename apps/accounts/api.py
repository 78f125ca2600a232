from typing import Any

from rest_framework import serializers

from apps.accounts.models import Invitation, Membership, Organisation, Site
from apps.accounts.services import invitation_send, organisation_found
from apps.core.api import RecordSerializer, RecordViewSet, serializer_for


class OrganisationSerializer(RecordSerializer):
    class Meta:
        model = Organisation
        fields = "__all__"

    def create(self, validated_data: dict[str, Any]) -> Organisation:
        return organisation_found(user=self.context["request"].user, name=validated_data["name"])


class OrganisationViewSet(RecordViewSet):
    """Whoever creates an organisation becomes its administrator."""

    serializer_class = OrganisationSerializer
    http_method_names = ["get", "post", "put", "patch", "head", "options"]


class SiteViewSet(RecordViewSet):
    """A plant, with the rules, targets and costs that its equipment shares."""

    serializer_class = serializer_for(Site)
    filterset_fields = ["name"]


class MembershipSerializer(RecordSerializer):
    name = serializers.CharField(source="user.name", read_only=True)
    email = serializers.CharField(source="user.email", read_only=True)

    class Meta:
        model = Membership
        fields = "__all__"
        read_only_fields = ["organisation", "user"]


class MembershipViewSet(RecordViewSet):
    """Members join by accepting an invitation."""

    serializer_class = MembershipSerializer
    related = ["user"]
    http_method_names = ["get", "put", "patch", "delete", "head", "options"]


class InvitationSerializer(RecordSerializer):
    link = serializers.CharField(read_only=True, default=None, allow_null=True, help_text="Given once, on creation.")
    change_reason = None  # type: ignore[assignment]

    class Meta:
        model = Invitation
        exclude = ["digest"]

    def create(self, validated_data: dict[str, Any]) -> Invitation:
        request, invitation = self.context["request"], Invitation(**validated_data)
        link = invitation_send(actor=request.user, invitation=invitation, origin=request.build_absolute_uri("/"))
        invitation.link = link  # type: ignore[attr-defined]
        return invitation


class InvitationViewSet(RecordViewSet):
    """Open invitations. Deleting one withdraws it."""

    serializer_class = InvitationSerializer
    http_method_names = ["get", "post", "delete", "head", "options"]
