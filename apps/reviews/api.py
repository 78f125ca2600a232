from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import (
    ReadSerializer,
    ReadViewSet,
    RecordViewSet,
    StrictSerializer,
    VisibleRecordField,
    serializer_for,
)
from apps.core.rights import actor_of
from apps.equipment.models import Component, Equipment
from apps.reviews import labels
from apps.reviews.models import Decision, Exposure
from apps.reviews.review import RELATED, Review
from apps.reviews.services import decision_make, proposals_accept


class ExposureViewSet(RecordViewSet):
    """What the screening and brittle fracture read, of an equipment or of one `component`. Null is unknown."""

    serializer_class = serializer_for(Exposure)


class DecisionSerializer(ReadSerializer):
    class Meta:
        model = Decision
        exclude = ["updated_at"]


class AcceptProposalsSerializer(StrictSerializer):
    components = VisibleRecordField(
        queryset=Component.objects.all(), many=True, required=False, help_text="All that are in place if left out."
    )
    reason = serializers.CharField(required=False, allow_blank=True, max_length=500)


class DecideSerializer(AcceptProposalsSerializer):
    equipment = VisibleRecordField(queryset=Equipment.objects.all())
    mechanism = serializers.ChoiceField(list(labels.MECHANISMS))
    name = serializers.CharField(required=False, allow_blank=True, max_length=100, help_text="With `other` alone.")
    state = serializers.ChoiceField(list(labels.STATES))


class DecisionViewSet(ReadViewSet):
    """Decisions never change. On each component the latest for a mechanism holds; `undecided` withdraws it."""

    serializer_class = DecisionSerializer
    filterset_fields = ["mechanism", "state"]

    @extend_schema(request=DecideSerializer, responses={201: DecisionSerializer})
    def create(self, request: Request) -> Response:
        asked = DecideSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        decision = decision_make(actor=actor_of(request), **asked.validated_data)
        return Response(DecisionSerializer(decision).data, status.HTTP_201_CREATED)


class DamageReviewSummarySerializer(ReadSerializer):
    status = serializers.SerializerMethodField()

    class Meta:
        model = Equipment
        fields = ["id", "tag", "status"]

    def get_status(self, equipment: Equipment) -> str:
        return Review(equipment).status


class DamageReviewSerializer(DamageReviewSummarySerializer):
    review = serializers.SerializerMethodField(help_text="The screening of each group, and the decisions in force.")

    class Meta:
        model = Equipment
        fields = ["id", "tag", "status", "review"]

    def get_review(self, equipment: Equipment) -> dict[str, Any]:
        return Review(equipment).snapshot()


class DamageReviewViewSet(ReadViewSet):
    """Where each equipment's damage review stands, by the equipment's id."""

    serializer_class = DamageReviewSerializer
    related = RELATED

    def get_serializer_class(self) -> Any:
        return DamageReviewSummarySerializer if self.action == "list" else DamageReviewSerializer

    @extend_schema(request=AcceptProposalsSerializer, responses=DecisionSerializer(many=True))
    @action(detail=True, methods=["post"], url_path="accept-proposals", pagination_class=None, filter_backends=[])
    def accept_proposals(self, request: Request, pk: str) -> Response:
        """Mark active what applies and potential what is to consider, where nothing is decided yet."""
        equipment = self.get_object()
        asked = AcceptProposalsSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        decisions = proposals_accept(actor=actor_of(request), equipment=equipment, **asked.validated_data)
        return Response(DecisionSerializer(decisions, many=True).data)


VIEWSETS: dict[str, Any] = {
    "damage-reviews": DamageReviewViewSet,
    "damage-decisions": DecisionViewSet,
    "exposures": ExposureViewSet,
}
