from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import IdFilter, ReadSerializer, RecordViewSet, StrictSerializer, VisibleRecordField
from apps.core.rights import actor_of
from apps.jobs.api import JobSerializer, accepted
from apps.pipelines.column_lists import list_action
from apps.pipelines.comparisons.lists import LISTS
from apps.pipelines.comparisons.services import comparison_request
from apps.pipelines.comparisons.views import notices_of
from apps.pipelines.models import InspectionRun, RunComparison


class RunComparisonSerializer(ReadSerializer):
    messages = serializers.SerializerMethodField(help_text="The warnings, as sentences.")

    class Meta:
        model = RunComparison
        exclude = ["pairs_file"]

    def get_messages(self, comparison: RunComparison) -> list[str]:
        return [each.text for each in notices_of(comparison)]


class RunPairSerializer(StrictSerializer):
    earlier = VisibleRecordField(queryset=InspectionRun.objects.all())
    later = VisibleRecordField(queryset=InspectionRun.objects.all())


class RunComparisonViewSet(RecordViewSet):
    """Two runs aligned on their girth welds, with their defects matched."""

    serializer_class = RunComparisonSerializer
    named_filters = {"earlier": IdFilter("earlier"), "later": IdFilter("later")}
    http_method_names = ["get", "post", "delete", "head", "options"]

    @extend_schema(request=RunPairSerializer, responses={202: JobSerializer})
    def create(self, request: Request) -> Response:
        """Start the job. Its `result` names the `comparison`, or gives the `messages` of a refusal."""
        asked = RunPairSerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        return accepted(comparison_request(actor=actor_of(request), **asked.validated_data))

    matched = list_action("matched", LISTS["matched"], "The defects found in both runs, with their growth.")
    new = list_action("new", LISTS["new"], "The defects of the later run that have no partner.")
    unmatched = list_action("unmatched", LISTS["unmatched"], "The defects of the earlier run that have no partner.")
    welds = list_action("welds", LISTS["welds"], "The welds on which the runs are aligned.")
