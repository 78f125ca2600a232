from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.models import Site
from apps.core.api import ChangeSerializer, IdFilter, ReadSerializer, ReadViewSet, StrictSerializer, VisibleRecordField
from apps.core.rights import actor_of
from apps.equipment import api as registry
from apps.equipment.models import Equipment
from apps.inspections.survey import survey
from apps.jobs.api import JobSerializer, accepted
from apps.rbi.coverage_api import NotIncludedSerializer
from apps.rbi.inputs.study import obstacles_of
from apps.rbi.job import assessment_request
from apps.rbi.models import Assessment
from apps.rbi.to_review import assessments_with_mark, causes_of, review_answer
from apps.rbi.verdict import verdict_of
from apps.windows.api import ReviewAnswerSerializer
from apps.windows.labels import CONCLUSIONS


class AssessmentSummarySerializer(ReadSerializer):
    is_current = serializers.BooleanField(read_only=True)
    is_stale = serializers.BooleanField(read_only=True)
    is_to_review = serializers.BooleanField(read_only=True)

    class Meta:
        model = Assessment
        exclude = ["updated_at", "fingerprint", *Assessment.DOCUMENTS]


class CauseSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="What an answer names it by.")
    message = serializers.CharField()
    url = serializers.CharField()


class AssessmentSerializer(AssessmentSummarySerializer):
    verdict = serializers.SerializerMethodField()
    review_causes = serializers.SerializerMethodField()
    not_included = NotIncludedSerializer(many=True, read_only=True)
    changed_facts = ChangeSerializer(many=True, read_only=True)

    class Meta:
        model = Assessment
        exclude = ["updated_at", "fingerprint"]

    @extend_schema_field(CauseSerializer(many=True))
    def get_review_causes(self, assessment: Assessment) -> Any:
        return CauseSerializer(causes_of(assessment), many=True).data

    def get_verdict(self, assessment: Assessment) -> list[str]:
        verdict = verdict_of(assessment)
        return [verdict.headline, *verdict.more]


class AssessSerializer(StrictSerializer):
    equipment = VisibleRecordField(queryset=Equipment.objects.all(), required=False)
    site = VisibleRecordField(
        queryset=Site.objects.all(), required=False, help_text="For all its equipment in service."
    )
    rbi_date = serializers.DateField(required=False, allow_null=True, help_text="Today if left out.")
    planned_date = serializers.DateField(required=False, allow_null=True)
    only_outdated = serializers.BooleanField(
        default=True, help_text="With a site: only what is unassessed, stale, old, or made by another version."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        subjects = [attrs.pop(name) for name in ("equipment", "site") if name in attrs]
        if len(subjects) != 1:
            raise serializers.ValidationError({"equipment": [_("Give either an equipment or a site.")]})
        return attrs | {"subject": subjects[0]}


class AssessmentViewSet(ReadViewSet):
    """Assessments never change. A list gives their summary; one alone gives its whole input and result."""

    serializer_class = AssessmentSerializer
    filterset_fields = ["rbi_date", "risk_level", "outcome"]
    named_filters = {"job": IdFilter("job"), "is_to_review": filters.BooleanFilter("is_to_review")}

    def get_serializer_class(self) -> Any:
        return AssessmentSummarySerializer if self.action == "list" else AssessmentSerializer

    def get_queryset(self) -> QuerySet[Any]:
        assessments = assessments_with_mark(super().get_queryset().select_related("standing"))
        return assessments.defer(*Assessment.DOCUMENTS) if self.action == "list" else assessments

    @extend_schema(request=AssessSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Start a job that assesses an equipment or a site.

        Its result lists the new `assessments`, the `unchanged` ones that would have come out the same, the `failures`,
        and the equipment `left` by a cancellation.
        """
        asked = AssessSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        return accepted(assessment_request(actor=actor_of(request), **asked.validated_data))


class ObstacleSerializer(serializers.Serializer[Any]):
    record_type = serializers.CharField()
    record_id = serializers.IntegerField()
    place = serializers.CharField()
    field = serializers.CharField(allow_null=True)
    components = serializers.ListField(child=serializers.CharField())
    message = serializers.CharField()
    url = serializers.CharField()


class WallSerializer(serializers.Serializer[Any]):
    component = serializers.IntegerField(source="component.pk")
    name = serializers.CharField(source="component.name")
    input = serializers.JSONField()
    result = serializers.JSONField()


class SurveySerializer(serializers.Serializer[Any]):
    components = WallSerializer(many=True)
    obstacles = ObstacleSerializer(many=True)


class AnswerSerializer(StrictSerializer):
    causes = serializers.ListField(
        child=serializers.CharField(), help_text="Keys from the assessment's `review_causes`."
    )
    conclusion = serializers.ChoiceField(list(CONCLUSIONS))
    reason = serializers.CharField()


class EquipmentViewSet(registry.EquipmentViewSet):
    __doc__ = registry.EquipmentViewSet.__doc__

    @extend_schema(responses=ObstacleSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def checklist(self, request: Request, pk: str) -> Response:
        """What must be entered or mended before the equipment can be assessed."""
        return Response([each.described() for each in obstacles_of(self.get_object(), timezone.localdate())])

    @extend_schema(request=AnswerSerializer, responses={201: ReviewAnswerSerializer})
    @action(detail=True, methods=["post"])
    def answer(self, request: Request, pk: str) -> Response:
        """Answer causes that mark its assessment “to review”."""
        equipment, asked = self.get_object(), AnswerSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        values = dict(asked.validated_data)
        [answer] = review_answer(actor=actor_of(request), equipment=[equipment], keys=values.pop("causes"), **values)
        return Response(ReviewAnswerSerializer(answer).data, 201)

    @extend_schema(responses=SurveySerializer)
    @action(detail=True)
    def thickness(self, request: Request, pk: str) -> Response:
        """Today's thickness analysis of each component, and what stops it for the others."""
        found = survey(self.get_object(), timezone.localdate())
        obstacles = [each.described() for each in found.obstacles]
        return Response(SurveySerializer({"components": found.analyses, "obstacles": obstacles}).data)
